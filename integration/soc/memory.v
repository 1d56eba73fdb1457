// 4 MiB of RAM at address 0 and again at the top, and the host's ports at 0x9000_0000.
// Read data takes one cycle.

module memory (
  input wire clk, rst,
  input wire valid,
  input wire [31:0] address, write_data,
  input wire [3:0] strobes,  // None for a read.
  output reg [31:0] read_data,
  output reg host_valid,
  output reg [1:0] host_port,  // 0 prints a character, 1 exits, 2 shows life.
  output reg [7:0] host_data
);
  reg [31:0] words [0:(1 << 20) - 1];

  initial $readmemh("program.hex", words);

  wire to_host = address[28] && !address[30];
  integer lane;
  always @(posedge clk) begin
    host_valid <= !rst && valid && to_host;
    host_port <= address[3:2];
    host_data <= write_data[7:0];
    if (!rst && valid && !to_host) begin
      read_data <= words[address[21:2]];
      for (lane = 0; lane < 4; lane = lane + 1)
        if (strobes[lane]) words[address[21:2]][8*lane +: 8] <= write_data[8*lane +: 8];
    end
  end
endmodule
