// The rules of VexRiscv's port for a custom function unit.

assign uses_memory = 0;
wire taken = cmd_valid && cmd_ready, retired = rsp_valid && rsp_ready;
`GIVEN($past(in_reset), !cmd_valid)
`GIVEN($past(running && cmd_valid && !cmd_ready),
  cmd_valid && $stable({cmd_payload_function_id, cmd_payload_inputs_0, cmd_payload_inputs_1}))

reg is_owed = 0, result_waited = 0;
always @(posedge clk) {is_owed, result_waited} <= in_reset ? 0 : {taken || is_owed && !retired, rsp_valid && !rsp_ready};
wire late;
deadline #(`PATIENCE) deadline (.clk, .excused, .waiting(running && (cmd_valid || is_owed) && !rsp_valid), .missed(late));

`OURS(each_result_has_its_instruction, rsp_valid, is_owed)
`OURS(one_instruction_is_under_way_at_a_time, running && taken, !is_owed)
`OURS(a_result_stays_until_taken, result_waited, rsp_valid && $stable(rsp_payload_outputs_0))
`OURS(each_instruction_ends_in_time, 1, !late)

always @(posedge clk) if (running) a_result_waits: cover (result_waited && rsp_payload_outputs_0 != 0);

`ifdef STAND_IN
wire [2:0] funct3;
wire [6:0] funct7;
wire [31:0] rs1, rs2;
reg [73:0] instruction = 0;
assign {funct7, funct3, rs1, rs2} = is_owed ? instruction : {cmd_payload_function_id, cmd_payload_inputs_0, cmd_payload_inputs_1};
always @(posedge clk) instruction <= {funct7, funct3, rs1, rs2};
wire under_way_here = is_owed, result_shows = started && rsp_valid && !result_waited;
wire [31:0] result = rsp_payload_outputs_0;
`include "instructions.svh"
`endif
