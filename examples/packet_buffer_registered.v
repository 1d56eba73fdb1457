// The packet buffer with a register on every port, so that `make packet-buffer` times every path.

module packet_buffer_registered (
  input  wire        clk,
  input  wire [73:0] inputs,
  output reg  [69:0] outputs
);
  reg  [73:0] held;
  wire [69:0] driven;
  always @(posedge clk) {held, outputs} <= {inputs, driven};

  packet_buffer buffer (
    .clk(clk), .rst(held[73]), .in_valid(held[72]), .in_outputs(held[71:68]), .out_room(held[67:64]), .in_frame(held[63:0]),
    .in_ready(driven[69]), .almost_full(driven[68]), .out_valid(driven[67:64]), .out_frame(driven[63:0])
  );
endmodule
