// A favour to the software allocators: counts of leading and trailing zeros, as custom instructions.

module zeros (input wire trailing, input wire [31:0] value, output reg [31:0] count);
  integer place;
  always @* begin
    count = 32;
    for (place = 31; place >= 0; place = place - 1)
      if (value[trailing ? place : 31 - place]) count = place;
  end
endmodule

// They answer VexRiscv in the cycle after its command, which is when its pipeline looks.
module Cfu (
  input wire clk, reset, cmd_valid, rsp_ready,
  input wire [9:0] cmd_payload_function_id,
  input wire [31:0] cmd_payload_inputs_0, cmd_payload_inputs_1,
  output wire cmd_ready,
  output reg rsp_valid,
  output reg [31:0] rsp_payload_outputs_0
);
  wire [31:0] count;
  zeros zeros (.trailing(cmd_payload_function_id[0]), .value(cmd_payload_inputs_0), .count);
  assign cmd_ready = rsp_ready || !rsp_valid;
  always @(posedge clk) begin
    if (cmd_ready) {rsp_valid, rsp_payload_outputs_0} <= {cmd_valid, count};
    if (reset) rsp_valid <= 0;
  end
endmodule
