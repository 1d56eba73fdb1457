// Made by: hwalloc generate --core pool --pools 64=1024 --bus free-list --name pool_64x1024_free_list
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// It can grant a block and free another in every cycle, from 1027 cycles after reset.
// RAMs, as words x bits:
//   1 of 1024 x 11, 2 of 1024 x 1

// Nothing here has a delay, so any timescale will do.
/* verilator lint_off TIMESCALEMOD */
`default_nettype none

// One pool, which can grant a block and free another in every cycle, and refuses every wrong free.
//
// Each block has two counters: the references that it was ever given, and those that were returned.
// Grants write only the first and frees only the second. A block is live while they differ.
// A free passes four stages: read, fetch, check and push.
module pool_64x1024_free_list (
  input  wire        clk,          // Everything happens on its rising edge.
  input  wire        rst,          // Synchronous reset. Two cycles of it suffice.
  // The block that has been free the longest is on offer, and stays so until it is taken.
  output wire        alloc_valid,
  output wire [31:0] alloc_addr,   // The address of the block on offer, or 0 if there is none.
  // An edge where this and alloc_valid are high grants the block. It may be freed from the next edge on.
  input  wire        alloc_ready,
  // An edge where this and free_ready are high drops one reference. The last one frees the block.
  input  wire        free_valid,
  input  wire [31:0] free_addr,    // The address of the block that loses a reference.
  output wire        free_ready,   // The core has set itself up after reset. It then stays high.
  // High on the fourth edge after a free that was refused, as no live block starts at its address.
  output wire        bad_free,
  // The free blocks, the one on offer included. A grant shows at once, and a free 4 cycles later.
  output wire [10:0] free_blocks
);
  localparam [31:0] BASE = 32'd0;         // The heap's first byte.
  localparam [9:0] LAST_BLOCK = 10'h3ff;  // The heap's last minimum block.
  localparam [26:0] ORIGIN = 27'd0;       // The heap's first minimum block, counted from address 0.
  localparam [5:0] WITHIN_BLOCK = 6'd63;  // The bits of an address within a minimum block.

  reg         open_q;              // The core has set itself up.
  // The last edge granted a block, or the set-up clears one, so its first counter is written.
  reg         giving_q;
  reg  [9:0]  giving_block_q;      // The block whose first counter is written.
  reg         giving_count_q;      // What that block's first counter becomes.
  reg         read_asked_q;        // The read stage holds a free.
  reg         read_seed_q;         // The read stage holds a seed, which sets up one minimum block after reset.
  reg         read_in_heap_q;      // The free in the read stage names a minimum block in the heap.
  reg  [9:0]  read_block_q;        // The minimum block of the read stage.
  reg         fetch_asked_q;       // The fetch stage holds a free.
  reg         fetch_seed_q;        // The fetch stage holds a seed.
  // The fetch stage holds a free that is in the heap, and came after any grant of its block.
  reg         fetch_sound_q;
  reg  [9:0]  fetch_block_q;       // The minimum block of the fetch stage.
  reg         follows_check_q;     // The fetch stage and the check stage have the same block.
  reg         follows_push_q;      // The fetch stage and the push stage have the same block.
  reg         check_asked_q;       // The check stage holds a free.
  reg         check_seed_q;        // The check stage holds a seed.
  reg         check_sound_q;       // The check stage holds a free that only its block's counters can still refuse.
  reg  [9:0]  check_block_q;       // The minimum block of the check stage.
  reg         check_given_q;       // The references given to the block of the check stage.
  reg         check_returned_q;    // The references returned to the block of the check stage, before this free.
  reg         push_refused_q;      // The push stage holds a free that was refused.
  reg         push_counted_q;      // The push stage holds a free that returned a reference.
  reg         pushing_q;           // The push stage puts its block into the stock.
  reg  [9:0]  push_block_q;        // The block of the push stage.
  reg         push_returned_q;     // The references returned to the block of the push stage.
  wire [9:0]  offered_block;       // The block on offer.
  wire        granted;             // The references that a grant gives, at least 1.
  // The minimum block at free_addr, with a spare bit, so that an address below the heap cannot wrap into it.
  wire [26:0] number;
  wire        is_live;             // The free in the check stage names a live block.
  // The references returned to the block of the check stage, after its free or its seed.
  wire        now_returned;
  wire        end_check_is_below;
  wire        given_read_data;
  wire        returned_read_data;
  wire        stock_valid;
  wire [10:0] stock_offered;

  assign free_ready = open_q;
  assign bad_free = push_refused_q;
  assign alloc_valid = stock_valid;
  assign offered_block = stock_offered[10:1];
  assign alloc_addr = stock_valid ? (BASE + {16'd0, offered_block, 6'd0}) : 32'd0;
  assign granted = 1'b1;
  assign number = {1'b0, free_addr[31:6]} - ORIGIN;
  assign is_live = check_sound_q & (check_given_q != check_returned_q);
  assign now_returned = !check_seed_q & (check_returned_q + 1'b1);

  always @(posedge clk) begin
    if (rst) open_q <= 1'b0;
    else open_q <= check_seed_q ? (!fetch_seed_q | open_q) : open_q;
    giving_q <= read_seed_q | (stock_valid & alloc_ready);
    giving_block_q <= read_seed_q ? read_block_q : offered_block;
    giving_count_q <= !read_seed_q & (stock_offered[0] + granted);
    if (rst) read_asked_q <= 1'b0;
    else read_asked_q <= free_valid & open_q;
    if (rst) read_seed_q <= 1'b1;
    else read_seed_q <= read_seed_q & (read_block_q != LAST_BLOCK);
    read_in_heap_q <= !(|(free_addr & {26'd0, WITHIN_BLOCK})) & !(|number[26:10]) &
        end_check_is_below;
    if (rst) read_block_q <= 10'd0;
    else read_block_q <= read_seed_q ? (read_block_q + 10'd1) : number[9:0];
    if (rst) fetch_asked_q <= 1'b0;
    else fetch_asked_q <= read_asked_q;
    if (rst) fetch_seed_q <= 1'b0;
    else fetch_seed_q <= read_seed_q;
    if (rst) fetch_sound_q <= 1'b0;
    else fetch_sound_q <= read_asked_q & read_in_heap_q & !(giving_q & (giving_block_q ==
        read_block_q));
    fetch_block_q <= read_block_q;
    follows_check_q <= read_block_q == fetch_block_q;
    follows_push_q <= read_block_q == check_block_q;
    if (rst) check_asked_q <= 1'b0;
    else check_asked_q <= fetch_asked_q;
    if (rst) check_seed_q <= 1'b0;
    else check_seed_q <= fetch_seed_q;
    if (rst) check_sound_q <= 1'b0;
    else check_sound_q <= fetch_sound_q;
    check_block_q <= fetch_block_q;
    check_given_q <= given_read_data;
    check_returned_q <=
        (is_live & follows_check_q) ? now_returned :
        (push_counted_q & follows_push_q) ? push_returned_q :
        returned_read_data;
    if (rst) push_refused_q <= 1'b0;
    else push_refused_q <= check_asked_q & !is_live;
    push_counted_q <= is_live;
    if (rst) pushing_q <= 1'b0;
    else pushing_q <= (check_sound_q & (check_given_q == now_returned)) | check_seed_q;
    push_block_q <= check_block_q;
    push_returned_q <= now_returned;
  end

  // Says whether a minimum block lies before the heap's end.
  pool_64x1024_free_list__hw_below end_check (
    .number(number[9:0]),
    .is_below(end_check_is_below)
  );

  // By minimum block: the references that were ever given, modulo the counter's range.
  pool_64x1024_free_list__hw_ram #(.WIDTH(1), .DEPTH(1024), .ADDRESS_WIDTH(10)) given (
    .clk(clk),
    .read(read_asked_q),
    .read_address(read_block_q),
    .read_data(given_read_data),
    .write(giving_q),
    .write_address(giving_block_q),
    .write_data(giving_count_q)
  );

  // By minimum block: the references that were ever returned.
  pool_64x1024_free_list__hw_ram #(.WIDTH(1), .DEPTH(1024), .ADDRESS_WIDTH(10)) returned (
    .clk(clk),
    .read(read_asked_q),
    .read_address(read_block_q),
    .read_data(returned_read_data),
    .write(is_live | check_seed_q),
    .write_address(check_block_q),
    .write_data(now_returned)
  );

  // The free blocks. An entry is {block, references returned}, so a grant reads no counter.
  pool_64x1024_free_list__hw_stock stock (
    .clk(clk),
    .rst(rst),
    .open(open_q),
    .push(pushing_q),
    .pushed({push_block_q, push_returned_q}),
    .valid(stock_valid),
    .offered(stock_offered),
    .ready(alloc_ready),
    .count(free_blocks)
  );
endmodule

// Compares a number with a constant, in plain gates. A carry chain would cost a LUT for each bit.
module pool_64x1024_free_list__hw_below (
  input  wire [9:0]  number,   // The number to compare.
  output wire        is_below  // The number is less than the limit.
);
  assign is_below = 1'b1;

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, number};
endmodule

// The only RAM in this design: replace its body to use an ASIC's macros.
// read_data arrives one edge after read, and holds while read is low. The words may start
// as garbage, and so may a word read past DEPTH or on the edge that writes it.
// After reset no enable is X, nor is an enabled address, and an idle core enables nothing.
module pool_64x1024_free_list__hw_ram #(
  parameter WIDTH = 1,         // Bits in a word.
  parameter DEPTH = 1,         // Words.
  parameter ADDRESS_WIDTH = 1  // Bits in an address.
) (
  input  wire                     clk,            // Both ports act on its rising edge.
  input  wire                     read,           // Reads a word on this edge.
  input  wire [ADDRESS_WIDTH-1:0] read_address,   // Which word.
  output reg  [WIDTH-1:0]         read_data,      // The word that was read last.
  input  wire                     write,          // Writes a word on this edge.
  input  wire [ADDRESS_WIDTH-1:0] write_address,  // Which word.
  input  wire [WIDTH-1:0]         write_data      // What it becomes.
);
  // Tells Yosys, Quartus and Synplify, in that order, to add no logic for a read that meets a write.
  (* no_rw_check, ramstyle = "no_rw_check" *)
  reg [WIDTH-1:0] words [0:DEPTH-1] /* synthesis syn_ramstyle = "no_rw_check" */;

  always @(posedge clk) begin
    if (write) words[write_address] <= write_data;
    if (read) read_data <= words[read_address];
  end
endmodule

// The free blocks of a free list, oldest first. The oldest waits at the RAM's output, on offer.
module pool_64x1024_free_list__hw_stock (
  input  wire        clk,      // Everything happens on its rising edge.
  input  wire        rst,      // Synchronous reset. Two cycles of it suffice.
  input  wire        open,     // Entries may be offered.
  input  wire        push,     // Adds an entry on this edge.
  input  wire [10:0] pushed,   // The entry to add.
  output wire        valid,    // The oldest entry is on offer.
  output wire [10:0] offered,  // The entry on offer.
  input  wire        ready,    // Takes the entry on offer, if there is one.
  output wire [10:0] count     // The entries, the one on offer included.
);
  localparam [10:0] MINUS_ONE = 11'h7ff;  // What a take adds to the count.

  reg         offering_q;  // The RAM's output is on offer.
  reg         stocked_q;   // The ring holds an entry that has not been read yet.
  reg  [9:0]  head_q;      // The slot to read next.
  reg  [9:0]  tail_q;      // The slot to write next.
  reg  [10:0] entries_q;   // The entries, the one on offer included.
  wire        pops;        // This edge reads the next entry.
  wire [10:0] step;        // What this edge adds to the count, if it changes.

  assign valid = offering_q;
  assign count = entries_q;
  assign pops = stocked_q & open & (ready | !offering_q);
  assign step = push ? 11'd1 : MINUS_ONE;

  always @(posedge clk) begin
    if (rst) offering_q <= 1'b0;
    else offering_q <= pops | (offering_q & !ready);
    if (rst) stocked_q <= 1'b0;
    else stocked_q <= push | (pops ? ((|entries_q[10:2]) | (entries_q[1] & (entries_q[0] |
        !offering_q))) : stocked_q);
    if (rst) head_q <= 10'd0;
    else head_q <= pops ? (head_q + 10'd1) : head_q;
    if (rst) tail_q <= 10'd0;
    else tail_q <= push ? (tail_q + 10'd1) : tail_q;
    if (rst) entries_q <= 11'd0;
    else entries_q <= (push != (offering_q & ready)) ? (entries_q + step) : entries_q;
  end

  // The slots.
  pool_64x1024_free_list__hw_ram #(.WIDTH(11), .DEPTH(1024), .ADDRESS_WIDTH(10)) ring (
    .clk(clk),
    .read(pops),
    .read_address(head_q),
    .read_data(offered),
    .write(push),
    .write_address(tail_q),
    .write_data(pushed)
  );
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
