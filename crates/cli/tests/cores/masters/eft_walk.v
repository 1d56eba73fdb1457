// Sets up a heap of 160 minimum blocks, and prints EFT's insides in each cycle of one alloc and one free.
module bench;
  reg         clk = 0, rst = 1, req_valid = 0;
  reg  [1:0]  req_op;
  reg  [31:0] req_size, req_addr;
  wire        req_ready, rsp_valid;
  wire [31:0] rsp_addr;
  always #5 clk = !clk;
  heap core(.clk(clk), .rst(rst), .req_valid(req_valid), .req_ready(req_ready), .req_op(req_op),
            .req_size(req_size), .req_addr(req_addr), .rsp_valid(rsp_valid), .rsp_ready(1'b1),
            .rsp_status(), .rsp_addr(rsp_addr));

  task show(input [1:0] op);
    integer n;
    begin
      $write("op=%0d state=%0d phase=%0d cursor=%0d answers=%0d answer=%0d", op, core.state_q,
             core.tree.phase_q, core.extents.position_q, rsp_valid, rsp_addr / 16);
      for (n = 0; n < 5; n = n + 1)
        $write(" marks%0d=%0d link%0d=%0d lead%0d=%0d", n, core.extents.marks.words[n],
               n, core.extents.links.words[n], n, core.extents.leads.words[n] / 2);
      for (n = 0; n < 3; n = n + 1)
        $write(" entry%0d=%0d entry%0d=%0d entry%0d=%0d entry%0d=%0d",
               4 * n, core.tree.lanes_0.words[n], 4 * n + 1, core.tree.lanes_1.words[n],
               4 * n + 2, core.tree.lanes_2.words[n], 4 * n + 3, core.tree.lanes_3.words[n]);
      $write("\n");
    end
  endtask

  // `blocks` is an alloc's length, or the first minimum block of the block to free.
  task ask(input [1:0] op, input [31:0] blocks, input shown);
    begin
      while (!req_ready) @(negedge clk);
      {req_valid, req_op, req_size, req_addr} = {1'b1, op, {2{blocks << 4}}};
      @(negedge clk) req_valid = 0;
      while (!req_ready) begin
        if (shown) show(op);
        @(negedge clk);
      end
      if (shown) show(op);
    end
  endtask

  initial begin
    repeat (2) @(negedge clk);
    rst = 0;
    ask(0, 20, 0); ask(0, 6, 0); ask(0, 14, 0); ask(0, 50, 0); ask(0, 30, 0);
    ask(1, 20, 0); ask(1, 40, 0);
    ask(0, 30, 1);
    ask(1, 90, 1);
    $finish;
  end
endmodule
