// A slave on AXI4-Lite and, with HAS_MEMORY, a master.

axi4_lite_rules #(.ADDRESS_BITS($bits(s_axi_awaddr)), .PATIENCE(`PATIENCE)) the_slave (
  .excused, .under_way(),
  .clk, .rst(in_reset),
  .awvalid(s_axi_awvalid), .awready(s_axi_awready), .awaddr(s_axi_awaddr), .awprot(s_axi_awprot),
  .wvalid(s_axi_wvalid), .wready(s_axi_wready), .wdata(s_axi_wdata), .wstrb(s_axi_wstrb),
  .bvalid(s_axi_bvalid), .bready(s_axi_bready), .bresp(s_axi_bresp), .arvalid(s_axi_arvalid),
  .arready(s_axi_arready), .araddr(s_axi_araddr), .arprot(s_axi_arprot), .rvalid(s_axi_rvalid),
  .rready(s_axi_rready), .rdata(s_axi_rdata), .rresp(s_axi_rresp)
);

`ifdef HAS_MEMORY
axi4_lite_rules #(.PROVE_MASTER(1)) the_master (
  .excused(1'b0), .under_way(uses_memory),
  .clk, .rst(in_reset),
  .awvalid(m_axi_awvalid), .awready(m_axi_awready), .awaddr(m_axi_awaddr), .awprot(m_axi_awprot),
  .wvalid(m_axi_wvalid), .wready(m_axi_wready), .wdata(m_axi_wdata), .wstrb(m_axi_wstrb),
  .bvalid(m_axi_bvalid), .bready(m_axi_bready), .bresp(m_axi_bresp), .arvalid(m_axi_arvalid),
  .arready(m_axi_arready), .araddr(m_axi_araddr), .arprot(m_axi_arprot), .rvalid(m_axi_rvalid),
  .rready(m_axi_rready), .rdata(m_axi_rdata), .rresp(m_axi_rresp)
);
`else
assign uses_memory = 0;
`endif

reg refused = 0, data_first = 0, reads_address = 0;
always @(posedge clk) if (running) begin
  if (s_axi_bvalid && s_axi_bresp != 0) refused <= 1;
  if (s_axi_awready && !s_axi_wready) data_first <= 1;
  if (s_axi_arvalid && s_axi_arready) reads_address <= s_axi_araddr == `ADDRESS;
  a_read_follows_a_refused_write_and_one_with_its_data_first: cover (refused && data_first && s_axi_rvalid);
`ifdef GRANTS_SOON
  a_granted_address_is_read: cover (reads_address && $rose(s_axi_rvalid) && s_axi_rdata != 0);
`endif
end

`ifdef STAND_IN
// An access ends on the edge before its response is first offered.
reg b_waited = 0, r_waited = 0, read_taken = 0;
reg `OFFSET write_offset = 0, read_offset = 0;
reg [31:0] write_data = 0;
reg [3:0] write_strobes = 0;
wire wrote = started && s_axi_bvalid && !b_waited, read_shows = started && s_axi_rvalid && !r_waited;
wire read_open = read_taken && !read_shows, read_ended = read_shows;
wire `OFFSET ended_offset = read_offset;
wire [31:0] read_data = s_axi_rdata;
wire write_fails = s_axi_bresp != 0, read_fails = s_axi_rresp != 0;
always @(posedge clk) begin
  b_waited <= running && s_axi_bvalid && !s_axi_bready;
  r_waited <= running && s_axi_rvalid && !s_axi_rready;
  read_taken <= running && (read_open || s_axi_arvalid && s_axi_arready);
  // What these take while valid is low is never looked at.
  if (s_axi_awready) write_offset <= s_axi_awaddr & ~64'd3;
  if (s_axi_wready) {write_data, write_strobes} <= {s_axi_wdata, s_axi_wstrb};
  if (s_axi_arready) read_offset <= s_axi_araddr & ~64'd3;
end
`ifdef HAS_MEMORY
wire memory_fails = m_axi_bvalid && m_axi_bresp != 0 || m_axi_rvalid && m_axi_rresp != 0;
wire core_writes = core__mem_valid && core__mem_we, core_reads = core__mem_valid && !core__mem_we;
`OURS(core__its_accesses_reach_memory_unchanged, 1,
  (!m_axi_awvalid || core_writes && m_axi_awaddr == core__mem_addr)
  && (!m_axi_wvalid || core_writes && m_axi_wdata == core__mem_wdata && m_axi_wstrb == 15)
  && (!m_axi_arvalid || core_reads && m_axi_araddr == core__mem_addr))
`OURS(core__an_access_is_over_when_memory_has_it, core__mem_valid,
  core__mem_ready == (core__mem_we ? m_axi_bvalid : m_axi_arvalid && m_axi_arready))
`OURS(core__it_gets_what_memory_read, 1, core__mem_rvalid == m_axi_rvalid && (!m_axi_rvalid || core__mem_rdata == m_axi_rdata))
`else
wire memory_fails = 0;
`endif
`define REPORTS_REFUSALS
`include "registers.svh"
`endif
