
// What `pbs --latency 4` knows ahead of time agrees with its tables.
wire [LEVELS-1:0] buddy_bits_ok, flags_ok, links_read_ok;
for (genvar l = 0; l < LEVELS; l++) begin : ahead
  localparam N = PAIRS_OF[8*l +: 8];
  wire [4*PAIRS-1:0]        sides = states[l*4*PAIRS +: 4*PAIRS];
  wire [FULL_LINK_BITS-1:0] head = full_heads[l*FULL_LINK_BITS +: FULL_LINK_BITS];

  function automatic tells_the_truth(input [FULL_LINK_BITS-1:0] link);
    tells_the_truth = !link[0] || link[1] == (2'(sides >> 2 * (link >> 2 ^ 1)) == SPLIT_SIDE);
  endfunction

  wire [N-1:0] truthful, has_read;
  wire [31:0]  node = planned_block >> l, pair = allocating ? head >> 3 : node >> 1;
  wire [1:0]   own = sides >> 2 * node, buddy = sides >> 2 * (node ^ 1);
  for (genvar p = 0; p < N; p++) begin : of_pair
    wire [FULL_LINK_BITS-1:0] next = full_nexts[`AT(l, p)*FULL_LINK_BITS +: FULL_LINK_BITS];
    assign truthful[p] = !listed[`AT(l, p)] || tells_the_truth(next);
    assign has_read[p] = N == 1 || pair != p || !listed[`AT(l, p)]
      || nexts_read[32*l +: 32] == next && (allocating || prevs_read[32*l +: 32] == prevs[`AT(l, p)*LINK_BITS +: LINK_BITS]);
  end
  assign buddy_bits_ok[l] = &truthful && tells_the_truth(head);
  assign links_read_ok[l] = &has_read;

  wire is_trusted = trusted[l*PAIRS +: PAIRS] >> (node >> 1);
  assign flags_ok[l] = !is_trusted || {sees_split[l], sees_live[l], sees_free_buddy[l]} == {own == SPLIT_SIDE, own == BUSY_SIDE, buddy == FREE_SIDE}
    && (buddy == FREE_SIDE || sees_split_buddy[l] == (buddy == SPLIT_SIDE));
end

// A block that was granted a cycle ago may still look free from inside. So the flags of any address but a
// live block's need only refuse it.
wire names_a_live_block = starts >> planned_block;
wire a_link_says_whether_the_buddy_is_split = &buddy_bits_ok;
wire the_planned_request_has_read_its_links = !(allocating || resolving) || &links_read_ok;
wire the_planned_request_has_true_flags = !resolving || (names_a_live_block ? &flags_ok : !sees_a_live_block);
`CLAUSE(a_link_says_whether_the_buddy_is_split)
`CLAUSE(the_planned_request_has_read_its_links)
`CLAUSE(the_planned_request_has_true_flags)
