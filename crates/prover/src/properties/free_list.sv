// A free list grants and refuses as pool_heap.svh does, and keeps the times in its datasheet.
module formal_free_list (input wire clk, wants_reset, alloc_ready, free_valid, input wire [31:0] free_addr, any_count);
  `include `PARAMETERS

  wire rst, was_reset, alloc_valid, free_ready, bad_free;
  formal_reset reset (.*);
  localparam POOL_BLOCKS = BLOCKS * MIN_BLOCK / SIZES[31:0];
  wire [31:0]                          alloc_addr;
  wire [COUNT_BITS-1:0]                alloc_count = any_count;
  wire [$clog2(POOL_BLOCKS + 1) - 1:0] free_blocks;
  `TOP core (.*);

  `include "pool_heap.svh"
  wire accepted = !rst && free_valid && free_ready;
  assign {restart, grant, recount} = {rst, !rst && alloc_valid && alloc_ready, accepted && count != 0};
  assign {place, pool, new_count} = {block_at(free_addr), {BLOCKS{1'b1}}, count - 1'b1};
  assign granted_count = alloc_count == 0 ? 1 : alloc_count;

  // What the last edges did, with the newest in bit 0.
  reg [3:0]        refusals = 0;
  reg [4:0]        frees = 0;
  reg [BLOCKS+2:0] running = 0;
  reg              held = 0;
  always @(posedge clk) begin
    refusals <= rst ? 0 : {refusals, accepted && count == 0};
    frees <= rst ? 0 : {frees, recount && new_count == 0};
    running <= rst ? 0 : {running, 1'b1};
    held <= !rst && alloc_valid && !alloc_ready;
  end

  // The free blocks, without those of the last four edges.
  reg [$clog2(BLOCKS + 1):0] shown;
  always @* begin
    shown = 0;
    for (int i = 0; i < BLOCKS; i++) shown = shown + vacant[i];
    for (int i = 0; i < 4; i++) shown = shown - frees[i];
  end

  always @* if (!rst) begin
    if (alloc_valid) the_block_on_offer_has_been_free_the_longest: assert (oldest != 0 && alloc_addr == address_of(oldest));
    if (held) an_offer_stays_until_taken: assert (alloc_valid);
    if (running[BLOCKS+2] && shown > frees[4]) a_free_block_comes_on_offer: assert (alloc_valid);
    if (running[BLOCKS+2]) free_blocks_lags_by_four_cycles: assert (free_blocks == shown);
    bad_free_exactly_when_not_live: assert (bad_free == refusals[3]);
    it_is_ready_once_it_has_set_itself_up: assert (free_ready == running[BLOCKS+1]);

    the_pool_runs_out: cover (vacant == 0);
    a_free_is_refused: cover (bad_free);
    a_free_comes_too_early: cover (grant && accepted && free_addr == alloc_addr);
    a_freed_block_is_granted_again: cover (grant && frees != 0 || POOL_BLOCKS == 1);
  end
endmodule
