// The watched block is any minimum block of the heap: number `offset` of block `number` of its pool.
// The POOL_ tables have 32 bits for each pool, and count minimum blocks.
localparam BITS = $clog2(BLOCKS + 1);
`define POOL(p) localparam [31:0] POOL_SIZE = POOL_SIZES[32*p +: 32], POOL_COUNT = POOL_COUNTS[32*p +: 32], \
  POOL_START = POOL_STARTS[32*p +: 32], POOL_END = POOL_START + POOL_COUNT * POOL_SIZE;

reg  [BITS-1:0]  any_block, number, offset;
reg  [BITS:0]    any_slot;
wire [POOLS-1:0] watched_pool;
always @(posedge clk) {any_block, number, offset, any_slot} <= {any_block, number, offset, any_slot};
assign {watched, watched_slot} = {32'(any_block), 32'(any_slot)};
for (genvar p = 0; p < POOLS; p++) begin : locate
  `POOL(p)
  assign watched_pool[p] = number < POOL_COUNT && offset < POOL_SIZE && watched == POOL_START + number * POOL_SIZE + offset;
end
wire        is_a_start = offset == 0;
wire [31:0] watched_address = BASE + watched * MIN_BLOCK;

// Whether an address is that of a minimum block from `start` up to `end`.
function automatic lies_in(input [31:0] address, input [31:0] from, input [31:0] to);
  lies_in = address >= BASE + from * MIN_BLOCK && address < BASE + to * MIN_BLOCK && (address & MIN_BLOCK - 1) == 0;
endfunction
