// Puts watched_words.sv in the place of each array. One of another shape stays, and stops the proof.
module \$mem_v2 (RD_CLK, RD_EN, RD_ARST, RD_SRST, RD_ADDR, RD_DATA, WR_CLK, WR_EN, WR_ADDR, WR_DATA);
  parameter MEMID = "", SIZE = 1, OFFSET = 0, ABITS = 1, WIDTH = 1, INIT = 0;
  parameter RD_PORTS = 1, RD_CLK_ENABLE = 0, RD_CLK_POLARITY = 0, RD_TRANSPARENCY_MASK = 0, RD_COLLISION_X_MASK = 0;
  parameter RD_WIDE_CONTINUATION = 0, RD_CE_OVER_SRST = 0, RD_ARST_VALUE = 0, RD_SRST_VALUE = 0, RD_INIT_VALUE = 0;
  parameter WR_PORTS = 1, WR_CLK_ENABLE = 1, WR_CLK_POLARITY = 1, WR_PRIORITY_MASK = 0, WR_WIDE_CONTINUATION = 0;
  input  RD_CLK, RD_EN, RD_ARST, RD_SRST, WR_CLK;
  input  [ABITS-1:0] RD_ADDR, WR_ADDR;
  input  [WIDTH-1:0] WR_EN, WR_DATA;
  output [WIDTH-1:0] RD_DATA;

  wire _TECHMAP_FAIL_ = RD_PORTS != 1 || WR_PORTS != 1 || OFFSET != 0 || RD_CLK_ENABLE || !WR_CLK_ENABLE || !WR_CLK_POLARITY;
  formal_watched_words #(.WIDTH(WIDTH), .DEPTH(SIZE), .ADDRESS_WIDTH(ABITS)) _TECHMAP_REPLACE_ (
    .clk(WR_CLK), .read_address(RD_ADDR), .read_data(RD_DATA),
    .write_address(WR_ADDR), .write_mask(WR_EN), .write_data(WR_DATA)
  );
endmodule
