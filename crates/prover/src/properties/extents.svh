// Why EFT works: what holds whenever it is at rest. Extents, free or live, tile the managed heap,
// and each has a mark on its last block. All else in its books follows from the marks.

// Lengths are unary here, which suits the solver: n is n ones.
function automatic [BLOCKS:0] unary(input [LENGTH_BITS-1:0] n);
  unary = ~({(BLOCKS + 1){1'b1}} << n);
endfunction

localparam PLACES = WORDS * PLANE, LEAVES = 1 << WORD_BITS;
reg [PLACES-1:0] live_mark, second, mark, free_mark;
reg [PLACES:0]   in_extent, in_free, in_colour;
always @* begin
  for (int w = 0; w < WORDS; w++)
    {second[w*PLANE +: PLANE], live_mark[w*PLANE +: PLANE]} = marks[w*2*PLANE +: 2*PLANE];
  {mark, free_mark} = {live_mark | second, second & ~live_mark};
  // A block belongs to the first mark at or after it.
  {in_extent, in_free, in_colour} = 0;
  for (int i = PLACES - 1; i >= 0; i--)
    {in_extent[i], in_free[i], in_colour[i]} =
      mark[i] ? {1'b1, free_mark[i], second[i]} : {in_extent[i+1], in_free[i+1], in_colour[i+1]};
end
assign managed = in_extent;
assign vacant = in_free;
assign starts = managed & ~vacant & {mark, 1'b1};
assign marked = MARK < 16 ? starts & (white ? ~in_colour : in_colour) : 0;
assign collecting = in_collection;

wire the_last_mark_ends_the_heap = !managing || last_block < BLOCKS && mark >> last_block == 1;
wire only_a_collector_has_colours = MARK < 16 || (live_mark & second) == 0;
wire no_two_free_extents_touch = (free_mark & in_free >> 1) == 0;

// A word with a mark links to the first mark after it. The mark before the heap links to the heap's first.
reg                  links_lead_to_the_next_mark;
reg [INDEX_BITS-1:0] next_mark;
always @* begin
  {links_lead_to_the_next_mark, next_mark} = {1'b1, INDEX_BITS'(0)};
  for (int w = WORDS - 1; w >= 0; w--) begin
    if (mark[w*PLANE +: PLANE] != 0 && in_extent[(w+1)*PLANE] && links[w*INDEX_BITS +: INDEX_BITS] != next_mark)
      links_lead_to_the_next_mark = 0;
    for (int i = (w + 1) * PLANE - 1; i >= w * PLANE; i--) if (mark[i]) next_mark = i;
  end
  if (first_link != next_mark) links_lead_to_the_next_mark = 0;
end

// A word with a mark knows its first extent, the lead. The tree has an entry for each word, and
// then one for each row of four entries but the root. Each is the longest free extent under it.
reg                   leads_describe_first_extents, leaves_hold_the_longest_free_extent, rows_hold_their_longest_entry;
reg [BLOCKS:0]        span, run, lead, longest;
reg [LENGTH_BITS-1:0] entry, highest;
reg                   seen;
`define ENTRY(e) runs[((e) % 4 * RUN_ROWS + (e) / 4) * LENGTH_BITS +: LENGTH_BITS]
always @* begin
  {leads_describe_first_extents, leaves_hold_the_longest_free_extent, rows_hold_their_longest_entry} = 3'b111;
  {span, run} = 0;
  for (int w = 0; w < LEAVES; w++) begin
    {seen, lead, longest} = 0;
    for (int i = w * PLANE; i < (w + 1) * PLANE && i < BLOCKS; i++) begin
      span = {span, 1'b1};
      // A free extent's span again, but built as heap.sv builds it, which spares the solver a lemma.
      run = vacant[i] ? {run, 1'b1} : 0;
      if (!seen) lead = vacant[i] ? run : span;
      longest = longest | (free_mark[i] ? run : 0);
      if (mark[i]) {seen, span} = {1'b1, (BLOCKS + 1)'(0)};
    end
    if (w < WORDS)
      if (seen && {unary(leads[w*(LENGTH_BITS+1)+1 +: LENGTH_BITS]), leads[w*(LENGTH_BITS+1)]} != {lead, in_free[w*PLANE]})
        leads_describe_first_extents = 0;
    if (unary(`ENTRY(w)) != longest) leaves_hold_the_longest_free_extent = 0;
  end
  for (int row = 0; LEAVES + row < 4 * RUN_ROWS; row++) begin
    highest = 0;
    if (row < RUN_ROWS - 1)
      for (int e = 4 * row; e < 4 * row + 4; e++) if (`ENTRY(e) > highest) highest = `ENTRY(e);
    if (`ENTRY(LEAVES + row) != highest) rows_hold_their_longest_entry = 0;
  end
end

`CLAUSE(the_last_mark_ends_the_heap)
`CLAUSE(only_a_collector_has_colours)
`CLAUSE(no_two_free_extents_touch)
`CLAUSE(links_lead_to_the_next_mark)
`CLAUSE(leaves_hold_the_longest_free_extent)
`CLAUSE(rows_hold_their_longest_entry)
`CLAUSE(leads_describe_first_extents)

// Up to eight words, the tree of colours is one row, which says where each colour's blocks end.
`ifdef COLLECTS
reg [15:0] colours_present;
always @* begin
  colours_present = 0;
  for (int w = 0; w < WORDS; w++) begin
    colours_present[w] = |(live_mark[w*PLANE +: PLANE] & ~second[w*PLANE +: PLANE]);
    colours_present[8+w] = |(live_mark[w*PLANE +: PLANE] & second[w*PLANE +: PLANE]);
  end
end
wire words_list_their_colours = colours == colours_present;
`CLAUSE(words_list_their_colours)
`endif

always @* if (last) begin
  if (BLOCKS >= 3) free__a_merge_on_both_sides: cover (|(released << 1 & was_vacant) && |(released >> 1 & was_vacant));
  if (WORDS > 1) alloc__a_block_across_words: cover (2'(taken >> PLANE - 1) == 3);
end
