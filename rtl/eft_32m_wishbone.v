// Made by: hwalloc generate --core eft --books memory --heap 32M --base 0x40000000 --ops size,resize,aligned --bus wishbone --name eft_32m_wishbone
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// The core's worst case in cycles, with memory that answers in one:
//   alloc answers in 76 and is busy for 124; free answers in 32 and is busy for 199.
// It manages nothing until an init gives it 1392640 bytes for its books, at a multiple of 64.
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
//   0x50 FEATURES
//   0x54 OPERAND
//   0x58 RESIZE
//   0x5c ALIGNED
//   0x74 BOOKS
// RAMs, as words x bits:
//   2 of 502 x 32, 1 of 502 x 23, 1 of 502 x 22, 1 of 502 x 17

// Nothing here has a delay, so any timescale will do.
/* verilator lint_off TIMESCALEMOD */
`default_nettype none

// The core on Wishbone classic.
module eft_32m_wishbone (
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
  output wire        s_wb_ack,    // The access ends on this edge.

  // The core's way to memory.
  output wire        m_wb_cyc,    // A cycle is under way. It is never dropped.
  output wire        m_wb_stb,    // An access is offered, whenever a cycle is under way.
  output wire        m_wb_we,     // 1 for a write, 0 for a read.
  output wire [29:0] m_wb_adr,    // The address of a word of memory.
  output wire [3:0]  m_wb_sel,    // The bytes that count: always all four.
  output wire [31:0] m_wb_dat_w,  // The data to write.
  input  wire [31:0] m_wb_dat_r,  // With ack: the data that was read.
  input  wire        m_wb_ack,    // The access ends on this edge.
  input  wire        m_wb_err     // The access ends on this edge, and has failed. This may be tied low.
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
  wire        core_mem_valid;
  wire        core_mem_we;
  wire [31:0] core_mem_addr;
  wire [31:0] core_mem_wdata;
  wire        core_meter_valid;
  wire [21:0] core_meter_blocks;
  wire        master_mem_ready;
  wire        master_mem_rvalid;
  wire [31:0] master_mem_rdata;
  wire        master_watch_pending;
  wire        master_watch_failed;

  // Turns the bus's cycles into accesses to the registers.
  eft_32m_wishbone__hw_wishbone_slave slave (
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
  eft_32m_wishbone__hw_register_block registers (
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
    .watch_pending(master_watch_pending),
    .watch_failed(master_watch_failed),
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
  eft_32m_wishbone__hw_cached_eft core (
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
    .mem_valid(core_mem_valid),
    .mem_ready(master_mem_ready),
    .mem_we(core_mem_we),
    .mem_addr(core_mem_addr),
    .mem_wdata(core_mem_wdata),
    .mem_rvalid(master_mem_rvalid),
    .mem_rdata(master_mem_rdata),
    .meter_valid(core_meter_valid),
    .meter_blocks(core_meter_blocks)
  );

  // Turns the core's accesses to memory into the bus's cycles.
  eft_32m_wishbone__hw_wishbone_master master (
    .clk(clk),
    .rst(rst),
    .mem_valid(core_mem_valid),
    .mem_ready(master_mem_ready),
    .mem_we(core_mem_we),
    .mem_addr(core_mem_addr),
    .mem_wdata(core_mem_wdata),
    .mem_rvalid(master_mem_rvalid),
    .mem_rdata(master_mem_rdata),
    .bus_cyc(m_wb_cyc),
    .bus_stb(m_wb_stb),
    .bus_we(m_wb_we),
    .bus_adr(m_wb_adr),
    .bus_sel(m_wb_sel),
    .bus_dat_w(m_wb_dat_w),
    .bus_dat_r(m_wb_dat_r),
    .bus_ack(m_wb_ack),
    .bus_err(m_wb_err),
    .watch_pending(master_watch_pending),
    .watch_failed(master_watch_failed)
  );
endmodule

// Turns Wishbone into reads and writes of the registers. An access takes effect on the edge at
// which ack is high, so a cycle that the master drops before then changes nothing.
module eft_32m_wishbone__hw_wishbone_slave (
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
module eft_32m_wishbone__hw_decoder (
  input  wire [9:0]  word,        // The access's offset, in words.
  input  wire        whole,       // The access has all the bytes that it needs.
  input  wire        unanswered,  // A request has no answer yet.
  input  wire        busy,        // A request is not over.
  output wire [4:0]  index,       // The accessed register's word, unless the access is refused.
  output wire        refused,     // The access only sets a fault.
  output wire        ready        // The access may end.
);
  localparam [31:0] AFTER_ANSWER = 32'd18;   // The words whose access waits for a request's answer.
  localparam [31:0] AFTER_IDLE = 32'h4f00;   // The words whose access waits for a request's end.
  localparam [31:0] FIRST = 32'd1;           // One-hot: the register at word 0.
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

// A variant of eft_32m_wishbone__hw_decoder, which has the comments.
module eft_32m_wishbone__hw_decoder_1 (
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
  localparam [31:0] AFTER_IDLE = 32'he020c5;
  localparam [31:0] FIRST = 32'd1;
  localparam [31:0] OP_BIT_3 = 32'd0;
  localparam [31:0] OP_BIT_0 = 32'h400004;
  localparam [31:0] OP_BIT_1 = 32'h800040;
  localparam [31:0] OP_BIT_2 = 32'hc02000;
  localparam [31:0] PRESENT = 32'he020c5;
  localparam [31:0] REQUESTS = 32'hc02045;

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
module eft_32m_wishbone__hw_operands (
  input  wire        clk,    // Everything happens on its rising edge.
  input  wire        rst,    // Synchronous reset. Two cycles of it suffice.
  input  wire [3:0]  op,     // The code of the request that the write makes.
  input  wire [31:0] value,  // The word that is written.
  input  wire        keep,   // Keeps that word as the second operand of later requests.
  output wire [31:0] size,   // The request's req_size.
  output wire [31:0] addr    // The request's req_addr.
);
  localparam [3:0] OP_INIT = 4'd2;     // The code of an init.
  localparam [3:0] OP_RESIZE = 4'd5;   // The code of a resize.
  localparam [3:0] OP_ALIGNED = 4'd6;  // The code of an aligned alloc.

  reg  [31:0] second_q;    // The register FREE_SIZE, or OPERAND.
  wire        is_resize;   // The request is a resize.
  wire        is_aligned;  // The request is an aligned alloc.

  assign is_resize = op == OP_RESIZE;
  assign is_aligned = op == OP_ALIGNED;
  assign size = is_resize ? second_q : value;
  assign addr = (is_aligned | (op == OP_INIT)) ? second_q : value;

  always @(posedge clk) begin
    if (rst) second_q <= 32'd0;
    else second_q <= keep ? value : second_q;
  end
endmodule

// Takes one request at a time through the core, and keeps its answer.
module eft_32m_wishbone__hw_sequencer (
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
  input  wire [21:0] meter_blocks,

  // The last request, for the counters.
  output wire        outcome_alloc_done,  // An alloc, aligned or not, is in its last busy cycle.
  output wire        outcome_free_done,   // A free is in its last busy cycle.
  output wire        outcome_grows,       // A request that adds to the blocks in use is in its last busy cycle.
  output wire        outcome_shrinks,     // A request that takes from the blocks in use is in its last busy cycle.
  output wire        outcome_init_done,   // An init, or the set-up after reset, is in its last busy cycle.
  output wire [1:0]  outcome_status,      // The last request's rsp_status.
  output wire [21:0] outcome_blocks,      // What the last request added or took, in minimum blocks, if it succeeded.

  output wire [1:0]  status,              // The value of the register STATUS.
  output wire [31:0] address,             // The value of the register ADDRESS.
  output wire [31:0] block_size           // The answer to the last request for a size.
);
  localparam [3:0] OP_ALLOC = 4'd0;      // The code of an alloc.
  localparam [3:0] OP_FREE = 4'd1;       // The code of a free.
  localparam [3:0] OP_INIT = 4'd2;       // The code of an init.
  localparam [3:0] OP_SIZE = 4'd4;       // The code of a request for a block's size.
  localparam [3:0] OP_RESIZE = 4'd5;     // The code of a resize.
  localparam [3:0] OP_ALIGNED = 4'd6;    // The code of an aligned alloc.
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
  reg  [21:0] held_blocks_q;   // The size of the request's block, in minimum blocks.
  reg  [21:0] queried_q;       // The answer to the last request for a size, in minimum blocks.
  wire        retiring;        // The request is in its last busy cycle.
  wire        is_resize;       // The request is a resize.
  wire        is_aligned;      // The request is an aligned alloc.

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
  assign block_size = {6'd0, queried_q, 4'd0};
  assign busy = state_q != STATE_IDLE;
  assign unanswered = (state_q == STATE_OFFER) | (state_q == STATE_AWAIT);
  assign retiring = state_q == STATE_RETIRE;
  assign is_resize = op_q == OP_RESIZE;
  assign is_aligned = op_q == OP_ALIGNED;
  assign outcome_alloc_done = retiring & ((op_q == OP_ALLOC) | is_aligned);
  assign outcome_free_done = retiring & (op_q == OP_FREE);
  assign outcome_init_done = retiring & (op_q == OP_INIT);
  assign outcome_grows = outcome_alloc_done | (retiring & is_resize);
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
    if (rst) queried_q <= 22'd0;
    else queried_q <=
        ((state_q == STATE_DRAIN) & (op_q == OP_SIZE)) ? held_address_q[25:4] :
        queried_q;
  end
endmodule

// Counts bytes in use, their peak, failed allocs and bad frees.
module eft_32m_wishbone__hw_counters (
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
  input  wire [21:0] last_blocks,      // What the last request added or took, in minimum blocks, if it succeeded.

  output wire [31:0] in_use,           // The value of the register IN_USE.
  output wire [31:0] peak,             // The value of the register PEAK.
  output wire [31:0] failed_allocs,    // The value of the register FAILED_ALLOCS.
  output wire [31:0] bad_frees,        // The value of the register BAD_FREES.
  output wire        settling          // The peak has yet to follow an alloc, which takes a cycle.
);
  localparam [1:0] STATUS_OK = 2'd0;             // The status of a request that was carried out.
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;  // The status of a request for which no free block was large enough.

  reg  [21:0] used_q;     // Minimum blocks in use.
  reg  [21:0] most_q;     // The most minimum blocks that have been in use.
  reg  [31:0] failed_q;   // Allocs that were out of memory.
  reg  [31:0] refused_q;  // Frees that were refused.
  reg         grown_q;    // An alloc ended a cycle ago.

  assign in_use = {6'd0, used_q, 4'd0};
  assign peak = {6'd0, most_q, 4'd0};
  assign failed_allocs = failed_q;
  assign bad_frees = refused_q;
  assign settling = grown_q;

  always @(posedge clk) begin
    if (rst) used_q <= 22'd0;
    else used_q <=
        (last_init_done & (last_status == STATUS_OK)) ? 22'd0 :
        (last_status == STATUS_OK) ? (last_grows ? (used_q + last_blocks) : last_shrinks ? (used_q
            - last_blocks) : used_q) :
        used_q;
    if (rst) most_q <= 22'd0;
    else most_q <=
        (last_init_done & (last_status == STATUS_OK)) ? 22'd0 :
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

// The registers, for any bus. It is a requester like any other, with one request under way.
module eft_32m_wishbone__hw_register_block (
  input  wire        clk,            // Everything happens on its rising edge.
  input  wire        rst,            // Synchronous reset. Two cycles of it suffice.

  // Reads, from the slave adapter.
  input  wire [9:0]  read_word,      // The read's offset, in words.
  output wire        read_ready,     // The read may end. The data is right in every cycle in which this is high.
  input  wire        read_commit,    // The read ends on this edge.
  output wire [31:0] read_data,      // The register's value, or 0 if the read is refused.

  // Writes, from the slave adapter.
  input  wire [9:0]  write_word,     // The write's offset, in words.
  input  wire [31:0] write_data,     // The data to write.
  input  wire        write_whole,    // The write has all four bytes.
  output wire        write_ready,    // The write may end, in this cycle or, if no read comes between, in the next.
  input  wire        write_commit,   // The write ends, and takes effect, on this edge.

  // How the core's accesses to memory fare, from the master adapter.
  input  wire        watch_pending,  // An access of the core's has yet to reach memory.
  input  wire        watch_failed,   // Memory answers an access of the core's with an error.

  // Requests to the core.
  output wire        req_valid,      // A request is offered.
  input  wire        req_ready,      // An edge where this and req_valid are high accepts the request.
  output wire [3:0]  req_op,         // Which request.
  output wire [31:0] req_size,       // A size in bytes.
  output wire [31:0] req_addr,       // A byte address.

  // The core's responses.
  input  wire        rsp_valid,      // A response is offered, and is held until it is taken.
  output wire        rsp_ready,      // An edge where this and rsp_valid are high takes the response.
  input  wire [1:0]  rsp_status,     // How the request ended.
  input  wire [31:0] rsp_addr,       // The address, size or count that was asked for, and 0 on a refusal.

  // The size of each block that the core grants or frees.
  // High once for each block granted, freed or resized, before req_ready returns. An init may raise it too.
  input  wire        meter_valid,
  // The size of the block granted or freed, in minimum blocks; after a resize, what it gained, in two's
  // complement.
  input  wire [21:0] meter_blocks
);
  // The last request's address, size or count; 0 if it has none, or was refused.
  localparam [4:0] AT_ADDRESS = 5'd1;
  localparam [4:0] AT_STATUS = 5'd4;            // How the last request ended.
  // Whether another access would have to wait. Poll it on a bus that the core's master shares.
  localparam [4:0] AT_PROGRESS = 5'd5;
  // Any value sets PEAK to IN_USE, each POOL_LEAST to its POOL_FREE, and FAILED_ALLOCS, BAD_FREES and the faults of the buses to 0.
  localparam [4:0] AT_CLEAR = 5'd7;
  localparam [4:0] AT_IN_USE = 5'd8;            // Bytes in live blocks, with their headers and rounding.
  localparam [4:0] AT_PEAK = 5'd9;              // The highest that IN_USE has been.
  localparam [4:0] AT_FAILED_ALLOCS = 5'd10;    // Allocs that were out of memory, modulo 2^32.
  localparam [4:0] AT_BAD_FREES = 5'd11;        // Frees that were refused, modulo 2^32.
  localparam [4:0] AT_FAULTS = 5'd12;           // What has gone wrong. The faults of the buses stay set until CLEAR.
  // Bytes in the block of the last QUERY, or 0 outside the heap. Where no live block starts it is 0 with --ops size, and else arbitrary.
  localparam [4:0] AT_BLOCK_SIZE = 5'd14;
  // 'hwa1' in ASCII, which is 0x68776131, if CONFIG.CORE_HIGH is 0; else 'hwa2'.
  localparam [4:0] AT_ID = 5'd16;
  localparam [4:0] AT_CONFIG = 5'd17;           // The options that the core was generated with.
  localparam [4:0] AT_BASE = 5'd18;             // The address of the heap's first byte.
  localparam [4:0] AT_HEAP = 5'd19;             // The heap's size in bytes, as generated.
  localparam [4:0] AT_FEATURES = 5'd20;         // What the core does, for a driver that serves any.
  // The second operand of each later RESIZE, ALIGNED, RETAIN or INIT. It is 0 after reset.
  localparam [4:0] AT_OPERAND = 5'd21;
  localparam [4:0] AT_BOOKS = 5'd29;            // The bytes of memory that the books take, from a multiple of 64.
  localparam [31:0] VALUE_FEATURES = 32'h538;   // What FEATURES holds.
  localparam [31:0] VALUE_CONFIG = 32'h2401;    // What CONFIG holds.
  localparam [31:0] VALUE_BOOKS = 32'h154000;   // What BOOKS holds.
  localparam [31:0] VALUE_HEAP = 32'h2000000;   // What HEAP holds.
  localparam [31:0] VALUE_BASE = 32'h40000000;  // What BASE holds.
  localparam [31:0] VALUE_ID = 32'h68776132;    // What ID holds.

  wire        read_refused;                  // No register can be read at the read's offset.
  wire        write_refused;                 // The write will only set a fault.
  reg  [1:0]  faults_q;                      // The register FAULTS.
  wire [1:0]  new_faults;                    // The faults of this cycle.
  wire [1:0]  progress;                      // The value of the register PROGRESS.
  wire        busy;                          // A request is not over, or not yet counted.
  wire        writing;                       // A write to a register takes effect on this edge.
  wire        clearing;                      // A write to CLEAR takes effect on this edge.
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
  wire [21:0] sequencer_outcome_blocks;
  wire [1:0]  sequencer_status;
  wire [31:0] sequencer_address;
  wire [31:0] sequencer_block_size;
  wire [31:0] counters_in_use;
  wire [31:0] counters_peak;
  wire [31:0] counters_failed_allocs;
  wire [31:0] counters_bad_frees;
  wire        counters_settling;

  assign busy = sequencer_busy | counters_settling;
  assign write_refused = write_decoder_refused;
  assign writing = write_commit & !write_decoder_refused;
  assign clearing = writing & (write_decoder_index == AT_CLEAR);
  assign new_faults[0] = (read_commit & read_refused) | (write_commit & write_refused);
  assign new_faults[1] = watch_failed;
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
      (read_decoder_index == AT_BOOKS) ? VALUE_BOOKS :
      32'd0;

  always @(posedge clk) begin
    if (rst) faults_q <= 2'd0;
    else faults_q <= clearing ? new_faults : faults_q | new_faults;
  end

  // Says what a read does.
  eft_32m_wishbone__hw_decoder read_decoder (
    .word(read_word),
    .whole(1'b1),
    .unanswered(sequencer_unanswered),
    .busy(busy),
    .index(read_decoder_index),
    .refused(read_refused),
    .ready(read_ready)
  );

  // Says what a write does.
  eft_32m_wishbone__hw_decoder_1 write_decoder (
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
  eft_32m_wishbone__hw_operands operands (
    .clk(clk),
    .rst(rst),
    .op(write_decoder_op),
    .value(write_data),
    .keep(writing & (write_decoder_index == AT_OPERAND)),
    .size(operands_size),
    .addr(operands_addr)
  );

  // Makes the requests.
  eft_32m_wishbone__hw_sequencer sequencer (
    .clk(clk),
    .rst(rst),
    .start(writing & write_decoder_starts),
    .start_op(write_decoder_op),
    .start_size(operands_size),
    .start_addr(operands_addr),
    .writing(watch_pending),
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
  eft_32m_wishbone__hw_counters counters (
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
endmodule

// Says whether exactly one of 32 bits is set, by a tree that is quicker than a subtraction.
module eft_32m_wishbone__hw_one_hot (
  input  wire [31:0] bits,  // The bits to look at.
  output wire        holds  // Exactly one of them is set.
);
  wire [31:0] some_0;     // By round r: the groups of 2^r bits that have one set.
  wire [15:0] some_1;
  wire [7:0]  some_2;
  wire [3:0]  some_3;
  wire [1:0]  some_4;
  wire        some_5;
  wire [31:0] several_0;  // By round r: the groups of 2^r bits that have several set.
  wire [15:0] several_1;
  wire [7:0]  several_2;
  wire [3:0]  several_3;
  wire [1:0]  several_4;
  wire        several_5;

  assign some_0 = bits;
  assign several_0 = 32'd0;
  assign some_1 = some_0[15:0] | some_0[31:16];
  assign several_1 = several_0[15:0] | several_0[31:16] | (some_0[15:0] & some_0[31:16]);
  assign some_2 = some_1[7:0] | some_1[15:8];
  assign several_2 = several_1[7:0] | several_1[15:8] | (some_1[7:0] & some_1[15:8]);
  assign some_3 = some_2[3:0] | some_2[7:4];
  assign several_3 = several_2[3:0] | several_2[7:4] | (some_2[3:0] & some_2[7:4]);
  assign some_4 = some_3[1:0] | some_3[3:2];
  assign several_4 = several_3[1:0] | several_3[3:2] | (some_3[1:0] & some_3[3:2]);
  assign some_5 = some_4[0] | some_4[1];
  assign several_5 = several_4[0] | several_4[1] | (some_4[0] & some_4[1]);
  assign holds = some_5 & !several_5;
endmodule

// Turns a request's bytes into minimum blocks, and makes the checks that need no state.
module eft_32m_wishbone__hw_request_decoder (
  input  wire [3:0]  op,           // The request's code, from req_op.
  input  wire [31:0] size,         // The request's size, from req_size.
  input  wire [31:0] addr,         // The request's address, from req_addr.
  output wire        alloc,        // The request is an alloc that passes the checks.
  output wire        free,         // The request is a free that passes the checks.
  output wire        init,         // The request is an init that passes the checks.
  output wire        query,        // The request is a request for a size that passes the checks.
  output wire        resize,       // The request is a resize that passes the checks.
  output wire        aligned,      // The request is an aligned alloc that passes the checks.
  output wire        refused,      // The request fails the checks.
  output wire        bad_request,  // If the request is refused, that is for its op or size, and not for its address.
  output wire [20:0] block         // The minimum block at addr, even in an init.
);
  localparam [3:0] BLOCK_MASK = 4'd15;             // The bits of an offset within a minimum block.
  localparam [31:0] BOOKS_ALIGNMENT = 32'd63;      // The bits of the books' address that must be 0.
  localparam [31:0] HIGHEST_BOOKS = 32'hffeac000;  // The highest address at which the books end within 2^32.
  localparam [3:0] OP_ALLOC = 4'd0;                // The code of an alloc.
  localparam [3:0] OP_FREE = 4'd1;                 // The code of a free.
  localparam [3:0] OP_INIT = 4'd2;                 // The code of an init.
  localparam [3:0] OP_SIZE = 4'd4;                 // The code of a request for a block's size.
  localparam [3:0] OP_RESIZE = 4'd5;               // The code of a resize.
  localparam [3:0] OP_ALIGNED = 4'd6;              // The code of an aligned alloc.
  localparam [3:0] ORIGIN_BYTE = 4'd0;             // Every payload's offset within its minimum block.
  localparam [28:0] ORIGIN_BLOCK = 29'h4000000;    // The first payload's address, in minimum blocks.

  wire        op_is_alloc;         // op is alloc, whatever the checks say.
  wire        op_is_init;          // op is init, whatever the checks say.
  wire        names_free;          // The request is a free with the size that it needs.
  wire        names_query;         // The request is a request for a size.
  wire        names_resize;        // The request is a resize to at least a byte.
  wire        below_the_end;       // The low bits of number are less than blocks.
  wire        manageable;          // whole_blocks is at most blocks.
  wire        has_size;            // size is not 0.
  wire        is_whole;            // size is a number of minimum blocks that fits whole_blocks.
  wire        is_manageable;       // The same as manageable.
  wire        in_heap;             // addr is that of a minimum block in the heap.
  wire [21:0] whole_blocks;        // The whole minimum blocks in size, if an init can take that many.
  // The minimum block at addr, with a spare bit, so that an address below the heap cannot wrap into it.
  wire [28:0] number;
  wire        power_of_two_holds;

  assign op_is_alloc = op == OP_ALLOC;
  assign op_is_init = op == OP_INIT;
  assign whole_blocks = size[25:4];
  assign number = {1'b0, addr[31:4]} - ORIGIN_BLOCK;
  assign block = number[20:0];
  assign below_the_end = !number[21];
  assign manageable = (!whole_blocks[0] & !whole_blocks[1] & !whole_blocks[2] & !whole_blocks[3] &
      !whole_blocks[4] & !whole_blocks[5] & !whole_blocks[6] & !whole_blocks[7] & !whole_blocks[8]
      & !whole_blocks[9] & !whole_blocks[10] & !whole_blocks[11] & !whole_blocks[12] &
      !whole_blocks[13] & !whole_blocks[14] & !whole_blocks[15] & !whole_blocks[16] &
      !whole_blocks[17] & !whole_blocks[18] & !whole_blocks[19] & !whole_blocks[20]) |
      !whole_blocks[21];
  assign has_size = |size;
  assign is_whole = !(|size[31:26]) & !(|(size & {28'd0, BLOCK_MASK}));
  assign is_manageable = manageable;
  assign alloc = op_is_alloc & has_size;
  assign init = op_is_init & has_size & is_whole & is_manageable & !(|(addr & BOOKS_ALIGNMENT)) &
      (addr <= HIGHEST_BOOKS);
  assign aligned = (op == OP_ALIGNED) & has_size & power_of_two_holds;
  assign names_free = op == OP_FREE;
  assign names_query = op == OP_SIZE;
  assign names_resize = (op == OP_RESIZE) & has_size;
  assign in_heap = ((addr & {28'd0, BLOCK_MASK}) == {28'd0, ORIGIN_BYTE}) & !(|number[28:22]) &
      below_the_end;
  assign free = names_free & in_heap;
  assign query = names_query & in_heap;
  assign resize = names_resize & in_heap;
  assign bad_request = !(names_free | names_query | names_resize);
  assign refused = !(alloc | init | aligned | (!bad_request & in_heap));

  // Says whether an alignment is a power of two.
  eft_32m_wishbone__hw_one_hot power_of_two (
    .bits(addr),
    .holds(power_of_two_holds)
  );
endmodule

// Makes rsp_addr from an answer.
module eft_32m_wishbone__hw_answer_word (
  input  wire        granted,      // A response is on offer, and is no refusal.
  input  wire        has_address,  // The answer is the address of the minimum block number.
  input  wire        has_bytes,    // The answer is the bytes in number minimum blocks.
  input  wire [21:0] number,       // The block, size or count that the answer is made from.
  output wire [31:0] word          // The value of rsp_addr.
);
  localparam [31:0] ORIGIN = 32'h40000000;  // The first payload's address.

  assign word =
      (granted & has_address) ? (ORIGIN + {6'd0, number, 4'd0}) :
      (granted & has_bytes) ? {6'd0, number, 4'd0} :
      32'd0;
endmodule

// Holds one response until it is taken, and shows zeros otherwise.
module eft_32m_wishbone__hw_responder (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.
  output wire        room,                // The answer to one more request will have a place.

  // The core's answer.
  input  wire        answer_valid,        // This edge takes the answer.
  input  wire [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  input  wire        answer_has_address,
  input  wire        answer_has_bytes,    // If the request succeeded, the answer is the bytes in number minimum blocks.
  input  wire [21:0] answer_number,       // The block, size or count that the answer is made from.

  // The core's responses.
  output wire        rsp_valid,           // A response is offered, and is held until it is taken.
  input  wire        rsp_ready,           // An edge where this and rsp_valid are high takes the response.
  output wire [1:0]  rsp_status,          // How the request ended.
  output wire [31:0] rsp_addr             // The address, size or count that was asked for, and 0 on a refusal.
);
  localparam [1:0] STATUS_OK = 2'd0;

  reg         valid_q;             // A response is held.
  reg  [1:0]  held_status_q;       // The held answer's status.
  reg         held_has_address_q;  // The held answer is an address.
  reg         held_has_bytes_q;    // The held answer is a size.
  reg  [21:0] held_number_q;       // The block, size or count that the held answer is made from.

  assign room = !valid_q;
  assign rsp_valid = valid_q;
  assign rsp_status = valid_q ? held_status_q : 2'd0;

  always @(posedge clk) begin
    if (rst) valid_q <= 1'b0;
    else valid_q <= (!valid_q | rsp_ready) ? answer_valid : valid_q;
    held_status_q <= (!valid_q | rsp_ready) ? answer_status : held_status_q;
    held_has_address_q <= (!valid_q | rsp_ready) ? answer_has_address : held_has_address_q;
    held_has_bytes_q <= (!valid_q | rsp_ready) ? answer_has_bytes : held_has_bytes_q;
    held_number_q <= (!valid_q | rsp_ready) ? answer_number : held_number_q;
  end

  // Makes rsp_addr from the held answer.
  eft_32m_wishbone__hw_answer_word shown (
    .granted(valid_q & (held_status_q == STATUS_OK)),
    .has_address(held_has_address_q),
    .has_bytes(held_has_bytes_q),
    .number(held_number_q),
    .word(rsp_addr)
  );
endmodule

// What every core has at its ports. It accepts and decodes a request, and then either starts
// the core on it or refuses it a cycle later. It holds each answer until that is taken.
module eft_32m_wishbone__hw_front_end (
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
  output wire        start_resize,        // This edge accepts a resize.
  output wire        start_aligned,       // This edge accepts an aligned alloc.

  // The core's answer.
  input  wire        answer_valid,        // This edge takes the answer.
  input  wire [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  input  wire        answer_has_address,
  input  wire        answer_has_bytes,    // If the request succeeded, the answer is the bytes in number minimum blocks.
  input  wire [21:0] answer_number,       // The block, size or count that the answer is made from.

  input  wire        stall,               // A refusal waits while this is high.
  output wire [20:0] block                // The minimum block at req_addr, even in an init.
);
  localparam [1:0] STATUS_BAD_REQUEST = 2'd2;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;

  wire        accepted;             // This edge accepts a request.
  reg         refusing_q;           // The last request is yet to be refused.
  reg         senseless_q;          // The request to refuse is a bad request, and not a bad address.
  wire [1:0]  newest;               // The last request's refusal, as {senseless, refusing}.
  wire [1:0]  due;                  // The refusal that is answered in this cycle, as {senseless, refusing}.
  wire        decoder_alloc;
  wire        decoder_free;
  wire        decoder_init;
  wire        decoder_query;
  wire        decoder_resize;
  wire        decoder_aligned;
  wire        decoder_refused;
  wire        decoder_bad_request;
  wire        responder_room;

  assign req_ready = start_idle & responder_room & !refusing_q;
  assign accepted = req_valid & req_ready;
  assign start_alloc = accepted & decoder_alloc;
  assign start_free = accepted & decoder_free;
  assign start_init = accepted & decoder_init;
  assign start_size = accepted & decoder_query;
  assign start_resize = accepted & decoder_resize;
  assign start_aligned = accepted & decoder_aligned;
  assign newest[0] = refusing_q;
  assign newest[1] = senseless_q;
  assign due = newest;

  always @(posedge clk) begin
    if (rst) refusing_q <= 1'b0;
    else refusing_q <= !(refusing_q & stall) ? (accepted & decoder_refused) : refusing_q;
    senseless_q <= !(refusing_q & stall) ? decoder_bad_request : senseless_q;
  end

  // Sees what is wrong with a request on its face.
  eft_32m_wishbone__hw_request_decoder decoder (
    .op(req_op),
    .size(req_size),
    .addr(req_addr),
    .alloc(decoder_alloc),
    .free(decoder_free),
    .init(decoder_init),
    .query(decoder_query),
    .resize(decoder_resize),
    .aligned(decoder_aligned),
    .refused(decoder_refused),
    .bad_request(decoder_bad_request),
    .block(block)
  );

  // Holds the answers.
  eft_32m_wishbone__hw_responder responder (
    .clk(clk),
    .rst(rst),
    .room(responder_room),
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

// Takes a request from the front end, and remembers which kind it is.
module eft_32m_wishbone__hw_held_request (
  input  wire        clk,            // Everything happens on its rising edge.
  input  wire        rst,            // Synchronous reset. Two cycles of it suffice.

  // The request that this edge accepts, from the front end.
  output wire        start_idle,     // The core could start on this edge.
  input  wire        start_alloc,    // This edge accepts an alloc of at least a byte.
  input  wire        start_free,     // This edge accepts a free of a minimum block in the heap.
  input  wire        start_size,     // This edge accepts a request for a size.
  input  wire        start_resize,   // This edge accepts a resize.
  input  wire        start_aligned,  // This edge accepts an aligned alloc.

  input  wire        waiting,        // The controller is idle, so the last request may be forgotten.
  input  wire        books_rest,     // The books are up to date, so an idle controller may take a request.
  // This edge accepts a request that begins with a search: an alloc, or a step of a sweep.
  output wire        searches,
  output wire        looks_up,       // This edge accepts a request that begins by looking up an address.

  // The request that is under way.
  output wire        kind_freeing,   // The request frees a block: it is a free, or a step of a sweep.
  output wire        kind_sizing,    // The request asks for the size of a block or of an extent.
  output wire        kind_resizing,  // The request is a resize.
  output wire        kind_aligning   // The request is an aligned alloc.
);
  reg         is_size_q;     // The request asks for a block's size.
  reg         is_resize_q;   // The request is a resize.
  reg         is_aligned_q;  // The request is an aligned alloc.

  assign start_idle = waiting & books_rest;
  assign searches = start_alloc;
  assign looks_up = start_free | start_size | start_resize;
  assign kind_sizing = is_size_q;
  assign kind_resizing = is_resize_q;
  assign kind_aligning = is_aligned_q;
  assign kind_freeing = !(is_size_q | is_resize_q);

  always @(posedge clk) begin
    is_size_q <= waiting ? start_size : is_size_q;
    if (rst) is_resize_q <= 1'b0;
    else is_resize_q <= waiting ? start_resize : is_resize_q;
    is_aligned_q <= waiting ? start_aligned : is_aligned_q;
  end
endmodule

// Rounds bytes up to minimum blocks. Only the bits of a size that can fit go through the adder.
module eft_32m_wishbone__hw_rounder (
  input  wire [31:0] size,     // A size in bytes.
  output wire [21:0] blocks,   // The fewest minimum blocks that hold size.
  output wire        oversize  // size needs more minimum blocks than a length can hold, and so than the heap has.
);
  localparam [3:0] BLOCK_MASK = 4'd15;  // The bits of an offset within a minimum block.

  wire [21:0] whole;  // The whole minimum blocks in size, as far as a length goes.

  assign whole = size[25:4];
  assign blocks = whole + {21'd0, |(size & {28'd0, BLOCK_MASK})};
  assign oversize = (|size[31:26]) | (!(|(~whole)) & (|(size & {28'd0, BLOCK_MASK})));
endmodule

// Keeps an aligned alloc's operands, and places its block in the extent that was found.
module eft_32m_wishbone__hw_aligner (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.
  input  wire        open,                // Takes the operands on this edge, in case it accepts a request.
  input  wire [31:0] alignment,           // The request's alignment in bytes, a power of two.
  input  wire [21:0] blocks,              // The request's size in minimum blocks.
  output wire [21:0] unpadded,            // The length of the aligned block itself.
  output wire [21:0] padded,              // The length of an extent that is sure to hold the block, aligned.
  output wire        oversize,            // The block and the most padding are together more than a length can hold.
  input  wire [21:0] low,                 // The mark before the free extent that the search found.
  input  wire        place,               // Places the block in that extent, and remembers the ends of the padding.
  input  wire        pad,                 // The controller turns to the padding, which is then no longer due.

  // What the aligned block skips.
  output wire [21:0] padding_skipped_to,  // The last position before the aligned block, while it is being placed.
  // The block has been placed after some padding, which is yet to become a free extent.
  output wire        padding_is_due,
  output wire [21:0] padding_low,         // The mark before the padding.
  output wire [21:0] padding_end          // The padding's last position.
);
  localparam [21:0] BASE = 22'd0;  // The heap's first byte, in minimum blocks.

  wire [25:0] below;          // The bits of an address that the alignment forces to 0, as far as a length goes.
  reg  [21:0] slack_q;        // The most padding that there can be, in minimum blocks.
  reg         vast_q;         // The most padding is more than a length can hold.
  reg  [21:0] held_blocks_q;  // The request's size in minimum blocks.
  reg         placed_q;       // The block has been placed, and the controller has not yet turned to its padding.
  reg  [21:0] held_low_q;     // The mark before the padding.
  reg  [21:0] held_end_q;     // The padding's last position; held_low if there is none.
  wire [22:0] wide;           // held_blocks, with room for a carry.
  wire [22:0] sum;            // The block and the most padding, with a carry.

  assign below = alignment[25:0] - 26'd1;
  assign unpadded = held_blocks_q;
  assign wide = {1'b0, held_blocks_q};
  assign sum = wide + {1'b0, slack_q};
  assign padded = sum[21:0];
  assign oversize = vast_q | sum[22];
  assign padding_skipped_to = ((BASE + low) | slack_q) - BASE;
  assign padding_low = held_low_q;
  assign padding_end = held_end_q;
  assign padding_is_due = placed_q & (held_low_q != held_end_q);

  always @(posedge clk) begin
    slack_q <= open ? below[25:4] : slack_q;
    vast_q <= open ? (|alignment[31:27]) : vast_q;
    held_blocks_q <= open ? blocks : held_blocks_q;
    if (rst) placed_q <= 1'b0;
    else placed_q <= place | (placed_q & !pad & !open);
    held_low_q <= place ? low : held_low_q;
    held_end_q <= place ? padding_skipped_to : held_end_q;
  end

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, alignment[26], below[3:0]};
endmodule

// Holds the length that a request needs, and places an aligned block in the extent that was found.
module eft_32m_wishbone__hw_sizer (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.
  input  wire        open,                // Takes the operands on this edge, in case it accepts a request.
  input  wire [31:0] size,                // The request's size in bytes.
  input  wire [31:0] alignment,           // The request's alignment in bytes, if it is an aligned alloc.
  // Adds the most padding that the alignment can need to wanted, before the search.
  input  wire        widen,
  // Places the aligned block in the extent after low, and takes the padding off wanted again.
  input  wire        place,
  input  wire [21:0] low,                 // The mark before the free extent that the search found.
  input  wire        pad,                 // The controller turns to the padding, which is then no longer due.
  output wire [21:0] wanted,              // The length of the free run that the request needs.
  // The request needs more than a length can hold, so wanted is wrong and nothing fits.
  output wire        oversize,

  // What an aligned block skips.
  output wire [21:0] padding_skipped_to,  // The last position before the aligned block, while it is being placed.
  // The block has been placed after some padding, which is yet to become a free extent.
  output wire        padding_is_due,
  output wire [21:0] padding_low,         // The mark before the padding.
  output wire [21:0] padding_end          // The padding's last position.
);
  reg  [21:0] needed_q;          // The length of the free run that the request needs.
  reg         too_long_q;        // The request needs more than a length can hold.
  wire [21:0] rounder_blocks;
  wire        rounder_oversize;
  wire [21:0] aligner_unpadded;
  wire [21:0] aligner_padded;
  wire        aligner_oversize;

  assign wanted = needed_q;
  assign oversize = too_long_q;

  always @(posedge clk) begin
    needed_q <=
        open ? rounder_blocks :
        widen ? aligner_padded :
        place ? aligner_unpadded :
        needed_q;
    too_long_q <= open ? rounder_oversize : widen ? (too_long_q | aligner_oversize) : too_long_q;
  end

  // Rounds the size up to minimum blocks.
  eft_32m_wishbone__hw_rounder rounder (
    .size(size),
    .blocks(rounder_blocks),
    .oversize(rounder_oversize)
  );

  // Works out the padding of an aligned block.
  eft_32m_wishbone__hw_aligner aligner (
    .clk(clk),
    .rst(rst),
    .open(open),
    .alignment(alignment),
    .blocks(rounder_blocks),
    .unpadded(aligner_unpadded),
    .padded(aligner_padded),
    .oversize(aligner_oversize),
    .low(low),
    .place(place),
    .pad(pad),
    .padding_skipped_to(padding_skipped_to),
    .padding_is_due(padding_is_due),
    .padding_low(padding_low),
    .padding_end(padding_end)
  );
endmodule

// A table of where each level's records lie, in the cache and in memory.
module eft_32m_wishbone__hw_shelves (
  input  wire [3:0]  level,       // A level, or the number above the root's for the mark before the heap.
  output wire [8:0]  first_line,  // The level's first line of the cache.
  output wire [15:0] mask         // The bits of a record's number that choose its line.
);
  localparam [8:0] FIRST_LINES_4 = 9'd0;    // By level: its first line of the cache.
  localparam [8:0] FIRST_LINES_0 = 9'h100;
  localparam [8:0] FIRST_LINES_5 = 9'h180;
  localparam [8:0] FIRST_LINES_1 = 9'h1c0;
  localparam [8:0] FIRST_LINES_6 = 9'h1d0;
  localparam [8:0] FIRST_LINES_2 = 9'h1e0;
  localparam [8:0] FIRST_LINES_3 = 9'h1e8;
  localparam [8:0] FIRST_LINES_7 = 9'h1f0;
  localparam [8:0] FIRST_LINES_8 = 9'h1f4;
  localparam [15:0] MASKS_8 = 16'd0;        // By level: the bits of a record's number that choose its line.
  localparam [15:0] MASKS_7 = 16'd3;
  localparam [15:0] MASKS_2 = 16'd7;
  localparam [15:0] MASKS_3 = 16'd7;
  localparam [15:0] MASKS_1 = 16'd15;
  localparam [15:0] MASKS_6 = 16'd15;
  localparam [15:0] MASKS_5 = 16'd63;
  localparam [15:0] MASKS_0 = 16'h7f;
  localparam [15:0] MASKS_4 = 16'hff;
  localparam [3:0] NUMBERS_0 = 4'd0;        // By level: its number.
  localparam [3:0] NUMBERS_1 = 4'd1;
  localparam [3:0] NUMBERS_2 = 4'd2;
  localparam [3:0] NUMBERS_3 = 4'd3;
  localparam [3:0] NUMBERS_4 = 4'd4;
  localparam [3:0] NUMBERS_5 = 4'd5;
  localparam [3:0] NUMBERS_6 = 4'd6;
  localparam [3:0] NUMBERS_7 = 4'd7;
  localparam [3:0] NUMBERS_8 = 4'd8;
  localparam [8:0] OUTSIDE_LINE = 9'h1f5;   // The line that holds the link of the mark before the heap.

  assign first_line =
      (level == NUMBERS_8) ? FIRST_LINES_8 :
      (level == NUMBERS_7) ? FIRST_LINES_7 :
      (level == NUMBERS_6) ? FIRST_LINES_6 :
      (level == NUMBERS_5) ? FIRST_LINES_5 :
      (level == NUMBERS_4) ? FIRST_LINES_4 :
      (level == NUMBERS_3) ? FIRST_LINES_3 :
      (level == NUMBERS_2) ? FIRST_LINES_2 :
      (level == NUMBERS_1) ? FIRST_LINES_1 :
      (level == NUMBERS_0) ? FIRST_LINES_0 :
      OUTSIDE_LINE;
  assign mask =
      (level == NUMBERS_8) ? MASKS_8 :
      (level == NUMBERS_7) ? MASKS_7 :
      (level == NUMBERS_6) ? MASKS_6 :
      (level == NUMBERS_5) ? MASKS_5 :
      (level == NUMBERS_4) ? MASKS_4 :
      (level == NUMBERS_3) ? MASKS_3 :
      (level == NUMBERS_2) ? MASKS_2 :
      (level == NUMBERS_1) ? MASKS_1 :
      (level == NUMBERS_0) ? MASKS_0 :
      16'd0;
endmodule

// A variant of eft_32m_wishbone__hw_shelves, which has the comments.
module eft_32m_wishbone__hw_shelves_1 (
  input  wire [3:0]  level,
  output wire [15:0] mask,
  output wire [16:0] offset,
  output wire [16:0] records
);
  localparam [16:0] COUNTS_4 = 17'd0;
  localparam [16:0] COUNTS_5 = 17'd0;
  localparam [16:0] COUNTS_6 = 17'd0;
  localparam [16:0] COUNTS_7 = 17'd0;
  localparam [16:0] COUNTS_8 = 17'd0;
  localparam [16:0] COUNTS_3 = 17'h400;
  localparam [16:0] COUNTS_2 = 17'h1000;
  localparam [16:0] COUNTS_1 = 17'h4000;
  localparam [16:0] COUNTS_0 = 17'h10000;
  localparam [15:0] MASKS_8 = 16'd0;
  localparam [15:0] MASKS_7 = 16'd3;
  localparam [15:0] MASKS_2 = 16'd7;
  localparam [15:0] MASKS_3 = 16'd7;
  localparam [15:0] MASKS_1 = 16'd15;
  localparam [15:0] MASKS_6 = 16'd15;
  localparam [15:0] MASKS_5 = 16'd63;
  localparam [15:0] MASKS_0 = 16'h7f;
  localparam [15:0] MASKS_4 = 16'hff;
  localparam [3:0] NUMBERS_0 = 4'd0;
  localparam [3:0] NUMBERS_1 = 4'd1;
  localparam [3:0] NUMBERS_2 = 4'd2;
  localparam [3:0] NUMBERS_3 = 4'd3;
  localparam [3:0] NUMBERS_4 = 4'd4;
  localparam [3:0] NUMBERS_5 = 4'd5;
  localparam [3:0] NUMBERS_6 = 4'd6;
  localparam [3:0] NUMBERS_7 = 4'd7;
  localparam [3:0] NUMBERS_8 = 4'd8;
  localparam [16:0] OFFSETS_0 = 17'd0;
  localparam [16:0] OFFSETS_1 = 17'h10000;
  localparam [16:0] OFFSETS_2 = 17'h14000;
  localparam [16:0] OFFSETS_3 = 17'h15000;
  localparam [16:0] OFFSETS_4 = 17'h15400;
  localparam [16:0] OFFSETS_5 = 17'h15400;
  localparam [16:0] OFFSETS_6 = 17'h15400;
  localparam [16:0] OFFSETS_7 = 17'h15400;
  localparam [16:0] OFFSETS_8 = 17'h15400;

  assign mask =
      (level == NUMBERS_8) ? MASKS_8 :
      (level == NUMBERS_7) ? MASKS_7 :
      (level == NUMBERS_6) ? MASKS_6 :
      (level == NUMBERS_5) ? MASKS_5 :
      (level == NUMBERS_4) ? MASKS_4 :
      (level == NUMBERS_3) ? MASKS_3 :
      (level == NUMBERS_2) ? MASKS_2 :
      (level == NUMBERS_1) ? MASKS_1 :
      (level == NUMBERS_0) ? MASKS_0 :
      16'd0;
  assign offset =
      (level == NUMBERS_8) ? OFFSETS_8 :
      (level == NUMBERS_7) ? OFFSETS_7 :
      (level == NUMBERS_6) ? OFFSETS_6 :
      (level == NUMBERS_5) ? OFFSETS_5 :
      (level == NUMBERS_4) ? OFFSETS_4 :
      (level == NUMBERS_3) ? OFFSETS_3 :
      (level == NUMBERS_2) ? OFFSETS_2 :
      (level == NUMBERS_1) ? OFFSETS_1 :
      (level == NUMBERS_0) ? OFFSETS_0 :
      17'd0;
  assign records =
      (level == NUMBERS_8) ? COUNTS_8 :
      (level == NUMBERS_7) ? COUNTS_7 :
      (level == NUMBERS_6) ? COUNTS_6 :
      (level == NUMBERS_5) ? COUNTS_5 :
      (level == NUMBERS_4) ? COUNTS_4 :
      (level == NUMBERS_3) ? COUNTS_3 :
      (level == NUMBERS_2) ? COUNTS_2 :
      (level == NUMBERS_1) ? COUNTS_1 :
      (level == NUMBERS_0) ? COUNTS_0 :
      17'd0;
endmodule

// Moves records between the cache and memory, as four accesses to rising addresses. It is all
// that drives the memory port, and it makes an address only from the number of a record.
module eft_32m_wishbone__hw_courier (
  input  wire        clk,            // Everything happens on its rising edge.
  input  wire        rst,            // Synchronous reset. Two cycles of it suffice.

  // To the memory that holds the books.
  output wire        mem_valid,      // An access is offered, and is held until it is accepted.
  input  wire        mem_ready,      // An edge where this and mem_valid are high accepts the access.
  output wire        mem_we,         // 1 for a write, 0 for a read.
  output wire [31:0] mem_addr,       // The byte address of a word.
  output wire [31:0] mem_wdata,      // The word to write.
  input  wire        mem_rvalid,     // mem_rdata answers the read, one or more cycles after it was accepted.

  input  wire        place_books,    // Takes books_address, as this edge accepts an init.
  input  wire [31:0] books_address,  // The byte address of the books.
  // The records that lie before the level of a swap. It must be there a cycle before swap.
  input  wire [16:0] level_offset,
  // Starts to read the record wanted, after writing the record victim if evicts is high.
  input  wire        swap,
  input  wire        evicts,         // With swap: the victim has changed since it was read.
  input  wire [15:0] victim,         // With swap: the number of the record that is evicted.
  input  wire [15:0] wanted,         // The number of the record to read. It must stay until the swap is over.
  input  wire [31:0] record_0,       // By lane: the record that is evicted.
  input  wire [31:0] record_1,
  input  wire [21:0] record_2,
  input  wire [22:0] record_3,
  input  wire        clear,          // Starts to write zeros to all the books.
  output wire [3:0]  delivers,       // One-hot or 0: the lane whose data is on mem_rdata.
  output reg         finishes        // This edge ends the swap, or the clearing.
);
  localparam [2:0] ERRAND_REST = 3'd0;          // Nothing.
  localparam [2:0] ERRAND_EVICT = 3'd1;         // Offers to write a lane of the record that is evicted.
  localparam [2:0] ERRAND_ASK = 3'd2;           // Offers to read a lane of the record that is wanted.
  localparam [2:0] ERRAND_AWAIT = 3'd3;         // Waits for that lane's data.
  localparam [2:0] ERRAND_CLEAR = 3'd4;         // Offers to write a lane of zeros, in an init.
  localparam [3:0] FIRST_LANE = 4'd1;           // Lane 0, one-hot.
  localparam [1:0] LAST_LANE = 2'd3;            // The number of a record's last lane.
  localparam [16:0] LATER_RECORDS = 17'h153ff;  // The records that follow the first.

  reg  [2:0]  errand_q;       // What the courier does in this cycle.
  reg  [2:0]  errand_d;
  reg  [27:0] books_q;        // Where the books start, in records.
  reg  [27:0] level_start_q;  // Where the level of the swap starts, in records.
  reg  [27:0] address_q;      // Where the record that is being moved lies, in records.
  reg  [27:0] address_d;
  reg  [1:0]  lane_q;         // The lane that is being moved.
  reg  [16:0] uncleared_q;    // While clearing: the records that follow the one that is being cleared.
  reg  [16:0] uncleared_d;
  wire [3:0]  moving;         // One-hot: the lane that is being moved.
  wire [15:0] upcoming;       // The number of the record that is moved next.
  wire        lane_ends;      // This edge is done with a lane.
  wire        record_ends;    // This edge is done with a record.

  assign mem_we = (errand_q == ERRAND_EVICT) | (errand_q == ERRAND_CLEAR);
  assign mem_valid = mem_we | (errand_q == ERRAND_ASK);
  assign mem_addr = mem_valid ? {address_q, lane_q, 2'd0} : 32'd0;
  assign moving = FIRST_LANE << lane_q;
  assign mem_wdata =
      ((errand_q == ERRAND_EVICT) & moving[3]) ? {9'd0, record_3} :
      ((errand_q == ERRAND_EVICT) & moving[2]) ? {10'd0, record_2} :
      ((errand_q == ERRAND_EVICT) & moving[1]) ? record_1 :
      ((errand_q == ERRAND_EVICT) & moving[0]) ? record_0 :
      32'd0;
  assign delivers = ((errand_q == ERRAND_AWAIT) & mem_rvalid) ? moving : 4'd0;
  assign lane_ends = (mem_we & mem_ready) | (|delivers);
  assign record_ends = lane_ends & (lane_q == LAST_LANE);
  assign upcoming = ((errand_q == ERRAND_REST) & evicts) ? victim : wanted;

  always @* begin
    errand_d = errand_q;
    address_d = address_q;
    uncleared_d = uncleared_q;
    finishes = 1'b0;
    case (errand_q)
      ERRAND_REST: begin
        uncleared_d = LATER_RECORDS;
        address_d = level_start_q + {12'd0, upcoming};
        if (clear) begin
          address_d = books_q;
          errand_d = ERRAND_CLEAR;
        end
        else if (swap & evicts) errand_d = ERRAND_EVICT;
        else if (swap) errand_d = ERRAND_ASK;
      end
      ERRAND_EVICT: begin
        if (record_ends) begin
          address_d = level_start_q + {12'd0, upcoming};
          errand_d = ERRAND_ASK;
        end
      end
      ERRAND_ASK: begin
        if (mem_ready) errand_d = ERRAND_AWAIT;
      end
      ERRAND_AWAIT: begin
        if (record_ends) begin
          finishes = 1'b1;
          errand_d = ERRAND_REST;
        end
        else if (lane_ends) errand_d = ERRAND_ASK;
      end
      ERRAND_CLEAR: begin
        if (record_ends) begin
          address_d = address_q + 28'd1;
          uncleared_d = uncleared_q - 17'd1;
          if (!(|uncleared_q)) begin
            finishes = 1'b1;
            errand_d = ERRAND_REST;
          end
        end
      end
      default: ;
    endcase
  end

  always @(posedge clk) begin
    if (rst) errand_q <= ERRAND_REST;
    else errand_q <= errand_d;
    books_q <= place_books ? books_address[31:4] : books_q;
    level_start_q <= books_q + {11'd0, level_offset};
    address_q <= address_d;
    if (rst) lane_q <= 2'd0;
    else lane_q <= lane_ends ? (lane_q + 2'd1) : lane_q;
    uncleared_q <= uncleared_d;
  end

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, books_address[3:0]};
endmodule

// The only RAM in this design: replace its body to use an ASIC's macros.
// read_data arrives one edge after read, and holds while read is low. The words may start
// as garbage, and so may a word read past DEPTH or on the edge that writes it.
// After reset no enable is X, nor is an enabled address, and an idle core enables nothing.
module eft_32m_wishbone__hw_ram #(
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

// A direct-mapped, write-back cache of records. One line is always in hand, in registers, where
// the controller reads and changes it. A fetch takes one cycle more if it hits. No edge both reads
// and writes the RAMs. A cleared line holds its level's first record for that line, as that is all
// zeros too after an init, so no line is ever empty.
module eft_32m_wishbone__hw_cache (
  input  wire        clk,            // Everything happens on its rising edge.
  input  wire        rst,            // Synchronous reset. Two cycles of it suffice.
  output wire        ready,          // The record that was asked for is in hand, and the inputs count.
  input  wire        fetch,          // Asks for the record called wanted.

  // The record that fetch asks for.
  input  wire [3:0]  wanted_level,   // The record's level: 0 for a word of marks, and from 1 up for a row of the tree.
  input  wire [15:0] wanted_index,   // The record's number within its level.

  output wire [3:0]  level,          // The level of the record that was asked for last.
  output wire [15:0] index,          // The number of the record that was asked for last.
  output wire [31:0] record_0,       // By lane: the record in hand.
  output wire [31:0] record_1,
  output wire [21:0] record_2,
  output wire [22:0] record_3,
  input  wire [3:0]  amend,          // A bit for each lane of the record in hand that this edge changes.
  input  wire [31:0] amended_0,      // By lane: what amend changes it to.
  input  wire [31:0] amended_1,
  input  wire [21:0] amended_2,
  input  wire [22:0] amended_3,
  input  wire        place_books,    // Takes books_address, as this edge accepts an init.
  input  wire [31:0] books_address,  // The byte address of the books.
  input  wire        clear,          // Clears every line, and then the books in memory.

  // To the memory that holds the books.
  output wire        mem_valid,      // An access is offered, and is held until it is accepted.
  input  wire        mem_ready,      // An edge where this and mem_valid are high accepts the access.
  output wire        mem_we,         // 1 for a write, 0 for a read.
  output wire [31:0] mem_addr,       // The byte address of a word.
  output wire [31:0] mem_wdata,      // The word to write.
  input  wire        mem_rvalid,     // mem_rdata answers the read, one or more cycles after it was accepted.
  input  wire [31:0] mem_rdata       // The word that was read.
);
  localparam [2:0] ACTIVITY_READY = 3'd0;  // Has the record that was asked for in hand, so the controller acts.
  // Puts the record in hand back into its line, takes the wanted line in hand, and checks its tag.
  localparam [2:0] ACTIVITY_LOOK = 3'd1;
  // Sends the courier to swap the record in hand for the one that was asked for.
  localparam [2:0] ACTIVITY_MISS = 3'd2;
  localparam [2:0] ACTIVITY_SWAP = 3'd3;   // Waits for the courier.
  localparam [2:0] ACTIVITY_WIPE = 3'd4;   // Clears a line, in an init.
  localparam [8:0] LAST_LINE = 9'h1f5;     // The line at which clearing starts.

  reg  [2:0]  activity_q;               // What the cache does in this cycle.
  reg  [2:0]  activity_d;
  reg  [3:0]  asked_level_q;            // The level of the record that was asked for last.
  reg  [3:0]  asked_level_d;
  reg  [15:0] asked_index_q;            // The number of the record that was asked for last.
  reg  [15:0] asked_index_d;
  reg  [8:0]  asked_line_q;             // The line of the record that was asked for last.
  reg  [8:0]  asked_line_d;
  reg  [8:0]  held_line_q;              // The line that is in hand. Its copy in the RAMs is stale.
  reg  [8:0]  held_line_d;
  reg  [31:0] held_0_q;                 // By lane: the record in hand.
  reg  [31:0] held_1_q;
  reg  [21:0] held_2_q;
  reg  [22:0] held_3_q;
  reg  [15:0] held_tag_q;               // The number of the record in hand, without the bits that choose its line.
  reg  [15:0] held_tag_d;
  reg         dirty_q;                  // The record in hand differs from its copy in memory.
  reg         dirty_d;
  wire [8:0]  wanted_line;              // The line of the record that fetch asks for.
  wire [15:0] asked_tag;                // The tag of the record that was asked for last.
  wire        leaving;                  // The record that was asked for lies in another line than the one in hand.
  wire        misses;                   // The line of the record that was asked for holds another.
  wire        storing;                  // This edge writes the line in hand to the RAMs.
  wire [8:0]  wanted_shelf_first_line;
  wire [15:0] wanted_shelf_mask;
  wire [15:0] asked_shelf_mask;
  wire [16:0] asked_shelf_offset;
  wire [16:0] asked_shelf_records;
  wire [3:0]  courier_delivers;
  wire        courier_finishes;
  wire [31:0] lanes_0_read_data;
  wire [31:0] lanes_1_read_data;
  wire [21:0] lanes_2_read_data;
  wire [22:0] lanes_3_read_data;
  wire [16:0] tags_read_data;

  assign ready = activity_q == ACTIVITY_READY;
  assign level = asked_level_q;
  assign index = asked_index_q;
  assign wanted_line = wanted_shelf_first_line | (wanted_index[8:0] & wanted_shelf_mask[8:0]);
  assign asked_tag = asked_index_q & ~asked_shelf_mask;
  assign leaving = asked_line_q != held_line_q;
  assign misses = ({1'b0, asked_index_q} < asked_shelf_records) & ((leaving & (tags_read_data[16:1]
      != asked_tag)) | (!leaving & (held_tag_q != asked_tag)));

  always @* begin
    activity_d = activity_q;
    asked_level_d = asked_level_q;
    asked_index_d = asked_index_q;
    asked_line_d = asked_line_q;
    held_line_d = held_line_q;
    held_tag_d = held_tag_q;
    dirty_d = dirty_q;
    case (activity_q)
      ACTIVITY_READY: begin
        dirty_d = dirty_q | (|amend);
        if (fetch) begin
          asked_level_d = wanted_level;
          asked_index_d = wanted_index;
          asked_line_d = wanted_line;
          activity_d = ACTIVITY_LOOK;
        end
        else if (clear) activity_d = ACTIVITY_WIPE;
        if (clear) begin
          held_line_d = LAST_LINE;
          held_tag_d = 16'd0;
          dirty_d = 1'b0;
        end
      end
      ACTIVITY_LOOK: begin
        held_line_d = asked_line_q;
        if (leaving) begin
          held_tag_d = tags_read_data[16:1];
          dirty_d = tags_read_data[0];
        end
        if (misses) activity_d = ACTIVITY_MISS;
        else activity_d = ACTIVITY_READY;
      end
      ACTIVITY_MISS: begin
        held_tag_d = asked_tag;
        dirty_d = 1'b0;
        activity_d = ACTIVITY_SWAP;
      end
      ACTIVITY_SWAP: begin
        if (courier_finishes) activity_d = ACTIVITY_READY;
      end
      ACTIVITY_WIPE: begin
        if (|held_line_q) held_line_d = held_line_q - 9'd1;
        else activity_d = ACTIVITY_SWAP;
      end
      default: ;
    endcase
  end

  assign storing = (activity_q == ACTIVITY_WIPE) | ((activity_q == ACTIVITY_LOOK) & leaving);
  assign record_0 = held_0_q;
  assign record_1 = held_1_q;
  assign record_2 = held_2_q;
  assign record_3 = held_3_q;

  always @(posedge clk) begin
    if (rst) activity_q <= ACTIVITY_READY;
    else activity_q <= activity_d;
    asked_level_q <= asked_level_d;
    asked_index_q <= asked_index_d;
    asked_line_q <= asked_line_d;
    held_line_q <= held_line_d;
    held_0_q <=
        clear ? 32'd0 :
        ((activity_q == ACTIVITY_LOOK) & leaving) ? lanes_0_read_data :
        courier_delivers[0] ? mem_rdata :
        amend[0] ? amended_0 :
        held_0_q;
    held_1_q <=
        clear ? 32'd0 :
        ((activity_q == ACTIVITY_LOOK) & leaving) ? lanes_1_read_data :
        courier_delivers[1] ? mem_rdata :
        amend[1] ? amended_1 :
        held_1_q;
    held_2_q <=
        clear ? 22'd0 :
        ((activity_q == ACTIVITY_LOOK) & leaving) ? lanes_2_read_data :
        courier_delivers[2] ? mem_rdata[21:0] :
        amend[2] ? amended_2 :
        held_2_q;
    held_3_q <=
        clear ? 23'd0 :
        ((activity_q == ACTIVITY_LOOK) & leaving) ? lanes_3_read_data :
        courier_delivers[3] ? mem_rdata[22:0] :
        amend[3] ? amended_3 :
        held_3_q;
    held_tag_q <= held_tag_d;
    dirty_q <= dirty_d;
  end

  // Looks up the level that fetch asks for.
  eft_32m_wishbone__hw_shelves wanted_shelf (
    .level(wanted_level),
    .first_line(wanted_shelf_first_line),
    .mask(wanted_shelf_mask)
  );

  // Looks up the level that was asked for last.
  eft_32m_wishbone__hw_shelves_1 asked_shelf (
    .level(asked_level_q),
    .mask(asked_shelf_mask),
    .offset(asked_shelf_offset),
    .records(asked_shelf_records)
  );

  // Moves records to and from memory.
  eft_32m_wishbone__hw_courier courier (
    .clk(clk),
    .rst(rst),
    .mem_valid(mem_valid),
    .mem_ready(mem_ready),
    .mem_we(mem_we),
    .mem_addr(mem_addr),
    .mem_wdata(mem_wdata),
    .mem_rvalid(mem_rvalid),
    .place_books(place_books),
    .books_address(books_address),
    .level_offset(asked_shelf_offset),
    .swap(activity_q == ACTIVITY_MISS),
    .evicts(dirty_q),
    .victim(held_tag_q | (asked_index_q & asked_shelf_mask)),
    .wanted(asked_index_q),
    .record_0(held_0_q),
    .record_1(held_1_q),
    .record_2(held_2_q),
    .record_3(held_3_q),
    .clear((activity_q == ACTIVITY_WIPE) & !(|held_line_q)),
    .delivers(courier_delivers),
    .finishes(courier_finishes)
  );

  // By lane: each line's record.
  eft_32m_wishbone__hw_ram #(.WIDTH(32), .DEPTH(502), .ADDRESS_WIDTH(9)) lanes_0 (
    .clk(clk),
    .read(fetch),
    .read_address(wanted_line),
    .read_data(lanes_0_read_data),
    .write(storing),
    .write_address(held_line_q),
    .write_data(held_0_q)
  );

  eft_32m_wishbone__hw_ram #(.WIDTH(32), .DEPTH(502), .ADDRESS_WIDTH(9)) lanes_1 (
    .clk(clk),
    .read(fetch),
    .read_address(wanted_line),
    .read_data(lanes_1_read_data),
    .write(storing),
    .write_address(held_line_q),
    .write_data(held_1_q)
  );

  eft_32m_wishbone__hw_ram #(.WIDTH(22), .DEPTH(502), .ADDRESS_WIDTH(9)) lanes_2 (
    .clk(clk),
    .read(fetch),
    .read_address(wanted_line),
    .read_data(lanes_2_read_data),
    .write(storing),
    .write_address(held_line_q),
    .write_data(held_2_q)
  );

  eft_32m_wishbone__hw_ram #(.WIDTH(23), .DEPTH(502), .ADDRESS_WIDTH(9)) lanes_3 (
    .clk(clk),
    .read(fetch),
    .read_address(wanted_line),
    .read_data(lanes_3_read_data),
    .write(storing),
    .write_address(held_line_q),
    .write_data(held_3_q)
  );

  // Each line's {tag, dirty}.
  eft_32m_wishbone__hw_ram #(.WIDTH(17), .DEPTH(502), .ADDRESS_WIDTH(9)) tags (
    .clk(clk),
    .read(fetch),
    .read_address(wanted_line),
    .read_data(tags_read_data),
    .write(storing),
    .write_address(held_line_q),
    .write_data({held_tag_q, dirty_q})
  );

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, wanted_shelf_mask[15:9]};
endmodule

// Gives the place of the set bit that is nearest to one end, by a knock-out between neighbours.
module eft_32m_wishbone__hw_encoder (
  input  wire [31:0] bits,  // The bits to search.
  output wire        any,   // Some bit of the input is set.
  output wire [4:0]  place  // The place of the winning set bit; garbage if none is set.
);
  wire [31:0] occupied_0;             // By round r: the groups of 2^r bits that have one set.
  wire [15:0] occupied_1;
  (* keep *) wire [7:0]  occupied_2;
  wire [3:0]  occupied_3;
  (* keep *) wire [1:0]  occupied_4;
  wire        occupied_5;
  wire [15:0] upper_0;                // By round: the pairs of groups in which the upper one wins.
  wire [7:0]  upper_1;
  wire [3:0]  upper_2;
  wire [1:0]  upper_3;
  wire        upper_4;
  wire [15:0] places_0;               // By round: each pair's winning place within itself, side by side.
  wire [15:0] places_1;
  wire [11:0] places_2;
  wire [7:0]  places_3;
  wire [4:0]  places_4;

  assign occupied_0 = bits;
  assign occupied_1[0] = occupied_0[0] | occupied_0[1];
  assign occupied_1[1] = occupied_0[2] | occupied_0[3];
  assign occupied_1[2] = occupied_0[4] | occupied_0[5];
  assign occupied_1[3] = occupied_0[6] | occupied_0[7];
  assign occupied_1[4] = occupied_0[8] | occupied_0[9];
  assign occupied_1[5] = occupied_0[10] | occupied_0[11];
  assign occupied_1[6] = occupied_0[12] | occupied_0[13];
  assign occupied_1[7] = occupied_0[14] | occupied_0[15];
  assign occupied_1[8] = occupied_0[16] | occupied_0[17];
  assign occupied_1[9] = occupied_0[18] | occupied_0[19];
  assign occupied_1[10] = occupied_0[20] | occupied_0[21];
  assign occupied_1[11] = occupied_0[22] | occupied_0[23];
  assign occupied_1[12] = occupied_0[24] | occupied_0[25];
  assign occupied_1[13] = occupied_0[26] | occupied_0[27];
  assign occupied_1[14] = occupied_0[28] | occupied_0[29];
  assign occupied_1[15] = occupied_0[30] | occupied_0[31];
  assign upper_0[0] = !occupied_0[0];
  assign upper_0[1] = !occupied_0[2];
  assign upper_0[2] = !occupied_0[4];
  assign upper_0[3] = !occupied_0[6];
  assign upper_0[4] = !occupied_0[8];
  assign upper_0[5] = !occupied_0[10];
  assign upper_0[6] = !occupied_0[12];
  assign upper_0[7] = !occupied_0[14];
  assign upper_0[8] = !occupied_0[16];
  assign upper_0[9] = !occupied_0[18];
  assign upper_0[10] = !occupied_0[20];
  assign upper_0[11] = !occupied_0[22];
  assign upper_0[12] = !occupied_0[24];
  assign upper_0[13] = !occupied_0[26];
  assign upper_0[14] = !occupied_0[28];
  assign upper_0[15] = !occupied_0[30];
  assign places_0[0] = upper_0[0];
  assign places_0[1] = upper_0[1];
  assign places_0[2] = upper_0[2];
  assign places_0[3] = upper_0[3];
  assign places_0[4] = upper_0[4];
  assign places_0[5] = upper_0[5];
  assign places_0[6] = upper_0[6];
  assign places_0[7] = upper_0[7];
  assign places_0[8] = upper_0[8];
  assign places_0[9] = upper_0[9];
  assign places_0[10] = upper_0[10];
  assign places_0[11] = upper_0[11];
  assign places_0[12] = upper_0[12];
  assign places_0[13] = upper_0[13];
  assign places_0[14] = upper_0[14];
  assign places_0[15] = upper_0[15];
  assign occupied_2[0] = occupied_1[0] | occupied_1[1];
  assign occupied_2[1] = occupied_1[2] | occupied_1[3];
  assign occupied_2[2] = occupied_1[4] | occupied_1[5];
  assign occupied_2[3] = occupied_1[6] | occupied_1[7];
  assign occupied_2[4] = occupied_1[8] | occupied_1[9];
  assign occupied_2[5] = occupied_1[10] | occupied_1[11];
  assign occupied_2[6] = occupied_1[12] | occupied_1[13];
  assign occupied_2[7] = occupied_1[14] | occupied_1[15];
  assign upper_1[0] = !occupied_1[0];
  assign upper_1[1] = !occupied_1[2];
  assign upper_1[2] = !occupied_1[4];
  assign upper_1[3] = !occupied_1[6];
  assign upper_1[4] = !occupied_1[8];
  assign upper_1[5] = !occupied_1[10];
  assign upper_1[6] = !occupied_1[12];
  assign upper_1[7] = !occupied_1[14];
  assign places_1[0] = (upper_1[0] & places_0[1]) | (!upper_1[0] & places_0[0]);
  assign places_1[1] = upper_1[0];
  assign places_1[2] = (upper_1[1] & places_0[3]) | (!upper_1[1] & places_0[2]);
  assign places_1[3] = upper_1[1];
  assign places_1[4] = (upper_1[2] & places_0[5]) | (!upper_1[2] & places_0[4]);
  assign places_1[5] = upper_1[2];
  assign places_1[6] = (upper_1[3] & places_0[7]) | (!upper_1[3] & places_0[6]);
  assign places_1[7] = upper_1[3];
  assign places_1[8] = (upper_1[4] & places_0[9]) | (!upper_1[4] & places_0[8]);
  assign places_1[9] = upper_1[4];
  assign places_1[10] = (upper_1[5] & places_0[11]) | (!upper_1[5] & places_0[10]);
  assign places_1[11] = upper_1[5];
  assign places_1[12] = (upper_1[6] & places_0[13]) | (!upper_1[6] & places_0[12]);
  assign places_1[13] = upper_1[6];
  assign places_1[14] = (upper_1[7] & places_0[15]) | (!upper_1[7] & places_0[14]);
  assign places_1[15] = upper_1[7];
  assign occupied_3[0] = occupied_2[0] | occupied_2[1];
  assign occupied_3[1] = occupied_2[2] | occupied_2[3];
  assign occupied_3[2] = occupied_2[4] | occupied_2[5];
  assign occupied_3[3] = occupied_2[6] | occupied_2[7];
  assign upper_2[0] = !occupied_2[0];
  assign upper_2[1] = !occupied_2[2];
  assign upper_2[2] = !occupied_2[4];
  assign upper_2[3] = !occupied_2[6];
  assign places_2[0] = (upper_2[0] & places_1[2]) | (!upper_2[0] & places_1[0]);
  assign places_2[1] = (upper_2[0] & places_1[3]) | (!upper_2[0] & places_1[1]);
  assign places_2[2] = upper_2[0];
  assign places_2[3] = (upper_2[1] & places_1[6]) | (!upper_2[1] & places_1[4]);
  assign places_2[4] = (upper_2[1] & places_1[7]) | (!upper_2[1] & places_1[5]);
  assign places_2[5] = upper_2[1];
  assign places_2[6] = (upper_2[2] & places_1[10]) | (!upper_2[2] & places_1[8]);
  assign places_2[7] = (upper_2[2] & places_1[11]) | (!upper_2[2] & places_1[9]);
  assign places_2[8] = upper_2[2];
  assign places_2[9] = (upper_2[3] & places_1[14]) | (!upper_2[3] & places_1[12]);
  assign places_2[10] = (upper_2[3] & places_1[15]) | (!upper_2[3] & places_1[13]);
  assign places_2[11] = upper_2[3];
  assign occupied_4[0] = occupied_3[0] | occupied_3[1];
  assign occupied_4[1] = occupied_3[2] | occupied_3[3];
  assign upper_3[0] = !occupied_3[0];
  assign upper_3[1] = !occupied_3[2];
  assign places_3[0] = (upper_3[0] & places_2[3]) | (!upper_3[0] & places_2[0]);
  assign places_3[1] = (upper_3[0] & places_2[4]) | (!upper_3[0] & places_2[1]);
  assign places_3[2] = (upper_3[0] & places_2[5]) | (!upper_3[0] & places_2[2]);
  assign places_3[3] = upper_3[0];
  assign places_3[4] = (upper_3[1] & places_2[9]) | (!upper_3[1] & places_2[6]);
  assign places_3[5] = (upper_3[1] & places_2[10]) | (!upper_3[1] & places_2[7]);
  assign places_3[6] = (upper_3[1] & places_2[11]) | (!upper_3[1] & places_2[8]);
  assign places_3[7] = upper_3[1];
  assign occupied_5 = occupied_4[0] | occupied_4[1];
  assign upper_4 = !occupied_4[0];
  assign places_4[0] = (upper_4 & places_3[4]) | (!upper_4 & places_3[0]);
  assign places_4[1] = (upper_4 & places_3[5]) | (!upper_4 & places_3[1]);
  assign places_4[2] = (upper_4 & places_3[6]) | (!upper_4 & places_3[2]);
  assign places_4[3] = (upper_4 & places_3[7]) | (!upper_4 & places_3[3]);
  assign places_4[4] = upper_4;
  assign any = occupied_5;
  assign place = places_4;
endmodule

// A variant of eft_32m_wishbone__hw_encoder, which has the comments.
module eft_32m_wishbone__hw_encoder_1 (
  input  wire [31:0] bits,
  output wire        any,
  output wire [4:0]  place
);
  wire [31:0] occupied_0;
  wire [15:0] occupied_1;
  (* keep *) wire [7:0]  occupied_2;
  wire [3:0]  occupied_3;
  (* keep *) wire [1:0]  occupied_4;
  wire        occupied_5;
  wire [15:0] upper_0;
  wire [7:0]  upper_1;
  wire [3:0]  upper_2;
  wire [1:0]  upper_3;
  wire        upper_4;
  wire [15:0] places_0;
  wire [15:0] places_1;
  wire [11:0] places_2;
  wire [7:0]  places_3;
  wire [4:0]  places_4;

  assign occupied_0 = bits;
  assign occupied_1[0] = occupied_0[0] | occupied_0[1];
  assign occupied_1[1] = occupied_0[2] | occupied_0[3];
  assign occupied_1[2] = occupied_0[4] | occupied_0[5];
  assign occupied_1[3] = occupied_0[6] | occupied_0[7];
  assign occupied_1[4] = occupied_0[8] | occupied_0[9];
  assign occupied_1[5] = occupied_0[10] | occupied_0[11];
  assign occupied_1[6] = occupied_0[12] | occupied_0[13];
  assign occupied_1[7] = occupied_0[14] | occupied_0[15];
  assign occupied_1[8] = occupied_0[16] | occupied_0[17];
  assign occupied_1[9] = occupied_0[18] | occupied_0[19];
  assign occupied_1[10] = occupied_0[20] | occupied_0[21];
  assign occupied_1[11] = occupied_0[22] | occupied_0[23];
  assign occupied_1[12] = occupied_0[24] | occupied_0[25];
  assign occupied_1[13] = occupied_0[26] | occupied_0[27];
  assign occupied_1[14] = occupied_0[28] | occupied_0[29];
  assign occupied_1[15] = occupied_0[30] | occupied_0[31];
  assign upper_0[0] = occupied_0[1];
  assign upper_0[1] = occupied_0[3];
  assign upper_0[2] = occupied_0[5];
  assign upper_0[3] = occupied_0[7];
  assign upper_0[4] = occupied_0[9];
  assign upper_0[5] = occupied_0[11];
  assign upper_0[6] = occupied_0[13];
  assign upper_0[7] = occupied_0[15];
  assign upper_0[8] = occupied_0[17];
  assign upper_0[9] = occupied_0[19];
  assign upper_0[10] = occupied_0[21];
  assign upper_0[11] = occupied_0[23];
  assign upper_0[12] = occupied_0[25];
  assign upper_0[13] = occupied_0[27];
  assign upper_0[14] = occupied_0[29];
  assign upper_0[15] = occupied_0[31];
  assign places_0[0] = upper_0[0];
  assign places_0[1] = upper_0[1];
  assign places_0[2] = upper_0[2];
  assign places_0[3] = upper_0[3];
  assign places_0[4] = upper_0[4];
  assign places_0[5] = upper_0[5];
  assign places_0[6] = upper_0[6];
  assign places_0[7] = upper_0[7];
  assign places_0[8] = upper_0[8];
  assign places_0[9] = upper_0[9];
  assign places_0[10] = upper_0[10];
  assign places_0[11] = upper_0[11];
  assign places_0[12] = upper_0[12];
  assign places_0[13] = upper_0[13];
  assign places_0[14] = upper_0[14];
  assign places_0[15] = upper_0[15];
  assign occupied_2[0] = occupied_1[0] | occupied_1[1];
  assign occupied_2[1] = occupied_1[2] | occupied_1[3];
  assign occupied_2[2] = occupied_1[4] | occupied_1[5];
  assign occupied_2[3] = occupied_1[6] | occupied_1[7];
  assign occupied_2[4] = occupied_1[8] | occupied_1[9];
  assign occupied_2[5] = occupied_1[10] | occupied_1[11];
  assign occupied_2[6] = occupied_1[12] | occupied_1[13];
  assign occupied_2[7] = occupied_1[14] | occupied_1[15];
  assign upper_1[0] = occupied_1[1];
  assign upper_1[1] = occupied_1[3];
  assign upper_1[2] = occupied_1[5];
  assign upper_1[3] = occupied_1[7];
  assign upper_1[4] = occupied_1[9];
  assign upper_1[5] = occupied_1[11];
  assign upper_1[6] = occupied_1[13];
  assign upper_1[7] = occupied_1[15];
  assign places_1[0] = (upper_1[0] & places_0[1]) | (!upper_1[0] & places_0[0]);
  assign places_1[1] = upper_1[0];
  assign places_1[2] = (upper_1[1] & places_0[3]) | (!upper_1[1] & places_0[2]);
  assign places_1[3] = upper_1[1];
  assign places_1[4] = (upper_1[2] & places_0[5]) | (!upper_1[2] & places_0[4]);
  assign places_1[5] = upper_1[2];
  assign places_1[6] = (upper_1[3] & places_0[7]) | (!upper_1[3] & places_0[6]);
  assign places_1[7] = upper_1[3];
  assign places_1[8] = (upper_1[4] & places_0[9]) | (!upper_1[4] & places_0[8]);
  assign places_1[9] = upper_1[4];
  assign places_1[10] = (upper_1[5] & places_0[11]) | (!upper_1[5] & places_0[10]);
  assign places_1[11] = upper_1[5];
  assign places_1[12] = (upper_1[6] & places_0[13]) | (!upper_1[6] & places_0[12]);
  assign places_1[13] = upper_1[6];
  assign places_1[14] = (upper_1[7] & places_0[15]) | (!upper_1[7] & places_0[14]);
  assign places_1[15] = upper_1[7];
  assign occupied_3[0] = occupied_2[0] | occupied_2[1];
  assign occupied_3[1] = occupied_2[2] | occupied_2[3];
  assign occupied_3[2] = occupied_2[4] | occupied_2[5];
  assign occupied_3[3] = occupied_2[6] | occupied_2[7];
  assign upper_2[0] = occupied_2[1];
  assign upper_2[1] = occupied_2[3];
  assign upper_2[2] = occupied_2[5];
  assign upper_2[3] = occupied_2[7];
  assign places_2[0] = (upper_2[0] & places_1[2]) | (!upper_2[0] & places_1[0]);
  assign places_2[1] = (upper_2[0] & places_1[3]) | (!upper_2[0] & places_1[1]);
  assign places_2[2] = upper_2[0];
  assign places_2[3] = (upper_2[1] & places_1[6]) | (!upper_2[1] & places_1[4]);
  assign places_2[4] = (upper_2[1] & places_1[7]) | (!upper_2[1] & places_1[5]);
  assign places_2[5] = upper_2[1];
  assign places_2[6] = (upper_2[2] & places_1[10]) | (!upper_2[2] & places_1[8]);
  assign places_2[7] = (upper_2[2] & places_1[11]) | (!upper_2[2] & places_1[9]);
  assign places_2[8] = upper_2[2];
  assign places_2[9] = (upper_2[3] & places_1[14]) | (!upper_2[3] & places_1[12]);
  assign places_2[10] = (upper_2[3] & places_1[15]) | (!upper_2[3] & places_1[13]);
  assign places_2[11] = upper_2[3];
  assign occupied_4[0] = occupied_3[0] | occupied_3[1];
  assign occupied_4[1] = occupied_3[2] | occupied_3[3];
  assign upper_3[0] = occupied_3[1];
  assign upper_3[1] = occupied_3[3];
  assign places_3[0] = (upper_3[0] & places_2[3]) | (!upper_3[0] & places_2[0]);
  assign places_3[1] = (upper_3[0] & places_2[4]) | (!upper_3[0] & places_2[1]);
  assign places_3[2] = (upper_3[0] & places_2[5]) | (!upper_3[0] & places_2[2]);
  assign places_3[3] = upper_3[0];
  assign places_3[4] = (upper_3[1] & places_2[9]) | (!upper_3[1] & places_2[6]);
  assign places_3[5] = (upper_3[1] & places_2[10]) | (!upper_3[1] & places_2[7]);
  assign places_3[6] = (upper_3[1] & places_2[11]) | (!upper_3[1] & places_2[8]);
  assign places_3[7] = upper_3[1];
  assign occupied_5 = occupied_4[0] | occupied_4[1];
  assign upper_4 = occupied_4[1];
  assign places_4[0] = (upper_4 & places_3[4]) | (!upper_4 & places_3[0]);
  assign places_4[1] = (upper_4 & places_3[5]) | (!upper_4 & places_3[1]);
  assign places_4[2] = (upper_4 & places_3[6]) | (!upper_4 & places_3[2]);
  assign places_4[3] = (upper_4 & places_3[7]) | (!upper_4 & places_3[3]);
  assign places_4[4] = upper_4;
  assign any = occupied_5;
  assign place = places_4;
endmodule

// Finds the marks on either side of a place in a word.
module eft_32m_wishbone__hw_neighbours (
  input  wire [31:0] marks,          // The places that have a mark.
  input  wire [4:0]  place,          // The place to look from.
  output wire        has_following,  // The word has a mark above the place.
  output wire [4:0]  following,      // The place of the nearest mark above.
  output wire        has_previous,   // The word has a mark below the place.
  output wire [4:0]  previous        // The place of the nearest mark below.
);
  localparam [31:0] ALL = 32'hffffffff;  // A plane with every place set.

  (* keep *) wire [31:0] upwards;  // A plane with the place set, and all places above it.

  assign upwards = ALL << place;

  // Finds the nearest mark above.
  eft_32m_wishbone__hw_encoder above (
    .bits(marks & {upwards[30:0], 1'b0}),
    .any(has_following),
    .place(following)
  );

  // Finds the nearest mark below.
  eft_32m_wishbone__hw_encoder_1 below (
    .bits(marks & ~upwards),
    .any(has_previous),
    .place(previous)
  );
endmodule

// Reads the cursor's word: what stands at the cursor, and where the marks on either side are.
module eft_32m_wishbone__hw_word_reader (
  input  wire [21:0] cursor,         // The cursor's position.
  input  wire [31:0] live,           // The first plane of the cursor's word: its live marks.
  input  wire [31:0] second,         // The second plane: the word's free marks, and the colours of its live ones.
  input  wire [21:0] lead_length,    // The length of the word's lead.

  // What stands at the cursor.
  output wire [21:0] at_position,    // The cursor's position.
  output wire [31:0] at_spot,        // One-hot: the cursor's place in its word.
  output wire        at_marked,      // The cursor is on a mark.
  output wire        at_free,        // The cursor is on the mark of a free extent.
  output wire [21:0] at_previous,    // The mark before the one that the cursor is on.
  output wire        at_ends_lead,   // The mark that the cursor is on is its word's first, and so ends the lead.

  output wire        has_following,  // The word has a mark after the cursor. If not, its link gives the next mark.
  output wire [21:0] following       // The position of the word's first mark after the cursor.
);
  localparam [31:0] FIRST_PLACE = 32'd1;  // Place 0, one-hot.

  wire        at_colour;                // The collector's colour of the live block whose mark the cursor is on.
  wire [4:0]  place;                    // The cursor's place.
  wire [21:0] word_start;               // The position of place 0 in the cursor's word.
  (* keep *) wire [31:0] spot;          // One-hot: the cursor's place.
  wire        on_live;                  // The word has a live mark at the cursor's place.
  wire        outside;                  // The cursor is on the mark before the heap, which no word holds.
  wire [4:0]  neighbours_following;
  wire        neighbours_has_previous;
  wire [4:0]  neighbours_previous;

  assign place = cursor[4:0];
  assign word_start = {cursor[21:5], 5'd0};
  assign outside = cursor[21];
  assign spot = FIRST_PLACE << place;
  assign on_live = |(live & spot);
  assign at_position = cursor;
  assign at_spot = spot;
  assign at_colour = |(second & spot);
  assign at_marked = outside | on_live | at_colour;
  assign at_free = !outside & at_colour;
  assign following = word_start | {17'd0, neighbours_following};
  assign at_ends_lead = !neighbours_has_previous;
  assign at_previous =
      neighbours_has_previous ? (word_start | {17'd0, neighbours_previous}) :
      cursor - lead_length;

  // Finds the word's marks on either side of the cursor.
  eft_32m_wishbone__hw_neighbours neighbours (
    .marks(live | second),
    .place(place),
    .has_following(has_following),
    .following(neighbours_following),
    .has_previous(neighbours_has_previous),
    .previous(neighbours_previous)
  );
endmodule

// Says, state by state, where the cursor goes and how the word in hand changes. It keeps the ends
// of the extents that it works on: a block lies between low and block_end, and a free extent may
// follow it up to free_end. Each word is visited once for all its edits, as a visit may be a miss.
module eft_32m_wishbone__hw_editor (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire [4:0]  state,               // The controller's state.
  input  wire        acts,                // The cache is ready, so the state acts in this cycle.
  input  wire        moves,               // The state that follows needs a word, so the cursor goes to target.

  // The request that is under way.
  input  wire        kind_freeing,        // The request frees a block: it is a free, or a step of a sweep.
  input  wire        kind_resizing,       // The request is a resize.
  input  wire        kind_aligning,       // The request is an aligned alloc.

  input  wire [20:0] addressed,           // The minimum block at the address of the request that is on offer.
  input  wire [21:0] wanted,              // The length of the block to carve, or of the heap that an init asks for.
  input  wire [15:0] found,               // The word that the search of the tree has found.
  input  wire [4:0]  first_fit,           // The place of the mark that the search of that word has found.

  // What the lookup has learnt about the block.
  input  wire        block_left_joins,    // The extent before the block is free, and a free joins the two.
  input  wire        block_right_joins,   // The extent after the block is free.
  input  wire [21:0] block_origin,        // The position before the request's address.

  // What an aligned block skips.
  input  wire [21:0] padding_skipped_to,  // The last position before the aligned block, while it is being placed.
  input  wire [21:0] padding_low,         // The mark before the padding.
  input  wire [21:0] padding_end,         // The padding's last position.

  // By lane: the record in hand, which is the cursor's word in each state that looks at it.
  input  wire [31:0] record_0,
  input  wire [31:0] record_1,
  input  wire [21:0] record_2,
  input  wire [22:0] record_3,
  output wire [3:0]  amend,               // A bit for each lane of the word in hand that this edge changes.
  output wire [31:0] amended_0,           // By lane: what amend changes it to.
  output wire [31:0] amended_1,
  output wire [21:0] amended_2,
  output wire [22:0] amended_3,

  // What stands at the cursor.
  output wire [21:0] at_position,         // The cursor's position.
  output wire [31:0] at_spot,             // One-hot: the cursor's place in its word.
  output wire        at_marked,           // The cursor is on a mark.
  output wire        at_free,             // The cursor is on the mark of a free extent.
  output wire        at_ends_lead,        // The mark that the cursor is on is its word's first, and so ends the lead.

  output reg  [21:0] target,              // Where the cursor goes, if the state that follows needs a word.
  output wire [21:0] low_mark,            // The mark before the block, or before the joined extent.
  // The length of the extent that ends at the cursor: what is left of the hole in EndRest, and else the one after low.
  output wire [21:0] span,
  output wire [15:0] free_word,           // The word in which the hole, or the joined extent, ends.
  // The mark before the carved block lies in an earlier word than the block's end.
  output wire        block_crosses,
  // The mark before the joined extent lies in an earlier word than the extent's end.
  output wire        free_crosses
);
  localparam [21:0] ONE = 22'd1;               // The step from a mark to the block after it.
  localparam [21:0] OUTSIDE = 22'h3fffff;      // The position of the mark before the heap.
  localparam [4:0] STATE_IDLE = 5'd0;          // Waits for a request.
  // Answers an init, goes to the last block that it manages, and has the cache clear itself and the books.
  localparam [4:0] STATE_START = 5'd1;
  // Asks for the word of that last block, to free the whole heap like one block.
  localparam [4:0] STATE_SEED = 5'd2;
  // Goes down a level of the tree, into the first child that has a free extent long enough.
  localparam [4:0] STATE_DESCEND = 5'd4;
  localparam [4:0] STATE_PICK = 5'd8;          // Goes to the first mark that fits, which ends the hole.
  // Notes both ends of the hole, and begins to measure its word's other extents.
  localparam [4:0] STATE_LOCATE = 5'd9;
  localparam [4:0] STATE_ALIGN = 5'd10;        // Skips an aligned block's padding.
  localparam [4:0] STATE_GRANT = 5'd11;        // Answers with the block's address, and works out its end.
  // At the hole's end: records what is left of the hole as its word's lead, and goes to the block's end.
  localparam [4:0] STATE_END_REST = 5'd12;
  // At the block's end: puts its live mark there, and mends that word's link and lead.
  localparam [4:0] STATE_END_BLOCK = 5'd13;
  // At the mark before the block, in an earlier word: links that word to the block's end.
  localparam [4:0] STATE_LINK_BLOCK = 5'd14;
  // Goes to the end of an aligned block's padding, to free that like a block.
  localparam [4:0] STATE_PAD = 5'd17;
  localparam [4:0] STATE_SEEK = 5'd18;         // Asks for the word of the position before the request's address.
  // Looks at the position before the address: is there a mark, and is its extent free?
  localparam [4:0] STATE_LEFT = 5'd19;
  // Looks at the next mark, which is the block's own if it is live, and answers.
  localparam [4:0] STATE_OWN = 5'd20;
  localparam [4:0] STATE_RIGHT = 5'd21;        // Looks at the mark after the block's own.
  // Goes to the end of the joined extent. Or answers a resize, and goes to the block's old end.
  localparam [4:0] STATE_CHOOSE = 5'd22;
  // At the joined extent's end: puts its free mark there, and mends that word's lead.
  localparam [4:0] STATE_END_FREE = 5'd23;
  // Removes the block's own mark. If a resized block has no free neighbour after it, makes it a free mark.
  localparam [4:0] STATE_UNMARK = 5'd24;
  localparam [4:0] STATE_UNMARK_LEFT = 5'd25;  // Removes the mark of the free extent before the block.
  // At the mark before the joined extent, in an earlier word: links that word to the extent's end.
  localparam [4:0] STATE_LINK_FREE = 5'd26;

  reg  [21:0] cursor_q;              // The cursor.
  reg  [21:0] low_q;                 // The mark before the block that is carved, or before the joined extent.
  reg  [21:0] block_end_q;           // The last position of the block that is being carved or freed.
  // The last position of the hole that a block is carved from, or of the joined extent.
  reg  [21:0] free_end_q;
  wire        rest_crosses;          // The block's end lies in an earlier word than the hole's.
  wire [21:0] next_mark;             // The position of the first mark after the cursor.
  wire [20:0] link;                  // The link of the word in hand.
  wire [21:0] span_start;            // The mark before the extent that ends at the cursor.
  wire [31:0] spot;                  // One-hot: the cursor's place.
  wire        marking;               // This state changes the mark at the cursor.
  wire        makes_live;            // The mark that this state makes is live.
  wire        makes_free;            // The mark that this state makes is free.
  wire        linking;               // This state changes the link of the word in hand.
  // This state records the extent that ends at the cursor as the lead of the word in hand.
  wire        leading;
  wire [31:0] reader_live;
  wire [31:0] reader_second;
  wire [31:0] reader_at_spot;
  wire [21:0] reader_at_previous;
  wire        reader_has_following;
  wire [21:0] reader_following;

  assign reader_live = record_0;
  assign reader_second = record_1;
  assign at_spot = reader_at_spot;
  assign link = record_2[20:0];
  assign next_mark = reader_has_following ? reader_following : {1'b0, link};
  assign low_mark = low_q;
  assign free_word = free_end_q[20:5];
  assign block_crosses = low_q[21:5] != block_end_q[21:5];
  assign rest_crosses = block_end_q[21:5] != free_end_q[21:5];
  assign free_crosses = low_q[21:5] != free_end_q[21:5];

  always @* begin
    target = low_q;
    case (state)
      STATE_SEED: target = cursor_q;
      STATE_END_REST: target = block_end_q;
      STATE_PAD: begin
        if (kind_aligning) target = padding_end;
      end
      STATE_SEEK: target = cursor_q;
      STATE_LEFT: target = next_mark;
      STATE_OWN: target = next_mark;
      STATE_CHOOSE: begin
        if (block_right_joins & !kind_resizing) target = free_end_q;
        else target = block_end_q;
      end
      STATE_END_FREE: begin
        if (block_right_joins) target = block_end_q;
        else if (block_left_joins) target = block_origin;
      end
      STATE_UNMARK: begin
        if (kind_resizing) target = free_end_q;
        else if (block_left_joins) target = block_origin;
      end
      default: ;
    endcase
  end

  assign makes_live = state == STATE_END_BLOCK;
  assign makes_free = (state == STATE_END_FREE) | ((state == STATE_UNMARK) & !block_right_joins);
  assign marking = (state == STATE_END_BLOCK) | (state == STATE_END_FREE) | (state == STATE_UNMARK)
      | (state == STATE_UNMARK_LEFT);
  assign linking = ((state == STATE_END_BLOCK) & rest_crosses) | (state == STATE_LINK_BLOCK) |
      (state == STATE_LINK_FREE);
  assign leading = ((state == STATE_END_REST) & rest_crosses) | ((state == STATE_END_BLOCK) &
      block_crosses) | ((state == STATE_END_FREE) & free_crosses);
  assign amend[0] = marking;
  assign amend[1] = marking;
  assign amend[2] = linking;
  assign amend[3] = leading;
  assign spot = reader_at_spot;
  assign amended_0 = makes_live ? (reader_live | spot) : reader_live & ~spot;
  assign amended_1 = makes_free ? (reader_second | spot) : reader_second & ~spot;
  assign amended_2 = (state == STATE_LINK_BLOCK) ? block_end_q : free_end_q;
  assign span_start = (state == STATE_END_REST) ? block_end_q : low_q;
  assign span = cursor_q - span_start;
  assign amended_3 = {span, !makes_live};

  always @(posedge clk) begin
    cursor_q <=
        acts ? ((state == STATE_IDLE) ? ({1'b0, addressed} - ONE) : (state == STATE_START) ? (low_q
            + wanted) : ((state == STATE_SEED) | (state == STATE_RIGHT)) ? (moves ? target :
            cursor_q) : (state == STATE_DESCEND) ? {1'b0, found, 5'd0} : (state == STATE_PICK) ?
            (cursor_q | {17'd0, first_fit}) : moves ? target : cursor_q) :
        cursor_q;
    low_q <=
        acts ? ((state == STATE_IDLE) ? OUTSIDE : (state == STATE_START) ? low_q : ((state ==
            STATE_SEED) | (state == STATE_RIGHT)) ? low_q : (state == STATE_DESCEND) ? low_q :
            (state == STATE_PICK) ? low_q : (state == STATE_LOCATE) ? (!kind_resizing ?
            reader_at_previous : low_q) : (kind_aligning & (state == STATE_ALIGN)) ?
            padding_skipped_to : (state == STATE_GRANT) ? low_q : (kind_aligning & (state ==
            STATE_PAD)) ? padding_low : (state == STATE_LEFT) ? (kind_freeing ? reader_at_previous
            : cursor_q) : ((state == STATE_OWN) & !block_left_joins) ? block_origin : low_q) :
        low_q;
    block_end_q <=
        acts ? ((state == STATE_IDLE) ? block_end_q : (state == STATE_START) ? block_end_q :
            ((state == STATE_SEED) | (state == STATE_RIGHT)) ? block_end_q : (state ==
            STATE_DESCEND) ? block_end_q : (state == STATE_PICK) ? block_end_q : (state ==
            STATE_LOCATE) ? block_end_q : (kind_aligning & (state == STATE_ALIGN)) ? block_end_q :
            (state == STATE_GRANT) ? (low_q + wanted) : (kind_aligning & (state == STATE_PAD)) ?
            block_end_q : (state == STATE_LEFT) ? block_end_q : (state == STATE_OWN) ? cursor_q :
            block_end_q) :
        block_end_q;
    free_end_q <=
        acts ? ((state == STATE_IDLE) ? free_end_q : (state == STATE_START) ? free_end_q : ((state
            == STATE_SEED) | (state == STATE_RIGHT)) ? cursor_q : (state == STATE_DESCEND) ?
            free_end_q : (state == STATE_PICK) ? free_end_q : (state == STATE_LOCATE) ? cursor_q :
            (kind_aligning & (state == STATE_ALIGN)) ? free_end_q : (state == STATE_GRANT) ?
            free_end_q : (kind_aligning & (state == STATE_PAD)) ? padding_end : (state ==
            STATE_LEFT) ? free_end_q : (state == STATE_OWN) ? free_end_q : ((state == STATE_CHOOSE)
            & !block_right_joins) ? block_end_q : free_end_q) :
        free_end_q;
  end

  // Reads the cursor's word.
  eft_32m_wishbone__hw_word_reader reader (
    .cursor(cursor_q),
    .live(reader_live),
    .second(reader_second),
    .lead_length(record_3[22:1]),
    .at_position(at_position),
    .at_spot(reader_at_spot),
    .at_marked(at_marked),
    .at_free(at_free),
    .at_previous(reader_at_previous),
    .at_ends_lead(at_ends_lead),
    .has_following(reader_has_following),
    .following(reader_following)
  );

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, record_2[21], record_3[0]};
endmodule

// Checks a request's address, and finds the block's free neighbours. The cursor passes three
// positions for that: the one before the address, the next mark, and the mark after that.
module eft_32m_wishbone__hw_lookup (
  input  wire        clk,                // Everything happens on its rising edge.

  // What stands at the cursor.
  input  wire [21:0] at_position,        // The cursor's position.
  input  wire        at_marked,          // The cursor is on a mark.
  input  wire        at_free,            // The cursor is on the mark of a free extent.

  input  wire        at_heap_end,        // The cursor is on the last block that the core is to manage.
  input  wire        at_origin,          // The cursor is on the position before the request's address.
  // The cursor is on the first mark after that position, which should be the block's own.
  input  wire        at_own_mark,
  input  wire        at_next_mark,       // The cursor is on the mark after the block's own.
  input  wire        freeing,            // The request frees its block.
  // The whole heap or some padding is about to be freed, like a block with no free neighbour.
  input  wire        isolate,

  // What has been learnt about the block.
  output wire        block_live,         // At the block's own mark: the address is that of a live block.
  output wire        block_left_joins,   // The extent before the block is free, and a free joins the two.
  output wire        block_right_joins,  // The extent after the block is free.
  output wire [21:0] block_origin,       // The position before the request's address.
  output wire [21:0] block_old_length    // The length that the block had when the request came.
);
  reg  [20:0] last_q;           // The last block that the core manages.
  reg         starts_extent_q;  // A mark stands just before the request's address, and some extent follows it.
  reg         has_next_q;       // The block does not end the heap, so the mark after its own exists.
  reg         left_joins_q;     // The extent before the block is free, and the request joins the two.
  reg         right_joins_q;    // The extent after the block is free.
  reg  [21:0] origin_q;         // The position before the request's address.
  reg  [21:0] old_length_q;     // The length that the block had when the request came.
  wire        before_the_end;   // The cursor is not on the last block that the core manages.

  assign before_the_end = at_position != {1'b0, last_q};
  assign block_live = starts_extent_q & !at_free;
  assign block_left_joins = left_joins_q;
  assign block_right_joins = right_joins_q;
  assign block_origin = origin_q;
  assign block_old_length = old_length_q;

  always @(posedge clk) begin
    last_q <= at_heap_end ? at_position[20:0] : last_q;
    starts_extent_q <= at_origin ? (at_marked & before_the_end) : starts_extent_q;
    has_next_q <= at_own_mark ? before_the_end : has_next_q;
    left_joins_q <= !isolate & (at_origin ? (freeing & at_free) : left_joins_q);
    right_joins_q <= !isolate & (at_next_mark ? (has_next_q & at_free) : right_joins_q);
    origin_q <= at_origin ? at_position : origin_q;
    old_length_q <= at_own_mark ? (at_position - origin_q) : old_length_q;
  end
endmodule

// Compares by the borrow of a subtraction, which maps to one bare carry chain.
module eft_32m_wishbone__hw_less (
  input  wire [21:0] a,     // The left side of the comparison.
  input  wire [21:0] b,     // The right side of the comparison.
  output wire        holds  // High if a < b.
);
  wire [22:0] wide;        // a, with room for a borrow.
  wire [22:0] difference;  // a - b, with the borrow on top.

  assign wide = {1'b0, a};
  assign difference = wide - {1'b0, b};
  assign holds = difference[22];

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, difference[21:0]};
endmodule

// Says whether a resized block fits where it is: in its own extent, or with the free one after it.
module eft_32m_wishbone__hw_resize_fit (
  input  wire        clk,            // Everything happens on its rising edge.
  input  wire [21:0] span,           // The length from the block's start to the cursor.
  input  wire [21:0] wanted,         // The length that the block is to have.
  input  wire        at_own_mark,    // The cursor is on the block's own mark.
  input  wire        at_next_mark,   // The cursor is on the mark after the block's own.
  input  wire        right_is_free,  // The extent after the block is free.
  output wire        fits            // The block fits. This holds once the cursor has been on both marks.
);
  reg         fits_alone_q;      // The block's own extent is long enough.
  reg         fits_with_next_q;  // The block's extent and the next are together long enough.
  wire        short_holds;

  assign fits = fits_alone_q | (right_is_free & fits_with_next_q);

  always @(posedge clk) begin
    fits_alone_q <= at_own_mark ? !short_holds : fits_alone_q;
    fits_with_next_q <= at_next_mark ? !short_holds : fits_with_next_q;
  end

  // Says whether span is less than wanted.
  eft_32m_wishbone__hw_less short (
    .a(span),
    .b(wanted),
    .holds(short_holds)
  );
endmodule

// EMA's prefix circuit, on one word: it finds the places that end a window without a live mark.
// A window that reaches the word's first place may be missed.
module eft_32m_wishbone__hw_windows (
  input  wire [31:0] live,   // The places that have a live mark.
  input  wire [3:0]  pairs,  // Half the window's length.
  output wire [31:0] ends    // The places that end a window of 2 * pairs places without a live mark.
);
  localparam [31:0] ALL = 32'hffffffff;  // A plane with every place set.

  wire [31:0] clear_0;   // By stage s: the places that end a window of 2^s.
  wire [31:0] clear_1;
  wire [31:0] clear_2;
  wire [31:0] clear_3;
  wire [31:0] clear_4;
  wire [31:0] window_0;  // By stage s: the places that end a window as long as the low s bits of pairs say.
  wire [31:0] window_1;
  wire [31:0] window_2;
  wire [31:0] window_3;
  wire [31:0] window_4;

  assign clear_0 = ~live;
  assign window_0 = ALL;
  assign clear_1 = clear_0 & {clear_0[30:0], 1'b0};
  assign window_1 = pairs[0] ? (clear_1 & {window_0[29:0], 2'd0}) : window_0;
  assign clear_2 = clear_1 & {clear_1[29:0], 2'd0};
  assign window_2 = pairs[1] ? (clear_2 & {window_1[27:0], 4'd0}) : window_1;
  assign clear_3 = clear_2 & {clear_2[27:0], 4'd0};
  assign window_3 = pairs[2] ? (clear_3 & {window_2[23:0], 8'd0}) : window_2;
  assign clear_4 = clear_3 & {clear_3[23:0], 8'd0};
  assign window_4 = pairs[3] ? (clear_4 & {window_3[15:0], 16'd0}) : window_3;
  assign ends = window_4;
endmodule

// A variant of eft_32m_wishbone__hw_encoder, which has the comments.
module eft_32m_wishbone__hw_encoder_2 (
  input  wire [31:0] bits,
  output wire [4:0]  place
);
  wire [31:0] occupied_0;
  wire [15:0] occupied_1;
  (* keep *) wire [7:0]  occupied_2;
  wire [3:0]  occupied_3;
  (* keep *) wire [1:0]  occupied_4;
  wire [15:0] upper_0;
  wire [7:0]  upper_1;
  wire [3:0]  upper_2;
  wire [1:0]  upper_3;
  wire        upper_4;
  wire [15:0] places_0;
  wire [15:0] places_1;
  wire [11:0] places_2;
  wire [7:0]  places_3;
  wire [4:0]  places_4;

  assign occupied_0 = bits;
  assign occupied_1[0] = occupied_0[0] | occupied_0[1];
  assign occupied_1[1] = occupied_0[2] | occupied_0[3];
  assign occupied_1[2] = occupied_0[4] | occupied_0[5];
  assign occupied_1[3] = occupied_0[6] | occupied_0[7];
  assign occupied_1[4] = occupied_0[8] | occupied_0[9];
  assign occupied_1[5] = occupied_0[10] | occupied_0[11];
  assign occupied_1[6] = occupied_0[12] | occupied_0[13];
  assign occupied_1[7] = occupied_0[14] | occupied_0[15];
  assign occupied_1[8] = occupied_0[16] | occupied_0[17];
  assign occupied_1[9] = occupied_0[18] | occupied_0[19];
  assign occupied_1[10] = occupied_0[20] | occupied_0[21];
  assign occupied_1[11] = occupied_0[22] | occupied_0[23];
  assign occupied_1[12] = occupied_0[24] | occupied_0[25];
  assign occupied_1[13] = occupied_0[26] | occupied_0[27];
  assign occupied_1[14] = occupied_0[28] | occupied_0[29];
  assign occupied_1[15] = occupied_0[30] | occupied_0[31];
  assign upper_0[0] = !occupied_0[0];
  assign upper_0[1] = !occupied_0[2];
  assign upper_0[2] = !occupied_0[4];
  assign upper_0[3] = !occupied_0[6];
  assign upper_0[4] = !occupied_0[8];
  assign upper_0[5] = !occupied_0[10];
  assign upper_0[6] = !occupied_0[12];
  assign upper_0[7] = !occupied_0[14];
  assign upper_0[8] = !occupied_0[16];
  assign upper_0[9] = !occupied_0[18];
  assign upper_0[10] = !occupied_0[20];
  assign upper_0[11] = !occupied_0[22];
  assign upper_0[12] = !occupied_0[24];
  assign upper_0[13] = !occupied_0[26];
  assign upper_0[14] = !occupied_0[28];
  assign upper_0[15] = !occupied_0[30];
  assign places_0[0] = upper_0[0];
  assign places_0[1] = upper_0[1];
  assign places_0[2] = upper_0[2];
  assign places_0[3] = upper_0[3];
  assign places_0[4] = upper_0[4];
  assign places_0[5] = upper_0[5];
  assign places_0[6] = upper_0[6];
  assign places_0[7] = upper_0[7];
  assign places_0[8] = upper_0[8];
  assign places_0[9] = upper_0[9];
  assign places_0[10] = upper_0[10];
  assign places_0[11] = upper_0[11];
  assign places_0[12] = upper_0[12];
  assign places_0[13] = upper_0[13];
  assign places_0[14] = upper_0[14];
  assign places_0[15] = upper_0[15];
  assign occupied_2[0] = occupied_1[0] | occupied_1[1];
  assign occupied_2[1] = occupied_1[2] | occupied_1[3];
  assign occupied_2[2] = occupied_1[4] | occupied_1[5];
  assign occupied_2[3] = occupied_1[6] | occupied_1[7];
  assign occupied_2[4] = occupied_1[8] | occupied_1[9];
  assign occupied_2[5] = occupied_1[10] | occupied_1[11];
  assign occupied_2[6] = occupied_1[12] | occupied_1[13];
  assign occupied_2[7] = occupied_1[14] | occupied_1[15];
  assign upper_1[0] = !occupied_1[0];
  assign upper_1[1] = !occupied_1[2];
  assign upper_1[2] = !occupied_1[4];
  assign upper_1[3] = !occupied_1[6];
  assign upper_1[4] = !occupied_1[8];
  assign upper_1[5] = !occupied_1[10];
  assign upper_1[6] = !occupied_1[12];
  assign upper_1[7] = !occupied_1[14];
  assign places_1[0] = (upper_1[0] & places_0[1]) | (!upper_1[0] & places_0[0]);
  assign places_1[1] = upper_1[0];
  assign places_1[2] = (upper_1[1] & places_0[3]) | (!upper_1[1] & places_0[2]);
  assign places_1[3] = upper_1[1];
  assign places_1[4] = (upper_1[2] & places_0[5]) | (!upper_1[2] & places_0[4]);
  assign places_1[5] = upper_1[2];
  assign places_1[6] = (upper_1[3] & places_0[7]) | (!upper_1[3] & places_0[6]);
  assign places_1[7] = upper_1[3];
  assign places_1[8] = (upper_1[4] & places_0[9]) | (!upper_1[4] & places_0[8]);
  assign places_1[9] = upper_1[4];
  assign places_1[10] = (upper_1[5] & places_0[11]) | (!upper_1[5] & places_0[10]);
  assign places_1[11] = upper_1[5];
  assign places_1[12] = (upper_1[6] & places_0[13]) | (!upper_1[6] & places_0[12]);
  assign places_1[13] = upper_1[6];
  assign places_1[14] = (upper_1[7] & places_0[15]) | (!upper_1[7] & places_0[14]);
  assign places_1[15] = upper_1[7];
  assign occupied_3[0] = occupied_2[0] | occupied_2[1];
  assign occupied_3[1] = occupied_2[2] | occupied_2[3];
  assign occupied_3[2] = occupied_2[4] | occupied_2[5];
  assign occupied_3[3] = occupied_2[6] | occupied_2[7];
  assign upper_2[0] = !occupied_2[0];
  assign upper_2[1] = !occupied_2[2];
  assign upper_2[2] = !occupied_2[4];
  assign upper_2[3] = !occupied_2[6];
  assign places_2[0] = (upper_2[0] & places_1[2]) | (!upper_2[0] & places_1[0]);
  assign places_2[1] = (upper_2[0] & places_1[3]) | (!upper_2[0] & places_1[1]);
  assign places_2[2] = upper_2[0];
  assign places_2[3] = (upper_2[1] & places_1[6]) | (!upper_2[1] & places_1[4]);
  assign places_2[4] = (upper_2[1] & places_1[7]) | (!upper_2[1] & places_1[5]);
  assign places_2[5] = upper_2[1];
  assign places_2[6] = (upper_2[2] & places_1[10]) | (!upper_2[2] & places_1[8]);
  assign places_2[7] = (upper_2[2] & places_1[11]) | (!upper_2[2] & places_1[9]);
  assign places_2[8] = upper_2[2];
  assign places_2[9] = (upper_2[3] & places_1[14]) | (!upper_2[3] & places_1[12]);
  assign places_2[10] = (upper_2[3] & places_1[15]) | (!upper_2[3] & places_1[13]);
  assign places_2[11] = upper_2[3];
  assign occupied_4[0] = occupied_3[0] | occupied_3[1];
  assign occupied_4[1] = occupied_3[2] | occupied_3[3];
  assign upper_3[0] = !occupied_3[0];
  assign upper_3[1] = !occupied_3[2];
  assign places_3[0] = (upper_3[0] & places_2[3]) | (!upper_3[0] & places_2[0]);
  assign places_3[1] = (upper_3[0] & places_2[4]) | (!upper_3[0] & places_2[1]);
  assign places_3[2] = (upper_3[0] & places_2[5]) | (!upper_3[0] & places_2[2]);
  assign places_3[3] = upper_3[0];
  assign places_3[4] = (upper_3[1] & places_2[9]) | (!upper_3[1] & places_2[6]);
  assign places_3[5] = (upper_3[1] & places_2[10]) | (!upper_3[1] & places_2[7]);
  assign places_3[6] = (upper_3[1] & places_2[11]) | (!upper_3[1] & places_2[8]);
  assign places_3[7] = upper_3[1];
  assign upper_4 = !occupied_4[0];
  assign places_4[0] = (upper_4 & places_3[4]) | (!upper_4 & places_3[0]);
  assign places_4[1] = (upper_4 & places_3[5]) | (!upper_4 & places_3[1]);
  assign places_4[2] = (upper_4 & places_3[6]) | (!upper_4 & places_3[2]);
  assign places_4[3] = (upper_4 & places_3[7]) | (!upper_4 & places_3[3]);
  assign places_4[4] = upper_4;
  assign place = places_4;

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, occupied_4[1]};
endmodule

// Answers two questions about one word. A search finds its first free extent of some length. A
// measurement finds the length of its longest, by a binary search with the same circuit. Both look
// for windows without a live mark: a free extent is as long as the window that its mark ends.
module eft_32m_wishbone__hw_runs (
  input  wire        clk,           // Everything happens on its rising edge.
  input  wire [31:0] live,          // The word's places that have a live mark.
  input  wire [31:0] frees,         // The word's places that have a free mark.
  input  wire        search,        // Starts a search. The planes must be there from the next cycle on.
  // The length to search for. Some free extent that ends in the word is at least so long.
  input  wire [21:0] wanted,
  input  wire [21:0] lead,          // The length of the word's lead, which may start in an earlier word.
  input  wire        lead_is_free,  // The word's lead is free.
  output wire [4:0]  first,         // From two cycles after search: the place of the first mark that was found.
  input  wire        measure,       // Starts a measurement. The planes must be there from the next cycle on.
  // One-hot or 0: a free mark that a measurement ignores in its first step, as frees loses it a cycle late.
  input  wire [31:0] leaving,
  // From five cycles after measure: the length of the longest free extent within the word.
  output wire [4:0]  longest
);
  localparam [3:0] FIRST_TRIAL = 4'd8;          // The bit of pairs that the binary search tries first.
  // The places that can end the window of a measurement's first step, which is half a word long.
  localparam [31:0] UPPER_HALF = 32'hffff0000;

  reg  [3:0]  pairs_q;              // Half the length of the window to look for, rounded down.
  reg         one_more_q;           // The window to look for is one place longer than 2 * pairs.
  reg  [3:0]  trial_q;              // One-hot while measuring: the bit of pairs that is on trial.
  // The window that a search looks for. It is 0 if the lead fits, which finds the first free mark.
  wire [4:0]  sought;
  wire [31:0] staying;              // The free marks, less the one that is leaving.
  wire [31:0] even;                 // The free marks that end a window of 2 * pairs.
  wire [31:0] odd;                  // The free marks that end a window of 2 * pairs + 1.
  wire        reaches_even;         // Some free extent is at least 2 * pairs long.
  wire [3:0]  failed;               // The bit of pairs that is on trial, if no free extent is that long; otherwise 0.
  (* keep *) wire        fallback;  // What one_more becomes if this cycle's trial fails.
  reg  [31:0] found_q;              // The marks that the search accepted a cycle ago.
  wire        short_lead_holds;
  wire [31:0] windows_ends;

  assign sought = (lead_is_free & !short_lead_holds) ? 5'd0 : wanted[4:0];
  assign staying = frees & ~(leaving & UPPER_HALF);
  assign even = staying & windows_ends;
  assign odd = staying & {windows_ends[30:0], 1'b0};
  assign reaches_even = |even;
  assign failed = !reaches_even ? trial_q : 4'd0;
  assign fallback = (|(pairs_q & ~trial_q)) ? one_more_q : |frees;
  assign longest = {pairs_q, one_more_q};

  always @(posedge clk) begin
    pairs_q <=
        measure ? FIRST_TRIAL :
        search ? sought[4:1] :
        (pairs_q & ~failed) | {1'b0, trial_q[3:1]};
    one_more_q <=
        measure ? one_more_q :
        search ? sought[0] :
        (|trial_q) ? ((|odd) | (!reaches_even & fallback)) :
        one_more_q;
    trial_q <= measure ? FIRST_TRIAL : search ? 4'd0 : {1'b0, trial_q[3:1]};
    found_q <= one_more_q ? odd : even;
  end

  // Says whether the lead is shorter than wanted.
  eft_32m_wishbone__hw_less short_lead (
    .a(lead),
    .b(wanted),
    .holds(short_lead_holds)
  );

  // Finds the windows without a live mark.
  eft_32m_wishbone__hw_windows windows (
    .live(live),
    .pairs(pairs_q),
    .ends(windows_ends)
  );

  // Takes the lowest mark that the search accepted.
  eft_32m_wishbone__hw_encoder_2 encoder (
    .bits(found_q),
    .place(first)
  );
endmodule

// Searches and measures a word on a copy of its marks, so that the cache can go on to other words.
module eft_32m_wishbone__hw_gauge (
  input  wire        clk,            // Everything happens on its rising edge.
  input  wire [31:0] live,           // The live marks of the cursor's word.
  input  wire [31:0] frees,          // The free marks of the cursor's word.
  input  wire [22:0] lead,           // The lead of the cursor's word, as {length, is free}.

  // What stands at the cursor.
  input  wire [21:0] at_position,    // The cursor's position.
  input  wire [31:0] at_spot,        // One-hot: the cursor's place in its word.
  input  wire        at_ends_lead,   // The mark that the cursor is on is its word's first, and so ends the lead.

  input  wire        search,         // Starts a search of the cursor's word for a free extent of the length wanted.
  // The length to search for. Some free extent that ends in the word is at least so long.
  input  wire [21:0] wanted,
  output wire [4:0]  first_fit,      // From two cycles after search: the place of the first mark that fits.
  // Starts to measure the cursor's word, without the free extent that ends at the cursor.
  input  wire        measure,
  output wire [15:0] measured,       // The word that was measured last.
  output wire [21:0] free_lead,      // The length of the measured word's lead if that stays free, and otherwise 0.
  // From five cycles after measure: the longest free extent that stays within the word.
  output wire [4:0]  longest_within
);
  reg  [31:0] copied_live_q;      // The live marks of the word that is searched or measured.
  reg  [31:0] copied_frees_q;     // The free marks of the word that is searched or measured.
  reg  [15:0] copied_word_q;      // The word that was measured last.
  reg  [21:0] copied_lead_q;      // The length of the measured word's lead.
  reg         lead_stays_free_q;  // The measured word's lead is free, and is not the extent that the word loses.

  assign measured = copied_word_q;
  assign free_lead = lead_stays_free_q ? copied_lead_q : 22'd0;

  always @(posedge clk) begin
    copied_live_q <= search ? live : measure ? live : copied_live_q;
    copied_frees_q <= search ? frees : measure ? (frees & ~at_spot) : copied_frees_q;
    copied_word_q <= search ? copied_word_q : measure ? at_position[20:5] : copied_word_q;
    copied_lead_q <= search ? copied_lead_q : measure ? lead[22:1] : copied_lead_q;
    lead_stays_free_q <=
        search ? lead_stays_free_q :
        measure ? (lead[0] & !at_ends_lead) :
        lead_stays_free_q;
  end

  // Does the searching and measuring.
  eft_32m_wishbone__hw_runs runs (
    .clk(clk),
    .live(copied_live_q),
    .frees(copied_frees_q),
    .search(search),
    .wanted(wanted),
    .lead(lead[22:1]),
    .lead_is_free(lead[0]),
    .first(first_fit),
    .measure(measure),
    .leaving(32'd0),
    .longest(longest_within)
  );

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, at_position[4:0], at_position[21]};
endmodule

// A variant of eft_32m_wishbone__hw_encoder, which has the comments.
module eft_32m_wishbone__hw_encoder_3 (
  input  wire [3:0]  bits,
  output wire        any,
  output wire [1:0]  place
);
  wire [3:0]  occupied_0;
  wire [1:0]  occupied_1;
  wire        occupied_2;
  wire [1:0]  upper_0;
  wire        upper_1;
  wire [1:0]  places_0;
  wire [1:0]  places_1;

  assign occupied_0 = bits;
  assign occupied_1[0] = occupied_0[0] | occupied_0[1];
  assign occupied_1[1] = occupied_0[2] | occupied_0[3];
  assign upper_0[0] = !occupied_0[0];
  assign upper_0[1] = !occupied_0[2];
  assign places_0[0] = upper_0[0];
  assign places_0[1] = upper_0[1];
  assign occupied_2 = occupied_1[0] | occupied_1[1];
  assign upper_1 = !occupied_1[0];
  assign places_1[0] = (upper_1 & places_0[1]) | (!upper_1 & places_0[0]);
  assign places_1[1] = upper_1;
  assign any = occupied_2;
  assign place = places_1;
endmodule

// Walks the tree of longest free extents, whose rows are records in the cache: down in a search,
// and up in an update, a level in two cycles. After a free, the entries above the joined extent
// can only rise, so a growth just raises them. When a word loses a free extent, a refresh works
// its entries out afresh. Either ends at the first entry that does not change.
module eft_32m_wishbone__hw_tree (
  input  wire        clk,             // Everything happens on its rising edge.
  input  wire        rst,             // Synchronous reset. Two cycles of it suffice.
  input  wire [4:0]  state,           // The controller's state.
  input  wire        acts,            // The cache is ready, so the state acts in this cycle.
  input  wire [21:0] entries_0,       // By lane: the entries of the row in hand.
  input  wire [21:0] entries_1,
  input  wire [21:0] entries_2,
  input  wire [21:0] entries_3,
  input  wire [3:0]  level,           // The level of the row in hand.
  input  wire [15:0] row,             // The number of the row in hand.
  input  wire [21:0] wanted,          // The length that a search looks for.
  input  wire        oversize,        // The request needs more than a length can hold.
  // The length of the free extent that the request makes, in EndRest and in EndFree.
  input  wire [21:0] new_length,
  input  wire [15:0] grown_word,      // The word in which the joined extent ends.
  input  wire [15:0] shrunk_word,     // The word that has lost a free extent.
  input  wire [21:0] free_lead,       // The length of the shrunk word's lead if that stays free, and otherwise 0.
  input  wire [4:0]  longest_within,  // The longest free extent that stays within the shrunk word.
  output wire        fits,            // The row in hand has an entry as long as the request needs.
  output wire        at_leaf,         // The row in hand stands right above the words.
  output wire [15:0] found,           // The number of the record under the first entry that is long enough.
  output wire        climbs,          // The update goes on to the level above.
  // The state asks the cache for a record of the tree, or for the word that a search has found.
  output reg         fetches,
  output reg         walks,           // The state is one that walks the tree.

  // The record that the walk goes to.
  output reg  [3:0]  goal_level,      // The record's level: 0 for a word of marks, and from 1 up for a row of the tree.
  output reg  [15:0] goal_index,      // The record's number within its level.

  output wire [3:0]  amend,           // One-hot or 0: the lane of the row in hand that this edge changes.
  output wire [21:0] amended          // What amend changes that lane to.
);
  localparam [3:0] FIRST_LANE = 4'd1;       // Lane 0, one-hot.
  localparam [3:0] LEAVES = 4'd1;           // The level of the rows whose entries stand for words.
  localparam [3:0] ROOT = 4'd8;             // The level of the root.
  // Asks for the tree's root, and adds the most padding that an alignment can need to the wanted length.
  localparam [4:0] STATE_ROOT = 5'd3;
  // Goes down a level of the tree, into the first child that has a free extent long enough.
  localparam [4:0] STATE_DESCEND = 5'd4;
  // At the hole's end: records what is left of the hole as its word's lead, and goes to the block's end.
  localparam [4:0] STATE_END_REST = 5'd12;
  // Works out the longest free extent of the word that lost one, and asks for the row above it.
  localparam [4:0] STATE_MEASURE = 5'd15;
  // Writes an entry that has changed, and goes up a level with the longest of its row.
  localparam [4:0] STATE_REFRESH = 5'd16;
  // At the joined extent's end: puts its free mark there, and mends that word's lead.
  localparam [4:0] STATE_END_FREE = 5'd23;
  localparam [4:0] STATE_RISE = 5'd27;      // Asks for the row above the word in which the joined extent ends.
  // Raises an entry that is shorter than the joined extent, and goes up a level.
  localparam [4:0] STATE_GROW = 5'd28;

  reg  [21:0] longest_q;        // The longest free extent under the entry that is written next.
  reg  [3:0]  own_q;            // One-hot: the lane of that entry in its row.
  reg  [21:0] winners_0_q;      // By pair of candidates: the longer one.
  reg  [21:0] winners_1_q;
  reg         deciding_q;       // This cycle takes the longer of the winners as longest.
  // The last cycle was a growth's. The joined extent ends in another word, so a refresh ignores it.
  reg         after_growth_q;
  wire [21:0] yardstick;        // What the entries are compared with: wanted in a search, and longest in a growth.
  wire [3:0]  short;            // The lanes whose entries are shorter than yardstick.
  wire [3:0]  different;        // The lanes whose entries differ from longest.
  wire [21:0] candidates_0;     // The four lengths whose longest is the next entry of a refresh.
  wire [21:0] candidates_1;
  wire [21:0] candidates_2;
  wire [21:0] candidates_3;
  wire [15:0] child;            // The word or row whose entry the update goes to.
  wire [1:0]  child_lane;       // The lane of the entry that the update goes to.
  wire        shorter_0_holds;
  wire        shorter_1_holds;
  wire        shorter_2_holds;
  wire        shorter_3_holds;
  wire        chooser_any;
  wire [1:0]  chooser_place;
  wire        pairs_0_holds;
  wire        pairs_1_holds;
  wire        last_holds;

  assign yardstick = (state == STATE_DESCEND) ? wanted : longest_q;
  assign short[0] = shorter_0_holds;
  assign short[1] = shorter_1_holds;
  assign short[2] = shorter_2_holds;
  assign short[3] = shorter_3_holds;
  assign different[0] = entries_0 != longest_q;
  assign different[1] = entries_1 != longest_q;
  assign different[2] = entries_2 != longest_q;
  assign different[3] = entries_3 != longest_q;
  assign fits = chooser_any & !oversize;
  assign at_leaf = level == LEAVES;
  assign found = {row[13:0], chooser_place};
  assign amend =
      (state == STATE_GROW) ? (own_q & short) :
      (state == STATE_REFRESH) ? (own_q & different) :
      4'd0;
  assign amended = longest_q;
  assign climbs = (|amend) & (level != ROOT);
  assign child = (state == STATE_RISE) ? grown_word : (state == STATE_MEASURE) ? shrunk_word : row;
  assign child_lane = child[1:0];

  always @* begin
    walks = 1'b1;
    fetches = 1'b1;
    goal_level = level + 4'd1;
    goal_index = {2'd0, child[15:2]};
    case (state)
      STATE_ROOT: begin
        goal_level = ROOT;
        goal_index = 16'd0;
      end
      STATE_DESCEND: begin
        fetches = fits;
        goal_level = level - 4'd1;
        goal_index = found;
      end
      STATE_RISE: goal_level = LEAVES;
      STATE_MEASURE: goal_level = LEAVES;
      STATE_GROW: fetches = climbs;
      STATE_REFRESH: fetches = climbs;
      default: begin
        walks = 1'b0;
        fetches = 1'b0;
      end
    endcase
  end

  assign candidates_0 =
      (state == STATE_MEASURE) ? (after_growth_q ? 22'd0 : longest_q) :
      own_q[0] ? longest_q :
      entries_0;
  assign candidates_1 = (state == STATE_MEASURE) ? free_lead : own_q[1] ? longest_q : entries_1;
  assign candidates_2 =
      (state == STATE_MEASURE) ? {17'd0, longest_within} :
      own_q[2] ? longest_q :
      entries_2;
  assign candidates_3 = (state == STATE_MEASURE) ? 22'd0 : own_q[3] ? longest_q : entries_3;

  always @(posedge clk) begin
    longest_q <=
        (deciding_q & last_holds) ? winners_1_q :
        deciding_q ? winners_0_q :
        ((state == STATE_END_REST) | (state == STATE_END_FREE)) ? new_length :
        longest_q;
    own_q <= acts ? (FIRST_LANE << child_lane) : own_q;
    winners_0_q <= pairs_0_holds ? candidates_1 : candidates_0;
    winners_1_q <= pairs_1_holds ? candidates_3 : candidates_2;
    if (rst) deciding_q <= 1'b0;
    else deciding_q <= acts & ((state == STATE_MEASURE) | (state == STATE_REFRESH));
    after_growth_q <= state == STATE_GROW;
  end

  // By lane: says whether its entry is shorter than yardstick.
  eft_32m_wishbone__hw_less shorter_0 (
    .a(entries_0),
    .b(yardstick),
    .holds(shorter_0_holds)
  );

  eft_32m_wishbone__hw_less shorter_1 (
    .a(entries_1),
    .b(yardstick),
    .holds(shorter_1_holds)
  );

  eft_32m_wishbone__hw_less shorter_2 (
    .a(entries_2),
    .b(yardstick),
    .holds(shorter_2_holds)
  );

  eft_32m_wishbone__hw_less shorter_3 (
    .a(entries_3),
    .b(yardstick),
    .holds(shorter_3_holds)
  );

  // Takes the first lane that is long enough.
  eft_32m_wishbone__hw_encoder_3 chooser (
    .bits(~short),
    .any(chooser_any),
    .place(chooser_place)
  );

  // By pair of candidates: says whether the first is shorter than the second.
  eft_32m_wishbone__hw_less pairs_0 (
    .a(candidates_0),
    .b(candidates_1),
    .holds(pairs_0_holds)
  );

  eft_32m_wishbone__hw_less pairs_1 (
    .a(candidates_2),
    .b(candidates_3),
    .holds(pairs_1_holds)
  );

  // Says whether the first winner is shorter than the second.
  eft_32m_wishbone__hw_less last (
    .a(winners_0_q),
    .b(winners_1_q),
    .holds(last_holds)
  );
endmodule

// A variant of eft_32m_wishbone__hw_sequencer, which has the comments.
module eft_32m_wishbone__hw_sequencer_1 (
  input  wire [4:0]  state,
  output reg  [4:0]  following,
  output reg         needs_word,
  input  wire        kind_sizing,
  input  wire        kind_resizing,
  input  wire        kind_aligning,
  input  wire        block_live,
  input  wire        block_left_joins,
  input  wire        block_right_joins,
  input  wire        searches,
  input  wire        looks_up,
  input  wire        inits,
  input  wire        managing,
  input  wire        fits,
  input  wire        at_leaf,
  input  wire        climbs,
  input  wire        resize_fits,
  input  wire        padding_is_due,
  input  wire        block_crosses,
  input  wire        free_crosses,
  input  wire        left_word_shrinks
);
  localparam [4:0] STATE_IDLE = 5'd0;
  localparam [4:0] STATE_START = 5'd1;
  localparam [4:0] STATE_SEED = 5'd2;
  localparam [4:0] STATE_ROOT = 5'd3;
  localparam [4:0] STATE_DESCEND = 5'd4;
  localparam [4:0] STATE_MISS = 5'd5;
  localparam [4:0] STATE_LOAD = 5'd6;
  localparam [4:0] STATE_SCAN = 5'd7;
  localparam [4:0] STATE_PICK = 5'd8;
  localparam [4:0] STATE_LOCATE = 5'd9;
  localparam [4:0] STATE_ALIGN = 5'd10;
  localparam [4:0] STATE_GRANT = 5'd11;
  localparam [4:0] STATE_END_REST = 5'd12;
  localparam [4:0] STATE_END_BLOCK = 5'd13;
  localparam [4:0] STATE_LINK_BLOCK = 5'd14;
  localparam [4:0] STATE_MEASURE = 5'd15;
  localparam [4:0] STATE_REFRESH = 5'd16;
  localparam [4:0] STATE_PAD = 5'd17;
  localparam [4:0] STATE_SEEK = 5'd18;
  localparam [4:0] STATE_LEFT = 5'd19;
  localparam [4:0] STATE_OWN = 5'd20;
  localparam [4:0] STATE_RIGHT = 5'd21;
  localparam [4:0] STATE_CHOOSE = 5'd22;
  localparam [4:0] STATE_END_FREE = 5'd23;
  localparam [4:0] STATE_UNMARK = 5'd24;
  localparam [4:0] STATE_UNMARK_LEFT = 5'd25;
  localparam [4:0] STATE_LINK_FREE = 5'd26;
  localparam [4:0] STATE_RISE = 5'd27;
  localparam [4:0] STATE_GROW = 5'd28;

  always @* begin
    following = state;
    needs_word = 1'b0;
    case (state)
      STATE_IDLE: begin
        if (searches) following = STATE_ROOT;
        else if (looks_up) following = STATE_SEEK;
        else if (inits) following = STATE_START;
      end
      STATE_START: following = STATE_SEED;
      STATE_SEED: begin
        following = STATE_END_FREE;
        needs_word = 1'b1;
      end
      STATE_ROOT: begin
        if (managing) following = STATE_DESCEND;
        else following = STATE_MISS;
      end
      STATE_DESCEND: begin
        if (!fits) following = STATE_MISS;
        else if (at_leaf) following = STATE_LOAD;
      end
      STATE_MISS: following = STATE_IDLE;
      STATE_LOAD: following = STATE_SCAN;
      STATE_SCAN: following = STATE_PICK;
      STATE_PICK: following = STATE_LOCATE;
      STATE_LOCATE: begin
        if (kind_aligning) following = STATE_ALIGN;
        else following = STATE_GRANT;
      end
      STATE_ALIGN: begin
        if (kind_aligning) following = STATE_GRANT;
      end
      STATE_GRANT: following = STATE_END_REST;
      STATE_END_REST: begin
        following = STATE_END_BLOCK;
        needs_word = 1'b1;
      end
      STATE_END_BLOCK: begin
        if (block_crosses) begin
          following = STATE_LINK_BLOCK;
          needs_word = 1'b1;
        end
        else following = STATE_MEASURE;
      end
      STATE_LINK_BLOCK: following = STATE_MEASURE;
      STATE_MEASURE: following = STATE_REFRESH;
      STATE_REFRESH: begin
        if (climbs) following = STATE_REFRESH;
        else if (padding_is_due) following = STATE_PAD;
        else following = STATE_IDLE;
      end
      STATE_PAD: begin
        if (kind_aligning) begin
          following = STATE_END_FREE;
          needs_word = 1'b1;
        end
      end
      STATE_SEEK: begin
        if (managing) begin
          following = STATE_LEFT;
          needs_word = 1'b1;
        end
        else following = STATE_IDLE;
      end
      STATE_LEFT: begin
        following = STATE_OWN;
        needs_word = 1'b1;
      end
      STATE_OWN: begin
        if (block_live & !kind_sizing) begin
          following = STATE_RIGHT;
          needs_word = 1'b1;
        end
        else following = STATE_IDLE;
      end
      STATE_RIGHT: following = STATE_CHOOSE;
      STATE_CHOOSE: begin
        if (!kind_resizing) begin
          following = STATE_END_FREE;
          needs_word = 1'b1;
        end
        else if (resize_fits) begin
          following = STATE_UNMARK;
          needs_word = 1'b1;
        end
        else following = STATE_IDLE;
      end
      STATE_RISE: following = STATE_GROW;
      STATE_GROW: begin
        if (climbs) following = STATE_GROW;
        else if (block_left_joins & left_word_shrinks) following = STATE_MEASURE;
        else following = STATE_IDLE;
      end
      STATE_LINK_FREE: following = STATE_RISE;
      default: begin
        needs_word = 1'b1;
        if (kind_resizing) following = STATE_LOCATE;
        else if ((state == STATE_END_FREE) & block_right_joins) following = STATE_UNMARK;
        else if ((state != STATE_UNMARK_LEFT) & block_left_joins) following = STATE_UNMARK_LEFT;
        else if (free_crosses) following = STATE_LINK_FREE;
        else begin
          following = STATE_RISE;
          needs_word = 1'b0;
        end
      end
    endcase
  end
endmodule

// Exact-Fit Tree with its books in outside memory: first fit, in a time that grows with log4 of
// the heap. Free and live extents tile the heap, each with a mark on its last block. A tree finds
// the word of marks in which the first free extent that fits ends. Words and rows of the tree are
// records of 16 bytes, behind a cache. It manages nothing until an init says where they lie.
module eft_32m_wishbone__hw_cached_eft (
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

  // A core's accesses to memory: to the headers in the heap, or to its books.
  output wire        mem_valid,    // An access is offered, and is held until it is accepted.
  input  wire        mem_ready,    // An edge where this and mem_valid are high accepts the access.
  output wire        mem_we,       // 1 for a write, 0 for a read.
  output wire [31:0] mem_addr,     // The byte address of a word.
  output wire [31:0] mem_wdata,    // The word to write.
  input  wire        mem_rvalid,   // mem_rdata answers the read, one or more cycles after it was accepted.
  input  wire [31:0] mem_rdata,    // The word that was read.

  // The size of each block granted or freed.
  // High once for each block granted, freed or resized, before req_ready returns. An init may raise it too.
  output wire        meter_valid,
  // The size of the block granted or freed, in minimum blocks; after a resize, what it gained, in two's
  // complement.
  output wire [21:0] meter_blocks
);
  localparam [21:0] ONE = 22'd1;                 // The step from a mark to the block after it.
  localparam [3:0] OUTSIDE_LEVEL = 4'd9;         // The level that stands for the mark before the heap.
  localparam [4:0] STATE_IDLE = 5'd0;            // Waits for a request.
  // Answers an init, goes to the last block that it manages, and has the cache clear itself and the books.
  localparam [4:0] STATE_START = 5'd1;
  // Asks for the word of that last block, to free the whole heap like one block.
  localparam [4:0] STATE_SEED = 5'd2;
  // Asks for the tree's root, and adds the most padding that an alignment can need to the wanted length.
  localparam [4:0] STATE_ROOT = 5'd3;
  localparam [4:0] STATE_MISS = 5'd5;            // Answers that nothing fits, or that nothing is free.
  // Copies the marks of the word that the tree found, and sees whether its lead fits.
  localparam [4:0] STATE_LOAD = 5'd6;
  // Notes both ends of the hole, and begins to measure its word's other extents.
  localparam [4:0] STATE_LOCATE = 5'd9;
  localparam [4:0] STATE_ALIGN = 5'd10;          // Skips an aligned block's padding.
  localparam [4:0] STATE_GRANT = 5'd11;          // Answers with the block's address, and works out its end.
  // Goes to the end of an aligned block's padding, to free that like a block.
  localparam [4:0] STATE_PAD = 5'd17;
  localparam [4:0] STATE_SEEK = 5'd18;           // Asks for the word of the position before the request's address.
  // Looks at the position before the address: is there a mark, and is its extent free?
  localparam [4:0] STATE_LEFT = 5'd19;
  // Looks at the next mark, which is the block's own if it is live, and answers.
  localparam [4:0] STATE_OWN = 5'd20;
  localparam [4:0] STATE_RIGHT = 5'd21;          // Looks at the mark after the block's own.
  // Goes to the end of the joined extent. Or answers a resize, and goes to the block's old end.
  localparam [4:0] STATE_CHOOSE = 5'd22;
  localparam [1:0] STATUS_OK = 2'd0;
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;

  reg  [4:0]  state_q;                   // What the controller does next, as soon as the cache is ready.
  reg         managing_q;                // An init has given the core a heap and books since the last reset.
  wire        acts;                      // The cache is ready, so the state acts in this cycle.
  wire        resize_fits;               // The resized block fits where it is.
  wire        front_start_alloc;
  wire        front_start_free;
  wire        front_start_init;
  wire        front_start_size;
  wire        front_start_resize;
  wire        front_start_aligned;
  reg         front_answer_valid;
  reg  [1:0]  front_answer_status;
  reg         front_answer_has_address;
  reg         front_answer_has_bytes;
  reg  [21:0] front_answer_number;
  wire [20:0] front_block;
  wire        request_start_idle;
  wire        request_searches;
  wire        request_looks_up;
  wire        request_kind_freeing;
  wire        request_kind_sizing;
  wire        request_kind_resizing;
  wire        request_kind_aligning;
  wire        sizer_pad;
  wire [21:0] sizer_wanted;
  wire        sizer_oversize;
  wire [21:0] sizer_padding_skipped_to;
  wire        sizer_padding_is_due;
  wire [21:0] sizer_padding_low;
  wire [21:0] sizer_padding_end;
  wire [3:0]  cache_level;
  wire [15:0] cache_index;
  wire [31:0] cache_record_0;
  wire [31:0] cache_record_1;
  wire [21:0] cache_record_2;
  wire [22:0] cache_record_3;
  wire [3:0]  editor_amend;
  wire [31:0] editor_amended_0;
  wire [31:0] editor_amended_1;
  wire [21:0] editor_amended_2;
  wire [22:0] editor_amended_3;
  wire [21:0] editor_at_position;
  wire [31:0] editor_at_spot;
  wire        editor_at_marked;
  wire        editor_at_free;
  wire        editor_at_ends_lead;
  wire [21:0] editor_target;
  wire [21:0] editor_low_mark;
  wire [21:0] editor_span;
  wire [15:0] editor_free_word;
  wire        editor_block_crosses;
  wire        editor_free_crosses;
  wire        lookup_block_live;
  wire        lookup_block_left_joins;
  wire        lookup_block_right_joins;
  wire [21:0] lookup_block_origin;
  wire [21:0] lookup_block_old_length;
  wire        fit_fits;
  wire [4:0]  gauge_first_fit;
  wire [15:0] gauge_measured;
  wire [21:0] gauge_free_lead;
  wire [4:0]  gauge_longest_within;
  wire        tree_fits;
  wire        tree_at_leaf;
  wire [15:0] tree_found;
  wire        tree_climbs;
  wire        tree_fetches;
  wire        tree_walks;
  wire [3:0]  tree_goal_level;
  wire [15:0] tree_goal_index;
  wire [3:0]  tree_amend;
  wire [21:0] tree_amended;
  wire [4:0]  sequencer_following;
  wire        sequencer_needs_word;

  assign sizer_pad = state_q == STATE_PAD;
  assign resize_fits = fit_fits & !sizer_oversize;

  always @* begin
    front_answer_valid = 1'b0;
    front_answer_status = STATUS_OK;
    front_answer_has_address = 1'b0;
    front_answer_has_bytes = 1'b0;
    front_answer_number = editor_low_mark + ONE;
    case (state_q)
      STATE_START: front_answer_valid = 1'b1;
      STATE_MISS: begin
        front_answer_valid = 1'b1;
        front_answer_status = STATUS_OUT_OF_MEMORY;
      end
      STATE_GRANT: begin
        front_answer_valid = !request_kind_resizing;
        front_answer_has_address = 1'b1;
      end
      STATE_SEEK: begin
        front_answer_valid = !managing_q;
        front_answer_status = STATUS_BAD_ADDRESS;
      end
      STATE_OWN: begin
        front_answer_valid = acts & !(request_kind_resizing & lookup_block_live);
        if (!lookup_block_live) front_answer_status = STATUS_BAD_ADDRESS;
        if (request_kind_sizing) begin
          front_answer_has_bytes = 1'b1;
          front_answer_number = editor_span;
        end
      end
      STATE_CHOOSE: begin
        if (request_kind_resizing) begin
          front_answer_valid = 1'b1;
          front_answer_has_address = 1'b1;
          if (!resize_fits) front_answer_status = STATUS_OUT_OF_MEMORY;
        end
      end
      default: ;
    endcase
  end

  assign meter_valid = (state_q == STATE_GRANT) | ((state_q == STATE_CHOOSE) &
      request_kind_freeing);
  assign meter_blocks =
      (state_q == STATE_CHOOSE) ? lookup_block_old_length :
      request_kind_resizing ? (sizer_wanted - lookup_block_old_length) :
      sizer_wanted;

  always @(posedge clk) begin
    if (rst) state_q <= STATE_IDLE;
    else state_q <= acts ? sequencer_following : state_q;
    if (rst) managing_q <= 1'b0;
    else managing_q <= managing_q | (state_q == STATE_START);
  end

  // Takes requests, and gives responses.
  eft_32m_wishbone__hw_front_end front (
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
    .start_idle(request_start_idle),
    .start_alloc(front_start_alloc),
    .start_free(front_start_free),
    .start_init(front_start_init),
    .start_size(front_start_size),
    .start_resize(front_start_resize),
    .start_aligned(front_start_aligned),
    .answer_valid(front_answer_valid),
    .answer_status(front_answer_status),
    .answer_has_address(front_answer_has_address),
    .answer_has_bytes(front_answer_has_bytes),
    .answer_number(front_answer_number),
    .stall(1'b0),
    .block(front_block)
  );

  // Remembers which request is under way.
  eft_32m_wishbone__hw_held_request request (
    .clk(clk),
    .rst(rst),
    .start_idle(request_start_idle),
    .start_alloc(front_start_alloc),
    .start_free(front_start_free),
    .start_size(front_start_size),
    .start_resize(front_start_resize),
    .start_aligned(front_start_aligned),
    .waiting(state_q == STATE_IDLE),
    .books_rest(1'b1),
    .searches(request_searches),
    .looks_up(request_looks_up),
    .kind_freeing(request_kind_freeing),
    .kind_sizing(request_kind_sizing),
    .kind_resizing(request_kind_resizing),
    .kind_aligning(request_kind_aligning)
  );

  // Holds the length that the request needs.
  eft_32m_wishbone__hw_sizer sizer (
    .clk(clk),
    .rst(rst),
    .open(state_q == STATE_IDLE),
    .size(req_size),
    .alignment(req_addr),
    .widen((state_q == STATE_ROOT) & request_kind_aligning),
    .place(state_q == STATE_ALIGN),
    .low(editor_low_mark),
    .pad(sizer_pad),
    .wanted(sizer_wanted),
    .oversize(sizer_oversize),
    .padding_skipped_to(sizer_padding_skipped_to),
    .padding_is_due(sizer_padding_is_due),
    .padding_low(sizer_padding_low),
    .padding_end(sizer_padding_end)
  );

  // Holds the records.
  eft_32m_wishbone__hw_cache cache (
    .clk(clk),
    .rst(rst),
    .ready(acts),
    .fetch(acts & managing_q & (tree_fetches | sequencer_needs_word)),
    .wanted_level(tree_walks ? tree_goal_level : editor_target[21] ? OUTSIDE_LEVEL : 4'd0),
    .wanted_index(tree_walks ? tree_goal_index : editor_target[20:5]),
    .level(cache_level),
    .index(cache_index),
    .record_0(cache_record_0),
    .record_1(cache_record_1),
    .record_2(cache_record_2),
    .record_3(cache_record_3),
    .amend(acts ? (editor_amend | tree_amend) : 4'd0),
    .amended_0(tree_walks ? {10'd0, tree_amended} : editor_amended_0),
    .amended_1(tree_walks ? {10'd0, tree_amended} : editor_amended_1),
    .amended_2(tree_walks ? tree_amended : editor_amended_2),
    .amended_3(tree_walks ? {1'b0, tree_amended} : editor_amended_3),
    .place_books(front_start_init),
    .books_address(req_addr),
    .clear(state_q == STATE_START),
    .mem_valid(mem_valid),
    .mem_ready(mem_ready),
    .mem_we(mem_we),
    .mem_addr(mem_addr),
    .mem_wdata(mem_wdata),
    .mem_rvalid(mem_rvalid),
    .mem_rdata(mem_rdata)
  );

  // Moves the cursor, and changes its word.
  eft_32m_wishbone__hw_editor editor (
    .clk(clk),
    .state(state_q),
    .acts(acts),
    .moves(sequencer_needs_word),
    .kind_freeing(request_kind_freeing),
    .kind_resizing(request_kind_resizing),
    .kind_aligning(request_kind_aligning),
    .addressed(front_block),
    .wanted(sizer_wanted),
    .found(tree_found),
    .first_fit(gauge_first_fit),
    .block_left_joins(lookup_block_left_joins),
    .block_right_joins(lookup_block_right_joins),
    .block_origin(lookup_block_origin),
    .padding_skipped_to(sizer_padding_skipped_to),
    .padding_low(sizer_padding_low),
    .padding_end(sizer_padding_end),
    .record_0(cache_record_0),
    .record_1(cache_record_1),
    .record_2(cache_record_2),
    .record_3(cache_record_3),
    .amend(editor_amend),
    .amended_0(editor_amended_0),
    .amended_1(editor_amended_1),
    .amended_2(editor_amended_2),
    .amended_3(editor_amended_3),
    .at_position(editor_at_position),
    .at_spot(editor_at_spot),
    .at_marked(editor_at_marked),
    .at_free(editor_at_free),
    .at_ends_lead(editor_at_ends_lead),
    .target(editor_target),
    .low_mark(editor_low_mark),
    .span(editor_span),
    .free_word(editor_free_word),
    .block_crosses(editor_block_crosses),
    .free_crosses(editor_free_crosses)
  );

  // Checks the request's address, and finds the block's free neighbours.
  eft_32m_wishbone__hw_lookup lookup (
    .clk(clk),
    .at_position(editor_at_position),
    .at_marked(editor_at_marked),
    .at_free(editor_at_free),
    .at_heap_end(state_q == STATE_SEED),
    .at_origin(state_q == STATE_LEFT),
    .at_own_mark(state_q == STATE_OWN),
    .at_next_mark(state_q == STATE_RIGHT),
    .freeing(request_kind_freeing),
    .isolate((state_q == STATE_SEED) | sizer_pad),
    .block_live(lookup_block_live),
    .block_left_joins(lookup_block_left_joins),
    .block_right_joins(lookup_block_right_joins),
    .block_origin(lookup_block_origin),
    .block_old_length(lookup_block_old_length)
  );

  // Says whether a resized block fits where it is.
  eft_32m_wishbone__hw_resize_fit fit (
    .clk(clk),
    .span(editor_span),
    .wanted(sizer_wanted),
    .at_own_mark(state_q == STATE_OWN),
    .at_next_mark(state_q == STATE_RIGHT),
    .right_is_free(lookup_block_right_joins),
    .fits(fit_fits)
  );

  // Searches and measures a word.
  eft_32m_wishbone__hw_gauge gauge (
    .clk(clk),
    .live(cache_record_0),
    .frees(cache_record_1),
    .lead(cache_record_3),
    .at_position(editor_at_position),
    .at_spot(editor_at_spot),
    .at_ends_lead(editor_at_ends_lead),
    .search(state_q == STATE_LOAD),
    .wanted(sizer_wanted),
    .first_fit(gauge_first_fit),
    .measure((state_q == STATE_LOCATE) | (state_q == STATE_LEFT)),
    .measured(gauge_measured),
    .free_lead(gauge_free_lead),
    .longest_within(gauge_longest_within)
  );

  // Walks the tree of longest free extents.
  eft_32m_wishbone__hw_tree tree (
    .clk(clk),
    .rst(rst),
    .state(state_q),
    .acts(acts),
    .entries_0(cache_record_0[21:0]),
    .entries_1(cache_record_1[21:0]),
    .entries_2(cache_record_2),
    .entries_3(cache_record_3[21:0]),
    .level(cache_level),
    .row(cache_index),
    .wanted(sizer_wanted),
    .oversize(sizer_oversize),
    .new_length(editor_span),
    .grown_word(editor_free_word),
    .shrunk_word(gauge_measured),
    .free_lead(gauge_free_lead),
    .longest_within(gauge_longest_within),
    .fits(tree_fits),
    .at_leaf(tree_at_leaf),
    .found(tree_found),
    .climbs(tree_climbs),
    .fetches(tree_fetches),
    .walks(tree_walks),
    .goal_level(tree_goal_level),
    .goal_index(tree_goal_index),
    .amend(tree_amend),
    .amended(tree_amended)
  );

  // Says which state comes next.
  eft_32m_wishbone__hw_sequencer_1 sequencer (
    .state(state_q),
    .following(sequencer_following),
    .needs_word(sequencer_needs_word),
    .kind_sizing(request_kind_sizing),
    .kind_resizing(request_kind_resizing),
    .kind_aligning(request_kind_aligning),
    .block_live(lookup_block_live),
    .block_left_joins(lookup_block_left_joins),
    .block_right_joins(lookup_block_right_joins),
    .searches(request_searches | front_start_aligned),
    .looks_up(request_looks_up),
    .inits(front_start_init),
    .managing(managing_q),
    .fits(tree_fits),
    .at_leaf(tree_at_leaf),
    .climbs(tree_climbs),
    .resize_fits(resize_fits),
    .padding_is_due(sizer_padding_is_due),
    .block_crosses(editor_block_crosses),
    .free_crosses(editor_free_crosses),
    .left_word_shrinks(gauge_measured != editor_free_word)
  );

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, editor_target[4:0]};
endmodule

// Turns the core's accesses into Wishbone. The core wants a read's data after the edge that
// accepts it, and Wishbone has it on that edge, so it waits here for a cycle.
module eft_32m_wishbone__hw_wishbone_master (
  input  wire        clk,            // Everything happens on its rising edge.
  input  wire        rst,            // Synchronous reset. Two cycles of it suffice.

  // The core's accesses to memory.
  input  wire        mem_valid,      // An access is offered, and is held until it is accepted.
  output wire        mem_ready,      // An edge where this and mem_valid are high accepts the access.
  input  wire        mem_we,         // 1 for a write, 0 for a read.
  input  wire [31:0] mem_addr,       // The byte address of a word.
  input  wire [31:0] mem_wdata,      // The word to write.
  output wire        mem_rvalid,     // mem_rdata answers the read, one or more cycles after it was accepted.
  output wire [31:0] mem_rdata,      // The word that was read.

  // The Wishbone master, towards memory.
  output wire        bus_cyc,        // A cycle is under way. It is never dropped.
  output wire        bus_stb,        // An access is offered, whenever a cycle is under way.
  output wire        bus_we,         // 1 for a write, 0 for a read.
  output wire [29:0] bus_adr,        // The address of a word of memory.
  output wire [3:0]  bus_sel,        // The bytes that count: always all four.
  output wire [31:0] bus_dat_w,      // The data to write.
  input  wire [31:0] bus_dat_r,      // With ack: the data that was read.
  input  wire        bus_ack,        // The access ends on this edge.
  input  wire        bus_err,        // The access ends on this edge, and has failed. This may be tied low.

  // Tells the registers how the accesses fare.
  output wire        watch_pending,  // An access of the core's has yet to reach memory.
  output wire        watch_failed    // Memory answers an access of the core's with an error.
);
  localparam [3:0] ALL_BYTES = 4'd15;  // The byte selects of a whole word.

  reg         rvalid_q;  // A read ended a cycle ago.
  reg  [31:0] rdata_q;   // The data of the read that ended a cycle ago.

  assign bus_cyc = mem_valid;
  assign bus_stb = mem_valid;
  assign bus_we = mem_we;
  assign bus_adr = mem_addr[31:2];
  assign bus_sel = ALL_BYTES;
  assign bus_dat_w = mem_wdata;
  assign mem_ready = bus_stb & (bus_ack | bus_err);
  assign mem_rvalid = rvalid_q;
  assign mem_rdata = rdata_q;
  assign watch_pending = mem_valid;
  assign watch_failed = bus_stb & bus_err;

  always @(posedge clk) begin
    if (rst) rvalid_q <= 1'b0;
    else rvalid_q <= mem_ready & !bus_we;
    rdata_q <= bus_dat_r;
  end

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, mem_addr[1:0]};
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
