// The rules of one AXI4-Lite link, from the AMBA AXI specification's chapter on handshakes.
//
// The rules of the side under proof are asserted, and those of the other side are assumed.
// rst must be high in the first cycle.

module axi4_lite_rules #(
  parameter PROVE_MASTER = 0,
  parameter ADDRESS_BITS = 32,
  // The most cycles for which a slave that owes a ready or a response may do nothing.
  // `excused` starts the count afresh. 0 allows any number.
  parameter PATIENCE = 0
) (
  input clk, rst, excused,
  output under_way,  // The master has an access open.
  input awvalid, awready, input [ADDRESS_BITS-1:0] awaddr, input [2:0] awprot,
  input wvalid, wready, input [31:0] wdata, input [3:0] wstrb,
  input bvalid, bready, input [1:0] bresp,
  input arvalid, arready, input [ADDRESS_BITS-1:0] araddr, input [2:0] arprot,
  input rvalid, rready, input [31:0] rdata, input [1:0] rresp
);
  localparam EXOKAY = 2'b01;

  reg started = 0;
  always @(posedge clk) started <= 1;

  // Transfers that have had no response yet.
  reg [2:0] addresses = 0, words = 0, reads = 0;
  wire aw = awvalid && awready, w = wvalid && wready, b = bvalid && bready;
  wire ar = arvalid && arready, r = rvalid && rready;
  always @(posedge clk) begin
    addresses <= rst ? 0 : addresses + aw - b;
    words <= rst ? 0 : words + w - b;
    reads <= rst ? 0 : reads + ar - r;
  end

  // Whole writes whose response has not been offered: all, and those ahead of the last read.
  wire [2:0] unanswered = (addresses + aw < words + w ? addresses + aw : words + w) - bvalid;
  reg [2:0] ahead = 0;
  reg b_offered = 0, r_offered = 0;
  wire b_new = bvalid && !b_offered, r_new = rvalid && !r_offered;
  always @(posedge clk) begin
    b_offered <= !rst && bvalid && !bready;
    r_offered <= !rst && rvalid && !rready;
    ahead <= rst ? 0 : ar ? unanswered : ahead - (b_new && ahead != 0);
  end

  // A slave may wait for both halves of a write, and for its last response to be taken.
  wire write_owed = (awvalid || addresses != 0) && (wvalid || words != 0);
  wire read_owed = arvalid || reads != 0;
  assign under_way = write_owed || read_owed;
  wire write_late, read_late;
  deadline #(PATIENCE) write_deadline (
    .clk, .excused, .waiting(!rst && write_owed && !aw && !w && !bvalid), .missed(write_late)
  );
  // While a write is ahead of a read, the write's deadline is the one that runs.
  deadline #(PATIENCE) read_deadline (
    .clk, .excused, .missed(read_late),
    .waiting(!rst && read_owed && !ar && !rvalid && !(ahead != 0 && !bvalid))
  );

  `MASTER(reset_clears_every_request, $past(rst), !awvalid && !wvalid && !arvalid)
  `SLAVE(reset_clears_every_response, $past(rst), !bvalid && !rvalid)

  `MASTER(a_write_address_stays_until_taken, $past(!rst && awvalid && !awready), awvalid && $stable({awaddr, awprot}))
  `MASTER(write_data_stays_until_taken, $past(!rst && wvalid && !wready), wvalid && $stable({wdata, wstrb}))
  `MASTER(a_read_address_stays_until_taken, $past(!rst && arvalid && !arready), arvalid && $stable({araddr, arprot}))
  `SLAVE(a_write_response_stays_until_taken, $past(!rst && bvalid && !bready), bvalid && $stable(bresp))
  `SLAVE(read_data_stays_until_taken, $past(!rst && rvalid && !rready), rvalid && $stable({rdata, rresp}))

  `SLAVE(each_write_response_has_its_whole_write, bvalid, addresses != 0 && words != 0 && bresp != EXOKAY)
  `SLAVE(each_read_response_has_its_read, rvalid, reads != 0 && rresp != EXOKAY)
  // So the counts above never wrap.
  `OURS(few_transfers_are_under_way, 1, addresses != 7 && words != 7 && reads != 7)

  // These go beyond AXI.
  if (PROVE_MASTER) begin
    `OURS(each_response_is_taken_at_once, 1, (bready || !bvalid) && (rready || !rvalid))
    `OURS(neither_half_of_a_write_waits_for_the_other, 1, addresses + awvalid == words + wvalid)
  end else begin
    `OURS(each_access_ends_in_time, 1, !write_late && !read_late)
`ifdef ORDERS_READS
    `OURS(no_read_overtakes_a_write, r_new, ahead == 0 && reads == 1)
`endif
  end
endmodule
