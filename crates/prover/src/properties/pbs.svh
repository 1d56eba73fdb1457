// Why PBS works: what holds whenever it is at rest. Node n of level l is the 2^l minimum blocks
// from n * 2^l on. Only the top pair, and pairs under a trusted split node, are trusted.
// lists.svh goes on from here.
`ifndef PIPELINED
assign at_rest = state == STATE_IDLE && !refusing;
wire no_update_is_left_over = !writing;
`CLAUSE(no_update_is_left_over)
`endif

// A case is a path through the states and, on a larger heap, the pairs that it writes.
assign steering = {BLOCKS > 8 && (inserting | removing) != 0 ? {index >> 1, inserting, removing} : 0, writing, state, refusing};

localparam FREE_SIDE = 1, BUSY_SIDE = 2, SPLIT_SIDE = 3;
// Each table has PAIRS entries for each level. A link is {pair, side, present}.
`define AT(l, p) ((l) * PAIRS + (p))
`define SIDE(l, n) states[(2 * PAIRS * (l) + (n)) * 2 +: 2]

reg [LEVELS*PAIRS-1:0] trusted, listed, upper_is_free;
reg [BLOCKS-1:0]       in_free, in_busy, busy_starts;
reg                    blocks_lie_in_the_heap, no_two_buddies_are_free;
always @* begin
  {trusted, listed, upper_is_free, in_free, in_busy, busy_starts} = 0;
  {blocks_lie_in_the_heap, no_two_buddies_are_free} = 2'b11;
  for (int l = LEVELS - 1; l >= 0; l--)
    for (int p = 0; p < PAIRS_OF[8*l +: 8]; p++) begin
      if (l == LEVELS - 1) trusted[`AT(l, p)] = 1;
      else trusted[`AT(l, p)] = trusted[`AT(l + 1, p / 2)] && `SIDE(l + 1, p) == SPLIT_SIDE;
      upper_is_free[`AT(l, p)] = `SIDE(l, 2 * p + 1) == FREE_SIDE;
      for (int n = 2 * p; n < 2 * p + 2; n++)
        if (trusted[`AT(l, p)] && (`SIDE(l, n) == FREE_SIDE || `SIDE(l, n) == BUSY_SIDE)) begin
          if ((n + 1) << l > BLOCKS) blocks_lie_in_the_heap = 0;
          else if (`SIDE(l, n) == FREE_SIDE) begin
            if (listed[`AT(l, p)]) no_two_buddies_are_free = 0;
            listed[`AT(l, p)] = 1;
            in_free = in_free | ~({BLOCKS{1'b1}} << (1 << l)) << (n << l);
          end else begin
            in_busy = in_busy | ~({BLOCKS{1'b1}} << (1 << l)) << (n << l);
            busy_starts = busy_starts | BLOCKS'(1) << (n << l);
          end
        end
    end
end
assign {managed, vacant, starts} = {in_free | in_busy, in_free, busy_starts};
assign {marked, collecting} = 0;

`CLAUSE(blocks_lie_in_the_heap)
`CLAUSE(no_two_buddies_are_free)
