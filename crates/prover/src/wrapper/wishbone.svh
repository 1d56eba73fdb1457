// A slave on Wishbone and, with HAS_MEMORY, a master.

wishbone_rules #(.ADDRESS_BITS($bits(s_wb_adr)), .PATIENCE(`PATIENCE)) the_slave (
  .excused, .under_way(),
  .clk, .rst(in_reset), .cyc(s_wb_cyc), .stb(s_wb_stb), .we(s_wb_we), .adr(s_wb_adr), .sel(s_wb_sel),
  .dat_w(s_wb_dat_w), .ack(s_wb_ack), .err(1'b0)
);

`ifdef HAS_MEMORY
wishbone_rules #(.PROVE_MASTER(1), .ADDRESS_BITS($bits(m_wb_adr))) the_master (
  .excused(1'b0), .under_way(uses_memory),
  .clk, .rst(in_reset), .cyc(m_wb_cyc), .stb(m_wb_stb), .we(m_wb_we), .adr(m_wb_adr), .sel(m_wb_sel),
  .dat_w(m_wb_dat_w), .ack(m_wb_ack), .err(m_wb_err)
);
`else
assign uses_memory = 0;
`endif

reg dropped = 0;
always @(posedge clk) if (running) begin
  if ($past(!in_reset && s_wb_cyc && s_wb_stb && !s_wb_ack) && !s_wb_cyc) dropped <= 1;
  an_access_follows_a_dropped_cycle: cover (dropped && s_wb_ack);
`ifdef GRANTS_SOON
  a_granted_address_is_read: cover (s_wb_ack && !s_wb_we && s_wb_adr == `ADDRESS && s_wb_dat_r != 0);
`endif
end

`ifdef STAND_IN
wire access_open = s_wb_cyc && s_wb_stb, access_ends = s_wb_ack, access_writes = s_wb_we;
wire `OFFSET access_offset = s_wb_adr << `OMITTED_BITS;
wire [31:0] access_data = s_wb_dat_w, read_data = s_wb_dat_r;
wire [3:0] access_strobes = s_wb_sel;
`ifdef HAS_MEMORY
wire memory_fails = m_wb_err, memory_ends = m_wb_ack || m_wb_err;
wire [31:0] memory_address = m_wb_adr << `OMITTED_BITS;
`OURS(core__its_accesses_reach_memory_unchanged, m_wb_stb,
  core__mem_valid && m_wb_we == core__mem_we && m_wb_sel == 15 && memory_address[31:2] == core__mem_addr[31:2]
  && (!m_wb_we || m_wb_dat_w == core__mem_wdata))
`OURS(core__an_access_is_over_when_memory_has_it, core__mem_valid, core__mem_ready == memory_ends)
`OURS(core__it_gets_what_memory_read, 1,
  core__mem_rvalid == $past(!in_reset && memory_ends && !m_wb_we) && (!core__mem_rvalid || core__mem_rdata == $past(m_wb_dat_r)))
`else
wire memory_fails = 0;
`endif
`include "held_access.svh"
`include "registers.svh"
`endif
