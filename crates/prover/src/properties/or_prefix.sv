// The OR-prefix circuit equals a look at every chunk of the window, for any start and any length.
module formal_or_prefix (
  input wire                      clk,
  input wire [`WIDTH-1:0]         used,
  input wire                      active,
  input wire [$clog2(`WIDTH):0]   start,
  input wire [$clog2(`WIDTH)+1:0] length
);
  `include `PARAMETERS
  localparam DOUBLINGS = $clog2(`WIDTH + 1) - 1;

  // The first levels double the window as far as they can, and the rest add what remains.
  reg [63:0] selected, remainder;
  always @* begin
    selected = 0;
    for (int level = 0; level < DOUBLINGS; level++) selected[level] = length >= 2 << level;
    remainder = length - selected - 1;
    if (EXACT) selected = selected | remainder << DOUBLINGS;
  end

  wire [`WIDTH-1:0] free_window;
  `TOP or_prefix (.used, .active, `ifdef HAS_selected .selected, `endif .free_window);

  reg naive;
  always @* begin
    naive = active && start + length <= `WIDTH;
    for (int i = 0; i < `WIDTH; i++) if (i >= start && i < start + length && used[i]) naive = 0;
  end

  always @(posedge clk)
    if (start < `WIDTH && length >= 1 && length <= `WIDTH && (EXACT || remainder == 0)) begin
      equals_a_look_at_every_chunk: assert (free_window[start] == naive);
      a_window_is_free: cover (naive);
    end
endmodule
