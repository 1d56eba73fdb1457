// In a pipelined PBS, no node inside the heap has an absent buddy. At a latency of 4, a write makes up the
// buddy's state from one bit, which cannot say that it is absent. Without this, a core that takes an
// absent buddy for a free one would also fail the proof, though it never meets one.
`ifdef PIPELINED
wire [LEVELS-1:0] buddies_ok;
for (genvar l = 0; l < LEVELS; l++) begin : buddies
  localparam NODES = 2 * PAIRS_OF[8*l +: 8];
  wire [NODES-1:0] has_a_buddy;
  for (genvar n = 0; n < NODES; n++) begin : of_node
    wire [(1<<l)-1:0] blocks = managed >> (n << l);
    assign has_a_buddy[n] = !trusted[`AT(l, n / 2)] || !(&blocks) || `SIDE(l, n ^ 1) != 0;
  end
  assign buddies_ok[l] = &has_a_buddy;
end
wire a_node_inside_the_heap_has_a_buddy = &buddies_ok;
`CLAUSE(a_node_inside_the_heap_has_a_buddy)
`endif
