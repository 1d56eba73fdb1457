// Why RBS and OBS work: what holds whenever they are at rest. Each block's header gives its size, and
// so the next one's place. No other word of the heap means anything. lists.svh goes on from here.
assign at_rest = state == STATE_IDLE && !refusing;

// A case is a path through the states and, on a larger heap, the block that it works on.
assign steering = {BLOCKS > 4 && (state == STATE_CLAIM || state == STATE_MARK_FREE) ? {index, current} : 0, state, refusing};
wire [LEVELS-1:0] inserting = state == STATE_PUSH ? current : 0;

`define AT(l, p) ((l) * PAIRS + (p))
// A header's words are its size, next and prev. A flag means busy, or none.
`define NUMBER(b, w) headers[(3 * (b) + (w)) * WORD_BITS + 1 +: LEVELS]
`define FLAG(b, w) headers[(3 * (b) + (w)) * WORD_BITS]

reg [LEVELS*PAIRS-1:0] listed, upper_is_free;
reg [BLOCKS:0]         begins;
reg [BLOCKS-1:0]       in_free, in_busy, busy_starts, unsized;
reg                    no_two_buddies_are_free;
always @* begin
  {listed, upper_is_free, in_free, in_busy, busy_starts, unsized} = 0;
  {begins, no_two_buddies_are_free} = 2'b11;
  for (int b = 0; b < BLOCKS; b++)
    if (begins[b] && b < limit) begin
      unsized[b] = 1;
      for (int l = 0; b % (1 << l) == 0 && b + (1 << l) <= BLOCKS; l++)
        if (`NUMBER(b, 0) == 1 << l) begin
          unsized[b] = b + (1 << l) > limit;
          begins[b+(1<<l)] = 1;
          if (`FLAG(b, 0)) begin
            in_busy = in_busy | ~({BLOCKS{1'b1}} << (1 << l)) << b;
            busy_starts[b] = 1;
          end else begin
            in_free = in_free | ~({BLOCKS{1'b1}} << (1 << l)) << b;
            if (listed[`AT(l, b >> l + 1)]) no_two_buddies_are_free = 0;
            listed[`AT(l, b >> l + 1)] = 1;
            upper_is_free[`AT(l, b >> l + 1)] = b >> l & 1;
          end
        end
    end
end
assign {managed, vacant, starts} = {in_free | in_busy, in_free, busy_starts};
assign {marked, collecting} = 0;

// The pointers as lists.svh takes them. One that is no block of its level becomes a pair beyond them all.
localparam LINK_BITS = LEVELS + 2;
localparam [LINK_BITS-1:0] NOWHERE = -1;
reg [LEVELS*LINK_BITS-1:0]       heads;
reg [LEVELS*PAIRS*LINK_BITS-1:0] nexts, prevs;
reg [LEVELS-1:0]                 next, prev;
reg                              is_last;
always @* begin
  {heads, nexts, prevs} = 0;
  for (int l = 0; l < LEVELS; l++) begin
    heads[l*LINK_BITS +: LINK_BITS] = pointers[l*WORD_BITS +: WORD_BITS] ^ 1;
    for (int p = 0; p < PAIRS_OF[8*l +: 8]; p++) begin
      {next, is_last, prev} = 0;
      for (int n = 2 * p; n < 2 * p + 2 && n + 1 << l <= BLOCKS; n++)
        if (upper_is_free[`AT(l, p)] == n % 2) {next, is_last, prev} = {`NUMBER(n << l, 1), `FLAG(n << l, 1), `NUMBER(n << l, 2)};
      nexts[`AT(l, p)*LINK_BITS +: LINK_BITS] = is_last ? 0 : (next & (1 << l) - 1) != 0 ? NOWHERE : {next >> l, 1'b1};
      prevs[`AT(l, p)*LINK_BITS +: LINK_BITS] = NOWHERE;
      for (int q = 0; q < PAIRS_OF[8*l +: 8]; q++)
        if (prev == 2 * q + upper_is_free[`AT(l, q)] << l) prevs[`AT(l, p)*LINK_BITS +: LINK_BITS] = q;
    end
  end
end

wire only_a_write_is_left_over = !awaiting && (writing || !accessing);
wire aligned_blocks_tile_the_heap = limit <= BLOCKS && unsized == 0;

`CLAUSE(only_a_write_is_left_over)
`CLAUSE(aligned_blocks_tile_the_heap)
`CLAUSE(no_two_buddies_are_free)
