// Which minimum blocks are live, and what that means for a request of `length` at `place`.
module formal_ledger #(
  parameter BLOCKS = 1, POWER_OF_TWO = 1, SIZED_FREE = 0, EXACT = 0
) (
  input  wire              clk, rst, grant, take_back, restart, is_free,
  input  wire [BLOCKS-1:0] place, length,
  output reg  [BLOCKS-1:0] used = 0,      // Part of a live block.
  output reg  [BLOCKS-1:0] starts,        // The first part of one, unless frees are sized.
  output reg  [BLOCKS-1:0] managed = ~0,  // Within the size of the last init.
  output reg  [BLOCKS-1:0] range,         // What the request covers.
  output reg               within_limit,  // All of that is managed.
  output reg               aligned,
  output wire              live,          // It may be freed.
  output reg               fits           // An alloc of this length must be granted.
);
  function automatic [BLOCKS-1:0] run(input integer from, input integer count);
    run = ((1 << count) - 1) << from;
  endfunction

  function automatic is_window(input integer from, input integer count);
    is_window = (EXACT || (count & count - 1) == 0) && (!POWER_OF_TWO || from % count == 0);
  endfunction

  // Bit BLOCKS * (n - 1) + i is for the n minimum blocks from i on. `vacant` follows from `used`
  // and `managed`, but as registers its bits give the prover short invariants.
  reg [BLOCKS*BLOCKS-1:0] granted = 0, vacant = ~0, named;
  reg [BLOCKS-1:0]        next_used, next_managed;

  always @* begin
    {named, starts, range, within_limit, fits} = 0;
    aligned = !POWER_OF_TWO && place != 0;
    for (int n = 1; n <= BLOCKS; n++)
      for (int i = 0; i + n <= BLOCKS; i++) begin
        if (!SIZED_FREE && is_window(i, n) && granted[BLOCKS*(n-1)+i]) starts[i] = 1;
        // Only a sized free names its length.
        if (place[i] && (!SIZED_FREE && is_free ? is_window(i, n) && granted[BLOCKS*(n-1)+i] : length[n-1])) begin
          named[BLOCKS*(n-1)+i] = 1;
          range = range | run(i, n);
          within_limit = managed[i+n-1];
          if (is_window(i, n)) aligned = 1;
        end
        if (is_window(i, n) && vacant[BLOCKS*(n-1)+i])
          if (EXACT ? length[n-1] : (length & run(n / 2, n - n / 2)) != 0) fits = 1;
      end

    next_used = rst || restart ? 0 : grant ? used | range : take_back ? used & ~range : used;
    for (int i = 0; i < BLOCKS; i++) next_managed[i] = rst || (restart ? length >> i != 0 : managed[i]);
  end

  assign live = within_limit && (range & ~used) == 0;

  always @(posedge clk) begin
    {used, managed} <= {next_used, next_managed};
    granted <= rst || restart ? 0 : grant ? granted | named : take_back ? granted & ~named : granted;
    for (int n = 1; n <= BLOCKS; n++)
      for (int i = 0; i + n <= BLOCKS; i++)
        vacant[BLOCKS*(n-1)+i] <= (run(i, n) & (next_used | ~next_managed)) == 0;
  end
endmodule
