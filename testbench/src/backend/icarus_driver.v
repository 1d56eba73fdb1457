// Takes one line of inputs a cycle, and answers with a line of that cycle's outputs.
module `DRIVER;
  localparam STDIN = 32'h8000_0000, STDOUT = 32'h8000_0001;

  reg clk = 0, probed, rst, req_valid, rsp_ready, mem_ready, mem_rvalid;
  reg [1:0] req_op;
  reg [31:0] req_size, req_addr, mem_rdata;
  wire req_ready, rsp_valid, mem_valid, mem_we;
  wire [1:0] rsp_status;
  wire [31:0] rsp_addr, mem_addr, mem_wdata;
  wire [`PROBE_BITS-1:0] probe;

  `HARNESS harness (
    clk, rst, req_valid, req_op, req_size, req_addr, rsp_ready, mem_ready, mem_rvalid, mem_rdata,
    req_ready, rsp_valid, rsp_status, rsp_addr, mem_valid, mem_we, mem_addr, mem_wdata, probe
  );

  initial begin
    #1;
    while ($fscanf(STDIN, "%h %h %h %h %h %h %h %h %h %h", probed, rst, req_valid, req_op,
                   req_size, req_addr, rsp_ready, mem_ready, mem_rvalid, mem_rdata) == 10) begin
      clk = 1;
      #1 $write("\n@pins %h %h %h %h %h %h %h %h", req_ready, rsp_valid, rsp_status, rsp_addr,
                mem_valid, mem_we, mem_addr, mem_wdata);
      if (probed) $write(" %h", probe);
      $write("\n");
      $fflush(STDOUT);
      clk = 0;
      #1;
    end
    $finish;
  end
endmodule
