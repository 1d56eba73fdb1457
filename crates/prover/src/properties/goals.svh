// What every kind of step must show in its last cycle: the heap and the answer that heap.sv asks for,
// and each clause of the invariant.

// The invariant's file says what heap the core's state stands for, as heap.sv takes it.
wire [BLOCKS-1:0]            managed, vacant, starts, marked;
wire [BLOCKS*COUNT_BITS-1:0] counts;
wire                         collecting;
wire [4*BLOCKS+BLOCKS*COUNT_BITS:0] heap = {collecting, counts, marked, starts, vacant, managed};
reg  [$bits(heap)-1:0]              old_heap;
always @(posedge clk) if (assumes) old_heap <= heap;

wire [$bits(heap)-1:0] due_heap;
wire [1:0]             due_status;
wire [31:0]            due_answer;
wire [BLOCKS-1:0]      taken, released, was_vacant;
wire                   well_placed;
formal_heap specified (.*, .offered(response[31:0]), .resets(step == RESET), .waits(step == WAIT));

always @* if (last) begin
  if (!overtaken) the_heap_changes_as_specified: assert (heap == due_heap);
  if (is_request) begin
    the_status_is_as_specified: assert (response[33:32] == due_status);
    the_address_is_as_specified: assert (response[31:0] == due_answer && well_placed);
  end
end

// A cover belongs to the step that its prefix names.
wire ok = response[33:32] == OK;
always @* if (last) begin
  any__can_happen: cover (!is_request || step == UNKNOWN || ok);
  alloc__memory_runs_out: cover (response[33:32] == OUT_OF_MEMORY && size <= MIN_BLOCK);
  free__a_free_is_refused: cover (response[33:32] == BAD_ADDRESS && addr == BASE);
end

// Clauses are proved in the order of their file, each with the help of those before it.
`define CLAUSE(name) assign invariant = name; always @* if (last && !overtaken) invariant__``name: assert (name);
`include "invariant.svh"

// A core keeps a count at each live block's first minimum block, and garbage elsewhere.
wire [BLOCKS-1:0] counted;
for (genvar i = 0; i < BLOCKS; i++) begin : block
  assign counts[i*COUNT_BITS +: COUNT_BITS] = starts[i] ? counts_in_step[i*COUNT_BITS +: COUNT_BITS] : 0;
  assign counted[i] = counts[i*COUNT_BITS +: COUNT_BITS] != 0;
end
`ifdef COUNTS
wire a_live_block_has_a_reference = counted == starts;
`CLAUSE(a_live_block_has_a_reference)
`endif
