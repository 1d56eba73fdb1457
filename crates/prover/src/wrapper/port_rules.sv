// The rules of one requester's requests and responses, native or on AXI4-Stream, and its bound.
//
// The requests may be anything at all. rst must be high in the first cycle.

module port_rules #(
  // The edges from a request's acceptance to its response, for a port that takes each response at once.
  // It is checked only with TIMED.
  parameter PATIENCE = 1
) (
  input clk, rst,
  input settled,  // The core has set itself up since reset.
  input core_has_nothing_to_do,
  input s_tvalid, s_tready, m_tvalid, m_tready,
  input [33:0] response
);
  reg started = 0;
  always @(posedge clk) started <= 1;

  wire accepted = s_tvalid && s_tready, taken = m_tvalid && m_tready;

  // In unary: the requests under way; and for each age, whether a request that is so old is under way.
  reg [7:0] under_way = 0;
  reg [PATIENCE-1:0] ages = 0;
  reg prompt = 1;
  wire [PATIENCE-1:0] older;
  for (genvar age = 0; age < PATIENCE; age++) assign older[age] = (ages >> (age + 1)) != 0;
  always @(posedge clk)
    if (rst) {under_way, ages, prompt} <= 1;
    else begin
      if (accepted != taken) under_way <= accepted ? {under_way, 1'b1} : under_way >> 1;
      ages <= {taken ? ages & older : ages, accepted};
      if (m_tvalid && !m_tready || accepted && !settled) prompt <= 0;
    end

  `OURS(reset_clears_the_response, $past(rst), !m_tvalid)
  `OURS(a_response_stays_until_taken, $past(!rst && m_tvalid && !m_tready), m_tvalid && $stable(response))
  `OURS(each_response_has_its_request, m_tvalid, under_way[0])
  `OURS(few_requests_are_under_way, 1, !under_way[7])
`ifdef TIMED
  `OURS(answers_within_its_bound_whatever_the_others_do, prompt && ages[PATIENCE-1], m_tvalid)
`endif

`ifdef STAND_IN
  wire forgotten;
  deadline #(3) deadline (
    .clk, .excused(!core_has_nothing_to_do), .waiting(!rst && !m_tvalid && (under_way[0] || !s_tready)), .missed(forgotten)
  );
  `OURS(core__it_is_never_idle_while_this_port_waits, 1, !forgotten)
`endif

`ifdef GRANTS_SOON
  always @(posedge clk) if (started && !rst) a_granted_address_waits: cover (m_tvalid && !m_tready && response[31:0] != 0);
`endif
endmodule
