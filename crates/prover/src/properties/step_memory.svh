// The memory behind rbs and obs in one step. It never stalls, and answers a read in the next cycle.
// It keeps a number and a flag for each minimum block's first three words; all else reads as garbage.
localparam SHIFT = $clog2(MIN_BLOCK), WORDS = 3 * BLOCKS;

reg  [WORDS*WORD_BITS-1:0] words, written, headers_kept;
reg  [WORDS-1:0]           addressed, touched = 0, touched_late = 0;
reg  [WORD_BITS-1:0]       word_read;
reg                        reads = 0, strayed = 0;
always @* begin
  written = words;
  for (int i = 0; i < WORDS; i++) begin
    addressed[i] = mem_valid && mem_addr == BASE + i / 3 * MIN_BLOCK + i % 3 * 4;
    if (addressed[i] && mem_we) written[i*WORD_BITS +: WORD_BITS] = {mem_wdata[SHIFT +: LEVELS], mem_wdata[0]};
  end
end
assign {mem_ready, mem_rvalid} = {1'b1, reads};
assign mem_rdata = reads ? {any_word[31:SHIFT+LEVELS], word_read[LEVELS:1], any_word[SHIFT-1:1], word_read[0]} : any_word;

// A request's last write is on offer as the core comes to rest, and counts as done.
wire [WORDS*WORD_BITS-1:0] headers = ended ? headers_kept : written;
wire [WORDS-1:0]           touches = first || !watching ? 0 : addressed;
wire                       has_strayed = strayed || !first && watching && mem_valid && addressed == 0;
always @(posedge clk) begin
  {words, headers_kept, strayed} <= {written, headers, has_strayed};
  reads <= mem_valid && !mem_we;
  for (int i = 0; i < WORDS; i++) if (addressed[i]) word_read <= words[i*WORD_BITS +: WORD_BITS];
  touched <= touched | touches;
  touched_late <= touched_late | (is_answered ? touches : 0);
end

// The core never looks at a payload, so it cannot matter when an owner writes one.
reg [WORDS-1:0]  payload, granted_payload;
reg [BLOCKS-1:0] freed, says_busy;
always @* begin
  for (int b = 0; b < BLOCKS; b++) begin
    freed[b] = (first ? req_addr : addr) == BASE + HEADER + b * MIN_BLOCK;
    says_busy[b] = headers[3*b*WORD_BITS];
    for (int w = 0; w < 3; w++) begin
      payload[3*b+w] = managed[b] && !vacant[b];
      for (int from = 0; from <= b; from++)
        if (starts[from] && (b - from) * MIN_BLOCK + 4 * w < HEADER) payload[3*b+w] = 0;
      granted_payload[3*b+w] = payload[3*b+w] && taken[b];
    end
  end
end

// All that is assumed of a free: it is of a live block, or of a vacant one whose header says so.
assign invariant = step != FREE || (freed & managed & ~starts & ~(vacant & ~says_busy)) == 0;

always @* if (last) begin
  accesses_touch_header_words_of_the_heap: assert (!has_strayed);
  no_access_touches_a_live_payload:
    assert (((touched | touches) & payload & ~granted_payload | (touched_late | touches) & granted_payload) == 0);
  // Which is why a second free of it is refused.
  a_freed_header_says_so: assert (step != FREE || !ok || (freed & says_busy) == 0);
end
