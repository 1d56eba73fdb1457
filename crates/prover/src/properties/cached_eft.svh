// EFT with its books in memory. A record counts as the cache has it, or else as memory does. The tree
// of so small a heap stays in the cache. extents.svh goes on from here.
assign at_rest = state == STATE_IDLE && !refusing;

// A case is a path through the states, the words that it asks for, and the words of memory that it moves.
assign steering = {addressed, activity == ACTIVITY_LOOK && asked_level == 0 ? asked_index : WORD_BITS'(0),
                   activity == ACTIVITY_LOOK ? asked_level : 2'd0, moving_lane, errand, activity, state, refusing};

wire no_access_is_left_over = activity == ACTIVITY_READY && errand == ERRAND_REST && moving_lane == 0;
`CLAUSE(no_access_is_left_over)

// The line in hand stands in for its stale copy in the RAMs. Each lane is padded to 32 bits.
reg [LINES*128-1:0]           line_records;
reg [LINES*(WORD_BITS+1)-1:0] line_tags;
always @* for (int n = 0; n < LINES; n++) begin
  for (int lane = 0; lane < 4; lane++)
    line_records[n*128 + lane*32 +: 32] = held_line == n ? held_lanes[lane*32 +: 32] : stored_lanes[(lane*LINES + n)*32 +: 32];
  line_tags[n*(WORD_BITS+1) +: WORD_BITS+1] = held_line == n ? {held_tag, held_dirty} : stored_tags[n*(WORD_BITS+1) +: WORD_BITS+1];
end

reg [WORDS*2*PLANE-1:0]           marks;
reg [WORDS*INDEX_BITS-1:0]        links;
reg [WORDS*(LENGTH_BITS+1)-1:0]   leads;
reg [4*RUN_ROWS*LENGTH_BITS-1:0]  runs;
reg [INDEX_BITS-1:0]              first_link;
reg [WORD_LINES-1:0]              names_a_word;
reg                               clean_lines_match_memory;
reg [127:0]                       record, cached;
reg [WORD_BITS:0]                 tag;
// Before an init the books count as empty.
always @* begin
  {marks, links, leads, runs, first_link} = 0;
  clean_lines_match_memory = 1;
  for (int n = 0; n < WORD_LINES; n++) names_a_word[n] = n >= WORDS;
  for (int w = 0; w < WORDS; w++) begin
    record = memory[w*128 +: 128] & KEPT_BITS;
    cached = line_records[(FIRST_WORD_LINE + w % WORD_LINES)*128 +: 128];
    tag = line_tags[(FIRST_WORD_LINE + w % WORD_LINES)*(WORD_BITS+1) +: WORD_BITS+1];
    if (tag[WORD_BITS:1] == w - w % WORD_LINES) begin
      names_a_word[w % WORD_LINES] = 1;
      if (managing && !tag[0] && cached != record) clean_lines_match_memory = 0;
      record = cached;
    end
    if (managing) begin
      marks[w*2*PLANE +: 2*PLANE] = {record[32 +: PLANE], record[0 +: PLANE]};
      links[w*INDEX_BITS +: INDEX_BITS] = record[64 +: INDEX_BITS];
      leads[w*(LENGTH_BITS+1) +: LENGTH_BITS+1] = record[96 +: LENGTH_BITS+1];
    end
  end
  if (managing) begin
    for (int row = 0; row < RUN_ROWS; row++)
      for (int lane = 0; lane < 4; lane++)
        runs[(lane*RUN_ROWS + row)*LENGTH_BITS +: LENGTH_BITS] =
          line_records[(row == RUN_ROWS - 1 ? ROOT_LINE : FIRST_ROW_LINE + row)*128 + lane*32 +: LENGTH_BITS];
    first_link = line_records[(LINES-1)*128 + 64 +: INDEX_BITS];
  end
end

wire each_tag_names_a_word = !managing || &names_a_word;
`CLAUSE(each_tag_names_a_word)
`CLAUSE(clean_lines_match_memory)

wire white = 0, in_collection = 0;
