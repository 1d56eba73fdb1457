// Why EFT works, on a heap of any size. Each clause is about one word of its books, two words, or one
// path through its tree. It is proved of two words that may be any, U and V, and assumed of these and
// of the four that local_requests.svh names. The RAMs keep no other word.
localparam U = 0, V = 1, SLOTS = 6, WATCHED = `WATCHED;
localparam [PLANE-1:0] NONE = 0, ONE = 1;
localparam PLACE_BITS = $clog2(PLANE), LEAVES = 1 << WORD_BITS, TREE_DEPTH = (WORD_BITS + 1) / 2;

// A position is a minimum block's number. Word -1 has one mark, at position -1, and the last word's link.
localparam BITS = WORD_BITS + PLACE_BITS + 3;
`define NUMBER signed [BITS-1:0]
`define WORD(position) ((position) >>> PLACE_BITS)

// A value that is worked out in the first cycle, and then kept.
`define HELD(type, name, value) \
  reg type name``_kept; wire type name = first ? value : name``_kept; always @(posedge clk) name``_kept <= name;

function automatic [PLACE_BITS-1:0] lowest(input [PLANE-1:0] places);
  lowest = 0;
  for (int i = PLANE - 1; i >= 0; i--) if (places[i]) lowest = i;
endfunction
function automatic [PLACE_BITS-1:0] highest(input [PLANE-1:0] places);
  highest = 0;
  for (int i = 0; i < PLANE; i++) if (places[i]) highest = i;
endfunction
function automatic `NUMBER position(input `NUMBER number, input [PLACE_BITS-1:0] place);
  position = {number, place};
endfunction

// No clause counts in between, and zeros make no gates.
wire         looks = first || cycle == rest_due;
wire `NUMBER heap_end = last_block;

wire [SLOTS*BITS-1:0] chosen;
wire [SLOTS-1:0]      the_last_mark_ends_the_heap, marks_are_plain_and_no_free_extents_touch, links_and_leads_leave_their_words;
for (genvar k = 0; k < SLOTS; k++) begin : word
  wire `NUMBER choice = chosen[k*BITS +: BITS];
  `HELD(`NUMBER, number, choice < 0 ? -1 : choice & LEAVES - 1)
  wire is_outside = number < 0;
  assign watched_words[32*k +: 32] = is_outside ? WORDS - 1 : number & LEAVES - 1;

  wire [PLANE-1:0] live, free, mark = live | free;
  wire             lead_is_free;
  wire `NUMBER     link = looks ? links[k*INDEX_BITS +: INDEX_BITS] : 0, lead;
  assign {free, live} = !looks ? 0 : is_outside ? 1 << PLANE - 1 : number < WORDS ? marks[k*2*PLANE +: 2*PLANE] : 0;
  assign {lead, lead_is_free} = looks ? leads[k*(LENGTH_BITS+1) +: LENGTH_BITS+1] : 0;

  wire `NUMBER first_mark = position(number, lowest(mark)), last_mark = position(number, highest(mark));
  wire `NUMBER before_lead = first_mark - lead;
  wire         has_a_lead = mark != 0 && !is_outside, has_a_link = mark != 0 && number < `WORD(heap_end);

  // By place: the length, in unary, of a free extent that ends there and is not the lead.
  reg [PLANE*PLANE-1:0] lengths;
  reg [PLANE-1:0]       span, widest;
  reg                   seen, starts_free, ends_free, touch;
  always @* begin
    {span, widest, seen, starts_free, ends_free, touch} = 0;
    for (int i = 0; i < PLANE; i++) begin
      span = {span, 1'b1};
      lengths[i*PLANE +: PLANE] = seen && free[i] ? span : 0;
      widest = widest | lengths[i*PLANE +: PLANE];
      if (mark[i]) {span, seen, starts_free, ends_free, touch} =
        {NONE, 1'b1, seen ? starts_free : free[i], free[i], touch || ends_free && free[i]};
    end
  end
  wire `NUMBER inner = highest({widest, 1'b1}), longest = starts_free && lead > inner ? lead : inner;

  assign the_last_mark_ends_the_heap[k] = heap_end < BLOCKS
    && (number < `WORD(heap_end) || (number == `WORD(heap_end) ? mark != 0 && last_mark == heap_end : mark == 0));
  assign marks_are_plain_and_no_free_extents_touch[k] = (live & free) == 0 && !touch;
  assign links_and_leads_leave_their_words[k] = (!has_a_link || `WORD(link) > number && link <= heap_end)
    && (!has_a_lead || `WORD(before_lead) < number && before_lead >= -1 && lead_is_free == starts_free);
end
for (genvar k = SLOTS; k < WATCHED; k++) assign watched_words[32*k +: 32] = -1;

wire [SLOTS*(SLOTS-1)-1:0] a_link_skips_no_mark, a_link_meets_a_lead, a_lead_meets_a_link;
for (genvar at = 0; at < SLOTS * (SLOTS - 1); at++) begin : pair
  localparam P = at % SLOTS, Q = (P + 1 + at / SLOTS) % SLOTS;
  wire leads_there = word[P].has_a_link && `WORD(word[P].link) == word[Q].number;
  assign a_link_skips_no_mark[at] =
    !(word[P].has_a_link && word[Q].has_a_lead && word[P].number < word[Q].number) || `WORD(word[P].link) <= word[Q].number;
  assign a_link_meets_a_lead[at] = !leads_there || word[Q].has_a_lead && word[P].link == word[Q].first_mark
    && word[Q].before_lead == word[P].last_mark && !(word[P].ends_free && word[Q].starts_free);
  assign a_lead_meets_a_link[at] = !(word[Q].has_a_lead && `WORD(word[Q].before_lead) == word[P].number) || leads_there;
end

// The paths are those of U, of the word in which a request begins, and of the one where a free extent grows.
localparam GROWN = 1, BEGUN = 2, PATHS = 3;
function automatic integer first_row(input integer level);
  first_row = 0;
  for (int l = 0; l < level; l++) first_row = first_row + (LEAVES >> 2 * l + 2);
endfunction

wire [PATHS*2*TREE_DEPTH-1:0] chosen_paths;
wire [PATHS-1:0]              leaves_hold_the_longest_free_extent, rows_hold_their_longest_entry;
for (genvar p = 0; p < PATHS; p++) begin : path
  wire [2*TREE_DEPTH-1:0] leaf;
  wire [TREE_DEPTH-1:0]   is_summed_up;
  for (genvar l = 0; l < TREE_DEPTH; l++) begin : level
    localparam AT = p * TREE_DEPTH + l;
    `HELD([1:0], lane, chosen_paths[2*AT +: 2] & LEAVES - 1 >> 2 * l)
    assign leaf[2*l +: 2] = lane;
    assign watched_rows[32*AT +: 32] = first_row(l) | leaf >> 2 * l + 2;

    `define ENTRY(lane) (looks ? runs[((lane)*WATCHED+AT)*LENGTH_BITS +: LENGTH_BITS] : LENGTH_BITS'(0))
    wire `NUMBER a = `ENTRY(0), b = `ENTRY(1), c = `ENTRY(2), d = `ENTRY(3);
    wire `NUMBER entry = lane[1] ? lane[0] ? d : c : lane[0] ? b : a;
  end
  for (genvar l = 0; l + 1 < TREE_DEPTH; l++) begin : below
    wire `NUMBER top = level[l+1].entry, a = level[l].a, b = level[l].b, c = level[l].c, d = level[l].d;
    assign is_summed_up[l] = top >= a && top >= b && top >= c && top >= d && (top == a || top == b || top == c || top == d);
  end
  assign is_summed_up[TREE_DEPTH-1] = WORD_BITS % 2 == 0 || level[TREE_DEPTH-1].c == 0 && level[TREE_DEPTH-1].d == 0;
  assign rows_hold_their_longest_entry[p] = &is_summed_up;

  wire [SLOTS-1:0] agrees;
  for (genvar k = 0; k < SLOTS; k++)
    assign agrees[k] = (p == U ? k != U : k <= V) || word[k].number != BITS'(leaf) || level[0].entry == word[k].longest;
  assign leaves_hold_the_longest_free_extent[p] = &agrees;
end
for (genvar k = PATHS * TREE_DEPTH; k < WATCHED; k++) assign watched_rows[32*k +: 32] = -1;

assign at_rest = state == STATE_IDLE && phase == PHASE_REST && !refusing;
assign steering = {phase, state, missed, refusing};
wire [0:0] no_update_is_left_over = !missed && growing == 0 && refreshing == 0;

`define CLAUSE(name) assign invariant = &name; always @* if (last) invariant__``name: assert (name[0]);
`CLAUSE(no_update_is_left_over)
`CLAUSE(the_last_mark_ends_the_heap)
`CLAUSE(marks_are_plain_and_no_free_extents_touch)
`CLAUSE(links_and_leads_leave_their_words)
`CLAUSE(a_link_skips_no_mark)
`CLAUSE(a_link_meets_a_lead)
`CLAUSE(a_lead_meets_a_link)
`CLAUSE(leaves_hold_the_longest_free_extent)
`CLAUSE(rows_hold_their_longest_entry)
