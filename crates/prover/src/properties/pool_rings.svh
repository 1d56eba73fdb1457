// Why the core pool works: a free block stands once in its pool's ring, behind those that are ahead of it,
// and no other block stands there. The RAM of references has each block's count.

// Rings lie longest first.
function automatic [31:0] slots_of(input integer p);
  slots_of = 1 << $clog2(POOL_COUNTS[32*p +: 32]);
endfunction
function automatic [31:0] first_slot_of(input integer p);
  first_slot_of = 0;
  for (int q = 0; q < POOLS; q++)
    if (slots_of(q) > slots_of(p) || slots_of(q) == slots_of(p) && q < p) first_slot_of = first_slot_of + slots_of(q);
endfunction

// After a restart, a seed for each minimum block passes the stages. `seeded` have been decided.
wire [BITS-1:0] seeded = decides_seed ? decide_block : BLOCKS;
wire            is_queued = is_a_start && count == 0;

wire [POOLS-1:0] grants_from_watched_slot, ring_ok, slot_ok, seeds_ok;
for (genvar p = 0; p < POOLS; p++) begin : ring
  `POOL(p)
  localparam [31:0] SLOTS = slots_of(p), FIRST_SLOT = first_slot_of(p);
  localparam POINTER_BITS = $clog2(SLOTS) + 1;

  // An alloc moves the head a stage before it is decided.
  wire [POINTER_BITS-1:0] head = heads[32*p +: 32] - (decides_alloc && deciding[p]), tail = tails[32*p +: 32];
  wire [POINTER_BITS-1:0] stock = tail - head, depth = watched_slot - head & SLOTS - 1;
  wire [BITS-1:0]         free = free_blocks[p*BITS +: BITS];
  wire                    is_here = watched_slot >= FIRST_SLOT && watched_slot < FIRST_SLOT + SLOTS;
  reg                     was_at_the_head;
  always @(posedge clk) was_at_the_head <= is_here && depth == 0;
  assign grants_from_watched_slot[p] = pool[p] && was_at_the_head;

  wire [31:0] pushed_up_to = seeded + (at_start ? 0 : POOL_SIZE + 1 - inside_block);
  assign seeds_ok[p] = !decides_seed || head == 0 && tail <= POOL_COUNT && free == POOL_COUNT && (
    seeded < POOL_START ? tail == 0 : seeded >= POOL_END ? tail == POOL_COUNT
    : inside_block != 0 && inside_block <= POOL_SIZE && pushed_up_to == POOL_START + tail * POOL_SIZE);
  assign ring_ok[p] = decides_seed || stock == free && free <= POOL_COUNT && !(watched_pool[p] && is_queued && ahead >= free);
  assign slot_ok[p] = !(is_here && depth < stock) || slot >= POOL_START && slot < POOL_END
    && (slot == watched) == (watched_pool[p] && is_queued && depth == ahead);
end

assign is_watching = watched_pool != 0;
assign at_watched_slot = !is_alloc || pool == 0 || grants_from_watched_slot != 0;
assign route = cycle == rest_due && POOLS > 1 ? pool : 0;

wire seeds_come_in_order =
  sorts_restart == (setting_up == BLOCKS + 1) && sorts_seed == (setting_up != 0 && !sorts_restart)
  && (!sorts_seed || sort_block + setting_up == BLOCKS);
wire seeds_fill_each_ring = &seeds_ok && (!decides_seed || count == 0 && ahead == number && at_start == (inside_block == 1));
wire a_ring_is_as_long_as_its_pool_has_free_blocks = &ring_ok;
wire a_free_block_stands_once_in_its_ring = &slot_ok;
wire the_ram_has_each_count = (watched >= seeded || stored_count == count) && (is_a_start || count == 0);
`CLAUSE(seeds_come_in_order)
`CLAUSE(seeds_fill_each_ring)
`CLAUSE(a_ring_is_as_long_as_its_pool_has_free_blocks)
`CLAUSE(a_free_block_stands_once_in_its_ring)
`CLAUSE(the_ram_has_each_count)
