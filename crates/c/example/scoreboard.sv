// A million cycles of random requests on heap.v, beside the model and the reference.
//
//   hwalloc generate --core eft --heap 4K --base 0x1000 --name heap -o heap.v --timescale 1ns/1ps

module scoreboard;
  import hwalloc_pkg::*;

  logic clk = 0, rst = 1, req_valid = 0, rsp_ready = 0, req_ready, rsp_valid;
  logic [1:0] req_op = 0, rsp_status;
  logic [31:0] req_size = 0, req_addr = 0, rsp_addr;
  heap dut (.*);
  initial forever #5 clk = !clk;

  Model model = new("", "heap.v");
  Reference expected = new("", "heap.v");
  int cycles = 0, answers = 0;
  int unsigned blocks[32], address;
  status_e status;

  function automatic void compare(string pin, logic [31:0] value);
    if (model.get(pin) != 64'(value)) $fatal(1, "cycle %0d: %s differs from the model", cycles, pin);
  endfunction

  always @(posedge clk) begin
    model.set("rst", 64'(rst));
    model.set("req_valid", 64'(req_valid));
    model.set("req_op", 64'(req_op));
    model.set("req_size", 64'(req_size));
    model.set("req_addr", 64'(req_addr));
    model.set("rsp_ready", 64'(rsp_ready));
    model.tick();
    if (!rst) begin
      compare("req_ready", 32'(req_ready));
      compare("rsp_valid", 32'(rsp_valid));
      if (rsp_valid && rsp_ready) begin
        compare("rsp_addr", rsp_addr);
        if (int'(rsp_status) != status || rsp_addr != address) $fatal(1, "answer %0d differs from the reference", answers);
        if (rsp_addr != 0) blocks[$urandom_range(31)] = rsp_addr;
        answers++;
      end
      if (req_valid && req_ready) status = expected.request(32'(req_op), req_size, req_addr, address);
    end

    cycles++;
    rst <= cycles < 2;
    {req_valid, rsp_ready} <= 2'($urandom);
    req_op <= 2'($urandom_range(499) == 0 ? INIT : $urandom_range(1));
    req_size <= $urandom_range(1) == 0 ? $urandom_range(200) : 16 * $urandom_range(256);
    req_addr <= blocks[$urandom_range(31)];
    if (cycles == 1_000_000) begin
      $display("%0d cycles and %0d answers agree", cycles, answers);
      $finish;
    end
  end
endmodule
