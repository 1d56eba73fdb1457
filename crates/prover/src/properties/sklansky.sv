// The Sklansky detector equals a walk from bit 0 to the first zero.
module formal_sklansky (
  input wire              clk,
  input wire [`WIDTH-1:0] flags
);
  wire [`WIDTH-1:0] first, seen;
  `TOP detector (.*);

  reg [`WIDTH-1:0] naive_first, naive_seen;
  reg              zero_seen;
  always @* begin
    zero_seen = 0;
    for (int i = 0; i < `WIDTH; i++) begin
      naive_first[i] = !flags[i] && !zero_seen;
      if (!flags[i]) zero_seen = 1;
      naive_seen[i] = zero_seen;
    end
    equals_a_walk_to_the_first_zero:
      assert (`ifdef HAS_first first == naive_first && `endif `ifdef HAS_seen seen == naive_seen && `endif 1);
  end
endmodule
