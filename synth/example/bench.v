// Runs the self-test, and prints the LEDs.
module bench;
  reg        clk = 0;
  wire [7:0] led;
  top top (.clk(clk), .led(led));

  initial begin
    repeat (2000) #1 clk = !clk;
    $display("passed %b, failed %b, objects %0d", led[7], led[6], led[5:0]);
  end
endmodule
