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
//   0x50 FEATURES
//   0x78 STOCKED
// RAMs, as words x bits:
//   1 of 1024 x 4, 1 of 512 x 11, 1 of 512 x 9, 1 of 512 x 4, 1 of 256 x 10
//   1 of 256 x 8, 1 of 256 x 4, 1 of 128 x 9, 1 of 128 x 7, 1 of 128 x 4
//   1 of 64 x 8, 1 of 64 x 6, 1 of 64 x 4, 1 of 32 x 7, 1 of 32 x 5
//   1 of 32 x 4, 1 of 16 x 6, 2 of 16 x 4, 1 of 8 x 5, 1 of 8 x 4
//   1 of 8 x 3, 2 of 4 x 4, 1 of 4 x 2, 1 of 2 x 4, 1 of 2 x 3
//   1 of 2 x 1, 2 of 1 x 4

// Nothing here has a delay, so any timescale will do.
/* verilator lint_off TIMESCALEMOD */
`default_nettype none

// The core on AXI4-Lite. No input reaches an output within a cycle.
module pbs_16k_axi4_lite (
  input  wire        aclk,           // Everything happens on its rising edge.
  input  wire        aresetn,        // Synchronous reset, active low. Two cycles of it suffice.

  // The CPU's way to the registers.
  input  wire        s_axi_awvalid,  // A write's address is offered.
  output wire        s_axi_awready,  // The write's address is taken.
  input  wire [11:0] s_axi_awaddr,   // The write's byte address.
  input  wire [2:0]  s_axi_awprot,   // The write's protection type: ignored by the slave, and 0 from the master.
  input  wire        s_axi_wvalid,   // A write's data is offered.
  output wire        s_axi_wready,   // The write's data is taken.
  input  wire [31:0] s_axi_wdata,    // The data to write.
  input  wire [3:0]  s_axi_wstrb,    // The bytes of wdata that count.
  output wire        s_axi_bvalid,   // A write's response is offered.
  input  wire        s_axi_bready,   // The write's response is taken.
  output wire [1:0]  s_axi_bresp,    // The write's response: 0 is OKAY, 2 SLVERR and 3 DECERR.
  input  wire        s_axi_arvalid,  // A read's address is offered.
  output wire        s_axi_arready,  // The read's address is taken.
  input  wire [11:0] s_axi_araddr,   // The read's byte address.
  input  wire [2:0]  s_axi_arprot,   // The read's protection type: ignored by the slave, and 0 from the master.
  output wire        s_axi_rvalid,   // A read's data is offered.
  input  wire        s_axi_rready,   // The read's data is taken.
  output wire [31:0] s_axi_rdata,    // The data that was read.
  output wire [1:0]  s_axi_rresp     // The read's response: 0 is OKAY, 2 SLVERR and 3 DECERR.
);
  wire [9:0]  slave_read_word;
  wire        slave_read_commit;
  wire [9:0]  slave_write_word;
  wire [31:0] slave_write_data;
  wire        slave_write_whole;
  wire        slave_write_commit;
  wire        registers_read_ready;
  wire        registers_read_refused;
  wire [31:0] registers_read_data;
  wire        registers_write_ready;
  wire        registers_write_refused;
  wire        registers_req_valid;
  wire [1:0]  registers_req_op;
  wire [31:0] registers_req_size;
  wire [31:0] registers_req_addr;
  wire        registers_rsp_ready;
  wire        core_req_ready;
  wire        core_rsp_valid;
  wire [1:0]  core_rsp_status;
  wire [31:0] core_rsp_addr;
  wire        core_meter_valid;
  wire [10:0] core_meter_blocks;
  wire [10:0] core_meter_stocked;

  // Turns the bus's transfers into accesses to the registers.
  pbs_16k_axi4_lite__hw_axi_slave slave (
    .clk(aclk),
    .rst(!aresetn),
    .bus_awvalid(s_axi_awvalid),
    .bus_awready(s_axi_awready),
    .bus_awaddr(s_axi_awaddr),
    .bus_wvalid(s_axi_wvalid),
    .bus_wready(s_axi_wready),
    .bus_wdata(s_axi_wdata),
    .bus_wstrb(s_axi_wstrb),
    .bus_bvalid(s_axi_bvalid),
    .bus_bready(s_axi_bready),
    .bus_bresp(s_axi_bresp),
    .bus_arvalid(s_axi_arvalid),
    .bus_arready(s_axi_arready),
    .bus_araddr(s_axi_araddr),
    .bus_rvalid(s_axi_rvalid),
    .bus_rready(s_axi_rready),
    .bus_rdata(s_axi_rdata),
    .bus_rresp(s_axi_rresp),
    .read_word(slave_read_word),
    .read_ready(registers_read_ready),
    .read_commit(slave_read_commit),
    .read_refused(registers_read_refused),
    .read_data(registers_read_data),
    .write_word(slave_write_word),
    .write_data(slave_write_data),
    .write_whole(slave_write_whole),
    .write_ready(registers_write_ready),
    .write_commit(slave_write_commit),
    .write_refused(registers_write_refused)
  );

  // Turns accesses to the registers into requests.
  pbs_16k_axi4_lite__hw_register_block registers (
    .clk(aclk),
    .rst(!aresetn),
    .read_word(slave_read_word),
    .read_ready(registers_read_ready),
    .read_commit(slave_read_commit),
    .read_refused(registers_read_refused),
    .read_data(registers_read_data),
    .write_word(slave_write_word),
    .write_data(slave_write_data),
    .write_whole(slave_write_whole),
    .write_ready(registers_write_ready),
    .write_commit(slave_write_commit),
    .write_refused(registers_write_refused),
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
    .meter_blocks(core_meter_blocks),
    .meter_stocked(core_meter_stocked)
  );

  // The allocator.
  pbs_16k_axi4_lite__hw_pbs core (
    .clk(aclk),
    .rst(!aresetn),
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
    .meter_blocks(core_meter_blocks),
    .meter_stocked(core_meter_stocked)
  );

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, s_axi_awprot, s_axi_arprot};
endmodule

// Turns AXI4-Lite into reads and writes of the registers. Each channel holds one transfer, so a
// write's address and data may come in either order. A read waits for a write that was taken
// before it or with it, so a master may post its writes.
module pbs_16k_axi4_lite__hw_axi_slave (
  input  wire        clk,           // Everything happens on its rising edge.
  input  wire        rst,           // Synchronous reset. Two cycles of it suffice.

  // The CPU's transfers.
  input  wire        bus_awvalid,   // A write's address is offered.
  output wire        bus_awready,   // The write's address is taken.
  input  wire [11:0] bus_awaddr,    // The write's byte address.
  input  wire        bus_wvalid,    // A write's data is offered.
  output wire        bus_wready,    // The write's data is taken.
  input  wire [31:0] bus_wdata,     // The data to write.
  input  wire [3:0]  bus_wstrb,     // The bytes of wdata that count.
  output wire        bus_bvalid,    // A write's response is offered.
  input  wire        bus_bready,    // The write's response is taken.
  output wire [1:0]  bus_bresp,     // The write's response: 0 is OKAY, 2 SLVERR and 3 DECERR.
  input  wire        bus_arvalid,   // A read's address is offered.
  output wire        bus_arready,   // The read's address is taken.
  input  wire [11:0] bus_araddr,    // The read's byte address.
  output wire        bus_rvalid,    // A read's data is offered.
  input  wire        bus_rready,    // The read's data is taken.
  output wire [31:0] bus_rdata,     // The data that was read.
  output wire [1:0]  bus_rresp,     // The read's response: 0 is OKAY, 2 SLVERR and 3 DECERR.

  // Reads of the registers.
  output wire [9:0]  read_word,     // The read's offset, in words.
  input  wire        read_ready,    // The read may end. The data is right in every cycle in which this is high.
  output wire        read_commit,   // The read ends on this edge.
  input  wire        read_refused,  // No register can be read at the read's offset.
  input  wire [31:0] read_data,     // The register's value, or 0 if the read is refused.

  // Writes to the registers.
  output wire [9:0]  write_word,    // The write's offset, in words.
  output wire [31:0] write_data,    // The data to write.
  output wire        write_whole,   // The write has all four bytes.
  input  wire        write_ready,   // The write may end, in this cycle or, if no read comes between, in the next.
  output wire        write_commit,  // The write ends, and takes effect, on this edge.
  input  wire        write_refused  // The write will only set a fault.
);
  localparam [3:0] ALL_STROBES = 4'd15;  // The strobes of a whole word.
  localparam [1:0] SLVERR = 2'd2;        // The answer to a refused access.

  wire        read_valid;   // A read is under way, and ends as soon as it may.
  reg         aw_held_q;    // A write's address has been taken.
  reg  [9:0]  aw_word_q;    // The held write's address, in words.
  reg         w_held_q;     // A write's data has been taken.
  reg  [31:0] w_data_q;     // The held write's data.
  reg         w_whole_q;    // The held write had all four strobes.
  // The held write had some strobe. A write with none is the unused half of a wider one, and does
  // nothing.
  reg         w_wanted_q;
  wire        w_ending;     // The write ends on this edge.
  // A write's response is on offer. No write is taken meanwhile, as a read would then
  // depend on bready.
  reg         b_valid_q;
  reg         b_error_q;    // The write whose response is on offer was refused.
  reg         ar_held_q;    // A read's address has been taken.
  reg  [9:0]  ar_word_q;    // The held read's address, in words.
  reg         ar_behind_q;  // A write that came before the held read has yet to end.
  reg         r_valid_q;    // A read's data is on offer.
  reg         r_error_q;    // The read whose data is on offer was refused.
  reg  [31:0] r_data_q;     // The read's data that is on offer.

  assign write_word = aw_word_q;
  assign write_data = w_data_q;
  assign write_whole = w_whole_q;
  assign w_ending = aw_held_q & w_held_q & write_ready;
  assign write_commit = w_ending & w_wanted_q;
  assign bus_awready = !aw_held_q & !b_valid_q;
  assign bus_wready = !w_held_q & !b_valid_q;
  assign bus_bvalid = b_valid_q;
  assign bus_bresp = b_error_q ? SLVERR : 2'd0;
  assign read_word = ar_word_q;
  assign read_valid = ar_held_q & !ar_behind_q & !r_valid_q;
  assign read_commit = read_valid & read_ready;
  assign bus_arready = !ar_held_q;
  assign bus_rvalid = r_valid_q;
  assign bus_rdata = r_data_q;
  assign bus_rresp = r_error_q ? SLVERR : 2'd0;

  always @(posedge clk) begin
    if (rst) aw_held_q <= 1'b0;
    else aw_held_q <= !w_ending & (bus_awready ? bus_awvalid : aw_held_q);
    aw_word_q <= bus_awready ? bus_awaddr[11:2] : aw_word_q;
    if (rst) w_held_q <= 1'b0;
    else w_held_q <= !w_ending & (bus_wready ? bus_wvalid : w_held_q);
    w_data_q <= bus_wready ? bus_wdata : w_data_q;
    w_whole_q <= bus_wready ? (bus_wstrb == ALL_STROBES) : w_whole_q;
    w_wanted_q <= bus_wready ? (|bus_wstrb) : w_wanted_q;
    if (rst) b_valid_q <= 1'b0;
    else b_valid_q <= w_ending | (!bus_bready & b_valid_q);
    if (rst) b_error_q <= 1'b0;
    else b_error_q <= w_ending ? (w_wanted_q & write_refused) : b_error_q;
    if (rst) ar_held_q <= 1'b0;
    else ar_held_q <= !read_commit & (!ar_held_q ? bus_arvalid : ar_held_q);
    ar_word_q <= !ar_held_q ? bus_araddr[11:2] : ar_word_q;
    ar_behind_q <= !w_ending & (!ar_held_q ? (!b_valid_q & (aw_held_q | bus_awvalid) & (w_held_q |
        bus_wvalid)) : ar_behind_q);
    if (rst) r_valid_q <= 1'b0;
    else r_valid_q <= read_commit | (!bus_rready & r_valid_q);
    if (rst) r_error_q <= 1'b0;
    else r_error_q <= read_commit ? read_refused : r_error_q;
    if (rst) r_data_q <= 32'd0;
    else r_data_q <= read_commit ? read_data : r_data_q;
  end

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, bus_awaddr[1:0], bus_araddr[1:0]};
endmodule

// Says what an access does, and whether it may end in this cycle.
// Bit i of each constant stands for the register at word i.
module pbs_16k_axi4_lite__hw_decoder (
  input  wire [9:0]  word,        // The access's offset, in words.
  input  wire        whole,       // The access has all the bytes that it needs.
  input  wire        unanswered,  // A request has no answer yet.
  input  wire        busy,        // A request is not over.
  output wire [4:0]  index,       // The accessed register's word, unless the access is refused.
  output wire        refused,     // The access only sets a fault.
  output wire        ready        // The access may end.
);
  localparam [31:0] AFTER_ANSWER = 32'd18;      // The words whose access waits for a request's answer.
  localparam [31:0] AFTER_IDLE = 32'h40004f00;  // The words whose access waits for a request's end.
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

// A variant of pbs_16k_axi4_lite__hw_decoder, which has the comments.
module pbs_16k_axi4_lite__hw_decoder_1 (
  input  wire [9:0]  word,
  input  wire        whole,
  input  wire        unanswered,
  input  wire        busy,
  output wire [4:0]  index,
  output wire        refused,
  output wire        ready,
  output wire        starts,
  output wire [1:0]  op
);
  localparam [31:0] AFTER_ANSWER = 32'd0;
  localparam [31:0] AFTER_IDLE = 32'h20c5;
  localparam [31:0] FIRST = 32'd1;
  localparam [31:0] OP_BIT_0 = 32'd4;
  localparam [31:0] OP_BIT_1 = 32'd64;
  localparam [31:0] PRESENT = 32'h20c5;
  localparam [31:0] REQUESTS = 32'd69;

  wire [31:0] selected;

  assign index = word[4:0];
  assign selected = FIRST << index;
  assign refused = !whole | (|word[9:5]) | !(|(selected & PRESENT));
  assign ready = refused | !((unanswered & (|(selected & AFTER_ANSWER))) | (busy & (|(selected &
      AFTER_IDLE))));
  assign starts = |(selected & REQUESTS);
  assign op[0] = |(selected & OP_BIT_0);
  assign op[1] = |(selected & OP_BIT_1);
endmodule

// Makes a request's size and address from the word that is written, and from the second operand
// that an earlier write has left.
module pbs_16k_axi4_lite__hw_operands (
  input  wire [31:0] value,  // The word that is written.
  output wire [31:0] size,   // The request's req_size.
  output wire [31:0] addr    // The request's req_addr.
);
  assign size = value;
  assign addr = value;
endmodule

// Takes one request at a time through the core, and keeps its answer.
module pbs_16k_axi4_lite__hw_sequencer (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.
  input  wire        start,               // Starts a request. It may be high only while busy is low.
  input  wire [1:0]  start_op,            // The code of the request to start.
  input  wire [31:0] start_size,          // The req_size of the request to start.
  input  wire [31:0] start_addr,          // The req_addr of the request to start.
  input  wire        writing,             // The core's last write has yet to reach memory, where a driver may read it.
  output wire        busy,                // The request is not over.
  output wire        unanswered,          // The request has no answer yet.

  // Requests to the core.
  output wire        req_valid,           // A request is offered.
  input  wire        req_ready,           // An edge where this and req_valid are high accepts the request.
  output wire [1:0]  req_op,              // Which request.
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
  output wire [31:0] outcome_address,     // The last request's rsp_addr.
  output wire [10:0] outcome_blocks,      // What the last request added or took, in minimum blocks, if it succeeded.

  output wire [1:0]  status,              // The value of the register STATUS.
  output wire [31:0] address              // The value of the register ADDRESS.
);
  localparam [1:0] OP_ALLOC = 2'd0;      // The code of an alloc.
  localparam [1:0] OP_FREE = 2'd1;       // The code of a free.
  localparam [1:0] OP_INIT = 2'd2;       // The code of an init.
  localparam [2:0] STATE_IDLE = 3'd0;    // There is no request.
  localparam [2:0] STATE_OFFER = 3'd1;   // The request is on offer to the core.
  localparam [2:0] STATE_AWAIT = 3'd2;   // The request has been accepted.
  localparam [2:0] STATE_DRAIN = 3'd3;   // The request has been answered, and the core finishes it.
  localparam [2:0] STATE_RETIRE = 3'd4;  // The request is over, and is counted.

  reg  [2:0]  state_q;         // How far the request is. The core's set-up after reset counts as an init.
  reg  [2:0]  state_d;
  reg  [1:0]  op_q;            // The request's code.
  reg  [1:0]  op_d;
  reg  [31:0] size_q;          // The request's req_size.
  reg  [31:0] size_d;
  reg  [31:0] addr_q;          // The request's req_addr.
  reg  [31:0] addr_d;
  reg  [1:0]  held_status_q;   // The request's rsp_status.
  reg  [1:0]  held_status_d;
  reg  [31:0] held_address_q;  // The request's rsp_addr.
  reg  [31:0] held_address_d;
  reg  [10:0] held_blocks_q;   // The size of the request's block, in minimum blocks.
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
  assign busy = state_q != STATE_IDLE;
  assign unanswered = (state_q == STATE_OFFER) | (state_q == STATE_AWAIT);
  assign retiring = state_q == STATE_RETIRE;
  assign outcome_alloc_done = retiring & (op_q == OP_ALLOC);
  assign outcome_free_done = retiring & (op_q == OP_FREE);
  assign outcome_init_done = retiring & (op_q == OP_INIT);
  assign outcome_grows = outcome_alloc_done;
  assign outcome_shrinks = outcome_free_done;
  assign outcome_status = held_status_q;
  assign outcome_address = held_address_q;
  assign outcome_blocks = held_blocks_q;
  assign req_valid = state_q == STATE_OFFER;
  assign req_op = op_q;
  assign req_addr = addr_q;
  assign req_size = size_q;
  assign rsp_ready = 1'b1;

  always @(posedge clk) begin
    if (rst) state_q <= STATE_DRAIN;
    else state_q <= state_d;
    if (rst) op_q <= 2'd2;
    else op_q <= op_d;
    size_q <= size_d;
    addr_q <= addr_d;
    if (rst) held_status_q <= 2'd0;
    else held_status_q <= held_status_d;
    if (rst) held_address_q <= 32'd0;
    else held_address_q <= held_address_d;
    held_blocks_q <= meter_valid ? meter_blocks : held_blocks_q;
  end
endmodule

// Counts bytes in use, their peak, failed allocs and bad frees.
module pbs_16k_axi4_lite__hw_counters (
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

  assign in_use = {17'd0, used_q, 4'd0};
  assign peak = {17'd0, most_q, 4'd0};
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

// The only RAM in this design: replace its body to use an ASIC's macros.
// read_data arrives one edge after read, and holds while read is low. The words may start
// as garbage, and so may a word read past DEPTH or on the edge that writes it.
// After reset no enable is X, nor is an enabled address, and an idle core enables nothing.
module pbs_16k_axi4_lite__hw_ram #(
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

// Remembers log2 of the size of each granted block, which realloc needs and the core does not tell.
module pbs_16k_axi4_lite__hw_size_table (
  input  wire        clk,              // Everything happens on its rising edge.
  input  wire        rst,              // Synchronous reset. Two cycles of it suffice.

  // The last request.
  input  wire        last_alloc_done,  // An alloc, aligned or not, is in its last busy cycle.
  input  wire [1:0]  last_status,      // The last request's rsp_status.
  input  wire [31:0] last_address,     // The last request's rsp_addr.
  input  wire [10:0] last_blocks,      // What the last request added or took, in minimum blocks, if it succeeded.

  input  wire        query,            // Looks up a block on this edge.
  input  wire [31:0] queried,          // The address of the block to look up.
  output wire [31:0] size              // The bytes in the block that was looked up last.
);
  localparam [28:0] BASE_BLOCK = 29'h2000000;     // The heap's first byte, in minimum blocks.
  localparam [10:0] HEAP_BLOCKS = 11'h400;        // Minimum blocks in the heap.
  localparam [10:0] LEVELS_WITH_BIT_2 = 11'hf0;   // Entry i has a bit for each level whose number has bit i set.
  localparam [10:0] LEVELS_WITH_BIT_0 = 11'h2aa;
  localparam [10:0] LEVELS_WITH_BIT_1 = 11'h4cc;
  localparam [10:0] LEVELS_WITH_BIT_3 = 11'h700;
  localparam [14:0] MIN_BLOCK = 15'd16;           // Bytes in a minimum block.

  reg         in_heap_q;         // The address that was looked up last was in the heap.
  wire [3:0]  level;             // log2 of the last request's block, in minimum blocks.
  wire [28:0] number;            // The address to look up, in minimum blocks from the heap's start.
  wire [3:0]  levels_read_data;

  assign level[0] = |(last_blocks & LEVELS_WITH_BIT_0);
  assign level[1] = |(last_blocks & LEVELS_WITH_BIT_1);
  assign level[2] = |(last_blocks & LEVELS_WITH_BIT_2);
  assign level[3] = |(last_blocks & LEVELS_WITH_BIT_3);
  assign number = {1'b0, queried[31:4]} - BASE_BLOCK;
  assign size = in_heap_q ? {17'd0, MIN_BLOCK << levels_read_data} : 32'd0;

  always @(posedge clk) begin
    if (rst) in_heap_q <= 1'b0;
    else in_heap_q <= query ? (number < {18'd0, HEAP_BLOCKS}) : in_heap_q;
  end

  // By minimum block: the level of the block that was last granted there.
  pbs_16k_axi4_lite__hw_ram #(.WIDTH(4), .DEPTH(1024), .ADDRESS_WIDTH(10)) levels (
    .clk(clk),
    .read(query),
    .read_address(number[9:0]),
    .read_data(levels_read_data),
    .write(last_alloc_done & !(|last_status)),
    .write_address(last_address[13:4] - BASE_BLOCK[9:0]),
    .write_data(level)
  );

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, last_address[3:0], last_address[31:14], queried[3:0]};
endmodule

// The registers, for any bus. It is a requester like any other, with one request under way.
module pbs_16k_axi4_lite__hw_register_block (
  input  wire        clk,            // Everything happens on its rising edge.
  input  wire        rst,            // Synchronous reset. Two cycles of it suffice.

  // Reads, from the slave adapter.
  input  wire [9:0]  read_word,      // The read's offset, in words.
  output wire        read_ready,     // The read may end. The data is right in every cycle in which this is high.
  input  wire        read_commit,    // The read ends on this edge.
  output wire        read_refused,   // No register can be read at the read's offset.
  output wire [31:0] read_data,      // The register's value, or 0 if the read is refused.

  // Writes, from the slave adapter.
  input  wire [9:0]  write_word,     // The write's offset, in words.
  input  wire [31:0] write_data,     // The data to write.
  input  wire        write_whole,    // The write has all four bytes.
  output wire        write_ready,    // The write may end, in this cycle or, if no read comes between, in the next.
  input  wire        write_commit,   // The write ends, and takes effect, on this edge.
  output wire        write_refused,  // The write will only set a fault.

  // Requests to the core.
  output wire        req_valid,      // A request is offered.
  input  wire        req_ready,      // An edge where this and req_valid are high accepts the request.
  output wire [1:0]  req_op,         // Which request.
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
  input  wire [10:0] meter_blocks,
  input  wire [10:0] meter_stocked   // Of a buddy system: the levels that have a free block.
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
  // Looks up the size of the live block at this address. With --ops size, that is a request.
  localparam [4:0] AT_QUERY = 5'd13;
  // Bytes in the block of the last QUERY, or 0 outside the heap. Where no live block starts it is 0 with --ops size, and else arbitrary.
  localparam [4:0] AT_BLOCK_SIZE = 5'd14;
  // 'hwa1' in ASCII, which is 0x68776131, if CONFIG.CORE_HIGH is 0; else 'hwa2'.
  localparam [4:0] AT_ID = 5'd16;
  localparam [4:0] AT_CONFIG = 5'd17;           // The options that the core was generated with.
  localparam [4:0] AT_BASE = 5'd18;             // The address of the heap's first byte.
  localparam [4:0] AT_HEAP = 5'd19;             // The heap's size in bytes, as generated.
  localparam [4:0] AT_FEATURES = 5'd20;         // What the core does, for a driver that serves any.
  localparam [4:0] AT_STOCKED = 5'd30;          // The sizes of the free blocks.
  localparam [31:0] KNOWN = 32'h80000000;       // The bit of STOCKED that is always set.
  localparam [31:0] VALUE_FEATURES = 32'd10;    // What FEATURES holds.
  localparam [31:0] VALUE_CONFIG = 32'h403;     // What CONFIG holds.
  localparam [31:0] VALUE_HEAP = 32'h4000;      // What HEAP holds.
  localparam [31:0] VALUE_BASE = 32'h20000000;  // What BASE holds.
  localparam [31:0] VALUE_ID = 32'h68776131;    // What ID holds.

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
  wire [1:0]  write_decoder_op;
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
  wire [31:0] sequencer_outcome_address;
  wire [10:0] sequencer_outcome_blocks;
  wire [1:0]  sequencer_status;
  wire [31:0] sequencer_address;
  wire [31:0] counters_in_use;
  wire [31:0] counters_peak;
  wire [31:0] counters_failed_allocs;
  wire [31:0] counters_bad_frees;
  wire        counters_settling;
  wire [31:0] sizes_size;

  assign busy = sequencer_busy | counters_settling;
  assign write_refused = write_decoder_refused;
  assign writing = write_commit & !write_decoder_refused;
  assign clearing = writing & (write_decoder_index == AT_CLEAR);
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
      (read_decoder_index == AT_BLOCK_SIZE) ? sizes_size :
      (read_decoder_index == AT_ID) ? VALUE_ID :
      (read_decoder_index == AT_CONFIG) ? VALUE_CONFIG :
      (read_decoder_index == AT_BASE) ? VALUE_BASE :
      (read_decoder_index == AT_HEAP) ? VALUE_HEAP :
      (read_decoder_index == AT_FEATURES) ? VALUE_FEATURES :
      (read_decoder_index == AT_STOCKED) ? (KNOWN | {21'd0, meter_stocked}) :
      32'd0;

  always @(posedge clk) begin
    if (rst) faults_q <= 2'd0;
    else faults_q <= clearing ? new_faults : faults_q | new_faults;
  end

  // Says what a read does.
  pbs_16k_axi4_lite__hw_decoder read_decoder (
    .word(read_word),
    .whole(1'b1),
    .unanswered(sequencer_unanswered),
    .busy(busy),
    .index(read_decoder_index),
    .refused(read_refused),
    .ready(read_ready)
  );

  // Says what a write does.
  pbs_16k_axi4_lite__hw_decoder_1 write_decoder (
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
  pbs_16k_axi4_lite__hw_operands operands (
    .value(write_data),
    .size(operands_size),
    .addr(operands_addr)
  );

  // Makes the requests.
  pbs_16k_axi4_lite__hw_sequencer sequencer (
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
    .outcome_address(sequencer_outcome_address),
    .outcome_blocks(sequencer_outcome_blocks),
    .status(sequencer_status),
    .address(sequencer_address)
  );

  // Counts the bytes in use, their peak, and the requests that fail.
  pbs_16k_axi4_lite__hw_counters counters (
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

  // Answers QUERY for a core that cannot.
  pbs_16k_axi4_lite__hw_size_table sizes (
    .clk(clk),
    .rst(rst),
    .last_alloc_done(sequencer_outcome_alloc_done),
    .last_status(sequencer_outcome_status),
    .last_address(sequencer_outcome_address),
    .last_blocks(sequencer_outcome_blocks),
    .query(writing & (write_decoder_index == AT_QUERY)),
    .queried(write_data),
    .size(sizes_size)
  );
endmodule

// Turns a request's bytes into minimum blocks, and makes the checks that need no state.
module pbs_16k_axi4_lite__hw_request_decoder (
  input  wire [1:0]  op,           // The request's code, from req_op.
  input  wire [31:0] size,         // The request's size, from req_size.
  input  wire [31:0] addr,         // The request's address, from req_addr.
  output wire        alloc,        // The request is an alloc that passes the checks.
  output wire        free,         // The request is a free that passes the checks.
  output wire        init,         // The request is an init that passes the checks.
  output wire        refused,      // The request fails the checks.
  output wire        bad_request,  // If the request is refused, that is for its op or size, and not for its address.
  output wire        op_is_alloc,  // op is alloc, whatever the checks say.
  output wire [10:0] index         // The block to free, or the number of blocks to manage.
);
  localparam [3:0] BLOCK_MASK = 4'd15;           // The bits of an offset within a minimum block.
  localparam [1:0] OP_ALLOC = 2'd0;              // The code of an alloc.
  localparam [1:0] OP_FREE = 2'd1;               // The code of a free.
  localparam [1:0] OP_INIT = 2'd2;               // The code of an init.
  localparam [3:0] ORIGIN_BYTE = 4'd0;           // Every payload's offset within its minimum block.
  localparam [28:0] ORIGIN_BLOCK = 29'h2000000;  // The first payload's address, in minimum blocks.

  wire        op_is_init;     // op is init, whatever the checks say.
  wire        names_free;     // The request is a free with the size that it needs.
  wire        below_the_end;  // The low bits of number are less than blocks.
  wire        manageable;     // whole_blocks is at most blocks.
  wire        has_size;       // size is not 0.
  wire        is_whole;       // size is a number of minimum blocks that fits whole_blocks.
  wire        is_manageable;  // The same as manageable.
  wire        in_heap;        // addr is that of a minimum block in the heap.
  wire [10:0] whole_blocks;   // The whole minimum blocks in size, if an init can take that many.
  // The minimum block at addr, with a spare bit, so that an address below the heap cannot wrap into it.
  wire [28:0] number;

  assign op_is_alloc = op == OP_ALLOC;
  assign op_is_init = op == OP_INIT;
  assign whole_blocks = size[14:4];
  assign number = {1'b0, addr[31:4]} - ORIGIN_BLOCK;
  assign index = op_is_init ? whole_blocks : number[10:0];
  assign below_the_end = !number[10];
  assign manageable = (!whole_blocks[0] & !whole_blocks[1] & !whole_blocks[2] & !whole_blocks[3] &
      !whole_blocks[4] & !whole_blocks[5] & !whole_blocks[6] & !whole_blocks[7] & !whole_blocks[8]
      & !whole_blocks[9]) | !whole_blocks[10];
  assign has_size = |size;
  assign is_whole = !(|size[31:15]) & !(|(size & {28'd0, BLOCK_MASK}));
  assign is_manageable = manageable;
  assign alloc = op_is_alloc & has_size;
  assign init = op_is_init & has_size & is_whole & is_manageable;
  assign names_free = op == OP_FREE;
  assign in_heap = ((addr & {28'd0, BLOCK_MASK}) == {28'd0, ORIGIN_BYTE}) & !(|number[28:11]) &
      below_the_end;
  assign free = names_free & in_heap;
  assign bad_request = !names_free;
  assign refused = !(alloc | init | (!bad_request & in_heap));
endmodule

// Makes rsp_addr from an answer.
module pbs_16k_axi4_lite__hw_answer_word (
  input  wire        granted,      // A response is on offer, and is no refusal.
  input  wire        has_address,  // The answer is the address of the minimum block number.
  input  wire [9:0]  number,       // The block, size or count that the answer is made from.
  output wire [31:0] word          // The value of rsp_addr.
);
  localparam [31:0] ORIGIN = 32'h20000000;  // The first payload's address.

  assign word = (granted & has_address) ? (ORIGIN + {18'd0, number, 4'd0}) : 32'd0;
endmodule

// Holds one response until it is taken, and shows zeros otherwise.
module pbs_16k_axi4_lite__hw_responder (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.
  output wire        room,                // The answer to one more request will have a place.

  // The core's answer.
  input  wire        answer_valid,        // This edge takes the answer.
  input  wire [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  input  wire        answer_has_address,
  input  wire [9:0]  answer_number,       // The block, size or count that the answer is made from.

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
  reg  [9:0]  held_number_q;       // The block, size or count that the held answer is made from.

  assign room = !valid_q;
  assign rsp_valid = valid_q;
  assign rsp_status = valid_q ? held_status_q : 2'd0;

  always @(posedge clk) begin
    if (rst) valid_q <= 1'b0;
    else valid_q <= (!valid_q | rsp_ready) ? answer_valid : valid_q;
    held_status_q <= (!valid_q | rsp_ready) ? answer_status : held_status_q;
    held_has_address_q <= (!valid_q | rsp_ready) ? answer_has_address : held_has_address_q;
    held_number_q <= (!valid_q | rsp_ready) ? answer_number : held_number_q;
  end

  // Makes rsp_addr from the held answer.
  pbs_16k_axi4_lite__hw_answer_word shown (
    .granted(valid_q & (held_status_q == STATUS_OK)),
    .has_address(held_has_address_q),
    .number(held_number_q),
    .word(rsp_addr)
  );
endmodule

// What every core has at its ports. It accepts and decodes a request, and then either starts
// the core on it or refuses it a cycle later. It holds each answer until that is taken.
module pbs_16k_axi4_lite__hw_front_end (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.

  // Requests to the core.
  input  wire        req_valid,           // A request is offered.
  output wire        req_ready,           // An edge where this and req_valid are high accepts the request.
  input  wire [1:0]  req_op,              // Which request.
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

  // The core's answer.
  input  wire        answer_valid,        // This edge takes the answer.
  input  wire [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  input  wire        answer_has_address,
  input  wire [9:0]  answer_number,       // The block, size or count that the answer is made from.

  input  wire        stall,               // A refusal waits while this is high.
  output wire        offers_alloc,        // req_op is alloc, accepted or not.
  output wire [10:0] index                // The minimum block at req_addr; for an init, how many req_size holds.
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
  wire        decoder_refused;
  wire        decoder_bad_request;
  wire        responder_room;

  assign req_ready = start_idle & responder_room & !refusing_q;
  assign accepted = req_valid & req_ready;
  assign start_alloc = accepted & decoder_alloc;
  assign start_free = accepted & decoder_free;
  assign start_init = accepted & decoder_init;
  assign newest[0] = refusing_q;
  assign newest[1] = senseless_q;
  assign due = newest;

  always @(posedge clk) begin
    if (rst) refusing_q <= 1'b0;
    else refusing_q <= !(refusing_q & stall) ? (accepted & decoder_refused) : refusing_q;
    senseless_q <= !(refusing_q & stall) ? decoder_bad_request : senseless_q;
  end

  // Sees what is wrong with a request on its face.
  pbs_16k_axi4_lite__hw_request_decoder decoder (
    .op(req_op),
    .size(req_size),
    .addr(req_addr),
    .alloc(decoder_alloc),
    .free(decoder_free),
    .init(decoder_init),
    .refused(decoder_refused),
    .bad_request(decoder_bad_request),
    .op_is_alloc(offers_alloc),
    .index(index)
  );

  // Holds the answers.
  pbs_16k_axi4_lite__hw_responder responder (
    .clk(clk),
    .rst(rst),
    .room(responder_room),
    .answer_valid(due[0] ? !stall : answer_valid),
    .answer_status(due[0] ? (due[1] ? STATUS_BAD_REQUEST : STATUS_BAD_ADDRESS) : answer_status),
    .answer_has_address(answer_has_address),
    .answer_number(answer_number),
    .rsp_valid(rsp_valid),
    .rsp_ready(rsp_ready),
    .rsp_status(rsp_status),
    .rsp_addr(rsp_addr)
  );
endmodule

// Says which levels hold a request. It needs no adder: a header pushes a size over a power of
// two only if the bits between them are all ones.
module pbs_16k_axi4_lite__hw_size_mask (
  input  wire [31:0] size,  // Bytes asked for.
  output wire [10:0] fits   // Bit k says that a block of level k holds the bytes asked for and the header.
);
  wire [3:0]  below_0;   // By level: the bits of size below the block's own.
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
endmodule

// Leading-zero detector on Sklansky's parallel prefix, log2(width) gates deep. Bit 0 leads.
// With flags = 01011, first is 00100 and seen is 11100; with no zero, both are 0.
module pbs_16k_axi4_lite__hw_sklansky (
  input  wire [10:0] flags,  // The bits to search.
  output wire [10:0] first,  // One-hot: the lowest zero among the flags.
  output wire [10:0] seen    // The bits from the lowest zero up.
);
  wire [10:0] prefix_0;             // By stage s: whether there is a zero up to this bit, in its group of 2^s.
  wire [10:0] prefix_1;
  (* keep *) wire [10:0] prefix_2;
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

// Finds the smallest non-empty list that fits, in one cycle and O(log levels) gates.
// With fits = 11110 and stocked = 11001, level is 01000 and skipped is 00110.
module pbs_16k_axi4_lite__hw_fast_find (
  input  wire [10:0] fits,     // The levels whose blocks are large enough.
  input  wire [10:0] stocked,  // The levels that have a free block.
  output wire        found,    // Some level both fits and has a free block.
  output wire [10:0] level,    // One-hot: the lowest level that fits and has a free block, or 0 if there is none.
  output wire [10:0] skipped   // The levels that fit but lie below the one found, and so are empty.
);
  wire [10:0] detector_seen;

  assign found = detector_seen[10];
  assign skipped = fits & ~detector_seen;

  // Finds the lowest level that fits and has a free block.
  pbs_16k_axi4_lite__hw_sklansky detector (
    .flags(~(fits & stocked)),
    .first(level),
    .seen(detector_seen)
  );
endmodule

// A variant of pbs_16k_axi4_lite__hw_sklansky, which has the comments.
module pbs_16k_axi4_lite__hw_sklansky_1 (
  input  wire [9:0]  flags,
  output wire [9:0]  seen
);
  wire [9:0]  prefix_0;
  wire [9:0]  prefix_1;
  (* keep *) wire [9:0]  prefix_2;
  wire [9:0]  prefix_3;
  wire [9:0]  prefix_4;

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
  assign seen = prefix_4;
endmodule

// Plans a free from the nodes above its address. The topmost unsplit one is the block, and must
// be live. From there up, each level with a free buddy removes it, and the next takes the insert.
module pbs_16k_axi4_lite__hw_merge_finder (
  input  wire [10:0] split,       // By level: the node above the address is split.
  input  wire [10:0] live,        // By level: the node above the address is a live block, and starts at the address.
  input  wire [10:0] buddy_free,  // By level: the buddy of the node above the address is free.
  output wire        valid,       // The address is that of a live block.
  output wire [10:0] remove,      // The levels that unlink a buddy. There are none unless valid.
  output wire [10:0] insert       // One-hot if valid, else 0: the level of the merged block.
);
  // One-hot: the level of the block at the address, and so its size in minimum blocks.
  wire [10:0] level;
  wire [10:0] trusted;               // The levels with only split nodes above them.
  wire [10:0] reaches_0;             // By stage: the merge reaches this level.
  wire [10:0] reaches_1;
  (* keep *) wire [10:0] reaches_2;
  wire [10:0] reaches_3;
  wire [10:0] reaches_4;
  wire [10:0] passes_0;              // By stage: a merge from below would pass through to this level.
  wire [10:0] passes_1;
  (* keep *) wire [10:0] passes_2;
  wire [10:0] passes_3;
  wire [9:0]  descent_flags;
  wire [9:0]  descent_seen;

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
  assign level = trusted & live;
  assign valid = |level;
  assign reaches_0 = live;
  assign passes_0 = split & {buddy_free[9:0], 1'b0};
  assign reaches_1 = reaches_0 | (passes_0 & {reaches_0[9:0], 1'b0});
  assign passes_1 = passes_0 & {passes_0[9:0], 1'b0};
  assign reaches_2 = reaches_1 | (passes_1 & {reaches_1[8:0], 2'd0});
  assign passes_2 = passes_1 & {passes_1[8:0], 2'd0};
  assign reaches_3 = reaches_2 | (passes_2 & {reaches_2[6:0], 4'd0});
  assign passes_3 = passes_2 & {passes_2[6:0], 4'd0};
  assign reaches_4 = reaches_3 | (passes_3 & {reaches_3[2:0], 8'd0});
  assign remove = trusted & reaches_4 & buddy_free;
  assign insert = trusted & reaches_4 & ~buddy_free;

  // Finds the topmost unsplit node above level 0.
  pbs_16k_axi4_lite__hw_sklansky_1 descent (
    .flags(descent_flags),
    .seen(descent_seen)
  );
endmodule

// Answers a request once it is planned, and says whether the lists change.
module pbs_16k_axi4_lite__hw_verdict (
  input  wire        seeding,             // This cycle answers an init.
  input  wire        finding,             // This cycle answers an alloc.
  input  wire        resolving,           // This cycle answers a request about an address.
  input  wire        found,               // The alloc has a block.
  input  wire [9:0]  head,                // The block that the alloc gets.
  input  wire        allocating,          // The request in hand is an alloc.
  input  wire        live,                // The address is that of a live block.
  output wire        releases,            // If the block at the address is live, it is to be freed.

  // The answer, for the front end.
  output wire        answer_valid,        // This edge takes the answer.
  output wire [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  output wire        answer_has_address,
  output wire [9:0]  answer_number        // The block, size or count that the answer is made from.
);
  localparam [1:0] STATUS_OK = 2'd0;
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;

  assign releases = 1'b1;
  assign answer_valid = seeding | finding | resolving;
  assign answer_status =
      (finding & !found) ? STATUS_OUT_OF_MEMORY :
      (resolving & !live) ? STATUS_BAD_ADDRESS :
      STATUS_OK;
  assign answer_has_address = allocating;
  assign answer_number = head;
endmodule

// The blocks of one size: a doubly linked free list, and the state of both sides of each pair.
// At most one side is free, so a pair needs one next and one prev. A node is {pair, side}, and a
// link is {node, present}. A request reads a pair, and then writes each RAM at most once.
module pbs_16k_axi4_lite__hw_level (
  input  wire        clk,         // Everything happens on its rising edge.
  input  wire        rst,         // Synchronous reset. Two cycles of it suffice.
  input  wire        read,        // Reads a pair on this edge.
  input  wire [8:0]  read_pair,   // The pair to read, unless read_head is high.
  input  wire [9:0]  query,       // A minimum block in the pair that was read.
  output wire        split,       // The node that holds query is split.
  output wire        live,        // The node that holds query is a live block, and starts at query.
  output wire        buddy_free,  // The buddy of the node that holds query is free.
  output wire        stocked,     // The list is not empty.
  output wire [9:0]  head_node,   // The list's first node.
  input  wire [9:0]  node,        // The node to update, which is in the pair that was read.
  input  wire        seed,        // Starts afresh, with the heap's end in the node to update.
  input  wire        remove,      // Takes the pair's free side off the list.
  input  wire        insert,      // Puts a side of the pair on the list.
  input  wire        allocating,  // The update is for an alloc, and not a free.
  input  wire        last         // The alloc's block is of this level, and is split no further.
);
  localparam [0:0] BELOW = 1'b0;        // The bits of an index within a block.
  localparam [1:0] SIDE_ABSENT = 2'd0;  // The state of a side past the end of the managed heap.
  localparam [1:0] SIDE_FREE = 2'd1;    // The state of a side that is on the free list.
  localparam [1:0] SIDE_BUSY = 2'd2;    // The state of a side that is a live block.
  // The state of a side that is two nodes of the level below. Nothing below any other side is trusted.
  localparam [1:0] SIDE_SPLIT = 2'd3;

  reg  [10:0] head_q;            // The link to the list's first node.
  wire [8:0]  fetched_pair;      // The pair whose state and next are read.
  wire [8:0]  pair;              // The pair to update.
  wire [1:0]  left;              // The state of the lower side of the pair that was read.
  wire [1:0]  right;             // The state of the upper side of the pair that was read.
  wire [1:0]  own;               // The state of the side that holds query.
  wire [1:0]  buddy;             // The state of the side that does not hold query.
  wire [1:0]  taken;             // The state that the updated node takes.
  wire        at_head;           // The pair that was read is first on the list.
  wire [10:0] successor;         // The link to the node after the pair that was read.
  wire [8:0]  joined_from;       // Inserting and removing each join two neighbours. This is the pair of the earlier.
  wire [10:0] joined_to;         // Inserting and removing each join two neighbours. This is the link to the later.
  wire [3:0]  states_read_data;
  wire [8:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[10:1];
  assign pair = node[9:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[0] ? right : left;
  assign buddy = query[0] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {9'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[10:2] == query[9:1]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[10:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 11'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {9'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  // By pair: the states of its sides, as {right, left}.
  pbs_16k_axi4_lite__hw_ram #(.WIDTH(4), .DEPTH(512), .ADDRESS_WIDTH(9)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  // By pair: the link to the next. A level of one pair has no list to link.
  pbs_16k_axi4_lite__hw_ram #(.WIDTH(11), .DEPTH(512), .ADDRESS_WIDTH(9)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  // By pair: the pair before it on the list. That of a head is never read.
  pbs_16k_axi4_lite__hw_ram #(.WIDTH(9), .DEPTH(512), .ADDRESS_WIDTH(9)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[10:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k_axi4_lite__hw_level, which has the comments.
module pbs_16k_axi4_lite__hw_level_1 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [7:0]  read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [8:0]  head_node,
  input  wire [8:0]  node,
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

  reg  [9:0]  head_q;
  wire [7:0]  fetched_pair;
  wire [7:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [9:0]  successor;
  wire [7:0]  joined_from;
  wire [9:0]  joined_to;
  wire [3:0]  states_read_data;
  wire [7:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[9:1];
  assign pair = node[8:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[1] ? right : left;
  assign buddy = query[1] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {9'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[9:2] == query[9:2]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[9:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 10'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {8'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(4), .DEPTH(256), .ADDRESS_WIDTH(8)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(10), .DEPTH(256), .ADDRESS_WIDTH(8)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(8), .DEPTH(256), .ADDRESS_WIDTH(8)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[9:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k_axi4_lite__hw_level, which has the comments.
module pbs_16k_axi4_lite__hw_level_2 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [6:0]  read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [7:0]  head_node,
  input  wire [7:0]  node,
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

  reg  [8:0]  head_q;
  wire [6:0]  fetched_pair;
  wire [6:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [8:0]  successor;
  wire [6:0]  joined_from;
  wire [8:0]  joined_to;
  wire [3:0]  states_read_data;
  wire [6:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[8:1];
  assign pair = node[7:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[2] ? right : left;
  assign buddy = query[2] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {8'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[8:2] == query[9:3]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[8:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 9'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {7'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(4), .DEPTH(128), .ADDRESS_WIDTH(7)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(9), .DEPTH(128), .ADDRESS_WIDTH(7)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(7), .DEPTH(128), .ADDRESS_WIDTH(7)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[8:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k_axi4_lite__hw_level, which has the comments.
module pbs_16k_axi4_lite__hw_level_3 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [5:0]  read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [6:0]  head_node,
  input  wire [6:0]  node,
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

  reg  [7:0]  head_q;
  wire [5:0]  fetched_pair;
  wire [5:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [7:0]  successor;
  wire [5:0]  joined_from;
  wire [7:0]  joined_to;
  wire [3:0]  states_read_data;
  wire [5:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[7:1];
  assign pair = node[6:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[3] ? right : left;
  assign buddy = query[3] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {7'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[7:2] == query[9:4]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[7:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 8'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {6'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(4), .DEPTH(64), .ADDRESS_WIDTH(6)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(8), .DEPTH(64), .ADDRESS_WIDTH(6)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(6), .DEPTH(64), .ADDRESS_WIDTH(6)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[7:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k_axi4_lite__hw_level, which has the comments.
module pbs_16k_axi4_lite__hw_level_4 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [4:0]  read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [5:0]  head_node,
  input  wire [5:0]  node,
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

  reg  [6:0]  head_q;
  wire [4:0]  fetched_pair;
  wire [4:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [6:0]  successor;
  wire [4:0]  joined_from;
  wire [6:0]  joined_to;
  wire [3:0]  states_read_data;
  wire [4:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[6:1];
  assign pair = node[5:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[4] ? right : left;
  assign buddy = query[4] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {6'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[6:2] == query[9:5]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[6:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 7'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {5'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(4), .DEPTH(32), .ADDRESS_WIDTH(5)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(7), .DEPTH(32), .ADDRESS_WIDTH(5)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(5), .DEPTH(32), .ADDRESS_WIDTH(5)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[6:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k_axi4_lite__hw_level, which has the comments.
module pbs_16k_axi4_lite__hw_level_5 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [3:0]  read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [4:0]  head_node,
  input  wire [4:0]  node,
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

  reg  [5:0]  head_q;
  wire [3:0]  fetched_pair;
  wire [3:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [5:0]  successor;
  wire [3:0]  joined_from;
  wire [5:0]  joined_to;
  wire [3:0]  states_read_data;
  wire [3:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[5:1];
  assign pair = node[4:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[5] ? right : left;
  assign buddy = query[5] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {5'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[5:2] == query[9:6]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[5:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 6'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {4'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(4), .DEPTH(16), .ADDRESS_WIDTH(4)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(6), .DEPTH(16), .ADDRESS_WIDTH(4)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(4), .DEPTH(16), .ADDRESS_WIDTH(4)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[5:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k_axi4_lite__hw_level, which has the comments.
module pbs_16k_axi4_lite__hw_level_6 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [2:0]  read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [3:0]  head_node,
  input  wire [3:0]  node,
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

  reg  [4:0]  head_q;
  wire [2:0]  fetched_pair;
  wire [2:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [4:0]  successor;
  wire [2:0]  joined_from;
  wire [4:0]  joined_to;
  wire [3:0]  states_read_data;
  wire [2:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[4:1];
  assign pair = node[3:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[6] ? right : left;
  assign buddy = query[6] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {4'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[4:2] == query[9:7]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[4:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 5'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {3'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(4), .DEPTH(8), .ADDRESS_WIDTH(3)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(5), .DEPTH(8), .ADDRESS_WIDTH(3)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(3), .DEPTH(8), .ADDRESS_WIDTH(3)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[4:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k_axi4_lite__hw_level, which has the comments.
module pbs_16k_axi4_lite__hw_level_7 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [1:0]  read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [2:0]  head_node,
  input  wire [2:0]  node,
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

  reg  [3:0]  head_q;
  wire [1:0]  fetched_pair;
  wire [1:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [3:0]  successor;
  wire [1:0]  joined_from;
  wire [3:0]  joined_to;
  wire [3:0]  states_read_data;
  wire [1:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[3:1];
  assign pair = node[2:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[7] ? right : left;
  assign buddy = query[7] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {3'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[3:2] == query[9:8]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[3:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 4'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {2'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(4), .DEPTH(4), .ADDRESS_WIDTH(2)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(4), .DEPTH(4), .ADDRESS_WIDTH(2)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(2), .DEPTH(4), .ADDRESS_WIDTH(2)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[3:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k_axi4_lite__hw_level, which has the comments.
module pbs_16k_axi4_lite__hw_level_8 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire        read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [1:0]  head_node,
  input  wire [1:0]  node,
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

  reg  [2:0]  head_q;
  wire        fetched_pair;
  wire        pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [2:0]  successor;
  wire        joined_from;
  wire [2:0]  joined_to;
  wire [3:0]  states_read_data;
  wire        prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[2:1];
  assign pair = node[1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[8] ? right : left;
  assign buddy = query[8] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {2'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[2] == query[9]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[2:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 3'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {1'b0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(4), .DEPTH(2), .ADDRESS_WIDTH(1)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(3), .DEPTH(2), .ADDRESS_WIDTH(1)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(1), .DEPTH(2), .ADDRESS_WIDTH(1)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k_axi4_lite__hw_level, which has the comments.
module pbs_16k_axi4_lite__hw_level_9 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire        head_node,
  input  wire        node,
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

  reg  [1:0]  head_q;
  wire        fetched_pair;
  wire        pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [1:0]  successor;
  wire [3:0]  states_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[1];
  assign pair = 1'b0;
  assign successor = 2'd0;
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[9] ? right : left;
  assign buddy = query[9] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {1'b0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (1'b0 == 1'b0);
  assign fetched_pair = 1'b0;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;

  always @(posedge clk) begin
    if (rst) head_q <= 2'd0;
    else head_q <=
        seed ? {1'b0, node} :
        insert ? {node | allocating, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(4), .DEPTH(1), .ADDRESS_WIDTH(1)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );
endmodule

// A variant of pbs_16k_axi4_lite__hw_level, which has the comments.
module pbs_16k_axi4_lite__hw_level_10 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [10:0] query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire        head_node,
  input  wire        node,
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

  reg  [1:0]  head_q;
  wire        fetched_pair;
  wire        pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [1:0]  successor;
  wire [3:0]  states_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[1];
  assign pair = 1'b0;
  assign successor = 2'd0;
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[10] ? right : left;
  assign buddy = query[10] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {1'b0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (1'b0 == 1'b0);
  assign fetched_pair = 1'b0;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;

  always @(posedge clk) begin
    if (rst) head_q <= 2'd0;
    else head_q <=
        seed ? {1'b0, node} :
        insert ? {node | allocating, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k_axi4_lite__hw_ram #(.WIDTH(4), .DEPTH(1), .ADDRESS_WIDTH(1)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );
endmodule

// Every level side by side, with one bit each in the masks. An index counts minimum blocks.
module pbs_16k_axi4_lite__hw_tree (
  input  wire        clk,         // Everything happens on its rising edge.
  input  wire        rst,         // Synchronous reset. Two cycles of it suffice.
  input  wire        read,        // Every level reads a pair on this edge.
  input  wire [8:0]  read_pair,   // Unless read_heads is high, each level reads the pair above this pair of level 0.
  input  wire [10:0] query,       // The index that was read.
  output wire [10:0] split,       // By level: the node above query is split.
  output wire [10:0] live,        // By level: the node above query is a live block, and starts at query.
  output wire [10:0] buddy_free,  // By level: the buddy of the node above query is free.
  output wire [10:0] stocked,     // The levels that have a free block.
  input  wire [10:0] select,      // One-hot: the level whose first free block is wanted.
  output wire [10:0] head,        // The selected level's first free block.
  input  wire [10:0] block,       // The index whose nodes are updated.
  input  wire        seed,        // Starts afresh, with the heap's end at block.
  input  wire [10:0] remove,      // The levels that take a block off their list.
  input  wire [10:0] insert,      // The levels that put a block on their list.
  input  wire        allocating,  // The update is for an alloc, and not a free.
  input  wire [9:0]  fits         // The levels below the top that hold the alloc being carried out.
);
  wire [10:0] selected_0;            // Each level's first free block if it is selected, else 0.
  wire [10:0] selected_1;
  wire [10:0] selected_2;
  wire [10:0] selected_3;
  wire [10:0] selected_4;
  wire [10:0] selected_5;
  wire [10:0] selected_6;
  wire [10:0] selected_7;
  wire [10:0] selected_8;
  wire [10:0] selected_9;
  wire [10:0] selected_10;
  wire        levels_0_split;
  wire        levels_0_live;
  wire        levels_0_buddy_free;
  wire        levels_0_stocked;
  wire [9:0]  levels_0_head_node;
  wire        levels_1_split;
  wire        levels_1_live;
  wire        levels_1_buddy_free;
  wire        levels_1_stocked;
  wire [8:0]  levels_1_head_node;
  wire        levels_2_split;
  wire        levels_2_live;
  wire        levels_2_buddy_free;
  wire        levels_2_stocked;
  wire [7:0]  levels_2_head_node;
  wire        levels_3_split;
  wire        levels_3_live;
  wire        levels_3_buddy_free;
  wire        levels_3_stocked;
  wire [6:0]  levels_3_head_node;
  wire        levels_4_split;
  wire        levels_4_live;
  wire        levels_4_buddy_free;
  wire        levels_4_stocked;
  wire [5:0]  levels_4_head_node;
  wire        levels_5_split;
  wire        levels_5_live;
  wire        levels_5_buddy_free;
  wire        levels_5_stocked;
  wire [4:0]  levels_5_head_node;
  wire        levels_6_split;
  wire        levels_6_live;
  wire        levels_6_buddy_free;
  wire        levels_6_stocked;
  wire [3:0]  levels_6_head_node;
  wire        levels_7_split;
  wire        levels_7_live;
  wire        levels_7_buddy_free;
  wire        levels_7_stocked;
  wire [2:0]  levels_7_head_node;
  wire        levels_8_split;
  wire        levels_8_live;
  wire        levels_8_buddy_free;
  wire        levels_8_stocked;
  wire [1:0]  levels_8_head_node;
  wire        levels_9_split;
  wire        levels_9_live;
  wire        levels_9_buddy_free;
  wire        levels_9_stocked;
  wire        levels_9_head_node;
  wire        levels_10_split;
  wire        levels_10_live;
  wire        levels_10_buddy_free;
  wire        levels_10_stocked;
  wire        levels_10_head_node;

  assign selected_0 = select[0] ? {1'b0, levels_0_head_node} : 11'd0;
  assign selected_1 = select[1] ? {1'b0, levels_1_head_node, 1'b0} : 11'd0;
  assign selected_2 = select[2] ? {1'b0, levels_2_head_node, 2'd0} : 11'd0;
  assign selected_3 = select[3] ? {1'b0, levels_3_head_node, 3'd0} : 11'd0;
  assign selected_4 = select[4] ? {1'b0, levels_4_head_node, 4'd0} : 11'd0;
  assign selected_5 = select[5] ? {1'b0, levels_5_head_node, 5'd0} : 11'd0;
  assign selected_6 = select[6] ? {1'b0, levels_6_head_node, 6'd0} : 11'd0;
  assign selected_7 = select[7] ? {1'b0, levels_7_head_node, 7'd0} : 11'd0;
  assign selected_8 = select[8] ? {1'b0, levels_8_head_node, 8'd0} : 11'd0;
  assign selected_9 = select[9] ? {1'b0, levels_9_head_node, 9'd0} : 11'd0;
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
  assign selected_10 = select[10] ? {levels_10_head_node, 10'd0} : 11'd0;
  assign head = selected_0 | selected_1 | selected_2 | selected_3 | selected_4 | selected_5 |
      selected_6 | selected_7 | selected_8 | selected_9 | selected_10;

  // The levels, from the minimum block up.
  pbs_16k_axi4_lite__hw_level levels_0 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair),
    .query(query[9:0]),
    .split(levels_0_split),
    .live(levels_0_live),
    .buddy_free(levels_0_buddy_free),
    .stocked(levels_0_stocked),
    .head_node(levels_0_head_node),
    .node(block[9:0]),
    .seed(seed),
    .remove(remove[0]),
    .insert(insert[0]),
    .allocating(allocating),
    .last(1'b1)
  );

  pbs_16k_axi4_lite__hw_level_1 levels_1 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8:1]),
    .query(query[9:0]),
    .split(levels_1_split),
    .live(levels_1_live),
    .buddy_free(levels_1_buddy_free),
    .stocked(levels_1_stocked),
    .head_node(levels_1_head_node),
    .node(block[9:1]),
    .seed(seed),
    .remove(remove[1]),
    .insert(insert[1]),
    .allocating(allocating),
    .last(!fits[0])
  );

  pbs_16k_axi4_lite__hw_level_2 levels_2 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8:2]),
    .query(query[9:0]),
    .split(levels_2_split),
    .live(levels_2_live),
    .buddy_free(levels_2_buddy_free),
    .stocked(levels_2_stocked),
    .head_node(levels_2_head_node),
    .node(block[9:2]),
    .seed(seed),
    .remove(remove[2]),
    .insert(insert[2]),
    .allocating(allocating),
    .last(!fits[1])
  );

  pbs_16k_axi4_lite__hw_level_3 levels_3 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8:3]),
    .query(query[9:0]),
    .split(levels_3_split),
    .live(levels_3_live),
    .buddy_free(levels_3_buddy_free),
    .stocked(levels_3_stocked),
    .head_node(levels_3_head_node),
    .node(block[9:3]),
    .seed(seed),
    .remove(remove[3]),
    .insert(insert[3]),
    .allocating(allocating),
    .last(!fits[2])
  );

  pbs_16k_axi4_lite__hw_level_4 levels_4 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8:4]),
    .query(query[9:0]),
    .split(levels_4_split),
    .live(levels_4_live),
    .buddy_free(levels_4_buddy_free),
    .stocked(levels_4_stocked),
    .head_node(levels_4_head_node),
    .node(block[9:4]),
    .seed(seed),
    .remove(remove[4]),
    .insert(insert[4]),
    .allocating(allocating),
    .last(!fits[3])
  );

  pbs_16k_axi4_lite__hw_level_5 levels_5 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8:5]),
    .query(query[9:0]),
    .split(levels_5_split),
    .live(levels_5_live),
    .buddy_free(levels_5_buddy_free),
    .stocked(levels_5_stocked),
    .head_node(levels_5_head_node),
    .node(block[9:5]),
    .seed(seed),
    .remove(remove[5]),
    .insert(insert[5]),
    .allocating(allocating),
    .last(!fits[4])
  );

  pbs_16k_axi4_lite__hw_level_6 levels_6 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8:6]),
    .query(query[9:0]),
    .split(levels_6_split),
    .live(levels_6_live),
    .buddy_free(levels_6_buddy_free),
    .stocked(levels_6_stocked),
    .head_node(levels_6_head_node),
    .node(block[9:6]),
    .seed(seed),
    .remove(remove[6]),
    .insert(insert[6]),
    .allocating(allocating),
    .last(!fits[5])
  );

  pbs_16k_axi4_lite__hw_level_7 levels_7 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8:7]),
    .query(query[9:0]),
    .split(levels_7_split),
    .live(levels_7_live),
    .buddy_free(levels_7_buddy_free),
    .stocked(levels_7_stocked),
    .head_node(levels_7_head_node),
    .node(block[9:7]),
    .seed(seed),
    .remove(remove[7]),
    .insert(insert[7]),
    .allocating(allocating),
    .last(!fits[6])
  );

  pbs_16k_axi4_lite__hw_level_8 levels_8 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8]),
    .query(query[9:0]),
    .split(levels_8_split),
    .live(levels_8_live),
    .buddy_free(levels_8_buddy_free),
    .stocked(levels_8_stocked),
    .head_node(levels_8_head_node),
    .node(block[9:8]),
    .seed(seed),
    .remove(remove[8]),
    .insert(insert[8]),
    .allocating(allocating),
    .last(!fits[7])
  );

  pbs_16k_axi4_lite__hw_level_9 levels_9 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .query(query[9:0]),
    .split(levels_9_split),
    .live(levels_9_live),
    .buddy_free(levels_9_buddy_free),
    .stocked(levels_9_stocked),
    .head_node(levels_9_head_node),
    .node(block[9]),
    .seed(seed),
    .remove(remove[9]),
    .insert(insert[9]),
    .allocating(allocating),
    .last(!fits[8])
  );

  pbs_16k_axi4_lite__hw_level_10 levels_10 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .query(query),
    .split(levels_10_split),
    .live(levels_10_live),
    .buddy_free(levels_10_buddy_free),
    .stocked(levels_10_stocked),
    .head_node(levels_10_head_node),
    .node(block[10]),
    .seed(seed),
    .remove(remove[10]),
    .insert(insert[10]),
    .allocating(allocating),
    .last(!fits[9])
  );
endmodule

// Parallel Buddy System: every level splits or merges at once, so no time depends on the heap.
// An alloc goes Find, ReadHead, Write. A free goes ReadPath, Classify, Resolve, Write.
module pbs_16k_axi4_lite__hw_pbs (
  input  wire        clk,           // Everything happens on its rising edge.
  input  wire        rst,           // Synchronous reset. Two cycles of it suffice.

  // Requests to a core.
  input  wire        req_valid,     // A request is offered.
  output wire        req_ready,     // An edge where this and req_valid are high accepts the request.
  input  wire [1:0]  req_op,        // Which request.
  input  wire [31:0] req_size,      // A size in bytes.
  input  wire [31:0] req_addr,      // A byte address.

  // A core's responses: one for each request, in order.
  output wire        rsp_valid,     // A response is offered, and is held until it is taken.
  input  wire        rsp_ready,     // An edge where this and rsp_valid are high takes the response.
  output wire [1:0]  rsp_status,    // How the request ended.
  output wire [31:0] rsp_addr,      // The address, size or count that was asked for, and 0 on a refusal.

  // The size of each block granted or freed.
  // High once for each block granted, freed or resized, before req_ready returns. An init may raise it too.
  output wire        meter_valid,
  // The size of the block granted or freed, in minimum blocks; after a resize, what it gained, in two's
  // complement.
  output wire [10:0] meter_blocks,
  output wire [10:0] meter_stocked  // Of a buddy system: the levels that have a free block.
);
  localparam [3:0] STATE_BOOT = 4'd0;       // Seeds the whole heap.
  localparam [3:0] STATE_IDLE = 4'd1;       // Waits for a request.
  localparam [3:0] STATE_SEED = 4'd2;       // Seeds as much as an init asks for.
  localparam [3:0] STATE_FIND = 4'd3;       // Picks a level, and answers with its head.
  localparam [3:0] STATE_READ_HEAD = 4'd4;  // Reads the pair of the block that Find picked.
  localparam [3:0] STATE_READ_PATH = 4'd5;  // Reads the pairs above an address.
  localparam [3:0] STATE_CLASSIFY = 4'd6;   // Registers what the pairs above the address say.
  localparam [3:0] STATE_RESOLVE = 4'd7;    // Plans the merge, and answers.
  localparam [3:0] STATE_WRITE = 4'd8;      // Updates every level.

  reg  [3:0]  state_q;                     // What this cycle does.
  reg  [3:0]  state_d;
  reg         allocating_q;                // The request is an alloc.
  reg         allocating_d;
  reg  [10:0] fits_q;                      // The levels that hold the alloc in hand.
  reg  [10:0] fits_d;
  reg  [10:0] index_q;                     // The block in hand; in an init, the heap's end.
  reg  [10:0] index_d;
  reg  [10:0] split_q;                     // By level: the node above index is split.
  reg  [10:0] live_q;                      // By level: the node above index is a live block, and starts at index.
  reg  [10:0] buddy_free_q;                // By level: the buddy of the node above index is free.
  reg         accepted_q;                  // The request succeeded, so this cycle writes.
  reg         accepted_d;
  reg  [10:0] remove_q;                    // The levels that take a block off their list.
  reg  [10:0] insert_q;                    // The levels that put a block on their list.
  wire        front_start_alloc;
  wire        front_start_free;
  wire        front_start_init;
  wire        front_offers_alloc;
  wire [10:0] front_index;
  wire [10:0] size_mask_fits;
  wire        fast_find_found;
  wire [10:0] fast_find_level;
  wire [10:0] fast_find_skipped;
  wire        merge_finder_valid;
  wire [10:0] merge_finder_remove;
  wire [10:0] merge_finder_insert;
  wire        verdict_releases;
  wire        verdict_answer_valid;
  wire [1:0]  verdict_answer_status;
  wire        verdict_answer_has_address;
  wire [9:0]  verdict_answer_number;
  wire [10:0] tree_split;
  wire [10:0] tree_live;
  wire [10:0] tree_buddy_free;
  wire [10:0] tree_stocked;
  wire [10:0] tree_head;

  always @* begin
    state_d = state_q;
    allocating_d = allocating_q;
    fits_d = fits_q;
    index_d = index_q;
    accepted_d = 1'b0;
    case (state_q)
      STATE_IDLE: begin
        allocating_d = front_offers_alloc;
        index_d = front_index;
        fits_d = size_mask_fits;
        if (front_start_alloc) state_d = STATE_FIND;
        else if (front_start_free) state_d = STATE_READ_PATH;
        else if (front_start_init) state_d = STATE_SEED;
      end
      STATE_FIND: begin
        index_d = tree_head;
        state_d = STATE_READ_HEAD;
      end
      STATE_READ_HEAD: begin
        accepted_d = fast_find_found;
        state_d = STATE_WRITE;
      end
      STATE_READ_PATH: state_d = STATE_CLASSIFY;
      STATE_CLASSIFY: state_d = STATE_RESOLVE;
      STATE_RESOLVE: begin
        accepted_d = merge_finder_valid & verdict_releases;
        state_d = STATE_WRITE;
      end
      default: state_d = STATE_IDLE;
    endcase
  end

  assign meter_stocked = tree_stocked;
  assign meter_valid = accepted_q;
  assign meter_blocks = (remove_q | insert_q) & ~{remove_q[9:0] | insert_q[9:0], 1'b0};

  always @(posedge clk) begin
    if (rst) state_q <= STATE_BOOT;
    else state_q <= state_d;
    allocating_q <= allocating_d;
    fits_q <= fits_d;
    if (rst) index_q <= 11'h400;
    else index_q <= index_d;
    split_q <= tree_split;
    live_q <= tree_live;
    buddy_free_q <= tree_buddy_free;
    if (rst) accepted_q <= 1'b0;
    else accepted_q <= accepted_d;
    remove_q <= allocating_q ? fast_find_level : merge_finder_remove;
    insert_q <= allocating_q ? fast_find_skipped : merge_finder_insert;
  end

  // Takes requests, and gives responses.
  pbs_16k_axi4_lite__hw_front_end front (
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
    .start_idle(state_q == STATE_IDLE),
    .start_alloc(front_start_alloc),
    .start_free(front_start_free),
    .start_init(front_start_init),
    .answer_valid(verdict_answer_valid),
    .answer_status(verdict_answer_status),
    .answer_has_address(verdict_answer_has_address),
    .answer_number(verdict_answer_number),
    .stall(1'b0),
    .offers_alloc(front_offers_alloc),
    .index(front_index)
  );

  // Rounds a size up to a level.
  pbs_16k_axi4_lite__hw_size_mask size_mask (
    .size(req_size),
    .fits(size_mask_fits)
  );

  // Plans an alloc.
  pbs_16k_axi4_lite__hw_fast_find fast_find (
    .fits(fits_q),
    .stocked(tree_stocked),
    .found(fast_find_found),
    .level(fast_find_level),
    .skipped(fast_find_skipped)
  );

  // Plans a free.
  pbs_16k_axi4_lite__hw_merge_finder merge_finder (
    .split(split_q),
    .live(live_q),
    .buddy_free(buddy_free_q),
    .valid(merge_finder_valid),
    .remove(merge_finder_remove),
    .insert(merge_finder_insert)
  );

  // Answers a request once it is planned.
  pbs_16k_axi4_lite__hw_verdict verdict (
    .seeding(state_q == STATE_SEED),
    .finding(state_q == STATE_FIND),
    .resolving(state_q == STATE_RESOLVE),
    .found(fast_find_found),
    .head(tree_head[9:0]),
    .allocating(allocating_q),
    .live(merge_finder_valid),
    .releases(verdict_releases),
    .answer_valid(verdict_answer_valid),
    .answer_status(verdict_answer_status),
    .answer_has_address(verdict_answer_has_address),
    .answer_number(verdict_answer_number)
  );

  // Every level's free list and states.
  pbs_16k_axi4_lite__hw_tree tree (
    .clk(clk),
    .rst(rst),
    .read((state_q == STATE_READ_HEAD) | (state_q == STATE_READ_PATH)),
    .read_pair(index_q[9:1]),
    .query(index_q),
    .split(tree_split),
    .live(tree_live),
    .buddy_free(tree_buddy_free),
    .stocked(tree_stocked),
    .select(fast_find_level),
    .head(tree_head),
    .block(index_q),
    .seed((state_q == STATE_BOOT) | (state_q == STATE_SEED)),
    .remove(accepted_q ? remove_q : 11'd0),
    .insert(accepted_q ? insert_q : 11'd0),
    .allocating(allocating_q),
    .fits(fits_q[9:0])
  );
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
