// The memory that holds EFT's books in one step. It never stalls, and answers a read in the next cycle.
// An init may move the books, so after its start no word is `known` until it has been written.
localparam BOOKS_WORDS = BOOKS_BYTES / 4;

reg  [BOOKS_WORDS*32-1:0] memory;
reg  [BOOKS_WORDS-1:0]    addressed, known = -1;
reg  [31:0]               word_read;
reg  [27:0]               old_books;
reg                       reads = 0, strayed = 0, has_evicted = 0, was_managing;
wire                      accesses = !first && watching && mem_valid;
always @* for (int i = 0; i < BOOKS_WORDS; i++) addressed[i] = accesses && mem_addr == {books + 28'(i / 4), 4'(i % 4 * 4)};
assign {mem_ready, mem_rvalid, mem_rdata} = {1'b1, reads, reads ? word_read : any_word};

wire has_strayed = strayed || accesses && (!managing || (addressed & (mem_we ? -1 : known)) == 0);
always @(posedge clk) begin
  if (first) {old_books, was_managing} <= {books, managing};
  {reads, strayed, has_evicted} <= {accesses && !mem_we, has_strayed, has_evicted || accesses && mem_we};
  known <= watching && state == STATE_START ? 0 : known | addressed;
  for (int i = 0; i < BOOKS_WORDS; i++) if (addressed[i]) begin
    word_read <= memory[i*32 +: 32];
    if (mem_we) memory[i*32 +: 32] <= mem_wdata;
  end
end

wire is_placed = step == INIT && response[33:32] == OK;
always @* if (last) begin
  accesses_touch_only_the_books_and_read_no_garbage: assert (!has_strayed && &known);
  only_an_init_places_the_books:
    assert (step == RESET || (is_placed ? books == addr[31:4] : managing == was_managing && books == old_books));
  if (WORDS > WORD_LINES) alloc__a_changed_record_is_written_back: cover (has_evicted);
end
