// Pools as the manual states them, with no ring: for each two blocks, a bit says which was freed first.
//
// A set of blocks has a bit for each minimum block. The file that includes this drives the wires of the
// first three lines. On one edge, the count of the block at `place` changes before a block is granted.
wire                  restart, recount, grant;
wire [BLOCKS-1:0]     place, pool;
wire [COUNT_BITS-1:0] new_count, granted_count;

// SIZES has the bytes of the block that starts at each minimum block, or else 0.
function automatic [31:0] size_at(input integer i);
  size_at = SIZES[32*i +: 32];
endfunction
function automatic [BLOCKS-1:0] block_at(input [31:0] address);
  for (int i = 0; i < BLOCKS; i++) block_at[i] = size_at(i) != 0 && address == BASE + i * MIN_BLOCK;
endfunction
function automatic [31:0] address_of(input [BLOCKS-1:0] block);
  address_of = 0;
  for (int i = 0; i < BLOCKS; i++) if (block[i]) address_of = BASE + i * MIN_BLOCK;
endfunction

// Bit BLOCKS * j + i of `older`, for i < j, says that block i was freed before block j.
reg [BLOCKS*COUNT_BITS-1:0] counts = 0;
reg [BLOCKS*BLOCKS-1:0]     older = ~0;
reg [BLOCKS-1:0]            vacant, oldest;
reg [COUNT_BITS-1:0]        count;

always @* begin
  count = 0;
  for (int i = 0; i < BLOCKS; i++) begin
    vacant[i] = size_at(i) != 0 && counts[COUNT_BITS*i +: COUNT_BITS] == 0;
    if (place[i]) count = counts[COUNT_BITS*i +: COUNT_BITS];
  end
  oldest = vacant & pool;
  for (int j = 0; j < BLOCKS; j++)
    for (int i = 0; i < j; i++)
      if (size_at(i) == size_at(j) && vacant[i] && vacant[j]) begin
        if (older[BLOCKS*j+i]) oldest[j] = 0;
        else oldest[i] = 0;
      end
end

always @(posedge clk) begin
  for (int j = 0; j < BLOCKS; j++) begin
    if (recount && place[j]) counts[COUNT_BITS*j +: COUNT_BITS] <= new_count;
    if (grant && oldest[j]) counts[COUNT_BITS*j +: COUNT_BITS] <= granted_count;
    for (int i = 0; i < j; i++)
      if (recount && new_count == 0 && (place[i] || place[j])) older[BLOCKS*j+i] <= place[j];
  end
  if (restart) {counts, older} <= {{BLOCKS*COUNT_BITS{1'b0}}, {BLOCKS*BLOCKS{1'b1}}};
end
