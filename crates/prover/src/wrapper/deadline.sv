// Says when `waiting` has been high for more than LIMIT cycles on end, none of them excused.

module deadline #(parameter LIMIT = 1) (
  input clk, waiting, excused,
  output missed
);
  // In unary, "at least n cycles" is one bit, which keeps the prover's invariants short.
  reg [LIMIT:0] waited = 0;
  always @(posedge clk) waited <= waiting && !excused ? {waited, 1'b1} : 0;
  assign missed = waited[LIMIT];
endmodule
