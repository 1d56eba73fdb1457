// A shared packet buffer with four outputs, which stores a frame and sends another in every cycle.
// A frame is stored once, however many outputs it goes to. Its block gets a reference for each of
// them, each output frees it when it has sent its copy, and the last free counts.
//
//   hwalloc generate --core pool --pools 8=256 --ops retain --count-bits 3 --bus free-list --name heap -o heap.v
//
// A frame is one word of the RAM. For longer ones, raise FRAME_BITS.

module packet_buffer #(parameter FRAME_BITS = 64) (
  input  wire                  clk, rst,
  input  wire                  in_valid,
  output wire                  in_ready,
  input  wire [3:0]            in_outputs,  // Where the frame goes: at least one.
  input  wire [FRAME_BITS-1:0] in_frame,
  input  wire [3:0]            out_room,    // That output can take a frame two cycles from now.
  output reg  [3:0]            out_valid,   // That output gets out_frame. At most one is high.
  output reg  [FRAME_BITS-1:0] out_frame,
  output wire                  almost_full  // A watermark, at which the sender could start to drop.
);
  wire [31:0] granted;
  wire [8:0]  free_blocks;
  wire [2:0]  copies = in_outputs[0] + in_outputs[1] + in_outputs[2] + in_outputs[3];
  wire [7:0]  stored_block = granted[10:3];
  reg  [7:0]  sent_block;
  reg  [3:0]  sending;

  heap heap (
    .clk(clk), .rst(rst),
    .alloc_valid(in_ready), .alloc_ready(in_valid), .alloc_addr(granted), .alloc_count(copies),
    .free_valid(|sending), .free_addr({21'd0, sent_block, 3'd0}), .free_ready(), .bad_free(),
    .free_blocks(free_blocks)
  );
  assign almost_full = free_blocks[8:4] == 0;

  (* no_rw_check *) reg [FRAME_BITS-1:0] frames [0:255];
  always @(posedge clk) begin
    if (in_valid && in_ready) frames[stored_block] <= in_frame;
    out_frame <= frames[sent_block];
  end

  // The outputs take turns at the RAM's one read port, from the one after that served last.
  reg  [3:0] later;
  wire [3:0] queued;
  wire [3:0] waiting = queued & out_room;
  wire [3:0] eligible = |(waiting & later) ? waiting & later : waiting;
  wire [3:0] passed = {|eligible[2:0], |eligible[1:0], eligible[0], 1'b0}, turn = eligible & ~passed;
  wire [31:0] fronts;
  always @(posedge clk) {later, sending, out_valid} <= rst ? 12'd0 : {passed, turn, sending};

  integer each;
  always @* begin
    sent_block = 0;
    for (each = 0; each < 4; each = each + 1) if (sending[each]) sent_block = sent_block | fronts[8*each +: 8];
  end

  genvar i;
  generate for (i = 0; i < 4; i = i + 1) begin : side
    block_queue queue (
      .clk(clk), .rst(rst), .push(in_valid && in_ready && in_outputs[i]), .pushed(stored_block),
      .any(queued[i]), .pop(turn[i]), .popped(fronts[8*i +: 8])
    );
  end endgenerate
endmodule

// One output's blocks, in order. It has a place for every block, so it cannot overflow.
module block_queue (
  input  wire       clk, rst,
  input  wire       push,
  input  wire [7:0] pushed,
  output reg        any,
  input  wire       pop,
  output reg  [7:0] popped  // The block that the last edge popped.
);
  (* no_rw_check *) reg [7:0] blocks [0:255];
  reg [7:0] head, after_head, tail;

  always @(posedge clk) begin
    if (push) blocks[tail] <= pushed;
    popped <= blocks[head];
    if (push) tail <= tail + 8'd1;
    if (pop) {head, after_head} <= {after_head, after_head + 8'd1};
    any <= push || any && !(pop && after_head == tail);
    if (rst) {any, head, after_head, tail} <= {1'b0, 8'd0, 8'd1, 8'd0};
  end
endmodule
