#(
  parameter WIDTH = 1,         // Bits in a word, besides its parity bit.
  parameter DEPTH = 1,         // Words.
  parameter ADDRESS_WIDTH = 1  // Bits in an address.
) (
  input  wire                     clk,            // Both ports act on its rising edge.
  input  wire                     read,           // Reads a word on this edge.
  input  wire [ADDRESS_WIDTH-1:0] read_address,   // Which word.
  output wire [WIDTH-1:0]         read_data,      // The word that was read last.
  input  wire                     write,          // Writes a word on this edge.
  input  wire [ADDRESS_WIDTH-1:0] write_address,  // Which word.
  input  wire [WIDTH-1:0]         write_data,     // What it becomes.
  input  wire                     scrub,          // Clears a word on this edge, in place of both ports.
  input  wire [ADDRESS_WIDTH-1:0] scrub_address,  // Which word.
  output wire                     wrong           // The word that was read last has wrong parity.
);
  localparam [31:0] END = DEPTH;
  wire is_within = {1'b0, read_address} < END[ADDRESS_WIDTH:0];
  wire [ADDRESS_WIDTH-1:0] target = scrub ? scrub_address : write_address;
  wire [WIDTH:0] stored = scrub ? {(WIDTH+1){1'b0}} : {^write_data, write_data};

  // The word that was read last is no garbage.
  reg is_sound;
  always @(posedge clk)
    if (scrub) is_sound <= 1'b0;
    else if (read) is_sound <= is_within && !(write && write_address == read_address);

  // Tells Yosys, Quartus and Synplify, in that order, to add no logic for a read that meets a write.
  (* no_rw_check, ramstyle = "no_rw_check" *)
  reg [WIDTH:0] words [0:DEPTH-1] /* synthesis syn_ramstyle = "no_rw_check" */;
  reg [WIDTH:0] word;

  always @(posedge clk) begin
    if (write || scrub) words[target] <= stored;
    if (read && !scrub) word <= words[read_address];
  end

  assign read_data = word[WIDTH-1:0];
  assign wrong = is_sound && ^word;
