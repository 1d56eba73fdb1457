// Reset comes first, may come again at any moment, and lasts two cycles or more.
module formal_reset (
  input  wire clk, wants_reset,
  output wire rst,
  output reg  was_reset = 1
);
  reg [1:0] left = 2'b11;
  assign rst = wants_reset || left != 0;
  always @(posedge clk) {was_reset, left} <= {rst, 1'b0, left[1] || rst && !was_reset};
endmodule
