// What the registers hold, and which requests they make, as docs/reference/registers.md has it.
//
// The file of each bus says what happens at its pins:
//   wrote        A write ended on the last edge, with write_offset, write_data and write_strobes.
//   read_open    A read at read_offset waits for its data.
//   read_shows   That data, read_data, shows for the first time. It is what the register held a cycle ago.
//   read_ended   A read at ended_offset ended on the last edge.
//   memory_fails Memory answers the core with an error.
// With instructions, the data is READ_AGE cycles old, and MAY_ASK says that one has yet to make its request.
// A counter NAME is cut in two, so that no run has to count to 2^32: NAME__seen may be anything, and
// is what the logic reads; NAME__held is what the logic stored on the last edge.

`ifndef MAY_ASK
`define MAY_ASK 0
`define READ_AGE 1
`endif

localparam OK = 0, OUT_OF_MEMORY = 1;

function in_window(input `OFFSET offset);
  in_window = `WINDOW != 0 && offset >= `WINDOW;
endfunction
function is_unreadable(input `OFFSET offset);
  is_unreadable = offset >= `REGISTERS_END && !in_window(offset);
endfunction

// Writes.
wire frees_directly = `WINDOW != 0 && write_offset == `WINDOW;
wire write_counts = write_strobes == 15 && (frees_directly || `IS_WRITTEN(write_offset));
wire write_refused = write_strobes != 0 && !write_counts;
wire written = wrote && write_counts;
wire cleared = written && write_offset == `AT_CLEAR;
wire write_asks = written && (frees_directly || `MAKES_A_REQUEST(write_offset));
wire [31:0] write_op = frees_directly ? `FREE : `OP_OF(write_offset);
reg [31:0] old_operand = 0;
wire [31:0] operand = written && (write_offset == `AT_OPERAND || write_offset == `AT_FREE_SIZE) ? write_data : old_operand;
always @(posedge clk) old_operand <= in_reset ? 0 : operand;

// A request is offered, awaited, finished by the core, and counted. The set-up after reset is an init.
reg still_offered = 0, finishing = 0, counting = 0, peak_follows = 0, shown = 0;
reg [`OP_BITS-1:0] op = 0;
reg [1:0] status = 0, shown_status = 0;
reg [31:0] address = 0, shown_address = 0, block_size = 0;
wire starts = core__req_valid && !still_offered;
wire instruction_asks = starts && `MAY_ASK;
wire unanswered = core__req_valid || awaiting;
wire under_way = unanswered || finishing || counting;
wire busy = under_way || peak_follows;
wire allocates = op == `ALLOC || op == `ALIGNED;
wire grows = allocates || op == `RESIZE, shrinks = op == `FREE || op == `SWEEP;
wire succeeded = counting && status == OK, failed = counting && status != OK;
`ifdef HAS_MEMORY
wire core_is_done = core__req_ready && !core__mem_valid;
`else
wire core_is_done = core__req_ready;
`endif
always @(posedge clk) begin
  still_offered <= !in_reset && core__req_valid && !core__req_ready;
  finishing <= in_reset || answered || finishing && !core_is_done;
  counting <= !in_reset && finishing && core_is_done;
  peak_follows <= !in_reset && counting && grows && `SERVES(op);
  if (starts) {op, shown} <= {core__req_op, write_asks && !frees_directly};
  if (awaiting) {status, address} <= {core__rsp_status, core__rsp_addr};
  if (awaiting && shown) {shown_status, shown_address} <= {core__rsp_status, core__rsp_addr};
  if (finishing && op == `SIZE && shown) block_size <= address[`SHIFT +: `LEVELS] << `SHIFT;
  if (in_reset) begin
    op <= `INIT;
    {status, address, shown_status, shown_address, block_size} <= 0;
  end
end

wire size_comes_first = write_op == `ALLOC || write_op == `ALIGNED || write_op == `INIT;
wire has_operand = write_op == `ALIGNED || write_op == `RESIZE || write_op == `RETAIN
  || write_op == `FREE && `SIZED_FREE || write_op == `INIT && `PLACES_BOOKS;
wire [31:0] first = size_comes_first ? core__req_size : core__req_addr;
wire [31:0] second = size_comes_first ? core__req_addr : core__req_size;
`OURS(registers__a_write_makes_its_request, write_asks,
  starts && core__req_op == write_op && (write_op == `SWEEP || write_op == `LARGEST || first == write_data) && (!has_operand || second == operand))
`OURS(registers__a_request_stays_until_accepted, still_offered, core__req_valid && $stable({core__req_op, core__req_size, core__req_addr}))
`OURS(registers__requests_and_writes_wait_until_the_core_is_idle, running && starts || written, !$past(busy))

// The direct window.
wire read_asks = in_window(read_offset) && read_offset[`STRIDE_BITS-1:0] == 0;
wire [63:0] bytes_asked = (read_offset & ~`WINDOW) >> `STRIDE_BITS << `SHIFT;
wire wants_a_block = read_open && read_asks;
reg had_asked = 0, dropped_its_read = 0, must_give_back = 0;
wire asks = starts && !write_asks && !instruction_asks && core__req_op == `ALLOC;
wire asked = asks || had_asked;
always @(posedge clk) begin
  had_asked <= !in_reset && asked && wants_a_block && !read_shows;
  dropped_its_read <= !in_reset && (asked && !wants_a_block && !read_shows || dropped_its_read && busy);
  must_give_back <= !in_reset && dropped_its_read && !busy && status == OK;
end
`ifdef HAS_WINDOW
`OURS(registers__a_direct_read_asks_once_for_its_size, running && asks,
  $past(wants_a_block && !asked && !dropped_its_read)
  && (core__req_size == $past(bytes_asked) || $past(bytes_asked > `HEAP) && core__req_size > `HEAP))
`OURS(registers__a_direct_read_gives_its_answer, read_shows && read_asks, asked && $past(asked && !unanswered) && read_data == address)
`OURS(registers__the_block_of_a_dropped_read_is_freed, must_give_back, starts && core__req_op == `FREE && core__req_addr == address)
`endif

// SWEEP_ALL.
reg was_sweeping = 0;
wire sweeping = was_sweeping || written && write_offset == `AT_SWEEP_ALL;
always @(posedge clk) was_sweeping <= !in_reset && sweeping && !(succeeded && op == `INIT || failed && op == `SWEEP);
`ifdef SWEEPS
wire sweep_stalls;
deadline #(4) sweep_deadline (.clk, .excused(1'b0), .waiting(running && sweeping && !busy), .missed(sweep_stalls));
`OURS(registers__a_sweep_goes_on_to_its_end, 1, !sweep_stalls)
`endif
`OURS(registers__nothing_else_makes_a_request, running && starts,
  write_asks || instruction_asks || asks && `WINDOW != 0 || must_give_back || was_sweeping && core__req_op == `SWEEP)

// The counters. The core's meter gives the minimum blocks that a request took or gave back.
reg [`LEVELS-1:0] blocks = 0;
reg metered = 0;
always @(posedge clk)
  if (core__meter_valid) {metered, blocks} <= {1'b1, core__meter_blocks};
  else if (!under_way) {metered, blocks} <= 0;
wire emptied = in_reset || succeeded && op == `INIT;
wire changes_use = succeeded && (grows || shrinks);
wire [`LEVELS-1:0] next_used = emptied ? 0 : !changes_use ? used__seen : grows ? used__seen + blocks : used__seen - blocks;
wire [`LEVELS-1:0] next_most = emptied ? 0 : used__seen > most__seen ? used__seen : most__seen;
wire [31:0] next_failed = in_reset ? 0 : failed__seen + (failed && allocates && status == OUT_OF_MEMORY);
wire [31:0] next_refused = in_reset ? 0 : refused__seen + (failed && op == `FREE);
`OURS(registers__IN_USE_follows_the_meter, $past(metered || `COUNTS_REFERENCES || !changes_use), used__held == $past(next_used))
`OURS(registers__PEAK_follows_IN_USE, 1, most__held == (cleared ? $past(used__seen) : $past(next_most)))
`OURS(registers__FAILED_ALLOCS_counts_to_32_bits, 1, failed__held == (cleared ? 0 : $past(next_failed)))
`OURS(registers__BAD_FREES_counts_to_32_bits, 1, refused__held == (cleared ? 0 : $past(next_refused)))

reg [1:0] old_faults = 0;
reg memory_failed = 0;
wire [1:0] faults = (cleared ? 0 : old_faults) | {memory_failed, wrote && write_refused || read_ended && is_unreadable(ended_offset)};
always @(posedge clk) {old_faults, memory_failed} <= in_reset ? 0 : {faults, memory_fails};

// Reads.
reg [31:0] value;
always @*
  if (read_offset == `AT_ADDRESS) value = shown_address;
  else if (read_offset == `AT_STATUS) value = shown_status;
  else if (read_offset == `AT_PROGRESS) value = {sweeping, unanswered, busy};
  else if (read_offset == `AT_IN_USE) value = used__seen << `SHIFT;
  else if (read_offset == `AT_PEAK) value = most__seen << `SHIFT;
  else if (read_offset == `AT_FAILED_ALLOCS) value = failed__seen;
  else if (read_offset == `AT_BAD_FREES) value = refused__seen;
  else if (read_offset == `AT_FAULTS) value = faults;
  else if (read_offset == `AT_BLOCK_SIZE) value = block_size;
  else value = `CONSTANT_AT(read_offset);
// These are left to simulation.
wire is_left_out = `HAS_SIZE_TABLE && read_offset == `AT_BLOCK_SIZE
  || read_offset == `AT_POOL_FREE || read_offset == `AT_POOL_LEAST || read_offset == `AT_POOL_SIZE || read_offset == `AT_STOCKED;
wire must_wait = unanswered && `AWAITS_THE_ANSWER(read_offset) || busy && `AWAITS_IDLE(read_offset);
`OURS(registers__a_read_waits_for_what_it_must, read_shows && read_offset != `AT_STOCKED, !$past(must_wait, `READ_AGE))
`OURS(registers__a_read_gives_what_its_register_holds, read_shows && !read_asks && !is_left_out, read_data == $past(value, `READ_AGE))
`ifdef REPORTS_REFUSALS
`OURS(registers__a_write_fails_exactly_when_refused, wrote, write_fails == write_refused)
`OURS(registers__a_read_fails_exactly_when_refused, read_shows, read_fails == is_unreadable(read_offset))
`endif

always @(posedge clk) if (running) begin
  registers__an_answer_is_read: cover (read_shows && read_offset == `AT_ADDRESS && read_data != 0);
  registers__an_alloc_is_counted: cover (changes_use && metered && blocks != 0);
end
