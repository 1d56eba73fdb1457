// PicoRV32, memory and the module `heap` on an AXI4-Lite crossbar: the core can reach memory while
// the CPU waits for a register. The registers are at 0x4000_0000. Define HAS_MASTER for rbs and obs.

module soc (
  input wire clk, reset,
  output wire trap, host_valid,
  output wire [1:0] host_port,
  output wire [7:0] host_data
);
  // Logic that followed an input directly would be simulated again on every clock change.
  reg rst;
  always @(posedge clk) rst <= reset;

  wire awvalid, wvalid, bready, arvalid, rready;
  wire [31:0] awaddr, wdata, araddr, memory_rdata, registers_rdata;
  wire [3:0] wstrb;
  wire registers_awready, registers_wready, registers_bvalid, registers_arready, registers_rvalid;
  wire core_awvalid, core_wvalid, core_arvalid;
  wire [31:0] core_awaddr, core_wdata, core_araddr;
  wire [3:0] core_wstrb;

  // Memory takes one access a cycle, the CPU's first. Neither master ever leaves a response waiting.
  wire cpu_writes = awvalid && wvalid && !awaddr[30];
  wire cpu_reads = arvalid && !araddr[30];
  wire cpu_served = cpu_writes || cpu_reads;
  wire core_writes = !cpu_served && core_awvalid && core_wvalid;
  wire core_reads = !cpu_served && core_arvalid;
  reg cpu_bvalid, cpu_rvalid, core_bvalid, core_rvalid;
  always @(posedge clk)
    {cpu_bvalid, cpu_rvalid, core_bvalid, core_rvalid} <=
      rst ? 4'b0 : {cpu_writes, cpu_reads, core_writes, core_reads};

  memory memory (
    .clk, .rst, .host_valid, .host_port, .host_data,
    .valid(cpu_served || core_writes || core_reads),
    .address(cpu_writes ? awaddr : cpu_reads ? araddr : core_writes ? core_awaddr : core_araddr),
    .write_data(cpu_writes ? wdata : core_wdata),
    .strobes(cpu_writes ? wstrb : core_writes ? core_wstrb : 4'b0),
    .read_data(memory_rdata)
  );

  wire pcpi_valid, pcpi_wr, pcpi_wait, pcpi_ready;
  wire [31:0] pcpi_insn, pcpi_rs1, pcpi_rs2, pcpi_rd;
  coprocessor coprocessor (
    .clk, .rst, .valid(pcpi_valid), .insn(pcpi_insn), .rs1(pcpi_rs1), .rs2(pcpi_rs2),
    .wr(pcpi_wr), .rd(pcpi_rd), .waits(pcpi_wait), .ready(pcpi_ready)
  );

  // PicoRV32 keeps a write's address up until its response, so the address also steers the data.
  picorv32_axi #(`CPU) cpu (
    .clk, .resetn(!rst), .trap,
    .mem_axi_awvalid(awvalid), .mem_axi_awaddr(awaddr),
    .mem_axi_awready(awaddr[30] ? registers_awready : cpu_writes),
    .mem_axi_wvalid(wvalid), .mem_axi_wdata(wdata), .mem_axi_wstrb(wstrb),
    .mem_axi_wready(awaddr[30] ? registers_wready : cpu_writes),
    .mem_axi_bvalid(cpu_bvalid || registers_bvalid), .mem_axi_bready(bready),
    .mem_axi_arvalid(arvalid), .mem_axi_araddr(araddr),
    .mem_axi_arready(araddr[30] ? registers_arready : cpu_reads),
    .mem_axi_rvalid(cpu_rvalid || registers_rvalid), .mem_axi_rready(rready),
    .mem_axi_rdata(cpu_rvalid ? memory_rdata : registers_rdata),
    .pcpi_valid, .pcpi_insn, .pcpi_rs1, .pcpi_rs2, .pcpi_wr, .pcpi_rd, .pcpi_wait, .pcpi_ready, .irq(32'b0)
  );

`ifndef ON_PCPI
  heap heap (
`ifdef HAS_MASTER
    .m_axi_awvalid(core_awvalid), .m_axi_awready(core_writes), .m_axi_awaddr(core_awaddr),
    .m_axi_wvalid(core_wvalid), .m_axi_wready(core_writes),
    .m_axi_wdata(core_wdata), .m_axi_wstrb(core_wstrb),
    .m_axi_bvalid(core_bvalid), .m_axi_bresp(2'b0),
    .m_axi_arvalid(core_arvalid), .m_axi_arready(core_reads), .m_axi_araddr(core_araddr),
    .m_axi_rvalid(core_rvalid), .m_axi_rdata(memory_rdata), .m_axi_rresp(2'b0),
`endif
    .s_axi_awvalid(awvalid && awaddr[30]), .s_axi_awready(registers_awready),
    .s_axi_awaddr(awaddr[`ADDRESS_BITS-1:0]), .s_axi_awprot(3'b0),
    .s_axi_wvalid(wvalid && awaddr[30]), .s_axi_wready(registers_wready),
    .s_axi_wdata(wdata), .s_axi_wstrb(wstrb),
    .s_axi_bvalid(registers_bvalid), .s_axi_bready(bready),
    .s_axi_arvalid(arvalid && araddr[30]), .s_axi_arready(registers_arready),
    .s_axi_araddr(araddr[`ADDRESS_BITS-1:0]), .s_axi_arprot(3'b0),
    .s_axi_rvalid(registers_rvalid), .s_axi_rready(rready), .s_axi_rdata(registers_rdata),
    .aclk(clk), .aresetn(!rst)
  );
`else
  assign {registers_bvalid, registers_rvalid} = 0;
`endif
`ifndef HAS_MASTER
  assign {core_awvalid, core_wvalid, core_arvalid} = 0;
  assign {core_awaddr, core_wdata, core_araddr, core_wstrb} = 0;
`endif
endmodule
