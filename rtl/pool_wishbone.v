// Made by: hwalloc generate --core pool --pools 32=128,128=64,512=16,2K=8 --ops size --bus wishbone --name pool_wishbone
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// The core's worst case in cycles:
//   alloc answers in 4 and is busy for 4; free answers in 4 and is busy for 4.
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
//   0x3c POOL
//   0x40 ID
//   0x44 CONFIG
//   0x48 BASE
//   0x4c HEAP
//   0x50 FEATURES
//   0x74 POOL_SIZE
//   0x78 POOL_FREE
//   0x7c POOL_LEAST
// RAMs, as words x bits:
//   1 of 1152 x 1, 1 of 216 x 11

// Nothing here has a delay, so any timescale will do.
/* verilator lint_off TIMESCALEMOD */
`default_nettype none

// The core on Wishbone classic.
module pool_wishbone (
  input  wire        clk,         // Everything happens on its rising edge.
  input  wire        rst,         // Synchronous reset. Two cycles of it suffice.

  // The CPU's way to the registers.
  input  wire        s_wb_cyc,    // A cycle is under way.
  input  wire        s_wb_stb,    // An access is offered.
  input  wire        s_wb_we,     // 1 for a write, 0 for a read.
  input  wire [9:0]  s_wb_adr,    // The register's offset.
  input  wire [3:0]  s_wb_sel,    // Which bytes of a write count.
  input  wire [31:0] s_wb_dat_w,  // The data to write.
  output wire [31:0] s_wb_dat_r,  // With ack: the data that was read.
  output wire        s_wb_ack     // The access ends on this edge.
);
  wire [9:0]  slave_read_word;
  wire        slave_read_commit;
  wire [9:0]  slave_write_word;
  wire [31:0] slave_write_data;
  wire        slave_write_whole;
  wire        slave_write_commit;
  wire        registers_read_ready;
  wire [31:0] registers_read_data;
  wire        registers_write_ready;
  wire        registers_req_valid;
  wire [3:0]  registers_req_op;
  wire [31:0] registers_req_size;
  wire [31:0] registers_req_addr;
  wire        registers_rsp_ready;
  wire        core_req_ready;
  wire        core_rsp_valid;
  wire [1:0]  core_rsp_status;
  wire [31:0] core_rsp_addr;
  wire        core_meter_valid;
  wire [10:0] core_meter_blocks;

  // Turns the bus's cycles into accesses to the registers.
  pool_wishbone__hw_wishbone_slave slave (
    .clk(clk),
    .rst(rst),
    .bus_cyc(s_wb_cyc),
    .bus_stb(s_wb_stb),
    .bus_we(s_wb_we),
    .bus_adr(s_wb_adr),
    .bus_sel(s_wb_sel),
    .bus_dat_w(s_wb_dat_w),
    .bus_dat_r(s_wb_dat_r),
    .bus_ack(s_wb_ack),
    .read_word(slave_read_word),
    .read_ready(registers_read_ready),
    .read_commit(slave_read_commit),
    .read_data(registers_read_data),
    .write_word(slave_write_word),
    .write_data(slave_write_data),
    .write_whole(slave_write_whole),
    .write_ready(registers_write_ready),
    .write_commit(slave_write_commit)
  );

  // Turns accesses to the registers into requests.
  pool_wishbone__hw_register_block registers (
    .clk(clk),
    .rst(rst),
    .read_word(slave_read_word),
    .read_ready(registers_read_ready),
    .read_commit(slave_read_commit),
    .read_data(registers_read_data),
    .write_word(slave_write_word),
    .write_data(slave_write_data),
    .write_whole(slave_write_whole),
    .write_ready(registers_write_ready),
    .write_commit(slave_write_commit),
    .req_valid(registers_req_valid),
    .req_ready(core_req_ready),
    .req_op(registers_req_op),
    .req_size(registers_req_size),
    .req_addr(registers_req_addr),
    .rsp_valid(core_rsp_valid),
    .rsp_ready(registers_rsp_ready),
    .rsp_status(core_rsp_status),
    .rsp_addr(core_rsp_addr),
    .meter_valid(core_meter_valid),
    .meter_blocks(core_meter_blocks)
  );

  // The allocator.
  pool_wishbone__hw_pool core (
    .clk(clk),
    .rst(rst),
    .req_valid(registers_req_valid),
    .req_ready(core_req_ready),
    .req_op(registers_req_op),
    .req_size(registers_req_size),
    .req_addr(registers_req_addr),
    .rsp_valid(core_rsp_valid),
    .rsp_ready(registers_rsp_ready),
    .rsp_status(core_rsp_status),
    .rsp_addr(core_rsp_addr),
    .meter_valid(core_meter_valid),
    .meter_blocks(core_meter_blocks)
  );
endmodule

// Turns Wishbone into reads and writes of the registers. An access takes effect on the edge at
// which ack is high, so a cycle that the master drops before then changes nothing.
module pool_wishbone__hw_wishbone_slave (
  input  wire        clk,          // Everything happens on its rising edge.
  input  wire        rst,          // Synchronous reset. Two cycles of it suffice.

  // The CPU's cycles.
  input  wire        bus_cyc,      // A cycle is under way.
  input  wire        bus_stb,      // An access is offered.
  input  wire        bus_we,       // 1 for a write, 0 for a read.
  input  wire [9:0]  bus_adr,      // The register's offset.
  input  wire [3:0]  bus_sel,      // Which bytes of a write count.
  input  wire [31:0] bus_dat_w,    // The data to write.
  output wire [31:0] bus_dat_r,    // With ack: the data that was read.
  output wire        bus_ack,      // The access ends on this edge.

  // Reads of the registers.
  output wire [9:0]  read_word,    // The read's offset, in words.
  input  wire        read_ready,   // The read may end. The data is right in every cycle in which this is high.
  output wire        read_commit,  // The read ends on this edge.
  input  wire [31:0] read_data,    // The register's value, or 0 if the read is refused.

  // Writes to the registers.
  output wire [9:0]  write_word,   // The write's offset, in words.
  output wire [31:0] write_data,   // The data to write.
  output wire        write_whole,  // The write has all four bytes.
  input  wire        write_ready,  // The write may end, in this cycle or, if no read comes between, in the next.
  output wire        write_commit  // The write ends, and takes effect, on this edge.
);
  localparam [3:0] ALL_BYTES = 4'd15;  // The byte selects of a whole word.

  wire        selected;     // An access to this slave is on offer.
  reg         ending_q;     // The access was ready a cycle ago.
  reg  [31:0] read_data_q;  // What the access would have read a cycle ago.

  assign selected = bus_cyc & bus_stb;
  assign bus_ack = selected & ending_q;
  assign bus_dat_r = read_data_q;
  assign read_word = bus_adr;
  assign read_commit = bus_ack & !bus_we;
  assign write_word = read_word;
  assign write_data = bus_dat_w;
  assign write_whole = bus_sel == ALL_BYTES;
  assign write_commit = bus_ack & bus_we & (|bus_sel);

  always @(posedge clk) begin
    if (rst) ending_q <= 1'b0;
    else ending_q <= !(!selected | ending_q) & (bus_we ? write_ready : read_ready);
    read_data_q <= read_data;
  end
endmodule

// Says what an access does, and whether it may end in this cycle.
// Bit i of each constant stands for the register at word i.
module pool_wishbone__hw_decoder (
  input  wire [9:0]  word,        // The access's offset, in words.
  input  wire        whole,       // The access has all the bytes that it needs.
  input  wire        unanswered,  // A request has no answer yet.
  input  wire        busy,        // A request is not over.
  output wire [4:0]  index,       // The accessed register's word, unless the access is refused.
  output wire        refused,     // The access only sets a fault.
  output wire        ready        // The access may end.
);
  localparam [31:0] AFTER_ANSWER = 32'd18;      // The words whose access waits for a request's answer.
  localparam [31:0] AFTER_IDLE = 32'he0004f00;  // The words whose access waits for a request's end.
  localparam [31:0] FIRST = 32'd1;              // One-hot: the register at word 0.
  // The words that take this kind of access. An adapter from a wider bus reads a register's
  // neighbours along with it, so every word may be read.
  localparam [31:0] PRESENT = 32'hffffffff;

  wire [31:0] selected;  // One-hot: the accessed register.

  assign index = word[4:0];
  assign selected = FIRST << index;
  assign refused = !whole | (|word[9:5]) | !(|(selected & PRESENT));
  assign ready = refused | !((unanswered & (|(selected & AFTER_ANSWER))) | (busy & (|(selected &
      AFTER_IDLE))));
endmodule

// A variant of pool_wishbone__hw_decoder, which has the comments.
module pool_wishbone__hw_decoder_1 (
  input  wire [9:0]  word,
  input  wire        whole,
  input  wire        unanswered,
  input  wire        busy,
  output wire [4:0]  index,
  output wire        refused,
  output wire        ready,
  output wire        starts,
  output wire [3:0]  op
);
  localparam [31:0] AFTER_ANSWER = 32'd0;
  localparam [31:0] AFTER_IDLE = 32'ha0c5;
  localparam [31:0] FIRST = 32'd1;
  localparam [31:0] OP_BIT_3 = 32'd0;
  localparam [31:0] OP_BIT_0 = 32'd4;
  localparam [31:0] OP_BIT_1 = 32'd64;
  localparam [31:0] OP_BIT_2 = 32'h2000;
  localparam [31:0] PRESENT = 32'ha0c5;
  localparam [31:0] REQUESTS = 32'h2045;

  wire [31:0] selected;

  assign index = word[4:0];
  assign selected = FIRST << index;
  assign refused = !whole | (|word[9:5]) | !(|(selected & PRESENT));
  assign ready = refused | !((unanswered & (|(selected & AFTER_ANSWER))) | (busy & (|(selected &
      AFTER_IDLE))));
  assign starts = |(selected & REQUESTS);
  assign op[0] = |(selected & OP_BIT_0);
  assign op[1] = |(selected & OP_BIT_1);
  assign op[2] = |(selected & OP_BIT_2);
  assign op[3] = |(selected & OP_BIT_3);
endmodule

// Makes a request's size and address from the word that is written, and from the second operand
// that an earlier write has left.
module pool_wishbone__hw_operands (
  input  wire [31:0] value,  // The word that is written.
  output wire [31:0] size,   // The request's req_size.
  output wire [31:0] addr    // The request's req_addr.
);
  assign size = value;
  assign addr = value;
endmodule

// Takes one request at a time through the core, and keeps its answer.
module pool_wishbone__hw_sequencer (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.
  input  wire        start,               // Starts a request. It may be high only while busy is low.
  input  wire [3:0]  start_op,            // The code of the request to start.
  input  wire [31:0] start_size,          // The req_size of the request to start.
  input  wire [31:0] start_addr,          // The req_addr of the request to start.
  input  wire        writing,             // The core's last write has yet to reach memory, where a driver may read it.
  output wire        busy,                // The request is not over.
  output wire        unanswered,          // The request has no answer yet.

  // Requests to the core.
  output wire        req_valid,           // A request is offered.
  input  wire        req_ready,           // An edge where this and req_valid are high accepts the request.
  output wire [3:0]  req_op,              // Which request.
  output wire [31:0] req_size,            // A size in bytes.
  output wire [31:0] req_addr,            // A byte address.

  // The core's responses.
  input  wire        rsp_valid,           // A response is offered, and is held until it is taken.
  output wire        rsp_ready,           // An edge where this and rsp_valid are high takes the response.
  input  wire [1:0]  rsp_status,          // How the request ended.
  input  wire [31:0] rsp_addr,            // The address, size or count that was asked for, and 0 on a refusal.

  // The size of each block that the core grants or frees.
  // High once for each block granted, freed or resized, before req_ready returns. An init may raise it too.
  input  wire        meter_valid,
  // The size of the block granted or freed, in minimum blocks; after a resize, what it gained, in two's
  // complement.
  input  wire [10:0] meter_blocks,

  // The last request, for the counters.
  output wire        outcome_alloc_done,  // An alloc, aligned or not, is in its last busy cycle.
  output wire        outcome_free_done,   // A free is in its last busy cycle.
  output wire        outcome_grows,       // A request that adds to the blocks in use is in its last busy cycle.
  output wire        outcome_shrinks,     // A request that takes from the blocks in use is in its last busy cycle.
  output wire        outcome_init_done,   // An init, or the set-up after reset, is in its last busy cycle.
  output wire [1:0]  outcome_status,      // The last request's rsp_status.
  output wire [10:0] outcome_blocks,      // What the last request added or took, in minimum blocks, if it succeeded.

  output wire [1:0]  status,              // The value of the register STATUS.
  output wire [31:0] address,             // The value of the register ADDRESS.
  output wire [31:0] block_size           // The answer to the last request for a size.
);
  localparam [3:0] OP_ALLOC = 4'd0;      // The code of an alloc.
  localparam [3:0] OP_FREE = 4'd1;       // The code of a free.
  localparam [3:0] OP_INIT = 4'd2;       // The code of an init.
  localparam [3:0] OP_SIZE = 4'd4;       // The code of a request for a block's size.
  localparam [2:0] STATE_IDLE = 3'd0;    // There is no request.
  localparam [2:0] STATE_OFFER = 3'd1;   // The request is on offer to the core.
  localparam [2:0] STATE_AWAIT = 3'd2;   // The request has been accepted.
  localparam [2:0] STATE_DRAIN = 3'd3;   // The request has been answered, and the core finishes it.
  localparam [2:0] STATE_RETIRE = 3'd4;  // The request is over, and is counted.

  reg  [2:0]  state_q;         // How far the request is. The core's set-up after reset counts as an init.
  reg  [2:0]  state_d;
  reg  [3:0]  op_q;            // The request's code.
  reg  [3:0]  op_d;
  reg  [31:0] size_q;          // The request's req_size.
  reg  [31:0] size_d;
  reg  [31:0] addr_q;          // The request's req_addr.
  reg  [31:0] addr_d;
  reg  [1:0]  held_status_q;   // The request's rsp_status.
  reg  [1:0]  held_status_d;
  reg  [31:0] held_address_q;  // The request's rsp_addr.
  reg  [31:0] held_address_d;
  reg  [10:0] held_blocks_q;   // The size of the request's block, in minimum blocks.
  reg  [10:0] queried_q;       // The answer to the last request for a size, in minimum blocks.
  wire        retiring;        // The request is in its last busy cycle.

  always @* begin
    state_d = state_q;
    op_d = op_q;
    size_d = size_q;
    addr_d = addr_q;
    held_status_d = held_status_q;
    held_address_d = held_address_q;
    case (state_q)
      STATE_IDLE: begin
        size_d = start_size;
        addr_d = start_addr;
        op_d = start_op;
        if (start) state_d = STATE_OFFER;
      end
      STATE_OFFER: begin
        if (req_ready) state_d = STATE_AWAIT;
      end
      STATE_AWAIT: begin
        held_status_d = rsp_status;
        held_address_d = rsp_addr;
        if (rsp_valid) state_d = STATE_DRAIN;
      end
      STATE_DRAIN: begin
        if (req_ready & !writing) state_d = STATE_RETIRE;
      end
      default: state_d = STATE_IDLE;
    endcase
  end

  assign status = held_status_q;
  assign address = held_address_q;
  assign block_size = {16'd0, queried_q, 5'd0};
  assign busy = state_q != STATE_IDLE;
  assign unanswered = (state_q == STATE_OFFER) | (state_q == STATE_AWAIT);
  assign retiring = state_q == STATE_RETIRE;
  assign outcome_alloc_done = retiring & (op_q == OP_ALLOC);
  assign outcome_free_done = retiring & (op_q == OP_FREE);
  assign outcome_init_done = retiring & (op_q == OP_INIT);
  assign outcome_grows = outcome_alloc_done;
  assign outcome_shrinks = outcome_free_done;
  assign outcome_status = held_status_q;
  assign outcome_blocks = held_blocks_q;
  assign req_valid = state_q == STATE_OFFER;
  assign req_op = op_q;
  assign req_addr = addr_q;
  assign req_size = size_q;
  assign rsp_ready = 1'b1;

  always @(posedge clk) begin
    if (rst) state_q <= STATE_DRAIN;
    else state_q <= state_d;
    if (rst) op_q <= 4'd2;
    else op_q <= op_d;
    size_q <= size_d;
    addr_q <= addr_d;
    if (rst) held_status_q <= 2'd0;
    else held_status_q <= held_status_d;
    if (rst) held_address_q <= 32'd0;
    else held_address_q <= held_address_d;
    held_blocks_q <= meter_valid ? meter_blocks : held_blocks_q;
    if (rst) queried_q <= 11'd0;
    else queried_q <=
        ((state_q == STATE_DRAIN) & (op_q == OP_SIZE)) ? held_address_q[15:5] :
        queried_q;
  end
endmodule

// Counts bytes in use, their peak, failed allocs and bad frees.
module pool_wishbone__hw_counters (
  input  wire        clk,              // Everything happens on its rising edge.
  input  wire        rst,              // Synchronous reset. Two cycles of it suffice.
  input  wire        clear,            // Lowers the peak to what is in use, and the counts to 0.

  // The last request.
  input  wire        last_alloc_done,  // An alloc, aligned or not, is in its last busy cycle.
  input  wire        last_free_done,   // A free is in its last busy cycle.
  input  wire        last_grows,       // A request that adds to the blocks in use is in its last busy cycle.
  input  wire        last_shrinks,     // A request that takes from the blocks in use is in its last busy cycle.
  input  wire        last_init_done,   // An init, or the set-up after reset, is in its last busy cycle.
  input  wire [1:0]  last_status,      // The last request's rsp_status.
  input  wire [10:0] last_blocks,      // What the last request added or took, in minimum blocks, if it succeeded.

  output wire [31:0] in_use,           // The value of the register IN_USE.
  output wire [31:0] peak,             // The value of the register PEAK.
  output wire [31:0] failed_allocs,    // The value of the register FAILED_ALLOCS.
  output wire [31:0] bad_frees,        // The value of the register BAD_FREES.
  output wire        settling          // The peak has yet to follow an alloc, which takes a cycle.
);
  localparam [1:0] STATUS_OK = 2'd0;             // The status of a request that was carried out.
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;  // The status of a request for which no free block was large enough.

  reg  [10:0] used_q;     // Minimum blocks in use.
  reg  [10:0] most_q;     // The most minimum blocks that have been in use.
  reg  [31:0] failed_q;   // Allocs that were out of memory.
  reg  [31:0] refused_q;  // Frees that were refused.
  reg         grown_q;    // An alloc ended a cycle ago.

  assign in_use = {16'd0, used_q, 5'd0};
  assign peak = {16'd0, most_q, 5'd0};
  assign failed_allocs = failed_q;
  assign bad_frees = refused_q;
  assign settling = grown_q;

  always @(posedge clk) begin
    if (rst) used_q <= 11'd0;
    else used_q <=
        (last_init_done & (last_status == STATUS_OK)) ? 11'd0 :
        (last_status == STATUS_OK) ? (last_grows ? (used_q + last_blocks) : last_shrinks ? (used_q
            - last_blocks) : used_q) :
        used_q;
    if (rst) most_q <= 11'd0;
    else most_q <=
        (last_init_done & (last_status == STATUS_OK)) ? 11'd0 :
        (clear | (used_q > most_q)) ? used_q :
        most_q;
    if (rst) failed_q <= 32'd0;
    else failed_q <=
        clear ? 32'd0 :
        (last_alloc_done & (last_status == STATUS_OUT_OF_MEMORY)) ? (failed_q + 32'd1) :
        failed_q;
    if (rst) refused_q <= 32'd0;
    else refused_q <=
        clear ? 32'd0 :
        (last_free_done & (last_status != STATUS_OK)) ? (refused_q + 32'd1) :
        refused_q;
    grown_q <= last_grows;
  end
endmodule

// Counts one pool's free blocks, and the fewest that there have been.
module pool_wishbone__hw_gauge (
  input  wire        clk,             // Everything happens on its rising edge.
  input  wire        rst,             // Synchronous reset. Two cycles of it suffice.

  // The last request.
  input  wire        last_grows,      // A request that adds to the blocks in use is in its last busy cycle.
  input  wire        last_shrinks,    // A request that takes from the blocks in use is in its last busy cycle.
  input  wire        last_init_done,  // An init, or the set-up after reset, is in its last busy cycle.
  input  wire [1:0]  last_status,     // The last request's rsp_status.
  input  wire [10:0] last_blocks,     // What the last request added or took, in minimum blocks, if it succeeded.

  input  wire        clear,           // Raises the fewest free blocks to those that are free now.
  input  wire        choose,          // This edge writes the register POOL.
  input  wire [31:0] choice,          // The value that is written to POOL.
  output wire [7:0]  free_now,        // The free blocks, or 0 unless POOL names this pool.
  output wire [7:0]  free_at_least,   // The fewest free blocks, or 0 unless POOL names this pool.
  output wire [10:0] block_size       // The minimum blocks in each of its blocks, or 0 unless POOL names this pool.
);
  localparam [7:0] COUNT = 8'h80;      // The pool's blocks.
  localparam [7:0] MINUS_ONE = 8'hff;  // What a grant adds to the free blocks.
  localparam [31:0] NUMBER = 32'd0;    // The pool's number, counted from the smallest size.
  // The minimum blocks in each of its blocks, by which the gauge knows the pool's requests.
  localparam [10:0] SIZE = 11'd1;

  reg         chosen_q;  // POOL names this pool.
  reg  [7:0]  free_q;    // The free blocks.
  reg  [7:0]  least_q;   // The fewest free blocks since a clear or an init.
  wire        moves;     // A request that granted or freed a block of this pool is in its last busy cycle.
  wire [7:0]  step;      // What that request adds to the free blocks.
  wire [7:0]  moved;     // The free blocks after that request.

  assign moves = (last_grows | last_shrinks) & !(|last_status) & (last_blocks == SIZE);
  assign step = last_grows ? MINUS_ONE : 8'd1;
  assign moved = free_q + step;
  assign block_size = chosen_q ? SIZE : 11'd0;
  assign free_now = chosen_q ? free_q : 8'd0;
  assign free_at_least = chosen_q ? least_q : 8'd0;

  always @(posedge clk) begin
    if (rst) chosen_q <= 1'b1;
    else chosen_q <= choose ? (choice == NUMBER) : chosen_q;
    if (rst) free_q <= 8'h80;
    else free_q <= (last_init_done & !(|last_status)) ? COUNT : moves ? moved : free_q;
    if (rst) least_q <= 8'h80;
    else least_q <=
        (last_init_done & !(|last_status)) ? COUNT :
        clear ? free_q :
        (moves & last_grows & (free_q == least_q)) ? moved :
        least_q;
  end
endmodule

// A variant of pool_wishbone__hw_gauge, which has the comments.
module pool_wishbone__hw_gauge_1 (
  input  wire        clk,
  input  wire        rst,
  input  wire        last_grows,
  input  wire        last_shrinks,
  input  wire        last_init_done,
  input  wire [1:0]  last_status,
  input  wire [10:0] last_blocks,
  input  wire        clear,
  input  wire        choose,
  input  wire [31:0] choice,
  output wire [6:0]  free_now,
  output wire [6:0]  free_at_least,
  output wire [10:0] block_size
);
  localparam [6:0] COUNT = 7'd64;
  localparam [6:0] MINUS_ONE = 7'h7f;
  localparam [31:0] NUMBER = 32'd1;
  localparam [10:0] SIZE = 11'd4;

  reg         chosen_q;
  reg  [6:0]  free_q;
  reg  [6:0]  least_q;
  wire        moves;
  wire [6:0]  step;
  wire [6:0]  moved;

  assign moves = (last_grows | last_shrinks) & !(|last_status) & (last_blocks == SIZE);
  assign step = last_grows ? MINUS_ONE : 7'd1;
  assign moved = free_q + step;
  assign block_size = chosen_q ? SIZE : 11'd0;
  assign free_now = chosen_q ? free_q : 7'd0;
  assign free_at_least = chosen_q ? least_q : 7'd0;

  always @(posedge clk) begin
    if (rst) chosen_q <= 1'b0;
    else chosen_q <= choose ? (choice == NUMBER) : chosen_q;
    if (rst) free_q <= 7'd64;
    else free_q <= (last_init_done & !(|last_status)) ? COUNT : moves ? moved : free_q;
    if (rst) least_q <= 7'd64;
    else least_q <=
        (last_init_done & !(|last_status)) ? COUNT :
        clear ? free_q :
        (moves & last_grows & (free_q == least_q)) ? moved :
        least_q;
  end
endmodule

// A variant of pool_wishbone__hw_gauge, which has the comments.
module pool_wishbone__hw_gauge_2 (
  input  wire        clk,
  input  wire        rst,
  input  wire        last_grows,
  input  wire        last_shrinks,
  input  wire        last_init_done,
  input  wire [1:0]  last_status,
  input  wire [10:0] last_blocks,
  input  wire        clear,
  input  wire        choose,
  input  wire [31:0] choice,
  output wire [4:0]  free_now,
  output wire [4:0]  free_at_least,
  output wire [10:0] block_size
);
  localparam [4:0] COUNT = 5'd16;
  localparam [4:0] MINUS_ONE = 5'd31;
  localparam [31:0] NUMBER = 32'd2;
  localparam [10:0] SIZE = 11'd16;

  reg         chosen_q;
  reg  [4:0]  free_q;
  reg  [4:0]  least_q;
  wire        moves;
  wire [4:0]  step;
  wire [4:0]  moved;

  assign moves = (last_grows | last_shrinks) & !(|last_status) & (last_blocks == SIZE);
  assign step = last_grows ? MINUS_ONE : 5'd1;
  assign moved = free_q + step;
  assign block_size = chosen_q ? SIZE : 11'd0;
  assign free_now = chosen_q ? free_q : 5'd0;
  assign free_at_least = chosen_q ? least_q : 5'd0;

  always @(posedge clk) begin
    if (rst) chosen_q <= 1'b0;
    else chosen_q <= choose ? (choice == NUMBER) : chosen_q;
    if (rst) free_q <= 5'd16;
    else free_q <= (last_init_done & !(|last_status)) ? COUNT : moves ? moved : free_q;
    if (rst) least_q <= 5'd16;
    else least_q <=
        (last_init_done & !(|last_status)) ? COUNT :
        clear ? free_q :
        (moves & last_grows & (free_q == least_q)) ? moved :
        least_q;
  end
endmodule

// A variant of pool_wishbone__hw_gauge, which has the comments.
module pool_wishbone__hw_gauge_3 (
  input  wire        clk,
  input  wire        rst,
  input  wire        last_grows,
  input  wire        last_shrinks,
  input  wire        last_init_done,
  input  wire [1:0]  last_status,
  input  wire [10:0] last_blocks,
  input  wire        clear,
  input  wire        choose,
  input  wire [31:0] choice,
  output wire [3:0]  free_now,
  output wire [3:0]  free_at_least,
  output wire [10:0] block_size
);
  localparam [3:0] COUNT = 4'd8;
  localparam [3:0] MINUS_ONE = 4'd15;
  localparam [31:0] NUMBER = 32'd3;
  localparam [10:0] SIZE = 11'd64;

  reg         chosen_q;
  reg  [3:0]  free_q;
  reg  [3:0]  least_q;
  wire        moves;
  wire [3:0]  step;
  wire [3:0]  moved;

  assign moves = (last_grows | last_shrinks) & !(|last_status) & (last_blocks == SIZE);
  assign step = last_grows ? MINUS_ONE : 4'd1;
  assign moved = free_q + step;
  assign block_size = chosen_q ? SIZE : 11'd0;
  assign free_now = chosen_q ? free_q : 4'd0;
  assign free_at_least = chosen_q ? least_q : 4'd0;

  always @(posedge clk) begin
    if (rst) chosen_q <= 1'b0;
    else chosen_q <= choose ? (choice == NUMBER) : chosen_q;
    if (rst) free_q <= 4'd8;
    else free_q <= (last_init_done & !(|last_status)) ? COUNT : moves ? moved : free_q;
    if (rst) least_q <= 4'd8;
    else least_q <=
        (last_init_done & !(|last_status)) ? COUNT :
        clear ? free_q :
        (moves & last_grows & (free_q == least_q)) ? moved :
        least_q;
  end
endmodule

// The registers, for any bus. It is a requester like any other, with one request under way.
module pool_wishbone__hw_register_block (
  input  wire        clk,           // Everything happens on its rising edge.
  input  wire        rst,           // Synchronous reset. Two cycles of it suffice.

  // Reads, from the slave adapter.
  input  wire [9:0]  read_word,     // The read's offset, in words.
  output wire        read_ready,    // The read may end. The data is right in every cycle in which this is high.
  input  wire        read_commit,   // The read ends on this edge.
  output wire [31:0] read_data,     // The register's value, or 0 if the read is refused.

  // Writes, from the slave adapter.
  input  wire [9:0]  write_word,    // The write's offset, in words.
  input  wire [31:0] write_data,    // The data to write.
  input  wire        write_whole,   // The write has all four bytes.
  output wire        write_ready,   // The write may end, in this cycle or, if no read comes between, in the next.
  input  wire        write_commit,  // The write ends, and takes effect, on this edge.

  // Requests to the core.
  output wire        req_valid,     // A request is offered.
  input  wire        req_ready,     // An edge where this and req_valid are high accepts the request.
  output wire [3:0]  req_op,        // Which request.
  output wire [31:0] req_size,      // A size in bytes.
  output wire [31:0] req_addr,      // A byte address.

  // The core's responses.
  input  wire        rsp_valid,     // A response is offered, and is held until it is taken.
  output wire        rsp_ready,     // An edge where this and rsp_valid are high takes the response.
  input  wire [1:0]  rsp_status,    // How the request ended.
  input  wire [31:0] rsp_addr,      // The address, size or count that was asked for, and 0 on a refusal.

  // The size of each block that the core grants or frees.
  // High once for each block granted, freed or resized, before req_ready returns. An init may raise it too.
  input  wire        meter_valid,
  // The size of the block granted or freed, in minimum blocks; after a resize, what it gained, in two's
  // complement.
  input  wire [10:0] meter_blocks
);
  // The last request's address, size or count; 0 if it has none, or was refused.
  localparam [4:0] AT_ADDRESS = 5'd1;
  localparam [4:0] AT_STATUS = 5'd4;           // How the last request ended.
  // Whether another access would have to wait. Poll it on a bus that the core's master shares.
  localparam [4:0] AT_PROGRESS = 5'd5;
  // Any value sets PEAK to IN_USE, each POOL_LEAST to its POOL_FREE, and FAILED_ALLOCS, BAD_FREES and the faults of the buses to 0.
  localparam [4:0] AT_CLEAR = 5'd7;
  localparam [4:0] AT_IN_USE = 5'd8;           // Bytes in live blocks, with their headers and rounding.
  localparam [4:0] AT_PEAK = 5'd9;             // The highest that IN_USE has been.
  localparam [4:0] AT_FAILED_ALLOCS = 5'd10;   // Allocs that were out of memory, modulo 2^32.
  localparam [4:0] AT_BAD_FREES = 5'd11;       // Frees that were refused, modulo 2^32.
  localparam [4:0] AT_FAULTS = 5'd12;          // What has gone wrong. The faults of the buses stay set until CLEAR.
  // Bytes in the block of the last QUERY, or 0 outside the heap. Where no live block starts it is 0 with --ops size, and else arbitrary.
  localparam [4:0] AT_BLOCK_SIZE = 5'd14;
  // Chooses the pool that POOL_FREE and POOL_LEAST show, counted from 0 by rising size. It is 0 after reset.
  localparam [4:0] AT_POOL = 5'd15;
  // 'hwa1' in ASCII, which is 0x68776131, if CONFIG.CORE_HIGH is 0; else 'hwa2'.
  localparam [4:0] AT_ID = 5'd16;
  localparam [4:0] AT_CONFIG = 5'd17;          // The options that the core was generated with.
  localparam [4:0] AT_BASE = 5'd18;            // The address of the heap's first byte.
  localparam [4:0] AT_HEAP = 5'd19;            // The heap's size in bytes, as generated.
  localparam [4:0] AT_FEATURES = 5'd20;        // What the core does, for a driver that serves any.
  // The bytes in each block of the chosen pool, or 0 if there is no such pool.
  localparam [4:0] AT_POOL_SIZE = 5'd29;
  localparam [4:0] AT_POOL_FREE = 5'd30;       // The free blocks in the chosen pool, or 0 if there is no such pool.
  // The lowest that the chosen pool's POOL_FREE has been since a reset, an init or a CLEAR.
  localparam [4:0] AT_POOL_LEAST = 5'd31;
  localparam [31:0] VALUE_BASE = 32'd0;        // What BASE holds.
  localparam [31:0] VALUE_FEATURES = 32'h808;  // What FEATURES holds.
  localparam [31:0] VALUE_CONFIG = 32'h2522;   // What CONFIG holds.
  localparam [31:0] VALUE_HEAP = 32'h9000;     // What HEAP holds.
  localparam [31:0] VALUE_ID = 32'h68776132;   // What ID holds.

  wire        read_refused;                  // No register can be read at the read's offset.
  wire        write_refused;                 // The write will only set a fault.
  reg  [1:0]  faults_q;                      // The register FAULTS.
  wire [1:0]  new_faults;                    // The faults of this cycle.
  wire [1:0]  progress;                      // The value of the register PROGRESS.
  wire        busy;                          // A request is not over, or not yet counted.
  wire        writing;                       // A write to a register takes effect on this edge.
  wire        clearing;                      // A write to CLEAR takes effect on this edge.
  wire [31:0] pool_free;                     // The value of the register POOL_FREE.
  wire [31:0] pool_least;                    // The value of the register POOL_LEAST.
  wire [10:0] pool_size;                     // The value of the register POOL_SIZE, in minimum blocks.
  wire [4:0]  read_decoder_index;
  wire [4:0]  write_decoder_index;
  wire        write_decoder_refused;
  wire        write_decoder_starts;
  wire [3:0]  write_decoder_op;
  wire [31:0] operands_size;
  wire [31:0] operands_addr;
  wire        sequencer_busy;
  wire        sequencer_unanswered;
  wire        sequencer_outcome_alloc_done;
  wire        sequencer_outcome_free_done;
  wire        sequencer_outcome_grows;
  wire        sequencer_outcome_shrinks;
  wire        sequencer_outcome_init_done;
  wire [1:0]  sequencer_outcome_status;
  wire [10:0] sequencer_outcome_blocks;
  wire [1:0]  sequencer_status;
  wire [31:0] sequencer_address;
  wire [31:0] sequencer_block_size;
  wire [31:0] counters_in_use;
  wire [31:0] counters_peak;
  wire [31:0] counters_failed_allocs;
  wire [31:0] counters_bad_frees;
  wire        counters_settling;
  wire [7:0]  gauges_0_free_now;
  wire [7:0]  gauges_0_free_at_least;
  wire [10:0] gauges_0_block_size;
  wire [6:0]  gauges_1_free_now;
  wire [6:0]  gauges_1_free_at_least;
  wire [10:0] gauges_1_block_size;
  wire [4:0]  gauges_2_free_now;
  wire [4:0]  gauges_2_free_at_least;
  wire [10:0] gauges_2_block_size;
  wire [3:0]  gauges_3_free_now;
  wire [3:0]  gauges_3_free_at_least;
  wire [10:0] gauges_3_block_size;

  assign busy = sequencer_busy | counters_settling;
  assign write_refused = write_decoder_refused;
  assign writing = write_commit & !write_decoder_refused;
  assign clearing = writing & (write_decoder_index == AT_CLEAR);
  assign pool_free = {24'd0, gauges_0_free_now} | {25'd0, gauges_1_free_now} | {27'd0,
      gauges_2_free_now} | {28'd0, gauges_3_free_now};
  assign pool_least = {24'd0, gauges_0_free_at_least} | {25'd0, gauges_1_free_at_least} | {27'd0,
      gauges_2_free_at_least} | {28'd0, gauges_3_free_at_least};
  assign pool_size = gauges_0_block_size | gauges_1_block_size | gauges_2_block_size |
      gauges_3_block_size;
  assign new_faults[0] = (read_commit & read_refused) | (write_commit & write_refused);
  assign new_faults[1] = 1'b0;
  assign progress[0] = busy;
  assign progress[1] = sequencer_unanswered;
  assign read_data =
      read_refused ? 32'd0 :
      (read_decoder_index == AT_ADDRESS) ? sequencer_address :
      (read_decoder_index == AT_STATUS) ? {30'd0, sequencer_status} :
      (read_decoder_index == AT_PROGRESS) ? {30'd0, progress} :
      (read_decoder_index == AT_IN_USE) ? counters_in_use :
      (read_decoder_index == AT_PEAK) ? counters_peak :
      (read_decoder_index == AT_FAILED_ALLOCS) ? counters_failed_allocs :
      (read_decoder_index == AT_BAD_FREES) ? counters_bad_frees :
      (read_decoder_index == AT_FAULTS) ? {30'd0, faults_q} :
      (read_decoder_index == AT_BLOCK_SIZE) ? sequencer_block_size :
      (read_decoder_index == AT_ID) ? VALUE_ID :
      (read_decoder_index == AT_CONFIG) ? VALUE_CONFIG :
      (read_decoder_index == AT_BASE) ? VALUE_BASE :
      (read_decoder_index == AT_HEAP) ? VALUE_HEAP :
      (read_decoder_index == AT_FEATURES) ? VALUE_FEATURES :
      (read_decoder_index == AT_POOL_FREE) ? pool_free :
      (read_decoder_index == AT_POOL_LEAST) ? pool_least :
      (read_decoder_index == AT_POOL_SIZE) ? {16'd0, pool_size, 5'd0} :
      32'd0;

  always @(posedge clk) begin
    if (rst) faults_q <= 2'd0;
    else faults_q <= clearing ? new_faults : faults_q | new_faults;
  end

  // Says what a read does.
  pool_wishbone__hw_decoder read_decoder (
    .word(read_word),
    .whole(1'b1),
    .unanswered(sequencer_unanswered),
    .busy(busy),
    .index(read_decoder_index),
    .refused(read_refused),
    .ready(read_ready)
  );

  // Says what a write does.
  pool_wishbone__hw_decoder_1 write_decoder (
    .word(write_word),
    .whole(write_whole),
    .unanswered(sequencer_unanswered),
    .busy(busy),
    .index(write_decoder_index),
    .refused(write_decoder_refused),
    .ready(write_ready),
    .starts(write_decoder_starts),
    .op(write_decoder_op)
  );

  // Gives a write's request its operands.
  pool_wishbone__hw_operands operands (
    .value(write_data),
    .size(operands_size),
    .addr(operands_addr)
  );

  // Makes the requests.
  pool_wishbone__hw_sequencer sequencer (
    .clk(clk),
    .rst(rst),
    .start(writing & write_decoder_starts),
    .start_op(write_decoder_op),
    .start_size(operands_size),
    .start_addr(operands_addr),
    .writing(1'b0),
    .busy(sequencer_busy),
    .unanswered(sequencer_unanswered),
    .req_valid(req_valid),
    .req_ready(req_ready),
    .req_op(req_op),
    .req_size(req_size),
    .req_addr(req_addr),
    .rsp_valid(rsp_valid),
    .rsp_ready(rsp_ready),
    .rsp_status(rsp_status),
    .rsp_addr(rsp_addr),
    .meter_valid(meter_valid),
    .meter_blocks(meter_blocks),
    .outcome_alloc_done(sequencer_outcome_alloc_done),
    .outcome_free_done(sequencer_outcome_free_done),
    .outcome_grows(sequencer_outcome_grows),
    .outcome_shrinks(sequencer_outcome_shrinks),
    .outcome_init_done(sequencer_outcome_init_done),
    .outcome_status(sequencer_outcome_status),
    .outcome_blocks(sequencer_outcome_blocks),
    .status(sequencer_status),
    .address(sequencer_address),
    .block_size(sequencer_block_size)
  );

  // Counts the bytes in use, their peak, and the requests that fail.
  pool_wishbone__hw_counters counters (
    .clk(clk),
    .rst(rst),
    .clear(clearing),
    .last_alloc_done(sequencer_outcome_alloc_done),
    .last_free_done(sequencer_outcome_free_done),
    .last_grows(sequencer_outcome_grows),
    .last_shrinks(sequencer_outcome_shrinks),
    .last_init_done(sequencer_outcome_init_done),
    .last_status(sequencer_outcome_status),
    .last_blocks(sequencer_outcome_blocks),
    .in_use(counters_in_use),
    .peak(counters_peak),
    .failed_allocs(counters_failed_allocs),
    .bad_frees(counters_bad_frees),
    .settling(counters_settling)
  );

  // Counts a pool's free blocks.
  pool_wishbone__hw_gauge gauges_0 (
    .clk(clk),
    .rst(rst),
    .last_grows(sequencer_outcome_grows),
    .last_shrinks(sequencer_outcome_shrinks),
    .last_init_done(sequencer_outcome_init_done),
    .last_status(sequencer_outcome_status),
    .last_blocks(sequencer_outcome_blocks),
    .clear(clearing),
    .choose(writing & (write_decoder_index == AT_POOL)),
    .choice(write_data),
    .free_now(gauges_0_free_now),
    .free_at_least(gauges_0_free_at_least),
    .block_size(gauges_0_block_size)
  );

  pool_wishbone__hw_gauge_1 gauges_1 (
    .clk(clk),
    .rst(rst),
    .last_grows(sequencer_outcome_grows),
    .last_shrinks(sequencer_outcome_shrinks),
    .last_init_done(sequencer_outcome_init_done),
    .last_status(sequencer_outcome_status),
    .last_blocks(sequencer_outcome_blocks),
    .clear(clearing),
    .choose(writing & (write_decoder_index == AT_POOL)),
    .choice(write_data),
    .free_now(gauges_1_free_now),
    .free_at_least(gauges_1_free_at_least),
    .block_size(gauges_1_block_size)
  );

  pool_wishbone__hw_gauge_2 gauges_2 (
    .clk(clk),
    .rst(rst),
    .last_grows(sequencer_outcome_grows),
    .last_shrinks(sequencer_outcome_shrinks),
    .last_init_done(sequencer_outcome_init_done),
    .last_status(sequencer_outcome_status),
    .last_blocks(sequencer_outcome_blocks),
    .clear(clearing),
    .choose(writing & (write_decoder_index == AT_POOL)),
    .choice(write_data),
    .free_now(gauges_2_free_now),
    .free_at_least(gauges_2_free_at_least),
    .block_size(gauges_2_block_size)
  );

  pool_wishbone__hw_gauge_3 gauges_3 (
    .clk(clk),
    .rst(rst),
    .last_grows(sequencer_outcome_grows),
    .last_shrinks(sequencer_outcome_shrinks),
    .last_init_done(sequencer_outcome_init_done),
    .last_status(sequencer_outcome_status),
    .last_blocks(sequencer_outcome_blocks),
    .clear(clearing),
    .choose(writing & (write_decoder_index == AT_POOL)),
    .choice(write_data),
    .free_now(gauges_3_free_now),
    .free_at_least(gauges_3_free_at_least),
    .block_size(gauges_3_block_size)
  );
endmodule

// Turns a request's bytes into minimum blocks, and makes the checks that need no state.
module pool_wishbone__hw_request_decoder (
  input  wire [3:0]  op,           // The request's code, from req_op.
  input  wire [31:0] size,         // The request's size, from req_size.
  input  wire [31:0] addr,         // The request's address, from req_addr.
  output wire        alloc,        // The request is an alloc that passes the checks.
  output wire        free,         // The request is a free that passes the checks.
  output wire        init,         // The request is an init that passes the checks.
  output wire        query,        // The request is a request for a size that passes the checks.
  output wire        refused,      // The request fails the checks.
  output wire        bad_request,  // If the request is refused, that is for its op or size, and not for its address.
  output wire [10:0] block         // The minimum block at addr, even in an init.
);
  localparam [4:0] BLOCK_MASK = 5'd31;     // The bits of an offset within a minimum block.
  localparam [10:0] BLOCKS = 11'h480;      // Minimum blocks in the heap.
  localparam [3:0] OP_ALLOC = 4'd0;        // The code of an alloc.
  localparam [3:0] OP_FREE = 4'd1;         // The code of a free.
  localparam [3:0] OP_INIT = 4'd2;         // The code of an init.
  localparam [3:0] OP_SIZE = 4'd4;         // The code of a request for a block's size.
  localparam [27:0] ORIGIN_BLOCK = 28'd0;  // The first payload's address, in minimum blocks.
  localparam [4:0] ORIGIN_BYTE = 5'd0;     // Every payload's offset within its minimum block.

  wire        op_is_alloc;    // op is alloc, whatever the checks say.
  wire        op_is_init;     // op is init, whatever the checks say.
  wire        names_free;     // The request is a free with the size that it needs.
  wire        names_query;    // The request is a request for a size.
  wire        below_the_end;  // The low bits of number are less than blocks.
  wire        manageable;     // whole_blocks is at most blocks.
  wire        has_size;       // size is not 0.
  wire        is_whole;       // size is a number of minimum blocks that fits whole_blocks.
  wire        is_manageable;  // The same as manageable.
  wire        in_heap;        // addr is that of a minimum block in the heap.
  wire [10:0] whole_blocks;   // The whole minimum blocks in size, if an init can take that many.
  // The minimum block at addr, with a spare bit, so that an address below the heap cannot wrap into it.
  wire [27:0] number;

  assign op_is_alloc = op == OP_ALLOC;
  assign op_is_init = op == OP_INIT;
  assign whole_blocks = size[15:5];
  assign number = {1'b0, addr[31:5]} - ORIGIN_BLOCK;
  assign block = number[10:0];
  assign below_the_end = (!number[7] & !number[8] & !number[9]) | !number[10];
  assign manageable = whole_blocks == BLOCKS;
  assign has_size = |size;
  assign is_whole = !(|size[31:16]) & !(|(size & {27'd0, BLOCK_MASK}));
  assign is_manageable = manageable;
  assign alloc = op_is_alloc & has_size;
  assign init = op_is_init & has_size & is_whole & is_manageable;
  assign names_free = op == OP_FREE;
  assign names_query = op == OP_SIZE;
  assign in_heap = ((addr & {27'd0, BLOCK_MASK}) == {27'd0, ORIGIN_BYTE}) & !(|number[27:11]) &
      below_the_end;
  assign free = names_free & in_heap;
  assign query = names_query & in_heap;
  assign bad_request = !(names_free | names_query);
  assign refused = !(alloc | init | (!bad_request & in_heap));
endmodule

// A queue in which a request reserves its answer's slot, so that no answer ever has to wait.
module pool_wishbone__hw_slot_ring (
  input  wire        clk,      // Everything happens on its rising edge.
  input  wire        rst,      // Synchronous reset. Two cycles of it suffice.
  output wire        room,     // A slot is not spoken for.
  input  wire        reserve,  // Speaks for a slot on this edge.
  input  wire        push,     // Fills the oldest slot that is spoken for and empty.
  input  wire [15:0] pushed,   // What a push puts in its slot.
  output wire        valid,    // Some slot is filled.
  input  wire        ready,    // Frees the oldest slot, if it is filled.
  output wire [15:0] front     // What the oldest filled slot holds, or 0 if none is filled.
);
  reg  [4:0]  reserved_q;  // The slots that are spoken for, counted in unary.
  reg  [4:0]  filled_q;    // The slots that are filled, counted in unary.
  reg  [4:0]  newest_q;    // One-hot: the slot to fill next.
  reg  [4:0]  oldest_q;    // One-hot: the slot at the front.
  reg  [15:0] slots_0_q;   // What each slot holds.
  reg  [15:0] slots_1_q;
  reg  [15:0] slots_2_q;
  reg  [15:0] slots_3_q;
  reg  [15:0] slots_4_q;
  wire        taken;       // This edge frees a slot.
  wire [15:0] shown_0;     // By slot: its contents if it is the oldest and filled, else 0.
  wire [15:0] shown_1;
  wire [15:0] shown_2;
  wire [15:0] shown_3;
  wire [15:0] shown_4;

  assign room = !reserved_q[4];
  assign valid = |filled_q;
  assign taken = valid & ready;
  assign shown_0 = (filled_q[0] & oldest_q[0]) ? slots_0_q : 16'd0;
  assign shown_1 = (filled_q[1] & oldest_q[1]) ? slots_1_q : 16'd0;
  assign shown_2 = (filled_q[2] & oldest_q[2]) ? slots_2_q : 16'd0;
  assign shown_3 = (filled_q[3] & oldest_q[3]) ? slots_3_q : 16'd0;
  assign shown_4 = (filled_q[4] & oldest_q[4]) ? slots_4_q : 16'd0;
  assign front = shown_0 | shown_1 | shown_2 | shown_3 | shown_4;

  always @(posedge clk) begin
    if (rst) reserved_q <= 5'd0;
    else reserved_q <=
        (reserve & !taken) ? {reserved_q[3:0], 1'b1} :
        (taken & !reserve) ? {1'b0, reserved_q[4:1]} :
        reserved_q;
    if (rst) filled_q <= 5'd0;
    else filled_q <=
        push ? ((taken ? (filled_q & ~oldest_q) : filled_q) | newest_q) :
        taken ? (filled_q & ~oldest_q) :
        filled_q;
    if (rst) newest_q <= 5'd1;
    else newest_q <= push ? {newest_q[3:0], newest_q[4]} : newest_q;
    if (rst) oldest_q <= 5'd1;
    else oldest_q <= taken ? {oldest_q[3:0], oldest_q[4]} : oldest_q;
    slots_0_q <= !filled_q[0] ? pushed : slots_0_q;
    slots_1_q <= !filled_q[1] ? pushed : slots_1_q;
    slots_2_q <= !filled_q[2] ? pushed : slots_2_q;
    slots_3_q <= !filled_q[3] ? pushed : slots_3_q;
    slots_4_q <= !filled_q[4] ? pushed : slots_4_q;
  end
endmodule

// Makes rsp_addr from an answer.
module pool_wishbone__hw_answer_word (
  input  wire        granted,      // A response is on offer, and is no refusal.
  input  wire        has_address,  // The answer is the address of the minimum block number.
  input  wire        has_bytes,    // The answer is the bytes in number minimum blocks.
  input  wire [10:0] number,       // The block, size or count that the answer is made from.
  output wire [31:0] word          // The value of rsp_addr.
);
  localparam [31:0] ORIGIN = 32'd0;  // The first payload's address.

  assign word =
      (granted & has_address) ? (ORIGIN + {16'd0, number, 5'd0}) :
      (granted & has_bytes) ? {16'd0, number, 5'd0} :
      32'd0;
endmodule

// A ring of responses. A request reserves its slot when accepted, so the pipeline never stalls
// and req_ready does not depend on rsp_ready.
module pool_wishbone__hw_response_queue (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.
  output wire        room,                // The answer to one more request will have a place.
  input  wire        reserve,             // This edge accepts a request.

  // The core's answer.
  input  wire        answer_valid,        // This edge takes the answer.
  input  wire [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  input  wire        answer_has_address,
  input  wire        answer_has_bytes,    // If the request succeeded, the answer is the bytes in number minimum blocks.
  input  wire [10:0] answer_number,       // The block, size or count that the answer is made from.

  // The core's responses.
  output wire        rsp_valid,           // A response is offered, and is held until it is taken.
  input  wire        rsp_ready,           // An edge where this and rsp_valid are high takes the response.
  output wire [1:0]  rsp_status,          // How the request ended.
  output wire [31:0] rsp_addr             // The address, size or count that was asked for, and 0 on a refusal.
);
  localparam [1:0] STATUS_OK = 2'd0;

  wire [1:0]  kinds;       // The answer's {has_count, has_bytes}.
  wire [15:0] ring_front;

  assign kinds[0] = answer_has_bytes;
  assign kinds[1] = 1'b0;
  assign rsp_status = ring_front[1:0];

  // Each slot is {has_count, has_bytes, number, has_address, status}, less what the core never answers.
  pool_wishbone__hw_slot_ring ring (
    .clk(clk),
    .rst(rst),
    .room(room),
    .reserve(reserve),
    .push(answer_valid),
    .pushed({kinds, answer_number, answer_has_address, answer_status}),
    .valid(rsp_valid),
    .ready(rsp_ready),
    .front(ring_front)
  );

  // Makes rsp_addr.
  pool_wishbone__hw_answer_word formatter (
    .granted(rsp_status == STATUS_OK),
    .has_address(ring_front[2]),
    .has_bytes(ring_front[14]),
    .number(ring_front[13:3]),
    .word(rsp_addr)
  );

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, ring_front[15]};
endmodule

// What every core has at its ports. It accepts and decodes a request, and then either starts
// the core on it or refuses it a cycle later. It holds each answer until that is taken.
module pool_wishbone__hw_front_end (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.

  // Requests to the core.
  input  wire        req_valid,           // A request is offered.
  output wire        req_ready,           // An edge where this and req_valid are high accepts the request.
  input  wire [3:0]  req_op,              // Which request.
  input  wire [31:0] req_size,            // A size in bytes.
  input  wire [31:0] req_addr,            // A byte address.

  // The core's responses.
  output wire        rsp_valid,           // A response is offered, and is held until it is taken.
  input  wire        rsp_ready,           // An edge where this and rsp_valid are high takes the response.
  output wire [1:0]  rsp_status,          // How the request ended.
  output wire [31:0] rsp_addr,            // The address, size or count that was asked for, and 0 on a refusal.

  // Starts the core on a request.
  input  wire        start_idle,          // The core could start on this edge.
  output wire        start_alloc,         // This edge accepts an alloc of at least a byte.
  output wire        start_free,          // This edge accepts a free of a minimum block in the heap.
  output wire        start_init,          // This edge accepts an init of a size that the heap can have.
  output wire        start_size,          // This edge accepts a request for a size.

  // The core's answer.
  input  wire        answer_valid,        // This edge takes the answer.
  input  wire [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  input  wire        answer_has_address,
  input  wire        answer_has_bytes,    // If the request succeeded, the answer is the bytes in number minimum blocks.
  input  wire [10:0] answer_number,       // The block, size or count that the answer is made from.

  input  wire        stall,               // A refusal waits while this is high.
  output wire [10:0] block                // The minimum block at req_addr, even in an init.
);
  localparam [1:0] STATUS_BAD_REQUEST = 2'd2;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;

  wire        accepted;             // This edge accepts a request.
  reg         refusing_q;           // The last request is yet to be refused.
  reg         senseless_q;          // The request to refuse is a bad request, and not a bad address.
  wire [1:0]  newest;               // The last request's refusal, as {senseless, refusing}.
  // The refusal, as {senseless, refusing}, one and two cycles later, in a pipeline that answers so much
  // later.
  reg  [1:0]  delayed_0_q;
  reg  [1:0]  delayed_1_q;
  wire [1:0]  due;                  // The refusal that is answered in this cycle, as {senseless, refusing}.
  wire        decoder_alloc;
  wire        decoder_free;
  wire        decoder_init;
  wire        decoder_query;
  wire        decoder_refused;
  wire        decoder_bad_request;
  wire        responder_room;

  assign req_ready = start_idle & responder_room;
  assign accepted = req_valid & req_ready;
  assign start_alloc = accepted & decoder_alloc;
  assign start_free = accepted & decoder_free;
  assign start_init = accepted & decoder_init;
  assign start_size = accepted & decoder_query;
  assign newest[0] = refusing_q;
  assign newest[1] = senseless_q;
  assign due = delayed_1_q;

  always @(posedge clk) begin
    if (rst) refusing_q <= 1'b0;
    else refusing_q <= !(refusing_q & stall) ? (accepted & decoder_refused) : refusing_q;
    senseless_q <= !(refusing_q & stall) ? decoder_bad_request : senseless_q;
    if (rst) delayed_0_q <= 2'd0;
    else delayed_0_q <= newest;
    if (rst) delayed_1_q <= 2'd0;
    else delayed_1_q <= delayed_0_q;
  end

  // Sees what is wrong with a request on its face.
  pool_wishbone__hw_request_decoder decoder (
    .op(req_op),
    .size(req_size),
    .addr(req_addr),
    .alloc(decoder_alloc),
    .free(decoder_free),
    .init(decoder_init),
    .query(decoder_query),
    .refused(decoder_refused),
    .bad_request(decoder_bad_request),
    .block(block)
  );

  // Holds the answers.
  pool_wishbone__hw_response_queue responder (
    .clk(clk),
    .rst(rst),
    .room(responder_room),
    .reserve(accepted),
    .answer_valid(due[0] ? !stall : answer_valid),
    .answer_status(due[0] ? (due[1] ? STATUS_BAD_REQUEST : STATUS_BAD_ADDRESS) : answer_status),
    .answer_has_address(answer_has_address),
    .answer_has_bytes(answer_has_bytes),
    .answer_number(answer_number),
    .rsp_valid(rsp_valid),
    .rsp_ready(rsp_ready),
    .rsp_status(rsp_status),
    .rsp_addr(rsp_addr)
  );
endmodule

// Holds a job for one cycle.
module pool_wishbone__hw_stage (
  input  wire        clk,             // Everything happens on its rising edge.
  input  wire        rst,             // Synchronous reset. Two cycles of it suffice.

  // The job that enters on this edge.
  input  wire        coming_asked,    // The job is a request, and so gets an answer.
  input  wire        coming_alloc,    // The job is an alloc.
  input  wire        coming_free,     // The job is a free.
  input  wire        coming_size,     // The job asks for a block's size.
  input  wire        coming_restart,  // The job empties the rings: it is an init, or the first after reset.
  input  wire        coming_seed,     // The job sets up one minimum block, after a restart.

  // The job that the stage holds.
  output wire        job_asked,       // The job is a request, and so gets an answer.
  output wire        job_alloc,       // The job is an alloc.
  output wire        job_free,        // The job is a free.
  output wire        job_size,        // The job asks for a block's size.
  output wire        job_restart,     // The job empties the rings: it is an init, or the first after reset.
  output wire        job_seed         // The job sets up one minimum block, after a restart.
);
  reg         is_asked_q;    // The job gets an answer.
  reg         is_alloc_q;    // The job is an alloc.
  reg         is_free_q;     // The job is a free.
  reg         is_size_q;     // The job asks for a block's size.
  reg         is_restart_q;  // The job empties the rings. Reset puts such a job into the first stage.
  reg         is_seed_q;     // The job sets up one minimum block.

  assign job_asked = is_asked_q;
  assign job_alloc = is_alloc_q;
  assign job_free = is_free_q;
  assign job_size = is_size_q;
  assign job_restart = is_restart_q;
  assign job_seed = is_seed_q;

  always @(posedge clk) begin
    if (rst) is_asked_q <= 1'b0;
    else is_asked_q <= coming_asked;
    if (rst) is_alloc_q <= 1'b0;
    else is_alloc_q <= coming_alloc;
    if (rst) is_free_q <= 1'b0;
    else is_free_q <= coming_free;
    if (rst) is_size_q <= 1'b0;
    else is_size_q <= coming_size;
    if (rst) is_restart_q <= 1'b1;
    else is_restart_q <= coming_restart;
    if (rst) is_seed_q <= 1'b0;
    else is_seed_q <= coming_seed;
  end
endmodule

// A variant of pool_wishbone__hw_stage, which has the comments.
module pool_wishbone__hw_stage_1 (
  input  wire        clk,
  input  wire        rst,
  input  wire        coming_asked,
  input  wire        coming_alloc,
  input  wire        coming_free,
  input  wire        coming_size,
  input  wire        coming_restart,
  input  wire        coming_seed,
  output wire        job_asked,
  output wire        job_alloc,
  output wire        job_free,
  output wire        job_size,
  output wire        job_restart,
  output wire        job_seed
);
  reg         is_asked_q;
  reg         is_alloc_q;
  reg         is_free_q;
  reg         is_size_q;
  reg         is_restart_q;
  reg         is_seed_q;

  assign job_asked = is_asked_q;
  assign job_alloc = is_alloc_q;
  assign job_free = is_free_q;
  assign job_size = is_size_q;
  assign job_restart = is_restart_q;
  assign job_seed = is_seed_q;

  always @(posedge clk) begin
    if (rst) is_asked_q <= 1'b0;
    else is_asked_q <= coming_asked;
    if (rst) is_alloc_q <= 1'b0;
    else is_alloc_q <= coming_alloc;
    if (rst) is_free_q <= 1'b0;
    else is_free_q <= coming_free;
    if (rst) is_size_q <= 1'b0;
    else is_size_q <= coming_size;
    if (rst) is_restart_q <= 1'b0;
    else is_restart_q <= coming_restart;
    if (rst) is_seed_q <= 1'b0;
    else is_seed_q <= coming_seed;
  end
endmodule

// Compares a number with a constant, in plain gates. A carry chain would cost a LUT for each bit.
module pool_wishbone__hw_below (
  input  wire [8:0]  number,   // The number to compare.
  output wire        is_below  // The number is less than the limit.
);
  assign is_below = (!number[0] | !number[1]) & !number[2] & !number[3] & !number[4] & !number[5] &
      !number[6] & !number[7] & !number[8];
endmodule

// A variant of pool_wishbone__hw_below, which has the comments.
module pool_wishbone__hw_below_1 (
  input  wire [10:0] number,
  output wire        is_below
);
  assign is_below = !number[7] & !number[8] & !number[9] & !number[10];

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, number[6:0]};
endmodule

// One pool: which jobs are its own, and the two ends of its ring. Its outputs are 0 for the
// jobs of other pools, so the core joins all pools with an OR.
module pool_wishbone__hw_ring (
  input  wire        clk,           // Everything happens on its rising edge.
  // The job in the sort stage is an alloc, so it goes by its size and not by its block.
  input  wire        by_size,
  // The size of the job in the sort stage: twice its whole minimum blocks, plus 1 for any rest.
  input  wire [8:0]  wanted,
  input  wire [10:0] block,         // The block of the job in the sort stage.
  input  wire        fits_smaller,  // A smaller pool could take the job in the sort stage.
  output wire        fits,          // This pool, or a smaller one, could take the job in the sort stage.
  input  wire        pop,           // The job in the fetch stage takes the slot at its pool's head.
  output wire [7:0]  head_slot,     // The slot at the head, for the job in the fetch stage.
  output wire        stocked,       // The job in the fetch stage is this pool's, and the head is not at the tail.
  output wire        has_both,      // The jobs in the fetch stage and the decide stage are both this pool's.
  input  wire        push,          // The job in the decide stage moves its pool's tail on by a slot.
  output wire [7:0]  tail_slot,     // The slot at the tail, for the job in the decide stage.
  output wire [6:0]  blocks,        // The minimum blocks in the block of the job in the decide stage.
  input  wire        clear          // Empties the ring.
);
  localparam [7:0] FIRST_SLOT = 8'd0;    // The ring's first slot in the RAM.
  localparam [6:0] SIZE = 7'd1;          // The minimum blocks in each of the pool's blocks.
  localparam [7:0] WITHIN_RING = 8'h7f;  // The bits of a pointer that choose a slot. Its highest bit counts the laps.

  reg         fetching_q;           // The job in the fetch stage is this pool's.
  reg         deciding_q;           // The job in the decide stage is this pool's.
  reg  [7:0]  head_q;               // Counts the slots that were taken.
  reg  [7:0]  tail_q;               // Counts the slots that were filled or skipped.
  wire        size_check_is_below;
  wire        end_check_is_below;

  assign fits = by_size ? size_check_is_below : end_check_is_below;
  assign has_both = fetching_q & deciding_q;
  assign stocked = fetching_q & (head_q != tail_q);
  assign head_slot = fetching_q ? (FIRST_SLOT | (head_q & WITHIN_RING)) : 8'd0;
  assign tail_slot = deciding_q ? (FIRST_SLOT | (tail_q & WITHIN_RING)) : 8'd0;
  assign blocks = deciding_q ? SIZE : 7'd0;

  always @(posedge clk) begin
    fetching_q <= fits & !fits_smaller;
    deciding_q <= fetching_q;
    head_q <= clear ? 8'd0 : (fetching_q & pop) ? (head_q + 8'd1) : head_q;
    tail_q <= clear ? 8'd0 : (deciding_q & push) ? (tail_q + 8'd1) : tail_q;
  end

  // Says whether the pool's blocks are large enough.
  pool_wishbone__hw_below size_check (
    .number(wanted),
    .is_below(size_check_is_below)
  );

  // Says whether a block lies before the pool's end.
  pool_wishbone__hw_below_1 end_check (
    .number(block),
    .is_below(end_check_is_below)
  );
endmodule

// A variant of pool_wishbone__hw_below, which has the comments.
module pool_wishbone__hw_below_2 (
  input  wire [8:0]  number,
  output wire        is_below
);
  assign is_below = ((!number[0] & !number[1] & !number[2]) | !number[3]) & !number[4] & !number[5]
      & !number[6] & !number[7] & !number[8];
endmodule

// A variant of pool_wishbone__hw_below, which has the comments.
module pool_wishbone__hw_below_3 (
  input  wire [10:0] number,
  output wire        is_below
);
  assign is_below = (!number[7] | !number[8]) & !number[9] & !number[10];

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, number[6:0]};
endmodule

// A variant of pool_wishbone__hw_ring, which has the comments.
module pool_wishbone__hw_ring_1 (
  input  wire        clk,
  input  wire        by_size,
  input  wire [8:0]  wanted,
  input  wire [10:0] block,
  input  wire        fits_smaller,
  output wire        fits,
  input  wire        pop,
  output wire [7:0]  head_slot,
  output wire        stocked,
  output wire        has_both,
  input  wire        push,
  output wire [7:0]  tail_slot,
  output wire [6:0]  blocks,
  input  wire        clear
);
  localparam [7:0] FIRST_SLOT = 8'h80;
  localparam [6:0] SIZE = 7'd4;
  localparam [7:0] WITHIN_RING = 8'd63;

  reg         fetching_q;
  reg         deciding_q;
  reg  [6:0]  head_q;
  reg  [6:0]  tail_q;
  wire        size_check_is_below;
  wire        end_check_is_below;

  assign fits = by_size ? size_check_is_below : end_check_is_below;
  assign has_both = fetching_q & deciding_q;
  assign stocked = fetching_q & (head_q != tail_q);
  assign head_slot = fetching_q ? (FIRST_SLOT | ({1'b0, head_q} & WITHIN_RING)) : 8'd0;
  assign tail_slot = deciding_q ? (FIRST_SLOT | ({1'b0, tail_q} & WITHIN_RING)) : 8'd0;
  assign blocks = deciding_q ? SIZE : 7'd0;

  always @(posedge clk) begin
    fetching_q <= fits & !fits_smaller;
    deciding_q <= fetching_q;
    head_q <= clear ? 7'd0 : (fetching_q & pop) ? (head_q + 7'd1) : head_q;
    tail_q <= clear ? 7'd0 : (deciding_q & push) ? (tail_q + 7'd1) : tail_q;
  end

  pool_wishbone__hw_below_2 size_check (
    .number(wanted),
    .is_below(size_check_is_below)
  );

  pool_wishbone__hw_below_3 end_check (
    .number(block),
    .is_below(end_check_is_below)
  );
endmodule

// A variant of pool_wishbone__hw_below, which has the comments.
module pool_wishbone__hw_below_4 (
  input  wire [8:0]  number,
  output wire        is_below
);
  assign is_below = ((!number[0] & !number[1] & !number[2] & !number[3] & !number[4]) | !number[5])
      & !number[6] & !number[7] & !number[8];
endmodule

// A variant of pool_wishbone__hw_below, which has the comments.
module pool_wishbone__hw_below_5 (
  input  wire [10:0] number,
  output wire        is_below
);
  assign is_below = ((!number[7] & !number[8]) | !number[9]) & !number[10];

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, number[6:0]};
endmodule

// A variant of pool_wishbone__hw_ring, which has the comments.
module pool_wishbone__hw_ring_2 (
  input  wire        clk,
  input  wire        by_size,
  input  wire [8:0]  wanted,
  input  wire [10:0] block,
  input  wire        fits_smaller,
  output wire        fits,
  input  wire        pop,
  output wire [7:0]  head_slot,
  output wire        stocked,
  output wire        has_both,
  input  wire        push,
  output wire [7:0]  tail_slot,
  output wire [6:0]  blocks,
  input  wire        clear
);
  localparam [7:0] FIRST_SLOT = 8'hc0;
  localparam [6:0] SIZE = 7'd16;
  localparam [7:0] WITHIN_RING = 8'd15;

  reg         fetching_q;
  reg         deciding_q;
  reg  [4:0]  head_q;
  reg  [4:0]  tail_q;
  wire        size_check_is_below;
  wire        end_check_is_below;

  assign fits = by_size ? size_check_is_below : end_check_is_below;
  assign has_both = fetching_q & deciding_q;
  assign stocked = fetching_q & (head_q != tail_q);
  assign head_slot = fetching_q ? (FIRST_SLOT | ({3'd0, head_q} & WITHIN_RING)) : 8'd0;
  assign tail_slot = deciding_q ? (FIRST_SLOT | ({3'd0, tail_q} & WITHIN_RING)) : 8'd0;
  assign blocks = deciding_q ? SIZE : 7'd0;

  always @(posedge clk) begin
    fetching_q <= fits & !fits_smaller;
    deciding_q <= fetching_q;
    head_q <= clear ? 5'd0 : (fetching_q & pop) ? (head_q + 5'd1) : head_q;
    tail_q <= clear ? 5'd0 : (deciding_q & push) ? (tail_q + 5'd1) : tail_q;
  end

  pool_wishbone__hw_below_4 size_check (
    .number(wanted),
    .is_below(size_check_is_below)
  );

  pool_wishbone__hw_below_5 end_check (
    .number(block),
    .is_below(end_check_is_below)
  );
endmodule

// A variant of pool_wishbone__hw_below, which has the comments.
module pool_wishbone__hw_below_6 (
  input  wire [8:0]  number,
  output wire        is_below
);
  assign is_below = ((!number[0] & !number[1] & !number[2] & !number[3] & !number[4] & !number[5] &
      !number[6]) | !number[7]) & !number[8];
endmodule

// A variant of pool_wishbone__hw_below, which has the comments.
module pool_wishbone__hw_below_7 (
  input  wire [10:0] number,
  output wire        is_below
);
  assign is_below = (!number[7] & !number[8] & !number[9]) | !number[10];

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, number[6:0]};
endmodule

// A variant of pool_wishbone__hw_ring, which has the comments.
module pool_wishbone__hw_ring_3 (
  input  wire        clk,
  input  wire        by_size,
  input  wire [8:0]  wanted,
  input  wire [10:0] block,
  input  wire        fits_smaller,
  input  wire        pop,
  output wire [7:0]  head_slot,
  output wire        stocked,
  output wire        has_both,
  input  wire        push,
  output wire [7:0]  tail_slot,
  output wire [6:0]  blocks,
  input  wire        clear
);
  localparam [7:0] FIRST_SLOT = 8'hd0;
  localparam [6:0] SIZE = 7'd64;
  localparam [7:0] WITHIN_RING = 8'd7;

  wire        fits;
  reg         fetching_q;
  reg         deciding_q;
  reg  [3:0]  head_q;
  reg  [3:0]  tail_q;
  wire        size_check_is_below;
  wire        end_check_is_below;

  assign fits = by_size ? size_check_is_below : end_check_is_below;
  assign has_both = fetching_q & deciding_q;
  assign stocked = fetching_q & (head_q != tail_q);
  assign head_slot = fetching_q ? (FIRST_SLOT | ({4'd0, head_q} & WITHIN_RING)) : 8'd0;
  assign tail_slot = deciding_q ? (FIRST_SLOT | ({4'd0, tail_q} & WITHIN_RING)) : 8'd0;
  assign blocks = deciding_q ? SIZE : 7'd0;

  always @(posedge clk) begin
    fetching_q <= fits & !fits_smaller;
    deciding_q <= fetching_q;
    head_q <= clear ? 4'd0 : (fetching_q & pop) ? (head_q + 4'd1) : head_q;
    tail_q <= clear ? 4'd0 : (deciding_q & push) ? (tail_q + 4'd1) : tail_q;
  end

  pool_wishbone__hw_below_6 size_check (
    .number(wanted),
    .is_below(size_check_is_below)
  );

  pool_wishbone__hw_below_7 end_check (
    .number(block),
    .is_below(end_check_is_below)
  );
endmodule

// The only RAM in this design: replace its body to use an ASIC's macros.
// read_data arrives one edge after read, and holds while read is low. The words may start
// as garbage, and so may a word read past DEPTH or on the edge that writes it.
// After reset no enable is X, nor is an enabled address, and an idle core enables nothing.
module pool_wishbone__hw_ram #(
  parameter WIDTH = 1,         // Bits in a word.
  parameter DEPTH = 1,         // Words.
  parameter ADDRESS_WIDTH = 1  // Bits in an address.
) (
  input  wire                     clk,            // Both ports act on its rising edge.
  input  wire                     read,           // Reads a word on this edge.
  input  wire [ADDRESS_WIDTH-1:0] read_address,   // Which word.
  output reg  [WIDTH-1:0]         read_data,      // The word that was read last.
  input  wire                     write,          // Writes a word on this edge.
  input  wire [ADDRESS_WIDTH-1:0] write_address,  // Which word.
  input  wire [WIDTH-1:0]         write_data      // What it becomes.
);
  // Tells Yosys, Quartus and Synplify, in that order, to add no logic for a read that meets a write.
  (* no_rw_check, ramstyle = "no_rw_check" *)
  reg [WIDTH-1:0] words [0:DEPTH-1] /* synthesis syn_ramstyle = "no_rw_check" */;

  always @(posedge clk) begin
    if (write) words[write_address] <= write_data;
    if (read) read_data <= words[read_address];
  end
endmodule

// For each minimum block, the references to the live block that starts there, or else 0. A job
// reads in the sort stage and writes in the decide stage, so it must also see the two jobs ahead of it.
module pool_wishbone__hw_references (
  input  wire        clk,       // Everything happens on its rising edge.
  input  wire        read,      // The job in the sort stage needs its block's count.
  input  wire [10:0] sorted,    // The block of the job in the sort stage.
  input  wire [10:0] fetched,   // The block of the job in the fetch stage.
  output wire        count,     // The count of the block of the job in the decide stage, after all earlier jobs.
  input  wire        write,     // The job in the decide stage changes a count.
  input  wire [10:0] target,    // The block whose count changes.
  input  wire        new_count  // What that block's count becomes.
);
  reg         wrote_q;           // The last edge changed a count.
  reg  [10:0] written_q;         // The block whose count the last edge changed.
  reg         written_count_q;   // The count that the last edge wrote.
  // The job in the decide stage is about the block that the job just ahead of it changed.
  reg         follows_q;
  reg         stored_q;          // The count for the job in the decide stage, before the job just ahead of it.
  wire        counts_read_data;

  assign count = follows_q ? written_count_q : stored_q;

  always @(posedge clk) begin
    wrote_q <= write;
    written_q <= target;
    written_count_q <= new_count;
    follows_q <= write & (target == fetched);
    stored_q <= (wrote_q & (written_q == fetched)) ? written_count_q : counts_read_data;
  end

  // The counts, by minimum block.
  pool_wishbone__hw_ram #(.WIDTH(1), .DEPTH(1152), .ADDRESS_WIDTH(11)) counts (
    .clk(clk),
    .read(read),
    .read_address(sorted),
    .read_data(counts_read_data),
    .write(write),
    .write_address(target),
    .write_data(new_count)
  );
endmodule

// Pools of equal blocks, which take a request in every cycle. A job passes three stages: sort
// finds its pool, fetch reads the slot at that pool's head, and decide answers and writes.
module pool_wishbone__hw_pool (
  input  wire        clk,          // Everything happens on its rising edge.
  input  wire        rst,          // Synchronous reset. Two cycles of it suffice.

  // Requests to a core.
  input  wire        req_valid,    // A request is offered.
  output wire        req_ready,    // An edge where this and req_valid are high accepts the request.
  input  wire [3:0]  req_op,       // Which request.
  input  wire [31:0] req_size,     // A size in bytes.
  input  wire [31:0] req_addr,     // A byte address.

  // A core's responses: one for each request, in order.
  output wire        rsp_valid,    // A response is offered, and is held until it is taken.
  input  wire        rsp_ready,    // An edge where this and rsp_valid are high takes the response.
  output wire [1:0]  rsp_status,   // How the request ended.
  output wire [31:0] rsp_addr,     // The address, size or count that was asked for, and 0 on a refusal.

  // The size of each block granted or freed.
  // High once for each block granted, freed or resized, before req_ready returns. An init may raise it too.
  output wire        meter_valid,
  // The size of the block granted or freed, in minimum blocks; after a resize, what it gained, in two's
  // complement.
  output wire [10:0] meter_blocks
);
  localparam [10:0] LAST_BLOCK = 11'h47f;        // The heap's last minimum block.
  localparam [1:0] STATUS_OK = 2'd0;
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;
  localparam [4:0] WITHIN_BLOCK = 5'd31;         // The bits of a size that are less than a minimum block.

  // The size of the job in the sort stage: twice its whole minimum blocks, plus 1 for any rest. The
  // highest bit stands for all those above it.
  reg  [8:0]  wanted_q;
  reg  [10:0] sort_block_q;        // The block of the job in the sort stage.
  reg  [10:0] fetch_block_q;       // The block of the job in the fetch stage.
  // The block of the job in the decide stage. For an alloc it is still that of the job ahead.
  reg  [10:0] decide_block_q;
  reg         available_q;         // An alloc in the decide stage gets a block.
  // The job in the decide stage is an alloc whose block comes from the RAM of the rings.
  reg         from_ring_q;
  reg         at_start_q;          // A seed in the decide stage is the first minimum block of a block.
  wire        at_start_d;
  reg  [6:0]  seeded_q;            // Which minimum block of its block a seed in the decide stage is, counted from 1.
  wire [7:0]  head_slot;           // The slot at the head of the pool of the job in the fetch stage.
  // The ring of the job in the fetch stage is not empty, leaving the job ahead of it aside.
  wire        stocked;
  wire        same_pool;           // The jobs in the fetch stage and the decide stage are of one pool.
  wire [7:0]  tail_slot;           // The slot at the tail of the pool of the job in the decide stage.
  wire [6:0]  blocks;              // The minimum blocks in the block of the job in the decide stage.
  wire [10:0] target;              // The block that the job in the decide stage is about, or is granted.
  wire        is_live;             // The job in the decide stage names a live block.
  wire        grants;              // The job in the decide stage is an alloc that gets a block.
  wire        fails;               // The job in the decide stage is an alloc that gets none.
  wire        frees;               // The job in the decide stage is a free of a block's last reference.
  wire        pushes;              // The job in the decide stage puts its block into its ring.
  wire        new_count;           // The count that the job in the decide stage leaves its block with.
  wire        front_start_alloc;
  wire        front_start_free;
  wire        front_start_init;
  wire        front_start_size;
  wire [10:0] front_block;
  wire        sort_job_asked;
  wire        sort_job_alloc;
  wire        sort_job_free;
  wire        sort_job_size;
  wire        sort_job_restart;
  wire        sort_job_seed;
  wire        fetch_job_asked;
  wire        fetch_job_alloc;
  wire        fetch_job_free;
  wire        fetch_job_size;
  wire        fetch_job_restart;
  wire        fetch_job_seed;
  wire        decide_job_asked;
  wire        decide_job_alloc;
  wire        decide_job_free;
  wire        decide_job_size;
  wire        decide_job_restart;
  wire        decide_job_seed;
  wire        rings_0_fits;
  wire [7:0]  rings_0_head_slot;
  wire        rings_0_stocked;
  wire        rings_0_has_both;
  wire [7:0]  rings_0_tail_slot;
  wire [6:0]  rings_0_blocks;
  wire        rings_1_fits;
  wire [7:0]  rings_1_head_slot;
  wire        rings_1_stocked;
  wire        rings_1_has_both;
  wire [7:0]  rings_1_tail_slot;
  wire [6:0]  rings_1_blocks;
  wire        rings_2_fits;
  wire [7:0]  rings_2_head_slot;
  wire        rings_2_stocked;
  wire        rings_2_has_both;
  wire [7:0]  rings_2_tail_slot;
  wire [6:0]  rings_2_blocks;
  wire [7:0]  rings_3_head_slot;
  wire        rings_3_stocked;
  wire        rings_3_has_both;
  wire [7:0]  rings_3_tail_slot;
  wire [6:0]  rings_3_blocks;
  wire [10:0] slots_read_data;
  wire        references_count;

  assign is_live = references_count;
  assign grants = decide_job_alloc & available_q;
  assign fails = decide_job_alloc & !available_q;
  assign frees = decide_job_free & (references_count == 1'b1);
  assign pushes = frees | (decide_job_seed & at_start_q);
  assign target = from_ring_q ? slots_read_data : decide_block_q;
  assign new_count = decide_job_alloc;
  assign head_slot = rings_0_head_slot | rings_1_head_slot | rings_2_head_slot | rings_3_head_slot;
  assign tail_slot = rings_0_tail_slot | rings_1_tail_slot | rings_2_tail_slot | rings_3_tail_slot;
  assign blocks = rings_0_blocks | rings_1_blocks | rings_2_blocks | rings_3_blocks;
  assign stocked = rings_0_stocked | rings_1_stocked | rings_2_stocked | rings_3_stocked;
  assign same_pool = rings_0_has_both | rings_1_has_both | rings_2_has_both | rings_3_has_both;
  assign at_start_d =
      (decide_job_restart | decide_job_seed) ? (decide_job_restart | (seeded_q == blocks)) :
      at_start_q;
  assign meter_valid = grants | frees;
  assign meter_blocks = {4'd0, blocks};

  always @(posedge clk) begin
    wanted_q <= {|req_size[31:12], req_size[11:5], |(req_size & {27'd0, WITHIN_BLOCK})};
    sort_block_q <= sort_job_restart ? 11'd0 : sort_job_seed ? (sort_block_q + 11'd1) : front_block;
    fetch_block_q <= sort_block_q;
    decide_block_q <= !fetch_job_alloc ? fetch_block_q : decide_block_q;
    available_q <= same_pool ? ((stocked | pushes) & !fails) : stocked;
    from_ring_q <= fetch_job_alloc & stocked;
    at_start_q <= at_start_d;
    seeded_q <=
        (decide_job_restart | decide_job_seed) ? (at_start_d ? 7'd1 : seeded_q + 7'd1) :
        seeded_q;
  end

  // Accepts and refuses requests, and holds the answers.
  pool_wishbone__hw_front_end front (
    .clk(clk),
    .rst(rst),
    .req_valid(req_valid),
    .req_ready(req_ready),
    .req_op(req_op),
    .req_size(req_size),
    .req_addr(req_addr),
    .rsp_valid(rsp_valid),
    .rsp_ready(rsp_ready),
    .rsp_status(rsp_status),
    .rsp_addr(rsp_addr),
    .start_idle(!sort_job_restart & !sort_job_seed),
    .start_alloc(front_start_alloc),
    .start_free(front_start_free),
    .start_init(front_start_init),
    .start_size(front_start_size),
    .answer_valid(decide_job_asked),
    .answer_status(fails ? STATUS_OUT_OF_MEMORY : (decide_job_alloc | decide_job_restart) ?
        STATUS_OK : !is_live ? STATUS_BAD_ADDRESS : STATUS_OK),
    .answer_has_address(decide_job_alloc),
    .answer_has_bytes(decide_job_size),
    .answer_number(decide_job_size ? {4'd0, blocks} : target),
    .stall(1'b0),
    .block(front_block)
  );

  // The stage that finds a job's pool, and reads its block's count.
  pool_wishbone__hw_stage sort (
    .clk(clk),
    .rst(rst),
    .coming_asked(front_start_alloc | front_start_free | front_start_size | front_start_init),
    .coming_alloc(front_start_alloc),
    .coming_free(front_start_free),
    .coming_size(front_start_size),
    .coming_restart(front_start_init),
    .coming_seed(sort_job_restart | (sort_job_seed & (sort_block_q != LAST_BLOCK))),
    .job_asked(sort_job_asked),
    .job_alloc(sort_job_alloc),
    .job_free(sort_job_free),
    .job_size(sort_job_size),
    .job_restart(sort_job_restart),
    .job_seed(sort_job_seed)
  );

  // The stage that reads the slot at the head of an alloc's ring.
  pool_wishbone__hw_stage_1 fetch (
    .clk(clk),
    .rst(rst),
    .coming_asked(sort_job_asked),
    .coming_alloc(sort_job_alloc),
    .coming_free(sort_job_free),
    .coming_size(sort_job_size),
    .coming_restart(sort_job_restart),
    .coming_seed(sort_job_seed),
    .job_asked(fetch_job_asked),
    .job_alloc(fetch_job_alloc),
    .job_free(fetch_job_free),
    .job_size(fetch_job_size),
    .job_restart(fetch_job_restart),
    .job_seed(fetch_job_seed)
  );

  // The stage that answers, and writes.
  pool_wishbone__hw_stage_1 decide (
    .clk(clk),
    .rst(rst),
    .coming_asked(fetch_job_asked),
    .coming_alloc(fetch_job_alloc),
    .coming_free(fetch_job_free),
    .coming_size(fetch_job_size),
    .coming_restart(fetch_job_restart),
    .coming_seed(fetch_job_seed),
    .job_asked(decide_job_asked),
    .job_alloc(decide_job_alloc),
    .job_free(decide_job_free),
    .job_size(decide_job_size),
    .job_restart(decide_job_restart),
    .job_seed(decide_job_seed)
  );

  // A pool. They stand by rising size.
  pool_wishbone__hw_ring rings_0 (
    .clk(clk),
    .by_size(sort_job_alloc),
    .wanted(wanted_q),
    .block(sort_block_q),
    .fits_smaller(1'b0),
    .fits(rings_0_fits),
    .pop(fetch_job_alloc),
    .head_slot(rings_0_head_slot),
    .stocked(rings_0_stocked),
    .has_both(rings_0_has_both),
    .push(pushes | fails),
    .tail_slot(rings_0_tail_slot),
    .blocks(rings_0_blocks),
    .clear(decide_job_restart)
  );

  pool_wishbone__hw_ring_1 rings_1 (
    .clk(clk),
    .by_size(sort_job_alloc),
    .wanted(wanted_q),
    .block(sort_block_q),
    .fits_smaller(rings_0_fits),
    .fits(rings_1_fits),
    .pop(fetch_job_alloc),
    .head_slot(rings_1_head_slot),
    .stocked(rings_1_stocked),
    .has_both(rings_1_has_both),
    .push(pushes | fails),
    .tail_slot(rings_1_tail_slot),
    .blocks(rings_1_blocks),
    .clear(decide_job_restart)
  );

  pool_wishbone__hw_ring_2 rings_2 (
    .clk(clk),
    .by_size(sort_job_alloc),
    .wanted(wanted_q),
    .block(sort_block_q),
    .fits_smaller(rings_1_fits),
    .fits(rings_2_fits),
    .pop(fetch_job_alloc),
    .head_slot(rings_2_head_slot),
    .stocked(rings_2_stocked),
    .has_both(rings_2_has_both),
    .push(pushes | fails),
    .tail_slot(rings_2_tail_slot),
    .blocks(rings_2_blocks),
    .clear(decide_job_restart)
  );

  pool_wishbone__hw_ring_3 rings_3 (
    .clk(clk),
    .by_size(sort_job_alloc),
    .wanted(wanted_q),
    .block(sort_block_q),
    .fits_smaller(rings_2_fits),
    .pop(fetch_job_alloc),
    .head_slot(rings_3_head_slot),
    .stocked(rings_3_stocked),
    .has_both(rings_3_has_both),
    .push(pushes | fails),
    .tail_slot(rings_3_tail_slot),
    .blocks(rings_3_blocks),
    .clear(decide_job_restart)
  );

  // The slots of all rings.
  pool_wishbone__hw_ram #(.WIDTH(11), .DEPTH(216), .ADDRESS_WIDTH(8)) slots (
    .clk(clk),
    .read(fetch_job_alloc),
    .read_address(head_slot),
    .read_data(slots_read_data),
    .write(pushes),
    .write_address(tail_slot),
    .write_data(decide_block_q)
  );

  // Says which blocks are live.
  pool_wishbone__hw_references references (
    .clk(clk),
    .read(sort_job_free | sort_job_size),
    .sorted(sort_block_q),
    .fetched(fetch_block_q),
    .count(references_count),
    .write(grants | decide_job_seed | (is_live & decide_job_free)),
    .target(target),
    .new_count(new_count)
  );
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
