// What the core pool promises, as the manual states it. Said of any one block, this fixes every answer.
// ideal_ring.sv stands in for the response queue, which slot_ring.sv proves. pool_rings.svh goes on from here.
wire [OP_BITS-1:0] req_op = any_op;
wire               req_ready, rsp_valid;
wire [1:0]         rsp_status;
wire [31:0]        rsp_addr;
`TOP core (.*);

// A request as {what it asks, its pool, whether it names the watched block, the references that it adds}.
localparam JOB_BITS = 6 + POOLS + 1 + COUNT_BITS + 1;
wire [POOLS-1:0] large_enough, addressed;
wire             accepted = !rst && req_valid && req_ready;
wire             inits = req_op == INIT && req_size == BLOCKS * MIN_BLOCK;
wire [JOB_BITS-1:0] job = {
  1'b1, req_op == ALLOC && req_size != 0, req_op == FREE, inits, req_op == SIZE, req_op == RETAIN && req_size != 0,
  req_op == ALLOC ? large_enough & ~(large_enough << 1) : addressed, req_addr == watched_address,
  req_size >> COUNT_BITS != 0, req_size[COUNT_BITS-1:0]
};

// The oldest job is answered in this cycle.
reg  [ALLOC_ANSWER*JOB_BITS-1:0] jobs;
reg  [BITS:0]                    setting_up;
wire                             asked, is_alloc, is_free, is_init, is_size, is_retain, is_watched;
wire [POOLS-1:0]                 pool;
wire [COUNT_BITS:0]              added;
assign {asked, is_alloc, is_free, is_init, is_size, is_retain, pool, is_watched, added} = jobs >> (ALLOC_ANSWER - 1) * JOB_BITS;
always @(posedge clk) begin
  jobs <= rst ? 0 : {jobs, accepted ? job : {JOB_BITS{1'b0}}};
  setting_up <= rst || accepted && inits ? BLOCKS + 1 : setting_up - (setting_up != 0);
end

wire ok = rsp_status == OK, restarts = rst || is_init, names_a_block = is_free || is_size || is_retain;
wire grants = is_alloc && ok, frees = is_free && ok && rsp_addr == 0;

// Each pool has a number of free blocks. A name that ends in `_before` leaves out this cycle's answer.
wire [POOLS*BITS-1:0] free_blocks;
wire [POOLS-1:0]      stocked, overfull, holds_the_answer;
wor  [BITS-1:0]       queue_before;
wor  [31:0]           watched_bytes;
for (genvar p = 0; p < POOLS; p++) begin : each
  `POOL(p)
  reg  [BITS-1:0] free_before;
  wire [BITS-1:0] free = restarts ? POOL_COUNT : !pool[p] ? free_before : free_before + frees - grants;
  always @(posedge clk) free_before <= free;
  assign {free_blocks[p*BITS +: BITS], stocked[p]} = {free, free_before != 0};
  assign overfull[p] = frees && pool[p] && free_before == POOL_COUNT;
  assign large_enough[p] = req_size <= POOL_SIZE * MIN_BLOCK;
  assign {addressed[p], holds_the_answer[p]} = {lies_in(req_addr, POOL_START, POOL_END), lies_in(rsp_addr, POOL_START, POOL_END)};
  assign queue_before = watched_pool[p] ? free_before : 0;
  assign watched_bytes = watched_pool[p] ? POOL_SIZE * MIN_BLOCK : 0;
end
assign counting = overfull == 0;

// The watched block has a count of references. While it is free, some free blocks are `ahead` of it.
reg  [COUNT_BITS-1:0] count, count_before;
reg  [BITS-1:0]       ahead, ahead_before;
reg  [33:0]           due;
wire [COUNT_BITS+1:0] raised = count_before + added;
wire                  its_pool_grants = grants && (pool & watched_pool) != 0;
wire                  is_next = is_a_start && count_before == 0 && ahead_before == 0;
always @* begin
  {count, ahead, due} = {count_before, ahead_before, 2'(BAD_ADDRESS), 32'd0};
  if (restarts) {count, ahead} = {COUNT_BITS'(0), number};
  else if (its_pool_grants) {count, ahead} = {is_next ? COUNT_BITS'(1) : count, BITS'(ahead - 1)};
  else if (is_watched && count != 0) begin
    if (is_free) {count, ahead} = {COUNT_BITS'(count - 1), queue_before};
    else if (is_retain && raised >> COUNT_BITS == 0) count = raised;
    due = {2'(OK), is_size ? watched_bytes : 32'(count)};
    if (is_retain && raised >> COUNT_BITS != 0) due = {2'(BAD_REQUEST), 32'd0};
  end
end
always @(posedge clk) {count_before, ahead_before} <= {count, ahead};

wire [33:0] response = {rsp_status, rsp_addr};
wire is_ready_unless_it_sets_itself_up = req_ready == (has_room && setting_up == 0) && reserves == accepted;
wire answers_each_request_in_its_time = rsp_valid == asked;
wire out_of_memory_exactly_when_the_pool_is_empty = !is_alloc || ((pool & stocked) != 0 ? ok : response == OUT_OF_MEMORY << 32);
wire a_grant_is_from_the_smallest_pool_that_fits = !grants || (pool & holds_the_answer) != 0;
wire a_grant_is_of_the_block_that_was_free_longest = !its_pool_grants || (rsp_addr == watched_address) == is_next;
wire a_named_block_answers_as_its_count_says = !names_a_block || (is_watched ? response == due : pool != 0 || response == BAD_ADDRESS << 32);
wire only_an_init_of_the_whole_heap_is_taken = !asked || is_alloc || names_a_block || response == (is_init ? OK : BAD_REQUEST) << 32;
`PROMISE(is_ready_unless_it_sets_itself_up)
`PROMISE(answers_each_request_in_its_time)
`PROMISE(out_of_memory_exactly_when_the_pool_is_empty)
`PROMISE(a_grant_is_from_the_smallest_pool_that_fits)
`PROMISE(a_grant_is_of_the_block_that_was_free_longest)
`PROMISE(a_named_block_answers_as_its_count_says)
`PROMISE(only_an_init_of_the_whole_heap_is_taken)

reg just_freed, just_granted;
always @(posedge clk) {just_freed, just_granted} <= {frees && is_watched, its_pool_grants && is_next};
always @* if (keeps_promises && at_watched_slot && invariant) begin
  any__can_happen: cover (cycle == rest_due);
  cycle__a_pool_runs_out: cover (is_alloc && pool != 0 && !ok);
  cycle__a_free_is_refused: cover (is_free && is_watched && !ok);
  cycle__a_block_is_granted_right_behind_its_free: cover (just_freed && its_pool_grants && is_next);
  cycle__a_block_is_freed_right_behind_its_grant: cover (just_granted && frees && is_watched);
  cycle__a_free_fills_its_pool: cover (frees && is_watched && watched_pool[0] && free_blocks[BITS-1:0] == POOL_COUNTS[31:0]);
  cycle__an_init_frees_a_block: cover (is_init && count_before != 0);
end
