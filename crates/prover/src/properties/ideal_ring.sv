// Stands in for the response queue: it has room at any time, or none, and shows each answer at once.
module `RING (
  input  wire              clk, rst, reserve, push, ready,
  input  wire [`WIDTH-1:0] pushed,
  output wire              room,
  output reg               valid,
  output reg  [`WIDTH-1:0] front
);
  wire free_garbage;
  assign room = free_garbage;
  always @(posedge clk) {valid, front} <= {push && !rst, pushed};
endmodule
