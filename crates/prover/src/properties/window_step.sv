// One step of an induction over cycles, for a heap of any size. If the promises and the invariant have
// held for five cycles without a reset, they hold in the next. After a reset, from any state at all, the
// promises hold from the first cycle and the invariant from the fourth, until there are five such cycles.
//
// The proof watches one block and one slot of a ring, which may be any. Each RAM keeps only the
// watched word, and returns garbage for the others. So a promise is proved only in a cycle that grants from
// the watched slot. Some slot is that one in every cycle, so the promise may then be assumed outright.
module formal_step (
  input  wire [3:0]  step,
  input  wire [7:0]  rest_due,
`ifdef FREE_LIST
  input  wire        clk, alloc_ready, free_valid,
  input  wire [31:0] free_addr, any_count,
`else
  input  wire        clk, req_valid, rsp_ready,
  input  wire [3:0]  any_op,
  input  wire [31:0] req_size, req_addr,
`endif
  output wire        last,
  output wire [63:0] route
);
  `include "step.vh"
  localparam RESET = 15, SETTLED = 5;

  reg [7:0] cycle = 0;
  always @(posedge clk) cycle <= cycle + 1;
  wire rst = step == RESET && cycle < 2;
  wire settled = step != RESET || cycle >= SETTLED;
  wire ended = 0;
  `include "probes.vh"

  // `counting` is the one fact that is taken on trust: a pool has no more free blocks than blocks. It follows
  // from the promises about all blocks together, as only a live block is freed, and only a free one granted.
  wand promises, invariant;
  wire is_watching, at_watched_slot, counting;
  reg  assumed = 1;
  always @(posedge clk) if (!rst) assumed <= assumed && promises && counting && (invariant || !settled);
  assign last = assumed && is_watching && (step == RESET ? !rst : cycle == rest_due);
  wire keeps_promises = last && promises && counting;

  `define PROMISE(name) assign promises = name; always @* if (last && at_watched_slot) promise__``name: assert (name);
  `define CLAUSE(name) assign invariant = name; always @* if (keeps_promises && settled) invariant__``name: assert (name);
  `include "invariant.svh"
endmodule
