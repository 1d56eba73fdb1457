// EFT with its books on the chip, where they are the words of its RAMs. extents.svh goes on from here.
assign at_rest = state == STATE_IDLE && phase == PHASE_REST && !climbing && !refusing;

// A case is a path through the states and, if there are few words, the words that it works on.
`define WORD(position) position[$clog2(PLANE) +: WORD_BITS + 1]
wire [2*WORD_BITS+1:0] words_in_use =
  state == STATE_RIGHT ? {`WORD(origin), `WORD(block_end)}
  : state == STATE_LINK_BLOCK || state == STATE_LINK_REST || state == STATE_JOIN
  ? {`WORD(low), `WORD(cursor)} : 0;
assign steering = {WORDS > 1 && WORDS <= 4 ? words_in_use : 0, phase, state, missed, refusing};

wire no_update_is_left_over = !missed && growing == 0 && refreshing == 0;
`CLAUSE(no_update_is_left_over)

// The last word lends its link to the mark before the heap.
wire [INDEX_BITS-1:0] first_link = links[(WORDS-1)*INDEX_BITS +: INDEX_BITS];
wire                  managing = 1;
