#(
  parameter WIDTH = 1,
  parameter DEPTH = 1,
  parameter ADDRESS_WIDTH = 1
) (
  input  wire                     clk,
  input  wire                     read,
  input  wire [ADDRESS_WIDTH-1:0] read_address,
  output reg  [WIDTH-1:0]         read_data,
  input  wire                     write,
  input  wire [ADDRESS_WIDTH-1:0] write_address,
  input  wire [WIDTH-1:0]         write_data
);
  (* no_rw_check *) reg [WIDTH-1:0] words [0:DEPTH-1];

  always @(posedge clk) begin
    if (write) words[write_address] <= write_data;
    if (read) read_data <= words[read_address];
  end
