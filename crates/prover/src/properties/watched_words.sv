// Stands in for an array of any depth. It keeps the words at a few addresses, and returns garbage for all
// others. The properties drive `addresses`, and must hold them still. Where two are equal, the later counts.
module formal_watched_words #(
  parameter WIDTH = 1, DEPTH = 1, ADDRESS_WIDTH = 1
) (
  input  wire                     clk,
  input  wire [ADDRESS_WIDTH-1:0] read_address, write_address,
  input  wire [WIDTH-1:0]         write_mask, write_data,
  output reg  [WIDTH-1:0]         read_data
);
  wire [`WATCHED*32-1:0]    addresses;
  reg  [`WATCHED*WIDTH-1:0] kept, words;
  wire [WIDTH-1:0]          free_garbage;
  `define ADDRESS(k) addresses[32*(k) +: 32]
  `define KEPT(k) kept[WIDTH*(k) +: WIDTH]

  always @(posedge clk)
    for (int k = 0; k < `WATCHED; k++)
      if (write_address == `ADDRESS(k)) `KEPT(k) <= `KEPT(k) & ~write_mask | write_data & write_mask;

  always @* begin
    read_data = free_garbage;
    for (int k = 0; k < `WATCHED; k++) if (read_address == `ADDRESS(k) && `ADDRESS(k) < DEPTH) read_data = `KEPT(k);
  end

  always @*
    for (int k = 0; k < `WATCHED; k++) begin
      words[WIDTH*k +: WIDTH] = `KEPT(k);
      for (int j = k + 1; j < `WATCHED; j++) if (`ADDRESS(j) == `ADDRESS(k)) words[WIDTH*k +: WIDTH] = `KEPT(j);
    end
endmodule
