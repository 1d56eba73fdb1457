// Allocs of 20 bytes on a sound core. The checker sees its pins through a line that a test adds.

module bench;
  reg clk = 0, waited = 0;
  integer cycle = 0, accepted = 0, answered = 0;
  always #1 clk = !clk;

  wire true_rst = cycle < 2, req_valid = !true_rst, rsp_ready = waited;
  wire true_ready, true_valid, failed;
  wire [1:0] true_status;
  wire [31:0] true_addr;
  wire [1:0] req_op = 0;
  wire [31:0] req_addr = 0;
  heap dut (
    .*, .rst(true_rst), .req_size(32'd20), .req_ready(true_ready), .rsp_valid(true_valid),
    .rsp_status(true_status), .rsp_addr(true_addr)
  );

  reg rst, req_ready, rsp_valid;
  reg [1:0] rsp_status;
  reg [31:0] req_size, rsp_addr;
  wire third = accepted == 3 && true_valid;
  always @* begin
    {rst, req_size, req_ready, rsp_valid, rsp_status, rsp_addr} = {true_rst, 32'd20, true_ready, true_valid, true_status, true_addr};
    // TAMPER
  end
  heap_checker watch (.*);

  always @(posedge clk) begin
    cycle <= cycle + 1;
    waited <= true_valid === 1'b1 && !waited;
    if (req_valid && req_ready) accepted <= accepted + 1;
    if (true_valid && rsp_ready) answered <= answered + 1;
    if (cycle == 400) begin
      $display("failed %0d", failed);
      $finish;
    end
  end
endmodule
