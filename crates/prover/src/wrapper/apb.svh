// The rules of the AMBA APB specification.

assign uses_memory = 0;
wire waiting = s_apb_psel && !(s_apb_penable && s_apb_pready);
wire late;
deadline #(`PATIENCE) deadline (.clk, .excused, .waiting(!in_reset && waiting), .missed(late));

// A transfer has one cycle of set-up, and then stays unchanged until it ends.
always @(posedge clk) if (started) begin
  if ($past(in_reset)) assume (!s_apb_psel);
  else if ($past(waiting)) begin
    assume (s_apb_psel && s_apb_penable);
    assume ($stable({s_apb_pwrite, s_apb_paddr, s_apb_pwdata, s_apb_pstrb}));
  end else if (s_apb_psel) assume (!s_apb_penable);
end

`OURS(only_a_transfer_past_its_setup_ends, s_apb_pready, s_apb_psel && s_apb_penable)
`OURS(only_a_transfer_that_ends_fails, s_apb_pslverr, s_apb_pready)
`OURS(each_transfer_ends_in_time, 1, !late)

always @(posedge clk) if (running) begin
  a_transfer_is_refused: cover (s_apb_pslverr);
`ifdef GRANTS_SOON
  a_granted_address_is_read: cover (s_apb_pready && !s_apb_pwrite && s_apb_paddr == `ADDRESS && s_apb_prdata != 0);
`endif
end

`ifdef STAND_IN
wire access_open = s_apb_psel, access_ends = s_apb_psel && s_apb_penable && s_apb_pready, access_writes = s_apb_pwrite;
wire `OFFSET access_offset = s_apb_paddr;
wire [31:0] access_data = s_apb_pwdata, read_data = s_apb_prdata;
wire [3:0] access_strobes = s_apb_pstrb;
wire memory_fails = 0, read_fails = s_apb_pslverr;
reg write_fails = 0;
always @(posedge clk) write_fails <= s_apb_pslverr;
`define REPORTS_REFUSALS
`include "held_access.svh"
`include "registers.svh"
`endif
