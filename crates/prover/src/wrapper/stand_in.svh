// The core is cut out, and its outputs may be anything that its interface allows, at any time.
// So the rules here and in registers.svh hold on a heap of any size. Its pins are core__NAME.

wire accepted = core__req_valid && core__req_ready;
wire answered = core__rsp_valid && core__rsp_ready;

// In unary: the requests that the core has yet to answer.
reg [`UNDER_WAY-1:0] unanswered_requests = 0;
always @(posedge clk)
  if (in_reset) unanswered_requests <= 0;
  else if (accepted != answered) unanswered_requests <= accepted ? {unanswered_requests, 1'b1} : unanswered_requests >> 1;
wire awaiting = unanswered_requests[0];
assign core_has_nothing_to_do = core__req_ready && !core__req_valid && !awaiting;

`ifdef LATENCY
// The arbiter counts on a pipeline answering exactly so many cycles after it accepts a request.
reg [`LATENCY-1:0] in_the_pipeline = 0;
always @(posedge clk) in_the_pipeline <= in_reset ? 0 : {in_the_pipeline, accepted};
assign core__rsp_valid = in_the_pipeline[`LATENCY-1];
`else
assign core__rsp_valid = awaiting && core_would_answer;
`endif
`GIVEN(unanswered_requests[`UNDER_WAY-1] && !answered, !core__req_ready)
`ifdef HAS_MEMORY
`GIVEN($past(in_reset), !core__mem_valid)
`GIVEN($past(!in_reset && core__mem_valid && !core__mem_ready),
  core__mem_valid && $stable({core__mem_we, core__mem_addr, core__mem_wdata}))
`endif

`OURS(core__it_is_reset_with_the_wrapper, 1, core__rst == in_reset)
`ifdef LONE_PORT
`OURS(core__it_sees_the_requester_unchanged, 1, `LONE_PORT)
`else
// A core that holds an answer is not ready, and that would excuse any wait.
`OURS(core__each_answer_is_taken_at_once, running && core__rsp_valid, core__rsp_ready)
`endif
