// The rules of one Wishbone classic link, from chapter 3 of the Wishbone B4 specification.
//
// The rules of the side under proof are asserted, and those of the other side are assumed.
// rst must be high in the first cycle.

module wishbone_rules #(
  parameter PROVE_MASTER = 0,
  parameter ADDRESS_BITS = 30,
  // The most cycles for which a slave may leave an access waiting.
  // `excused` starts the count afresh. 0 allows any number.
  parameter PATIENCE = 0
) (
  input clk, rst, excused,
  output under_way,  // The master has an access open.
  input cyc, stb, we, input [ADDRESS_BITS-1:0] adr, input [3:0] sel, input [31:0] dat_w,
  input ack, err
);
  reg started = 0;
  always @(posedge clk) started <= 1;

  wire selected = cyc && stb;
  assign under_way = selected;
  wire waiting = selected && !ack && !err;
  wire late;
  deadline #(PATIENCE) deadline (.clk, .excused, .waiting(!rst && waiting), .missed(late));

  `MASTER(reset_ends_the_cycle, $past(rst), !cyc && !stb)
  `MASTER(an_access_stays_unchanged, $past(!rst && waiting) && selected, $stable({we, adr, sel}) && (!we || $stable(dat_w)))
  `SLAVE(only_an_access_that_is_there_ends, ack || err, selected && !(ack && err))

  // Another master may drop a cycle, and an interconnect may send stb to a slave that cyc does not select.
  if (PROVE_MASTER) begin
    `OURS(no_cycle_is_dropped, $past(!rst && waiting), selected)
    `OURS(stb_comes_with_cyc, stb, cyc)
  end else begin
    `OURS(each_access_ends_in_time, 1, !late)
  end
endmodule
