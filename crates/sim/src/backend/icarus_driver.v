// Takes one line of inputs a cycle, and answers with a line of that cycle's outputs.
module `DRIVER;
  localparam STDIN = 32'h8000_0000, STDOUT = 32'h8000_0001;

  reg clk = 0, probed;
  reg [`INPUT_BITS-1:0] inputs;
  wire [`OUTPUT_BITS-1:0] outputs;
  wire [`PROBE_BITS-1:0] probe;
  wire [31:0] rams;

  `HARNESS harness (clk, inputs, outputs, probe, rams);

  initial begin
    #1;
    while ($fscanf(STDIN, "%h %h", probed, inputs) == 2) begin
      clk = 1;
      #1 $write("\n@pins %h %h", rams, outputs);
      if (probed) $write(" %h", probe);
      $write("\n");
      $fflush(STDOUT);
      clk = 0;
      #1;
    end
    $finish;
  end
endmodule
