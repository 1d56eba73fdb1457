// The rules of PicoRV32's interface for coprocessors.

assign uses_memory = 0;
wire [2:0] funct3 = pcpi_insn[14:12];
wire [6:0] funct7 = pcpi_insn[31:25];
wire is_ours = pcpi_valid && pcpi_insn[6:0] == 7'b0001011 && (funct3 <= 2 && funct7 < 16 || funct3 <= 4 && funct7 == 0);
reg under_way_here = 0;
always @(posedge clk) under_way_here <= running && is_ours && !pcpi_ready;
// Any other instruction may end at any time, as another coprocessor or a trap ends it.
`GIVEN($past(in_reset || pcpi_ready), !pcpi_valid)
`GIVEN(under_way_here, pcpi_valid && $stable({pcpi_insn, pcpi_rs1, pcpi_rs2}))

wire late;
deadline #(`PATIENCE) deadline (.clk, .excused, .waiting(running && is_ours && !pcpi_ready), .missed(late));

`OURS(it_claims_its_own_instructions_at_once_and_no_other, 1, pcpi_wait == under_way_here)
`OURS(only_its_own_instruction_ends, pcpi_ready, under_way_here)
`OURS(each_instruction_writes_its_destination, 1, pcpi_wr == pcpi_ready)
`OURS(each_instruction_ends_in_time, 1, !late)

always @(posedge clk) if (running) an_instruction_ends: cover (pcpi_ready && pcpi_rd != 0);

`ifdef STAND_IN
wire [31:0] rs1 = pcpi_rs1, rs2 = pcpi_rs2, result = pcpi_rd;
wire result_shows = started && pcpi_ready;
`include "instructions.svh"
`endif
