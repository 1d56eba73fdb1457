// Requesters on native pins or streams. EACH_PORT applies PORT to the pins of each.

assign uses_memory = 0;
reg settled = 0;
always @(posedge clk) settled <= !in_reset && (settled || core_req_ready);

`define PORT(name, offers, accepts, answers, takes, status, address) \
  port_rules #(`PATIENCE) name ( \
    .clk, .rst(in_reset), .settled, .core_has_nothing_to_do, .s_tvalid(offers), .s_tready(accepts), \
    .m_tvalid(answers), .m_tready(takes), .response({status, address}) \
  );
`EACH_PORT

`ifdef STAND_IN
`ifdef HAS_RAM
`OURS(core__the_RAM_never_stalls_it, 1, core__mem_ready && core__mem_rvalid == $past(!in_reset && core__mem_valid && !core__mem_we))
`elsif HAS_MEMORY
`OURS(core__it_sees_memory_unchanged, 1,
  {mem_valid, mem_we, mem_addr, mem_wdata, mem_ready, mem_rvalid, mem_rdata}
  == {core__mem_valid, core__mem_we, core__mem_addr, core__mem_wdata, core__mem_ready, core__mem_rvalid, core__mem_rdata})
`endif
`endif

`ifdef HAS_RAM
wire reads = !in_reset && heap_valid && heap_ready && !heap_we;
wire outside = heap_addr < `BASE || heap_addr >= `BASE + `HEAP;
`OURS(each_read_of_the_heap_is_answered_in_the_next_cycle, 1, heap_rvalid == $past(reads))
`OURS(a_read_outside_the_heap_gives_0, $past(reads && outside), heap_rdata == 0)
`endif
