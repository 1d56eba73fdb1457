// What PicoRV32 has on its port for coprocessors: the module `heap` if ON_PCPI is defined, and else the
// counts of zeros, which answer at once.

module coprocessor (
  input wire clk, rst, valid,
  input wire [31:0] insn, rs1, rs2,
  output wire wr, waits, ready,
  output wire [31:0] rd
);
`ifdef ON_PCPI
  heap heap (
    .clk, .resetn(!rst), .pcpi_valid(valid), .pcpi_insn(insn), .pcpi_rs1(rs1), .pcpi_rs2(rs2),
    .pcpi_wr(wr), .pcpi_rd(rd), .pcpi_wait(waits), .pcpi_ready(ready)
  );
`else
  assign ready = valid && insn[6:0] == 7'h0b && insn[31:25] == 7'h10;
  assign {wr, waits} = {ready, 1'b0};
  zeros zeros (.trailing(insn[12]), .value(rs1), .count(rd));
`endif
endmodule
