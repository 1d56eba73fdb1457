// The memory behind rbs and obs, and the rules of its port. It starts as garbage, stalls at will and
// answers after any delay, and owners scribble on their payloads all the time.
// Only the first three words of each minimum block are stored; any other reads as garbage.
module formal_heap_memory #(
  parameter BLOCKS = 1, BASE = 0, MIN_BLOCK = 16, HEADER = 4
) (
  input  wire              clk, rst, mem_valid, mem_ready, mem_we,
  input  wire [31:0]       mem_addr, mem_wdata,
  output wire              mem_rvalid,
  output reg  [31:0]       mem_rdata,
  input  wire [BLOCKS-1:0] owned, starts,
  output wire              stalls
);
  localparam WORDS = 3 * BLOCKS;
  wire        free_answers;
  wire [31:0] free_garbage;

  // A word that is not `known` holds garbage, which may even change from one read to the next.
  reg [32*WORDS-1:0] words = 0;
  reg [WORDS-1:0]    known = 0, addressed, reading = 0, payload;
  reg                awaited = 0, held = 0, in_payload;
  reg [64:0]         held_access;
  wire               accepted = !rst && mem_valid && mem_ready;
  wire [63:0]        offset = mem_addr - BASE;

  always @* begin
    mem_rdata = free_garbage;
    in_payload = 0;
    for (int block = 0; block < BLOCKS; block++) begin
      for (int word = 0; word < 3; word++) begin
        addressed[3*block+word] = offset == block * MIN_BLOCK + 4 * word;
        payload[3*block+word] = owned[block];
        for (int from = 0; from <= block; from++)
          if (starts[from] && owned[from] && (block - from) * MIN_BLOCK + 4 * word < HEADER)
            payload[3*block+word] = 0;
      end
    end
    for (int i = 0; i < WORDS; i++)
      if (mem_rvalid && reading[i] && known[i]) mem_rdata = words[32*i +: 32];
  end

  assign mem_rvalid = awaited && free_answers;
  assign stalls = mem_valid && !mem_ready || awaited && !free_answers;

  always @(posedge clk) begin
    for (int i = 0; i < WORDS; i++)
      if (rst || payload[i]) known[i] <= 0;
      else if (accepted && mem_we && addressed[i]) {known[i], words[32*i +: 32]} <= {1'b1, mem_wdata};
    if (accepted) reading <= addressed;
    awaited <= accepted && !mem_we || !rst && awaited && !free_answers;
    held <= !rst && mem_valid && !mem_ready;
    held_access <= {mem_we, mem_addr, mem_wdata};
  end

  always @* if (!rst) begin
    if (held) an_access_is_held_until_accepted: assert (mem_valid && {mem_we, mem_addr, mem_wdata} == held_access);
    if (mem_valid) begin
      accesses_touch_header_words_of_the_heap: assert (addressed != 0);
      one_access_at_a_time: assert (!awaited);
      if (mem_we) no_write_touches_a_live_payload: assert ((addressed & payload) == 0);
    end
    memory_stalls: cover (held && accepted);
    a_read_is_late: cover (awaited && !free_answers);
  end
endmodule
