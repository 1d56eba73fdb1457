// Made by: hwalloc generate --core pbs --heap 16K --base 0x20000000 --bus axi4-lite --name pbs_16k_axi4_lite
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// The core's worst case in cycles:
//   alloc answers in 2 and is busy for 4; free answers in 4 and is busy for 5.
// Registers, by byte offset:
//   0x00 ALLOC
//   0x04 ADDRESS
//   0x08 FREE
//   0x10 STATUS
//   0x14 PROGRESS
//   0x18 INIT
//   0x1c CLEAR
//   0x20 IN_USE
//   0x24 PEAK
//   0x28 FAILED_ALLOCS
//   0x2c BAD_FREES
//   0x30 FAULTS
//   0x34 QUERY
//   0x38 BLOCK_SIZE
//   0x40 ID
//   0x44 CONFIG
//   0x48 BASE
//   0x4c HEAP

`default_nettype none

// The core on AXI4-Lite. No input reaches an output within a cycle, and aresetn is synchronous.
// Each channel holds one transfer, so a write's address and data may come in either order.
module pbs_16k_axi4_lite (
  input  wire        aclk,
  input  wire        aresetn,
  input  wire        s_axi_awvalid,
  output wire        s_axi_awready,
  input  wire [11:0] s_axi_awaddr,
  input  wire [2:0]  s_axi_awprot,
  input  wire        s_axi_wvalid,
  output wire        s_axi_wready,
  input  wire [31:0] s_axi_wdata,
  input  wire [3:0]  s_axi_wstrb,
  output wire        s_axi_bvalid,
  input  wire        s_axi_bready,
  output wire [1:0]  s_axi_bresp,
  input  wire        s_axi_arvalid,
  output wire        s_axi_arready,
  input  wire [11:0] s_axi_araddr,
  input  wire [2:0]  s_axi_arprot,
  output wire        s_axi_rvalid,
  input  wire        s_axi_rready,
  output wire [31:0] s_axi_rdata,
  output wire [1:0]  s_axi_rresp
);
  localparam [3:0] ALL_STROBES = 4'd15;

  wire        write_ends;
  wire        read_ends;
  wire        peripheral_read_ready;
  wire        peripheral_read_refused;
  wire [31:0] peripheral_read_data;
  wire        peripheral_write_ready;
  wire        peripheral_write_refused;
  reg         aw_held_d;
  reg         aw_held_q;
  reg  [9:0]  aw_word_d;
  reg  [9:0]  aw_word_q;
  reg         w_held_d;
  reg         w_held_q;
  reg  [31:0] w_data_d;
  reg  [31:0] w_data_q;
  reg         w_whole_d;
  reg         w_whole_q;
  reg         b_valid_d;
  reg         b_valid_q;
  reg         b_error_d;
  reg         b_error_q;
  reg         ar_held_d;
  reg         ar_held_q;
  reg  [9:0]  ar_word_d;
  reg  [9:0]  ar_word_q;
  reg         r_valid_d;
  reg         r_valid_q;
  reg         r_error_d;
  reg         r_error_q;
  reg  [31:0] r_data_d;
  reg  [31:0] r_data_q;

  assign write_ends = aw_held_q & w_held_q & !b_valid_q & peripheral_write_ready;

  always @* begin
    aw_held_d = aw_held_q;
    aw_word_d = aw_word_q;
    w_held_d = w_held_q;
    w_data_d = w_data_q;
    w_whole_d = w_whole_q;
    b_valid_d = b_valid_q;
    b_error_d = b_error_q;
    if (!aw_held_q) begin
      aw_held_d = s_axi_awvalid;
      aw_word_d = s_axi_awaddr[11:2];
    end
    if (!w_held_q) begin
      w_held_d = s_axi_wvalid;
      w_data_d = s_axi_wdata;
      w_whole_d = s_axi_wstrb == ALL_STROBES;
    end
    if (s_axi_bready) b_valid_d = 1'b0;
    if (write_ends) begin
      aw_held_d = 1'b0;
      w_held_d = 1'b0;
      b_valid_d = 1'b1;
      b_error_d = peripheral_write_refused;
    end
    if (!aresetn) begin
      aw_held_d = 1'b0;
      w_held_d = 1'b0;
      b_valid_d = 1'b0;
      b_error_d = 1'b0;
    end
  end

  assign s_axi_awready = !aw_held_q;
  assign s_axi_wready = !w_held_q;
  assign s_axi_bvalid = b_valid_q;
  assign s_axi_bresp = {b_error_q, 1'b0};
  assign read_ends = ar_held_q & !r_valid_q & peripheral_read_ready;

  always @* begin
    ar_held_d = ar_held_q;
    ar_word_d = ar_word_q;
    r_valid_d = r_valid_q;
    r_error_d = r_error_q;
    r_data_d = r_data_q;
    if (!ar_held_q) begin
      ar_held_d = s_axi_arvalid;
      ar_word_d = s_axi_araddr[11:2];
    end
    if (s_axi_rready) r_valid_d = 1'b0;
    if (read_ends) begin
      ar_held_d = 1'b0;
      r_valid_d = 1'b1;
      r_error_d = peripheral_read_refused;
      r_data_d = peripheral_read_data;
    end
    if (!aresetn) begin
      ar_held_d = 1'b0;
      r_valid_d = 1'b0;
      r_error_d = 1'b0;
      r_data_d = 32'd0;
    end
  end

  assign s_axi_arready = !ar_held_q;
  assign s_axi_rvalid = r_valid_q;
  assign s_axi_rdata = r_data_q;
  assign s_axi_rresp = {r_error_q, 1'b0};

  always @(posedge aclk) begin
    aw_held_q <= aw_held_d;
    aw_word_q <= aw_word_d;
    w_held_q <= w_held_d;
    w_data_q <= w_data_d;
    w_whole_q <= w_whole_d;
    b_valid_q <= b_valid_d;
    b_error_q <= b_error_d;
    ar_held_q <= ar_held_d;
    ar_word_q <= ar_word_d;
    r_valid_q <= r_valid_d;
    r_error_q <= r_error_d;
    r_data_q <= r_data_d;
  end

  pbs_16k_axi4_lite_peripheral peripheral (
    .clk(aclk),
    .rst(!aresetn),
    .read_word(ar_word_q),
    .read_ready(peripheral_read_ready),
    .read_commit(read_ends),
    .read_refused(peripheral_read_refused),
    .read_data(peripheral_read_data),
    .write_word(aw_word_q),
    .write_data(w_data_q),
    .write_whole(w_whole_q),
    .write_ready(peripheral_write_ready),
    .write_commit(write_ends),
    .write_refused(peripheral_write_refused)
  );

  wire unused = &{1'b0, s_axi_awaddr[1:0], s_axi_awprot, s_axi_araddr[1:0], s_axi_arprot};
endmodule

// Says whether an access is refused, and whether it may end in this cycle.
// Bit i of each constant stands for the register at word i.
module pbs_16k_axi4_lite_read_decoder (
  input  wire [9:0]  word,
  input  wire        whole,
  input  wire        unanswered,
  input  wire        busy,
  output wire [4:0]  index,
  output wire        refused,
  output wire        ready
);
  localparam [31:0] AFTER_ANSWER = 32'd18;
  localparam [31:0] AFTER_IDLE = 32'h4f00;
  localparam [31:0] ONE = 32'd1;
  localparam [31:0] PRESENT = 32'hf5f32;

  wire [31:0] selected;

  assign index = word[4:0];
  assign selected = ONE << index;
  assign refused = !whole | (|word[9:5]) | !(|(selected & PRESENT));
  assign ready = refused | !((unanswered & (|(selected & AFTER_ANSWER))) | (busy & (|(selected &
      AFTER_IDLE))));
endmodule

// Says whether an access is refused, and whether it may end in this cycle.
// Bit i of each constant stands for the register at word i.
module pbs_16k_axi4_lite_write_decoder (
  input  wire [9:0]  word,
  input  wire        whole,
  input  wire        unanswered,
  input  wire        busy,
  output wire [4:0]  index,
  output wire        refused,
  output wire        ready
);
  localparam [31:0] AFTER_ANSWER = 32'd0;
  localparam [31:0] AFTER_IDLE = 32'h20c5;
  localparam [31:0] ONE = 32'd1;
  localparam [31:0] PRESENT = 32'h20c5;

  wire [31:0] selected;

  assign index = word[4:0];
  assign selected = ONE << index;
  assign refused = !whole | (|word[9:5]) | !(|(selected & PRESENT));
  assign ready = refused | !((unanswered & (|(selected & AFTER_ANSWER))) | (busy & (|(selected &
      AFTER_IDLE))));
endmodule

// Turns a request's bytes into minimum blocks, and refuses what needs no state to refuse.
// At most one of alloc, free, init and bad_request is high; none means a bad address.
// index is the block to free, or the number of blocks to manage.
module pbs_16k_axi4_lite_request_decoder (
  input  wire [1:0]  op,
  input  wire [31:0] size,
  input  wire [31:0] addr,
  output wire        alloc,
  output wire        free,
  output wire        init,
  output wire        bad_request,
  output wire        op_is_init,
  output reg  [10:0] index
);
  localparam [3:0] BLOCK_MASK = 4'd15;
  localparam [10:0] BLOCKS = 11'h400;
  localparam [1:0] OP_ALLOC = 2'd0;
  localparam [1:0] OP_FREE = 2'd1;
  localparam [1:0] OP_INIT = 2'd2;
  localparam [3:0] ORIGIN_BYTE = 4'd0;
  localparam [28:0] ORIGIN_BLOCK = 29'h2000000;

  wire [14:0] low_size;
  wire        high_size;
  wire [28:0] number;

  assign low_size = size[14:0];
  assign high_size = |size[31:15];
  assign op_is_init = op == OP_INIT;
  assign number = {1'b0, addr[31:4]} - ORIGIN_BLOCK;

  always @* begin
    if (op_is_init) index = low_size[14:4];
    else index = number[10:0];
  end

  assign alloc = (op == OP_ALLOC) & (|size);
  assign init = op_is_init & (|size) & !high_size & !(|(size & {28'd0, BLOCK_MASK})) &
      (low_size[14:4] <= BLOCKS);
  assign bad_request = !alloc & !init & (op != OP_FREE);
  assign free = (op == OP_FREE) & ((addr & {28'd0, BLOCK_MASK}) == {28'd0, ORIGIN_BYTE}) & (number
      < {18'd0, BLOCKS});

  wire unused = &{1'b0, low_size[3:0]};
endmodule

// Reports the size of each block granted or freed, a cycle later.
module pbs_16k_axi4_lite_meter (
  input  wire        clk,
  input  wire        rst,
  input  wire        succeeded,
  input  wire [10:0] size,
  output wire        out_valid,
  output wire [10:0] out_blocks
);
  reg         valid_q;
  reg  [10:0] blocks_q;

  assign out_valid = valid_q;
  assign out_blocks = blocks_q;

  always @(posedge clk) begin
    valid_q <= succeeded & !rst;
    blocks_q <= size;
  end
endmodule

// Bit k of fits says that a block of level k holds size and the header. It needs no adder:
// a header pushes a size over a power of two only if the bits between them are all ones.
module pbs_16k_axi4_lite_size_mask (
  input  wire [31:0] size,
  output wire [10:0] fits
);
  wire        header_part;
  wire [3:0]  below_0;
  wire [4:0]  below_1;
  wire [5:0]  below_2;
  wire [6:0]  below_3;
  wire [7:0]  below_4;
  wire [8:0]  below_5;
  wire [9:0]  below_6;
  wire [10:0] below_7;
  wire [11:0] below_8;
  wire [12:0] below_9;
  wire [13:0] below_10;

  assign header_part = size[0];
  assign below_0 = size[3:0];
  assign below_1 = size[4:0];
  assign below_2 = size[5:0];
  assign below_3 = size[6:0];
  assign below_4 = size[7:0];
  assign below_5 = size[8:0];
  assign below_6 = size[9:0];
  assign below_7 = size[10:0];
  assign below_8 = size[11:0];
  assign below_9 = size[12:0];
  assign below_10 = size[13:0];
  assign fits[0] = !((|size[31:5]) | (size[4] & (|below_0)));
  assign fits[1] = !((|size[31:6]) | (size[5] & (|below_1)));
  assign fits[2] = !((|size[31:7]) | (size[6] & (|below_2)));
  assign fits[3] = !((|size[31:8]) | (size[7] & (|below_3)));
  assign fits[4] = !((|size[31:9]) | (size[8] & (|below_4)));
  assign fits[5] = !((|size[31:10]) | (size[9] & (|below_5)));
  assign fits[6] = !((|size[31:11]) | (size[10] & (|below_6)));
  assign fits[7] = !((|size[31:12]) | (size[11] & (|below_7)));
  assign fits[8] = !((|size[31:13]) | (size[12] & (|below_8)));
  assign fits[9] = !((|size[31:14]) | (size[13] & (|below_9)));
  assign fits[10] = !((|size[31:15]) | (size[14] & (|below_10)));

  wire unused = &{1'b0, header_part};
endmodule

// Leading-zero detector on Sklansky's parallel prefix, log2(width) gates deep. Bit 0 leads.
// With flags = 01011, first is 00100 and seen is 11100; with no zero, both are 0.
module pbs_16k_axi4_lite_sklansky (
  input  wire [10:0] flags,
  output wire [10:0] first,
  output wire [10:0] seen
);
  wire [10:0] prefix_0;
  wire [10:0] prefix_1;
  wire [10:0] prefix_2;
  wire [10:0] prefix_3;
  wire [10:0] prefix_4;

  assign prefix_0 = ~flags;
  assign prefix_1[0] = prefix_0[0];
  assign prefix_1[1] = prefix_0[1] | prefix_0[0];
  assign prefix_1[2] = prefix_0[2];
  assign prefix_1[3] = prefix_0[3] | prefix_0[2];
  assign prefix_1[4] = prefix_0[4];
  assign prefix_1[5] = prefix_0[5] | prefix_0[4];
  assign prefix_1[6] = prefix_0[6];
  assign prefix_1[7] = prefix_0[7] | prefix_0[6];
  assign prefix_1[8] = prefix_0[8];
  assign prefix_1[9] = prefix_0[9] | prefix_0[8];
  assign prefix_1[10] = prefix_0[10];
  assign prefix_2[0] = prefix_1[0];
  assign prefix_2[1] = prefix_1[1];
  assign prefix_2[2] = prefix_1[2] | prefix_1[1];
  assign prefix_2[3] = prefix_1[3] | prefix_1[1];
  assign prefix_2[4] = prefix_1[4];
  assign prefix_2[5] = prefix_1[5];
  assign prefix_2[6] = prefix_1[6] | prefix_1[5];
  assign prefix_2[7] = prefix_1[7] | prefix_1[5];
  assign prefix_2[8] = prefix_1[8];
  assign prefix_2[9] = prefix_1[9];
  assign prefix_2[10] = prefix_1[10] | prefix_1[9];
  assign prefix_3[0] = prefix_2[0];
  assign prefix_3[1] = prefix_2[1];
  assign prefix_3[2] = prefix_2[2];
  assign prefix_3[3] = prefix_2[3];
  assign prefix_3[4] = prefix_2[4] | prefix_2[3];
  assign prefix_3[5] = prefix_2[5] | prefix_2[3];
  assign prefix_3[6] = prefix_2[6] | prefix_2[3];
  assign prefix_3[7] = prefix_2[7] | prefix_2[3];
  assign prefix_3[8] = prefix_2[8];
  assign prefix_3[9] = prefix_2[9];
  assign prefix_3[10] = prefix_2[10];
  assign prefix_4[0] = prefix_3[0];
  assign prefix_4[1] = prefix_3[1];
  assign prefix_4[2] = prefix_3[2];
  assign prefix_4[3] = prefix_3[3];
  assign prefix_4[4] = prefix_3[4];
  assign prefix_4[5] = prefix_3[5];
  assign prefix_4[6] = prefix_3[6];
  assign prefix_4[7] = prefix_3[7];
  assign prefix_4[8] = prefix_3[8] | prefix_3[7];
  assign prefix_4[9] = prefix_3[9] | prefix_3[7];
  assign prefix_4[10] = prefix_3[10] | prefix_3[7];
  assign seen = prefix_4;
  assign first = ~flags & ~{seen[9:0], 1'b0};
endmodule

// Finds the smallest non-empty list that fits, in one cycle.
// With fits = 11110 and stocked = 11001, level is 01000 and skipped is 00110.
// With no such list, level is 0.
module pbs_16k_axi4_lite_fast_find (
  input  wire [10:0] fits,
  input  wire [10:0] stocked,
  output wire        found,
  output wire [10:0] level,
  output wire [10:0] skipped
);
  wire [10:0] detector_first;
  wire [10:0] detector_seen;

  assign found = detector_seen[10];
  assign level = detector_first;
  assign skipped = fits & ~detector_seen;

  pbs_16k_axi4_lite_sklansky detector (
    .flags(~(fits & stocked)),
    .first(detector_first),
    .seen(detector_seen)
  );
endmodule

// The only RAM in this design: replace its body to use an ASIC's macros.
// read_data arrives one edge after read, and holds while read is low. The words may start
// as garbage, and so may a word read past DEPTH or on the edge that writes it.
module pbs_16k_axi4_lite_ram #(
  parameter WIDTH = 1,
  parameter DEPTH = 1,
  parameter ADDRESS_WIDTH = 1
) (
  input  wire                     clk,
  input  wire                     read,
  input  wire [ADDRESS_WIDTH-1:0] read_address,
  output reg  [WIDTH-1:0]         read_data,
  input  wire                     write,
  input  wire [ADDRESS_WIDTH-1:0] write_address,
  input  wire [WIDTH-1:0]         write_data
);
  (* no_rw_check *) reg [WIDTH-1:0] words [0:DEPTH-1];

  always @(posedge clk) begin
    if (write) words[write_address] <= write_data;
    if (read) read_data <= words[read_address];
  end
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table (
  input  wire        clk,
  input  wire        read,
  input  wire [8:0]  read_pair,
  output wire [3:0]  read_data,
  input  wire        write,
  input  wire [8:0]  write_pair,
  input  wire [3:0]  write_data
);
  wire [3:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(4), .DEPTH(512), .ADDRESS_WIDTH(9)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_1 (
  input  wire        clk,
  input  wire        read,
  input  wire [8:0]  read_pair,
  output wire [10:0] read_data,
  input  wire        write,
  input  wire [8:0]  write_pair,
  input  wire [10:0] write_data
);
  wire [10:0] ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(11), .DEPTH(512), .ADDRESS_WIDTH(9)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_2 (
  input  wire        clk,
  input  wire        read,
  input  wire [8:0]  read_pair,
  output wire [8:0]  read_data,
  input  wire        write,
  input  wire [8:0]  write_pair,
  input  wire [8:0]  write_data
);
  wire [8:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(9), .DEPTH(512), .ADDRESS_WIDTH(9)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// The blocks of one size: a doubly linked free list, and the state of both sides of each pair.
// At most one side is free, so a pair needs one next and one prev. A link is {pair, side, present}.
// After a read, split, live and buddy_free describe the node that holds query. Then seed, remove
// or insert updates the pair that holds block, with at most one write to each RAM.
module pbs_16k_axi4_lite_level (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire        read_head,
  input  wire [10:0] read_index,
  input  wire [10:0] query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [10:0] head_index,
  input  wire [10:0] block,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [0:0] BELOW = 1'b0;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  wire [8:0]  read_pair;
  wire [8:0]  query_pair;
  wire [8:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  reg  [1:0]  own;
  reg  [1:0]  buddy;
  reg  [1:0]  taken;
  wire        at_head;
  wire [10:0] successor;
  reg  [8:0]  joined_from;
  reg  [10:0] joined_to;
  reg  [10:0] head_d;
  reg  [10:0] head_q;
  wire [3:0]  states_read_data;
  reg  [3:0]  states_write_data;
  wire [10:0] nexts_read_data;
  wire [8:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_index = {1'b0, head_q[10:1]};
  assign query_pair = query[9:1];
  assign pair = block[9:1];
  assign successor = nexts_read_data;
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];

  always @* begin
    if (query[0]) begin
      own = right;
      buddy = left;
    end
    else begin
      own = left;
      buddy = right;
    end
  end

  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {10'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[10:2] == query_pair);

  always @* begin
    head_d = head_q;
    if (seed) head_d = {pair, 1'b0, block[0]};
    else if (insert) head_d = {pair, allocating | block[0], 1'b1};
    else if (remove & at_head) head_d = successor;
    if (rst) head_d = 11'd0;
  end

  assign read_pair = read_index[9:1];

  always @* begin
    if (!allocating) taken = SIDE_FREE;
    else if (last) taken = SIDE_BUSY;
    else taken = SIDE_SPLIT;
  end

  always @* begin
    if (seed) begin
      if (block[0]) states_write_data = {SIDE_SPLIT, SIDE_FREE};
      else states_write_data = {SIDE_ABSENT, SIDE_SPLIT};
    end
    else if (block[0]) states_write_data = {taken, left};
    else if (allocating & insert) states_write_data = {SIDE_FREE, taken};
    else states_write_data = {right, taken};
  end

  always @* begin
    joined_from = pair;
    joined_to = {head_q[10:1], stocked & !seed};
    if (remove) begin
      joined_from = prevs_read_data;
      joined_to = successor;
    end
  end

  always @(posedge clk) begin
    head_q <= head_d;
  end

  pbs_16k_axi4_lite_table states (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_pair(pair),
    .write_data(states_write_data)
  );

  pbs_16k_axi4_lite_table_1 nexts (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(nexts_read_data),
    .write(seed | insert | (remove & !at_head)),
    .write_pair(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite_table_2 prevs (
    .clk(clk),
    .read(read),
    .read_pair(read_index[9:1]),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_pair(joined_to[10:2]),
    .write_data(joined_from)
  );

  wire unused = &{1'b0, read_head, read_index[0], read_index[10], block[10]};
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_3 (
  input  wire        clk,
  input  wire        read,
  input  wire [7:0]  read_pair,
  output wire [3:0]  read_data,
  input  wire        write,
  input  wire [7:0]  write_pair,
  input  wire [3:0]  write_data
);
  wire [3:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(4), .DEPTH(256), .ADDRESS_WIDTH(8)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_4 (
  input  wire        clk,
  input  wire        read,
  input  wire [7:0]  read_pair,
  output wire [9:0]  read_data,
  input  wire        write,
  input  wire [7:0]  write_pair,
  input  wire [9:0]  write_data
);
  wire [9:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(10), .DEPTH(256), .ADDRESS_WIDTH(8)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_5 (
  input  wire        clk,
  input  wire        read,
  input  wire [7:0]  read_pair,
  output wire [7:0]  read_data,
  input  wire        write,
  input  wire [7:0]  write_pair,
  input  wire [7:0]  write_data
);
  wire [7:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(8), .DEPTH(256), .ADDRESS_WIDTH(8)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// The blocks of one size: a doubly linked free list, and the state of both sides of each pair.
// At most one side is free, so a pair needs one next and one prev. A link is {pair, side, present}.
// After a read, split, live and buddy_free describe the node that holds query. Then seed, remove
// or insert updates the pair that holds block, with at most one write to each RAM.
module pbs_16k_axi4_lite_level_1 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire        read_head,
  input  wire [10:0] read_index,
  input  wire [10:0] query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [10:0] head_index,
  input  wire [10:0] block,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [0:0] BELOW = 1'b1;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  wire [7:0]  read_pair;
  wire [7:0]  query_pair;
  wire [7:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  reg  [1:0]  own;
  reg  [1:0]  buddy;
  reg  [1:0]  taken;
  wire        at_head;
  wire [9:0]  successor;
  reg  [7:0]  joined_from;
  reg  [9:0]  joined_to;
  reg  [9:0]  head_d;
  reg  [9:0]  head_q;
  wire [3:0]  states_read_data;
  reg  [3:0]  states_write_data;
  wire [9:0]  nexts_read_data;
  wire [7:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_index = {1'b0, head_q[9:1], 1'b0};
  assign query_pair = query[9:2];
  assign pair = block[9:2];
  assign successor = nexts_read_data;
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];

  always @* begin
    if (query[1]) begin
      own = right;
      buddy = left;
    end
    else begin
      own = left;
      buddy = right;
    end
  end

  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {10'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[9:2] == query_pair);

  always @* begin
    head_d = head_q;
    if (seed) head_d = {pair, 1'b0, block[1]};
    else if (insert) head_d = {pair, allocating | block[1], 1'b1};
    else if (remove & at_head) head_d = successor;
    if (rst) head_d = 10'd0;
  end

  assign read_pair = read_index[9:2];

  always @* begin
    if (!allocating) taken = SIDE_FREE;
    else if (last) taken = SIDE_BUSY;
    else taken = SIDE_SPLIT;
  end

  always @* begin
    if (seed) begin
      if (block[1]) states_write_data = {SIDE_SPLIT, SIDE_FREE};
      else states_write_data = {SIDE_ABSENT, SIDE_SPLIT};
    end
    else if (block[1]) states_write_data = {taken, left};
    else if (allocating & insert) states_write_data = {SIDE_FREE, taken};
    else states_write_data = {right, taken};
  end

  always @* begin
    joined_from = pair;
    joined_to = {head_q[9:1], stocked & !seed};
    if (remove) begin
      joined_from = prevs_read_data;
      joined_to = successor;
    end
  end

  always @(posedge clk) begin
    head_q <= head_d;
  end

  pbs_16k_axi4_lite_table_3 states (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_pair(pair),
    .write_data(states_write_data)
  );

  pbs_16k_axi4_lite_table_4 nexts (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(nexts_read_data),
    .write(seed | insert | (remove & !at_head)),
    .write_pair(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite_table_5 prevs (
    .clk(clk),
    .read(read),
    .read_pair(read_index[9:2]),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_pair(joined_to[9:2]),
    .write_data(joined_from)
  );

  wire unused = &{1'b0, read_head, read_index[1:0], read_index[10], block[0], block[10]};
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_6 (
  input  wire        clk,
  input  wire        read,
  input  wire [6:0]  read_pair,
  output wire [3:0]  read_data,
  input  wire        write,
  input  wire [6:0]  write_pair,
  input  wire [3:0]  write_data
);
  wire [3:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(4), .DEPTH(128), .ADDRESS_WIDTH(7)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_7 (
  input  wire        clk,
  input  wire        read,
  input  wire [6:0]  read_pair,
  output wire [8:0]  read_data,
  input  wire        write,
  input  wire [6:0]  write_pair,
  input  wire [8:0]  write_data
);
  wire [8:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(9), .DEPTH(128), .ADDRESS_WIDTH(7)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_8 (
  input  wire        clk,
  input  wire        read,
  input  wire [6:0]  read_pair,
  output wire [6:0]  read_data,
  input  wire        write,
  input  wire [6:0]  write_pair,
  input  wire [6:0]  write_data
);
  wire [6:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(7), .DEPTH(128), .ADDRESS_WIDTH(7)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// The blocks of one size: a doubly linked free list, and the state of both sides of each pair.
// At most one side is free, so a pair needs one next and one prev. A link is {pair, side, present}.
// After a read, split, live and buddy_free describe the node that holds query. Then seed, remove
// or insert updates the pair that holds block, with at most one write to each RAM.
module pbs_16k_axi4_lite_level_2 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire        read_head,
  input  wire [10:0] read_index,
  input  wire [10:0] query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [10:0] head_index,
  input  wire [10:0] block,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [1:0] BELOW = 2'd3;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  wire [6:0]  read_pair;
  wire [6:0]  query_pair;
  wire [6:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  reg  [1:0]  own;
  reg  [1:0]  buddy;
  reg  [1:0]  taken;
  wire        at_head;
  wire [8:0]  successor;
  reg  [6:0]  joined_from;
  reg  [8:0]  joined_to;
  reg  [8:0]  head_d;
  reg  [8:0]  head_q;
  wire [3:0]  states_read_data;
  reg  [3:0]  states_write_data;
  wire [8:0]  nexts_read_data;
  wire [6:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_index = {1'b0, head_q[8:1], 2'd0};
  assign query_pair = query[9:3];
  assign pair = block[9:3];
  assign successor = nexts_read_data;
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];

  always @* begin
    if (query[2]) begin
      own = right;
      buddy = left;
    end
    else begin
      own = left;
      buddy = right;
    end
  end

  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {9'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[8:2] == query_pair);

  always @* begin
    head_d = head_q;
    if (seed) head_d = {pair, 1'b0, block[2]};
    else if (insert) head_d = {pair, allocating | block[2], 1'b1};
    else if (remove & at_head) head_d = successor;
    if (rst) head_d = 9'd0;
  end

  assign read_pair = read_index[9:3];

  always @* begin
    if (!allocating) taken = SIDE_FREE;
    else if (last) taken = SIDE_BUSY;
    else taken = SIDE_SPLIT;
  end

  always @* begin
    if (seed) begin
      if (block[2]) states_write_data = {SIDE_SPLIT, SIDE_FREE};
      else states_write_data = {SIDE_ABSENT, SIDE_SPLIT};
    end
    else if (block[2]) states_write_data = {taken, left};
    else if (allocating & insert) states_write_data = {SIDE_FREE, taken};
    else states_write_data = {right, taken};
  end

  always @* begin
    joined_from = pair;
    joined_to = {head_q[8:1], stocked & !seed};
    if (remove) begin
      joined_from = prevs_read_data;
      joined_to = successor;
    end
  end

  always @(posedge clk) begin
    head_q <= head_d;
  end

  pbs_16k_axi4_lite_table_6 states (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_pair(pair),
    .write_data(states_write_data)
  );

  pbs_16k_axi4_lite_table_7 nexts (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(nexts_read_data),
    .write(seed | insert | (remove & !at_head)),
    .write_pair(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite_table_8 prevs (
    .clk(clk),
    .read(read),
    .read_pair(read_index[9:3]),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_pair(joined_to[8:2]),
    .write_data(joined_from)
  );

  wire unused = &{1'b0, read_head, read_index[2:0], read_index[10], block[1:0], block[10]};
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_9 (
  input  wire        clk,
  input  wire        read,
  input  wire [5:0]  read_pair,
  output wire [3:0]  read_data,
  input  wire        write,
  input  wire [5:0]  write_pair,
  input  wire [3:0]  write_data
);
  wire [3:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(4), .DEPTH(64), .ADDRESS_WIDTH(6)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_10 (
  input  wire        clk,
  input  wire        read,
  input  wire [5:0]  read_pair,
  output wire [7:0]  read_data,
  input  wire        write,
  input  wire [5:0]  write_pair,
  input  wire [7:0]  write_data
);
  wire [7:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(8), .DEPTH(64), .ADDRESS_WIDTH(6)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_11 (
  input  wire        clk,
  input  wire        read,
  input  wire [5:0]  read_pair,
  output wire [5:0]  read_data,
  input  wire        write,
  input  wire [5:0]  write_pair,
  input  wire [5:0]  write_data
);
  wire [5:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(6), .DEPTH(64), .ADDRESS_WIDTH(6)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// The blocks of one size: a doubly linked free list, and the state of both sides of each pair.
// At most one side is free, so a pair needs one next and one prev. A link is {pair, side, present}.
// After a read, split, live and buddy_free describe the node that holds query. Then seed, remove
// or insert updates the pair that holds block, with at most one write to each RAM.
module pbs_16k_axi4_lite_level_3 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire        read_head,
  input  wire [10:0] read_index,
  input  wire [10:0] query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [10:0] head_index,
  input  wire [10:0] block,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [2:0] BELOW = 3'd7;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  wire [5:0]  read_pair;
  wire [5:0]  query_pair;
  wire [5:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  reg  [1:0]  own;
  reg  [1:0]  buddy;
  reg  [1:0]  taken;
  wire        at_head;
  wire [7:0]  successor;
  reg  [5:0]  joined_from;
  reg  [7:0]  joined_to;
  reg  [7:0]  head_d;
  reg  [7:0]  head_q;
  wire [3:0]  states_read_data;
  reg  [3:0]  states_write_data;
  wire [7:0]  nexts_read_data;
  wire [5:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_index = {1'b0, head_q[7:1], 3'd0};
  assign query_pair = query[9:4];
  assign pair = block[9:4];
  assign successor = nexts_read_data;
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];

  always @* begin
    if (query[3]) begin
      own = right;
      buddy = left;
    end
    else begin
      own = left;
      buddy = right;
    end
  end

  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {8'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[7:2] == query_pair);

  always @* begin
    head_d = head_q;
    if (seed) head_d = {pair, 1'b0, block[3]};
    else if (insert) head_d = {pair, allocating | block[3], 1'b1};
    else if (remove & at_head) head_d = successor;
    if (rst) head_d = 8'd0;
  end

  assign read_pair = read_index[9:4];

  always @* begin
    if (!allocating) taken = SIDE_FREE;
    else if (last) taken = SIDE_BUSY;
    else taken = SIDE_SPLIT;
  end

  always @* begin
    if (seed) begin
      if (block[3]) states_write_data = {SIDE_SPLIT, SIDE_FREE};
      else states_write_data = {SIDE_ABSENT, SIDE_SPLIT};
    end
    else if (block[3]) states_write_data = {taken, left};
    else if (allocating & insert) states_write_data = {SIDE_FREE, taken};
    else states_write_data = {right, taken};
  end

  always @* begin
    joined_from = pair;
    joined_to = {head_q[7:1], stocked & !seed};
    if (remove) begin
      joined_from = prevs_read_data;
      joined_to = successor;
    end
  end

  always @(posedge clk) begin
    head_q <= head_d;
  end

  pbs_16k_axi4_lite_table_9 states (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_pair(pair),
    .write_data(states_write_data)
  );

  pbs_16k_axi4_lite_table_10 nexts (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(nexts_read_data),
    .write(seed | insert | (remove & !at_head)),
    .write_pair(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite_table_11 prevs (
    .clk(clk),
    .read(read),
    .read_pair(read_index[9:4]),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_pair(joined_to[7:2]),
    .write_data(joined_from)
  );

  wire unused = &{1'b0, read_head, read_index[3:0], read_index[10], block[2:0], block[10]};
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_12 (
  input  wire        clk,
  input  wire        read,
  input  wire [4:0]  read_pair,
  output wire [3:0]  read_data,
  input  wire        write,
  input  wire [4:0]  write_pair,
  input  wire [3:0]  write_data
);
  wire [3:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(4), .DEPTH(32), .ADDRESS_WIDTH(5)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_13 (
  input  wire        clk,
  input  wire        read,
  input  wire [4:0]  read_pair,
  output wire [6:0]  read_data,
  input  wire        write,
  input  wire [4:0]  write_pair,
  input  wire [6:0]  write_data
);
  wire [6:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(7), .DEPTH(32), .ADDRESS_WIDTH(5)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_14 (
  input  wire        clk,
  input  wire        read,
  input  wire [4:0]  read_pair,
  output wire [4:0]  read_data,
  input  wire        write,
  input  wire [4:0]  write_pair,
  input  wire [4:0]  write_data
);
  wire [4:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(5), .DEPTH(32), .ADDRESS_WIDTH(5)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// The blocks of one size: a doubly linked free list, and the state of both sides of each pair.
// At most one side is free, so a pair needs one next and one prev. A link is {pair, side, present}.
// After a read, split, live and buddy_free describe the node that holds query. Then seed, remove
// or insert updates the pair that holds block, with at most one write to each RAM.
module pbs_16k_axi4_lite_level_4 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire        read_head,
  input  wire [10:0] read_index,
  input  wire [10:0] query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [10:0] head_index,
  input  wire [10:0] block,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [3:0] BELOW = 4'd15;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  wire [4:0]  read_pair;
  wire [4:0]  query_pair;
  wire [4:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  reg  [1:0]  own;
  reg  [1:0]  buddy;
  reg  [1:0]  taken;
  wire        at_head;
  wire [6:0]  successor;
  reg  [4:0]  joined_from;
  reg  [6:0]  joined_to;
  reg  [6:0]  head_d;
  reg  [6:0]  head_q;
  wire [3:0]  states_read_data;
  reg  [3:0]  states_write_data;
  wire [6:0]  nexts_read_data;
  wire [4:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_index = {1'b0, head_q[6:1], 4'd0};
  assign query_pair = query[9:5];
  assign pair = block[9:5];
  assign successor = nexts_read_data;
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];

  always @* begin
    if (query[4]) begin
      own = right;
      buddy = left;
    end
    else begin
      own = left;
      buddy = right;
    end
  end

  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {7'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[6:2] == query_pair);

  always @* begin
    head_d = head_q;
    if (seed) head_d = {pair, 1'b0, block[4]};
    else if (insert) head_d = {pair, allocating | block[4], 1'b1};
    else if (remove & at_head) head_d = successor;
    if (rst) head_d = 7'd0;
  end

  assign read_pair = read_index[9:5];

  always @* begin
    if (!allocating) taken = SIDE_FREE;
    else if (last) taken = SIDE_BUSY;
    else taken = SIDE_SPLIT;
  end

  always @* begin
    if (seed) begin
      if (block[4]) states_write_data = {SIDE_SPLIT, SIDE_FREE};
      else states_write_data = {SIDE_ABSENT, SIDE_SPLIT};
    end
    else if (block[4]) states_write_data = {taken, left};
    else if (allocating & insert) states_write_data = {SIDE_FREE, taken};
    else states_write_data = {right, taken};
  end

  always @* begin
    joined_from = pair;
    joined_to = {head_q[6:1], stocked & !seed};
    if (remove) begin
      joined_from = prevs_read_data;
      joined_to = successor;
    end
  end

  always @(posedge clk) begin
    head_q <= head_d;
  end

  pbs_16k_axi4_lite_table_12 states (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_pair(pair),
    .write_data(states_write_data)
  );

  pbs_16k_axi4_lite_table_13 nexts (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(nexts_read_data),
    .write(seed | insert | (remove & !at_head)),
    .write_pair(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite_table_14 prevs (
    .clk(clk),
    .read(read),
    .read_pair(read_index[9:5]),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_pair(joined_to[6:2]),
    .write_data(joined_from)
  );

  wire unused = &{1'b0, read_head, read_index[4:0], read_index[10], block[3:0], block[10]};
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_15 (
  input  wire        clk,
  input  wire        read,
  input  wire [3:0]  read_pair,
  output wire [3:0]  read_data,
  input  wire        write,
  input  wire [3:0]  write_pair,
  input  wire [3:0]  write_data
);
  wire [3:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(4), .DEPTH(16), .ADDRESS_WIDTH(4)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_16 (
  input  wire        clk,
  input  wire        read,
  input  wire [3:0]  read_pair,
  output wire [5:0]  read_data,
  input  wire        write,
  input  wire [3:0]  write_pair,
  input  wire [5:0]  write_data
);
  wire [5:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(6), .DEPTH(16), .ADDRESS_WIDTH(4)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// The blocks of one size: a doubly linked free list, and the state of both sides of each pair.
// At most one side is free, so a pair needs one next and one prev. A link is {pair, side, present}.
// After a read, split, live and buddy_free describe the node that holds query. Then seed, remove
// or insert updates the pair that holds block, with at most one write to each RAM.
module pbs_16k_axi4_lite_level_5 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire        read_head,
  input  wire [10:0] read_index,
  input  wire [10:0] query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [10:0] head_index,
  input  wire [10:0] block,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [4:0] BELOW = 5'd31;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  wire [3:0]  read_pair;
  wire [3:0]  query_pair;
  wire [3:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  reg  [1:0]  own;
  reg  [1:0]  buddy;
  reg  [1:0]  taken;
  wire        at_head;
  wire [5:0]  successor;
  reg  [3:0]  joined_from;
  reg  [5:0]  joined_to;
  reg  [5:0]  head_d;
  reg  [5:0]  head_q;
  wire [3:0]  states_read_data;
  reg  [3:0]  states_write_data;
  wire [5:0]  nexts_read_data;
  wire [3:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_index = {1'b0, head_q[5:1], 5'd0};
  assign query_pair = query[9:6];
  assign pair = block[9:6];
  assign successor = nexts_read_data;
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];

  always @* begin
    if (query[5]) begin
      own = right;
      buddy = left;
    end
    else begin
      own = left;
      buddy = right;
    end
  end

  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {6'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[5:2] == query_pair);

  always @* begin
    head_d = head_q;
    if (seed) head_d = {pair, 1'b0, block[5]};
    else if (insert) head_d = {pair, allocating | block[5], 1'b1};
    else if (remove & at_head) head_d = successor;
    if (rst) head_d = 6'd0;
  end

  assign read_pair = read_index[9:6];

  always @* begin
    if (!allocating) taken = SIDE_FREE;
    else if (last) taken = SIDE_BUSY;
    else taken = SIDE_SPLIT;
  end

  always @* begin
    if (seed) begin
      if (block[5]) states_write_data = {SIDE_SPLIT, SIDE_FREE};
      else states_write_data = {SIDE_ABSENT, SIDE_SPLIT};
    end
    else if (block[5]) states_write_data = {taken, left};
    else if (allocating & insert) states_write_data = {SIDE_FREE, taken};
    else states_write_data = {right, taken};
  end

  always @* begin
    joined_from = pair;
    joined_to = {head_q[5:1], stocked & !seed};
    if (remove) begin
      joined_from = prevs_read_data;
      joined_to = successor;
    end
  end

  always @(posedge clk) begin
    head_q <= head_d;
  end

  pbs_16k_axi4_lite_table_15 states (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_pair(pair),
    .write_data(states_write_data)
  );

  pbs_16k_axi4_lite_table_16 nexts (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(nexts_read_data),
    .write(seed | insert | (remove & !at_head)),
    .write_pair(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite_table_15 prevs (
    .clk(clk),
    .read(read),
    .read_pair(read_index[9:6]),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_pair(joined_to[5:2]),
    .write_data(joined_from)
  );

  wire unused = &{1'b0, read_head, read_index[5:0], read_index[10], block[4:0], block[10]};
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_17 (
  input  wire        clk,
  input  wire        read,
  input  wire [2:0]  read_pair,
  output wire [3:0]  read_data,
  input  wire        write,
  input  wire [2:0]  write_pair,
  input  wire [3:0]  write_data
);
  wire [3:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(4), .DEPTH(8), .ADDRESS_WIDTH(3)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_18 (
  input  wire        clk,
  input  wire        read,
  input  wire [2:0]  read_pair,
  output wire [4:0]  read_data,
  input  wire        write,
  input  wire [2:0]  write_pair,
  input  wire [4:0]  write_data
);
  wire [4:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(5), .DEPTH(8), .ADDRESS_WIDTH(3)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_19 (
  input  wire        clk,
  input  wire        read,
  input  wire [2:0]  read_pair,
  output wire [2:0]  read_data,
  input  wire        write,
  input  wire [2:0]  write_pair,
  input  wire [2:0]  write_data
);
  wire [2:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(3), .DEPTH(8), .ADDRESS_WIDTH(3)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// The blocks of one size: a doubly linked free list, and the state of both sides of each pair.
// At most one side is free, so a pair needs one next and one prev. A link is {pair, side, present}.
// After a read, split, live and buddy_free describe the node that holds query. Then seed, remove
// or insert updates the pair that holds block, with at most one write to each RAM.
module pbs_16k_axi4_lite_level_6 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire        read_head,
  input  wire [10:0] read_index,
  input  wire [10:0] query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [10:0] head_index,
  input  wire [10:0] block,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [5:0] BELOW = 6'd63;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  wire [2:0]  read_pair;
  wire [2:0]  query_pair;
  wire [2:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  reg  [1:0]  own;
  reg  [1:0]  buddy;
  reg  [1:0]  taken;
  wire        at_head;
  wire [4:0]  successor;
  reg  [2:0]  joined_from;
  reg  [4:0]  joined_to;
  reg  [4:0]  head_d;
  reg  [4:0]  head_q;
  wire [3:0]  states_read_data;
  reg  [3:0]  states_write_data;
  wire [4:0]  nexts_read_data;
  wire [2:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_index = {1'b0, head_q[4:1], 6'd0};
  assign query_pair = query[9:7];
  assign pair = block[9:7];
  assign successor = nexts_read_data;
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];

  always @* begin
    if (query[6]) begin
      own = right;
      buddy = left;
    end
    else begin
      own = left;
      buddy = right;
    end
  end

  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {5'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[4:2] == query_pair);

  always @* begin
    head_d = head_q;
    if (seed) head_d = {pair, 1'b0, block[6]};
    else if (insert) head_d = {pair, allocating | block[6], 1'b1};
    else if (remove & at_head) head_d = successor;
    if (rst) head_d = 5'd0;
  end

  assign read_pair = read_index[9:7];

  always @* begin
    if (!allocating) taken = SIDE_FREE;
    else if (last) taken = SIDE_BUSY;
    else taken = SIDE_SPLIT;
  end

  always @* begin
    if (seed) begin
      if (block[6]) states_write_data = {SIDE_SPLIT, SIDE_FREE};
      else states_write_data = {SIDE_ABSENT, SIDE_SPLIT};
    end
    else if (block[6]) states_write_data = {taken, left};
    else if (allocating & insert) states_write_data = {SIDE_FREE, taken};
    else states_write_data = {right, taken};
  end

  always @* begin
    joined_from = pair;
    joined_to = {head_q[4:1], stocked & !seed};
    if (remove) begin
      joined_from = prevs_read_data;
      joined_to = successor;
    end
  end

  always @(posedge clk) begin
    head_q <= head_d;
  end

  pbs_16k_axi4_lite_table_17 states (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_pair(pair),
    .write_data(states_write_data)
  );

  pbs_16k_axi4_lite_table_18 nexts (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(nexts_read_data),
    .write(seed | insert | (remove & !at_head)),
    .write_pair(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite_table_19 prevs (
    .clk(clk),
    .read(read),
    .read_pair(read_index[9:7]),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_pair(joined_to[4:2]),
    .write_data(joined_from)
  );

  wire unused = &{1'b0, read_head, read_index[6:0], read_index[10], block[5:0], block[10]};
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_20 (
  input  wire        clk,
  input  wire        read,
  input  wire [1:0]  read_pair,
  output wire [3:0]  read_data,
  input  wire        write,
  input  wire [1:0]  write_pair,
  input  wire [3:0]  write_data
);
  wire [3:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(4), .DEPTH(4), .ADDRESS_WIDTH(2)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_21 (
  input  wire        clk,
  input  wire        read,
  input  wire [1:0]  read_pair,
  output wire [1:0]  read_data,
  input  wire        write,
  input  wire [1:0]  write_pair,
  input  wire [1:0]  write_data
);
  wire [1:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(2), .DEPTH(4), .ADDRESS_WIDTH(2)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// The blocks of one size: a doubly linked free list, and the state of both sides of each pair.
// At most one side is free, so a pair needs one next and one prev. A link is {pair, side, present}.
// After a read, split, live and buddy_free describe the node that holds query. Then seed, remove
// or insert updates the pair that holds block, with at most one write to each RAM.
module pbs_16k_axi4_lite_level_7 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire        read_head,
  input  wire [10:0] read_index,
  input  wire [10:0] query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [10:0] head_index,
  input  wire [10:0] block,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [6:0] BELOW = 7'h7f;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  wire [1:0]  read_pair;
  wire [1:0]  query_pair;
  wire [1:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  reg  [1:0]  own;
  reg  [1:0]  buddy;
  reg  [1:0]  taken;
  wire        at_head;
  wire [3:0]  successor;
  reg  [1:0]  joined_from;
  reg  [3:0]  joined_to;
  reg  [3:0]  head_d;
  reg  [3:0]  head_q;
  wire [3:0]  states_read_data;
  reg  [3:0]  states_write_data;
  wire [3:0]  nexts_read_data;
  wire [1:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_index = {1'b0, head_q[3:1], 7'd0};
  assign query_pair = query[9:8];
  assign pair = block[9:8];
  assign successor = nexts_read_data;
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];

  always @* begin
    if (query[7]) begin
      own = right;
      buddy = left;
    end
    else begin
      own = left;
      buddy = right;
    end
  end

  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {4'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[3:2] == query_pair);

  always @* begin
    head_d = head_q;
    if (seed) head_d = {pair, 1'b0, block[7]};
    else if (insert) head_d = {pair, allocating | block[7], 1'b1};
    else if (remove & at_head) head_d = successor;
    if (rst) head_d = 4'd0;
  end

  assign read_pair = read_index[9:8];

  always @* begin
    if (!allocating) taken = SIDE_FREE;
    else if (last) taken = SIDE_BUSY;
    else taken = SIDE_SPLIT;
  end

  always @* begin
    if (seed) begin
      if (block[7]) states_write_data = {SIDE_SPLIT, SIDE_FREE};
      else states_write_data = {SIDE_ABSENT, SIDE_SPLIT};
    end
    else if (block[7]) states_write_data = {taken, left};
    else if (allocating & insert) states_write_data = {SIDE_FREE, taken};
    else states_write_data = {right, taken};
  end

  always @* begin
    joined_from = pair;
    joined_to = {head_q[3:1], stocked & !seed};
    if (remove) begin
      joined_from = prevs_read_data;
      joined_to = successor;
    end
  end

  always @(posedge clk) begin
    head_q <= head_d;
  end

  pbs_16k_axi4_lite_table_20 states (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_pair(pair),
    .write_data(states_write_data)
  );

  pbs_16k_axi4_lite_table_20 nexts (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(nexts_read_data),
    .write(seed | insert | (remove & !at_head)),
    .write_pair(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite_table_21 prevs (
    .clk(clk),
    .read(read),
    .read_pair(read_index[9:8]),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_pair(joined_to[3:2]),
    .write_data(joined_from)
  );

  wire unused = &{1'b0, read_head, read_index[7:0], read_index[10], block[6:0], block[10]};
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_22 (
  input  wire        clk,
  input  wire        read,
  input  wire        read_pair,
  output wire [3:0]  read_data,
  input  wire        write,
  input  wire        write_pair,
  input  wire [3:0]  write_data
);
  wire [3:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(4), .DEPTH(2), .ADDRESS_WIDTH(1)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_23 (
  input  wire        clk,
  input  wire        read,
  input  wire        read_pair,
  output wire [2:0]  read_data,
  input  wire        write,
  input  wire        write_pair,
  input  wire [2:0]  write_data
);
  wire [2:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(3), .DEPTH(2), .ADDRESS_WIDTH(1)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_24 (
  input  wire        clk,
  input  wire        read,
  input  wire        read_pair,
  output wire        read_data,
  input  wire        write,
  input  wire        write_pair,
  input  wire        write_data
);
  wire        ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(1), .DEPTH(2), .ADDRESS_WIDTH(1)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// The blocks of one size: a doubly linked free list, and the state of both sides of each pair.
// At most one side is free, so a pair needs one next and one prev. A link is {pair, side, present}.
// After a read, split, live and buddy_free describe the node that holds query. Then seed, remove
// or insert updates the pair that holds block, with at most one write to each RAM.
module pbs_16k_axi4_lite_level_8 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire        read_head,
  input  wire [10:0] read_index,
  input  wire [10:0] query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [10:0] head_index,
  input  wire [10:0] block,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [7:0] BELOW = 8'hff;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  wire        read_pair;
  wire        query_pair;
  wire        pair;
  wire [1:0]  left;
  wire [1:0]  right;
  reg  [1:0]  own;
  reg  [1:0]  buddy;
  reg  [1:0]  taken;
  wire        at_head;
  wire [2:0]  successor;
  reg         joined_from;
  reg  [2:0]  joined_to;
  reg  [2:0]  head_d;
  reg  [2:0]  head_q;
  wire [3:0]  states_read_data;
  reg  [3:0]  states_write_data;
  wire [2:0]  nexts_read_data;
  wire        prevs_read_data;

  assign stocked = head_q[0];
  assign head_index = {1'b0, head_q[2:1], 8'd0};
  assign query_pair = query[9];
  assign pair = block[9];
  assign successor = nexts_read_data;
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];

  always @* begin
    if (query[8]) begin
      own = right;
      buddy = left;
    end
    else begin
      own = left;
      buddy = right;
    end
  end

  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {3'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[2] == query_pair);

  always @* begin
    head_d = head_q;
    if (seed) head_d = {pair, 1'b0, block[8]};
    else if (insert) head_d = {pair, allocating | block[8], 1'b1};
    else if (remove & at_head) head_d = successor;
    if (rst) head_d = 3'd0;
  end

  assign read_pair = read_index[9];

  always @* begin
    if (!allocating) taken = SIDE_FREE;
    else if (last) taken = SIDE_BUSY;
    else taken = SIDE_SPLIT;
  end

  always @* begin
    if (seed) begin
      if (block[8]) states_write_data = {SIDE_SPLIT, SIDE_FREE};
      else states_write_data = {SIDE_ABSENT, SIDE_SPLIT};
    end
    else if (block[8]) states_write_data = {taken, left};
    else if (allocating & insert) states_write_data = {SIDE_FREE, taken};
    else states_write_data = {right, taken};
  end

  always @* begin
    joined_from = pair;
    joined_to = {head_q[2:1], stocked & !seed};
    if (remove) begin
      joined_from = prevs_read_data;
      joined_to = successor;
    end
  end

  always @(posedge clk) begin
    head_q <= head_d;
  end

  pbs_16k_axi4_lite_table_22 states (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_pair(pair),
    .write_data(states_write_data)
  );

  pbs_16k_axi4_lite_table_23 nexts (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(nexts_read_data),
    .write(seed | insert | (remove & !at_head)),
    .write_pair(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite_table_24 prevs (
    .clk(clk),
    .read(read),
    .read_pair(read_index[9]),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_pair(joined_to[2]),
    .write_data(joined_from)
  );

  wire unused = &{1'b0, read_head, read_index[8:0], read_index[10], block[7:0], block[10]};
endmodule

// One word a buddy pair.
module pbs_16k_axi4_lite_table_25 (
  input  wire        clk,
  input  wire        read,
  input  wire        read_pair,
  output wire [3:0]  read_data,
  input  wire        write,
  input  wire        write_pair,
  input  wire [3:0]  write_data
);
  wire [3:0]  ram_read_data;

  assign read_data = ram_read_data;

  pbs_16k_axi4_lite_ram #(.WIDTH(4), .DEPTH(1), .ADDRESS_WIDTH(1)) ram (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(ram_read_data),
    .write(write),
    .write_address(write_pair),
    .write_data(write_data)
  );
endmodule

// The blocks of one size: a doubly linked free list, and the state of both sides of each pair.
// At most one side is free, so a pair needs one next and one prev. A link is {pair, side, present}.
// After a read, split, live and buddy_free describe the node that holds query. Then seed, remove
// or insert updates the pair that holds block, with at most one write to each RAM.
module pbs_16k_axi4_lite_level_9 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire        read_head,
  input  wire [10:0] read_index,
  input  wire [10:0] query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [10:0] head_index,
  input  wire [10:0] block,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [8:0] BELOW = 9'h1ff;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  wire        read_pair;
  wire        query_pair;
  wire        pair;
  wire [1:0]  left;
  wire [1:0]  right;
  reg  [1:0]  own;
  reg  [1:0]  buddy;
  reg  [1:0]  taken;
  wire        at_head;
  wire [1:0]  successor;
  wire        joined_from;
  wire [1:0]  joined_to;
  reg  [1:0]  head_d;
  reg  [1:0]  head_q;
  wire [3:0]  states_read_data;
  reg  [3:0]  states_write_data;

  assign stocked = head_q[0];
  assign head_index = {1'b0, head_q[1], 9'd0};
  assign query_pair = 1'b0;
  assign pair = 1'b0;
  assign successor = 2'd0;
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];

  always @* begin
    if (query[9]) begin
      own = right;
      buddy = left;
    end
    else begin
      own = left;
      buddy = right;
    end
  end

  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {2'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (1'b0 == query_pair);

  always @* begin
    head_d = head_q;
    if (seed) head_d = {1'b0, block[9]};
    else if (insert) head_d = {allocating | block[9], 1'b1};
    else if (remove & at_head) head_d = successor;
    if (rst) head_d = 2'd0;
  end

  assign read_pair = 1'b0;

  always @* begin
    if (!allocating) taken = SIDE_FREE;
    else if (last) taken = SIDE_BUSY;
    else taken = SIDE_SPLIT;
  end

  always @* begin
    if (seed) begin
      if (block[9]) states_write_data = {SIDE_SPLIT, SIDE_FREE};
      else states_write_data = {SIDE_ABSENT, SIDE_SPLIT};
    end
    else if (block[9]) states_write_data = {taken, left};
    else if (allocating & insert) states_write_data = {SIDE_FREE, taken};
    else states_write_data = {right, taken};
  end

  assign joined_from = pair;
  assign joined_to = {head_q[1], stocked & !seed};

  always @(posedge clk) begin
    head_q <= head_d;
  end

  pbs_16k_axi4_lite_table_25 states (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_pair(pair),
    .write_data(states_write_data)
  );

  wire unused = &{1'b0, read_head, read_index, block[8:0], block[10], joined_from, joined_to};
endmodule

// The blocks of one size: a doubly linked free list, and the state of both sides of each pair.
// At most one side is free, so a pair needs one next and one prev. A link is {pair, side, present}.
// After a read, split, live and buddy_free describe the node that holds query. Then seed, remove
// or insert updates the pair that holds block, with at most one write to each RAM.
module pbs_16k_axi4_lite_level_10 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire        read_head,
  input  wire [10:0] read_index,
  input  wire [10:0] query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [10:0] head_index,
  input  wire [10:0] block,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [9:0] BELOW = 10'h3ff;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  wire        read_pair;
  wire        query_pair;
  wire        pair;
  wire [1:0]  left;
  wire [1:0]  right;
  reg  [1:0]  own;
  reg  [1:0]  buddy;
  reg  [1:0]  taken;
  wire        at_head;
  wire [1:0]  successor;
  wire        joined_from;
  wire [1:0]  joined_to;
  reg  [1:0]  head_d;
  reg  [1:0]  head_q;
  wire [3:0]  states_read_data;
  reg  [3:0]  states_write_data;

  assign stocked = head_q[0];
  assign head_index = {head_q[1], 10'd0};
  assign query_pair = 1'b0;
  assign pair = 1'b0;
  assign successor = 2'd0;
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];

  always @* begin
    if (query[10]) begin
      own = right;
      buddy = left;
    end
    else begin
      own = left;
      buddy = right;
    end
  end

  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {1'b0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (1'b0 == query_pair);

  always @* begin
    head_d = head_q;
    if (seed) head_d = {1'b0, block[10]};
    else if (insert) head_d = {allocating | block[10], 1'b1};
    else if (remove & at_head) head_d = successor;
    if (rst) head_d = 2'd0;
  end

  assign read_pair = 1'b0;

  always @* begin
    if (!allocating) taken = SIDE_FREE;
    else if (last) taken = SIDE_BUSY;
    else taken = SIDE_SPLIT;
  end

  always @* begin
    if (seed) begin
      if (block[10]) states_write_data = {SIDE_SPLIT, SIDE_FREE};
      else states_write_data = {SIDE_ABSENT, SIDE_SPLIT};
    end
    else if (block[10]) states_write_data = {taken, left};
    else if (allocating & insert) states_write_data = {SIDE_FREE, taken};
    else states_write_data = {right, taken};
  end

  assign joined_from = pair;
  assign joined_to = {head_q[1], stocked & !seed};

  always @(posedge clk) begin
    head_q <= head_d;
  end

  pbs_16k_axi4_lite_table_25 states (
    .clk(clk),
    .read(read),
    .read_pair(read_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_pair(pair),
    .write_data(states_write_data)
  );

  wire unused = &{1'b0, read_head, read_index, block[9:0], joined_from, joined_to};
endmodule

// Every level side by side, with one bit each in the masks. head is the first free block of the
// level in select. seed makes the first `block` minimum blocks the whole heap.
module pbs_16k_axi4_lite_tree (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire        read_heads,
  input  wire [10:0] read_index,
  input  wire [10:0] query,
  output wire [10:0] split,
  output wire [10:0] live,
  output wire [10:0] buddy_free,
  output wire [10:0] stocked,
  input  wire [10:0] select,
  output wire [10:0] head,
  input  wire [10:0] block,
  input  wire        seed,
  input  wire [10:0] remove,
  input  wire [10:0] insert,
  input  wire        allocating,
  input  wire [10:0] fits
);
  wire [10:0] last;
  reg  [10:0] selected_0;
  reg  [10:0] selected_1;
  reg  [10:0] selected_2;
  reg  [10:0] selected_3;
  reg  [10:0] selected_4;
  reg  [10:0] selected_5;
  reg  [10:0] selected_6;
  reg  [10:0] selected_7;
  reg  [10:0] selected_8;
  reg  [10:0] selected_9;
  reg  [10:0] selected_10;
  wire        levels_0_split;
  wire        levels_0_live;
  wire        levels_0_buddy_free;
  wire        levels_0_stocked;
  wire [10:0] levels_0_head_index;
  wire        levels_1_split;
  wire        levels_1_live;
  wire        levels_1_buddy_free;
  wire        levels_1_stocked;
  wire [10:0] levels_1_head_index;
  wire        levels_2_split;
  wire        levels_2_live;
  wire        levels_2_buddy_free;
  wire        levels_2_stocked;
  wire [10:0] levels_2_head_index;
  wire        levels_3_split;
  wire        levels_3_live;
  wire        levels_3_buddy_free;
  wire        levels_3_stocked;
  wire [10:0] levels_3_head_index;
  wire        levels_4_split;
  wire        levels_4_live;
  wire        levels_4_buddy_free;
  wire        levels_4_stocked;
  wire [10:0] levels_4_head_index;
  wire        levels_5_split;
  wire        levels_5_live;
  wire        levels_5_buddy_free;
  wire        levels_5_stocked;
  wire [10:0] levels_5_head_index;
  wire        levels_6_split;
  wire        levels_6_live;
  wire        levels_6_buddy_free;
  wire        levels_6_stocked;
  wire [10:0] levels_6_head_index;
  wire        levels_7_split;
  wire        levels_7_live;
  wire        levels_7_buddy_free;
  wire        levels_7_stocked;
  wire [10:0] levels_7_head_index;
  wire        levels_8_split;
  wire        levels_8_live;
  wire        levels_8_buddy_free;
  wire        levels_8_stocked;
  wire [10:0] levels_8_head_index;
  wire        levels_9_split;
  wire        levels_9_live;
  wire        levels_9_buddy_free;
  wire        levels_9_stocked;
  wire [10:0] levels_9_head_index;
  wire        levels_10_split;
  wire        levels_10_live;
  wire        levels_10_buddy_free;
  wire        levels_10_stocked;
  wire [10:0] levels_10_head_index;

  assign last = ~{fits[9:0], 1'b0};

  always @* begin
    if (select[0]) selected_0 = levels_0_head_index;
    else selected_0 = 11'd0;
  end

  always @* begin
    if (select[1]) selected_1 = levels_1_head_index;
    else selected_1 = 11'd0;
  end

  always @* begin
    if (select[2]) selected_2 = levels_2_head_index;
    else selected_2 = 11'd0;
  end

  always @* begin
    if (select[3]) selected_3 = levels_3_head_index;
    else selected_3 = 11'd0;
  end

  always @* begin
    if (select[4]) selected_4 = levels_4_head_index;
    else selected_4 = 11'd0;
  end

  always @* begin
    if (select[5]) selected_5 = levels_5_head_index;
    else selected_5 = 11'd0;
  end

  always @* begin
    if (select[6]) selected_6 = levels_6_head_index;
    else selected_6 = 11'd0;
  end

  always @* begin
    if (select[7]) selected_7 = levels_7_head_index;
    else selected_7 = 11'd0;
  end

  always @* begin
    if (select[8]) selected_8 = levels_8_head_index;
    else selected_8 = 11'd0;
  end

  always @* begin
    if (select[9]) selected_9 = levels_9_head_index;
    else selected_9 = 11'd0;
  end

  assign split[0] = levels_0_split;
  assign split[1] = levels_1_split;
  assign split[2] = levels_2_split;
  assign split[3] = levels_3_split;
  assign split[4] = levels_4_split;
  assign split[5] = levels_5_split;
  assign split[6] = levels_6_split;
  assign split[7] = levels_7_split;
  assign split[8] = levels_8_split;
  assign split[9] = levels_9_split;
  assign split[10] = levels_10_split;
  assign live[0] = levels_0_live;
  assign live[1] = levels_1_live;
  assign live[2] = levels_2_live;
  assign live[3] = levels_3_live;
  assign live[4] = levels_4_live;
  assign live[5] = levels_5_live;
  assign live[6] = levels_6_live;
  assign live[7] = levels_7_live;
  assign live[8] = levels_8_live;
  assign live[9] = levels_9_live;
  assign live[10] = levels_10_live;
  assign buddy_free[0] = levels_0_buddy_free;
  assign buddy_free[1] = levels_1_buddy_free;
  assign buddy_free[2] = levels_2_buddy_free;
  assign buddy_free[3] = levels_3_buddy_free;
  assign buddy_free[4] = levels_4_buddy_free;
  assign buddy_free[5] = levels_5_buddy_free;
  assign buddy_free[6] = levels_6_buddy_free;
  assign buddy_free[7] = levels_7_buddy_free;
  assign buddy_free[8] = levels_8_buddy_free;
  assign buddy_free[9] = levels_9_buddy_free;
  assign buddy_free[10] = levels_10_buddy_free;
  assign stocked[0] = levels_0_stocked;
  assign stocked[1] = levels_1_stocked;
  assign stocked[2] = levels_2_stocked;
  assign stocked[3] = levels_3_stocked;
  assign stocked[4] = levels_4_stocked;
  assign stocked[5] = levels_5_stocked;
  assign stocked[6] = levels_6_stocked;
  assign stocked[7] = levels_7_stocked;
  assign stocked[8] = levels_8_stocked;
  assign stocked[9] = levels_9_stocked;
  assign stocked[10] = levels_10_stocked;

  always @* begin
    if (select[10]) selected_10 = levels_10_head_index;
    else selected_10 = 11'd0;
  end

  assign head = selected_0 | selected_1 | selected_2 | selected_3 | selected_4 | selected_5 |
      selected_6 | selected_7 | selected_8 | selected_9 | selected_10;

  pbs_16k_axi4_lite_level levels_0 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_head(read_heads),
    .read_index(read_index),
    .query(query),
    .split(levels_0_split),
    .live(levels_0_live),
    .buddy_free(levels_0_buddy_free),
    .stocked(levels_0_stocked),
    .head_index(levels_0_head_index),
    .block(block),
    .seed(seed),
    .remove(remove[0]),
    .insert(insert[0]),
    .allocating(allocating),
    .last(last[0])
  );

  pbs_16k_axi4_lite_level_1 levels_1 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_head(read_heads),
    .read_index(read_index),
    .query(query),
    .split(levels_1_split),
    .live(levels_1_live),
    .buddy_free(levels_1_buddy_free),
    .stocked(levels_1_stocked),
    .head_index(levels_1_head_index),
    .block(block),
    .seed(seed),
    .remove(remove[1]),
    .insert(insert[1]),
    .allocating(allocating),
    .last(last[1])
  );

  pbs_16k_axi4_lite_level_2 levels_2 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_head(read_heads),
    .read_index(read_index),
    .query(query),
    .split(levels_2_split),
    .live(levels_2_live),
    .buddy_free(levels_2_buddy_free),
    .stocked(levels_2_stocked),
    .head_index(levels_2_head_index),
    .block(block),
    .seed(seed),
    .remove(remove[2]),
    .insert(insert[2]),
    .allocating(allocating),
    .last(last[2])
  );

  pbs_16k_axi4_lite_level_3 levels_3 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_head(read_heads),
    .read_index(read_index),
    .query(query),
    .split(levels_3_split),
    .live(levels_3_live),
    .buddy_free(levels_3_buddy_free),
    .stocked(levels_3_stocked),
    .head_index(levels_3_head_index),
    .block(block),
    .seed(seed),
    .remove(remove[3]),
    .insert(insert[3]),
    .allocating(allocating),
    .last(last[3])
  );

  pbs_16k_axi4_lite_level_4 levels_4 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_head(read_heads),
    .read_index(read_index),
    .query(query),
    .split(levels_4_split),
    .live(levels_4_live),
    .buddy_free(levels_4_buddy_free),
    .stocked(levels_4_stocked),
    .head_index(levels_4_head_index),
    .block(block),
    .seed(seed),
    .remove(remove[4]),
    .insert(insert[4]),
    .allocating(allocating),
    .last(last[4])
  );

  pbs_16k_axi4_lite_level_5 levels_5 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_head(read_heads),
    .read_index(read_index),
    .query(query),
    .split(levels_5_split),
    .live(levels_5_live),
    .buddy_free(levels_5_buddy_free),
    .stocked(levels_5_stocked),
    .head_index(levels_5_head_index),
    .block(block),
    .seed(seed),
    .remove(remove[5]),
    .insert(insert[5]),
    .allocating(allocating),
    .last(last[5])
  );

  pbs_16k_axi4_lite_level_6 levels_6 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_head(read_heads),
    .read_index(read_index),
    .query(query),
    .split(levels_6_split),
    .live(levels_6_live),
    .buddy_free(levels_6_buddy_free),
    .stocked(levels_6_stocked),
    .head_index(levels_6_head_index),
    .block(block),
    .seed(seed),
    .remove(remove[6]),
    .insert(insert[6]),
    .allocating(allocating),
    .last(last[6])
  );

  pbs_16k_axi4_lite_level_7 levels_7 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_head(read_heads),
    .read_index(read_index),
    .query(query),
    .split(levels_7_split),
    .live(levels_7_live),
    .buddy_free(levels_7_buddy_free),
    .stocked(levels_7_stocked),
    .head_index(levels_7_head_index),
    .block(block),
    .seed(seed),
    .remove(remove[7]),
    .insert(insert[7]),
    .allocating(allocating),
    .last(last[7])
  );

  pbs_16k_axi4_lite_level_8 levels_8 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_head(read_heads),
    .read_index(read_index),
    .query(query),
    .split(levels_8_split),
    .live(levels_8_live),
    .buddy_free(levels_8_buddy_free),
    .stocked(levels_8_stocked),
    .head_index(levels_8_head_index),
    .block(block),
    .seed(seed),
    .remove(remove[8]),
    .insert(insert[8]),
    .allocating(allocating),
    .last(last[8])
  );

  pbs_16k_axi4_lite_level_9 levels_9 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_head(read_heads),
    .read_index(read_index),
    .query(query),
    .split(levels_9_split),
    .live(levels_9_live),
    .buddy_free(levels_9_buddy_free),
    .stocked(levels_9_stocked),
    .head_index(levels_9_head_index),
    .block(block),
    .seed(seed),
    .remove(remove[9]),
    .insert(insert[9]),
    .allocating(allocating),
    .last(last[9])
  );

  pbs_16k_axi4_lite_level_10 levels_10 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_head(read_heads),
    .read_index(read_index),
    .query(query),
    .split(levels_10_split),
    .live(levels_10_live),
    .buddy_free(levels_10_buddy_free),
    .stocked(levels_10_stocked),
    .head_index(levels_10_head_index),
    .block(block),
    .seed(seed),
    .remove(remove[10]),
    .insert(insert[10]),
    .allocating(allocating),
    .last(last[10])
  );

  wire unused = &{1'b0, fits[10]};
endmodule

// Plans a free from the nodes above its address. The topmost unsplit one is the block, and must
// be live. From there up, each level with a free buddy removes it, and the next takes the insert.
module pbs_16k_axi4_lite_merge_finder (
  input  wire [10:0] split,
  input  wire [10:0] live,
  input  wire [10:0] buddy_free,
  output wire        valid,
  output wire [10:0] remove,
  output wire [10:0] insert
);
  wire [10:0] trusted;
  wire [10:0] reaches_0;
  wire [10:0] reaches_1;
  wire [10:0] reaches_2;
  wire [10:0] reaches_3;
  wire [10:0] reaches_4;
  wire [10:0] passes_0;
  wire [10:0] passes_1;
  wire [10:0] passes_2;
  wire [10:0] passes_3;
  wire [10:0] passes_4;
  wire [10:0] descent_flags;
  wire [10:0] descent_first;
  wire [10:0] descent_seen;

  assign descent_flags[0] = split[10];
  assign descent_flags[1] = split[9];
  assign descent_flags[2] = split[8];
  assign descent_flags[3] = split[7];
  assign descent_flags[4] = split[6];
  assign descent_flags[5] = split[5];
  assign descent_flags[6] = split[4];
  assign descent_flags[7] = split[3];
  assign descent_flags[8] = split[2];
  assign descent_flags[9] = split[1];
  assign descent_flags[10] = split[0];
  assign trusted[0] = !descent_seen[9];
  assign trusted[1] = !descent_seen[8];
  assign trusted[2] = !descent_seen[7];
  assign trusted[3] = !descent_seen[6];
  assign trusted[4] = !descent_seen[5];
  assign trusted[5] = !descent_seen[4];
  assign trusted[6] = !descent_seen[3];
  assign trusted[7] = !descent_seen[2];
  assign trusted[8] = !descent_seen[1];
  assign trusted[9] = !descent_seen[0];
  assign trusted[10] = 1'b1;
  assign valid = |(trusted & live);
  assign reaches_0 = ~split;
  assign passes_0 = {buddy_free[9:0], 1'b0};
  assign reaches_1 = reaches_0 | (passes_0 & {reaches_0[9:0], 1'b0});
  assign passes_1 = passes_0 & {passes_0[9:0], 1'b0};
  assign reaches_2 = reaches_1 | (passes_1 & {reaches_1[8:0], 2'd0});
  assign passes_2 = passes_1 & {passes_1[8:0], 2'd0};
  assign reaches_3 = reaches_2 | (passes_2 & {reaches_2[6:0], 4'd0});
  assign passes_3 = passes_2 & {passes_2[6:0], 4'd0};
  assign reaches_4 = reaches_3 | (passes_3 & {reaches_3[2:0], 8'd0});
  assign passes_4 = passes_3 & {passes_3[2:0], 8'd0};
  assign remove = trusted & reaches_4 & buddy_free;
  assign insert = trusted & reaches_4 & ~buddy_free;

  pbs_16k_axi4_lite_sklansky descent (
    .flags(descent_flags),
    .first(descent_first),
    .seen(descent_seen)
  );

  wire unused = &{1'b0, passes_4, descent_first, descent_seen[10]};
endmodule

// Holds one response until it is taken, and shows zeros otherwise.
// send may be high only while it holds none, or on the edge that takes the one it holds.
module pbs_16k_axi4_lite_responder (
  input  wire        clk,
  input  wire        rst,
  input  wire        send,
  input  wire [1:0]  status,
  input  wire        allocating,
  input  wire [9:0]  index,
  output wire        rsp_valid,
  input  wire        rsp_ready,
  output reg  [1:0]  rsp_status,
  output reg  [31:0] rsp_addr
);
  localparam [31:0] ORIGIN = 32'h20000000;
  localparam [1:0] STATUS_OK = 2'd0;

  reg         valid_d;
  reg         valid_q;
  reg  [1:0]  held_status_d;
  reg  [1:0]  held_status_q;
  reg         held_alloc_d;
  reg         held_alloc_q;
  reg  [9:0]  held_index_d;
  reg  [9:0]  held_index_q;

  always @* begin
    valid_d = valid_q;
    held_status_d = held_status_q;
    held_alloc_d = held_alloc_q;
    held_index_d = held_index_q;
    if (!valid_q | rsp_ready) begin
      valid_d = send;
      held_status_d = status;
      held_alloc_d = allocating;
      held_index_d = index;
    end
    if (rst) valid_d = 1'b0;
  end

  assign rsp_valid = valid_q;

  always @* begin
    rsp_status = 2'd0;
    rsp_addr = 32'd0;
    if (valid_q) begin
      rsp_status = held_status_q;
      if (held_alloc_q & (held_status_q == STATUS_OK)) rsp_addr = ORIGIN + {18'd0, held_index_q,
          4'd0};
    end
  end

  always @(posedge clk) begin
    valid_q <= valid_d;
    held_status_q <= held_status_d;
    held_alloc_q <= held_alloc_d;
    held_index_q <= held_index_d;
  end
endmodule

// Parallel Buddy System: every level splits or merges at once, so no time depends on the heap.
// An alloc goes Find, ReadHead, Write. A free goes ReadPath, Classify, Resolve, Write.
module pbs_16k_axi4_lite_pbs (
  input  wire        clk,
  input  wire        rst,
  input  wire        req_valid,
  output wire        req_ready,
  input  wire [1:0]  req_op,
  input  wire [31:0] req_size,
  input  wire [31:0] req_addr,
  output wire        rsp_valid,
  input  wire        rsp_ready,
  output wire [1:0]  rsp_status,
  output wire [31:0] rsp_addr,
  output wire        meter_valid,
  output wire [10:0] meter_blocks
);
  localparam [10:0] HEAP_BLOCKS = 11'h400;
  localparam [3:0] STATE_BOOT = 4'd0;
  localparam [3:0] STATE_IDLE = 4'd1;
  localparam [3:0] STATE_BAD_REQUEST = 4'd2;
  localparam [3:0] STATE_BAD_ADDRESS = 4'd3;
  localparam [3:0] STATE_SEED = 4'd4;
  localparam [3:0] STATE_FIND = 4'd5;
  localparam [3:0] STATE_READ_HEAD = 4'd6;
  localparam [3:0] STATE_READ_PATH = 4'd7;
  localparam [3:0] STATE_CLASSIFY = 4'd8;
  localparam [3:0] STATE_RESOLVE = 4'd9;
  localparam [3:0] STATE_WRITE = 4'd10;
  localparam [1:0] STATUS_OK = 2'd0;
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;
  localparam [1:0] STATUS_BAD_REQUEST = 2'd2;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;

  wire        decoder_alloc;
  wire        decoder_free;
  wire        decoder_init;
  wire        decoder_bad_request;
  wire        decoder_op_is_init;
  wire [10:0] decoder_index;
  wire        gauge_out_valid;
  wire [10:0] gauge_out_blocks;
  wire [10:0] size_mask_fits;
  wire        fast_find_found;
  wire [10:0] fast_find_level;
  wire [10:0] fast_find_skipped;
  wire [10:0] tree_split;
  wire [10:0] tree_live;
  wire [10:0] tree_buddy_free;
  wire [10:0] tree_stocked;
  wire [10:0] tree_head;
  reg  [10:0] tree_remove;
  reg  [10:0] tree_insert;
  wire        merge_finder_valid;
  wire [10:0] merge_finder_remove;
  wire [10:0] merge_finder_insert;
  reg         responder_send;
  reg  [1:0]  responder_status;
  wire        responder_rsp_valid;
  wire [1:0]  responder_rsp_status;
  wire [31:0] responder_rsp_addr;
  reg  [3:0]  state_d;
  reg  [3:0]  state_q;
  reg         allocating_d;
  reg         allocating_q;
  reg  [10:0] fits_d;
  reg  [10:0] fits_q;
  reg  [10:0] index_d;
  reg  [10:0] index_q;
  reg  [10:0] split_q;
  reg  [10:0] live_q;
  reg  [10:0] buddy_free_q;
  reg         accepted_d;
  reg         accepted_q;
  reg  [10:0] remove_d;
  reg  [10:0] remove_q;
  reg  [10:0] insert_d;
  reg  [10:0] insert_q;

  assign req_ready = (state_q == STATE_IDLE) & !responder_rsp_valid;

  always @* begin
    state_d = state_q;
    allocating_d = allocating_q;
    fits_d = fits_q;
    index_d = index_q;
    responder_send = 1'b0;
    responder_status = STATUS_OK;
    accepted_d = 1'b0;
    case (state_q)
      STATE_IDLE: begin
        allocating_d = decoder_alloc;
        index_d = decoder_index;
        fits_d = size_mask_fits;
        if (req_valid & req_ready) begin
          if (decoder_alloc) state_d = STATE_FIND;
          else if (decoder_free) state_d = STATE_READ_PATH;
          else if (decoder_init) state_d = STATE_SEED;
          else if (decoder_bad_request) state_d = STATE_BAD_REQUEST;
          else state_d = STATE_BAD_ADDRESS;
        end
      end
      STATE_BAD_REQUEST: begin
        responder_send = 1'b1;
        responder_status = STATUS_BAD_REQUEST;
        state_d = STATE_IDLE;
      end
      STATE_BAD_ADDRESS: begin
        responder_send = 1'b1;
        responder_status = STATUS_BAD_ADDRESS;
        state_d = STATE_IDLE;
      end
      STATE_SEED: begin
        responder_send = 1'b1;
        state_d = STATE_IDLE;
      end
      STATE_FIND: begin
        index_d = tree_head;
        responder_send = 1'b1;
        if (!fast_find_found) responder_status = STATUS_OUT_OF_MEMORY;
        state_d = STATE_READ_HEAD;
      end
      STATE_READ_HEAD: begin
        accepted_d = fast_find_found;
        state_d = STATE_WRITE;
      end
      STATE_READ_PATH: state_d = STATE_CLASSIFY;
      STATE_CLASSIFY: state_d = STATE_RESOLVE;
      STATE_RESOLVE: begin
        accepted_d = merge_finder_valid;
        responder_send = 1'b1;
        if (!merge_finder_valid) responder_status = STATUS_BAD_ADDRESS;
        state_d = STATE_WRITE;
      end
      default: state_d = STATE_IDLE;
    endcase
    if (rst) begin
      state_d = STATE_BOOT;
      index_d = HEAP_BLOCKS;
      accepted_d = 1'b0;
    end
  end

  always @* begin
    remove_d = remove_q;
    insert_d = insert_q;
    if (allocating_q) begin
      remove_d = fast_find_level;
      insert_d = fast_find_skipped;
    end
    else begin
      remove_d = merge_finder_remove;
      insert_d = merge_finder_insert;
    end
  end

  always @* begin
    if (accepted_q) begin
      tree_remove = remove_q;
      tree_insert = insert_q;
    end
    else begin
      tree_remove = 11'd0;
      tree_insert = 11'd0;
    end
  end

  assign rsp_valid = responder_rsp_valid;
  assign rsp_status = responder_rsp_status;
  assign rsp_addr = responder_rsp_addr;
  assign meter_valid = gauge_out_valid;
  assign meter_blocks = gauge_out_blocks;

  always @(posedge clk) begin
    state_q <= state_d;
    allocating_q <= allocating_d;
    fits_q <= fits_d;
    index_q <= index_d;
    split_q <= tree_split;
    live_q <= tree_live;
    buddy_free_q <= tree_buddy_free;
    accepted_q <= accepted_d;
    remove_q <= remove_d;
    insert_q <= insert_d;
  end

  pbs_16k_axi4_lite_request_decoder decoder (
    .op(req_op),
    .size(req_size),
    .addr(req_addr),
    .alloc(decoder_alloc),
    .free(decoder_free),
    .init(decoder_init),
    .bad_request(decoder_bad_request),
    .op_is_init(decoder_op_is_init),
    .index(decoder_index)
  );

  pbs_16k_axi4_lite_meter gauge (
    .clk(clk),
    .rst(rst),
    .succeeded(accepted_q),
    .size((remove_q | insert_q) & ~{remove_q[9:0] | insert_q[9:0], 1'b0}),
    .out_valid(gauge_out_valid),
    .out_blocks(gauge_out_blocks)
  );

  pbs_16k_axi4_lite_size_mask size_mask (
    .size(req_size),
    .fits(size_mask_fits)
  );

  pbs_16k_axi4_lite_fast_find fast_find (
    .fits(fits_q),
    .stocked(tree_stocked),
    .found(fast_find_found),
    .level(fast_find_level),
    .skipped(fast_find_skipped)
  );

  pbs_16k_axi4_lite_tree tree (
    .clk(clk),
    .rst(rst),
    .read((state_q == STATE_READ_HEAD) | (state_q == STATE_READ_PATH)),
    .read_heads(1'b0),
    .read_index(index_q),
    .query(index_q),
    .split(tree_split),
    .live(tree_live),
    .buddy_free(tree_buddy_free),
    .stocked(tree_stocked),
    .select(fast_find_level),
    .head(tree_head),
    .block(index_q),
    .seed((state_q == STATE_BOOT) | (state_q == STATE_SEED)),
    .remove(tree_remove),
    .insert(tree_insert),
    .allocating(allocating_q),
    .fits(fits_q)
  );

  pbs_16k_axi4_lite_merge_finder merge_finder (
    .split(split_q),
    .live(live_q),
    .buddy_free(buddy_free_q),
    .valid(merge_finder_valid),
    .remove(merge_finder_remove),
    .insert(merge_finder_insert)
  );

  pbs_16k_axi4_lite_responder responder (
    .clk(clk),
    .rst(rst),
    .send(responder_send),
    .status(responder_status),
    .allocating(allocating_q),
    .index(tree_head[9:0]),
    .rsp_valid(responder_rsp_valid),
    .rsp_ready(rsp_ready),
    .rsp_status(responder_rsp_status),
    .rsp_addr(responder_rsp_addr)
  );

  wire unused = &{1'b0, decoder_op_is_init};
endmodule

// Takes one request at a time through the core, and keeps its answer. A start may be high only
// while busy is low. The request's done is high in its last busy cycle; if status is then 0,
// blocks is the size of the block. The core's setup after reset counts as an init.
module pbs_16k_axi4_lite_sequencer (
  input  wire        clk,
  input  wire        rst,
  input  wire        start_alloc,
  input  wire        start_free,
  input  wire        start_init,
  input  wire [31:0] value,
  output wire        busy,
  output wire        unanswered,
  output wire        alloc_done,
  output wire        free_done,
  output wire        init_done,
  output wire [1:0]  status,
  output wire [31:0] address,
  output wire [10:0] blocks
);
  localparam [1:0] OP_ALLOC = 2'd0;
  localparam [1:0] OP_FREE = 2'd1;
  localparam [1:0] OP_INIT = 2'd2;
  localparam [2:0] STATE_IDLE = 3'd0;
  localparam [2:0] STATE_OFFER = 3'd1;
  localparam [2:0] STATE_AWAIT = 3'd2;
  localparam [2:0] STATE_DRAIN = 3'd3;
  localparam [2:0] STATE_RETIRE = 3'd4;

  wire        finished;
  wire        core_req_ready;
  wire        core_rsp_valid;
  wire [1:0]  core_rsp_status;
  wire [31:0] core_rsp_addr;
  wire        core_meter_valid;
  wire [10:0] core_meter_blocks;
  reg  [2:0]  state_d;
  reg  [2:0]  state_q;
  reg  [1:0]  op_d;
  reg  [1:0]  op_q;
  reg  [31:0] operand_d;
  reg  [31:0] operand_q;
  reg  [1:0]  held_status_d;
  reg  [1:0]  held_status_q;
  reg  [31:0] held_address_d;
  reg  [31:0] held_address_q;
  reg  [10:0] held_blocks_d;
  reg  [10:0] held_blocks_q;

  assign finished = core_req_ready;

  always @* begin
    held_blocks_d = held_blocks_q;
    if (core_meter_valid) held_blocks_d = core_meter_blocks;
  end

  always @* begin
    state_d = state_q;
    op_d = op_q;
    operand_d = operand_q;
    held_status_d = held_status_q;
    held_address_d = held_address_q;
    case (state_q)
      STATE_IDLE: begin
        operand_d = value;
        if (start_alloc) op_d = OP_ALLOC;
        else if (start_free) op_d = OP_FREE;
        else op_d = OP_INIT;
        if (start_alloc | start_free | start_init) state_d = STATE_OFFER;
      end
      STATE_OFFER: begin
        if (core_req_ready) state_d = STATE_AWAIT;
      end
      STATE_AWAIT: begin
        held_status_d = core_rsp_status;
        held_address_d = core_rsp_addr;
        if (core_rsp_valid) state_d = STATE_DRAIN;
      end
      STATE_DRAIN: begin
        if (finished) state_d = STATE_RETIRE;
      end
      default: state_d = STATE_IDLE;
    endcase
    if (rst) begin
      state_d = STATE_DRAIN;
      op_d = OP_INIT;
      held_status_d = 2'd0;
      held_address_d = 32'd0;
    end
  end

  assign busy = state_q != STATE_IDLE;
  assign unanswered = (state_q == STATE_OFFER) | (state_q == STATE_AWAIT);
  assign alloc_done = (state_q == STATE_RETIRE) & (op_q == OP_ALLOC);
  assign free_done = (state_q == STATE_RETIRE) & (op_q == OP_FREE);
  assign init_done = (state_q == STATE_RETIRE) & (op_q == OP_INIT);
  assign status = held_status_q;
  assign address = held_address_q;
  assign blocks = held_blocks_q;

  always @(posedge clk) begin
    state_q <= state_d;
    op_q <= op_d;
    operand_q <= operand_d;
    held_status_q <= held_status_d;
    held_address_q <= held_address_d;
    held_blocks_q <= held_blocks_d;
  end

  pbs_16k_axi4_lite_pbs core (
    .clk(clk),
    .rst(rst),
    .req_valid(state_q == STATE_OFFER),
    .req_ready(core_req_ready),
    .req_op(op_q),
    .req_size(operand_q),
    .req_addr(operand_q),
    .rsp_valid(core_rsp_valid),
    .rsp_ready(1'b1),
    .rsp_status(core_rsp_status),
    .rsp_addr(core_rsp_addr),
    .meter_valid(core_meter_valid),
    .meter_blocks(core_meter_blocks)
  );
endmodule

// Counts bytes in use, their peak, failed allocs and bad frees.
// The peak follows an alloc one cycle late, while settling is high.
module pbs_16k_axi4_lite_counters (
  input  wire        clk,
  input  wire        rst,
  input  wire        clear,
  input  wire        alloc_done,
  input  wire        free_done,
  input  wire        init_done,
  input  wire [1:0]  status,
  input  wire [10:0] blocks,
  output wire [31:0] in_use,
  output wire [31:0] peak,
  output wire [31:0] failed_allocs,
  output wire [31:0] bad_frees,
  output wire        settling
);
  localparam [1:0] STATUS_OK = 2'd0;
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;

  reg  [10:0] used_d;
  reg  [10:0] used_q;
  reg  [10:0] most_d;
  reg  [10:0] most_q;
  reg  [31:0] failed_d;
  reg  [31:0] failed_q;
  reg  [31:0] refused_d;
  reg  [31:0] refused_q;
  reg         grown_q;

  always @* begin
    used_d = used_q;
    most_d = most_q;
    if (clear | (used_q > most_q)) most_d = used_q;
    if (status == STATUS_OK) begin
      if (alloc_done) used_d = used_q + blocks;
      else if (free_done) used_d = used_q - blocks;
    end
    if (rst | (init_done & (status == STATUS_OK))) begin
      used_d = 11'd0;
      most_d = 11'd0;
    end
  end

  always @* begin
    failed_d = failed_q;
    refused_d = refused_q;
    if (alloc_done & (status == STATUS_OUT_OF_MEMORY)) failed_d = failed_q + 32'd1;
    if (free_done & (status != STATUS_OK)) refused_d = refused_q + 32'd1;
    if (rst | clear) begin
      failed_d = 32'd0;
      refused_d = 32'd0;
    end
  end

  assign in_use = {17'd0, used_q, 4'd0};
  assign peak = {17'd0, most_q, 4'd0};
  assign failed_allocs = failed_q;
  assign bad_frees = refused_q;
  assign settling = grown_q;

  always @(posedge clk) begin
    used_q <= used_d;
    most_q <= most_d;
    failed_q <= failed_d;
    refused_q <= refused_d;
    grown_q <= alloc_done;
  end
endmodule

// Remembers log2 of the size of each granted block, which realloc needs and pbs does not tell.
// size answers a query from the next cycle on.
module pbs_16k_axi4_lite_size_table (
  input  wire        clk,
  input  wire        rst,
  input  wire        record,
  input  wire [31:0] granted,
  input  wire [10:0] blocks,
  input  wire        query,
  input  wire [31:0] queried,
  output reg  [31:0] size
);
  localparam [28:0] BASE_BLOCK = 29'h2000000;
  localparam [10:0] HEAP_BLOCKS = 11'h400;
  localparam [10:0] LEVELS_WITH_BIT_2 = 11'hf0;
  localparam [10:0] LEVELS_WITH_BIT_0 = 11'h2aa;
  localparam [10:0] LEVELS_WITH_BIT_1 = 11'h4cc;
  localparam [10:0] LEVELS_WITH_BIT_3 = 11'h700;
  localparam [14:0] MIN_BLOCK = 15'd16;

  wire [3:0]  level;
  wire [28:0] number;
  wire [3:0]  levels_read_data;
  reg         in_heap_d;
  reg         in_heap_q;

  assign level[0] = |(blocks & LEVELS_WITH_BIT_0);
  assign level[1] = |(blocks & LEVELS_WITH_BIT_1);
  assign level[2] = |(blocks & LEVELS_WITH_BIT_2);
  assign level[3] = |(blocks & LEVELS_WITH_BIT_3);
  assign number = {1'b0, queried[31:4]} - BASE_BLOCK;

  always @* begin
    in_heap_d = in_heap_q;
    if (query) in_heap_d = number < {18'd0, HEAP_BLOCKS};
    if (rst) in_heap_d = 1'b0;
  end

  always @* begin
    size = 32'd0;
    if (in_heap_q) size = {17'd0, MIN_BLOCK << levels_read_data};
  end

  always @(posedge clk) begin
    in_heap_q <= in_heap_d;
  end

  pbs_16k_axi4_lite_ram #(.WIDTH(4), .DEPTH(1024), .ADDRESS_WIDTH(10)) levels (
    .clk(clk),
    .read(query),
    .read_address(number[9:0]),
    .read_data(levels_read_data),
    .write(record),
    .write_address(granted[13:4] - BASE_BLOCK[9:0]),
    .write_data(level)
  );

  wire unused = &{1'b0, granted[3:0], granted[31:14], queried[3:0]};
endmodule

// The registers, for any bus. An access takes effect on the edge at which its commit is high,
// which needs its ready. Once high, ready stays high until a write is committed.
module pbs_16k_axi4_lite_peripheral (
  input  wire        clk,
  input  wire        rst,
  input  wire [9:0]  read_word,
  output wire        read_ready,
  input  wire        read_commit,
  output wire        read_refused,
  output reg  [31:0] read_data,
  input  wire [9:0]  write_word,
  input  wire [31:0] write_data,
  input  wire        write_whole,
  output wire        write_ready,
  input  wire        write_commit,
  output wire        write_refused
);
  localparam [4:0] AT_ALLOC = 5'd0;
  localparam [4:0] AT_ADDRESS = 5'd1;
  localparam [4:0] AT_FREE = 5'd2;
  localparam [4:0] AT_STATUS = 5'd4;
  localparam [4:0] AT_PROGRESS = 5'd5;
  localparam [4:0] AT_INIT = 5'd6;
  localparam [4:0] AT_CLEAR = 5'd7;
  localparam [4:0] AT_IN_USE = 5'd8;
  localparam [4:0] AT_PEAK = 5'd9;
  localparam [4:0] AT_FAILED_ALLOCS = 5'd10;
  localparam [4:0] AT_BAD_FREES = 5'd11;
  localparam [4:0] AT_FAULTS = 5'd12;
  localparam [4:0] AT_QUERY = 5'd13;
  localparam [4:0] AT_BLOCK_SIZE = 5'd14;
  localparam [4:0] AT_ID = 5'd16;
  localparam [4:0] AT_CONFIG = 5'd17;
  localparam [4:0] AT_BASE = 5'd18;
  localparam [4:0] AT_HEAP = 5'd19;
  localparam [31:0] VALUE_CONFIG = 32'h403;
  localparam [31:0] VALUE_HEAP = 32'h4000;
  localparam [31:0] VALUE_BASE = 32'h20000000;
  localparam [31:0] VALUE_ID = 32'h68776131;

  wire        busy;
  wire        writing;
  wire        clearing;
  wire [1:0]  progress;
  wire [1:0]  new_faults;
  wire [4:0]  read_decoder_index;
  wire        read_decoder_refused;
  wire        read_decoder_ready;
  wire [4:0]  write_decoder_index;
  wire        write_decoder_refused;
  wire        write_decoder_ready;
  wire        sequencer_busy;
  wire        sequencer_unanswered;
  wire        sequencer_alloc_done;
  wire        sequencer_free_done;
  wire        sequencer_init_done;
  wire [1:0]  sequencer_status;
  wire [31:0] sequencer_address;
  wire [10:0] sequencer_blocks;
  wire [31:0] counters_in_use;
  wire [31:0] counters_peak;
  wire [31:0] counters_failed_allocs;
  wire [31:0] counters_bad_frees;
  wire        counters_settling;
  wire [31:0] sizes_size;
  reg  [1:0]  faults_d;
  reg  [1:0]  faults_q;

  assign busy = sequencer_busy | counters_settling;
  assign write_ready = write_decoder_ready;
  assign write_refused = write_decoder_refused;
  assign writing = write_commit & !write_refused;
  assign clearing = writing & (write_decoder_index == AT_CLEAR);
  assign new_faults[0] = (read_commit & read_refused) | (write_commit & write_refused);
  assign new_faults[1] = 1'b0;

  always @* begin
    faults_d = faults_q;
    if (rst) faults_d = 2'd0;
    else if (clearing) faults_d = new_faults;
    else faults_d = faults_q | new_faults;
  end

  assign progress[0] = busy;
  assign progress[1] = sequencer_unanswered;
  assign read_ready = read_decoder_ready;
  assign read_refused = read_decoder_refused;

  always @* begin
    read_data = 32'd0;
    if (read_decoder_index == AT_ADDRESS) read_data = sequencer_address;
    if (read_decoder_index == AT_STATUS) read_data = {30'd0, sequencer_status};
    if (read_decoder_index == AT_PROGRESS) read_data = {30'd0, progress};
    if (read_decoder_index == AT_IN_USE) read_data = counters_in_use;
    if (read_decoder_index == AT_PEAK) read_data = counters_peak;
    if (read_decoder_index == AT_FAILED_ALLOCS) read_data = counters_failed_allocs;
    if (read_decoder_index == AT_BAD_FREES) read_data = counters_bad_frees;
    if (read_decoder_index == AT_FAULTS) read_data = {30'd0, faults_q};
    if (read_decoder_index == AT_ID) read_data = VALUE_ID;
    if (read_decoder_index == AT_CONFIG) read_data = VALUE_CONFIG;
    if (read_decoder_index == AT_BASE) read_data = VALUE_BASE;
    if (read_decoder_index == AT_HEAP) read_data = VALUE_HEAP;
    if (read_decoder_index == AT_BLOCK_SIZE) read_data = sizes_size;
    if (read_refused) read_data = 32'd0;
  end

  always @(posedge clk) begin
    faults_q <= faults_d;
  end

  pbs_16k_axi4_lite_read_decoder read_decoder (
    .word(read_word),
    .whole(1'b1),
    .unanswered(sequencer_unanswered),
    .busy(busy),
    .index(read_decoder_index),
    .refused(read_decoder_refused),
    .ready(read_decoder_ready)
  );

  pbs_16k_axi4_lite_write_decoder write_decoder (
    .word(write_word),
    .whole(write_whole),
    .unanswered(sequencer_unanswered),
    .busy(busy),
    .index(write_decoder_index),
    .refused(write_decoder_refused),
    .ready(write_decoder_ready)
  );

  pbs_16k_axi4_lite_sequencer sequencer (
    .clk(clk),
    .rst(rst),
    .start_alloc(writing & (write_decoder_index == AT_ALLOC)),
    .start_free(writing & (write_decoder_index == AT_FREE)),
    .start_init(writing & (write_decoder_index == AT_INIT)),
    .value(write_data),
    .busy(sequencer_busy),
    .unanswered(sequencer_unanswered),
    .alloc_done(sequencer_alloc_done),
    .free_done(sequencer_free_done),
    .init_done(sequencer_init_done),
    .status(sequencer_status),
    .address(sequencer_address),
    .blocks(sequencer_blocks)
  );

  pbs_16k_axi4_lite_counters counters (
    .clk(clk),
    .rst(rst),
    .clear(clearing),
    .alloc_done(sequencer_alloc_done),
    .free_done(sequencer_free_done),
    .init_done(sequencer_init_done),
    .status(sequencer_status),
    .blocks(sequencer_blocks),
    .in_use(counters_in_use),
    .peak(counters_peak),
    .failed_allocs(counters_failed_allocs),
    .bad_frees(counters_bad_frees),
    .settling(counters_settling)
  );

  pbs_16k_axi4_lite_size_table sizes (
    .clk(clk),
    .rst(rst),
    .record(sequencer_alloc_done & !(|sequencer_status)),
    .granted(sequencer_address),
    .blocks(sequencer_blocks),
    .query(writing & (write_decoder_index == AT_QUERY)),
    .queried(write_data),
    .size(sizes_size)
  );
endmodule

`default_nettype wire
