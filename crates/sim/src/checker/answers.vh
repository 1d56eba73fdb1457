  localparam ALLOC = 0, FREE = 1, INIT = 2, SIZE = 4, RESIZE = 5, ALIGNED = 6, RETAIN = 7, MARK = 8, SWEEP = 9,
    EXTENT = 10, LARGEST = 11;
  localparam OK = 0, OUT_OF_MEMORY = 1, BAD_REQUEST = 2, BAD_ADDRESS = 3;

  // The request that is being judged, and its response.
  reg [3:0] op;
  reg [31:0] size, addr, answer;
  reg [1:0] status;

  reg [32:0] managed;
  integer collection;
  reg is_collecting;
  // Responses that wait behind a stalled one hide the order in which the core served several ports. Then
  // a status that depends on that order is not judged. Should the order stay in doubt, the checker forgets
  // the live blocks, and knows only later ones until the next init.
  reg is_blurred, is_partial;

  task empty_the_heap(input [32:0] length);
    begin
      clear_blocks;
      {managed, collection, is_collecting, is_partial} = {length, 32'd0, 2'b0};
    end
  endtask

  task forget;
    begin
      empty_the_heap(HEAP >> SHIFT);
      is_partial = 1;
      doubt_open_requests;
    end
  endtask

  function [32:0] blocks_for(input [63:0] bytes);
    blocks_for = (bytes + (64'd1 << SHIFT) - 1) >> SHIFT;
  endfunction

  function [32:0] power_of_two_for(input [32:0] length);
    for (power_of_two_for = 1; power_of_two_for < length; power_of_two_for = power_of_two_for << 1);
  endfunction

  function is_a_place(input [63:0] address);
    is_a_place = address >= BASE + HEADER && (address - BASE - HEADER) % (64'd1 << SHIFT) == 0;
  endfunction

  function [32:0] offset_of(input [63:0] address);
    offset_of = (address - BASE - HEADER) >> SHIFT;
  endfunction

  function [32:0] gap_end(input [32:0] offset);
    integer next;
    begin
      next = nearest(offset, 0);
      gap_end = next != 0 ? starts[next] : managed;
    end
  endfunction

  // The longest free run between two offsets, of those that start at a multiple of `step`.
  function [32:0] longest_run(input [32:0] low, input [32:0] high, input [32:0] step);
    reg [32:0] from, to, first;
    begin
      longest_run = 0;
      from = low;
      while (from < high) begin
        to = gap_end(from);
        if (to > high) to = high;
        first = (from + step - 1) / step * step;
        if (to > first && to - first > longest_run) longest_run = to - first;
        if (to < high) from = end_of(block_at(to));
        else from = high;
      end
    end
  endfunction

  task expect_status(input [1:0] wanted);
    if (status != wanted)
      case (wanted)
        OK: fail("a wrong status: it should be 0, ok");
        OUT_OF_MEMORY: fail("a wrong status: it should be 1, out of memory");
        BAD_REQUEST: fail("a wrong status: it should be 2, bad request");
        default: fail("a wrong status: it should be 3, bad address");
      endcase
  endtask

  task expect_answer(input [31:0] wanted);
    begin
      expect_status(OK);
      if (answer != wanted) fail("a wrong value in the response");
    end
  endtask

  task judge_an_alloc;
    reg [32:0] length, window, low, high, offset, chunk;
    integer pool, other;
    begin
      length = blocks_for(64'd0 + size + HEADER);
      if (IS_BUDDY) length = power_of_two_for(length);
      {low, high} = {33'd0, managed};
      if (POOLS != 0) begin
        high = 0;
        for (pool = 0; pool < POOLS && (pool == 0 || window < length); pool = pool + 1) begin
          window = POOL_SIZES[32*pool +: 32] >> SHIFT;
          low = high;
          high = low + window * POOL_COUNTS[32*pool +: 32];
        end
        if (window >= length) length = window;
        else low = high;
      end
      window = LOOKS_FOR_A_POWER ? power_of_two_for(length) : length;
      if (op == ALIGNED && addr >> SHIFT != 0) window = length + (addr >> SHIFT) - 1;

      offset = offset_of(answer);
      if (status != OK) begin
        if (!is_blurred && !is_partial && longest_run(low, high, IS_BUDDY ? length : 1) >= window) expect_status(OK);
        expect_status(OUT_OF_MEMORY);
      end else if (answer < BASE + HEADER || offset + length > (is_blurred ? HEAP >> SHIFT : managed))
        fail("a block lies outside the heap, or is too small where it lies");
      else if (POOLS != 0 && (offset < low || offset + length > high)) fail("a block is too small, or from the wrong pool");
      else if (!is_a_place(answer) || (IS_BUDDY || POOLS != 0) && (offset - low) % length != 0 || op == ALIGNED && answer % addr != 0)
        fail("a block is misaligned");
      else if (!is_doubted) begin
        other = overlap(offset, length);
        while (other != 0 && !is_stopped) begin
          if (is_blurred) explain_an_overlap(other);
          else fail("a block overlaps a live one");
          other = overlap(offset, length);
        end
        // A bit vector keeps no block's bounds, and frees any live chunks.
        if (FREE_HAS_A_SIZE) for (chunk = offset; chunk < offset + length; chunk = chunk + 1) insert(chunk, 1, 0);
        else if (!is_doubted) insert(offset, length, is_collecting ? collection : 0);
      end
    end
  endtask

  task judge_a_free_of_chunks;
    reg [32:0] first, after, chunk;
    reg are_live;
    begin
      first = offset_of(addr);
      after = first + blocks_for(size);
      are_live = is_a_place(addr);
      for (chunk = first; are_live && chunk < after; chunk = chunk + 1) are_live = block_at(chunk) != 0;
      if (!are_live) expect_status(BAD_ADDRESS);
      else begin
        expect_answer(0);
        for (chunk = first; chunk < after; chunk = chunk + 1) remove(block_at(chunk));
      end
    end
  endtask

  task judge_an_extent(input integer node);
    reg [32:0] offset;
    reg follows_a_block;
    begin
      offset = offset_of(addr);
      follows_a_block = nearest(offset, 1) != 0 ? end_of(nearest(offset, 1)) == offset : offset == 0;
      if (node != 0) expect_answer((units[node] << SHIFT) + 1);
      else if (is_a_place(addr) && offset < managed && follows_a_block) expect_answer((gap_end(offset) - offset) << SHIFT);
      else expect_status(BAD_ADDRESS);
    end
  endtask

  task begin_collecting;
    if (!is_collecting) {is_collecting, collection} = {1'b1, collection + 32'd1};
  endtask

  task judge_a_sweep;
    integer node;
    begin
      begin_collecting;
      node = nearest(0, 0);
      while (node != 0 && marks[node] == collection) node = nearest(end_of(node), 0);
      if (node == 0) begin
        expect_status(OUT_OF_MEMORY);
        is_collecting = 0;
      end else begin
        expect_answer(BASE + (starts[node] << SHIFT));
        remove(node);
      end
    end
  endtask

  task judge_a_request_for(input integer node);
    reg knows_the_count;
    begin
      knows_the_count = !is_blurred && counts[node] != 0;
      case (op)
        FREE: begin
          if (!is_blurred) expect_answer(knows_the_count ? counts[node] - 1 : answer);
          if (status == OK && answer == 0) remove(node);
          else if (status == OK) counts[node] = is_blurred ? 0 : answer;
        end
        RETAIN: begin
          if (knows_the_count && 64'd0 + counts[node] + size > HIGHEST_COUNT) expect_status(BAD_REQUEST);
          else if (knows_the_count) expect_answer(counts[node] + size);
          if (status == OK) counts[node] = is_blurred ? 0 : answer;
        end
        RESIZE:
          if (starts[node] + blocks_for(size) > gap_end(end_of(node))) expect_status(OUT_OF_MEMORY);
          else begin
            expect_answer(addr);
            units[node] = blocks_for(size);
          end
        MARK: begin
          begin_collecting;
          expect_answer(marks[node] == collection ? 0 : units[node] << SHIFT);
          marks[node] = collection;
        end
        default: if (!is_blurred) expect_answer(units[node] << SHIFT);
      endcase
    end
  endtask

  task judge_an_init;
    if (size > HEAP || size % (64'd1 << SHIFT) != 0 || POOLS != 0 && size != HEAP
        || BOOKS != 0 && (addr % 64 != 0 || addr + BOOKS > 64'd1 << 32)) expect_status(BAD_REQUEST);
    else begin
      expect_answer(0);
      if (is_blurred) forget;
      else empty_the_heap(size >> SHIFT);
    end
  endtask

  task judge;
    integer node;
    begin
      node = is_a_place(addr) ? block_at(offset_of(addr)) : 0;
      if (status != OK && answer != 0) fail("a refusal has a value other than 0");
      if (!SERVED[op] || NEEDS_A_SIZE[op] && size == 0 || op == ALIGNED && (addr == 0 || (addr & addr - 1) != 0))
        expect_status(BAD_REQUEST);
      else if (op == INIT) judge_an_init;
      else if (op == ALLOC || op == ALIGNED) judge_an_alloc;
      else if (op == SWEEP) judge_a_sweep;
      else if (op == LARGEST) expect_answer(longest_run(0, managed, 1) << SHIFT);
      else if (op == EXTENT) judge_an_extent(node);
      else if (op == FREE && FREE_HAS_A_SIZE) judge_a_free_of_chunks;
      else if (was_applied) begin
        if (status != OK || answer != 0) fail("a block overlaps one that this free did not give up");
      end else if (node != 0) judge_a_request_for(node);
      else if (is_blurred && status == OK && op != SIZE) forget;
      else if (HEADER != 0 && status == OK) fail("your logic freed what is no live block, which this core cannot always notice");
      else if (!is_blurred && !is_partial) expect_status(BAD_ADDRESS);
    end
  endtask
