  // Each port's open requests, oldest first, from DEPTH times its number on.
  localparam DEPTH = 8;
  reg [3:0] ops [0:PORTS*DEPTH-1];
  reg [31:0] sizes [0:PORTS*DEPTH-1], addrs [0:PORTS*DEPTH-1];
  integer numbers [0:PORTS*DEPTH-1], ages [0:PORTS*DEPTH-1];
  reg hidden [0:PORTS*DEPTH-1], doubted [0:PORTS*DEPTH-1], applied [0:PORTS*DEPTH-1];
  integer open [0:PORTS-1], unready [0:PORTS-1];
  reg [PORTS-1:0] waited;  // The response was on offer at the last edge, and not taken.
  reg [33:0] last_responses [0:PORTS-1];
  reg [3:0] last_op;

  integer port = 0, number = 0, requests = 0, since_an_init;
  reg is_setting_up, is_doubted, was_applied, is_reading, access_waited;
  reg [64:0] last_access;
  wire is_used = |offers;

  task describe;
    if (number != 0) $display("  port %0d, request %0d: op %0d, size %0d, addr 0x%0h; status %0d, value 0x%0h",
      port, number, op, size, addr, status, answer);
  endtask

  task start_afresh;
    begin
      empty_the_heap(BOOKS != 0 ? 0 : HEAP >> SHIFT);
      for (port = 0; port < PORTS; port = port + 1) {open[port], unready[port]} = 0;
      {waited, is_reading, access_waited, since_an_init, number} = 0;
      last_op = INIT;
      is_setting_up = 1;
    end
  endtask

  function is_open(input integer slot);
    is_open = slot % DEPTH < open[slot / DEPTH] && !(slot % DEPTH == 0 && waited[slot / DEPTH]);
  endfunction

  task doubt_open_requests;
    integer slot;
    begin
      for (slot = 0; slot < PORTS*DEPTH; slot = slot + 1) doubted[slot] = 1;
      is_doubted = 1;
    end
  endtask

  // The core may have served another port's free or init, whose response has yet to show.
  task explain_an_overlap(input integer node);
    integer slot, causes, cause;
    begin
      causes = 0;
      for (slot = 0; slot < PORTS*DEPTH; slot = slot + 1)
        if (is_open(slot) && slot / DEPTH != port) begin
          if (ops[slot] == INIT) causes = causes + 2;
          if (ops[slot] == FREE && addrs[slot] == BASE + (starts[node] << SHIFT) && !applied[slot]) {causes, cause} = {causes + 32'd1, slot};
        end
      if (causes == 0) fail("a block overlaps a live one");
      else if (causes > 1) forget;
      else begin
        applied[cause] = 1;
        remove(node);
      end
    end
  endtask

  task check_the_memory_port;
    begin
      if (is_unknown(accesses) || accesses && is_unknown(access[64:32])) fail("the core drives an unknown value to memory");
      if (accesses && is_unknown(memory_ready) || is_unknown(read_returns)) fail("your memory leaves mem_ready or mem_rvalid unknown");
      if (access_waited && (!accesses || access[64:32] != last_access[64:32] || access[64] && access !== last_access))
        fail("a broken handshake: an access changed before memory took it");
      if (accesses && (access[33:32] != 0 || HEADER != 0 && (access[63:32] < BASE || access[63:32] >= BASE + HEAP)))
        fail("an access is misaligned, or outside the heap");
      if (read_returns && !is_reading) fail("your memory answers a read that is not under way");
      is_reading = is_reading && !read_returns || accesses && memory_ready && !access[64];
      {access_waited, last_access} = {accesses && !memory_ready, access};
    end
  endtask

  task take_the_response;
    integer slot;
    begin
      if (waited[port]) begin
        if (!answers[port] || {status, answer} !== last_responses[port]) fail("a broken handshake: a response changed before it was taken");
      end else if (answers[port]) begin
        if (open[port] == 0) fail("a broken handshake: a response has no request");
        else if (is_unknown({status, answer})) fail("a response has an unknown value");
        else judge;
      end
      waited[port] = answers[port] && !takes[port];
      last_responses[port] = {status, answer};
      if (answers[port] && takes[port]) begin
        open[port] = open[port] - 1;
        for (slot = port*DEPTH; slot < port*DEPTH + open[port]; slot = slot + 1)
          {ops[slot], sizes[slot], addrs[slot], numbers[slot], ages[slot], hidden[slot], doubted[slot], applied[slot]} =
            {ops[slot+1], sizes[slot+1], addrs[slot+1], numbers[slot+1], ages[slot+1], hidden[slot+1], doubted[slot+1], applied[slot+1]};
      end
    end
  endtask

  task take_the_request;
    integer slot;
    begin
      slot = port*DEPTH + open[port];
      requests = requests + 1;
      {number, op, size, addr} = {requests, offered_ops[4*port +: 4], offered_sizes[32*port +: 32], offered_addrs[32*port +: 32]};
      if (is_unknown(op) || NEEDS_A_SIZE[op] && is_unknown(size) || NEEDS_AN_ADDRESS[op] && is_unknown(addr))
        fail("your logic makes a request with an unknown operand");
      if (open[port] == DEPTH) fail("a broken handshake: the core takes requests, and answers none");
      {ops[slot], sizes[slot], addrs[slot], numbers[slot], ages[slot], doubted[slot], applied[slot]} = {op, size, addr, number, 34'd0};
      hidden[slot] = open[port] != 0 && (waited[port] || hidden[slot-1]);
      open[port] = open[port] + 1;
      {last_op, unready[port], is_setting_up} = {op, 33'd0};
    end
  endtask

  // Time stands still while memory is later than one cycle, and for a port whose response waits.
  task check_the_time(input is_late);
    integer slot, slack;
    begin
      for (slot = port*DEPTH; slot < port*DEPTH + open[port]; slot = slot + 1) begin
        if (ops[slot] == INIT && is_open(slot)) since_an_init = 0;
        if (waited[port]) {ages[slot], hidden[slot]} = {32'd0, slot != port*DEPTH};
        else if (!is_late) ages[slot] = ages[slot] + 1;
      end
      slot = port*DEPTH;
      slack = hidden[slot] ? DEPTH : 0;
      if (SHARES_TIME && since_an_init <= ages[slot] + BUSY_TIMES[32*INIT +: 32]) slack = slack + WAIT_FOR_INITS;
      if (open[port] != 0 && !answers[port] && ages[slot] >= ANSWER_TIMES[32*ops[slot] +: 32] + slack)
        fail("a worst case is overrun: the answer is late");

      if (readies[port] || waited[port] || PORTS > 1 && open[port] != 0) unready[port] = 0;
      else if (!is_late) unready[port] = unready[port] + 1;
      slack = is_setting_up ? 4 : SHARES_TIME && since_an_init <= BUSY_TIMES[32*INIT +: 32] ? WAIT_FOR_INITS : 0;
      if (unready[port] >= (PORTS > 1 ? 4 : BUSY_TIMES[32*last_op +: 32] + slack)) fail("a worst case is overrun: the core is busy for too long");
    end
  endtask

  task check_this_edge;
    integer slot;
    reg is_late;
    begin
      number = 0;
      is_late = accesses && !memory_ready || is_reading && !read_returns;
      if (has_a_fault !== 1'b0) fail("the core has read a word of wrong parity");
      check_the_memory_port;
      if (!is_late && since_an_init < 1 << 30) since_an_init = since_an_init + 1;
      for (port = 0; port < PORTS; port = port + 1) begin
        slot = port*DEPTH;
        {op, size, addr, is_doubted, was_applied} = {ops[slot], sizes[slot], addrs[slot], doubted[slot], applied[slot]};
        {number, status, answer} = {open[port] != 0 ? numbers[slot] : 32'd0, responses[34*port +: 34]};
        if (is_unknown({readies[port], answers[port]})) fail("the core leaves a handshake unknown");
        if (is_unknown(offers[port]) || answers[port] && is_unknown(takes[port])) fail("your logic leaves a handshake unknown");
        is_blurred = 0;
        if (PORTS > 1 && answers[port])
          for (slot = 0; slot < PORTS*DEPTH; slot = slot + 1) if (is_open(slot) && hidden[slot]) is_blurred = 1;
        take_the_response;
        check_the_time(is_late);
        if (offers[port] && readies[port]) take_the_request;
      end
    end
  endtask
