// The free blocks of each level of a buddy core form one doubly linked list.
//
// A pair of buddies has at most one free side, so a list is one of pairs. The core's file says which
// are `listed`, and gives `heads` and `nexts` as {pair, side, present}, and `prevs` as pairs.
//
// Links alone would allow a ring that no head leads to. So the proof also remembers, of any two
// pairs, which comes first. An inserted one precedes all others. A set has a bit for each pair.
wire [LEVELS-1:0] head_ok, next_ok, side_ok, prev_ok, three;
for (genvar l = 0; l < LEVELS; l++) begin : level
  localparam N = PAIRS_OF[8*l +: 8];
  wire [LINK_BITS-1:0] head = heads[l*LINK_BITS +: LINK_BITS];
  wire [N-1:0]         is_listed = listed[l*PAIRS +: N], side = upper_is_free[l*PAIRS +: N];
  wire [N-1:0]         at_head = N'(head[0]) << (head >> 2);
  wire [N-1:0]         newest = N'(inserting[l]) << (index >> l + 1);

  // By pair: the set of listed pairs that come after it, and the set of its next.
  wire [N*N-1:0] precedes, behind, at_next;

  // The pair in `start`, if there is one, and all that come after it.
  function automatic [N-1:0] onwards(input [N-1:0] start);
    onwards = start;
    for (int p = 0; p < N; p++) onwards = onwards | {N{start[p]}} & behind[p*N +: N];
  endfunction

  wire [N-1:0] has_next, nexts_ok, sides_ok, prevs_ok;
  for (genvar p = 0; p < N; p++) begin : pair
    wire [LINK_BITS-1:0] next = nexts[`AT(l, p)*LINK_BITS +: LINK_BITS];
    wire [N-1:0]         at_prev = N'(1) << prevs[`AT(l, p)*LINK_BITS +: LINK_BITS];
    wire [N-1:0]         pointing_here;
    for (genvar q = 0; q < N; q++) begin : other
      if (p < q) begin : order
        reg is_before;
        always @(posedge clk) is_before <= newest[p] || !newest[q] && is_before;
        assign precedes[p*N+q] = is_before;
      end else assign precedes[p*N+q] = p > q && !precedes[q*N+p];
      assign pointing_here[q] = at_next[q*N+p];
    end
    assign behind[p*N +: N] = precedes[p*N +: N] & is_listed;
    assign at_next[p*N +: N] = N'(next[0]) << (next >> 2);

    assign has_next[p] = next[0];
    assign nexts_ok[p] = onwards(at_next[p*N +: N]) == behind[p*N +: N];
    assign sides_ok[p] = !next[0] || |(at_next[p*N +: N] & (next[1] ? side : ~side));
    assign prevs_ok[p] = at_head[p] || |(at_prev & is_listed & pointing_here);
  end

  assign head_ok[l] = onwards(at_head) == is_listed;
  assign next_ok[l] = &(~is_listed | nexts_ok);
  assign side_ok[l] = &(~is_listed | sides_ok) && (!head[0] || |(at_head & (head[1] ? side : ~side)));
  assign prev_ok[l] = &(~is_listed | prevs_ok);
  assign three[l] = |(is_listed & ~at_head & has_next);
end

wire a_head_leads_to_every_free_block = &head_ok;
wire a_next_leads_to_every_later_block = &next_ok;
wire a_link_names_the_free_side = &side_ok;
wire a_free_block_is_the_head_or_the_next_of_its_prev = &prev_ok;

`CLAUSE(a_head_leads_to_every_free_block)
`CLAUSE(a_next_leads_to_every_later_block)
`CLAUSE(a_link_names_the_free_side)
`CLAUSE(a_free_block_is_the_head_or_the_next_of_its_prev)

always @* if (last) begin
  if (BLOCKS >= 6) free__a_list_of_three: cover (three != 0);
  if (BLOCKS >= 4) free__a_merge_on_both_sides: cover (released == 4 && 4'(was_vacant) == 4'b1011);
end
