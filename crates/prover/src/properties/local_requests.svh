
// What each request answers, and which marks it changes. This says what heap.sv says, but finds an extent's
// neighbours by the links and leads, which the clauses above show to be true.
localparam ORIGIN = 5, OWN = 4, NEXT = 3, EXTRA = 2, SHIFT = $clog2(MIN_BLOCK);

`define SPOT(k, at) (`WORD(at) == word[k].number ? ONE << PLACE_BITS'(at) : NONE)
`define HAS(k, plane, at) 1'(word[k].plane >> PLACE_BITS'(at))
`define ABOVE(k, at) (word[k].mark & ~ONE << PLACE_BITS'(at))
`define BELOW(k, at) (word[k].mark & ~(~NONE << PLACE_BITS'(at)))
`define MARK_AFTER(k, at) (`ABOVE(k, at) != 0 ? position(word[k].number, lowest(`ABOVE(k, at))) : word[k].link)
`define MARK_BEFORE(k, at) (`BELOW(k, at) != 0 ? position(word[k].number, highest(`BELOW(k, at))) : word[k].before_lead)

wire carves = step == ALLOC || step == ALIGNED, searches = carves || step == LARGEST, restarts = step == INIT || step == RESET;
wire [32:0] blocks = step == RESET ? BLOCKS : 33'(req_size) + 33'(MIN_BLOCK - 1) >> SHIFT;
wire [32:0] slack = step == ALIGNED ? req_addr - 1 >> SHIFT : 0;
wire        is_too_long = blocks + slack > BLOCKS;
wire `NUMBER length = blocks & (1 << BITS - 2) - 1;

// A search: down the tree to the first word that has room, and to the first hole in that.
`define ROOT(lane) path[BEGUN].level[TREE_DEPTH-1].lane
wire `NUMBER left_top = `ROOT(a) > `ROOT(b) ? `ROOT(a) : `ROOT(b), right_top = `ROOT(c) > `ROOT(d) ? `ROOT(c) : `ROOT(d);
wire `NUMBER top = left_top > right_top ? left_top : right_top;
wire `NUMBER needed = step == LARGEST ? top : blocks + slack & (1 << BITS - 2) - 1;
wire         has_room = (step == LARGEST || !is_too_long) && top >= needed;
wire [2*TREE_DEPTH-1:0] found;
for (genvar l = 0; l < TREE_DEPTH; l++)
  assign found[2*l +: 2] = path[BEGUN].level[l].a >= needed ? 0 : path[BEGUN].level[l].b >= needed ? 1
    : path[BEGUN].level[l].c >= needed ? 2 : 3;

wire [PLANE-1:0] need = needed <= PLANE ? ONE << needed - 1 : 0, inner_fits;
for (genvar i = 0; i < PLANE; i++) assign inner_fits[i] = (word[ORIGIN].lengths[i*PLANE +: PLANE] & need) != 0;
wire         lead_fits = word[ORIGIN].starts_free && word[ORIGIN].lead >= needed;
wire `NUMBER hole_end = lead_fits ? word[ORIGIN].first_mark : position(word[ORIGIN].number, lowest(inner_fits));
wire `NUMBER before_hole = `MARK_BEFORE(ORIGIN, hole_end);
wire `NUMBER granted = (BASE / MIN_BLOCK + before_hole + 1 + slack & ~slack) - BASE / MIN_BLOCK;

// An address: the mark before it, its own, and the one after that.
wire [31:0]  offset = req_addr - BASE;
wire `NUMBER named = offset >> SHIFT & LEAVES * PLANE - 1, origin = named - 1;
wire `NUMBER own = `MARK_AFTER(ORIGIN, origin), next = `MARK_AFTER(OWN, own);
wire         is_an_extent = (offset & MIN_BLOCK - 1) == 0 && offset >> SHIFT <= last_block && `HAS(ORIGIN, mark, origin);
wire         is_live = is_an_extent && `HAS(OWN, live, own);
wire         left_is_free = `HAS(ORIGIN, free, origin), right_is_free = own != heap_end && `HAS(NEXT, free, next);
wire `NUMBER joined_end = right_is_free ? next : own;

// The last position of the block that is carved or resized, or of the heap that an init makes.
wire `NUMBER cut = (restarts ? 0 : carves ? granted : named) + length - 1, padding_end = granted - 1;

wire `NUMBER first_word = `WORD(restarts ? length - 1 : origin);
reg `NUMBER  any_u, any_v;
always @(posedge clk) {any_u, any_v} <= {any_u, any_v};
`define CHOOSE(k, value) assign chosen[k*BITS +: BITS] = value;
`define FOLLOW(p, value) assign chosen_paths[p*2*TREE_DEPTH +: 2*TREE_DEPTH] = value;
`CHOOSE(U, any_u)
`CHOOSE(V, any_v)
`CHOOSE(ORIGIN, searches ? $signed(BITS'(found)) : first_word)
`CHOOSE(OWN, restarts ? `WORD(cut) : carves ? `WORD(before_hole) : `WORD(own))
`CHOOSE(NEXT, restarts || carves ? `WORD(cut) : `WORD(next))
`CHOOSE(EXTRA, step == FREE ? `WORD(`MARK_BEFORE(ORIGIN, origin)) : step == ALIGNED ? `WORD(padding_end) : `WORD(cut))
`FOLLOW(U, word[U].number)
`FOLLOW(BEGUN, searches ? found : first_word)
`FOLLOW(GROWN, step == ALIGNED ? `WORD(padding_end) : step == FREE || step == RESIZE ? `WORD(joined_end) : word[ORIGIN].number)

reg [1:0]       new_status;
reg [31:0]      new_answer;
reg [PLANE-1:0] unmarked, freed, taken;
reg             starts_afresh;
wire            needs_size = carves || step == INIT || step == RESIZE;
always @* begin
  {new_status, new_answer, unmarked, freed, taken, starts_afresh} = {2'(OK), 33'd0, (3 * PLANE)'(0)};
  if (step == WAIT) new_status = OK;
  else if (step == UNKNOWN || needs_size && req_size == 0) new_status = BAD_REQUEST;
  else if (restarts) begin
    if (step == INIT && ((req_size & MIN_BLOCK - 1) != 0 || is_too_long)) new_status = BAD_REQUEST;
    else {starts_afresh, unmarked, freed} = {1'b1, ~NONE, `SPOT(U, cut)};
  end else if (carves) begin
    if (step == ALIGNED && (req_addr == 0 || (req_addr & req_addr - 1) != 0)) new_status = BAD_REQUEST;
    else if (!has_room) new_status = OUT_OF_MEMORY;
    else {new_answer, freed, taken} =
      {32'(BASE + (granted << SHIFT)), padding_end != before_hole ? `SPOT(U, padding_end) : NONE, `SPOT(U, cut)};
  end else if (step == LARGEST) new_answer = top << SHIFT;
  else if (!(step == EXTENT ? is_an_extent : is_live)) new_status = BAD_ADDRESS;
  else if (step == SIZE || step == EXTENT) new_answer = (32'(own - origin) << SHIFT) + (step == EXTENT && is_live);
  else if (step == RESIZE && (is_too_long || cut > joined_end)) new_status = OUT_OF_MEMORY;
  else begin
    {unmarked, freed} = {`SPOT(U, own), `SPOT(U, joined_end)};
    if (step == RESIZE) {new_answer, taken} = {req_addr, `SPOT(U, cut)};
    else if (left_is_free) unmarked = unmarked | `SPOT(U, origin);
  end
end

`HELD([33:0], due, {new_status, new_answer})
`HELD([PLANE-1:0], due_live, word[U].live & ~unmarked & ~freed | taken)
`HELD([PLANE-1:0], due_free, (word[U].free & ~unmarked | freed) & ~taken)
`HELD(`NUMBER, due_end, starts_afresh ? cut : heap_end)
`HELD([0:0], is_first_fit, !searches || needed == 0 && step != LARGEST || is_too_long && step != LARGEST
  || (word[U].longest < needed || has_room && word[U].number >= word[ORIGIN].number || needed == 0)
  && word[U].longest <= top && (!has_room || needed == 0 || lead_fits || inner_fits != 0))
`HELD([0:0], joins_across_words, left_is_free && right_is_free && word[EXTRA].number < word[ORIGIN].number
  && word[ORIGIN].number < word[OWN].number && word[OWN].number < word[NEXT].number)
`HELD([0:0], ends_in_the_last_word, `WORD(cut) == WORDS - 1 && `WORD(before_hole) < `WORD(cut))

wire ok = response[33:32] == OK;
always @* if (last) begin
  a_search_finds_the_first_hole_that_fits: assert (is_first_fit);
  the_heap_changes_as_specified:
    assert (heap_end == due_end && (word[U].is_outside || {word[U].live, word[U].free} == {due_live, due_free}));
  if (is_request) begin
    the_status_is_as_specified: assert (response[33:32] == due[33:32]);
    the_address_is_as_specified: assert (response[31:0] == due[31:0]);
  end

  any__can_happen: cover (!is_request || step == UNKNOWN || ok);
  alloc__memory_runs_out: cover (response[33:32] == OUT_OF_MEMORY && size <= MIN_BLOCK);
  alloc__a_block_reaches_into_the_last_word: cover (ok && ends_in_the_last_word);
  free__a_free_is_refused: cover (response[33:32] == BAD_ADDRESS && addr == BASE);
  if (WORDS >= 3) free__a_merge_across_three_words: cover (ok && joins_across_words);
end
