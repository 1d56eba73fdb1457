// One step of an induction. A core at rest, in any state that satisfies its invariant, takes a
// request or waits a cycle; or a core in any state at all is reset. It must come to rest in time,
// satisfy the invariant again, and have done what heap.sv says. Every run is a chain of such steps.
module formal_step (
  // Constants, which the prover sets for each step.
  input wire [3:0]  step,  // A request's code, or one of the three below.
  input wire [15:0] answer_due, rest_due,

  input wire        clk, req_valid, rsp_ready,
  input wire [3:0]  any_op,
  input wire [31:0] req_size, req_addr, any_word,

  // The step's last cycle, if all that is assumed has held.
  output wire        last,
  // The prover follows each value of these bits, in each cycle, as a case of its own. So any bits
  // are sound, and those that steer the core make each case small.
  output wire [63:0] route
);
  `include "step_setup.svh"

  // The probes show the core's registers and RAMs, and freeze when it has come to rest.
  reg  ended = 0;
  wire at_rest;
  always @(posedge clk) ended <= !first && !rst && at_rest;
  `include "probes.vh"

  // All that is assumed, and only of the first cycle.
  always @(posedge clk) if (first) assumed <= step == RESET || at_rest && invariant && begins_as_named;

  wire [63:0] steering;
  assign route = first || rst || ended ? 0 : steering;

  reg [3:0]  op;
  reg [31:0] size, addr, answer;
  reg [1:0]  status;
  reg        owed = 0, answered = 0, held = 0;
  reg        unasked = 0, dropped = 0, late = 0, misready = 0;
  always @(posedge clk) if (first) {op, size, addr} <= {4'(req_op), req_size, req_addr};

  // A wait may begin with a response on offer. `answered` is about the step's own request.
  wire        watching = !rst && !ended;
  wire        shown = watching && rsp_valid;
  wire        is_answered = answered || shown && !first;
  wire [33:0] response = shown && !held ? {rsp_status, rsp_addr} : {status, answer};
  wire        is_unasked = unasked || shown && !(first ? step == WAIT : owed);
  wire        is_dropped = dropped || watching && held && !(shown && {rsp_status, rsp_addr} == {status, answer});
  wire        is_late = late || is_request && !first && !is_answered && (cycle == answer_due || at_rest);
  wire        is_misready = misready || watching && req_ready != (at_rest && !rsp_valid);
  always @(posedge clk) begin
    owed <= first && is_request || (owed || shown) && !(shown && rsp_ready);
    held <= shown && !rsp_ready;
    {answered, status, answer} <= {is_answered, response};
    {unasked, dropped, late, misready} <= {is_unasked, is_dropped, is_late, is_misready};
  end

  always @* if (last) begin
    responses_are_asked_for: assert (!is_unasked);
    a_response_is_held_until_taken: assert (!is_dropped);
    answers_within_the_bound: assert (!is_late);
    comes_to_rest_within_the_bound: assert (at_rest);
    is_ready_exactly_when_at_rest_with_no_response: assert (!is_misready);
    wait__a_response_waits: cover (held);
  end

`ifdef LOCAL
  `include "invariant.svh"
`else
  wire [BLOCKS*COUNT_BITS-1:0] counts_in_step = stored_counts;
  wire                         assumes = first, overtaken = 0;
  `include "goals.svh"
`endif
`ifdef HAS_HEADERS
  `include "step_memory.svh"
`elsif HAS_BOOKS
  `include "step_books.svh"
`endif
endmodule
