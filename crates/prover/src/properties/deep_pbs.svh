// The tables of `pbs --latency 4`, as pbs.svh takes them. A write that a RAM has yet to carry out counts,
// and a link loses the bit that says whether its node's buddy is split. deep_pbs_ahead.svh follows lists.svh.
localparam FULL_LINK_BITS = LINK_BITS + 1;
wire [LEVELS*PAIRS*FULL_LINK_BITS-1:0] full_nexts;
wire [LEVELS*PAIRS*LINK_BITS-1:0]      nexts, prevs;
wire [LEVELS*PAIRS*4-1:0]              states;
wire [LEVELS*LINK_BITS-1:0]            heads;

function automatic [LINK_BITS-1:0] plain(input [FULL_LINK_BITS-1:0] link);
  plain = {link >> 2, link[0]};
endfunction

`define LATE(table, l, p, width) \
  (table``_pending[l] && table``_place[32*(l) +: 32] == p ? table``_data[32*(l) +: width] : table``_stored[((l)*PAIRS+(p))*(width) +: width])
for (genvar l = 0; l < LEVELS; l++) begin : late_level
  assign heads[l*LINK_BITS +: LINK_BITS] = plain(full_heads[l*FULL_LINK_BITS +: FULL_LINK_BITS]);
  for (genvar p = 0; p < PAIRS; p++) begin : late_pair
    localparam AT = l * PAIRS + p;
    assign states[AT*4 +: 4] = `LATE(states, l, p, 4);
    assign prevs[AT*LINK_BITS +: LINK_BITS] = `LATE(prevs, l, p, LINK_BITS);
    assign full_nexts[AT*FULL_LINK_BITS +: FULL_LINK_BITS] = `LATE(nexts, l, p, FULL_LINK_BITS);
    assign nexts[AT*LINK_BITS +: LINK_BITS] = plain(full_nexts[AT*FULL_LINK_BITS +: FULL_LINK_BITS]);
  end
end

wire [LEVELS-1:0] index = allocating ? granted_block : planned_block;
wire [LEVELS-1:0] inserting = writes ? touched & ~would_remove : 0, removing = touched & would_remove;
wire              writing = 0, state = 0, refusing = 0;
