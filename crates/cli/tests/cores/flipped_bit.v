// Flips a bit in the Verilog of a core with --parity: eft on APB, or a free list.

module bench;
  reg clk = 0, rst = 1;
  wire fault;
  always #1 clk = !clk;
  initial #6 rst = 0;
  initial #9000 $finish;

`ifdef ON_APB
  reg s_apb_psel = 0, s_apb_penable = 0, s_apb_pwrite;
  reg [11:0] s_apb_paddr;
  reg [31:0] s_apb_pwdata, value, address, status;
  wire s_apb_pready, s_apb_pslverr;
  wire [31:0] s_apb_prdata;
  heap dut (.*, .pclk(clk), .presetn(!rst), .s_apb_pstrb(4'hf), .s_apb_pprot(3'd0));

  task transfer(input writes, input [11:0] offset, input [31:0] data);
    @(negedge clk) {s_apb_psel, s_apb_penable, s_apb_pwrite, s_apb_paddr, s_apb_pwdata} = {2'b10, writes, offset, data};
    @(negedge clk) s_apb_penable = 1;
    while (!s_apb_pready) @(negedge clk);
    value = s_apb_prdata;
    @(negedge clk) s_apb_psel = 0;
  endtask

  task allocate(input [8*7-1:0] when);
    transfer(1, 'h00, 20);
    transfer(0, 'h04, 0);
    address = value;
    transfer(0, 'h10, 0);
    status = value;
    transfer(0, 'h30, 0);
    $display("%0s: address %0h, status %0d, faults %0d, fault %0d", when, address, status, value, fault);
  endtask

  initial begin
    wait (!rst) allocate("granted");
    // Each alloc starts at the root of the tree.
    #60 dut.core.checked.tree.lanes_0.words[2][1] = !dut.core.checked.tree.lanes_0.words[2][1];
    allocate("flipped");
    transfer(1, 'h1c, 0);
    allocate("cleared");
    transfer(1, 'h18, 1024);
    allocate("afresh");
  end
`else
  reg alloc_ready = 0, free_valid = 0;
  wire alloc_valid, free_ready, bad_free;
  wire [31:0] alloc_addr;
  wire [31:0] free_addr = 0;
  wire [3:0] free_blocks;
  heap dut (.*);

  always @(posedge clk) if (alloc_valid && alloc_ready) $display("granted %0d", alloc_addr);
  initial begin
    #200 dut.checked.stock.ring.words[3][2] = !dut.checked.stock.ring.words[3][2];
    alloc_ready = 1;
    #40 free_valid = 1;
    #20 $display("fault %0d, %0d free, bad_free %0d", fault, free_blocks, bad_free);
  end
`endif
endmodule
