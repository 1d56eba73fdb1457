// What a free list promises, as its datasheet states it. Said of any one block, this fixes every output.
// free_list_ring.svh goes on from here.
`POOL(0)
wire                              alloc_valid, free_ready, bad_free;
wire [31:0]                       alloc_addr;
wire [COUNT_BITS-1:0]             alloc_count = any_count;
wire [$clog2(POOL_COUNT + 1)-1:0] free_blocks;
`TOP core (.*);

// The cycles since reset, until it has set itself up.
reg [BITS+2:0] age;
wire           is_up = age == BLOCKS + 3;
always @(posedge clk) age <= rst ? 0 : age + !is_up;

// On a heap of one minimum block, that block enters the ring too late to be offered at once.
reg was_up;
always @(posedge clk) was_up <= !rst && is_up;

// The watched block has a count of references. While it is queued, some free blocks are `ahead` of it.
reg  [COUNT_BITS-1:0] count;
reg  [BITS-1:0]       ahead_before, known;
wire                  grants = alloc_valid && alloc_ready, accepted = free_valid && free_ready;
wire                  names_it = accepted && free_addr == watched_address, drops = names_it && count != 0;

// What the last edges accepted, with the newest in bit 0: a free, one outside the heap, one of the watched
// block, one that dropped a reference to it, and one that dropped its last.
reg [4:0] asked, outside, named, dropped, freed;
reg       was_refused, held;

// A freed block arrives when `free_blocks` counts it. `known` are the free blocks before that.
wire            arrives = is_up && free_blocks != known;
wire [BITS:0]   free = known + arrives;
wire [BITS-1:0] ahead = freed[4] ? known : ahead_before;
wire            is_queued = is_a_start && count == 0 && freed[3:0] == 0, is_next = is_queued && ahead == 0;
assign counting = free <= POOL_COUNT;

always @(posedge clk) begin
  count <= grants && is_next ? alloc_count + (alloc_count == 0) : count - drops;
  {ahead_before, known} <= {BITS'(ahead - grants), BITS'(free - grants)};
  asked <= {asked, accepted};
  outside <= {outside, accepted && !lies_in(free_addr, 0, BLOCKS)};
  named <= {named, names_it};
  dropped <= {dropped, drops};
  freed <= {freed, drops && count == 1};
  {was_refused, held} <= {bad_free, alloc_valid && !alloc_ready};
  if (rst) {count, asked, outside, named, dropped, freed, held} <= 0;
  if (rst) {ahead_before, known} <= {number, BITS'(POOL_COUNT)};
end

wire is_ready_once_it_has_set_itself_up = free_ready == (age >= BLOCKS + 2);
wire bad_free_exactly_when_not_live =
  named[3] ? bad_free == !dropped[3] : outside[3] ? bad_free : asked[3] || !bad_free;
wire free_blocks_counts_a_freed_block_four_cycles_late = !is_up
  || free_blocks == $bits(free_blocks)'(free) && (named[4] ? arrives == freed[4] : !arrives || asked[4] && !was_refused);
wire a_block_is_on_offer_from_the_cycle_after_that = alloc_valid == ((BLOCKS == 1 ? was_up : is_up) && known != 0);
wire the_block_on_offer_has_been_free_longest =
  alloc_valid ? lies_in(alloc_addr, 0, BLOCKS) && (alloc_addr == watched_address) == is_next : alloc_addr == 0;
`PROMISE(is_ready_once_it_has_set_itself_up)
`PROMISE(bad_free_exactly_when_not_live)
`PROMISE(free_blocks_counts_a_freed_block_four_cycles_late)
`PROMISE(a_block_is_on_offer_from_the_cycle_after_that)
`PROMISE(the_block_on_offer_has_been_free_longest)

always @* if (keeps_promises && at_watched_slot && invariant) begin
  any__can_happen: cover (cycle == rest_due);
  cycle__the_pool_runs_out: cover (is_up && free == 0);
  cycle__a_free_fills_the_pool: cover (freed[4] && free == POOL_COUNT);
  cycle__a_free_is_refused: cover (named[3] && bad_free);
  cycle__a_free_comes_too_early: cover (grants && is_next && names_it);
  cycle__an_offer_waits: cover (held && grants && is_next);
  if (POOL_COUNT > 1) cycle__a_grant_meets_a_free: cover (grants && drops);
end
