// The rules of one Wishbone classic link, from chapter 3 of the Wishbone B4 specification.
//
// The rules of the side under proof are asserted, and those of the other side are assumed.
// rst must be high in the first cycle.

`define MASTER(rule) begin if (PROVE_MASTER) assert (rule); else assume (rule); end
`define SLAVE(rule) begin if (PROVE_MASTER) assume (rule); else assert (rule); end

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

  always @(posedge clk) if (started) begin
    if ($past(rst)) `MASTER(!cyc && !stb)
    else if ($past(waiting)) begin
      // An access stays unchanged until it ends. The other side's master may drop one at any time.
      if (selected) `MASTER($stable({we, adr, sel}) && (!we || $stable(dat_w)))
      if (PROVE_MASTER) assert (selected);
    end
  end

  always @* if (started) begin
    // An interconnect may send stb to a slave that cyc does not select, so only ours is held to this.
    if (PROVE_MASTER && stb) assert (cyc);
    // A slave ends only an access that is there, in one way, and in time.
    if (ack || err) `SLAVE(selected && !(ack && err))
    if (PATIENCE != 0) `SLAVE(!late)
  end
endmodule

`undef MASTER
`undef SLAVE
