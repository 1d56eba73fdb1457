// Stands between pbs and its RAM, and returns garbage wherever a real RAM may.
module `RAM #(
  parameter WIDTH = 1, DEPTH = 1, ADDRESS_WIDTH = 1
) (
  input  wire                     clk, read, write,
  input  wire [ADDRESS_WIDTH-1:0] read_address, write_address,
  input  wire [WIDTH-1:0]         write_data,
  output wire [WIDTH-1:0]         read_data
);
  wire [WIDTH-1:0] free_garbage, stored;
  reg              spoilt;
  formal_emitted_ram #(.WIDTH(WIDTH), .DEPTH(DEPTH), .ADDRESS_WIDTH(ADDRESS_WIDTH)) emitted (.*, .read_data(stored));

  always @(posedge clk) if (read) spoilt <= read_address >= DEPTH || write && write_address == read_address;
  assign read_data = spoilt ? free_garbage : stored;
endmodule
