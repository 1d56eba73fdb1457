// The countdown ends on time, at the candidate that a walk over all of them finds highest.
module formal_countdown (
  input wire              clk,
  input wire              wants_reset,
  input wire              wants_load,
  input wire [`WIDTH-1:0] offered
);
  localparam BITS = $clog2(`WIDTH);

  wire rst, done, found;
  formal_reset reset (.clk, .wants_reset, .rst, .was_reset());

  // Bit i is set when the answer is i cycles away.
  reg  [BITS:0]     due = 0, highest, expected;
  reg               any;
  wire              load = wants_load && !rst && due == 0;
  wire [`WIDTH-1:0] candidates = load ? offered : 0;
  wire [BITS-1:0]   address;
  `TOP countdown (.clk, .rst, .load, .candidates, .done, .found, .address);

  always @* begin
    highest = 0;
    for (int i = 0; i < `WIDTH; i++) if (offered[i]) highest = i;
  end

  always @(posedge clk) begin
    due <= rst ? 0 : load ? 1 << BITS : due >> 1;
    if (load) {any, expected} <= {offered != 0, highest};
  end

  always @* if (!rst) begin
    takes_a_cycle_for_each_address_bit: assert (done == due[0]);
    if (done) begin
      finds_the_highest_candidate: assert (found == any && (!any || BITS == 0 || address == expected));
      a_candidate_is_found: cover (found);
    end
  end
endmodule
