// PicoRV32, memory and the module `heap` on one shared Wishbone bus, as in LiteX: a master keeps it
// until its cycle ends. The registers are at 0x4000_0000. Define HAS_MASTER for rbs and obs,
// or SECOND_CPU for another PicoRV32 in that master's place. A program puts code at the vectors itself.

module soc (
  input wire clk, reset,
  output wire trap, host_valid,
  output wire [1:0] host_port,
  output wire [7:0] host_data
);
  // Logic that followed an input directly would be simulated again on every clock change.
  reg rst;
  always @(posedge clk) rst <= reset;

  wire cpu_cyc, cpu_stb, cpu_we, core_cyc, core_stb, core_we;
  wire [31:0] cpu_adr, cpu_dat_w, core_adr, core_dat_w, memory_dat_r, registers_dat_r;
  wire [3:0] cpu_sel, core_sel;
  wire registers_ack;
  reg memory_ack;

  reg core_owned;
  wire core_owns = core_cyc && (core_owned || !cpu_cyc);
  wire cyc = core_owns || cpu_cyc;
  wire stb = core_owns ? core_stb : cpu_stb;
  wire we = core_owns ? core_we : cpu_we;
  wire [31:0] adr = core_owns ? core_adr : cpu_adr;
  wire [31:0] dat_w = core_owns ? core_dat_w : cpu_dat_w;
  wire [3:0] sel = core_owns ? core_sel : cpu_sel;
  wire ack = memory_ack || registers_ack;
  wire [31:0] dat_r = memory_ack ? memory_dat_r : registers_dat_r;

  wire to_registers = adr[31:30] == 2'b01;
  wire to_memory = cyc && stb && !to_registers && !memory_ack;
  always @(posedge clk) begin
    core_owned <= !rst && core_owns;
    memory_ack <= !rst && to_memory;
  end

  memory memory (
    .clk, .rst, .host_valid, .host_port, .host_data, .valid(to_memory), .address(adr),
    .write_data(dat_w), .strobes(we ? sel : 4'b0), .read_data(memory_dat_r)
  );

  wire pcpi_valid, pcpi_wr, pcpi_wait, pcpi_ready;
  wire [31:0] pcpi_insn, pcpi_rs1, pcpi_rs2, pcpi_rd;
  coprocessor coprocessor (
    .clk, .rst, .valid(pcpi_valid), .insn(pcpi_insn), .rs1(pcpi_rs1), .rs2(pcpi_rs2),
    .wr(pcpi_wr), .rd(pcpi_rd), .waits(pcpi_wait), .ready(pcpi_ready)
  );

  picorv32_wb #(`CPU) cpu (
    .wb_clk_i(clk), .wb_rst_i(rst), .trap,
    .wbm_cyc_o(cpu_cyc), .wbm_stb_o(cpu_stb), .wbm_we_o(cpu_we), .wbm_adr_o(cpu_adr),
    .wbm_sel_o(cpu_sel), .wbm_dat_o(cpu_dat_w), .wbm_dat_i(dat_r), .wbm_ack_i(ack && !core_owns),
    .pcpi_valid, .pcpi_insn, .pcpi_rs1, .pcpi_rs2, .pcpi_wr, .pcpi_rd, .pcpi_wait, .pcpi_ready, .irq(32'b0)
  );

`ifndef ON_PCPI
  heap heap (
`ifdef HAS_MASTER
    .m_wb_cyc(core_cyc), .m_wb_stb(core_stb), .m_wb_we(core_we), .m_wb_adr(core_adr),
    .m_wb_sel(core_sel), .m_wb_dat_w(core_dat_w), .m_wb_dat_r(dat_r),
    .m_wb_ack(ack && core_owns), .m_wb_err(1'b0),
`endif
    .s_wb_cyc(cyc && to_registers), .s_wb_stb(stb), .s_wb_we(we), .s_wb_adr(adr[`ADDRESS_BITS-1:0]), .s_wb_sel(sel),
    .s_wb_dat_w(dat_w), .s_wb_dat_r(registers_dat_r), .s_wb_ack(registers_ack),
    .clk, .rst
  );
`else
  assign registers_ack = 0;
`endif
`ifdef SECOND_CPU
  // It starts once the word before its reset vector is written.
  reg second_runs;
  always @(posedge clk) second_runs <= !rst && (second_runs || to_memory && we && adr == 32'h3f_fefc);
  picorv32_wb #(.BARREL_SHIFTER(1), .ENABLE_FAST_MUL(1), .ENABLE_DIV(1), .PROGADDR_RESET(32'h3f_ff00)) second (
    .wb_clk_i(clk), .wb_rst_i(!second_runs),
    .wbm_cyc_o(core_cyc), .wbm_stb_o(core_stb), .wbm_we_o(core_we), .wbm_adr_o(core_adr),
    .wbm_sel_o(core_sel), .wbm_dat_o(core_dat_w), .wbm_dat_i(dat_r), .wbm_ack_i(ack && core_owns),
    .pcpi_wr(1'b0), .pcpi_rd(32'b0), .pcpi_wait(1'b0), .pcpi_ready(1'b0), .irq(32'b0)
  );
`elsif HAS_MASTER
`else
  assign {core_cyc, core_stb, core_we, core_adr, core_sel, core_dat_w} = 0;
`endif
endmodule
