// What a request does to a heap, with one bit for each minimum block and no list or tree.
module formal_heap (
  resets, waits, op, size, addr, offered, old_heap,
  due_heap, due_status, due_answer, well_placed, taken, released, was_vacant
);
  `include "step.vh"
  localparam [BLOCKS-1:0] ALL = {BLOCKS{1'b1}}, ONE = 1;
  localparam BITS = $clog2(BLOCKS + 1), SHIFT = $clog2(MIN_BLOCK);

  input  wire        resets, waits;
  input  wire [3:0]  op;
  input  wire [31:0] size, addr;
  input  wire [31:0] offered;      // The core's answer, as a buddy core may choose among blocks.
  input  wire [4*BLOCKS+BLOCKS*COUNT_BITS:0] old_heap;
  output wire [4*BLOCKS+BLOCKS*COUNT_BITS:0] due_heap;
  output reg  [1:0]  due_status;
  output reg  [31:0] due_answer;
  output reg         well_placed;  // That choice is aligned, and all vacant.
  output reg  [BLOCKS-1:0] taken, released;
  output wire [BLOCKS-1:0] was_vacant;

  // Within the last init's size; also in no live block; the first of a live block. That first one
  // has the block's mark and count, which are 0 elsewhere.
  wire [BLOCKS-1:0]            managed, vacant, starts, marked;
  wire [BLOCKS*COUNT_BITS-1:0] counts;
  wire                         collecting;
  reg  [BLOCKS-1:0]            new_managed, new_vacant, new_starts, new_marked;
  reg  [BLOCKS*COUNT_BITS-1:0] new_counts;
  reg                          new_collecting;
  assign {collecting, counts, marked, starts, vacant, managed} = old_heap;
  assign due_heap = {new_collecting, new_counts, new_marked, new_starts, new_vacant, new_managed};
  assign was_vacant = vacant;

  function automatic [BLOCKS-1:0] locate(input [31:0] address);
    for (int i = 0; i < BLOCKS; i++) locate[i] = address == BASE + HEADER + i * MIN_BLOCK;
  endfunction

  function automatic [BITS-1:0] lowest(input [BLOCKS-1:0] bits);
    lowest = 0;
    for (int i = BLOCKS - 1; i >= 0; i--) if (bits[i]) lowest = i;
  endfunction

  // Bit n - 1 of `run` says that the n minimum blocks up to i are vacant. `fits` has the last
  // block of each place that would do, and `lowest_run` the start of the first such place's run.
  reg [32:0]       length, slack, needed;
  reg [BLOCKS-1:0] run, fits, need;
  reg [BITS-1:0]   from, lowest_run, place;
  reg              found;
  always @* begin
    length = (33'(size) + 33'(HEADER + MIN_BLOCK - 1)) >> SHIFT;
    if (POWER_OF_TWO)
      for (int n = 1; n <= BLOCKS; n = 2 * n)
        if (size + HEADER > n / 2 * MIN_BLOCK && size + HEADER <= n * MIN_BLOCK) length = n;
    slack = op == ALIGNED ? (addr - 1) >> SHIFT : 0;
    needed = length + slack;
    for (int n = 1; n <= BLOCKS; n++) need[n-1] = needed == n && (!POWER_OF_TWO || (n & n - 1) == 0);
    {run, from, lowest_run, found} = 0;
    for (int i = 0; i < BLOCKS; i++) begin
      run = vacant[i] ? run << 1 | ONE : 0;
      if (!vacant[i]) from = i + 1;
      fits[i] = (run & need) != 0 && (!POWER_OF_TWO || (BITS'(i + 1) & BITS'(length - 1)) == 0);
      if (fits[i] && !found) {found, lowest_run} = {1'b1, from};
    end
    if (POWER_OF_TWO) place = lowest(locate(offered));
    else place = ((BASE / MIN_BLOCK + lowest_run + slack) & ~slack) - BASE / MIN_BLOCK;
  end

  // The live block that the request is about, if there is one.
  wire [BLOCKS-1:0] garbage = starts & ~marked;
  wire [BLOCKS-1:0] start = op == SWEEP ? garbage & -garbage : starts & locate(addr);
  reg  [BLOCKS-1:0] block;
  reg  [32:0]       count;
  always @* begin
    block = start;
    for (int i = 1; i < BLOCKS; i++)
      if (block[i-1] && managed[i] && !vacant[i] && !starts[i]) block[i] = 1;
    count = 0;
    for (int i = 0; i < BLOCKS; i++) if (start[i]) count = counts[i*COUNT_BITS +: COUNT_BITS];
  end
  wire [BITS-1:0]   block_length = lowest(block & ~(block >> 1)) - lowest(start) + 1;
  wire [BLOCKS-1:0] wanted = ~(ALL << length[BITS-1:0]);
  wire [BLOCKS-1:0] resized = wanted << lowest(start);
  wire              about_a_block = op == FREE || op == SIZE || op == RESIZE || op == RETAIN || op == MARK;
  wire              needs_size = op == ALLOC || op == INIT || op == RESIZE || op == ALIGNED || op == RETAIN;

  // The free extent that starts at the request's address, if there is one, and the longest of all.
  wire [BLOCKS-1:0] hole_start = vacant & ~(vacant << 1) & locate(addr);
  wire [BITS-1:0]   hole_length = lowest(vacant & ~(vacant >> 1) & -hole_start) - lowest(hole_start) + 1;
  reg  [BLOCKS-1:0] streaks;
  reg  [BITS-1:0]   longest;
  always @* begin
    {streaks, longest} = {vacant, BITS'(0)};
    for (int n = 1; n <= BLOCKS; n++) begin
      if (streaks != 0) longest = n;
      streaks = streaks & vacant >> n;
    end
  end

  reg [BLOCKS-1:0]     born, recounted;
  reg [COUNT_BITS-1:0] new_count;
  always @* begin
    {new_collecting, new_marked, new_managed} = {collecting, marked, managed};
    {due_status, due_answer, well_placed} = {2'(OK), 32'd0, 1'b1};
    {taken, released, born, recounted, new_count} = 0;

    if (resets) {new_collecting, new_managed, released} = {1'b0, BOOKS_BYTES != 0 ? ~ALL : ALL, ALL};
    else if (waits) due_status = OK;
    else if (!SERVED[op] || needs_size && size == 0) due_status = BAD_REQUEST;
    else if (about_a_block && start == 0) due_status = BAD_ADDRESS;
    else if (op == INIT) begin
      if ((size & MIN_BLOCK - 1) != 0 || size > BLOCKS * MIN_BLOCK) due_status = BAD_REQUEST;
      else if (BOOKS_BYTES != 0 && (addr[5:0] != 0 || addr + BOOKS_BYTES > 64'd1 << 32)) due_status = BAD_REQUEST;
      else {new_collecting, new_managed, released} = {1'b0, ~(ALL << BITS'(size >> SHIFT)), ALL};
    end else if (op == ALLOC || op == ALIGNED) begin
      if (op == ALIGNED && (addr == 0 || (addr & addr - 1) != 0)) due_status = BAD_REQUEST;
      else if (fits == 0) due_status = OUT_OF_MEMORY;
      else begin
        due_answer = BASE + HEADER + (place << SHIFT);
        {taken, born} = {wanted << place, ONE << place};
        if (POWER_OF_TWO) well_placed = (born << BITS'(length - 1) & fits) != 0;
        if (collecting) new_marked = marked | born;
        {recounted, new_count} = {born, COUNT_BITS'(RETAIN < 16)};
      end
    end else if (op == FREE) begin
      if (count > 1) {due_answer, recounted, new_count} = {32'(count - 1), start, COUNT_BITS'(count - 1)};
      else released = block;
    end else if (op == SIZE) due_answer = block_length << SHIFT;
    else if (op == LARGEST) due_answer = longest << SHIFT;
    else if (op == EXTENT) begin
      if (start != 0) due_answer = (block_length << SHIFT) + 1;
      else if (hole_start != 0) due_answer = hole_length << SHIFT;
      else due_status = BAD_ADDRESS;
    end else if (op == RESIZE) begin
      if (lowest(start) + length > BLOCKS || (resized & ~block & ~vacant) != 0) due_status = OUT_OF_MEMORY;
      else {due_answer, taken, released} = {addr, resized, block & ~resized};
    end else if (op == RETAIN) begin
      if ((count + size) >> COUNT_BITS != 0) due_status = BAD_REQUEST;
      else {due_answer, recounted, new_count} = {32'(count + size), start, COUNT_BITS'(count + size)};
    end else if (op == MARK) begin
      if ((start & marked) == 0) due_answer = block_length << SHIFT;
      {new_collecting, new_marked} = {1'b1, marked | start};
    end else if (op == SWEEP) begin
      new_collecting = garbage != 0;
      if (garbage == 0) {due_status, new_marked} = {2'(OUT_OF_MEMORY), ~ALL};
      else {due_answer, released} = {32'(BASE + (lowest(start) << SHIFT)), block};
    end

    new_vacant = (vacant | released) & ~taken & new_managed;
    new_starts = starts & ~released | born;
    new_marked = new_marked & ~released;
    for (int i = 0; i < BLOCKS; i++)
      new_counts[i*COUNT_BITS +: COUNT_BITS] =
        released[i] ? 0 : recounted[i] ? new_count : counts[i*COUNT_BITS +: COUNT_BITS];
  end
endmodule
