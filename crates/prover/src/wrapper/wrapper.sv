// A wrapper among any neighbours that keep the rules of its bus.
//
// The file SETTINGS has its pins, and BUS names the file that hands them to those rules. PATIENCE is the
// cycles within which it must act. With MAY_BE_BUSY the top module brings out core_req_ready.
// With STAND_IN the core is cut out, and the rules whose labels have a double underscore are added.

`include `SETTINGS

// Each rule is checked on every edge but the first. `proved` says whose rule it is: ours or a neighbour's.
`define RULE(proved, name, when, rule) \
  if (proved) always @(posedge clk) begin if (started && (when)) name: assert (rule); end \
  else always @(posedge clk) begin if (started && (when)) assume (rule); end
`define OURS(name, when, rule) `RULE(1, name, when, rule)
`define GIVEN(when, rule) always @(posedge clk) begin if (started && (when)) assume (rule); end
`define MASTER(name, when, rule) `RULE(PROVE_MASTER, name, when, rule)
`define SLAVE(name, when, rule) `RULE(!PROVE_MASTER, name, when, rule)

module formal_wrapper (input wire clk, `INPUTS);
  `OUTPUTS;
  // Where it can, this file builds an assumption in: ABC then merges registers that are always equal.
  reg started = 0;
  always @(posedge clk) started <= 1;
  wire in_reset = `POLARITY `RESET || !started, running = !in_reset;
  wire core_req_ready, uses_memory, core_has_nothing_to_do;
`ifndef MAY_BE_BUSY
  assign core_req_ready = 1;
`endif
  `TOP dut (.`CLOCK(clk), .`RESET(`POLARITY in_reset), .*);

  // Memory may stall for any time, so a deadline starts afresh while the core uses it.
  wire excused = uses_memory || !core_req_ready;

`ifdef STAND_IN
`include "stand_in.svh"
`endif
`include `BUS
endmodule
