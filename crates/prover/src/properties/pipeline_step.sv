// One step of an induction for a pipelined core, which is never at rest.
//
// A step belongs to one cycle, its cycle 0, which accepts a request or does not. That request's writes
// fall on the edge that ends cycle INTERVAL. The tables just before that edge are assumed to satisfy the
// invariant, and those after it are where the next cycle's step begins. All other registers start as
// anything at all, so any request may be just ahead, and any may follow.
//
// The response queue is replaced by ideal_ring.sv. slot_ring.sv proves that the real one keeps order,
// and core.sv proves the handshakes and times.
//
// At a latency of 4, the writes fall on the edge that ends cycle 2, and the probes freeze after it while
// the answer catches up. An init writes its tables one edge early, over those of the request ahead. So
// that request need only answer rightly, and the init may assume nothing.
module formal_step (
  input  wire [3:0]  step,
  input  wire [15:0] answer_due, rest_due,
  input  wire        clk, req_valid, wants_response,
  input  wire [3:0]  any_op,
  input  wire [31:0] req_size, req_addr,
  output wire        last,
  output wire [63:0] route
);
  wire rsp_ready;
  `include "step_setup.svh"
  assign rsp_ready = wants_response || !RESPONSES_WAIT;

  wire ended = LATENCY == 4 && cycle == rest_due;
  `include "probes.vh"

  wire writes = cycle == rest_due - LATENCY / 2;
  reg  seeded, overtaken, afresh;
  always @(posedge clk) begin
    seeded <= seeding;
    if (writes) {overtaken, afresh} <= {seeding, seeded};
  end
  always @(posedge clk)
    if (step == RESET) assumed <= 1;
    else if (first) assumed <= begins_as_named;
    else if (writes) assumed <= assumed && (invariant || seeded);

  wire [63:0] steering;
  assign route = writes && is_request ? steering : 0;

  reg [3:0]   op;
  reg [31:0]  size, addr;
  reg [34:0]  kept;
  reg         reserved_rightly;
  wire        answered;
  wire [33:0] response;
  assign {answered, response} = cycle == answer_due ? {rsp_valid, rsp_status, rsp_addr} : kept;
  always @(posedge clk) begin
    if (first) {op, size, addr} <= {4'(req_op), req_size, req_addr};
    if (first) reserved_rightly <= reserves == accepted && (has_room || !reserves);
    kept <= {answered, response};
  end

  always @* if (last) begin
    each_request_and_nothing_else_queues_one_answer: assert (answered == is_request);
    if (RESPONSES_WAIT) each_request_reserves_a_slot_that_is_there: assert (reserved_rightly);
    if (LATENCY == 4) only_an_init_starts_afresh: assert (!afresh || step == RESET || step == INIT && response[33:32] == OK);
    if (LATENCY == 4) alloc__an_init_overtakes_it: cover (overtaken && response[33:32] == OK);
  end

  // Counts are written in the cycle after acceptance, at either interval.
  reg [BLOCKS*COUNT_BITS-1:0] earlier_counts;
  always @(posedge clk) earlier_counts <= stored_counts;
  wire [BLOCKS*COUNT_BITS-1:0] counts_in_step = INTERVAL == 1 ? stored_counts : earlier_counts;
  wire                         assumes = writes;
  `include "goals.svh"
endmodule
