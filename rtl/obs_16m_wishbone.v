// Made by: hwalloc generate --core obs --heap 16M --base 0x40000000 --header 16 --bus wishbone --name obs_16m_wishbone
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// The core's worst case in cycles, with memory that answers in one:
//   alloc answers in 4 and is busy for 45; free answers in 4 and is busy for 210.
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
//   0x40 ID
//   0x44 CONFIG
//   0x48 BASE
//   0x4c HEAP

`default_nettype none

// The core on Wishbone classic. An access takes effect on the edge at which ack is high,
// so a cycle that the master drops before then changes nothing.
module obs_16m_wishbone (
  input  wire        clk,
  input  wire        rst,
  input  wire        s_wb_cyc,
  input  wire        s_wb_stb,
  input  wire        s_wb_we,
  input  wire [9:0]  s_wb_adr,
  input  wire [3:0]  s_wb_sel,
  input  wire [31:0] s_wb_dat_w,
  output wire [31:0] s_wb_dat_r,
  output wire        s_wb_ack,
  output wire        m_wb_cyc,
  output wire        m_wb_stb,
  output wire        m_wb_we,
  output wire [29:0] m_wb_adr,
  output wire [3:0]  m_wb_sel,
  output wire [31:0] m_wb_dat_w,
  input  wire [31:0] m_wb_dat_r,
  input  wire        m_wb_ack,
  input  wire        m_wb_err
);
  localparam [3:0] ALL_BYTES = 4'd15;

  wire        selected;
  wire        peripheral_read_ready;
  wire        peripheral_read_refused;
  wire [31:0] peripheral_read_data;
  wire        peripheral_write_ready;
  wire        peripheral_write_refused;
  wire        peripheral_mem_valid;
  wire        peripheral_mem_ready;
  wire        peripheral_mem_we;
  wire [31:0] peripheral_mem_addr;
  wire [31:0] peripheral_mem_wdata;
  reg         ending_d;
  reg         ending_q;
  reg  [31:0] read_data_q;
  reg         heap_rvalid_q;
  reg  [31:0] heap_rdata_q;

  assign selected = s_wb_cyc & s_wb_stb;
  assign s_wb_ack = selected & ending_q;
  assign s_wb_dat_r = read_data_q;

  always @* begin
    ending_d = ending_q;
    if (rst | !selected | ending_q) ending_d = 1'b0;
    else if (s_wb_we) ending_d = peripheral_write_ready;
    else ending_d = peripheral_read_ready;
  end

  assign m_wb_cyc = peripheral_mem_valid;
  assign m_wb_stb = peripheral_mem_valid;
  assign m_wb_we = peripheral_mem_we;
  assign m_wb_adr = peripheral_mem_addr[31:2];
  assign m_wb_sel = ALL_BYTES;
  assign m_wb_dat_w = peripheral_mem_wdata;
  assign peripheral_mem_ready = m_wb_stb & (m_wb_ack | m_wb_err);

  always @(posedge clk) begin
    ending_q <= ending_d;
    read_data_q <= peripheral_read_data;
    heap_rvalid_q <= !rst & peripheral_mem_ready & !m_wb_we;
    heap_rdata_q <= m_wb_dat_r;
  end

  obs_16m_wishbone_peripheral peripheral (
    .clk(clk),
    .rst(rst),
    .read_word(s_wb_adr),
    .read_ready(peripheral_read_ready),
    .read_commit(s_wb_ack & !s_wb_we),
    .read_refused(peripheral_read_refused),
    .read_data(peripheral_read_data),
    .write_word(s_wb_adr),
    .write_data(s_wb_dat_w),
    .write_whole(s_wb_sel == ALL_BYTES),
    .write_ready(peripheral_write_ready),
    .write_commit(s_wb_ack & s_wb_we),
    .write_refused(peripheral_write_refused),
    .mem_valid(peripheral_mem_valid),
    .mem_ready(peripheral_mem_ready),
    .mem_we(peripheral_mem_we),
    .mem_addr(peripheral_mem_addr),
    .mem_wdata(peripheral_mem_wdata),
    .mem_rvalid(heap_rvalid_q),
    .mem_rdata(heap_rdata_q),
    .mem_error(m_wb_stb & m_wb_err)
  );

  wire unused = &{1'b0, peripheral_read_refused, peripheral_write_refused,
      peripheral_mem_addr[1:0]};
endmodule

// Says whether an access is refused, and whether it may end in this cycle.
// Bit i of each constant stands for the register at word i.
module obs_16m_wishbone_read_decoder (
  input  wire [9:0]  word,
  input  wire        whole,
  input  wire        unanswered,
  input  wire        busy,
  output wire [4:0]  index,
  output wire        refused,
  output wire        ready
);
  localparam [31:0] AFTER_ANSWER = 32'd18;
  localparam [31:0] AFTER_IDLE = 32'hf00;
  localparam [31:0] ONE = 32'd1;
  localparam [31:0] PRESENT = 32'hf1f32;

  wire [31:0] selected;

  assign index = word[4:0];
  assign selected = ONE << index;
  assign refused = !whole | (|word[9:5]) | !(|(selected & PRESENT));
  assign ready = refused | !((unanswered & (|(selected & AFTER_ANSWER))) | (busy & (|(selected &
      AFTER_IDLE))));
endmodule

// Says whether an access is refused, and whether it may end in this cycle.
// Bit i of each constant stands for the register at word i.
module obs_16m_wishbone_write_decoder (
  input  wire [9:0]  word,
  input  wire        whole,
  input  wire        unanswered,
  input  wire        busy,
  output wire [4:0]  index,
  output wire        refused,
  output wire        ready
);
  localparam [31:0] AFTER_ANSWER = 32'd0;
  localparam [31:0] AFTER_IDLE = 32'hc5;
  localparam [31:0] ONE = 32'd1;
  localparam [31:0] PRESENT = 32'hc5;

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
module obs_16m_wishbone_request_decoder (
  input  wire [1:0]  op,
  input  wire [31:0] size,
  input  wire [31:0] addr,
  output wire        alloc,
  output wire        free,
  output wire        init,
  output wire        bad_request,
  output wire        op_is_init,
  output reg  [20:0] index
);
  localparam [3:0] BLOCK_MASK = 4'd15;
  localparam [20:0] BLOCKS = 21'h100000;
  localparam [1:0] OP_ALLOC = 2'd0;
  localparam [1:0] OP_FREE = 2'd1;
  localparam [1:0] OP_INIT = 2'd2;
  localparam [3:0] ORIGIN_BYTE = 4'd0;
  localparam [28:0] ORIGIN_BLOCK = 29'h4000001;

  wire [24:0] low_size;
  wire        high_size;
  wire [28:0] number;

  assign low_size = size[24:0];
  assign high_size = |size[31:25];
  assign op_is_init = op == OP_INIT;
  assign number = {1'b0, addr[31:4]} - ORIGIN_BLOCK;

  always @* begin
    if (op_is_init) index = low_size[24:4];
    else index = number[20:0];
  end

  assign alloc = (op == OP_ALLOC) & (|size);
  assign init = op_is_init & (|size) & !high_size & !(|(size & {28'd0, BLOCK_MASK})) &
      (low_size[24:4] <= BLOCKS);
  assign bad_request = !alloc & !init & (op != OP_FREE);
  assign free = (op == OP_FREE) & ((addr & {28'd0, BLOCK_MASK}) == {28'd0, ORIGIN_BYTE}) & (number
      < {8'd0, BLOCKS});

  wire unused = &{1'b0, low_size[3:0]};
endmodule

// Reports the size of each block granted or freed, a cycle later.
module obs_16m_wishbone_meter (
  input  wire        clk,
  input  wire        rst,
  input  wire        succeeded,
  input  wire [20:0] size,
  output wire        out_valid,
  output wire [20:0] out_blocks
);
  reg         valid_q;
  reg  [20:0] blocks_q;

  assign out_valid = valid_q;
  assign out_blocks = blocks_q;

  always @(posedge clk) begin
    valid_q <= succeeded & !rst;
    blocks_q <= size;
  end
endmodule

// Bit k of fits says that a block of level k holds size and the header. It needs no adder:
// a header pushes a size over a power of two only if the bits between them are all ones.
module obs_16m_wishbone_size_mask (
  input  wire [31:0] size,
  output wire [20:0] fits
);
  localparam [3:0] HEADER_SLACK = 4'd0;

  wire [3:0]  header_part;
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
  wire [14:0] below_11;
  wire [15:0] below_12;
  wire [16:0] below_13;
  wire [17:0] below_14;
  wire [18:0] below_15;
  wire [19:0] below_16;
  wire [20:0] below_17;
  wire [21:0] below_18;
  wire [22:0] below_19;
  wire [23:0] below_20;

  assign header_part = size[3:0];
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
  assign below_11 = size[14:0];
  assign below_12 = size[15:0];
  assign below_13 = size[16:0];
  assign below_14 = size[17:0];
  assign below_15 = size[18:0];
  assign below_16 = size[19:0];
  assign below_17 = size[20:0];
  assign below_18 = size[21:0];
  assign below_19 = size[22:0];
  assign below_20 = size[23:0];
  assign fits[0] = !(|size[31:4]) & (header_part <= HEADER_SLACK);
  assign fits[1] = !(|size[31:5]) & (!below_1[4] | (header_part <= HEADER_SLACK));
  assign fits[2] = !(|size[31:6]) & ((|(~below_2[5:4])) | (header_part <= HEADER_SLACK));
  assign fits[3] = !(|size[31:7]) & ((|(~below_3[6:4])) | (header_part <= HEADER_SLACK));
  assign fits[4] = !(|size[31:8]) & ((|(~below_4[7:4])) | (header_part <= HEADER_SLACK));
  assign fits[5] = !(|size[31:9]) & ((|(~below_5[8:4])) | (header_part <= HEADER_SLACK));
  assign fits[6] = !(|size[31:10]) & ((|(~below_6[9:4])) | (header_part <= HEADER_SLACK));
  assign fits[7] = !(|size[31:11]) & ((|(~below_7[10:4])) | (header_part <= HEADER_SLACK));
  assign fits[8] = !(|size[31:12]) & ((|(~below_8[11:4])) | (header_part <= HEADER_SLACK));
  assign fits[9] = !(|size[31:13]) & ((|(~below_9[12:4])) | (header_part <= HEADER_SLACK));
  assign fits[10] = !(|size[31:14]) & ((|(~below_10[13:4])) | (header_part <= HEADER_SLACK));
  assign fits[11] = !(|size[31:15]) & ((|(~below_11[14:4])) | (header_part <= HEADER_SLACK));
  assign fits[12] = !(|size[31:16]) & ((|(~below_12[15:4])) | (header_part <= HEADER_SLACK));
  assign fits[13] = !(|size[31:17]) & ((|(~below_13[16:4])) | (header_part <= HEADER_SLACK));
  assign fits[14] = !(|size[31:18]) & ((|(~below_14[17:4])) | (header_part <= HEADER_SLACK));
  assign fits[15] = !(|size[31:19]) & ((|(~below_15[18:4])) | (header_part <= HEADER_SLACK));
  assign fits[16] = !(|size[31:20]) & ((|(~below_16[19:4])) | (header_part <= HEADER_SLACK));
  assign fits[17] = !(|size[31:21]) & ((|(~below_17[20:4])) | (header_part <= HEADER_SLACK));
  assign fits[18] = !(|size[31:22]) & ((|(~below_18[21:4])) | (header_part <= HEADER_SLACK));
  assign fits[19] = !(|size[31:23]) & ((|(~below_19[22:4])) | (header_part <= HEADER_SLACK));
  assign fits[20] = !(|size[31:24]) & ((|(~below_20[23:4])) | (header_part <= HEADER_SLACK));

  wire unused = &{1'b0, below_0, below_1[3:0], below_2[3:0], below_3[3:0], below_4[3:0],
      below_5[3:0], below_6[3:0], below_7[3:0], below_8[3:0], below_9[3:0], below_10[3:0],
      below_11[3:0], below_12[3:0], below_13[3:0], below_14[3:0], below_15[3:0], below_16[3:0],
      below_17[3:0], below_18[3:0], below_19[3:0], below_20[3:0]};
endmodule

// Sequences init, alloc and free. A state's orders take effect on the edge where step is high,
// which is when memory has finished the access that the state before it began.
// The prev of a list's head is never read, so neither a push nor a pop maintains it.
module obs_16m_wishbone_controller (
  input  wire        clk,
  input  wire        rst,
  input  wire        req_valid,
  input  wire        is_alloc,
  input  wire        is_free,
  input  wire        is_init,
  input  wire        is_bad_request,
  input  wire        responding,
  input  wire        memory_done,
  input  wire        found,
  input  wire        size_left,
  input  wire        carve_here,
  input  wire        half_fits,
  input  wire        in_heap,
  input  wire        read_flag,
  input  wire        read_same_size,
  input  wire        other_is_link,
  input  wire        other_is_none,
  input  wire        link_is_none,
  output wire        req_ready,
  output wire        step,
  output reg         clear,
  output reg  [1:0]  size_from,
  output reg  [1:0]  wanted_shift,
  output reg  [1:0]  current_shift,
  output reg  [2:0]  block_from,
  output reg  [1:0]  other_from,
  output reg  [1:0]  link_from,
  output reg  [1:0]  head_from,
  output reg  [1:0]  access,
  output reg         cancel,
  output reg  [2:0]  address,
  output reg  [1:0]  field,
  output reg  [2:0]  data,
  output reg         respond,
  output reg  [1:0]  status,
  output reg         grant
);
  localparam [1:0] ACCESS_NONE = 2'd0;
  localparam [1:0] ACCESS_READ = 2'd1;
  localparam [1:0] ACCESS_WRITE = 2'd2;
  localparam [2:0] ADDRESS_BLOCK = 3'd0;
  localparam [2:0] ADDRESS_BUDDY = 3'd1;
  localparam [2:0] ADDRESS_OTHER = 3'd2;
  localparam [2:0] ADDRESS_LINK = 3'd3;
  localparam [2:0] ADDRESS_HEAD = 3'd4;
  localparam [2:0] BLOCK_FROM_HOLD = 3'd0;
  localparam [2:0] BLOCK_FROM_LINK = 3'd1;
  localparam [2:0] BLOCK_FROM_OTHER = 3'd2;
  localparam [2:0] BLOCK_FROM_FOLLOWING = 3'd3;
  localparam [2:0] BLOCK_FROM_PARENT = 3'd4;
  localparam [2:0] DATA_NO_BLOCK = 3'd0;
  localparam [2:0] DATA_FREE_SIZE = 3'd1;
  localparam [2:0] DATA_BUSY_SIZE = 3'd2;
  localparam [2:0] DATA_BLOCK = 3'd3;
  localparam [2:0] DATA_OTHER = 3'd4;
  localparam [2:0] DATA_LINK = 3'd5;
  localparam [1:0] FIELD_SIZE = 2'd0;
  localparam [1:0] FIELD_NEXT = 2'd1;
  localparam [1:0] FIELD_PREV = 2'd2;
  localparam [1:0] HEAD_FROM_HOLD = 2'd0;
  localparam [1:0] HEAD_FROM_BLOCK = 2'd1;
  localparam [1:0] HEAD_FROM_BUDDY = 2'd2;
  localparam [1:0] HEAD_FROM_MEMORY = 2'd3;
  localparam [1:0] LINK_FROM_HOLD = 2'd0;
  localparam [1:0] LINK_FROM_HEAD = 2'd1;
  localparam [1:0] LINK_FROM_MEMORY = 2'd2;
  localparam [1:0] OTHER_FROM_HOLD = 2'd0;
  localparam [1:0] OTHER_FROM_REQUEST = 2'd1;
  localparam [1:0] OTHER_FROM_BUDDY = 2'd2;
  localparam [1:0] OTHER_FROM_MEMORY = 2'd3;
  localparam [1:0] SHIFT_HOLD = 2'd0;
  localparam [1:0] SHIFT_LOAD = 2'd1;
  localparam [1:0] SHIFT_UP = 2'd2;
  localparam [1:0] SHIFT_DOWN = 2'd3;
  localparam [1:0] SIZE_FROM_REQUEST = 2'd0;
  localparam [1:0] SIZE_FROM_MEMORY = 2'd1;
  localparam [1:0] SIZE_FROM_HEAP = 2'd2;
  localparam [4:0] STATE_BOOT = 5'd0;
  localparam [4:0] STATE_IDLE = 5'd1;
  localparam [4:0] STATE_BAD_REQUEST = 5'd2;
  localparam [4:0] STATE_BAD_ADDRESS = 5'd3;
  localparam [4:0] STATE_OUT_OF_MEMORY = 5'd4;
  localparam [4:0] STATE_CLEAR = 5'd5;
  localparam [4:0] STATE_CARVE = 5'd6;
  localparam [4:0] STATE_CARVE_LINK = 5'd7;
  localparam [4:0] STATE_FIND = 5'd8;
  localparam [4:0] STATE_POP = 5'd9;
  localparam [4:0] STATE_SPLIT = 5'd10;
  localparam [4:0] STATE_SPLIT_LINK = 5'd11;
  localparam [4:0] STATE_CLAIM = 5'd12;
  localparam [4:0] STATE_CHECK = 5'd13;
  localparam [4:0] STATE_TAKE_SIZE = 5'd14;
  localparam [4:0] STATE_MARK_FREE = 5'd15;
  localparam [4:0] STATE_READ_BUDDY = 5'd16;
  localparam [4:0] STATE_TEST_BUDDY = 5'd17;
  localparam [4:0] STATE_TAKE_NEXT = 5'd18;
  localparam [4:0] STATE_TAKE_PREV = 5'd19;
  localparam [4:0] STATE_UNLINK_PREV = 5'd20;
  localparam [4:0] STATE_UNLINK_NEXT = 5'd21;
  localparam [4:0] STATE_PUSH = 5'd22;
  localparam [4:0] STATE_PUSH_LINK = 5'd23;
  localparam [1:0] STATUS_OK = 2'd0;
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;
  localparam [1:0] STATUS_BAD_REQUEST = 2'd2;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;

  reg  [4:0]  successor;
  reg  [4:0]  state_d;
  reg  [4:0]  state_q;
  reg         booting_d;
  reg         booting_q;

  assign req_ready = (state_q == STATE_IDLE) & !responding;
  assign step = (state_q == STATE_IDLE) | memory_done;

  always @* begin
    successor = state_q;
    clear = 1'b0;
    size_from = SIZE_FROM_REQUEST;
    wanted_shift = SHIFT_HOLD;
    current_shift = SHIFT_HOLD;
    block_from = BLOCK_FROM_HOLD;
    other_from = OTHER_FROM_HOLD;
    link_from = LINK_FROM_HOLD;
    head_from = HEAD_FROM_HOLD;
    access = ACCESS_NONE;
    cancel = 1'b0;
    address = ADDRESS_BLOCK;
    field = FIELD_SIZE;
    data = DATA_NO_BLOCK;
    respond = 1'b0;
    status = STATUS_OK;
    grant = 1'b0;
    case (state_q)
      STATE_IDLE: begin
        wanted_shift = SHIFT_LOAD;
        other_from = OTHER_FROM_REQUEST;
        if (req_valid & req_ready) begin
          if (is_alloc) successor = STATE_FIND;
          else if (is_free) successor = STATE_CHECK;
          else if (is_init) successor = STATE_CLEAR;
          else if (is_bad_request) successor = STATE_BAD_REQUEST;
          else successor = STATE_BAD_ADDRESS;
        end
      end
      STATE_BAD_REQUEST: begin
        respond = 1'b1;
        status = STATUS_BAD_REQUEST;
        successor = STATE_IDLE;
      end
      STATE_BAD_ADDRESS: begin
        respond = 1'b1;
        status = STATUS_BAD_ADDRESS;
        successor = STATE_IDLE;
      end
      STATE_OUT_OF_MEMORY: begin
        respond = 1'b1;
        status = STATUS_OUT_OF_MEMORY;
        successor = STATE_IDLE;
      end
      STATE_BOOT: begin
        size_from = SIZE_FROM_HEAP;
        wanted_shift = SHIFT_LOAD;
        successor = STATE_CLEAR;
      end
      STATE_CLEAR: begin
        clear = 1'b1;
        size_from = SIZE_FROM_HEAP;
        current_shift = SHIFT_LOAD;
        successor = STATE_CARVE;
      end
      STATE_CARVE: begin
        if (carve_here) begin
          access = ACCESS_WRITE;
          data = DATA_FREE_SIZE;
          successor = STATE_CARVE_LINK;
        end
        else begin
          wanted_shift = SHIFT_UP;
          current_shift = SHIFT_DOWN;
          if (!size_left) begin
            respond = !booting_q;
            successor = STATE_IDLE;
          end
        end
      end
      STATE_CARVE_LINK: begin
        access = ACCESS_WRITE;
        field = FIELD_NEXT;
        head_from = HEAD_FROM_BLOCK;
        block_from = BLOCK_FROM_FOLLOWING;
        wanted_shift = SHIFT_UP;
        current_shift = SHIFT_DOWN;
        successor = STATE_CARVE;
      end
      STATE_FIND: begin
        link_from = LINK_FROM_HEAD;
        access = ACCESS_READ;
        address = ADDRESS_HEAD;
        field = FIELD_NEXT;
        cancel = !found;
        current_shift = SHIFT_LOAD;
        if (found) successor = STATE_POP;
        else successor = STATE_OUT_OF_MEMORY;
      end
      STATE_POP: begin
        head_from = HEAD_FROM_MEMORY;
        block_from = BLOCK_FROM_LINK;
        respond = 1'b1;
        grant = 1'b1;
        successor = STATE_CLAIM;
        if (half_fits) begin
          current_shift = SHIFT_DOWN;
          successor = STATE_SPLIT;
        end
      end
      STATE_SPLIT: begin
        access = ACCESS_WRITE;
        address = ADDRESS_BUDDY;
        data = DATA_FREE_SIZE;
        successor = STATE_SPLIT_LINK;
      end
      STATE_SPLIT_LINK: begin
        access = ACCESS_WRITE;
        address = ADDRESS_BUDDY;
        field = FIELD_NEXT;
        head_from = HEAD_FROM_BUDDY;
        successor = STATE_CLAIM;
        if (half_fits) begin
          current_shift = SHIFT_DOWN;
          successor = STATE_SPLIT;
        end
      end
      STATE_CLAIM: begin
        access = ACCESS_WRITE;
        data = DATA_BUSY_SIZE;
        respond = 1'b0;
        grant = 1'b1;
        successor = STATE_IDLE;
      end
      STATE_CHECK: begin
        block_from = BLOCK_FROM_OTHER;
        access = ACCESS_READ;
        address = ADDRESS_OTHER;
        cancel = !in_heap;
        if (in_heap) successor = STATE_TAKE_SIZE;
        else successor = STATE_BAD_ADDRESS;
      end
      STATE_TAKE_SIZE: begin
        size_from = SIZE_FROM_MEMORY;
        wanted_shift = SHIFT_LOAD;
        current_shift = SHIFT_LOAD;
        if (read_flag) begin
          respond = 1'b1;
          successor = STATE_MARK_FREE;
        end
        else begin
          respond = 1'b1;
          status = STATUS_BAD_ADDRESS;
          successor = STATE_IDLE;
        end
      end
      STATE_MARK_FREE: begin
        access = ACCESS_WRITE;
        data = DATA_FREE_SIZE;
        other_from = OTHER_FROM_BUDDY;
        successor = STATE_READ_BUDDY;
      end
      STATE_READ_BUDDY: begin
        link_from = LINK_FROM_HEAD;
        access = ACCESS_READ;
        address = ADDRESS_OTHER;
        cancel = !in_heap;
        if (in_heap) successor = STATE_TEST_BUDDY;
        else successor = STATE_PUSH;
      end
      STATE_TEST_BUDDY: begin
        access = ACCESS_READ;
        address = ADDRESS_OTHER;
        field = FIELD_NEXT;
        if (read_same_size & !read_flag) successor = STATE_TAKE_NEXT;
        else begin
          cancel = 1'b1;
          successor = STATE_PUSH;
        end
      end
      STATE_TAKE_NEXT: begin
        other_from = OTHER_FROM_MEMORY;
        access = ACCESS_READ;
        address = ADDRESS_OTHER;
        field = FIELD_PREV;
        successor = STATE_TAKE_PREV;
        if (other_is_link) begin
          cancel = 1'b1;
          head_from = HEAD_FROM_MEMORY;
          block_from = BLOCK_FROM_PARENT;
          wanted_shift = SHIFT_UP;
          current_shift = SHIFT_UP;
          successor = STATE_MARK_FREE;
        end
      end
      STATE_TAKE_PREV: begin
        link_from = LINK_FROM_MEMORY;
        successor = STATE_UNLINK_PREV;
      end
      STATE_UNLINK_PREV: begin
        access = ACCESS_WRITE;
        address = ADDRESS_LINK;
        field = FIELD_NEXT;
        data = DATA_OTHER;
        successor = STATE_UNLINK_NEXT;
      end
      STATE_UNLINK_NEXT: begin
        access = ACCESS_WRITE;
        address = ADDRESS_OTHER;
        field = FIELD_PREV;
        data = DATA_LINK;
        cancel = other_is_none;
        block_from = BLOCK_FROM_PARENT;
        wanted_shift = SHIFT_UP;
        current_shift = SHIFT_UP;
        successor = STATE_MARK_FREE;
      end
      STATE_PUSH: begin
        access = ACCESS_WRITE;
        field = FIELD_NEXT;
        data = DATA_LINK;
        head_from = HEAD_FROM_BLOCK;
        successor = STATE_PUSH_LINK;
      end
      STATE_PUSH_LINK: begin
        access = ACCESS_WRITE;
        address = ADDRESS_LINK;
        field = FIELD_PREV;
        data = DATA_BLOCK;
        cancel = link_is_none;
        respond = 1'b0;
        successor = STATE_IDLE;
      end
      default: ;
    endcase
  end

  always @* begin
    state_d = state_q;
    booting_d = booting_q;
    if (step) state_d = successor;
    if (state_q == STATE_IDLE) booting_d = 1'b0;
    if (rst) begin
      state_d = STATE_BOOT;
      booting_d = 1'b1;
    end
  end

  always @(posedge clk) begin
    state_q <= state_d;
    booting_q <= booting_d;
  end
endmodule

// Doubles or halves a size with one bit a level.
module obs_16m_wishbone_shift_register (
  input  wire        clk,
  input  wire        step,
  input  wire [1:0]  shift,
  input  wire [20:0] load,
  output wire [20:0] value
);
  localparam [1:0] SHIFT_LOAD = 2'd1;
  localparam [1:0] SHIFT_UP = 2'd2;
  localparam [1:0] SHIFT_DOWN = 2'd3;

  reg  [20:0] size_d;
  reg  [20:0] size_q;

  always @* begin
    size_d = size_q;
    if (step) begin
      case (shift)
        SHIFT_LOAD: size_d = load;
        SHIFT_UP: size_d = {size_q[19:0], 1'b0};
        SHIFT_DOWN: size_d = {1'b0, size_q[20:1]};
        default: size_d = size_q;
      endcase
    end
  end

  assign value = size_q;

  always @(posedge clk) begin
    size_q <= size_d;
  end
endmodule

// block is the block in hand, and limit the end of the managed heap.
// other is the address to free, then a buddy, then the buddy's next.
// link is a list's head, then the buddy's prev. other_is_link lags by a cycle.
module obs_16m_wishbone_general_registers (
  input  wire        clk,
  input  wire        step,
  input  wire        clear,
  input  wire [2:0]  block_from,
  input  wire [1:0]  other_from,
  input  wire [1:0]  link_from,
  input  wire [20:0] request,
  input  wire [20:0] new_limit,
  input  wire [20:0] buddy,
  input  wire [20:0] parent,
  input  wire [20:0] following,
  input  wire [21:0] head,
  input  wire [21:0] read_data,
  output wire [20:0] block,
  output wire [21:0] other,
  output wire [21:0] link,
  output wire [20:0] limit,
  output wire        other_is_link
);
  localparam [2:0] BLOCK_FROM_LINK = 3'd1;
  localparam [2:0] BLOCK_FROM_OTHER = 3'd2;
  localparam [2:0] BLOCK_FROM_FOLLOWING = 3'd3;
  localparam [2:0] BLOCK_FROM_PARENT = 3'd4;
  localparam [1:0] LINK_FROM_HEAD = 2'd1;
  localparam [1:0] LINK_FROM_MEMORY = 2'd2;
  localparam [1:0] OTHER_FROM_REQUEST = 2'd1;
  localparam [1:0] OTHER_FROM_BUDDY = 2'd2;
  localparam [1:0] OTHER_FROM_MEMORY = 2'd3;

  reg  [20:0] block_register_d;
  reg  [20:0] block_register_q;
  reg  [21:0] other_register_d;
  reg  [21:0] other_register_q;
  reg  [21:0] link_register_d;
  reg  [21:0] link_register_q;
  reg  [20:0] limit_register_d;
  reg  [20:0] limit_register_q;
  reg         equal_q;

  assign block = block_register_q;
  assign other = other_register_q;
  assign link = link_register_q;
  assign limit = limit_register_q;
  assign other_is_link = equal_q;

  always @* begin
    block_register_d = block_register_q;
    other_register_d = other_register_q;
    link_register_d = link_register_q;
    limit_register_d = limit_register_q;
    if (step) begin
      case (block_from)
        BLOCK_FROM_LINK: block_register_d = link[21:1];
        BLOCK_FROM_OTHER: block_register_d = other[21:1];
        BLOCK_FROM_FOLLOWING: block_register_d = following;
        BLOCK_FROM_PARENT: block_register_d = parent;
        default: block_register_d = block;
      endcase
      case (other_from)
        OTHER_FROM_REQUEST: other_register_d = {request, 1'b0};
        OTHER_FROM_BUDDY: other_register_d = {buddy, 1'b0};
        OTHER_FROM_MEMORY: other_register_d = read_data;
        default: other_register_d = other;
      endcase
      case (link_from)
        LINK_FROM_HEAD: link_register_d = head;
        LINK_FROM_MEMORY: link_register_d = read_data;
        default: link_register_d = link;
      endcase
    end
    if (clear) begin
      block_register_d = 21'd0;
      limit_register_d = new_limit;
    end
  end

  always @(posedge clk) begin
    block_register_q <= block_register_d;
    other_register_q <= other_register_d;
    link_register_q <= link_register_d;
    limit_register_q <= limit_register_d;
    equal_q <= other == link;
  end
endmodule

// The head of each free list; bit 0 set means that the list is empty.
// A block of level k is aligned, so its k low address bits are not stored.
module obs_16m_wishbone_head_pointers (
  input  wire        clk,
  input  wire        clear,
  input  wire        write,
  input  wire [20:0] write_level,
  input  wire [21:0] write_data,
  input  wire [20:0] select,
  output wire [20:0] head,
  output wire [20:0] stocked
);
  reg  [20:0] selected_0;
  reg  [20:0] selected_1;
  reg  [20:0] selected_2;
  reg  [20:0] selected_3;
  reg  [20:0] selected_4;
  reg  [20:0] selected_5;
  reg  [20:0] selected_6;
  reg  [20:0] selected_7;
  reg  [20:0] selected_8;
  reg  [20:0] selected_9;
  reg  [20:0] selected_10;
  reg  [20:0] selected_11;
  reg  [20:0] selected_12;
  reg  [20:0] selected_13;
  reg  [20:0] selected_14;
  reg  [20:0] selected_15;
  reg  [20:0] selected_16;
  reg  [20:0] selected_17;
  reg  [20:0] selected_18;
  reg  [20:0] selected_19;
  reg  [20:0] selected_20;
  reg  [20:0] pointer_0_d;
  reg  [20:0] pointer_0_q;
  reg  [19:0] pointer_1_d;
  reg  [19:0] pointer_1_q;
  reg  [18:0] pointer_2_d;
  reg  [18:0] pointer_2_q;
  reg  [17:0] pointer_3_d;
  reg  [17:0] pointer_3_q;
  reg  [16:0] pointer_4_d;
  reg  [16:0] pointer_4_q;
  reg  [15:0] pointer_5_d;
  reg  [15:0] pointer_5_q;
  reg  [14:0] pointer_6_d;
  reg  [14:0] pointer_6_q;
  reg  [13:0] pointer_7_d;
  reg  [13:0] pointer_7_q;
  reg  [12:0] pointer_8_d;
  reg  [12:0] pointer_8_q;
  reg  [11:0] pointer_9_d;
  reg  [11:0] pointer_9_q;
  reg  [10:0] pointer_10_d;
  reg  [10:0] pointer_10_q;
  reg  [9:0]  pointer_11_d;
  reg  [9:0]  pointer_11_q;
  reg  [8:0]  pointer_12_d;
  reg  [8:0]  pointer_12_q;
  reg  [7:0]  pointer_13_d;
  reg  [7:0]  pointer_13_q;
  reg  [6:0]  pointer_14_d;
  reg  [6:0]  pointer_14_q;
  reg  [5:0]  pointer_15_d;
  reg  [5:0]  pointer_15_q;
  reg  [4:0]  pointer_16_d;
  reg  [4:0]  pointer_16_q;
  reg  [3:0]  pointer_17_d;
  reg  [3:0]  pointer_17_q;
  reg  [2:0]  pointer_18_d;
  reg  [2:0]  pointer_18_q;
  reg  [1:0]  pointer_19_d;
  reg  [1:0]  pointer_19_q;
  reg         pointer_20_d;
  reg         pointer_20_q;

  always @* begin
    pointer_0_d = pointer_0_q;
    if (write & write_level[0]) pointer_0_d = {write_data[20:1], write_data[0]};
    if (clear) pointer_0_d[0] = 1'b1;
  end

  always @* begin
    if (select[0]) selected_0 = {1'b0, pointer_0_q[20:1]};
    else selected_0 = 21'd0;
  end

  always @* begin
    pointer_1_d = pointer_1_q;
    if (write & write_level[1]) pointer_1_d = {write_data[20:2], write_data[0]};
    if (clear) pointer_1_d[0] = 1'b1;
  end

  always @* begin
    if (select[1]) selected_1 = {1'b0, pointer_1_q[19:1], 1'b0};
    else selected_1 = 21'd0;
  end

  always @* begin
    pointer_2_d = pointer_2_q;
    if (write & write_level[2]) pointer_2_d = {write_data[20:3], write_data[0]};
    if (clear) pointer_2_d[0] = 1'b1;
  end

  always @* begin
    if (select[2]) selected_2 = {1'b0, pointer_2_q[18:1], 2'd0};
    else selected_2 = 21'd0;
  end

  always @* begin
    pointer_3_d = pointer_3_q;
    if (write & write_level[3]) pointer_3_d = {write_data[20:4], write_data[0]};
    if (clear) pointer_3_d[0] = 1'b1;
  end

  always @* begin
    if (select[3]) selected_3 = {1'b0, pointer_3_q[17:1], 3'd0};
    else selected_3 = 21'd0;
  end

  always @* begin
    pointer_4_d = pointer_4_q;
    if (write & write_level[4]) pointer_4_d = {write_data[20:5], write_data[0]};
    if (clear) pointer_4_d[0] = 1'b1;
  end

  always @* begin
    if (select[4]) selected_4 = {1'b0, pointer_4_q[16:1], 4'd0};
    else selected_4 = 21'd0;
  end

  always @* begin
    pointer_5_d = pointer_5_q;
    if (write & write_level[5]) pointer_5_d = {write_data[20:6], write_data[0]};
    if (clear) pointer_5_d[0] = 1'b1;
  end

  always @* begin
    if (select[5]) selected_5 = {1'b0, pointer_5_q[15:1], 5'd0};
    else selected_5 = 21'd0;
  end

  always @* begin
    pointer_6_d = pointer_6_q;
    if (write & write_level[6]) pointer_6_d = {write_data[20:7], write_data[0]};
    if (clear) pointer_6_d[0] = 1'b1;
  end

  always @* begin
    if (select[6]) selected_6 = {1'b0, pointer_6_q[14:1], 6'd0};
    else selected_6 = 21'd0;
  end

  always @* begin
    pointer_7_d = pointer_7_q;
    if (write & write_level[7]) pointer_7_d = {write_data[20:8], write_data[0]};
    if (clear) pointer_7_d[0] = 1'b1;
  end

  always @* begin
    if (select[7]) selected_7 = {1'b0, pointer_7_q[13:1], 7'd0};
    else selected_7 = 21'd0;
  end

  always @* begin
    pointer_8_d = pointer_8_q;
    if (write & write_level[8]) pointer_8_d = {write_data[20:9], write_data[0]};
    if (clear) pointer_8_d[0] = 1'b1;
  end

  always @* begin
    if (select[8]) selected_8 = {1'b0, pointer_8_q[12:1], 8'd0};
    else selected_8 = 21'd0;
  end

  always @* begin
    pointer_9_d = pointer_9_q;
    if (write & write_level[9]) pointer_9_d = {write_data[20:10], write_data[0]};
    if (clear) pointer_9_d[0] = 1'b1;
  end

  always @* begin
    if (select[9]) selected_9 = {1'b0, pointer_9_q[11:1], 9'd0};
    else selected_9 = 21'd0;
  end

  always @* begin
    pointer_10_d = pointer_10_q;
    if (write & write_level[10]) pointer_10_d = {write_data[20:11], write_data[0]};
    if (clear) pointer_10_d[0] = 1'b1;
  end

  always @* begin
    if (select[10]) selected_10 = {1'b0, pointer_10_q[10:1], 10'd0};
    else selected_10 = 21'd0;
  end

  always @* begin
    pointer_11_d = pointer_11_q;
    if (write & write_level[11]) pointer_11_d = {write_data[20:12], write_data[0]};
    if (clear) pointer_11_d[0] = 1'b1;
  end

  always @* begin
    if (select[11]) selected_11 = {1'b0, pointer_11_q[9:1], 11'd0};
    else selected_11 = 21'd0;
  end

  always @* begin
    pointer_12_d = pointer_12_q;
    if (write & write_level[12]) pointer_12_d = {write_data[20:13], write_data[0]};
    if (clear) pointer_12_d[0] = 1'b1;
  end

  always @* begin
    if (select[12]) selected_12 = {1'b0, pointer_12_q[8:1], 12'd0};
    else selected_12 = 21'd0;
  end

  always @* begin
    pointer_13_d = pointer_13_q;
    if (write & write_level[13]) pointer_13_d = {write_data[20:14], write_data[0]};
    if (clear) pointer_13_d[0] = 1'b1;
  end

  always @* begin
    if (select[13]) selected_13 = {1'b0, pointer_13_q[7:1], 13'd0};
    else selected_13 = 21'd0;
  end

  always @* begin
    pointer_14_d = pointer_14_q;
    if (write & write_level[14]) pointer_14_d = {write_data[20:15], write_data[0]};
    if (clear) pointer_14_d[0] = 1'b1;
  end

  always @* begin
    if (select[14]) selected_14 = {1'b0, pointer_14_q[6:1], 14'd0};
    else selected_14 = 21'd0;
  end

  always @* begin
    pointer_15_d = pointer_15_q;
    if (write & write_level[15]) pointer_15_d = {write_data[20:16], write_data[0]};
    if (clear) pointer_15_d[0] = 1'b1;
  end

  always @* begin
    if (select[15]) selected_15 = {1'b0, pointer_15_q[5:1], 15'd0};
    else selected_15 = 21'd0;
  end

  always @* begin
    pointer_16_d = pointer_16_q;
    if (write & write_level[16]) pointer_16_d = {write_data[20:17], write_data[0]};
    if (clear) pointer_16_d[0] = 1'b1;
  end

  always @* begin
    if (select[16]) selected_16 = {1'b0, pointer_16_q[4:1], 16'd0};
    else selected_16 = 21'd0;
  end

  always @* begin
    pointer_17_d = pointer_17_q;
    if (write & write_level[17]) pointer_17_d = {write_data[20:18], write_data[0]};
    if (clear) pointer_17_d[0] = 1'b1;
  end

  always @* begin
    if (select[17]) selected_17 = {1'b0, pointer_17_q[3:1], 17'd0};
    else selected_17 = 21'd0;
  end

  always @* begin
    pointer_18_d = pointer_18_q;
    if (write & write_level[18]) pointer_18_d = {write_data[20:19], write_data[0]};
    if (clear) pointer_18_d[0] = 1'b1;
  end

  always @* begin
    if (select[18]) selected_18 = {1'b0, pointer_18_q[2:1], 18'd0};
    else selected_18 = 21'd0;
  end

  always @* begin
    pointer_19_d = pointer_19_q;
    if (write & write_level[19]) pointer_19_d = {write_data[20], write_data[0]};
    if (clear) pointer_19_d[0] = 1'b1;
  end

  always @* begin
    if (select[19]) selected_19 = {1'b0, pointer_19_q[1], 19'd0};
    else selected_19 = 21'd0;
  end

  always @* begin
    pointer_20_d = pointer_20_q;
    if (write & write_level[20]) pointer_20_d = write_data[0];
    if (clear) pointer_20_d = 1'b1;
  end

  assign stocked[0] = !pointer_0_q[0];
  assign stocked[1] = !pointer_1_q[0];
  assign stocked[2] = !pointer_2_q[0];
  assign stocked[3] = !pointer_3_q[0];
  assign stocked[4] = !pointer_4_q[0];
  assign stocked[5] = !pointer_5_q[0];
  assign stocked[6] = !pointer_6_q[0];
  assign stocked[7] = !pointer_7_q[0];
  assign stocked[8] = !pointer_8_q[0];
  assign stocked[9] = !pointer_9_q[0];
  assign stocked[10] = !pointer_10_q[0];
  assign stocked[11] = !pointer_11_q[0];
  assign stocked[12] = !pointer_12_q[0];
  assign stocked[13] = !pointer_13_q[0];
  assign stocked[14] = !pointer_14_q[0];
  assign stocked[15] = !pointer_15_q[0];
  assign stocked[16] = !pointer_16_q[0];
  assign stocked[17] = !pointer_17_q[0];
  assign stocked[18] = !pointer_18_q[0];
  assign stocked[19] = !pointer_19_q[0];
  assign stocked[20] = !pointer_20_q;

  always @* begin
    if (select[20]) selected_20 = 21'd0;
    else selected_20 = 21'd0;
  end

  assign head = selected_0 | selected_1 | selected_2 | selected_3 | selected_4 | selected_5 |
      selected_6 | selected_7 | selected_8 | selected_9 | selected_10 | selected_11 | selected_12 |
      selected_13 | selected_14 | selected_15 | selected_16 | selected_17 | selected_18 |
      selected_19 | selected_20;

  always @(posedge clk) begin
    pointer_0_q <= pointer_0_d;
    pointer_1_q <= pointer_1_d;
    pointer_2_q <= pointer_2_d;
    pointer_3_q <= pointer_3_d;
    pointer_4_q <= pointer_4_d;
    pointer_5_q <= pointer_5_d;
    pointer_6_q <= pointer_6_d;
    pointer_7_q <= pointer_7_d;
    pointer_8_q <= pointer_8_d;
    pointer_9_q <= pointer_9_d;
    pointer_10_q <= pointer_10_d;
    pointer_11_q <= pointer_11_d;
    pointer_12_q <= pointer_12_d;
    pointer_13_q <= pointer_13_d;
    pointer_14_q <= pointer_14_d;
    pointer_15_q <= pointer_15_d;
    pointer_16_q <= pointer_16_d;
    pointer_17_q <= pointer_17_d;
    pointer_18_q <= pointer_18_d;
    pointer_19_q <= pointer_19_d;
    pointer_20_q <= pointer_20_d;
  end

  wire unused = &{1'b0, write_data[21]};
endmodule

// Leading-zero detector on Sklansky's parallel prefix, log2(width) gates deep. Bit 0 leads.
// With flags = 01011, first is 00100 and seen is 11100; with no zero, both are 0.
module obs_16m_wishbone_sklansky (
  input  wire [20:0] flags,
  output wire [20:0] first,
  output wire [20:0] seen
);
  wire [20:0] prefix_0;
  wire [20:0] prefix_1;
  wire [20:0] prefix_2;
  wire [20:0] prefix_3;
  wire [20:0] prefix_4;
  wire [20:0] prefix_5;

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
  assign prefix_1[11] = prefix_0[11] | prefix_0[10];
  assign prefix_1[12] = prefix_0[12];
  assign prefix_1[13] = prefix_0[13] | prefix_0[12];
  assign prefix_1[14] = prefix_0[14];
  assign prefix_1[15] = prefix_0[15] | prefix_0[14];
  assign prefix_1[16] = prefix_0[16];
  assign prefix_1[17] = prefix_0[17] | prefix_0[16];
  assign prefix_1[18] = prefix_0[18];
  assign prefix_1[19] = prefix_0[19] | prefix_0[18];
  assign prefix_1[20] = prefix_0[20];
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
  assign prefix_2[11] = prefix_1[11] | prefix_1[9];
  assign prefix_2[12] = prefix_1[12];
  assign prefix_2[13] = prefix_1[13];
  assign prefix_2[14] = prefix_1[14] | prefix_1[13];
  assign prefix_2[15] = prefix_1[15] | prefix_1[13];
  assign prefix_2[16] = prefix_1[16];
  assign prefix_2[17] = prefix_1[17];
  assign prefix_2[18] = prefix_1[18] | prefix_1[17];
  assign prefix_2[19] = prefix_1[19] | prefix_1[17];
  assign prefix_2[20] = prefix_1[20];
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
  assign prefix_3[11] = prefix_2[11];
  assign prefix_3[12] = prefix_2[12] | prefix_2[11];
  assign prefix_3[13] = prefix_2[13] | prefix_2[11];
  assign prefix_3[14] = prefix_2[14] | prefix_2[11];
  assign prefix_3[15] = prefix_2[15] | prefix_2[11];
  assign prefix_3[16] = prefix_2[16];
  assign prefix_3[17] = prefix_2[17];
  assign prefix_3[18] = prefix_2[18];
  assign prefix_3[19] = prefix_2[19];
  assign prefix_3[20] = prefix_2[20] | prefix_2[19];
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
  assign prefix_4[11] = prefix_3[11] | prefix_3[7];
  assign prefix_4[12] = prefix_3[12] | prefix_3[7];
  assign prefix_4[13] = prefix_3[13] | prefix_3[7];
  assign prefix_4[14] = prefix_3[14] | prefix_3[7];
  assign prefix_4[15] = prefix_3[15] | prefix_3[7];
  assign prefix_4[16] = prefix_3[16];
  assign prefix_4[17] = prefix_3[17];
  assign prefix_4[18] = prefix_3[18];
  assign prefix_4[19] = prefix_3[19];
  assign prefix_4[20] = prefix_3[20];
  assign prefix_5[0] = prefix_4[0];
  assign prefix_5[1] = prefix_4[1];
  assign prefix_5[2] = prefix_4[2];
  assign prefix_5[3] = prefix_4[3];
  assign prefix_5[4] = prefix_4[4];
  assign prefix_5[5] = prefix_4[5];
  assign prefix_5[6] = prefix_4[6];
  assign prefix_5[7] = prefix_4[7];
  assign prefix_5[8] = prefix_4[8];
  assign prefix_5[9] = prefix_4[9];
  assign prefix_5[10] = prefix_4[10];
  assign prefix_5[11] = prefix_4[11];
  assign prefix_5[12] = prefix_4[12];
  assign prefix_5[13] = prefix_4[13];
  assign prefix_5[14] = prefix_4[14];
  assign prefix_5[15] = prefix_4[15];
  assign prefix_5[16] = prefix_4[16] | prefix_4[15];
  assign prefix_5[17] = prefix_4[17] | prefix_4[15];
  assign prefix_5[18] = prefix_4[18] | prefix_4[15];
  assign prefix_5[19] = prefix_4[19] | prefix_4[15];
  assign prefix_5[20] = prefix_4[20] | prefix_4[15];
  assign seen = prefix_5;
  assign first = ~flags & ~{seen[19:0], 1'b0};
endmodule

// Finds the smallest non-empty list that fits, in one cycle.
// With fits = 11110 and stocked = 11001, level is 01000 and skipped is 00110.
// With no such list, level is 0.
module obs_16m_wishbone_fast_find (
  input  wire [20:0] fits,
  input  wire [20:0] stocked,
  output wire        found,
  output wire [20:0] level,
  output wire [20:0] skipped
);
  wire [20:0] detector_first;
  wire [20:0] detector_seen;

  assign found = detector_seen[20];
  assign level = detector_first;
  assign skipped = fits & ~detector_seen;

  obs_16m_wishbone_sklansky detector (
    .flags(~(fits & stocked)),
    .first(detector_first),
    .seen(detector_seen)
  );
endmodule

// XOR finds a buddy, addition the following block, and subtraction the heap's end.
// Each has its own output: an operation select would cost more than it shares.
module obs_16m_wishbone_alu (
  input  wire [20:0] block,
  input  wire [20:0] size,
  input  wire [20:0] candidate,
  input  wire [20:0] limit,
  output wire [20:0] buddy,
  output wire [20:0] parent,
  output wire [20:0] following,
  output wire        in_heap
);
  assign buddy = block ^ size;
  assign parent = block & ~size;
  assign following = block + size;
  assign in_heap = candidate < limit;
endmodule

// The address and data registers, and the memory port's handshake. An access is taken while
// done is high, and done is next high when a write is accepted or a read's data is here.
// A cancelled access loads the registers but never starts, which keeps cancel off their enables.
module obs_16m_wishbone_memory_controller (
  input  wire        clk,
  input  wire        rst,
  input  wire [1:0]  access,
  input  wire        cancel,
  input  wire [19:0] block,
  input  wire [1:0]  field,
  input  wire [21:0] write_data,
  output reg         done,
  output wire [21:0] read_data,
  output wire        mem_valid,
  input  wire        mem_ready,
  output wire        mem_we,
  output wire [31:0] mem_addr,
  output wire [31:0] mem_wdata,
  input  wire        mem_rvalid,
  input  wire [31:0] mem_rdata
);
  localparam [1:0] ACCESS_NONE = 2'd0;
  localparam [1:0] ACCESS_READ = 2'd1;
  localparam [1:0] ACCESS_WRITE = 2'd2;
  localparam [31:0] BASE = 32'h40000000;

  wire [31:0] offset;
  reg         valid_d;
  reg         valid_q;
  reg         writing_d;
  reg         writing_q;
  reg         awaiting_d;
  reg         awaiting_q;
  reg  [19:0] address_d;
  reg  [19:0] address_q;
  reg  [1:0]  word_d;
  reg  [1:0]  word_q;
  reg  [21:0] data_d;
  reg  [21:0] data_q;

  always @* begin
    if (awaiting_q) done = mem_rvalid;
    else done = !valid_q | mem_ready;
  end

  always @* begin
    valid_d = valid_q;
    writing_d = writing_q;
    awaiting_d = awaiting_q;
    address_d = address_q;
    word_d = word_q;
    data_d = data_q;
    if (mem_ready) valid_d = 1'b0;
    if (done) begin
      valid_d = (access != ACCESS_NONE) & !cancel;
      awaiting_d = (access == ACCESS_READ) & !cancel;
      if (access != ACCESS_NONE) begin
        writing_d = access == ACCESS_WRITE;
        address_d = block;
        word_d = field;
      end
      if (access == ACCESS_WRITE) data_d = write_data;
    end
    if (rst) begin
      valid_d = 1'b0;
      awaiting_d = 1'b0;
      writing_d = 1'b0;
      address_d = 20'd0;
      word_d = 2'd0;
      data_d = 22'd0;
    end
  end

  assign offset = {8'd0, address_q, word_q, 2'd0};
  assign mem_valid = valid_q;
  assign mem_we = writing_q;
  assign mem_addr = BASE + offset;
  assign mem_wdata = {7'd0, data_q[21:1], 3'd0, data_q[0]};
  assign read_data = {mem_rdata[24:4], mem_rdata[0]};

  always @(posedge clk) begin
    valid_q <= valid_d;
    writing_q <= writing_d;
    awaiting_q <= awaiting_d;
    address_q <= address_d;
    word_q <= word_d;
    data_q <= data_d;
  end

  wire unused = &{1'b0, mem_rdata[3:1], mem_rdata[31:25]};
endmodule

// Holds one response until it is taken, and shows zeros otherwise.
// send may be high only while it holds none, or on the edge that takes the one it holds.
module obs_16m_wishbone_responder (
  input  wire        clk,
  input  wire        rst,
  input  wire        send,
  input  wire [1:0]  status,
  input  wire        allocating,
  input  wire [19:0] index,
  output wire        rsp_valid,
  input  wire        rsp_ready,
  output reg  [1:0]  rsp_status,
  output reg  [31:0] rsp_addr
);
  localparam [31:0] ORIGIN = 32'h40000010;
  localparam [1:0] STATUS_OK = 2'd0;

  reg         valid_d;
  reg         valid_q;
  reg  [1:0]  held_status_d;
  reg  [1:0]  held_status_q;
  reg         held_alloc_d;
  reg         held_alloc_q;
  reg  [19:0] held_index_d;
  reg  [19:0] held_index_q;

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
      if (held_alloc_q & (held_status_q == STATUS_OK)) rsp_addr = ORIGIN + {8'd0, held_index_q,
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

// Knuth's buddy system with its headers in the heap, after Donahue, Hampton, Cytron, Franklin
// and Kavi, "Hardware Support for Fast and Bounded-Time Storage Allocation".
module obs_16m_wishbone_buddy (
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
  output wire        mem_valid,
  input  wire        mem_ready,
  output wire        mem_we,
  output wire [31:0] mem_addr,
  output wire [31:0] mem_wdata,
  input  wire        mem_rvalid,
  input  wire [31:0] mem_rdata,
  output wire        meter_valid,
  output wire [20:0] meter_blocks
);
  localparam [2:0] ADDRESS_BUDDY = 3'd1;
  localparam [2:0] ADDRESS_OTHER = 3'd2;
  localparam [2:0] ADDRESS_LINK = 3'd3;
  localparam [2:0] ADDRESS_HEAD = 3'd4;
  localparam [2:0] DATA_FREE_SIZE = 3'd1;
  localparam [2:0] DATA_BUSY_SIZE = 3'd2;
  localparam [2:0] DATA_BLOCK = 3'd3;
  localparam [2:0] DATA_OTHER = 3'd4;
  localparam [2:0] DATA_LINK = 3'd5;
  localparam [1:0] HEAD_FROM_HOLD = 2'd0;
  localparam [1:0] HEAD_FROM_BLOCK = 2'd1;
  localparam [1:0] HEAD_FROM_BUDDY = 2'd2;
  localparam [20:0] HEAP_BLOCKS = 21'h100000;
  localparam [1:0] SIZE_FROM_REQUEST = 2'd0;
  localparam [1:0] SIZE_FROM_MEMORY = 2'd1;
  localparam [20:0] TOP_SIZE = 21'h100000;

  wire        found;
  wire [20:0] search_from;
  wire        decoder_alloc;
  wire        decoder_free;
  wire        decoder_init;
  wire        decoder_bad_request;
  wire        decoder_op_is_init;
  wire [20:0] decoder_index;
  reg         gauge_succeeded;
  reg  [20:0] gauge_size;
  wire        gauge_out_valid;
  wire [20:0] gauge_out_blocks;
  wire [20:0] size_mask_fits;
  wire        controller_req_ready;
  wire        controller_step;
  wire        controller_clear;
  wire [1:0]  controller_size_from;
  wire [1:0]  controller_wanted_shift;
  wire [1:0]  controller_current_shift;
  wire [2:0]  controller_block_from;
  wire [1:0]  controller_other_from;
  wire [1:0]  controller_link_from;
  wire [1:0]  controller_head_from;
  wire [1:0]  controller_access;
  wire        controller_cancel;
  wire [2:0]  controller_address;
  wire [1:0]  controller_field;
  wire [2:0]  controller_data;
  wire        controller_respond;
  wire [1:0]  controller_status;
  wire        controller_grant;
  reg  [20:0] wanted_load;
  wire [20:0] wanted_value;
  reg  [20:0] current_load;
  wire [20:0] current_value;
  wire [20:0] general_block;
  wire [21:0] general_other;
  wire [21:0] general_link;
  wire [20:0] general_limit;
  wire        general_other_is_link;
  reg  [21:0] heads_write_data;
  wire [20:0] heads_head;
  wire [20:0] heads_stocked;
  wire        fast_find_found;
  wire [20:0] fast_find_level;
  wire [20:0] fast_find_skipped;
  wire [20:0] alu_buddy;
  wire [20:0] alu_parent;
  wire [20:0] alu_following;
  wire        alu_in_heap;
  reg  [19:0] memory_block;
  reg  [21:0] memory_write_data;
  wire        memory_done;
  wire [21:0] memory_read_data;
  wire        memory_mem_valid;
  wire        memory_mem_we;
  wire [31:0] memory_mem_addr;
  wire [31:0] memory_mem_wdata;
  wire        responder_rsp_valid;
  wire [1:0]  responder_rsp_status;
  wire [31:0] responder_rsp_addr;

  assign found = fast_find_found;
  assign search_from = fast_find_level;
  assign req_ready = controller_req_ready;

  always @* begin
    case (controller_size_from)
      SIZE_FROM_REQUEST: begin
        if (decoder_op_is_init) wanted_load = decoder_index;
        else wanted_load = size_mask_fits;
        current_load = search_from;
      end
      SIZE_FROM_MEMORY: begin
        wanted_load = memory_read_data[21:1];
        current_load = memory_read_data[21:1];
      end
      default: begin
        wanted_load = HEAP_BLOCKS;
        current_load = TOP_SIZE;
      end
    endcase
  end

  always @* begin
    case (controller_head_from)
      HEAD_FROM_BLOCK: heads_write_data = {general_block, 1'b0};
      HEAD_FROM_BUDDY: heads_write_data = {alu_buddy, 1'b0};
      default: heads_write_data = memory_read_data;
    endcase
  end

  always @* begin
    case (controller_address)
      ADDRESS_HEAD: memory_block = heads_head[19:0];
      ADDRESS_BUDDY: memory_block = alu_buddy[19:0];
      ADDRESS_OTHER: memory_block = general_other[20:1];
      ADDRESS_LINK: memory_block = general_link[20:1];
      default: memory_block = general_block[19:0];
    endcase
  end

  always @* begin
    case (controller_data)
      DATA_FREE_SIZE: memory_write_data = {current_value, 1'b0};
      DATA_BUSY_SIZE: memory_write_data = {current_value, 1'b1};
      DATA_BLOCK: memory_write_data = {general_block, 1'b0};
      DATA_OTHER: memory_write_data = general_other;
      DATA_LINK: memory_write_data = general_link;
      default: memory_write_data = 22'd1;
    endcase
  end

  assign mem_valid = memory_mem_valid;
  assign mem_we = memory_mem_we;
  assign mem_addr = memory_mem_addr;
  assign mem_wdata = memory_mem_wdata;
  assign rsp_valid = responder_rsp_valid;
  assign rsp_status = responder_rsp_status;
  assign rsp_addr = responder_rsp_addr;

  always @* begin
    if (controller_size_from == SIZE_FROM_MEMORY) begin
      gauge_succeeded = controller_step & memory_read_data[0];
      gauge_size = memory_read_data[21:1];
    end
    else begin
      gauge_succeeded = controller_step & (controller_data == DATA_BUSY_SIZE);
      gauge_size = current_value;
    end
  end

  assign meter_valid = gauge_out_valid;
  assign meter_blocks = gauge_out_blocks;

  obs_16m_wishbone_request_decoder decoder (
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

  obs_16m_wishbone_meter gauge (
    .clk(clk),
    .rst(rst),
    .succeeded(gauge_succeeded),
    .size(gauge_size),
    .out_valid(gauge_out_valid),
    .out_blocks(gauge_out_blocks)
  );

  obs_16m_wishbone_size_mask size_mask (
    .size(req_size),
    .fits(size_mask_fits)
  );

  obs_16m_wishbone_controller controller (
    .clk(clk),
    .rst(rst),
    .req_valid(req_valid),
    .is_alloc(decoder_alloc),
    .is_free(decoder_free),
    .is_init(decoder_init),
    .is_bad_request(decoder_bad_request),
    .responding(responder_rsp_valid),
    .memory_done(memory_done),
    .found(found),
    .size_left(|current_value),
    .carve_here(wanted_value[20]),
    .half_fits(|({1'b0, current_value[20:1]} & wanted_value)),
    .in_heap(alu_in_heap),
    .read_flag(memory_read_data[0]),
    .read_same_size(|(memory_read_data[21:1] & current_value)),
    .other_is_link(general_other_is_link),
    .other_is_none(general_other[0]),
    .link_is_none(general_link[0]),
    .req_ready(controller_req_ready),
    .step(controller_step),
    .clear(controller_clear),
    .size_from(controller_size_from),
    .wanted_shift(controller_wanted_shift),
    .current_shift(controller_current_shift),
    .block_from(controller_block_from),
    .other_from(controller_other_from),
    .link_from(controller_link_from),
    .head_from(controller_head_from),
    .access(controller_access),
    .cancel(controller_cancel),
    .address(controller_address),
    .field(controller_field),
    .data(controller_data),
    .respond(controller_respond),
    .status(controller_status),
    .grant(controller_grant)
  );

  obs_16m_wishbone_shift_register wanted (
    .clk(clk),
    .step(controller_step),
    .shift(controller_wanted_shift),
    .load(wanted_load),
    .value(wanted_value)
  );

  obs_16m_wishbone_shift_register current (
    .clk(clk),
    .step(controller_step),
    .shift(controller_current_shift),
    .load(current_load),
    .value(current_value)
  );

  obs_16m_wishbone_general_registers general (
    .clk(clk),
    .step(controller_step),
    .clear(controller_clear),
    .block_from(controller_block_from),
    .other_from(controller_other_from),
    .link_from(controller_link_from),
    .request(decoder_index),
    .new_limit(wanted_value),
    .buddy(alu_buddy),
    .parent(alu_parent),
    .following(alu_following),
    .head({heads_head, !found}),
    .read_data(memory_read_data),
    .block(general_block),
    .other(general_other),
    .link(general_link),
    .limit(general_limit),
    .other_is_link(general_other_is_link)
  );

  obs_16m_wishbone_head_pointers heads (
    .clk(clk),
    .clear(controller_clear),
    .write(controller_step & (controller_head_from != HEAD_FROM_HOLD)),
    .write_level(current_value),
    .write_data(heads_write_data),
    .select(fast_find_level),
    .head(heads_head),
    .stocked(heads_stocked)
  );

  obs_16m_wishbone_fast_find fast_find (
    .fits(wanted_value),
    .stocked(heads_stocked),
    .found(fast_find_found),
    .level(fast_find_level),
    .skipped(fast_find_skipped)
  );

  obs_16m_wishbone_alu alu (
    .block(general_block),
    .size(current_value),
    .candidate(general_other[21:1]),
    .limit(general_limit),
    .buddy(alu_buddy),
    .parent(alu_parent),
    .following(alu_following),
    .in_heap(alu_in_heap)
  );

  obs_16m_wishbone_memory_controller memory (
    .clk(clk),
    .rst(rst),
    .access(controller_access),
    .cancel(controller_cancel),
    .block(memory_block),
    .field(controller_field),
    .write_data(memory_write_data),
    .done(memory_done),
    .read_data(memory_read_data),
    .mem_valid(memory_mem_valid),
    .mem_ready(mem_ready),
    .mem_we(memory_mem_we),
    .mem_addr(memory_mem_addr),
    .mem_wdata(memory_mem_wdata),
    .mem_rvalid(mem_rvalid),
    .mem_rdata(mem_rdata)
  );

  obs_16m_wishbone_responder responder (
    .clk(clk),
    .rst(rst),
    .send(controller_respond & controller_step),
    .status(controller_status),
    .allocating(controller_grant),
    .index(general_link[20:1]),
    .rsp_valid(responder_rsp_valid),
    .rsp_ready(rsp_ready),
    .rsp_status(responder_rsp_status),
    .rsp_addr(responder_rsp_addr)
  );

  wire unused = &{1'b0, fast_find_skipped};
endmodule

// Takes one request at a time through the core, and keeps its answer. A start may be high only
// while busy is low. The request's done is high in its last busy cycle; if status is then 0,
// blocks is the size of the block. The core's setup after reset counts as an init.
module obs_16m_wishbone_sequencer (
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
  output wire [20:0] blocks,
  output wire        mem_valid,
  input  wire        mem_ready,
  output wire        mem_we,
  output wire [31:0] mem_addr,
  output wire [31:0] mem_wdata,
  input  wire        mem_rvalid,
  input  wire [31:0] mem_rdata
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
  wire        core_mem_valid;
  wire        core_mem_we;
  wire [31:0] core_mem_addr;
  wire [31:0] core_mem_wdata;
  wire        core_meter_valid;
  wire [20:0] core_meter_blocks;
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
  reg  [20:0] held_blocks_d;
  reg  [20:0] held_blocks_q;

  assign finished = core_req_ready & !core_mem_valid;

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
  assign mem_valid = core_mem_valid;
  assign mem_we = core_mem_we;
  assign mem_addr = core_mem_addr;
  assign mem_wdata = core_mem_wdata;

  always @(posedge clk) begin
    state_q <= state_d;
    op_q <= op_d;
    operand_q <= operand_d;
    held_status_q <= held_status_d;
    held_address_q <= held_address_d;
    held_blocks_q <= held_blocks_d;
  end

  obs_16m_wishbone_buddy core (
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
    .mem_valid(core_mem_valid),
    .mem_ready(mem_ready),
    .mem_we(core_mem_we),
    .mem_addr(core_mem_addr),
    .mem_wdata(core_mem_wdata),
    .mem_rvalid(mem_rvalid),
    .mem_rdata(mem_rdata),
    .meter_valid(core_meter_valid),
    .meter_blocks(core_meter_blocks)
  );
endmodule

// Counts bytes in use, their peak, failed allocs and bad frees.
// The peak follows an alloc one cycle late, while settling is high.
module obs_16m_wishbone_counters (
  input  wire        clk,
  input  wire        rst,
  input  wire        clear,
  input  wire        alloc_done,
  input  wire        free_done,
  input  wire        init_done,
  input  wire [1:0]  status,
  input  wire [20:0] blocks,
  output wire [31:0] in_use,
  output wire [31:0] peak,
  output wire [31:0] failed_allocs,
  output wire [31:0] bad_frees,
  output wire        settling
);
  localparam [1:0] STATUS_OK = 2'd0;
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;

  reg  [20:0] used_d;
  reg  [20:0] used_q;
  reg  [20:0] most_d;
  reg  [20:0] most_q;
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
      used_d = 21'd0;
      most_d = 21'd0;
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

  assign in_use = {7'd0, used_q, 4'd0};
  assign peak = {7'd0, most_q, 4'd0};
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

// The registers, for any bus. An access takes effect on the edge at which its commit is high,
// which needs its ready. Once high, ready stays high until a write is committed.
module obs_16m_wishbone_peripheral (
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
  output wire        write_refused,
  output wire        mem_valid,
  input  wire        mem_ready,
  output wire        mem_we,
  output wire [31:0] mem_addr,
  output wire [31:0] mem_wdata,
  input  wire        mem_rvalid,
  input  wire [31:0] mem_rdata,
  input  wire        mem_error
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
  localparam [4:0] AT_ID = 5'd16;
  localparam [4:0] AT_CONFIG = 5'd17;
  localparam [4:0] AT_BASE = 5'd18;
  localparam [4:0] AT_HEAP = 5'd19;
  localparam [31:0] VALUE_CONFIG = 32'h10040d;
  localparam [31:0] VALUE_HEAP = 32'h1000000;
  localparam [31:0] VALUE_BASE = 32'h40000000;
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
  wire [20:0] sequencer_blocks;
  wire        sequencer_mem_valid;
  wire        sequencer_mem_we;
  wire [31:0] sequencer_mem_addr;
  wire [31:0] sequencer_mem_wdata;
  wire [31:0] counters_in_use;
  wire [31:0] counters_peak;
  wire [31:0] counters_failed_allocs;
  wire [31:0] counters_bad_frees;
  wire        counters_settling;
  reg  [1:0]  faults_d;
  reg  [1:0]  faults_q;

  assign busy = sequencer_busy | counters_settling;
  assign write_ready = write_decoder_ready;
  assign write_refused = write_decoder_refused;
  assign writing = write_commit & !write_refused;
  assign clearing = writing & (write_decoder_index == AT_CLEAR);
  assign mem_valid = sequencer_mem_valid;
  assign mem_we = sequencer_mem_we;
  assign mem_addr = sequencer_mem_addr;
  assign mem_wdata = sequencer_mem_wdata;
  assign new_faults[0] = (read_commit & read_refused) | (write_commit & write_refused);
  assign new_faults[1] = mem_error;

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
    if (read_refused) read_data = 32'd0;
  end

  always @(posedge clk) begin
    faults_q <= faults_d;
  end

  obs_16m_wishbone_read_decoder read_decoder (
    .word(read_word),
    .whole(1'b1),
    .unanswered(sequencer_unanswered),
    .busy(busy),
    .index(read_decoder_index),
    .refused(read_decoder_refused),
    .ready(read_decoder_ready)
  );

  obs_16m_wishbone_write_decoder write_decoder (
    .word(write_word),
    .whole(write_whole),
    .unanswered(sequencer_unanswered),
    .busy(busy),
    .index(write_decoder_index),
    .refused(write_decoder_refused),
    .ready(write_decoder_ready)
  );

  obs_16m_wishbone_sequencer sequencer (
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
    .blocks(sequencer_blocks),
    .mem_valid(sequencer_mem_valid),
    .mem_ready(mem_ready),
    .mem_we(sequencer_mem_we),
    .mem_addr(sequencer_mem_addr),
    .mem_wdata(sequencer_mem_wdata),
    .mem_rvalid(mem_rvalid),
    .mem_rdata(mem_rdata)
  );

  obs_16m_wishbone_counters counters (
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
endmodule

`default_nettype wire
