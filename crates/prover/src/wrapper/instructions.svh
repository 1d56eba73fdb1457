// What each instruction does, as docs/reference/buses.md has it.
//
// funct3, funct7, rs1 and rs2 are those of the instruction that is on offer or under way. It may make its
// request while under_way_here is high. result_shows is high in the first cycle of its result.

wire requests = funct3 <= 2 && funct7 < 16, reads = funct3 == 3 && funct7 == 0, writes = funct3 == 4 && funct7 == 0;

// No register is at the last word.
wire `OFFSET cut_offset = rs1;
wire `OFFSET read_offset = (cut_offset == rs1 ? cut_offset : ~0) & ~64'd3;
wire `OFFSET write_offset = read_offset, ended_offset = read_offset;
wire [31:0] read_data = result, write_data = rs2;
wire [3:0] write_strobes = 15;
wire read_shows = result_shows && reads, read_ended = read_shows, wrote = result_shows && writes;
wire read_open = 0, memory_fails = 0;

reg has_asked = 0;
wire may_ask = under_way_here && requests && !has_asked;
`define READ_AGE 2
`define MAY_ASK may_ask
`include "registers.svh"

// Only an instruction can make a request that the core lacks.
`GIVEN(core__rsp_valid && !`SERVES(op), core__rsp_status == 2)

always @(posedge clk) has_asked <= running && under_way_here && (has_asked || instruction_asks);
`OURS(instructions__a_request_carries_its_operands, running && instruction_asks,
  core__req_op == (funct7 >> `OP_BITS == 0 ? funct7 : 3) && core__req_addr == rs1 && core__req_size == rs2)
`OURS(instructions__a_request_reaches_the_core, result_shows && requests, has_asked || instruction_asks)
`OURS(instructions__a_request_gives_its_answer, result_shows && requests && funct3 != 2,
  !unanswered && result == (funct3 == 0 ? address : status))
`OURS(instructions__any_other_gives_0, result_shows && !reads && (!requests || funct3 == 2), result == 0)

always @(posedge clk) if (running) instructions__a_block_is_granted: cover (result_shows && requests && funct3 == 0 && result != 0);
