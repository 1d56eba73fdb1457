// Asks `heap` for 72 bytes, and prints the address. Only the clock and the reset ever change:
// every other input holds the value of its initialiser, which wakes no `always @*` in SystemVerilog.
module bench;
  reg clk = 0, rst = 1, high = 1, low = 0;
  reg [31:0] size = 72, zero = 0;
  wire valid;
  wire [31:0] address;
  always #5 clk = !clk;

`ifdef NATIVE
  heap heap (
`ifdef HEAP_RAM
    .heap_valid(low), .heap_we(low), .heap_addr(zero), .heap_wdata(zero), .heap_wstrb(zero[3:0]),
`endif
    .clk(clk), .rst(rst), .req_valid(high), .req_op(zero[1:0]), .req_size(size), .req_addr(zero),
    .rsp_ready(high), .rsp_valid(valid), .rsp_addr(address)
  );
`else
  // With its response never taken, the slave makes one write to ALLOC. ADDRESS is read all along.
  reg [11:0] alloc = 'h00, address_register = 'h04;
  reg [3:0] strobes = 15;
  heap heap (
    .aclk(clk), .aresetn(!rst),
    .s_axi_awvalid(high), .s_axi_awaddr(alloc), .s_axi_awprot(zero[2:0]),
    .s_axi_wvalid(high), .s_axi_wdata(size), .s_axi_wstrb(strobes), .s_axi_bready(low),
    .s_axi_arvalid(high), .s_axi_araddr(address_register), .s_axi_arprot(zero[2:0]),
    .s_axi_rready(high), .s_axi_rvalid(valid), .s_axi_rdata(address)
  );
`endif

  always @(posedge clk) if (!rst && valid && address !== 0) begin
    $display("%h", address);
    $finish;
  end

  initial begin
    repeat (2) @(posedge clk);
    rst <= 0;
    repeat (500) @(posedge clk);
    $finish;
  end
endmodule
