// Each answer of the core pool is that of pool_heap.svh, address for address.
`include "pins.vh"
module formal_pool (input wire clk, wants_reset, wants_request, wants_response, `FREE_PINS);
  `include `PARAMETERS

  `OTHER_PINS;
  `TOP core (.*);

  wire was_reset;
  formal_reset reset (.*);
  assign {req_valid, rsp_ready} = {wants_request, wants_response || !RESPONSES_WAIT};
  wire accepted = !rst && req_valid && req_ready, taken = !rst && rsp_valid && rsp_ready;

  `include "pool_heap.svh"

  function automatic [BLOCKS-1:0] pool_for(input [31:0] bytes);
    for (int i = 0; i < BLOCKS; i++) begin
      pool_for[i] = bytes <= size_at(i);
      for (int j = 0; j < i; j++) if (size_at(j) < size_at(i) && bytes <= size_at(j)) pool_for[i] = 0;
    end
  endfunction

  // The pools hear of a request when the core decides it, which keeps the prover's invariants short.
  localparam DELAY = ALLOC_ANSWER - 1, JOB_BITS = 6 + BLOCKS + COUNT_BITS + 1;
  wire [4:0] kind = {req_op == ALLOC && req_size != 0, req_op == FREE, req_op == INIT && req_size == BLOCKS * MIN_BLOCK,
                     req_op == SIZE, req_op == RETAIN && req_size != 0};
  wire [COUNT_BITS:0] req_added = kind[0] ? {req_size >> COUNT_BITS != 0, req_size[COUNT_BITS-1:0]} : 0;
  wire [JOB_BITS-1:0] job = {1'b1, kind, kind[4] ? pool_for(req_size) : block_at(req_addr), req_added};
  reg  [DELAY*JOB_BITS-1:0] jobs = 0;
  always @(posedge clk) jobs <= rst ? 0 : {jobs, accepted ? job : {JOB_BITS{1'b0}}};

  wire                asked, is_alloc, is_free, is_init, is_size, is_retain;
  wire [COUNT_BITS:0] added;
  assign {asked, is_alloc, is_free, is_init, is_size, is_retain, place, added} = jobs[DELAY*JOB_BITS-1 -: JOB_BITS];
  wire [COUNT_BITS+1:0] raised = count + added;
  assign {pool, granted_count} = {place, COUNT_BITS'(1)};
  assign new_count = is_free ? count - 1 : raised;

  reg [1:0]  status;
  reg [31:0] answer;
  always @* begin
    {status, answer} = {2'(BAD_REQUEST), 32'd0};
    if (is_alloc) {status, answer} = {oldest != 0 ? 2'(OK) : 2'(OUT_OF_MEMORY), address_of(oldest)};
    else if (is_init) status = OK;
    else if ((is_free || is_size || is_retain) && count == 0) status = BAD_ADDRESS;
    else if (is_free || is_retain && raised >> COUNT_BITS == 0) {status, answer} = {2'(OK), 32'(new_count)};
    else if (is_size) for (int i = 0; i < BLOCKS; i++) if (place[i]) {status, answer} = {2'(OK), size_at(i)};
  end
  assign restart = rst || is_init;
  assign grant = is_alloc && status == OK;
  assign recount = (is_free || is_retain) && status == OK;

  wire        pending, full, overdue;
  wire [33:0] expected;
  formal_request_queue #(.DEPTH(RESPONSES_WAIT ? UNDER_WAY : 1), .WIDTH(34), .LONGEST(1)) answers (
    .clk, .rst, .push(asked), .pop(taken), .tick(1'b0), .pending, .full, .overdue, .deadline(1),
    .newest({status, answer}), .oldest(expected)
  );

  reg [BLOCKS-1:0] just_freed = 0, just_granted = 0;
  always @(posedge clk) {just_freed, just_granted} <= {recount && new_count == 0 ? place : BLOCKS'(0), grant ? oldest : BLOCKS'(0)};

  always @* if (!rst) begin
    if (rsp_valid) each_answer_is_that_of_the_pools: assert (pending && {rsp_status, rsp_addr} == expected);
    a_pool_runs_out: cover (taken && rsp_status == OUT_OF_MEMORY && counts != 0);
    a_free_is_refused: cover (taken && rsp_status == BAD_ADDRESS);
    a_block_is_granted_right_behind_its_free: cover (grant && oldest == just_freed);
    a_block_is_freed_right_behind_its_grant: cover (recount && place == just_granted);
    an_init_frees_a_block: cover (restart && counts != 0);
    the_most_answers_wait: cover (full);
  end
endmodule
