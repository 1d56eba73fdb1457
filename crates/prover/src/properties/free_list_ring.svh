// Why a free list works: a queued block stands once in the ring, behind those that are ahead of it, and no
// other block stands there. A block's two counters differ by its references.
localparam SLOTS = POOL_COUNT > 2 ? 1 << $clog2(POOL_COUNT) : 2;

// The block on offer has been read, but its slot is not yet used again.
wire [$clog2(SLOTS)-1:0] front = head - offering, stock = tail - front, depth = watched_slot - front;
assign is_watching = watched_pool != 0 && watched_slot < SLOTS;
assign at_watched_slot = depth == 0;
assign route = 0;

// A grant's counter is written a cycle late, and a free's three.
wire [COUNT_BITS-1:0] given = giving && giving_block == watched ? giving_count : stored_given;
wire [COUNT_BITS+1:0] unreturned = count + dropped[0] + dropped[1] + dropped[2];

// This is about the watched slot, and so is proved as a promise is.
wire the_offer_has_its_blocks_counter = !alloc_valid || !is_next || COUNT_BITS'(offered) == given;
`PROMISE(the_offer_has_its_blocks_counter)

wire [31:0] pushed_up_to = age - 2 + (inside_block == 0 ? 0 : POOL_SIZE - inside_block);
wire seeds_come_in_order = age >= 3 && age <= BLOCKS + 3
  && {reads_seed, fetches_seed, checks_seed} == {age < BLOCKS, age < BLOCKS + 1, age < BLOCKS + 2}
  && (!reads_seed || read_block == age);
wire seeds_fill_the_ring = is_up || entries + pushing <= POOL_COUNT && inside_block < POOL_SIZE
  && pushed_up_to == (entries + pushing) * POOL_SIZE && {count, asked, named, dropped, freed} == 0
  && ahead == number && known == POOL_COUNT && head == 0;
wire the_ring_is_as_long_as_there_are_free_blocks =
  stock == (entries & SLOTS - 1) && stocked == (entries > offering) && (!is_up || entries == free) && !(is_queued && ahead >= free);
wire a_queued_block_stands_once_in_the_ring = depth >= entries
  || slot >> COUNT_BITS < BLOCKS && (slot >> COUNT_BITS == watched) == (is_queued && depth == ahead)
  && (slot >> COUNT_BITS != watched || COUNT_BITS'(slot) == given) && (depth != 0 || !offering || offered == slot && !offers_garbage);
wire the_counters_differ_by_the_references =
  (age <= watched || is_up || given == 0) && (age <= watched + 2 || COUNT_BITS'(given - stored_returned) == unreturned)
  && (is_a_start || unreturned == 0);
`CLAUSE(seeds_come_in_order)
`CLAUSE(seeds_fill_the_ring)
`CLAUSE(the_ring_is_as_long_as_there_are_free_blocks)
`CLAUSE(a_queued_block_stands_once_in_the_ring)
`CLAUSE(the_counters_differ_by_the_references)
