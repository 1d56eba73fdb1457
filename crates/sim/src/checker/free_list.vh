  localparam [63:0] BYTES = POOL_SIZES, BLOCKS = POOL_COUNTS;

  reg [31:0] references [0:BLOCKS-1];
  reg [3:0] refused, returned;  // What became of the free at each of the last edges, the newest lowest.
  reg offer_waited, was_ready;
  reg [31:0] last_offer;
  integer free, age = 0, starved, block;
  wire is_used = alloc_ready && alloc_valid || free_valid && free_ready;

  task describe;
    $display("  alloc_addr 0x%0h, free_addr 0x%0h", alloc_addr, free_addr);
  endtask

  task start_afresh;
    begin
      if (resets == 1) for (block = 0; block < BLOCKS; block = block + 1) references[block] = 0;
      {refused, returned, offer_waited, was_ready, age, starved} = 0;
      free = BLOCKS;
    end
  endtask

  function integer block_at(input [63:0] address);
    block_at = address >= BASE && address < BASE + HEAP && (address - BASE) % BYTES == 0 ? (address - BASE) / BYTES : -1;
  endfunction

  task check_this_edge;
    reg is_refused, is_returned;
    begin
      if (has_a_fault !== 1'b0) fail("the core has read a word of wrong parity");
      if (is_unknown({alloc_valid, free_ready, bad_free, free_blocks}) || alloc_valid && is_unknown(alloc_addr)) fail("the core leaves an output unknown");
      if (alloc_valid && is_unknown(alloc_ready) || free_ready && is_unknown(free_valid)) fail("your logic leaves a handshake unknown");
      if (free_valid && free_ready && is_unknown(free_addr) || alloc_valid && alloc_ready && is_unknown(count)) fail("your logic gives an unknown operand");
      if (offer_waited && (!alloc_valid || alloc_addr != last_offer)) fail("a broken handshake: an offer changed before it was taken");
      if (was_ready && !free_ready) fail("a broken handshake: free_ready fell");
      if (!free_ready && age >= SET_UP) fail("a worst case is overrun: the set-up is late");
      if (bad_free != refused[3]) fail("a wrong status: bad_free does not tell the fourth free before it");
      if (alloc_valid) begin
        if (alloc_addr < BASE || alloc_addr >= BASE + HEAP) fail("a block lies outside the heap");
        else if (block_at(alloc_addr) < 0) fail("a block is misaligned");
        else if (references[block_at(alloc_addr)] != 0) fail("a block overlaps a live one");
      end
      if (age > SET_UP + 2 && free_blocks != free) fail("free_blocks is wrong");
      starved = age > SET_UP + 2 && !alloc_valid && free != 0 ? starved + 1 : 0;
      if (starved > 1) fail("a worst case is overrun: a free block is not on offer");

      {is_refused, is_returned} = 0;
      if (free_valid && free_ready) begin
        block = block_at(free_addr);
        is_refused = block < 0 ? 1 : references[block] == 0;
        if (!is_refused) {references[block], is_returned} = {references[block] - 32'd1, references[block] == 1};
      end
      if (alloc_valid && alloc_ready) references[block_at(alloc_addr)] = count + (count == 0);
      free = free + returned[3] - (alloc_valid && alloc_ready);
      {refused, returned} = {refused[2:0], is_refused, returned[2:0], is_returned};
      {offer_waited, last_offer, was_ready} = {alloc_valid && !alloc_ready, alloc_addr, free_ready};
      if (age < 1 << 30) age = age + 1;
    end
  endtask
