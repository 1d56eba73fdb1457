// What every core promises at its ports. Each input is free on each cycle, and the core's
// registers and RAM start as anything. The included files describe the core.
`include "pins.vh"
module formal_core (input wire clk, wants_reset, wants_request, wants_response, `FREE_PINS);
  `include `PARAMETERS

  `OTHER_PINS;
  wire memory_stalls;
  `TOP core (.*);

  wire was_reset;
  formal_reset reset (.*);
  assign rsp_ready = wants_response || !RESPONSES_WAIT;

  // Places and sizes have one bit for each minimum block, and none set if they are out of range.
  function automatic [BLOCKS-1:0] locate(input [31:0] address);
    for (int i = 0; i < BLOCKS; i++) locate[i] = address == BASE + i * MIN_BLOCK + HEADER;
  endfunction

  reg  [BLOCKS-1:0] req_length;  // Bit n - 1 stands for n minimum blocks.
  reg               req_sensible;
  wire [BLOCKS-1:0] req_place = req_op == FREE ? locate(req_addr) : 0;
  always @* begin
    req_length = 0;
    req_sensible = 0;
    if (req_op == INIT) begin
      for (int n = 1; n <= BLOCKS; n++) req_length[n-1] = req_size == n * MIN_BLOCK;
      req_sensible = req_length != 0;
    end else if (req_op == FREE && !SIZED_FREE) begin
      req_sensible = 1;
    end else if ((req_op == FREE || req_op == ALLOC) && req_size != 0) begin
      req_sensible = 1;
      for (int n = BLOCKS; n >= 1; n--)
        if ((!POWER_OF_TWO || (n & n - 1) == 0) && req_size + HEADER <= n * MIN_BLOCK) req_length = 1 << n - 1;
    end
  end

  // The oldest request whose response has not been taken.
  wire              accepted = !rst && req_valid && req_ready;
  wire              taken = !rst && rsp_valid && rsp_ready;
  wire              pending, full, overdue, is_alloc, is_free, is_init;
  wire [BLOCKS-1:0] length, freed_place;
  wire [2:0]        req_kind = req_sensible << req_op;
  formal_request_queue #(.DEPTH(UNDER_WAY), .WIDTH(2 * BLOCKS + 3), .LONGEST(LONGEST_ANSWER)) requests (
    .clk, .rst, .push(accepted), .pop(taken), .tick(!memory_stalls), .pending, .full, .overdue,
    .deadline(req_op == FREE ? FREE_ANSWER : req_op == INIT ? INIT_ANSWER : ALLOC_ANSWER),
    .newest({req_kind, req_length, req_place}),
    .oldest({is_init, is_free, is_alloc, length, freed_place})
  );

  reg        held = 0;
  reg [33:0] held_response;
  always @(posedge clk) begin
    held <= !rst && rsp_valid && !rsp_ready;
    held_response <= {rsp_status, rsp_addr};
  end
  wire answered = !rst && rsp_valid && !held;
  wire ok = answered && rsp_status == OK;

  // The ledger follows the answers, and knows nothing of lists or trees.
  wire              granted = ok && is_alloc;
  wire [BLOCKS-1:0] place = is_alloc ? locate(rsp_addr) : freed_place;
  wire [BLOCKS-1:0] used, starts, managed, range;
  wire              within_limit, aligned, live, fits;
  formal_ledger #(.BLOCKS(BLOCKS), .POWER_OF_TWO(POWER_OF_TWO), .SIZED_FREE(SIZED_FREE), .EXACT(EXACT)) ledger (
    .*, .grant(granted), .take_back(ok && is_free), .restart(ok && is_init)
  );

  // Edges left until req_ready is due, not counting those on which the core is kept waiting.
  wire kept_waiting = memory_stalls || rsp_valid && !rsp_ready;
  reg [$clog2(LONGEST_BUSY + 1) - 1:0] busy_left = 0;
  reg backlog = 0, just_accepted = 0;
  always @(posedge clk) begin
    if (rst) busy_left <= INIT_BUSY - 1;
    else if (accepted)
      busy_left <= (req_op == FREE ? FREE_BUSY : req_op == INIT ? INIT_BUSY : ALLOC_BUSY) - 1;
    else if (busy_left != 0 && !kept_waiting) busy_left <= busy_left - 1;
    backlog <= rst || kept_waiting || backlog && (pending || !req_ready);
    just_accepted <= accepted;
  end

  // Where the rest is too hard to prove for ever, these are picked out by their prefix.
  always @* if (!rst) begin
    if (rsp_valid) protocol__responses_are_asked_for: assert (pending);
    if (accepted) protocol__requests_under_way_are_bounded: assert (!full || taken);
    if (held)
      protocol__a_response_is_held_until_taken: assert (rsp_valid && {rsp_status, rsp_addr} == held_response);
    if (overdue) protocol__answers_within_the_bound: assert (rsp_valid);
    if (busy_left == 0) protocol__is_ready_within_the_bound: assert (req_ready);
  end
  if (INTERVAL != 0) begin : pipeline
    always @* if (!rst && !backlog && (INTERVAL == 1 || !just_accepted))
      protocol__keeps_its_interval: assert (req_ready);
  end

  always @* if (!rst) begin
    if (granted) begin
      a_block_is_inside_the_heap_and_large_enough: assert (within_limit);
      a_block_is_aligned: assert (aligned);
      a_block_overlaps_no_live_one: assert ((range & used) == 0);
    end
    if (answered) begin
      bad_request_exactly_when_senseless: assert ((rsp_status == BAD_REQUEST) == !(is_alloc || is_free || is_init));
      out_of_memory_exactly_when_nothing_fits:
        assert ((rsp_status == OUT_OF_MEMORY) == (is_alloc && !fits));
      bad_address_exactly_when_not_live:
        assert ((rsp_status == BAD_ADDRESS) == (is_free && !live));
      if (!granted) other_answers_carry_no_address: assert (rsp_addr == 0);
    end

    the_heap_fills: cover (HEADER < MIN_BLOCK ? &used : used != 0);
    a_block_is_freed: cover (ok && is_free);
    memory_runs_out: cover (answered && rsp_status == OUT_OF_MEMORY && length != 0 && used != 0);
    a_request_is_bad: cover (answered && rsp_status == BAD_REQUEST);
    a_free_is_refused: cover (answered && rsp_status == BAD_ADDRESS && place != 0);
    an_init_frees_a_block: cover (ok && is_init && used != 0);
    a_response_waits: cover (held && taken);
    an_answer_falls_due: cover (overdue && answered);
    the_most_requests_are_under_way: cover (full);
  end
  always @* a_reset_cuts_a_request_short: cover (rst && !was_reset && pending);

  if (HAS_MEMORY) begin : heap
    // A payload is its owner's from the answer until a free or an init is accepted.
    wire [BLOCKS-1:0] owned =
      granted ? used | range : held ? used : is_init ? 0 : is_free && live ? used & ~range : used;
    formal_heap_memory #(.BLOCKS(BLOCKS), .BASE(BASE), .MIN_BLOCK(MIN_BLOCK), .HEADER(HEADER)) memory (
      .*, .starts(granted ? starts | place : starts), .stalls(memory_stalls)
    );

    // With headers in the heap, a free inside it must be of a live block, or repeat the last request.
    reg [BLOCKS-1:0] just_freed = 0;
    always @(posedge clk)
      if (rst) just_freed <= 0;
      else if (answered) just_freed <= ok && is_free ? place : 0;
    assign req_valid = wants_request && (req_place & managed & ~starts & ~just_freed) == 0;
    always @* a_block_is_freed_twice: cover (accepted && (req_place & just_freed) != 0);
  end else begin : no_heap
    assign req_valid = wants_request;
    assign memory_stalls = 0;
  end
endmodule
