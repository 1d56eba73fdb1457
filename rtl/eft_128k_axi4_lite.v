// Made by: hwalloc generate --core eft --heap 128K --ops size,resize,aligned --bus axi4-lite --name eft_128k_axi4_lite
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// The core's worst case in cycles:
//   alloc answers in 10 and is busy for 16; free answers in 3 and is busy for 14.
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
// RAMs, as words x bits:
//   1 of 256 x 64, 1 of 256 x 15, 1 of 256 x 13, 4 of 85 x 14

// Nothing here has a delay, so any timescale will do.
/* verilator lint_off TIMESCALEMOD */
`default_nettype none

// The core on AXI4-Lite. No input reaches an output within a cycle.
module eft_128k_axi4_lite (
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
  wire [3:0]  registers_req_op;
  wire [31:0] registers_req_size;
  wire [31:0] registers_req_addr;
  wire        registers_rsp_ready;
  wire        core_req_ready;
  wire        core_rsp_valid;
  wire [1:0]  core_rsp_status;
  wire [31:0] core_rsp_addr;
  wire        core_meter_valid;
  wire [13:0] core_meter_blocks;

  // Turns the bus's transfers into accesses to the registers.
  eft_128k_axi4_lite__hw_axi_slave slave (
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
  eft_128k_axi4_lite__hw_register_block registers (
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
    .meter_blocks(core_meter_blocks)
  );

  // The allocator.
  eft_128k_axi4_lite__hw_eft core (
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
    .meter_blocks(core_meter_blocks)
  );

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, s_axi_awprot, s_axi_arprot};
endmodule

// Turns AXI4-Lite into reads and writes of the registers. Each channel holds one transfer, so a
// write's address and data may come in either order. A read waits for a write that was taken
// before it or with it, so a master may post its writes.
module eft_128k_axi4_lite__hw_axi_slave (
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
module eft_128k_axi4_lite__hw_decoder (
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

// A variant of eft_128k_axi4_lite__hw_decoder, which has the comments.
module eft_128k_axi4_lite__hw_decoder_1 (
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
module eft_128k_axi4_lite__hw_operands (
  input  wire        clk,    // Everything happens on its rising edge.
  input  wire        rst,    // Synchronous reset. Two cycles of it suffice.
  input  wire [3:0]  op,     // The code of the request that the write makes.
  input  wire [31:0] value,  // The word that is written.
  input  wire        keep,   // Keeps that word as the second operand of later requests.
  output wire [31:0] size,   // The request's req_size.
  output wire [31:0] addr    // The request's req_addr.
);
  localparam [3:0] OP_RESIZE = 4'd5;   // The code of a resize.
  localparam [3:0] OP_ALIGNED = 4'd6;  // The code of an aligned alloc.

  reg  [31:0] second_q;    // The register FREE_SIZE, or OPERAND.
  wire        is_resize;   // The request is a resize.
  wire        is_aligned;  // The request is an aligned alloc.

  assign is_resize = op == OP_RESIZE;
  assign is_aligned = op == OP_ALIGNED;
  assign size = is_resize ? second_q : value;
  assign addr = is_aligned ? second_q : value;

  always @(posedge clk) begin
    if (rst) second_q <= 32'd0;
    else second_q <= keep ? value : second_q;
  end
endmodule

// Takes one request at a time through the core, and keeps its answer.
module eft_128k_axi4_lite__hw_sequencer (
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
  input  wire [13:0] meter_blocks,

  // The last request, for the counters.
  output wire        outcome_alloc_done,  // An alloc, aligned or not, is in its last busy cycle.
  output wire        outcome_free_done,   // A free is in its last busy cycle.
  output wire        outcome_grows,       // A request that adds to the blocks in use is in its last busy cycle.
  output wire        outcome_shrinks,     // A request that takes from the blocks in use is in its last busy cycle.
  output wire        outcome_init_done,   // An init, or the set-up after reset, is in its last busy cycle.
  output wire [1:0]  outcome_status,      // The last request's rsp_status.
  output wire [13:0] outcome_blocks,      // What the last request added or took, in minimum blocks, if it succeeded.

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
  reg  [13:0] held_blocks_q;   // The size of the request's block, in minimum blocks.
  reg  [13:0] queried_q;       // The answer to the last request for a size, in minimum blocks.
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
  assign block_size = {14'd0, queried_q, 4'd0};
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
    if (rst) queried_q <= 14'd0;
    else queried_q <=
        ((state_q == STATE_DRAIN) & (op_q == OP_SIZE)) ? held_address_q[17:4] :
        queried_q;
  end
endmodule

// Counts bytes in use, their peak, failed allocs and bad frees.
module eft_128k_axi4_lite__hw_counters (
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
  input  wire [13:0] last_blocks,      // What the last request added or took, in minimum blocks, if it succeeded.

  output wire [31:0] in_use,           // The value of the register IN_USE.
  output wire [31:0] peak,             // The value of the register PEAK.
  output wire [31:0] failed_allocs,    // The value of the register FAILED_ALLOCS.
  output wire [31:0] bad_frees,        // The value of the register BAD_FREES.
  output wire        settling          // The peak has yet to follow an alloc, which takes a cycle.
);
  localparam [1:0] STATUS_OK = 2'd0;             // The status of a request that was carried out.
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;  // The status of a request for which no free block was large enough.

  reg  [13:0] used_q;     // Minimum blocks in use.
  reg  [13:0] most_q;     // The most minimum blocks that have been in use.
  reg  [31:0] failed_q;   // Allocs that were out of memory.
  reg  [31:0] refused_q;  // Frees that were refused.
  reg         grown_q;    // An alloc ended a cycle ago.

  assign in_use = {14'd0, used_q, 4'd0};
  assign peak = {14'd0, most_q, 4'd0};
  assign failed_allocs = failed_q;
  assign bad_frees = refused_q;
  assign settling = grown_q;

  always @(posedge clk) begin
    if (rst) used_q <= 14'd0;
    else used_q <=
        (last_init_done & (last_status == STATUS_OK)) ? 14'd0 :
        (last_status == STATUS_OK) ? (last_grows ? (used_q + last_blocks) : last_shrinks ? (used_q
            - last_blocks) : used_q) :
        used_q;
    if (rst) most_q <= 14'd0;
    else most_q <=
        (last_init_done & (last_status == STATUS_OK)) ? 14'd0 :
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
module eft_128k_axi4_lite__hw_register_block (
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
  input  wire [13:0] meter_blocks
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
  // 'hwa1' in ASCII, which is 0x68776131, if CONFIG.CORE_HIGH is 0; else 'hwa2'.
  localparam [4:0] AT_ID = 5'd16;
  localparam [4:0] AT_CONFIG = 5'd17;          // The options that the core was generated with.
  localparam [4:0] AT_BASE = 5'd18;            // The address of the heap's first byte.
  localparam [4:0] AT_HEAP = 5'd19;            // The heap's size in bytes, as generated.
  localparam [4:0] AT_FEATURES = 5'd20;        // What the core does, for a driver that serves any.
  // The second operand of each later RESIZE, ALIGNED, RETAIN or INIT. It is 0 after reset.
  localparam [4:0] AT_OPERAND = 5'd21;
  localparam [31:0] VALUE_BASE = 32'd0;        // What BASE holds.
  localparam [31:0] VALUE_FEATURES = 32'h138;  // What FEATURES holds.
  localparam [31:0] VALUE_CONFIG = 32'h2400;   // What CONFIG holds.
  localparam [31:0] VALUE_HEAP = 32'h20000;    // What HEAP holds.
  localparam [31:0] VALUE_ID = 32'h68776132;   // What ID holds.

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
  wire [13:0] sequencer_outcome_blocks;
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
      32'd0;

  always @(posedge clk) begin
    if (rst) faults_q <= 2'd0;
    else faults_q <= clearing ? new_faults : faults_q | new_faults;
  end

  // Says what a read does.
  eft_128k_axi4_lite__hw_decoder read_decoder (
    .word(read_word),
    .whole(1'b1),
    .unanswered(sequencer_unanswered),
    .busy(busy),
    .index(read_decoder_index),
    .refused(read_refused),
    .ready(read_ready)
  );

  // Says what a write does.
  eft_128k_axi4_lite__hw_decoder_1 write_decoder (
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
  eft_128k_axi4_lite__hw_operands operands (
    .clk(clk),
    .rst(rst),
    .op(write_decoder_op),
    .value(write_data),
    .keep(writing & (write_decoder_index == AT_OPERAND)),
    .size(operands_size),
    .addr(operands_addr)
  );

  // Makes the requests.
  eft_128k_axi4_lite__hw_sequencer sequencer (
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
  eft_128k_axi4_lite__hw_counters counters (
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
module eft_128k_axi4_lite__hw_one_hot (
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
module eft_128k_axi4_lite__hw_request_decoder (
  input  wire [3:0]  op,              // The request's code, from req_op.
  input  wire [31:0] size,            // The request's size, from req_size.
  input  wire [31:0] addr,            // The request's address, from req_addr.
  output wire        alloc,           // The request is an alloc that passes the checks.
  output wire        free,            // The request is a free that passes the checks.
  output wire        init,            // The request is an init that passes the checks.
  output wire        query,           // The request is a request for a size that passes the checks.
  output wire        resize,          // The request is a resize that passes the checks.
  output wire        aligned,         // The request is an aligned alloc that passes the checks.
  output wire        refused,         // The request fails the checks.
  output wire        bad_request,     // If the request is refused, that is for its op or size, and not for its address.
  output wire        op_has_address,  // op is that of a request about a block or an extent, whatever the checks say.
  output wire [12:0] block            // The minimum block at addr, even in an init.
);
  localparam [3:0] BLOCK_MASK = 4'd15;     // The bits of an offset within a minimum block.
  localparam [3:0] OP_ALLOC = 4'd0;        // The code of an alloc.
  localparam [3:0] OP_FREE = 4'd1;         // The code of a free.
  localparam [3:0] OP_INIT = 4'd2;         // The code of an init.
  localparam [3:0] OP_SIZE = 4'd4;         // The code of a request for a block's size.
  localparam [3:0] OP_RESIZE = 4'd5;       // The code of a resize.
  localparam [3:0] OP_ALIGNED = 4'd6;      // The code of an aligned alloc.
  localparam [28:0] ORIGIN_BLOCK = 29'd0;  // The first payload's address, in minimum blocks.
  localparam [3:0] ORIGIN_BYTE = 4'd0;     // Every payload's offset within its minimum block.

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
  wire [13:0] whole_blocks;        // The whole minimum blocks in size, if an init can take that many.
  // The minimum block at addr, with a spare bit, so that an address below the heap cannot wrap into it.
  wire [28:0] number;
  wire        power_of_two_holds;

  assign op_is_alloc = op == OP_ALLOC;
  assign op_is_init = op == OP_INIT;
  assign whole_blocks = size[17:4];
  assign number = {1'b0, addr[31:4]} - ORIGIN_BLOCK;
  assign block = number[12:0];
  assign below_the_end = !number[13];
  assign manageable = (!whole_blocks[0] & !whole_blocks[1] & !whole_blocks[2] & !whole_blocks[3] &
      !whole_blocks[4] & !whole_blocks[5] & !whole_blocks[6] & !whole_blocks[7] & !whole_blocks[8]
      & !whole_blocks[9] & !whole_blocks[10] & !whole_blocks[11] & !whole_blocks[12]) |
      !whole_blocks[13];
  assign has_size = |size;
  assign is_whole = !(|size[31:18]) & !(|(size & {28'd0, BLOCK_MASK}));
  assign is_manageable = manageable;
  assign alloc = op_is_alloc & has_size;
  assign init = op_is_init & has_size & is_whole & is_manageable;
  assign aligned = (op == OP_ALIGNED) & has_size & power_of_two_holds;
  assign names_free = op == OP_FREE;
  assign names_query = op == OP_SIZE;
  assign names_resize = (op == OP_RESIZE) & has_size;
  assign op_has_address = (op == OP_FREE) | names_query | (op == OP_RESIZE);
  assign in_heap = ((addr & {28'd0, BLOCK_MASK}) == {28'd0, ORIGIN_BYTE}) & !(|number[28:14]) &
      below_the_end;
  assign free = names_free & in_heap;
  assign query = names_query & in_heap;
  assign resize = names_resize & in_heap;
  assign bad_request = !(names_free | names_query | names_resize);
  assign refused = !(alloc | init | aligned | (!bad_request & in_heap));

  // Says whether an alignment is a power of two.
  eft_128k_axi4_lite__hw_one_hot power_of_two (
    .bits(addr),
    .holds(power_of_two_holds)
  );
endmodule

// Makes rsp_addr from an answer.
module eft_128k_axi4_lite__hw_answer_word (
  input  wire        granted,      // A response is on offer, and is no refusal.
  input  wire        has_address,  // The answer is the address of the minimum block number.
  input  wire        has_bytes,    // The answer is the bytes in number minimum blocks.
  input  wire [13:0] number,       // The block, size or count that the answer is made from.
  output wire [31:0] word          // The value of rsp_addr.
);
  localparam [31:0] ORIGIN = 32'd0;  // The first payload's address.

  assign word =
      (granted & has_address) ? (ORIGIN + {14'd0, number, 4'd0}) :
      (granted & has_bytes) ? {14'd0, number, 4'd0} :
      32'd0;
endmodule

// Holds one response until it is taken, and shows zeros otherwise.
module eft_128k_axi4_lite__hw_responder (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.
  output wire        room,                // The answer to one more request will have a place.

  // The core's answer.
  input  wire        answer_valid,        // This edge takes the answer.
  input  wire [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  input  wire        answer_has_address,
  input  wire        answer_has_bytes,    // If the request succeeded, the answer is the bytes in number minimum blocks.
  input  wire [13:0] answer_number,       // The block, size or count that the answer is made from.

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
  reg  [13:0] held_number_q;       // The block, size or count that the held answer is made from.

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
  eft_128k_axi4_lite__hw_answer_word shown (
    .granted(valid_q & (held_status_q == STATUS_OK)),
    .has_address(held_has_address_q),
    .has_bytes(held_has_bytes_q),
    .number(held_number_q),
    .word(rsp_addr)
  );
endmodule

// What every core has at its ports. It accepts and decodes a request, and then either starts
// the core on it or refuses it a cycle later. It holds each answer until that is taken.
module eft_128k_axi4_lite__hw_front_end (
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
  input  wire [13:0] answer_number,       // The block, size or count that the answer is made from.

  input  wire        stall,               // A refusal waits while this is high.
  // A request is on offer whose req_addr names a block or an extent. It may yet be refused.
  output wire        offers_address,
  output wire [12:0] block                // The minimum block at req_addr, even in an init.
);
  localparam [1:0] STATUS_BAD_REQUEST = 2'd2;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;

  wire        accepted;                // This edge accepts a request.
  reg         refusing_q;              // The last request is yet to be refused.
  reg         senseless_q;             // The request to refuse is a bad request, and not a bad address.
  wire [1:0]  newest;                  // The last request's refusal, as {senseless, refusing}.
  wire [1:0]  due;                     // The refusal that is answered in this cycle, as {senseless, refusing}.
  wire        decoder_alloc;
  wire        decoder_free;
  wire        decoder_init;
  wire        decoder_query;
  wire        decoder_resize;
  wire        decoder_aligned;
  wire        decoder_refused;
  wire        decoder_bad_request;
  wire        decoder_op_has_address;
  wire        responder_room;

  assign offers_address = req_valid & decoder_op_has_address;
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
  eft_128k_axi4_lite__hw_request_decoder decoder (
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
    .op_has_address(decoder_op_has_address),
    .block(block)
  );

  // Holds the answers.
  eft_128k_axi4_lite__hw_responder responder (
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
module eft_128k_axi4_lite__hw_held_request (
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
module eft_128k_axi4_lite__hw_rounder (
  input  wire [31:0] size,     // A size in bytes.
  output wire [13:0] blocks,   // The fewest minimum blocks that hold size.
  output wire        oversize  // size needs more minimum blocks than a length can hold, and so than the heap has.
);
  localparam [3:0] BLOCK_MASK = 4'd15;  // The bits of an offset within a minimum block.

  wire [13:0] whole;  // The whole minimum blocks in size, as far as a length goes.

  assign whole = size[17:4];
  assign blocks = whole + {13'd0, |(size & {28'd0, BLOCK_MASK})};
  assign oversize = (|size[31:18]) | (!(|(~whole)) & (|(size & {28'd0, BLOCK_MASK})));
endmodule

// Keeps an aligned alloc's operands, and places its block in the extent that was found.
module eft_128k_axi4_lite__hw_aligner (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.
  input  wire        open,                // Takes the operands on this edge, in case it accepts a request.
  input  wire [31:0] alignment,           // The request's alignment in bytes, a power of two.
  input  wire [13:0] blocks,              // The request's size in minimum blocks.
  output wire [13:0] unpadded,            // The length of the aligned block itself.
  output wire [13:0] padded,              // The length of an extent that is sure to hold the block, aligned.
  output wire        oversize,            // The block and the most padding are together more than a length can hold.
  input  wire [13:0] low,                 // The mark before the free extent that the search found.
  input  wire        place,               // Places the block in that extent, and remembers the ends of the padding.
  input  wire        pad,                 // The controller turns to the padding, which is then no longer due.

  // What the aligned block skips.
  output wire [13:0] padding_skipped_to,  // The last position before the aligned block, while it is being placed.
  // The block has been placed after some padding, which is yet to become a free extent.
  output wire        padding_is_due,
  output wire [13:0] padding_low,         // The mark before the padding.
  output wire [13:0] padding_end          // The padding's last position.
);
  localparam [13:0] BASE = 14'd0;  // The heap's first byte, in minimum blocks.

  wire [17:0] below;          // The bits of an address that the alignment forces to 0, as far as a length goes.
  reg  [13:0] slack_q;        // The most padding that there can be, in minimum blocks.
  reg         vast_q;         // The most padding is more than a length can hold.
  reg  [13:0] held_blocks_q;  // The request's size in minimum blocks.
  reg         placed_q;       // The block has been placed, and the controller has not yet turned to its padding.
  reg  [13:0] held_low_q;     // The mark before the padding.
  reg  [13:0] held_end_q;     // The padding's last position; held_low if there is none.
  wire [14:0] wide;           // held_blocks, with room for a carry.
  wire [14:0] sum;            // The block and the most padding, with a carry.

  assign below = alignment[17:0] - 18'd1;
  assign unpadded = held_blocks_q;
  assign wide = {1'b0, held_blocks_q};
  assign sum = wide + {1'b0, slack_q};
  assign padded = sum[13:0];
  assign oversize = vast_q | sum[14];
  assign padding_skipped_to = ((BASE + low) | slack_q) - BASE;
  assign padding_low = held_low_q;
  assign padding_end = held_end_q;
  assign padding_is_due = placed_q & (held_low_q != held_end_q);

  always @(posedge clk) begin
    slack_q <= open ? below[17:4] : slack_q;
    vast_q <= open ? (|alignment[31:19]) : vast_q;
    held_blocks_q <= open ? blocks : held_blocks_q;
    if (rst) placed_q <= 1'b0;
    else placed_q <= place | (placed_q & !pad & !open);
    held_low_q <= place ? low : held_low_q;
    held_end_q <= place ? padding_skipped_to : held_end_q;
  end

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, alignment[18], below[3:0]};
endmodule

// Holds the length that a request needs, and places an aligned block in the extent that was found.
module eft_128k_axi4_lite__hw_sizer (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.
  input  wire        open,                // Takes the operands on this edge, in case it accepts a request.
  input  wire [31:0] size,                // The request's size in bytes.
  input  wire [31:0] alignment,           // The request's alignment in bytes, if it is an aligned alloc.
  // Adds the most padding that the alignment can need to wanted, before the search.
  input  wire        widen,
  // Places the aligned block in the extent after low, and takes the padding off wanted again.
  input  wire        place,
  input  wire [13:0] low,                 // The mark before the free extent that the search found.
  input  wire        pad,                 // The controller turns to the padding, which is then no longer due.
  output wire [13:0] wanted,              // The length of the free run that the request needs.
  // The request needs more than a length can hold, so wanted is wrong and nothing fits.
  output wire        oversize,

  // What an aligned block skips.
  output wire [13:0] padding_skipped_to,  // The last position before the aligned block, while it is being placed.
  // The block has been placed after some padding, which is yet to become a free extent.
  output wire        padding_is_due,
  output wire [13:0] padding_low,         // The mark before the padding.
  output wire [13:0] padding_end          // The padding's last position.
);
  reg  [13:0] needed_q;          // The length of the free run that the request needs.
  reg         too_long_q;        // The request needs more than a length can hold.
  wire [13:0] rounder_blocks;
  wire        rounder_oversize;
  wire [13:0] aligner_unpadded;
  wire [13:0] aligner_padded;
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
  eft_128k_axi4_lite__hw_rounder rounder (
    .size(size),
    .blocks(rounder_blocks),
    .oversize(rounder_oversize)
  );

  // Works out the padding of an aligned block.
  eft_128k_axi4_lite__hw_aligner aligner (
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

// A variant of eft_128k_axi4_lite__hw_sequencer, which has the comments.
module eft_128k_axi4_lite__hw_sequencer_1 (
  input  wire [4:0]  state,
  output reg  [4:0]  following,
  input  wire        kind_freeing,
  input  wire        kind_resizing,
  input  wire        kind_aligning,
  input  wire        searches,
  input  wire        looks_up,
  input  wire        widens,
  input  wire        inits,
  input  wire        all_cleared,
  input  wire        missed,
  input  wire        arrives,
  input  wire        live,
  input  wire        resize_fits,
  input  wire        padding_is_due,
  input  wire        tree_rests
);
  localparam [4:0] STATE_BOOT = 5'd0;
  localparam [4:0] STATE_IDLE = 5'd1;
  localparam [4:0] STATE_START = 5'd2;
  localparam [4:0] STATE_CLEAR = 5'd3;
  localparam [4:0] STATE_WIDEN = 5'd4;
  localparam [4:0] STATE_DESCEND = 5'd5;
  localparam [4:0] STATE_LOAD = 5'd6;
  localparam [4:0] STATE_SCAN = 5'd7;
  localparam [4:0] STATE_PICK = 5'd8;
  localparam [4:0] STATE_LOCATE = 5'd9;
  localparam [4:0] STATE_ALIGN = 5'd10;
  localparam [4:0] STATE_GRANT = 5'd11;
  localparam [4:0] STATE_LINK_BLOCK = 5'd12;
  localparam [4:0] STATE_LINK_REST = 5'd13;
  localparam [4:0] STATE_MARK = 5'd14;
  localparam [4:0] STATE_WRITE = 5'd15;
  localparam [4:0] STATE_PAD = 5'd16;
  localparam [4:0] STATE_LEFT = 5'd18;
  localparam [4:0] STATE_OWN = 5'd19;
  localparam [4:0] STATE_RIGHT = 5'd20;
  localparam [4:0] STATE_CHOOSE = 5'd21;
  localparam [4:0] STATE_UNMARK = 5'd22;
  localparam [4:0] STATE_SETTLE = 5'd23;
  localparam [4:0] STATE_JOIN = 5'd24;
  localparam [4:0] STATE_RELEASE = 5'd25;

  always @* begin
    following = state;
    case (state)
      STATE_IDLE: begin
        if (searches) following = STATE_DESCEND;
        else if (looks_up) following = STATE_LEFT;
        else if (widens) following = STATE_WIDEN;
        else if (inits) following = STATE_START;
      end
      STATE_BOOT: following = STATE_CLEAR;
      STATE_START: following = STATE_CLEAR;
      STATE_CLEAR: begin
        if (all_cleared) following = STATE_CHOOSE;
      end
      STATE_WIDEN: following = STATE_DESCEND;
      STATE_DESCEND: begin
        if (missed) following = STATE_IDLE;
        else if (arrives) following = STATE_LOAD;
      end
      STATE_LOAD: begin
        if (missed) following = STATE_IDLE;
        else following = STATE_SCAN;
      end
      STATE_SCAN: following = STATE_PICK;
      STATE_PICK: following = STATE_LOCATE;
      STATE_LOCATE: begin
        if (kind_aligning | kind_resizing) following = STATE_ALIGN;
        else following = STATE_GRANT;
      end
      STATE_ALIGN: begin
        if (kind_aligning | kind_resizing) following = STATE_GRANT;
      end
      STATE_GRANT: following = STATE_LINK_BLOCK;
      STATE_LINK_BLOCK: following = STATE_LINK_REST;
      STATE_LINK_REST: following = STATE_MARK;
      STATE_MARK: following = STATE_WRITE;
      STATE_WRITE: begin
        if (padding_is_due) following = STATE_PAD;
        else following = STATE_IDLE;
      end
      STATE_PAD: begin
        if (tree_rests) following = STATE_CHOOSE;
      end
      STATE_LEFT: following = STATE_OWN;
      STATE_OWN: begin
        if (live & (kind_resizing | kind_freeing)) following = STATE_RIGHT;
        else following = STATE_IDLE;
      end
      STATE_RIGHT: following = STATE_CHOOSE;
      STATE_CHOOSE: begin
        if (!kind_resizing) following = STATE_JOIN;
        else if (resize_fits) following = STATE_UNMARK;
        else following = STATE_IDLE;
      end
      STATE_UNMARK: begin
        if (kind_resizing) following = STATE_SETTLE;
      end
      STATE_SETTLE: begin
        if (kind_resizing) following = STATE_LOCATE;
      end
      STATE_JOIN: following = STATE_RELEASE;
      STATE_RELEASE: following = STATE_WRITE;
      default: ;
    endcase
  end
endmodule

// Takes a search down one of the trees: that of longest runs, or for a sweep that of colours.
module eft_128k_axi4_lite__hw_search (
  input  wire        clk,           // Everything happens on its rising edge.
  input  wire        rst,           // Synchronous reset. Two cycles of it suffice.
  input  wire        descending,    // The controller is in the state that goes down a level.
  input  wire        oversize,      // The request needs more than a length can hold.

  // To the tree of longest runs.
  output wire        runs_step,     // Goes down a level, into the first lane that has what is sought.
  input  wire        runs_fits,     // Some lane of the present row has what is sought.
  input  wire        runs_arrives,  // This step reaches a word.
  input  wire [7:0]  runs_found,    // The word that this step reaches.

  output wire        failed,        // The last cycle's step found nothing. Only the step at the root can.
  output wire        arrives,       // This step reaches a word.
  output wire [7:0]  found          // The word that this step reaches.
);
  // The last cycle's step found nothing. It is told a cycle late, to keep the comparators off the answer.
  reg         missed_q;
  wire        stepping;  // The search goes down a level, as it has not missed.

  assign failed = missed_q;
  assign stepping = descending & !missed_q;
  assign runs_step = stepping;
  assign arrives = runs_arrives;
  assign found = runs_found;

  always @(posedge clk) begin
    if (rst) missed_q <= 1'b0;
    else missed_q <= stepping & (oversize | !runs_fits);
  end
endmodule

// Checks a request's address, and finds the block's free neighbours. The cursor passes three
// positions for that: the one before the address, the next mark, and the mark after that.
module eft_128k_axi4_lite__hw_lookup (
  input  wire        clk,                // Everything happens on its rising edge.

  // What stands at the cursor.
  input  wire [13:0] at_position,        // The cursor's position.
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
  output wire [13:0] block_origin,       // The position before the request's address.
  output wire [13:0] block_old_length    // The length that the block had when the request came.
);
  reg  [12:0] last_q;           // The last block that the core manages.
  reg         starts_extent_q;  // A mark stands just before the request's address, and some extent follows it.
  reg         has_next_q;       // The block does not end the heap, so the mark after its own exists.
  reg         left_joins_q;     // The extent before the block is free, and the request joins the two.
  reg         right_joins_q;    // The extent after the block is free.
  reg  [13:0] origin_q;         // The position before the request's address.
  reg  [13:0] old_length_q;     // The length that the block had when the request came.
  wire        before_the_end;   // The cursor is not on the last block that the core manages.

  assign before_the_end = at_position != {1'b0, last_q};
  assign block_live = starts_extent_q & !at_free;
  assign block_left_joins = left_joins_q;
  assign block_right_joins = right_joins_q;
  assign block_origin = origin_q;
  assign block_old_length = old_length_q;

  always @(posedge clk) begin
    last_q <= at_heap_end ? at_position[12:0] : last_q;
    starts_extent_q <= at_origin ? (at_marked & before_the_end) : starts_extent_q;
    has_next_q <= at_own_mark ? before_the_end : has_next_q;
    left_joins_q <= !isolate & (at_origin ? (freeing & at_free) : left_joins_q);
    right_joins_q <= !isolate & (at_next_mark ? (has_next_q & at_free) : right_joins_q);
    origin_q <= at_origin ? at_position : origin_q;
    old_length_q <= at_own_mark ? (at_position - origin_q) : old_length_q;
  end
endmodule

// Compares by the borrow of a subtraction, which maps to one bare carry chain.
module eft_128k_axi4_lite__hw_less (
  input  wire [13:0] a,     // The left side of the comparison.
  input  wire [13:0] b,     // The right side of the comparison.
  output wire        holds  // High if a < b.
);
  wire [14:0] wide;        // a, with room for a borrow.
  wire [14:0] difference;  // a - b, with the borrow on top.

  assign wide = {1'b0, a};
  assign difference = wide - {1'b0, b};
  assign holds = difference[14];

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, difference[13:0]};
endmodule

// Says whether a resized block fits where it is: in its own extent, or with the free one after it.
module eft_128k_axi4_lite__hw_resize_fit (
  input  wire        clk,            // Everything happens on its rising edge.
  input  wire [13:0] span,           // The length from the block's start to the cursor.
  input  wire [13:0] wanted,         // The length that the block is to have.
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
  eft_128k_axi4_lite__hw_less short (
    .a(span),
    .b(wanted),
    .holds(short_holds)
  );
endmodule

// Says, state by state, where the cursor goes and how the marks change. It keeps the ends of the
// extents that it works on: a block lies between low and block_end, and a free extent may follow
// it up to free_end.
module eft_128k_axi4_lite__hw_editor (
  input  wire        clk,                    // Everything happens on its rising edge.
  input  wire [4:0]  state,                  // The controller's state.

  // The request that is under way.
  input  wire        kind_freeing,           // The request frees a block: it is a free, or a step of a sweep.
  input  wire        kind_resizing,          // The request is a resize.
  input  wire        kind_aligning,          // The request is an aligned alloc.

  input  wire [12:0] addressed,              // The minimum block at the address of the request that is on offer.
  input  wire        offered,                // A request about an address is on offer.
  input  wire        arrives,                // This step of the search reaches a word, and none before it has missed.
  input  wire [13:0] wanted,                 // The length of the block to carve, or of the heap that an init asks for.
  input  wire [4:0]  first_fit,              // The place of the mark that the search of a word found.

  // What stands at the cursor.
  input  wire [13:0] at_position,            // The cursor's position.
  input  wire [13:0] at_previous,            // The mark before the one that the cursor is on.

  // What the lookup has learnt about the block.
  input  wire        block_left_joins,       // The extent before the block is free, and a free joins the two.
  input  wire        block_right_joins,      // The extent after the block is free.
  input  wire [13:0] block_origin,           // The position before the request's address.

  // What an aligned block skips.
  input  wire [13:0] padding_skipped_to,     // The last position before the aligned block, while it is being placed.
  input  wire [13:0] padding_low,            // The mark before the padding.
  input  wire [13:0] padding_end,            // The padding's last position.

  // To the marks.
  // Moves the cursor to the first position of the word that a search has found.
  output wire        orders_jump,
  output reg         orders_advance,         // Moves the cursor to the next mark.
  // Where the cursor goes without jump or advance, unless sum says so; then this is 0.
  output reg  [13:0] orders_target,
  // Where the cursor goes if that takes an adder, and so is known late in the cycle; else 0.
  output reg  [13:0] orders_sum,
  output reg         orders_blind,           // Nothing looks at the cursor's word in the next cycle, so it is not read.
  output reg         orders_take,            // Copies the cursor's word into the word in hand, with edit applied.
  output reg  [1:0]  orders_edit,            // What take does to the cursor's place.
  // Writes the word in hand back. If that is the cursor's word, the next cycle sees garbage.
  output reg         orders_write,
  // Records the extent from low to the cursor in a link and a lead, if it crosses words.
  output wire        orders_link,
  output wire [13:0] orders_low,             // The mark before the extent that ends at the cursor.
  output wire        orders_link_is_free,    // The extent that link records is free.
  output wire        orders_start_clearing,  // Takes an empty word in hand, to clear the RAMs with.
  output wire        orders_clear,           // Writes the word in hand, and steps to the word below.

  output wire [13:0] remainder,              // While the block is being linked: the length that is left of the hole.
  // While a free is being told to the tree: the last position of the joined extent.
  output wire [13:0] joined_end
);
  localparam [1:0] EDIT_KEEP = 2'd0;          // The place stays as it is.
  localparam [1:0] EDIT_REMOVE = 2'd1;        // The place loses its mark.
  localparam [1:0] EDIT_FREE = 2'd2;          // The place gets a free mark.
  localparam [1:0] EDIT_LIVE = 2'd3;          // The place gets a live mark.
  localparam [13:0] ONE = 14'd1;              // The step from a mark to the block after it.
  localparam [13:0] OUTSIDE = 14'h3fff;       // The position of the mark before the heap.
  localparam [4:0] STATE_BOOT = 5'd0;         // Prepares to clear the RAMs, after reset.
  localparam [4:0] STATE_IDLE = 5'd1;         // Waits for a request, and for the trees to finish the last one.
  // Answers an init, goes to the last block that it manages, and prepares to clear the RAMs.
  localparam [4:0] STATE_START = 5'd2;
  localparam [4:0] STATE_CLEAR = 5'd3;        // Clears a word, and a row of each tree.
  localparam [4:0] STATE_WIDEN = 5'd4;        // Adds the most padding that an alignment can need to the wanted length.
  // Goes down a level of the tree, into the first child that has what is sought.
  localparam [4:0] STATE_DESCEND = 5'd5;
  // Takes the word that the tree found in hand, and sees whether its lead fits.
  localparam [4:0] STATE_LOAD = 5'd6;
  localparam [4:0] STATE_SCAN = 5'd7;         // Finds the marks of the extents in that word that fit.
  // Goes to the first mark that fits, which ends the hole, and begins to measure the word's other extents.
  localparam [4:0] STATE_PICK = 5'd8;
  localparam [4:0] STATE_LOCATE = 5'd9;       // Notes both ends of the hole.
  // Skips an aligned block's padding. In a resize, waits for the word's measurement.
  localparam [4:0] STATE_ALIGN = 5'd10;
  localparam [4:0] STATE_GRANT = 5'd11;       // Answers with the block's address, and goes to its end.
  // Links the block, tells the tree what is left of the hole, and goes to the hole's end.
  localparam [4:0] STATE_LINK_BLOCK = 5'd12;
  localparam [4:0] STATE_LINK_REST = 5'd13;   // Links what is left of the hole, and goes back to the block's end.
  localparam [4:0] STATE_MARK = 5'd14;        // Takes the cursor's word in hand, with a live mark at the cursor.
  localparam [4:0] STATE_WRITE = 5'd15;       // Writes the word in hand back.
  localparam [4:0] STATE_PAD = 5'd16;         // Goes to the end of an aligned block's padding, and waits for the tree.
  // Looks at the position before the address: is there a mark, and is its extent free?
  localparam [4:0] STATE_LEFT = 5'd18;
  // Looks at the next mark, which is the block's own if it is live, and answers.
  localparam [4:0] STATE_OWN = 5'd19;
  // Looks at the mark after the block's own, and removes the mark of a free left neighbour.
  localparam [4:0] STATE_RIGHT = 5'd20;
  // Goes to the end of the joined extent, and tells the tree of it. Or answers a resize.
  localparam [4:0] STATE_CHOOSE = 5'd21;
  // Writes the word in which a resize has removed or freed the block's old mark.
  localparam [4:0] STATE_UNMARK = 5'd22;
  localparam [4:0] STATE_JOIN = 5'd24;        // Links the joined extent, and goes back to the block's own mark.
  // Removes the block's own mark if a free neighbour follows, and otherwise makes it a free mark.
  localparam [4:0] STATE_RELEASE = 5'd25;
  localparam [4:0] STATE_SURVEY = 5'd26;      // Compares the entries of the tree's root.
  localparam [4:0] STATE_TELL = 5'd27;        // Answers with the longest of them.

  reg  [13:0] low_q;        // The mark before the extent that is linked next.
  reg  [13:0] low_d;
  reg  [13:0] block_end_q;  // The last position of the block that is being carved or freed.
  reg  [13:0] block_end_d;
  // The end of the hole that a block is carved from, or of the extent after a block that is freed.
  reg  [13:0] free_end_q;
  reg  [13:0] free_end_d;

  assign orders_low = low_q;
  assign remainder = free_end_q - at_position;
  assign joined_end = block_right_joins ? free_end_q : at_position;

  always @* begin
    low_d = low_q;
    block_end_d = block_end_q;
    free_end_d = free_end_q;
    orders_advance = 1'b0;
    orders_target = at_position;
    orders_sum = 14'd0;
    orders_blind = 1'b0;
    orders_take = 1'b0;
    orders_edit = EDIT_REMOVE;
    orders_write = 1'b0;
    case (state)
      STATE_IDLE: begin
        orders_target = 14'd0;
        orders_sum = {1'b0, addressed} - ONE;
        orders_blind = !offered;
        low_d = OUTSIDE;
      end
      STATE_BOOT: begin
        orders_blind = 1'b1;
        low_d = OUTSIDE;
      end
      STATE_START: begin
        orders_target = 14'd0;
        orders_sum = low_q + wanted;
        orders_blind = 1'b1;
      end
      STATE_CLEAR: begin
        orders_blind = 1'b1;
        block_end_d = at_position;
      end
      STATE_WIDEN: orders_blind = 1'b1;
      STATE_SURVEY: orders_blind = 1'b1;
      STATE_TELL: orders_blind = 1'b1;
      STATE_DESCEND: orders_blind = !arrives;
      STATE_LOAD: begin
        orders_take = 1'b1;
        orders_edit = EDIT_KEEP;
        orders_blind = 1'b1;
      end
      STATE_SCAN: orders_blind = 1'b1;
      STATE_PICK: orders_target = {at_position[13:5], first_fit};
      STATE_LOCATE: begin
        orders_take = 1'b1;
        free_end_d = at_position;
        if (!kind_resizing) low_d = at_previous;
      end
      STATE_ALIGN: begin
        if (kind_aligning) low_d = padding_skipped_to;
      end
      STATE_GRANT: begin
        orders_target = 14'd0;
        orders_sum = low_q + wanted;
      end
      STATE_LINK_BLOCK: begin
        block_end_d = at_position;
        low_d = at_position;
        orders_target = free_end_q;
      end
      STATE_LINK_REST: orders_target = block_end_q;
      STATE_MARK: begin
        orders_take = 1'b1;
        orders_edit = EDIT_LIVE;
      end
      STATE_WRITE: begin
        orders_write = 1'b1;
        orders_blind = 1'b1;
      end
      STATE_PAD: begin
        if (kind_aligning) begin
          low_d = padding_low;
          orders_target = padding_end;
        end
      end
      STATE_LEFT: begin
        orders_take = 1'b1;
        orders_advance = 1'b1;
        if (kind_freeing) low_d = at_previous;
        else low_d = at_position;
      end
      STATE_OWN: begin
        block_end_d = at_position;
        orders_advance = 1'b1;
        if (!block_left_joins) low_d = block_origin;
      end
      STATE_RIGHT: begin
        free_end_d = at_position;
        orders_write = block_left_joins;
        orders_target = block_end_q;
      end
      STATE_CHOOSE: begin
        if (kind_aligning) block_end_d = at_position;
        if (block_right_joins) orders_target = free_end_q;
        if (kind_resizing) begin
          orders_take = 1'b1;
          if (!block_right_joins) orders_edit = EDIT_FREE;
        end
      end
      STATE_UNMARK: orders_write = kind_resizing;
      STATE_JOIN: orders_target = block_end_q;
      STATE_RELEASE: begin
        orders_take = 1'b1;
        if (!block_right_joins) orders_edit = EDIT_FREE;
      end
      default: ;
    endcase
  end

  assign orders_jump = state == STATE_DESCEND;
  assign orders_link = (state == STATE_LINK_BLOCK) | (state == STATE_LINK_REST) | (state ==
      STATE_JOIN);
  assign orders_link_is_free = state != STATE_LINK_BLOCK;
  assign orders_start_clearing = (state == STATE_BOOT) | (state == STATE_START);
  assign orders_clear = state == STATE_CLEAR;

  always @(posedge clk) begin
    low_q <= low_d;
    block_end_q <= block_end_d;
    free_end_q <= free_end_d;
  end
endmodule

// Answers each request, and tells the counters on a bus how much it granted or freed.
module eft_128k_axi4_lite__hw_reporter (
  input  wire [4:0]  state,               // The controller's state.

  // The request that is under way.
  input  wire        kind_freeing,        // The request frees a block: it is a free, or a step of a sweep.
  input  wire        kind_sizing,         // The request asks for the size of a block or of an extent.
  input  wire        kind_resizing,       // The request is a resize.

  // What the lookup has learnt about the block.
  input  wire        block_live,          // At the block's own mark: the address is that of a live block.
  input  wire [13:0] block_old_length,    // The length that the block had when the request came.

  input  wire        missed,              // The search found nothing.
  input  wire [13:0] start,               // The first position of the block that is granted, resized or swept.
  input  wire [13:0] span,                // At the block's own mark: its length.
  // The length of the block that is granted, or the new length of one that is resized.
  input  wire [13:0] wanted,
  input  wire        resize_fits,         // The resized block fits where it is.

  // To the front end.
  output reg         answer_valid,        // This edge takes the answer.
  output reg  [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  output reg         answer_has_address,
  output reg         answer_has_bytes,    // If the request succeeded, the answer is the bytes in number minimum blocks.
  output reg  [13:0] answer_number,       // The block, size or count that the answer is made from.

  // To the counters on a bus.
  // High once for each block granted, freed or resized, before req_ready returns. An init may raise it too.
  output wire        meter_valid,
  // The size of the block granted or freed, in minimum blocks; after a resize, what it gained, in two's
  // complement.
  output wire [13:0] meter_blocks
);
  // Answers an init, goes to the last block that it manages, and prepares to clear the RAMs.
  localparam [4:0] STATE_START = 5'd2;
  localparam [4:0] STATE_GRANT = 5'd11;          // Answers with the block's address, and goes to its end.
  // Looks at the next mark, which is the block's own if it is live, and answers.
  localparam [4:0] STATE_OWN = 5'd19;
  // Looks at the mark after the block's own, and removes the mark of a free left neighbour.
  localparam [4:0] STATE_RIGHT = 5'd20;
  // Goes to the end of the joined extent, and tells the tree of it. Or answers a resize.
  localparam [4:0] STATE_CHOOSE = 5'd21;
  localparam [1:0] STATUS_OK = 2'd0;
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;

  always @* begin
    answer_valid = missed;
    answer_status = STATUS_OK;
    if (missed) answer_status = STATUS_OUT_OF_MEMORY;
    answer_has_address = 1'b0;
    answer_has_bytes = 1'b0;
    answer_number = start;
    case (state)
      STATE_START: answer_valid = 1'b1;
      STATE_GRANT: begin
        answer_valid = !kind_resizing;
        answer_has_address = 1'b1;
      end
      STATE_OWN: begin
        answer_valid = !(kind_resizing & block_live);
        if (!block_live) answer_status = STATUS_BAD_ADDRESS;
        answer_has_bytes = kind_sizing;
        if (kind_sizing) answer_number = span;
      end
      STATE_CHOOSE: begin
        if (kind_resizing) begin
          answer_valid = 1'b1;
          answer_has_address = 1'b1;
          if (!resize_fits) answer_status = STATUS_OUT_OF_MEMORY;
        end
      end
      default: ;
    endcase
  end

  assign meter_valid = (state == STATE_GRANT) | ((state == STATE_RIGHT) & kind_freeing);
  assign meter_blocks =
      (state == STATE_RIGHT) ? block_old_length :
      kind_resizing ? (wanted - block_old_length) :
      wanted;
endmodule

// Gives the place of the set bit that is nearest to one end, by a knock-out between neighbours.
module eft_128k_axi4_lite__hw_encoder (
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

// A variant of eft_128k_axi4_lite__hw_encoder, which has the comments.
module eft_128k_axi4_lite__hw_encoder_1 (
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
module eft_128k_axi4_lite__hw_neighbours (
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
  eft_128k_axi4_lite__hw_encoder above (
    .bits(marks & {upwards[30:0], 1'b0}),
    .any(has_following),
    .place(following)
  );

  // Finds the nearest mark below.
  eft_128k_axi4_lite__hw_encoder_1 below (
    .bits(marks & ~upwards),
    .any(has_previous),
    .place(previous)
  );
endmodule

// Reads the cursor's word: what stands at the cursor, and where the marks on either side are.
module eft_128k_axi4_lite__hw_word_reader (
  input  wire [13:0] cursor,         // The cursor's position.
  input  wire [31:0] live,           // The first plane of the cursor's word: its live marks.
  input  wire [31:0] second,         // The second plane: the word's free marks, and the colours of its live ones.
  input  wire [13:0] lead_length,    // The length of the word's lead.

  // What stands at the cursor.
  output wire [13:0] at_position,    // The cursor's position.
  output wire [31:0] at_spot,        // One-hot: the cursor's place in its word.
  output wire        at_marked,      // The cursor is on a mark.
  output wire        at_free,        // The cursor is on the mark of a free extent.
  output wire [13:0] at_previous,    // The mark before the one that the cursor is on.
  output wire        at_ends_lead,   // The mark that the cursor is on is its word's first, and so ends the lead.

  output wire        has_following,  // The word has a mark after the cursor. If not, its link gives the next mark.
  output wire [13:0] following       // The position of the word's first mark after the cursor.
);
  localparam [31:0] FIRST_PLACE = 32'd1;  // Place 0, one-hot.

  wire        at_colour;                // The collector's colour of the live block whose mark the cursor is on.
  wire [4:0]  place;                    // The cursor's place.
  wire [13:0] word_start;               // The position of place 0 in the cursor's word.
  (* keep *) wire [31:0] spot;          // One-hot: the cursor's place.
  wire        on_live;                  // The word has a live mark at the cursor's place.
  wire        outside;                  // The cursor is on the mark before the heap, which no word holds.
  wire [4:0]  neighbours_following;
  wire        neighbours_has_previous;
  wire [4:0]  neighbours_previous;

  assign place = cursor[4:0];
  assign word_start = {cursor[13:5], 5'd0};
  assign outside = cursor[13];
  assign spot = FIRST_PLACE << place;
  assign on_live = |(live & spot);
  assign at_position = cursor;
  assign at_spot = spot;
  assign at_colour = |(second & spot);
  assign at_marked = outside | on_live | at_colour;
  assign at_free = !outside & at_colour;
  assign following = word_start | {9'd0, neighbours_following};
  assign at_ends_lead = !neighbours_has_previous;
  assign at_previous =
      neighbours_has_previous ? (word_start | {9'd0, neighbours_previous}) :
      cursor - lead_length;

  // Finds the word's marks on either side of the cursor.
  eft_128k_axi4_lite__hw_neighbours neighbours (
    .marks(live | second),
    .place(place),
    .has_following(has_following),
    .following(neighbours_following),
    .has_previous(neighbours_has_previous),
    .previous(neighbours_previous)
  );
endmodule

// The only RAM in this design: replace its body to use an ASIC's macros.
// read_data arrives one edge after read, and holds while read is low. The words may start
// as garbage, and so may a word read past DEPTH or on the edge that writes it.
// After reset no enable is X, nor is an enabled address, and an idle core enables nothing.
module eft_128k_axi4_lite__hw_ram #(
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

// The marks, as a doubly linked list. Within a word, the next and the previous mark are found by
// looking. A word with a mark also has a link to the first mark after it, and the length of its
// lead. So a long extent costs nothing in the words that it crosses. The RAMs always show the
// cursor's word. A word is edited by taking it in hand, and writing it back a cycle or more later.
module eft_128k_axi4_lite__hw_extents (
  input  wire        clk,                    // Everything happens on its rising edge.
  input  wire        rst,                    // Synchronous reset. Two cycles of it suffice.

  // From the controller.
  // Moves the cursor to the first position of the word that a search has found.
  input  wire        orders_jump,
  input  wire        orders_advance,         // Moves the cursor to the next mark.
  // Where the cursor goes without jump or advance, unless sum says so; then this is 0.
  input  wire [13:0] orders_target,
  // Where the cursor goes if that takes an adder, and so is known late in the cycle; else 0.
  input  wire [13:0] orders_sum,
  input  wire        orders_blind,           // Nothing looks at the cursor's word in the next cycle, so it is not read.
  input  wire        orders_take,            // Copies the cursor's word into the word in hand, with edit applied.
  input  wire [1:0]  orders_edit,            // What take does to the cursor's place.
  // Writes the word in hand back. If that is the cursor's word, the next cycle sees garbage.
  input  wire        orders_write,
  // Records the extent from low to the cursor in a link and a lead, if it crosses words.
  input  wire        orders_link,
  input  wire [13:0] orders_low,             // The mark before the extent that ends at the cursor.
  input  wire        orders_link_is_free,    // The extent that link records is free.
  input  wire        orders_start_clearing,  // Takes an empty word in hand, to clear the RAMs with.
  input  wire        orders_clear,           // Writes the word in hand, and steps to the word below.

  input  wire [7:0]  found,                  // The word that a search has found. It is known only late in the cycle.

  // What stands at the cursor.
  output wire [13:0] at_position,            // The cursor's position.
  output wire [31:0] at_spot,                // One-hot: the cursor's place in its word.
  output wire        at_marked,              // The cursor is on a mark.
  output wire        at_free,                // The cursor is on the mark of a free extent.
  output wire [13:0] at_previous,            // The mark before the one that the cursor is on.
  // The mark that the cursor is on is its word's first, and so ends the lead.
  output wire        at_ends_lead,

  output wire [7:0]  word,                   // The number of the cursor's word.
  output wire [13:0] span,                   // The length from the mark low to the cursor.
  output wire        lead_is_free,           // The lead of the cursor's word is free.
  output wire [13:0] lead_length,            // The length of the lead of the cursor's word.
  output wire [31:0] held_live,              // The first plane of the word in hand: its live marks.
  // The second plane of the word in hand: its free marks, and the colours of its live ones.
  output wire [31:0] held_second,
  output wire [7:0]  cleared                 // While clearing: the word that this cycle clears. It counts down to 0.
);
  localparam [1:0] EDIT_KEEP = 2'd0;       // The place stays as it is.
  localparam [1:0] EDIT_FREE = 2'd2;       // The place gets a free mark.
  localparam [1:0] EDIT_LIVE = 2'd3;       // The place gets a live mark.
  localparam [13:0] EVERY_BIT = 14'h3fff;  // A position of all ones.
  localparam [7:0] LAST_TO_CLEAR = 8'hff;  // The word at which clearing starts.

  reg  [13:0] position_q;            // The cursor. Reset puts it on the heap's last block.
  reg  [7:0]  held_word_q;           // The number of the word in hand.
  reg  [31:0] held_0_q;              // By plane: the word in hand.
  reg  [31:0] held_1_q;
  wire [31:0] stored_0;              // By plane: the cursor's word, as the RAM has it.
  wire [31:0] stored_1;
  wire [31:0] edited;                // One-hot or 0: the place that an edit changes.
  wire        code_0;                // By plane: the bit that the edited place gets.
  wire        code_1;
  wire        stays;                 // The cursor steps to a mark within its own word.
  wire        fetching;              // This edge reads a word.
  wire [7:0]  fetched;               // The word that this edge reads.
  wire [13:0] landing;               // Where the cursor goes unless it stays.
  // All ones if the cursor steps within its word. As a mask, this stays off the slower clock enable.
  wire [13:0] stepping;
  (* keep *) wire [13:0] early;      // The landing if it is known early in the cycle, else 0.
  (* keep *) wire [13:0] late;       // The landing if it comes from an adder, else 0.
  wire        crosses;               // This edge links an extent that starts in an earlier word than it ends.
  wire [31:0] reader_at_spot;
  wire        reader_has_following;
  wire [13:0] reader_following;
  wire [63:0] marks_read_data;
  wire [12:0] links_read_data;
  wire        links_write;
  wire [14:0] leads_read_data;

  assign stored_0 = marks_read_data[31:0];
  assign stored_1 = marks_read_data[63:32];
  assign lead_length = leads_read_data[14:1];
  assign lead_is_free = leads_read_data[0];
  assign at_spot = reader_at_spot;
  assign word = position_q[12:5];
  assign span = position_q - orders_low;
  assign stays = orders_advance & reader_has_following;
  assign fetching = !stays & !orders_blind;
  assign early = orders_jump ? 14'd0 : orders_advance ? {1'b0, links_read_data} : orders_target;
  assign late = orders_sum;
  assign landing = orders_jump ? (early | late | {1'b0, found, 5'd0}) : early | late;
  assign fetched = landing[12:5];
  assign stepping = stays ? EVERY_BIT : 14'd0;
  assign edited = (orders_edit != EDIT_KEEP) ? reader_at_spot : 32'd0;
  assign code_0 = orders_edit == EDIT_LIVE;
  assign code_1 = orders_edit == EDIT_FREE;
  assign cleared = held_word_q;
  assign held_live = held_0_q;
  assign held_second = held_1_q;
  assign crosses = orders_link & (orders_low[13:5] != position_q[13:5]);
  assign links_write = crosses | orders_clear;

  always @(posedge clk) begin
    if (rst) position_q <= 14'h1fff;
    else position_q <= (landing & ~stepping) | (reader_following & stepping);
    held_word_q <=
        orders_start_clearing ? LAST_TO_CLEAR :
        orders_clear ? (held_word_q - 8'd1) :
        orders_take ? word :
        held_word_q;
    held_0_q <=
        orders_start_clearing ? 32'd0 :
        (orders_take & code_0) ? (stored_0 | edited) :
        orders_take ? (stored_0 & ~edited) :
        held_0_q;
    held_1_q <=
        orders_start_clearing ? 32'd0 :
        (orders_take & code_1) ? (stored_1 | edited) :
        orders_take ? (stored_1 & ~edited) :
        held_1_q;
  end

  // Reads the cursor's word.
  eft_128k_axi4_lite__hw_word_reader reader (
    .cursor(position_q),
    .live(stored_0),
    .second(stored_1),
    .lead_length(lead_length),
    .at_position(at_position),
    .at_spot(reader_at_spot),
    .at_marked(at_marked),
    .at_free(at_free),
    .at_previous(at_previous),
    .at_ends_lead(at_ends_lead),
    .has_following(reader_has_following),
    .following(reader_following)
  );

  // By word: its marks, as {second plane, first plane}.
  eft_128k_axi4_lite__hw_ram #(.WIDTH(64), .DEPTH(256), .ADDRESS_WIDTH(8)) marks (
    .clk(clk),
    .read(fetching),
    .read_address(fetched),
    .read_data(marks_read_data),
    .write(orders_write | orders_clear),
    .write_address(held_word_q),
    .write_data({held_1_q, held_0_q})
  );

  // By word with a mark: the position of the first mark in a later word.
  eft_128k_axi4_lite__hw_ram #(.WIDTH(13), .DEPTH(256), .ADDRESS_WIDTH(8)) links (
    .clk(clk),
    .read(fetching),
    .read_address(fetched),
    .read_data(links_read_data),
    .write(links_write),
    .write_address(orders_clear ? held_word_q : orders_low[12:5]),
    .write_data(position_q[12:0])
  );

  // By word with a mark: its lead, as {length, is free}.
  eft_128k_axi4_lite__hw_ram #(.WIDTH(15), .DEPTH(256), .ADDRESS_WIDTH(8)) leads (
    .clk(clk),
    .read(fetching),
    .read_address(fetched),
    .read_data(leads_read_data),
    .write(links_write),
    .write_address(orders_clear ? held_word_q : word),
    .write_data({span, orders_link_is_free})
  );
endmodule

// EMA's prefix circuit, on one word: it finds the places that end a window without a live mark.
// A window that reaches the word's first place may be missed.
module eft_128k_axi4_lite__hw_windows (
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

// A variant of eft_128k_axi4_lite__hw_encoder, which has the comments.
module eft_128k_axi4_lite__hw_encoder_2 (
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
module eft_128k_axi4_lite__hw_runs (
  input  wire        clk,           // Everything happens on its rising edge.
  input  wire [31:0] live,          // The word's places that have a live mark.
  input  wire [31:0] frees,         // The word's places that have a free mark.
  input  wire        search,        // Starts a search. The planes must be there from the next cycle on.
  // The length to search for. Some free extent that ends in the word is at least so long.
  input  wire [13:0] wanted,
  input  wire [13:0] lead,          // The length of the word's lead, which may start in an earlier word.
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
  eft_128k_axi4_lite__hw_less short_lead (
    .a(lead),
    .b(wanted),
    .holds(short_lead_holds)
  );

  // Finds the windows without a live mark.
  eft_128k_axi4_lite__hw_windows windows (
    .live(live),
    .pairs(pairs_q),
    .ends(windows_ends)
  );

  // Takes the lowest mark that the search accepted.
  eft_128k_axi4_lite__hw_encoder_2 encoder (
    .bits(found_q),
    .place(first)
  );
endmodule

// Walks a tree whose rows lie in one RAM, a level a cycle. With no command, it goes to the root.
// An entry is {row, lane}. A word's entry is its own number, and that of a row is {1, row}.
module eft_128k_axi4_lite__hw_walker (
  input  wire        clk,        // Everything happens on its rising edge.
  input  wire        descend,    // Goes down to the row under the chosen lane.
  input  wire [1:0]  chosen,     // The lane of the present row that a descent takes.
  input  wire        enter,      // Goes to the entry of word, where a climb starts.
  input  wire [7:0]  word,       // The word whose entry enter goes to.
  input  wire        climb,      // Goes up to the entry that stands for the present row.
  input  wire        wake,       // A search may start on this edge, and needs the root.
  output wire        fetches,    // This edge reads a row.
  output wire [6:0]  fetch,      // The row to read on this edge.
  output wire [6:0]  row,        // The present row, which the last edge read.
  output wire [1:0]  lane,       // The lane of the present row that a climb has come to.
  output wire [1:0]  next_lane,  // The lane that a climb comes to on this edge.
  output wire        at_root,    // The present row is the root.
  output wire        at_leaf,    // The present row's entries stand for words.
  output wire [7:0]  found       // At a leaf: the word that the chosen lane stands for.
);
  localparam [8:0] ABOVE_THE_WORDS = 9'h100;  // What sets a row's entry apart from a word's.
  localparam [6:0] ROOT = 7'd84;              // The number of the root, which is the highest row.

  reg  [8:0]  entry_q;           // The present entry, as {row, lane}.
  wire [8:0]  entry_d;
  (* keep *) wire [8:0]  early;  // The next entry unless this is a descent, whose lane is known only late in the cycle.

  assign row = entry_q[8:2];
  assign lane = entry_q[1:0];
  assign at_root = row == ROOT;
  assign at_leaf = !entry_q[8];
  assign found = {row[5:0], chosen};
  assign early = enter ? {1'b0, word} : climb ? (ABOVE_THE_WORDS | {2'd0, row}) : {ROOT, 2'd0};
  assign next_lane = early[1:0];
  assign entry_d = descend ? {found[6:0], 2'd0} : early;
  assign fetches = wake | enter | climb | (descend & !at_leaf);
  assign fetch = entry_d[8:2];

  always @(posedge clk) begin
    entry_q <= entry_d;
  end
endmodule

// A variant of eft_128k_axi4_lite__hw_encoder, which has the comments.
module eft_128k_axi4_lite__hw_encoder_3 (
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

// Finds the longest of a row's four lanes, leaving one out. It takes one edge.
module eft_128k_axi4_lite__hw_siblings (
  input  wire        clk,      // Everything happens on its rising edge.
  input  wire [13:0] lanes_0,  // The row's entries.
  input  wire [13:0] lanes_1,
  input  wire [13:0] lanes_2,
  input  wire [13:0] lanes_3,
  input  wire [1:0]  own,      // The lane to leave out.
  output wire [13:0] longest   // The longest entry in the other three lanes, as the inputs were a cycle ago.
);
  wire        upper_0;        // By pair of lanes: the upper lane has the pair's longest entry that counts.
  wire        upper_1;
  reg  [13:0] winners_0_q;    // By pair of lanes: its longest entry that counts.
  reg  [13:0] winners_1_q;
  wire        pairs_0_holds;
  wire        pairs_1_holds;
  wire        last_holds;

  assign upper_0 = (own[1] == 1'b0) ? !own[0] : pairs_0_holds;
  assign upper_1 = (own[1] == 1'b1) ? !own[0] : pairs_1_holds;
  assign longest = last_holds ? winners_1_q : winners_0_q;

  always @(posedge clk) begin
    winners_0_q <= upper_0 ? lanes_1 : lanes_0;
    winners_1_q <= upper_1 ? lanes_3 : lanes_2;
  end

  // By pair of lanes: says whether the lower entry is less than the upper.
  eft_128k_axi4_lite__hw_less pairs_0 (
    .a(lanes_0),
    .b(lanes_1),
    .holds(pairs_0_holds)
  );

  eft_128k_axi4_lite__hw_less pairs_1 (
    .a(lanes_2),
    .b(lanes_3),
    .holds(pairs_1_holds)
  );

  // Says whether the first pair's winner is less than the second's.
  eft_128k_axi4_lite__hw_less last (
    .a(winners_0_q),
    .b(winners_1_q),
    .holds(last_holds)
  );
endmodule

// For each word, the longest free extent that ends in it; above that, the longest under each
// of four children. A search goes down a level a cycle, and an update goes up as fast. There are
// two updates. After a free, the entries above the joined extent can only rise, so a growth just
// raises them. When a word loses a free extent, a refresh works its entries out afresh.
module eft_128k_axi4_lite__hw_tree (
  input  wire        clk,              // Everything happens on its rising edge.
  input  wire        rst,              // Synchronous reset. Two cycles of it suffice.
  output wire        rests,            // No update is under way.
  input  wire        wake,             // A request is on offer to an idle controller, so the root is read.
  input  wire [13:0] wanted,           // The length that a search looks for.

  // The search for the first word with a free extent of that length.
  input  wire        descent_step,     // Goes down a level, into the first lane that has what is sought.
  output wire        descent_fits,     // Some lane of the present row has what is sought.
  output wire        descent_arrives,  // This step reaches a word.
  output wire [7:0]  descent_found,    // The word that this step reaches.

  // The cursor's word may lose a free extent, so its number and its lead are noted for a refresh.
  input  wire        note_shrinking,
  input  wire [7:0]  cursor_word,      // The number of the cursor's word.
  input  wire [13:0] lead,             // The length of the lead of the cursor's word.
  // The lead of the cursor's word is free, and is not the extent that the word loses.
  input  wire        lead_stays_free,
  // The longest free extent that stays within the shrunk word. It is read in the phase Leaf.
  input  wire [4:0]  longest_within,
  // Takes new_length as the length of the free extent that the request makes. No update may be under way.
  input  wire        load,
  input  wire [13:0] new_length,       // The length of a joined extent, or of what an alloc leaves of its hole.
  input  wire        refresh,          // Starts a refresh of the shrunk word, in which the new free extent ends.
  input  wire        grow,             // Starts a growth, for the new free extent.
  input  wire [7:0]  grown_word,       // With grow: the word in which the new free extent ends.
  // With grow: the new extent has swallowed one of the shrunk word's, so a refresh may have to follow.
  input  wire        swallowed,
  input  wire        start_clearing,   // Prepares for clear, by making longest 0.
  input  wire        clear,            // Sets each entry of one row to 0.
  input  wire [7:0]  cleared           // The row that clear is about.
);
  localparam [3:0] FIRST_LANE = 4'd1;   // Lane 0, one-hot.
  localparam [2:0] PHASE_REST = 3'd0;   // Nothing, so it can be searched.
  // Raises an entry on the path of a grown extent to that extent's length, if it is lower.
  localparam [2:0] PHASE_GROW = 3'd1;
  localparam [2:0] PHASE_LEAD = 3'd2;   // Begins a refresh: takes the shrunk word's lead into longest.
  // Takes the shrunk word's other extents into longest, and writes the word's entry.
  localparam [2:0] PHASE_LEAF = 3'd3;
  // Takes the siblings of the entry just written into longest, and writes their parent.
  localparam [2:0] PHASE_CLIMB = 3'd4;
  localparam [6:0] ROOT = 7'd84;        // The number of the root, which is the highest row.

  reg  [2:0]  phase_q;            // What the tree does by itself.
  reg  [2:0]  phase_d;
  reg  [13:0] longest_q;          // The longest free extent known so far under the entry that is written next.
  reg  [13:0] candidate_q;        // The next length that a refresh takes into longest.
  reg  [7:0]  shrunk_q;           // The word that loses a free extent.
  // A refresh follows the growth. The new extent ends in another word, so the refresh ignores it.
  reg         after_growth_q;
  reg         after_growth_d;
  reg         discarding_q;       // The lead that candidate has just taken does not count.
  reg  [6:0]  trailing_q;         // The row that a refresh writes. The reads are a cycle ahead of it.
  reg  [3:0]  growing_q;          // One-hot or 0: the lane that a growth writes, if its entry is short.
  reg  [3:0]  refreshing_q;       // One-hot or 0: the lane that a refresh writes.
  // What the present row's entries are compared with: wanted in a search, and longest in a growth.
  wire [13:0] yardstick;
  wire [3:0]  short;              // The lanes of the present row whose entries are shorter than yardstick.
  wire [13:0] rival;              // The length that this cycle of a refresh takes into longest.
  wire [13:0] best;               // What this cycle writes: longest, with rival taken in.
  reg  [6:0]  target;             // The row that this cycle writes.
  wire [3:0]  strobes;            // The lanes that this cycle writes.
  reg         walker_enter;
  reg  [7:0]  walker_word;
  wire        walker_fetches;
  wire [6:0]  walker_fetch;
  wire [6:0]  walker_row;
  wire [1:0]  walker_lane;
  wire [1:0]  walker_next_lane;
  wire        walker_at_root;
  wire [13:0] lanes_0_read_data;
  wire [13:0] lanes_1_read_data;
  wire [13:0] lanes_2_read_data;
  wire [13:0] lanes_3_read_data;
  wire        shorter_0_holds;
  wire        shorter_1_holds;
  wire        shorter_2_holds;
  wire        shorter_3_holds;
  wire [1:0]  chooser_place;
  wire [13:0] siblings_longest;
  wire        beaten_holds;

  assign rests = phase_q == PHASE_REST;
  assign yardstick = rests ? wanted : longest_q;
  assign short[0] = shorter_0_holds;
  assign short[1] = shorter_1_holds;
  assign short[2] = shorter_2_holds;
  assign short[3] = shorter_3_holds;
  assign rival = (phase_q == PHASE_LEAF) ? {9'd0, longest_within} : candidate_q;
  assign best =
      (!rests & (phase_q != PHASE_GROW) & (beaten_holds | ((phase_q == PHASE_LEAD) &
          after_growth_q))) ? rival :
      longest_q;

  always @* begin
    phase_d = phase_q;
    after_growth_d = after_growth_q;
    target = trailing_q;
    walker_enter = 1'b0;
    walker_word = shrunk_q;
    case (phase_q)
      PHASE_REST: begin
        target = cleared[6:0];
        walker_enter = grow | refresh;
        after_growth_d = grow & swallowed & (grown_word != shrunk_q);
        if (grow) begin
          walker_word = grown_word;
          phase_d = PHASE_GROW;
        end
        else if (refresh) phase_d = PHASE_LEAD;
      end
      PHASE_GROW: begin
        target = walker_row;
        walker_enter = walker_at_root & after_growth_q;
        if (walker_enter) phase_d = PHASE_LEAD;
        else if (walker_at_root) phase_d = PHASE_REST;
      end
      PHASE_LEAD: phase_d = PHASE_LEAF;
      PHASE_LEAF: phase_d = PHASE_CLIMB;
      PHASE_CLIMB: begin
        if (trailing_q == ROOT) phase_d = PHASE_REST;
      end
      default: ;
    endcase
  end

  assign strobes = refreshing_q | (growing_q & short);

  always @(posedge clk) begin
    if (rst) phase_q <= PHASE_REST;
    else phase_q <= phase_d;
    longest_q <= start_clearing ? 14'd0 : load ? new_length : best;
    candidate_q <=
        discarding_q ? 14'd0 :
        note_shrinking ? lead :
        ((phase_q == PHASE_LEAF) | (phase_q == PHASE_CLIMB)) ? siblings_longest :
        candidate_q;
    shrunk_q <= note_shrinking ? cursor_word : shrunk_q;
    after_growth_q <= after_growth_d;
    discarding_q <= note_shrinking & !lead_stays_free;
    trailing_q <= walker_row;
    if (rst) growing_q <= 4'd0;
    else growing_q <= (phase_d == PHASE_GROW) ? (FIRST_LANE << walker_next_lane) : 4'd0;
    if (rst) refreshing_q <= 4'd0;
    else refreshing_q <=
        (phase_d == PHASE_GROW) ? 4'd0 :
        ((phase_d == PHASE_LEAF) | (phase_d == PHASE_CLIMB)) ? (FIRST_LANE << walker_lane) :
        4'd0;
  end

  // Says which row to read.
  eft_128k_axi4_lite__hw_walker walker (
    .clk(clk),
    .descend(descent_step),
    .chosen(chooser_place),
    .enter(walker_enter),
    .word(walker_word),
    .climb(!rests),
    .wake(wake),
    .fetches(walker_fetches),
    .fetch(walker_fetch),
    .row(walker_row),
    .lane(walker_lane),
    .next_lane(walker_next_lane),
    .at_root(walker_at_root),
    .at_leaf(descent_arrives),
    .found(descent_found)
  );

  // The entries, in one RAM for each lane.
  eft_128k_axi4_lite__hw_ram #(.WIDTH(14), .DEPTH(85), .ADDRESS_WIDTH(7)) lanes_0 (
    .clk(clk),
    .read(walker_fetches),
    .read_address(walker_fetch),
    .read_data(lanes_0_read_data),
    .write(strobes[0] | clear),
    .write_address(target),
    .write_data(best)
  );

  eft_128k_axi4_lite__hw_ram #(.WIDTH(14), .DEPTH(85), .ADDRESS_WIDTH(7)) lanes_1 (
    .clk(clk),
    .read(walker_fetches),
    .read_address(walker_fetch),
    .read_data(lanes_1_read_data),
    .write(strobes[1] | clear),
    .write_address(target),
    .write_data(best)
  );

  eft_128k_axi4_lite__hw_ram #(.WIDTH(14), .DEPTH(85), .ADDRESS_WIDTH(7)) lanes_2 (
    .clk(clk),
    .read(walker_fetches),
    .read_address(walker_fetch),
    .read_data(lanes_2_read_data),
    .write(strobes[2] | clear),
    .write_address(target),
    .write_data(best)
  );

  eft_128k_axi4_lite__hw_ram #(.WIDTH(14), .DEPTH(85), .ADDRESS_WIDTH(7)) lanes_3 (
    .clk(clk),
    .read(walker_fetches),
    .read_address(walker_fetch),
    .read_data(lanes_3_read_data),
    .write(strobes[3] | clear),
    .write_address(target),
    .write_data(best)
  );

  // By lane: says whether its entry is shorter than yardstick.
  eft_128k_axi4_lite__hw_less shorter_0 (
    .a(lanes_0_read_data),
    .b(yardstick),
    .holds(shorter_0_holds)
  );

  eft_128k_axi4_lite__hw_less shorter_1 (
    .a(lanes_1_read_data),
    .b(yardstick),
    .holds(shorter_1_holds)
  );

  eft_128k_axi4_lite__hw_less shorter_2 (
    .a(lanes_2_read_data),
    .b(yardstick),
    .holds(shorter_2_holds)
  );

  eft_128k_axi4_lite__hw_less shorter_3 (
    .a(lanes_3_read_data),
    .b(yardstick),
    .holds(shorter_3_holds)
  );

  // Takes the first lane that is long enough.
  eft_128k_axi4_lite__hw_encoder_3 chooser (
    .bits(~short),
    .any(descent_fits),
    .place(chooser_place)
  );

  // Finds the longest entry beside the path of a refresh.
  eft_128k_axi4_lite__hw_siblings siblings (
    .clk(clk),
    .lanes_0(lanes_0_read_data),
    .lanes_1(lanes_1_read_data),
    .lanes_2(lanes_2_read_data),
    .lanes_3(lanes_3_read_data),
    .own(walker_lane),
    .longest(siblings_longest)
  );

  // Says whether longest is shorter than rival.
  eft_128k_axi4_lite__hw_less beaten (
    .a(longest_q),
    .b(rival),
    .holds(beaten_holds)
  );

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, cleared[7]};
endmodule

// Exact-Fit Tree: first fit, in a time that grows with log4 of the heap. Free and live extents
// tile the heap, each with a mark on its last block. A tree finds the word of marks in which the
// first free extent that fits ends. The block is carved from that extent's low end.
module eft_128k_axi4_lite__hw_eft (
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
  output wire [13:0] meter_blocks
);
  localparam [13:0] ONE = 14'd1;              // The step from a mark to the block after it.
  localparam [4:0] STATE_BOOT = 5'd0;         // Prepares to clear the RAMs, after reset.
  localparam [4:0] STATE_IDLE = 5'd1;         // Waits for a request, and for the trees to finish the last one.
  localparam [4:0] STATE_CLEAR = 5'd3;        // Clears a word, and a row of each tree.
  localparam [4:0] STATE_WIDEN = 5'd4;        // Adds the most padding that an alignment can need to the wanted length.
  // Goes down a level of the tree, into the first child that has what is sought.
  localparam [4:0] STATE_DESCEND = 5'd5;
  // Takes the word that the tree found in hand, and sees whether its lead fits.
  localparam [4:0] STATE_LOAD = 5'd6;
  // Goes to the first mark that fits, which ends the hole, and begins to measure the word's other extents.
  localparam [4:0] STATE_PICK = 5'd8;
  localparam [4:0] STATE_LOCATE = 5'd9;       // Notes both ends of the hole.
  // Skips an aligned block's padding. In a resize, waits for the word's measurement.
  localparam [4:0] STATE_ALIGN = 5'd10;
  // Links the block, tells the tree what is left of the hole, and goes to the hole's end.
  localparam [4:0] STATE_LINK_BLOCK = 5'd12;
  localparam [4:0] STATE_PAD = 5'd16;         // Goes to the end of an aligned block's padding, and waits for the tree.
  // Looks at the position before the address: is there a mark, and is its extent free?
  localparam [4:0] STATE_LEFT = 5'd18;
  // Looks at the next mark, which is the block's own if it is live, and answers.
  localparam [4:0] STATE_OWN = 5'd19;
  // Looks at the mark after the block's own, and removes the mark of a free left neighbour.
  localparam [4:0] STATE_RIGHT = 5'd20;
  // Goes to the end of the joined extent, and tells the tree of it. Or answers a resize.
  localparam [4:0] STATE_CHOOSE = 5'd21;

  reg  [4:0]  state_q;                       // What the controller does in this cycle.
  wire [13:0] start;                         // The first position of the block that is granted, resized or swept.
  wire        resize_fits;                   // The resized block fits where it is.
  wire        front_start_alloc;
  wire        front_start_free;
  wire        front_start_init;
  wire        front_start_size;
  wire        front_start_resize;
  wire        front_start_aligned;
  wire        front_offers_address;
  wire [12:0] front_block;
  wire        request_start_idle;
  wire        request_searches;
  wire        request_looks_up;
  wire        request_kind_freeing;
  wire        request_kind_sizing;
  wire        request_kind_resizing;
  wire        request_kind_aligning;
  wire        sizer_pad;
  wire [13:0] sizer_wanted;
  wire        sizer_oversize;
  wire [13:0] sizer_padding_skipped_to;
  wire        sizer_padding_is_due;
  wire [13:0] sizer_padding_low;
  wire [13:0] sizer_padding_end;
  wire [4:0]  sequencer_following;
  wire        search_runs_step;
  wire        search_failed;
  wire        search_arrives;
  wire [7:0]  search_found;
  wire        lookup_block_live;
  wire        lookup_block_left_joins;
  wire        lookup_block_right_joins;
  wire [13:0] lookup_block_origin;
  wire [13:0] lookup_block_old_length;
  wire        fit_fits;
  wire        editor_orders_jump;
  wire        editor_orders_advance;
  wire [13:0] editor_orders_target;
  wire [13:0] editor_orders_sum;
  wire        editor_orders_blind;
  wire        editor_orders_take;
  wire [1:0]  editor_orders_edit;
  wire        editor_orders_write;
  wire        editor_orders_link;
  wire [13:0] editor_orders_low;
  wire        editor_orders_link_is_free;
  wire        editor_orders_start_clearing;
  wire        editor_orders_clear;
  wire [13:0] editor_remainder;
  wire [13:0] editor_joined_end;
  wire        reporter_answer_valid;
  wire [1:0]  reporter_answer_status;
  wire        reporter_answer_has_address;
  wire        reporter_answer_has_bytes;
  wire [13:0] reporter_answer_number;
  wire [13:0] extents_at_position;
  wire [31:0] extents_at_spot;
  wire        extents_at_marked;
  wire        extents_at_free;
  wire [13:0] extents_at_previous;
  wire        extents_at_ends_lead;
  wire [7:0]  extents_word;
  wire [13:0] extents_span;
  wire        extents_lead_is_free;
  wire [13:0] extents_lead_length;
  wire [31:0] extents_held_live;
  wire [31:0] extents_held_second;
  wire [7:0]  extents_cleared;
  wire [4:0]  runs_first;
  wire [4:0]  runs_longest;
  wire        tree_rests;
  wire        tree_descent_fits;
  wire        tree_descent_arrives;
  wire [7:0]  tree_descent_found;

  assign sizer_pad = state_q == STATE_PAD;
  assign resize_fits = fit_fits & !sizer_oversize;
  assign start = editor_orders_low + ONE;

  always @(posedge clk) begin
    if (rst) state_q <= STATE_BOOT;
    else state_q <= sequencer_following;
  end

  // Takes requests, and gives responses.
  eft_128k_axi4_lite__hw_front_end front (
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
    .answer_valid(reporter_answer_valid),
    .answer_status(reporter_answer_status),
    .answer_has_address(reporter_answer_has_address),
    .answer_has_bytes(reporter_answer_has_bytes),
    .answer_number(reporter_answer_number),
    .stall(1'b0),
    .offers_address(front_offers_address),
    .block(front_block)
  );

  // Remembers which request is under way.
  eft_128k_axi4_lite__hw_held_request request (
    .clk(clk),
    .rst(rst),
    .start_idle(request_start_idle),
    .start_alloc(front_start_alloc),
    .start_free(front_start_free),
    .start_size(front_start_size),
    .start_resize(front_start_resize),
    .start_aligned(front_start_aligned),
    .waiting(state_q == STATE_IDLE),
    .books_rest(tree_rests),
    .searches(request_searches),
    .looks_up(request_looks_up),
    .kind_freeing(request_kind_freeing),
    .kind_sizing(request_kind_sizing),
    .kind_resizing(request_kind_resizing),
    .kind_aligning(request_kind_aligning)
  );

  // Holds the length that the request needs.
  eft_128k_axi4_lite__hw_sizer sizer (
    .clk(clk),
    .rst(rst),
    .open(state_q == STATE_IDLE),
    .size(req_size),
    .alignment(req_addr),
    .widen(state_q == STATE_WIDEN),
    .place((state_q == STATE_ALIGN) & request_kind_aligning),
    .low(editor_orders_low),
    .pad(sizer_pad),
    .wanted(sizer_wanted),
    .oversize(sizer_oversize),
    .padding_skipped_to(sizer_padding_skipped_to),
    .padding_is_due(sizer_padding_is_due),
    .padding_low(sizer_padding_low),
    .padding_end(sizer_padding_end)
  );

  // Says which state comes next.
  eft_128k_axi4_lite__hw_sequencer_1 sequencer (
    .state(state_q),
    .following(sequencer_following),
    .kind_freeing(request_kind_freeing),
    .kind_resizing(request_kind_resizing),
    .kind_aligning(request_kind_aligning),
    .searches(request_searches),
    .looks_up(request_looks_up),
    .widens(front_start_aligned),
    .inits(front_start_init),
    .all_cleared(!(|extents_cleared)),
    .missed(search_failed),
    .arrives(search_arrives),
    .live(lookup_block_live),
    .resize_fits(resize_fits),
    .padding_is_due(sizer_padding_is_due),
    .tree_rests(tree_rests)
  );

  // Takes a search down a tree.
  eft_128k_axi4_lite__hw_search search (
    .clk(clk),
    .rst(rst),
    .descending(state_q == STATE_DESCEND),
    .oversize(sizer_oversize),
    .runs_step(search_runs_step),
    .runs_fits(tree_descent_fits),
    .runs_arrives(tree_descent_arrives),
    .runs_found(tree_descent_found),
    .failed(search_failed),
    .arrives(search_arrives),
    .found(search_found)
  );

  // Checks the request's address, and finds the block's free neighbours.
  eft_128k_axi4_lite__hw_lookup lookup (
    .clk(clk),
    .at_position(extents_at_position),
    .at_marked(extents_at_marked),
    .at_free(extents_at_free),
    .at_heap_end(state_q == STATE_CLEAR),
    .at_origin(state_q == STATE_LEFT),
    .at_own_mark(state_q == STATE_OWN),
    .at_next_mark(state_q == STATE_RIGHT),
    .freeing(request_kind_freeing),
    .isolate((state_q == STATE_CLEAR) | sizer_pad),
    .block_live(lookup_block_live),
    .block_left_joins(lookup_block_left_joins),
    .block_right_joins(lookup_block_right_joins),
    .block_origin(lookup_block_origin),
    .block_old_length(lookup_block_old_length)
  );

  // Says whether a resized block fits where it is.
  eft_128k_axi4_lite__hw_resize_fit fit (
    .clk(clk),
    .span(extents_span),
    .wanted(sizer_wanted),
    .at_own_mark(state_q == STATE_OWN),
    .at_next_mark(state_q == STATE_RIGHT),
    .right_is_free(lookup_block_right_joins),
    .fits(fit_fits)
  );

  // Moves the cursor, and changes the marks.
  eft_128k_axi4_lite__hw_editor editor (
    .clk(clk),
    .state(state_q),
    .kind_freeing(request_kind_freeing),
    .kind_resizing(request_kind_resizing),
    .kind_aligning(request_kind_aligning),
    .addressed(front_block),
    .offered(front_offers_address),
    .arrives(search_arrives & !search_failed),
    .wanted(sizer_wanted),
    .first_fit(runs_first),
    .at_position(extents_at_position),
    .at_previous(extents_at_previous),
    .block_left_joins(lookup_block_left_joins),
    .block_right_joins(lookup_block_right_joins),
    .block_origin(lookup_block_origin),
    .padding_skipped_to(sizer_padding_skipped_to),
    .padding_low(sizer_padding_low),
    .padding_end(sizer_padding_end),
    .orders_jump(editor_orders_jump),
    .orders_advance(editor_orders_advance),
    .orders_target(editor_orders_target),
    .orders_sum(editor_orders_sum),
    .orders_blind(editor_orders_blind),
    .orders_take(editor_orders_take),
    .orders_edit(editor_orders_edit),
    .orders_write(editor_orders_write),
    .orders_link(editor_orders_link),
    .orders_low(editor_orders_low),
    .orders_link_is_free(editor_orders_link_is_free),
    .orders_start_clearing(editor_orders_start_clearing),
    .orders_clear(editor_orders_clear),
    .remainder(editor_remainder),
    .joined_end(editor_joined_end)
  );

  // Answers the request.
  eft_128k_axi4_lite__hw_reporter reporter (
    .state(state_q),
    .kind_freeing(request_kind_freeing),
    .kind_sizing(request_kind_sizing),
    .kind_resizing(request_kind_resizing),
    .block_live(lookup_block_live),
    .block_old_length(lookup_block_old_length),
    .missed(search_failed),
    .start(start),
    .span(extents_span),
    .wanted(sizer_wanted),
    .resize_fits(resize_fits),
    .answer_valid(reporter_answer_valid),
    .answer_status(reporter_answer_status),
    .answer_has_address(reporter_answer_has_address),
    .answer_has_bytes(reporter_answer_has_bytes),
    .answer_number(reporter_answer_number),
    .meter_valid(meter_valid),
    .meter_blocks(meter_blocks)
  );

  // Keeps the marks.
  eft_128k_axi4_lite__hw_extents extents (
    .clk(clk),
    .rst(rst),
    .orders_jump(editor_orders_jump),
    .orders_advance(editor_orders_advance),
    .orders_target(editor_orders_target),
    .orders_sum(editor_orders_sum),
    .orders_blind(editor_orders_blind),
    .orders_take(editor_orders_take),
    .orders_edit(editor_orders_edit),
    .orders_write(editor_orders_write),
    .orders_link(editor_orders_link),
    .orders_low(editor_orders_low),
    .orders_link_is_free(editor_orders_link_is_free),
    .orders_start_clearing(editor_orders_start_clearing),
    .orders_clear(editor_orders_clear),
    .found(search_found),
    .at_position(extents_at_position),
    .at_spot(extents_at_spot),
    .at_marked(extents_at_marked),
    .at_free(extents_at_free),
    .at_previous(extents_at_previous),
    .at_ends_lead(extents_at_ends_lead),
    .word(extents_word),
    .span(extents_span),
    .lead_is_free(extents_lead_is_free),
    .lead_length(extents_lead_length),
    .held_live(extents_held_live),
    .held_second(extents_held_second),
    .cleared(extents_cleared)
  );

  // Searches and measures the word in hand.
  eft_128k_axi4_lite__hw_runs runs (
    .clk(clk),
    .live(extents_held_live),
    .frees(extents_held_second),
    .search(state_q == STATE_LOAD),
    .wanted(sizer_wanted),
    .lead(extents_lead_length),
    .lead_is_free(extents_lead_is_free),
    .first(runs_first),
    .measure((state_q == STATE_PICK) | (state_q == STATE_LEFT) | ((state_q == STATE_LOCATE) &
        request_kind_resizing)),
    .leaving((state_q == STATE_LOCATE) ? extents_at_spot : 32'd0),
    .longest(runs_longest)
  );

  // Keeps the longest free extent of each word.
  eft_128k_axi4_lite__hw_tree tree (
    .clk(clk),
    .rst(rst),
    .rests(tree_rests),
    .wake((state_q == STATE_IDLE) & req_valid),
    .wanted(sizer_wanted),
    .descent_step(search_runs_step),
    .descent_fits(tree_descent_fits),
    .descent_arrives(tree_descent_arrives),
    .descent_found(tree_descent_found),
    .note_shrinking((state_q == STATE_LOCATE) | (state_q == STATE_LEFT)),
    .cursor_word(extents_word),
    .lead(extents_lead_length),
    .lead_stays_free(extents_lead_is_free & !extents_at_ends_lead),
    .longest_within(runs_longest),
    .load((state_q == STATE_LINK_BLOCK) | (state_q == STATE_RIGHT) | ((state_q == STATE_CHOOSE) &
        !lookup_block_right_joins)),
    .new_length((state_q == STATE_LINK_BLOCK) ? editor_remainder : extents_span),
    .refresh(state_q == STATE_LINK_BLOCK),
    .grow((state_q == STATE_CHOOSE) & !request_kind_resizing),
    .grown_word(editor_joined_end[12:5]),
    .swallowed(lookup_block_left_joins),
    .start_clearing(editor_orders_start_clearing),
    .clear(editor_orders_clear),
    .cleared(extents_cleared)
  );

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, editor_joined_end[4:0], editor_joined_end[13]};
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
