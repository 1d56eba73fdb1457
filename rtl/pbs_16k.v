// Made by: hwalloc generate --core pbs --heap 16K --name pbs_16k
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// The core's worst case in cycles:
//   alloc answers in 2 and is busy for 4; free answers in 4 and is busy for 5.
// req_op:     0 alloc, 1 free, 2 init
// rsp_status: 0 ok, 1 out of memory, 2 bad request, 3 bad address
// RAMs, as words x bits:
//   1 of 512 x 11, 1 of 512 x 9, 1 of 512 x 4, 1 of 256 x 10, 1 of 256 x 8
//   1 of 256 x 4, 1 of 128 x 9, 1 of 128 x 7, 1 of 128 x 4, 1 of 64 x 8
//   1 of 64 x 6, 1 of 64 x 4, 1 of 32 x 7, 1 of 32 x 5, 1 of 32 x 4
//   1 of 16 x 6, 2 of 16 x 4, 1 of 8 x 5, 1 of 8 x 4, 1 of 8 x 3
//   2 of 4 x 4, 1 of 4 x 2, 1 of 2 x 4, 1 of 2 x 3, 1 of 2 x 1
//   2 of 1 x 4

// Nothing here has a delay, so any timescale will do.
/* verilator lint_off TIMESCALEMOD */
`default_nettype none

// Parallel Buddy System: every level splits or merges at once, so no time depends on the heap.
// An alloc goes Find, ReadHead, Write. A free goes ReadPath, Classify, Resolve, Write.
module pbs_16k (
  input  wire        clk,         // Everything happens on its rising edge.
  input  wire        rst,         // Synchronous reset. Two cycles of it suffice.

  // Requests to a core.
  input  wire        req_valid,   // A request is offered.
  output wire        req_ready,   // An edge where this and req_valid are high accepts the request.
  input  wire [1:0]  req_op,      // Which request.
  input  wire [31:0] req_size,    // A size in bytes.
  input  wire [31:0] req_addr,    // A byte address.

  // A core's responses: one for each request, in order.
  output wire        rsp_valid,   // A response is offered, and is held until it is taken.
  input  wire        rsp_ready,   // An edge where this and rsp_valid are high takes the response.
  output wire [1:0]  rsp_status,  // How the request ended.
  output wire [31:0] rsp_addr     // The address, size or count that was asked for, and 0 on a refusal.
);
  localparam [3:0] STATE_BOOT = 4'd0;       // Seeds the whole heap.
  localparam [3:0] STATE_IDLE = 4'd1;       // Waits for a request.
  localparam [3:0] STATE_SEED = 4'd2;       // Seeds as much as an init asks for.
  localparam [3:0] STATE_FIND = 4'd3;       // Picks a level, and answers with its head.
  localparam [3:0] STATE_READ_HEAD = 4'd4;  // Reads the pair of the block that Find picked.
  localparam [3:0] STATE_READ_PATH = 4'd5;  // Reads the pairs above an address.
  localparam [3:0] STATE_CLASSIFY = 4'd6;   // Registers what the pairs above the address say.
  localparam [3:0] STATE_RESOLVE = 4'd7;    // Plans the merge, and answers.
  localparam [3:0] STATE_WRITE = 4'd8;      // Updates every level.

  reg  [3:0]  state_q;                     // What this cycle does.
  reg  [3:0]  state_d;
  reg         allocating_q;                // The request is an alloc.
  reg         allocating_d;
  reg  [10:0] fits_q;                      // The levels that hold the alloc in hand.
  reg  [10:0] fits_d;
  reg  [10:0] index_q;                     // The block in hand; in an init, the heap's end.
  reg  [10:0] index_d;
  reg  [10:0] split_q;                     // By level: the node above index is split.
  reg  [10:0] live_q;                      // By level: the node above index is a live block, and starts at index.
  reg  [10:0] buddy_free_q;                // By level: the buddy of the node above index is free.
  reg         accepted_q;                  // The request succeeded, so this cycle writes.
  reg         accepted_d;
  reg  [10:0] remove_q;                    // The levels that take a block off their list.
  reg  [10:0] insert_q;                    // The levels that put a block on their list.
  wire        front_start_alloc;
  wire        front_start_free;
  wire        front_start_init;
  wire        front_offers_alloc;
  wire [10:0] front_index;
  wire [10:0] size_mask_fits;
  wire        fast_find_found;
  wire [10:0] fast_find_level;
  wire [10:0] fast_find_skipped;
  wire        merge_finder_valid;
  wire [10:0] merge_finder_remove;
  wire [10:0] merge_finder_insert;
  wire        verdict_releases;
  wire        verdict_answer_valid;
  wire [1:0]  verdict_answer_status;
  wire        verdict_answer_has_address;
  wire [9:0]  verdict_answer_number;
  wire [10:0] tree_split;
  wire [10:0] tree_live;
  wire [10:0] tree_buddy_free;
  wire [10:0] tree_stocked;
  wire [10:0] tree_head;

  always @* begin
    state_d = state_q;
    allocating_d = allocating_q;
    fits_d = fits_q;
    index_d = index_q;
    accepted_d = 1'b0;
    case (state_q)
      STATE_IDLE: begin
        allocating_d = front_offers_alloc;
        index_d = front_index;
        fits_d = size_mask_fits;
        if (front_start_alloc) state_d = STATE_FIND;
        else if (front_start_free) state_d = STATE_READ_PATH;
        else if (front_start_init) state_d = STATE_SEED;
      end
      STATE_FIND: begin
        index_d = tree_head;
        state_d = STATE_READ_HEAD;
      end
      STATE_READ_HEAD: begin
        accepted_d = fast_find_found;
        state_d = STATE_WRITE;
      end
      STATE_READ_PATH: state_d = STATE_CLASSIFY;
      STATE_CLASSIFY: state_d = STATE_RESOLVE;
      STATE_RESOLVE: begin
        accepted_d = merge_finder_valid & verdict_releases;
        state_d = STATE_WRITE;
      end
      default: state_d = STATE_IDLE;
    endcase
  end

  always @(posedge clk) begin
    if (rst) state_q <= STATE_BOOT;
    else state_q <= state_d;
    allocating_q <= allocating_d;
    fits_q <= fits_d;
    if (rst) index_q <= 11'h400;
    else index_q <= index_d;
    split_q <= tree_split;
    live_q <= tree_live;
    buddy_free_q <= tree_buddy_free;
    if (rst) accepted_q <= 1'b0;
    else accepted_q <= accepted_d;
    remove_q <= allocating_q ? fast_find_level : merge_finder_remove;
    insert_q <= allocating_q ? fast_find_skipped : merge_finder_insert;
  end

  // Takes requests, and gives responses.
  pbs_16k__hw_front_end front (
    .clk(clk),
    .rst(rst),
    .req_valid(req_valid),
    .req_ready(req_ready),
    .req_op(req_op),
    .req_size(req_size),
    .req_addr(req_addr),
    .rsp_valid(rsp_valid),
    .rsp_ready(rsp_ready),
    .rsp_status(rsp_status),
    .rsp_addr(rsp_addr),
    .start_idle(state_q == STATE_IDLE),
    .start_alloc(front_start_alloc),
    .start_free(front_start_free),
    .start_init(front_start_init),
    .answer_valid(verdict_answer_valid),
    .answer_status(verdict_answer_status),
    .answer_has_address(verdict_answer_has_address),
    .answer_number(verdict_answer_number),
    .stall(1'b0),
    .offers_alloc(front_offers_alloc),
    .index(front_index)
  );

  // Rounds a size up to a level.
  pbs_16k__hw_size_mask size_mask (
    .size(req_size),
    .fits(size_mask_fits)
  );

  // Plans an alloc.
  pbs_16k__hw_fast_find fast_find (
    .fits(fits_q),
    .stocked(tree_stocked),
    .found(fast_find_found),
    .level(fast_find_level),
    .skipped(fast_find_skipped)
  );

  // Plans a free.
  pbs_16k__hw_merge_finder merge_finder (
    .split(split_q),
    .live(live_q),
    .buddy_free(buddy_free_q),
    .valid(merge_finder_valid),
    .remove(merge_finder_remove),
    .insert(merge_finder_insert)
  );

  // Answers a request once it is planned.
  pbs_16k__hw_verdict verdict (
    .seeding(state_q == STATE_SEED),
    .finding(state_q == STATE_FIND),
    .resolving(state_q == STATE_RESOLVE),
    .found(fast_find_found),
    .head(tree_head[9:0]),
    .allocating(allocating_q),
    .live(merge_finder_valid),
    .releases(verdict_releases),
    .answer_valid(verdict_answer_valid),
    .answer_status(verdict_answer_status),
    .answer_has_address(verdict_answer_has_address),
    .answer_number(verdict_answer_number)
  );

  // Every level's free list and states.
  pbs_16k__hw_tree tree (
    .clk(clk),
    .rst(rst),
    .read((state_q == STATE_READ_HEAD) | (state_q == STATE_READ_PATH)),
    .read_pair(index_q[9:1]),
    .query(index_q),
    .split(tree_split),
    .live(tree_live),
    .buddy_free(tree_buddy_free),
    .stocked(tree_stocked),
    .select(fast_find_level),
    .head(tree_head),
    .block(index_q),
    .seed((state_q == STATE_BOOT) | (state_q == STATE_SEED)),
    .remove(accepted_q ? remove_q : 11'd0),
    .insert(accepted_q ? insert_q : 11'd0),
    .allocating(allocating_q),
    .fits(fits_q[9:0])
  );
endmodule

// Turns a request's bytes into minimum blocks, and makes the checks that need no state.
module pbs_16k__hw_request_decoder (
  input  wire [1:0]  op,           // The request's code, from req_op.
  input  wire [31:0] size,         // The request's size, from req_size.
  input  wire [31:0] addr,         // The request's address, from req_addr.
  output wire        alloc,        // The request is an alloc that passes the checks.
  output wire        free,         // The request is a free that passes the checks.
  output wire        init,         // The request is an init that passes the checks.
  output wire        refused,      // The request fails the checks.
  output wire        bad_request,  // If the request is refused, that is for its op or size, and not for its address.
  output wire        op_is_alloc,  // op is alloc, whatever the checks say.
  output wire [10:0] index         // The block to free, or the number of blocks to manage.
);
  localparam [3:0] BLOCK_MASK = 4'd15;     // The bits of an offset within a minimum block.
  localparam [1:0] OP_ALLOC = 2'd0;        // The code of an alloc.
  localparam [1:0] OP_FREE = 2'd1;         // The code of a free.
  localparam [1:0] OP_INIT = 2'd2;         // The code of an init.
  localparam [28:0] ORIGIN_BLOCK = 29'd0;  // The first payload's address, in minimum blocks.
  localparam [3:0] ORIGIN_BYTE = 4'd0;     // Every payload's offset within its minimum block.

  wire        op_is_init;     // op is init, whatever the checks say.
  wire        names_free;     // The request is a free with the size that it needs.
  wire        below_the_end;  // The low bits of number are less than blocks.
  wire        manageable;     // whole_blocks is at most blocks.
  wire        has_size;       // size is not 0.
  wire        is_whole;       // size is a number of minimum blocks that fits whole_blocks.
  wire        is_manageable;  // The same as manageable.
  wire        in_heap;        // addr is that of a minimum block in the heap.
  wire [10:0] whole_blocks;   // The whole minimum blocks in size, if an init can take that many.
  // The minimum block at addr, with a spare bit, so that an address below the heap cannot wrap into it.
  wire [28:0] number;

  assign op_is_alloc = op == OP_ALLOC;
  assign op_is_init = op == OP_INIT;
  assign whole_blocks = size[14:4];
  assign number = {1'b0, addr[31:4]} - ORIGIN_BLOCK;
  assign index = op_is_init ? whole_blocks : number[10:0];
  assign below_the_end = !number[10];
  assign manageable = (!whole_blocks[0] & !whole_blocks[1] & !whole_blocks[2] & !whole_blocks[3] &
      !whole_blocks[4] & !whole_blocks[5] & !whole_blocks[6] & !whole_blocks[7] & !whole_blocks[8]
      & !whole_blocks[9]) | !whole_blocks[10];
  assign has_size = |size;
  assign is_whole = !(|size[31:15]) & !(|(size & {28'd0, BLOCK_MASK}));
  assign is_manageable = manageable;
  assign alloc = op_is_alloc & has_size;
  assign init = op_is_init & has_size & is_whole & is_manageable;
  assign names_free = op == OP_FREE;
  assign in_heap = ((addr & {28'd0, BLOCK_MASK}) == {28'd0, ORIGIN_BYTE}) & !(|number[28:11]) &
      below_the_end;
  assign free = names_free & in_heap;
  assign bad_request = !names_free;
  assign refused = !(alloc | init | (!bad_request & in_heap));
endmodule

// Makes rsp_addr from an answer.
module pbs_16k__hw_answer_word (
  input  wire        granted,      // A response is on offer, and is no refusal.
  input  wire        has_address,  // The answer is the address of the minimum block number.
  input  wire [9:0]  number,       // The block, size or count that the answer is made from.
  output wire [31:0] word          // The value of rsp_addr.
);
  localparam [31:0] ORIGIN = 32'd0;  // The first payload's address.

  assign word = (granted & has_address) ? (ORIGIN + {18'd0, number, 4'd0}) : 32'd0;
endmodule

// Holds one response until it is taken, and shows zeros otherwise.
module pbs_16k__hw_responder (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.
  output wire        room,                // The answer to one more request will have a place.

  // The core's answer.
  input  wire        answer_valid,        // This edge takes the answer.
  input  wire [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  input  wire        answer_has_address,
  input  wire [9:0]  answer_number,       // The block, size or count that the answer is made from.

  // The core's responses.
  output wire        rsp_valid,           // A response is offered, and is held until it is taken.
  input  wire        rsp_ready,           // An edge where this and rsp_valid are high takes the response.
  output wire [1:0]  rsp_status,          // How the request ended.
  output wire [31:0] rsp_addr             // The address, size or count that was asked for, and 0 on a refusal.
);
  localparam [1:0] STATUS_OK = 2'd0;

  reg         valid_q;             // A response is held.
  reg  [1:0]  held_status_q;       // The held answer's status.
  reg         held_has_address_q;  // The held answer is an address.
  reg  [9:0]  held_number_q;       // The block, size or count that the held answer is made from.

  assign room = !valid_q;
  assign rsp_valid = valid_q;
  assign rsp_status = valid_q ? held_status_q : 2'd0;

  always @(posedge clk) begin
    if (rst) valid_q <= 1'b0;
    else valid_q <= (!valid_q | rsp_ready) ? answer_valid : valid_q;
    held_status_q <= (!valid_q | rsp_ready) ? answer_status : held_status_q;
    held_has_address_q <= (!valid_q | rsp_ready) ? answer_has_address : held_has_address_q;
    held_number_q <= (!valid_q | rsp_ready) ? answer_number : held_number_q;
  end

  // Makes rsp_addr from the held answer.
  pbs_16k__hw_answer_word shown (
    .granted(valid_q & (held_status_q == STATUS_OK)),
    .has_address(held_has_address_q),
    .number(held_number_q),
    .word(rsp_addr)
  );
endmodule

// What every core has at its ports. It accepts and decodes a request, and then either starts
// the core on it or refuses it a cycle later. It holds each answer until that is taken.
module pbs_16k__hw_front_end (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.

  // Requests to the core.
  input  wire        req_valid,           // A request is offered.
  output wire        req_ready,           // An edge where this and req_valid are high accepts the request.
  input  wire [1:0]  req_op,              // Which request.
  input  wire [31:0] req_size,            // A size in bytes.
  input  wire [31:0] req_addr,            // A byte address.

  // The core's responses.
  output wire        rsp_valid,           // A response is offered, and is held until it is taken.
  input  wire        rsp_ready,           // An edge where this and rsp_valid are high takes the response.
  output wire [1:0]  rsp_status,          // How the request ended.
  output wire [31:0] rsp_addr,            // The address, size or count that was asked for, and 0 on a refusal.

  // Starts the core on a request.
  input  wire        start_idle,          // The core could start on this edge.
  output wire        start_alloc,         // This edge accepts an alloc of at least a byte.
  output wire        start_free,          // This edge accepts a free of a minimum block in the heap.
  output wire        start_init,          // This edge accepts an init of a size that the heap can have.

  // The core's answer.
  input  wire        answer_valid,        // This edge takes the answer.
  input  wire [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  input  wire        answer_has_address,
  input  wire [9:0]  answer_number,       // The block, size or count that the answer is made from.

  input  wire        stall,               // A refusal waits while this is high.
  output wire        offers_alloc,        // req_op is alloc, accepted or not.
  output wire [10:0] index                // The minimum block at req_addr; for an init, how many req_size holds.
);
  localparam [1:0] STATUS_BAD_REQUEST = 2'd2;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;

  wire        accepted;             // This edge accepts a request.
  reg         refusing_q;           // The last request is yet to be refused.
  reg         senseless_q;          // The request to refuse is a bad request, and not a bad address.
  wire [1:0]  newest;               // The last request's refusal, as {senseless, refusing}.
  wire [1:0]  due;                  // The refusal that is answered in this cycle, as {senseless, refusing}.
  wire        decoder_alloc;
  wire        decoder_free;
  wire        decoder_init;
  wire        decoder_refused;
  wire        decoder_bad_request;
  wire        responder_room;

  assign req_ready = start_idle & responder_room & !refusing_q;
  assign accepted = req_valid & req_ready;
  assign start_alloc = accepted & decoder_alloc;
  assign start_free = accepted & decoder_free;
  assign start_init = accepted & decoder_init;
  assign newest[0] = refusing_q;
  assign newest[1] = senseless_q;
  assign due = newest;

  always @(posedge clk) begin
    if (rst) refusing_q <= 1'b0;
    else refusing_q <= !(refusing_q & stall) ? (accepted & decoder_refused) : refusing_q;
    senseless_q <= !(refusing_q & stall) ? decoder_bad_request : senseless_q;
  end

  // Sees what is wrong with a request on its face.
  pbs_16k__hw_request_decoder decoder (
    .op(req_op),
    .size(req_size),
    .addr(req_addr),
    .alloc(decoder_alloc),
    .free(decoder_free),
    .init(decoder_init),
    .refused(decoder_refused),
    .bad_request(decoder_bad_request),
    .op_is_alloc(offers_alloc),
    .index(index)
  );

  // Holds the answers.
  pbs_16k__hw_responder responder (
    .clk(clk),
    .rst(rst),
    .room(responder_room),
    .answer_valid(due[0] ? !stall : answer_valid),
    .answer_status(due[0] ? (due[1] ? STATUS_BAD_REQUEST : STATUS_BAD_ADDRESS) : answer_status),
    .answer_has_address(answer_has_address),
    .answer_number(answer_number),
    .rsp_valid(rsp_valid),
    .rsp_ready(rsp_ready),
    .rsp_status(rsp_status),
    .rsp_addr(rsp_addr)
  );
endmodule

// Says which levels hold a request. It needs no adder: a header pushes a size over a power of
// two only if the bits between them are all ones.
module pbs_16k__hw_size_mask (
  input  wire [31:0] size,  // Bytes asked for.
  output wire [10:0] fits   // Bit k says that a block of level k holds the bytes asked for and the header.
);
  wire [3:0]  below_0;   // By level: the bits of size below the block's own.
  wire [4:0]  below_1;
  wire [5:0]  below_2;
  wire [6:0]  below_3;
  wire [7:0]  below_4;
  wire [8:0]  below_5;
  wire [9:0]  below_6;
  wire [10:0] below_7;
  wire [11:0] below_8;
  wire [12:0] below_9;
  wire [13:0] below_10;

  assign below_0 = size[3:0];
  assign below_1 = size[4:0];
  assign below_2 = size[5:0];
  assign below_3 = size[6:0];
  assign below_4 = size[7:0];
  assign below_5 = size[8:0];
  assign below_6 = size[9:0];
  assign below_7 = size[10:0];
  assign below_8 = size[11:0];
  assign below_9 = size[12:0];
  assign below_10 = size[13:0];
  assign fits[0] = !((|size[31:5]) | (size[4] & (|below_0)));
  assign fits[1] = !((|size[31:6]) | (size[5] & (|below_1)));
  assign fits[2] = !((|size[31:7]) | (size[6] & (|below_2)));
  assign fits[3] = !((|size[31:8]) | (size[7] & (|below_3)));
  assign fits[4] = !((|size[31:9]) | (size[8] & (|below_4)));
  assign fits[5] = !((|size[31:10]) | (size[9] & (|below_5)));
  assign fits[6] = !((|size[31:11]) | (size[10] & (|below_6)));
  assign fits[7] = !((|size[31:12]) | (size[11] & (|below_7)));
  assign fits[8] = !((|size[31:13]) | (size[12] & (|below_8)));
  assign fits[9] = !((|size[31:14]) | (size[13] & (|below_9)));
  assign fits[10] = !((|size[31:15]) | (size[14] & (|below_10)));
endmodule

// Leading-zero detector on Sklansky's parallel prefix, log2(width) gates deep. Bit 0 leads.
// With flags = 01011, first is 00100 and seen is 11100; with no zero, both are 0.
module pbs_16k__hw_sklansky (
  input  wire [10:0] flags,  // The bits to search.
  output wire [10:0] first,  // One-hot: the lowest zero among the flags.
  output wire [10:0] seen    // The bits from the lowest zero up.
);
  wire [10:0] prefix_0;             // By stage s: whether there is a zero up to this bit, in its group of 2^s.
  wire [10:0] prefix_1;
  (* keep *) wire [10:0] prefix_2;
  wire [10:0] prefix_3;
  wire [10:0] prefix_4;

  assign prefix_0 = ~flags;
  assign prefix_1[0] = prefix_0[0];
  assign prefix_1[1] = prefix_0[1] | prefix_0[0];
  assign prefix_1[2] = prefix_0[2];
  assign prefix_1[3] = prefix_0[3] | prefix_0[2];
  assign prefix_1[4] = prefix_0[4];
  assign prefix_1[5] = prefix_0[5] | prefix_0[4];
  assign prefix_1[6] = prefix_0[6];
  assign prefix_1[7] = prefix_0[7] | prefix_0[6];
  assign prefix_1[8] = prefix_0[8];
  assign prefix_1[9] = prefix_0[9] | prefix_0[8];
  assign prefix_1[10] = prefix_0[10];
  assign prefix_2[0] = prefix_1[0];
  assign prefix_2[1] = prefix_1[1];
  assign prefix_2[2] = prefix_1[2] | prefix_1[1];
  assign prefix_2[3] = prefix_1[3] | prefix_1[1];
  assign prefix_2[4] = prefix_1[4];
  assign prefix_2[5] = prefix_1[5];
  assign prefix_2[6] = prefix_1[6] | prefix_1[5];
  assign prefix_2[7] = prefix_1[7] | prefix_1[5];
  assign prefix_2[8] = prefix_1[8];
  assign prefix_2[9] = prefix_1[9];
  assign prefix_2[10] = prefix_1[10] | prefix_1[9];
  assign prefix_3[0] = prefix_2[0];
  assign prefix_3[1] = prefix_2[1];
  assign prefix_3[2] = prefix_2[2];
  assign prefix_3[3] = prefix_2[3];
  assign prefix_3[4] = prefix_2[4] | prefix_2[3];
  assign prefix_3[5] = prefix_2[5] | prefix_2[3];
  assign prefix_3[6] = prefix_2[6] | prefix_2[3];
  assign prefix_3[7] = prefix_2[7] | prefix_2[3];
  assign prefix_3[8] = prefix_2[8];
  assign prefix_3[9] = prefix_2[9];
  assign prefix_3[10] = prefix_2[10];
  assign prefix_4[0] = prefix_3[0];
  assign prefix_4[1] = prefix_3[1];
  assign prefix_4[2] = prefix_3[2];
  assign prefix_4[3] = prefix_3[3];
  assign prefix_4[4] = prefix_3[4];
  assign prefix_4[5] = prefix_3[5];
  assign prefix_4[6] = prefix_3[6];
  assign prefix_4[7] = prefix_3[7];
  assign prefix_4[8] = prefix_3[8] | prefix_3[7];
  assign prefix_4[9] = prefix_3[9] | prefix_3[7];
  assign prefix_4[10] = prefix_3[10] | prefix_3[7];
  assign seen = prefix_4;
  assign first = ~flags & ~{seen[9:0], 1'b0};
endmodule

// Finds the smallest non-empty list that fits, in one cycle and O(log levels) gates.
// With fits = 11110 and stocked = 11001, level is 01000 and skipped is 00110.
module pbs_16k__hw_fast_find (
  input  wire [10:0] fits,     // The levels whose blocks are large enough.
  input  wire [10:0] stocked,  // The levels that have a free block.
  output wire        found,    // Some level both fits and has a free block.
  output wire [10:0] level,    // One-hot: the lowest level that fits and has a free block, or 0 if there is none.
  output wire [10:0] skipped   // The levels that fit but lie below the one found, and so are empty.
);
  wire [10:0] detector_seen;

  assign found = detector_seen[10];
  assign skipped = fits & ~detector_seen;

  // Finds the lowest level that fits and has a free block.
  pbs_16k__hw_sklansky detector (
    .flags(~(fits & stocked)),
    .first(level),
    .seen(detector_seen)
  );
endmodule

// A variant of pbs_16k__hw_sklansky, which has the comments.
module pbs_16k__hw_sklansky_1 (
  input  wire [9:0]  flags,
  output wire [9:0]  seen
);
  wire [9:0]  prefix_0;
  wire [9:0]  prefix_1;
  (* keep *) wire [9:0]  prefix_2;
  wire [9:0]  prefix_3;
  wire [9:0]  prefix_4;

  assign prefix_0 = ~flags;
  assign prefix_1[0] = prefix_0[0];
  assign prefix_1[1] = prefix_0[1] | prefix_0[0];
  assign prefix_1[2] = prefix_0[2];
  assign prefix_1[3] = prefix_0[3] | prefix_0[2];
  assign prefix_1[4] = prefix_0[4];
  assign prefix_1[5] = prefix_0[5] | prefix_0[4];
  assign prefix_1[6] = prefix_0[6];
  assign prefix_1[7] = prefix_0[7] | prefix_0[6];
  assign prefix_1[8] = prefix_0[8];
  assign prefix_1[9] = prefix_0[9] | prefix_0[8];
  assign prefix_2[0] = prefix_1[0];
  assign prefix_2[1] = prefix_1[1];
  assign prefix_2[2] = prefix_1[2] | prefix_1[1];
  assign prefix_2[3] = prefix_1[3] | prefix_1[1];
  assign prefix_2[4] = prefix_1[4];
  assign prefix_2[5] = prefix_1[5];
  assign prefix_2[6] = prefix_1[6] | prefix_1[5];
  assign prefix_2[7] = prefix_1[7] | prefix_1[5];
  assign prefix_2[8] = prefix_1[8];
  assign prefix_2[9] = prefix_1[9];
  assign prefix_3[0] = prefix_2[0];
  assign prefix_3[1] = prefix_2[1];
  assign prefix_3[2] = prefix_2[2];
  assign prefix_3[3] = prefix_2[3];
  assign prefix_3[4] = prefix_2[4] | prefix_2[3];
  assign prefix_3[5] = prefix_2[5] | prefix_2[3];
  assign prefix_3[6] = prefix_2[6] | prefix_2[3];
  assign prefix_3[7] = prefix_2[7] | prefix_2[3];
  assign prefix_3[8] = prefix_2[8];
  assign prefix_3[9] = prefix_2[9];
  assign prefix_4[0] = prefix_3[0];
  assign prefix_4[1] = prefix_3[1];
  assign prefix_4[2] = prefix_3[2];
  assign prefix_4[3] = prefix_3[3];
  assign prefix_4[4] = prefix_3[4];
  assign prefix_4[5] = prefix_3[5];
  assign prefix_4[6] = prefix_3[6];
  assign prefix_4[7] = prefix_3[7];
  assign prefix_4[8] = prefix_3[8] | prefix_3[7];
  assign prefix_4[9] = prefix_3[9] | prefix_3[7];
  assign seen = prefix_4;
endmodule

// Plans a free from the nodes above its address. The topmost unsplit one is the block, and must
// be live. From there up, each level with a free buddy removes it, and the next takes the insert.
module pbs_16k__hw_merge_finder (
  input  wire [10:0] split,       // By level: the node above the address is split.
  input  wire [10:0] live,        // By level: the node above the address is a live block, and starts at the address.
  input  wire [10:0] buddy_free,  // By level: the buddy of the node above the address is free.
  output wire        valid,       // The address is that of a live block.
  output wire [10:0] remove,      // The levels that unlink a buddy. There are none unless valid.
  output wire [10:0] insert       // One-hot if valid, else 0: the level of the merged block.
);
  // One-hot: the level of the block at the address, and so its size in minimum blocks.
  wire [10:0] level;
  wire [10:0] trusted;               // The levels with only split nodes above them.
  wire [10:0] reaches_0;             // By stage: the merge reaches this level.
  wire [10:0] reaches_1;
  (* keep *) wire [10:0] reaches_2;
  wire [10:0] reaches_3;
  wire [10:0] reaches_4;
  wire [10:0] passes_0;              // By stage: a merge from below would pass through to this level.
  wire [10:0] passes_1;
  (* keep *) wire [10:0] passes_2;
  wire [10:0] passes_3;
  wire [9:0]  descent_flags;
  wire [9:0]  descent_seen;

  assign descent_flags[0] = split[10];
  assign descent_flags[1] = split[9];
  assign descent_flags[2] = split[8];
  assign descent_flags[3] = split[7];
  assign descent_flags[4] = split[6];
  assign descent_flags[5] = split[5];
  assign descent_flags[6] = split[4];
  assign descent_flags[7] = split[3];
  assign descent_flags[8] = split[2];
  assign descent_flags[9] = split[1];
  assign trusted[0] = !descent_seen[9];
  assign trusted[1] = !descent_seen[8];
  assign trusted[2] = !descent_seen[7];
  assign trusted[3] = !descent_seen[6];
  assign trusted[4] = !descent_seen[5];
  assign trusted[5] = !descent_seen[4];
  assign trusted[6] = !descent_seen[3];
  assign trusted[7] = !descent_seen[2];
  assign trusted[8] = !descent_seen[1];
  assign trusted[9] = !descent_seen[0];
  assign trusted[10] = 1'b1;
  assign level = trusted & live;
  assign valid = |level;
  assign reaches_0 = live;
  assign passes_0 = split & {buddy_free[9:0], 1'b0};
  assign reaches_1 = reaches_0 | (passes_0 & {reaches_0[9:0], 1'b0});
  assign passes_1 = passes_0 & {passes_0[9:0], 1'b0};
  assign reaches_2 = reaches_1 | (passes_1 & {reaches_1[8:0], 2'd0});
  assign passes_2 = passes_1 & {passes_1[8:0], 2'd0};
  assign reaches_3 = reaches_2 | (passes_2 & {reaches_2[6:0], 4'd0});
  assign passes_3 = passes_2 & {passes_2[6:0], 4'd0};
  assign reaches_4 = reaches_3 | (passes_3 & {reaches_3[2:0], 8'd0});
  assign remove = trusted & reaches_4 & buddy_free;
  assign insert = trusted & reaches_4 & ~buddy_free;

  // Finds the topmost unsplit node above level 0.
  pbs_16k__hw_sklansky_1 descent (
    .flags(descent_flags),
    .seen(descent_seen)
  );
endmodule

// Answers a request once it is planned, and says whether the lists change.
module pbs_16k__hw_verdict (
  input  wire        seeding,             // This cycle answers an init.
  input  wire        finding,             // This cycle answers an alloc.
  input  wire        resolving,           // This cycle answers a request about an address.
  input  wire        found,               // The alloc has a block.
  input  wire [9:0]  head,                // The block that the alloc gets.
  input  wire        allocating,          // The request in hand is an alloc.
  input  wire        live,                // The address is that of a live block.
  output wire        releases,            // If the block at the address is live, it is to be freed.

  // The answer, for the front end.
  output wire        answer_valid,        // This edge takes the answer.
  output wire [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  output wire        answer_has_address,
  output wire [9:0]  answer_number        // The block, size or count that the answer is made from.
);
  localparam [1:0] STATUS_OK = 2'd0;
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;

  assign releases = 1'b1;
  assign answer_valid = seeding | finding | resolving;
  assign answer_status =
      (finding & !found) ? STATUS_OUT_OF_MEMORY :
      (resolving & !live) ? STATUS_BAD_ADDRESS :
      STATUS_OK;
  assign answer_has_address = allocating;
  assign answer_number = head;
endmodule

// The only RAM in this design: replace its body to use an ASIC's macros.
// read_data arrives one edge after read, and holds while read is low. The words may start
// as garbage, and so may a word read past DEPTH or on the edge that writes it.
// After reset no enable is X, nor is an enabled address, and an idle core enables nothing.
module pbs_16k__hw_ram #(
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

// The blocks of one size: a doubly linked free list, and the state of both sides of each pair.
// At most one side is free, so a pair needs one next and one prev. A node is {pair, side}, and a
// link is {node, present}. A request reads a pair, and then writes each RAM at most once.
module pbs_16k__hw_level (
  input  wire        clk,         // Everything happens on its rising edge.
  input  wire        rst,         // Synchronous reset. Two cycles of it suffice.
  input  wire        read,        // Reads a pair on this edge.
  input  wire [8:0]  read_pair,   // The pair to read, unless read_head is high.
  input  wire [9:0]  query,       // A minimum block in the pair that was read.
  output wire        split,       // The node that holds query is split.
  output wire        live,        // The node that holds query is a live block, and starts at query.
  output wire        buddy_free,  // The buddy of the node that holds query is free.
  output wire        stocked,     // The list is not empty.
  output wire [9:0]  head_node,   // The list's first node.
  input  wire [9:0]  node,        // The node to update, which is in the pair that was read.
  input  wire        seed,        // Starts afresh, with the heap's end in the node to update.
  input  wire        remove,      // Takes the pair's free side off the list.
  input  wire        insert,      // Puts a side of the pair on the list.
  input  wire        allocating,  // The update is for an alloc, and not a free.
  input  wire        last         // The alloc's block is of this level, and is split no further.
);
  localparam [0:0] BELOW = 1'b0;        // The bits of an index within a block.
  localparam [1:0] SIDE_ABSENT = 2'd0;  // The state of a side past the end of the managed heap.
  localparam [1:0] SIDE_FREE = 2'd1;    // The state of a side that is on the free list.
  localparam [1:0] SIDE_BUSY = 2'd2;    // The state of a side that is a live block.
  // The state of a side that is two nodes of the level below. Nothing below any other side is trusted.
  localparam [1:0] SIDE_SPLIT = 2'd3;

  reg  [10:0] head_q;            // The link to the list's first node.
  wire [8:0]  fetched_pair;      // The pair whose state and next are read.
  wire [8:0]  pair;              // The pair to update.
  wire [1:0]  left;              // The state of the lower side of the pair that was read.
  wire [1:0]  right;             // The state of the upper side of the pair that was read.
  wire [1:0]  own;               // The state of the side that holds query.
  wire [1:0]  buddy;             // The state of the side that does not hold query.
  wire [1:0]  taken;             // The state that the updated node takes.
  wire        at_head;           // The pair that was read is first on the list.
  wire [10:0] successor;         // The link to the node after the pair that was read.
  wire [8:0]  joined_from;       // Inserting and removing each join two neighbours. This is the pair of the earlier.
  wire [10:0] joined_to;         // Inserting and removing each join two neighbours. This is the link to the later.
  wire [3:0]  states_read_data;
  wire [8:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[10:1];
  assign pair = node[9:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[0] ? right : left;
  assign buddy = query[0] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {9'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[10:2] == query[9:1]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[10:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 11'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {9'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  // By pair: the states of its sides, as {right, left}.
  pbs_16k__hw_ram #(.WIDTH(4), .DEPTH(512), .ADDRESS_WIDTH(9)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  // By pair: the link to the next. A level of one pair has no list to link.
  pbs_16k__hw_ram #(.WIDTH(11), .DEPTH(512), .ADDRESS_WIDTH(9)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  // By pair: the pair before it on the list. That of a head is never read.
  pbs_16k__hw_ram #(.WIDTH(9), .DEPTH(512), .ADDRESS_WIDTH(9)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[10:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k__hw_level, which has the comments.
module pbs_16k__hw_level_1 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [7:0]  read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [8:0]  head_node,
  input  wire [8:0]  node,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [0:0] BELOW = 1'b1;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  reg  [9:0]  head_q;
  wire [7:0]  fetched_pair;
  wire [7:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [9:0]  successor;
  wire [7:0]  joined_from;
  wire [9:0]  joined_to;
  wire [3:0]  states_read_data;
  wire [7:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[9:1];
  assign pair = node[8:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[1] ? right : left;
  assign buddy = query[1] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {9'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[9:2] == query[9:2]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[9:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 10'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {8'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k__hw_ram #(.WIDTH(4), .DEPTH(256), .ADDRESS_WIDTH(8)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k__hw_ram #(.WIDTH(10), .DEPTH(256), .ADDRESS_WIDTH(8)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k__hw_ram #(.WIDTH(8), .DEPTH(256), .ADDRESS_WIDTH(8)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[9:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k__hw_level, which has the comments.
module pbs_16k__hw_level_2 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [6:0]  read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [7:0]  head_node,
  input  wire [7:0]  node,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [1:0] BELOW = 2'd3;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  reg  [8:0]  head_q;
  wire [6:0]  fetched_pair;
  wire [6:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [8:0]  successor;
  wire [6:0]  joined_from;
  wire [8:0]  joined_to;
  wire [3:0]  states_read_data;
  wire [6:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[8:1];
  assign pair = node[7:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[2] ? right : left;
  assign buddy = query[2] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {8'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[8:2] == query[9:3]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[8:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 9'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {7'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k__hw_ram #(.WIDTH(4), .DEPTH(128), .ADDRESS_WIDTH(7)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k__hw_ram #(.WIDTH(9), .DEPTH(128), .ADDRESS_WIDTH(7)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k__hw_ram #(.WIDTH(7), .DEPTH(128), .ADDRESS_WIDTH(7)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[8:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k__hw_level, which has the comments.
module pbs_16k__hw_level_3 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [5:0]  read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [6:0]  head_node,
  input  wire [6:0]  node,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [2:0] BELOW = 3'd7;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  reg  [7:0]  head_q;
  wire [5:0]  fetched_pair;
  wire [5:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [7:0]  successor;
  wire [5:0]  joined_from;
  wire [7:0]  joined_to;
  wire [3:0]  states_read_data;
  wire [5:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[7:1];
  assign pair = node[6:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[3] ? right : left;
  assign buddy = query[3] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {7'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[7:2] == query[9:4]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[7:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 8'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {6'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k__hw_ram #(.WIDTH(4), .DEPTH(64), .ADDRESS_WIDTH(6)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k__hw_ram #(.WIDTH(8), .DEPTH(64), .ADDRESS_WIDTH(6)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k__hw_ram #(.WIDTH(6), .DEPTH(64), .ADDRESS_WIDTH(6)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[7:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k__hw_level, which has the comments.
module pbs_16k__hw_level_4 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [4:0]  read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [5:0]  head_node,
  input  wire [5:0]  node,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [3:0] BELOW = 4'd15;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  reg  [6:0]  head_q;
  wire [4:0]  fetched_pair;
  wire [4:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [6:0]  successor;
  wire [4:0]  joined_from;
  wire [6:0]  joined_to;
  wire [3:0]  states_read_data;
  wire [4:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[6:1];
  assign pair = node[5:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[4] ? right : left;
  assign buddy = query[4] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {6'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[6:2] == query[9:5]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[6:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 7'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {5'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k__hw_ram #(.WIDTH(4), .DEPTH(32), .ADDRESS_WIDTH(5)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k__hw_ram #(.WIDTH(7), .DEPTH(32), .ADDRESS_WIDTH(5)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k__hw_ram #(.WIDTH(5), .DEPTH(32), .ADDRESS_WIDTH(5)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[6:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k__hw_level, which has the comments.
module pbs_16k__hw_level_5 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [3:0]  read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [4:0]  head_node,
  input  wire [4:0]  node,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [4:0] BELOW = 5'd31;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  reg  [5:0]  head_q;
  wire [3:0]  fetched_pair;
  wire [3:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [5:0]  successor;
  wire [3:0]  joined_from;
  wire [5:0]  joined_to;
  wire [3:0]  states_read_data;
  wire [3:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[5:1];
  assign pair = node[4:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[5] ? right : left;
  assign buddy = query[5] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {5'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[5:2] == query[9:6]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[5:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 6'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {4'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k__hw_ram #(.WIDTH(4), .DEPTH(16), .ADDRESS_WIDTH(4)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k__hw_ram #(.WIDTH(6), .DEPTH(16), .ADDRESS_WIDTH(4)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k__hw_ram #(.WIDTH(4), .DEPTH(16), .ADDRESS_WIDTH(4)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[5:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k__hw_level, which has the comments.
module pbs_16k__hw_level_6 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [2:0]  read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [3:0]  head_node,
  input  wire [3:0]  node,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [5:0] BELOW = 6'd63;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  reg  [4:0]  head_q;
  wire [2:0]  fetched_pair;
  wire [2:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [4:0]  successor;
  wire [2:0]  joined_from;
  wire [4:0]  joined_to;
  wire [3:0]  states_read_data;
  wire [2:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[4:1];
  assign pair = node[3:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[6] ? right : left;
  assign buddy = query[6] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {4'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[4:2] == query[9:7]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[4:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 5'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {3'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k__hw_ram #(.WIDTH(4), .DEPTH(8), .ADDRESS_WIDTH(3)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k__hw_ram #(.WIDTH(5), .DEPTH(8), .ADDRESS_WIDTH(3)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k__hw_ram #(.WIDTH(3), .DEPTH(8), .ADDRESS_WIDTH(3)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[4:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k__hw_level, which has the comments.
module pbs_16k__hw_level_7 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [1:0]  read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [2:0]  head_node,
  input  wire [2:0]  node,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [6:0] BELOW = 7'h7f;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  reg  [3:0]  head_q;
  wire [1:0]  fetched_pair;
  wire [1:0]  pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [3:0]  successor;
  wire [1:0]  joined_from;
  wire [3:0]  joined_to;
  wire [3:0]  states_read_data;
  wire [1:0]  prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[3:1];
  assign pair = node[2:1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[7] ? right : left;
  assign buddy = query[7] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {3'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[3:2] == query[9:8]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[3:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 4'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {2'd0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k__hw_ram #(.WIDTH(4), .DEPTH(4), .ADDRESS_WIDTH(2)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k__hw_ram #(.WIDTH(4), .DEPTH(4), .ADDRESS_WIDTH(2)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k__hw_ram #(.WIDTH(2), .DEPTH(4), .ADDRESS_WIDTH(2)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[3:2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k__hw_level, which has the comments.
module pbs_16k__hw_level_8 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire        read_pair,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire [1:0]  head_node,
  input  wire [1:0]  node,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [7:0] BELOW = 8'hff;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  reg  [2:0]  head_q;
  wire        fetched_pair;
  wire        pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [2:0]  successor;
  wire        joined_from;
  wire [2:0]  joined_to;
  wire [3:0]  states_read_data;
  wire        prevs_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[2:1];
  assign pair = node[1];
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[8] ? right : left;
  assign buddy = query[8] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {2'd0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (head_q[2] == query[9]);
  assign fetched_pair = read_pair;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;
  assign joined_from = remove ? prevs_read_data : pair;
  assign joined_to = remove ? successor : {head_q[2:1], stocked & !seed};

  always @(posedge clk) begin
    if (rst) head_q <= 3'd0;
    else head_q <=
        seed ? {pair, 1'b0, node[0]} :
        insert ? {node | {1'b0, allocating}, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k__hw_ram #(.WIDTH(4), .DEPTH(2), .ADDRESS_WIDTH(1)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node[0] ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node[0] ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );

  pbs_16k__hw_ram #(.WIDTH(3), .DEPTH(2), .ADDRESS_WIDTH(1)) nexts (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(successor),
    .write(seed | insert | (remove & !at_head)),
    .write_address(joined_from),
    .write_data(joined_to)
  );

  pbs_16k__hw_ram #(.WIDTH(1), .DEPTH(2), .ADDRESS_WIDTH(1)) prevs (
    .clk(clk),
    .read(read),
    .read_address(read_pair),
    .read_data(prevs_read_data),
    .write((insert | remove) & joined_to[0]),
    .write_address(joined_to[2]),
    .write_data(joined_from)
  );
endmodule

// A variant of pbs_16k__hw_level, which has the comments.
module pbs_16k__hw_level_9 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [9:0]  query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire        head_node,
  input  wire        node,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [8:0] BELOW = 9'h1ff;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  reg  [1:0]  head_q;
  wire        fetched_pair;
  wire        pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [1:0]  successor;
  wire [3:0]  states_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[1];
  assign pair = 1'b0;
  assign successor = 2'd0;
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[9] ? right : left;
  assign buddy = query[9] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {1'b0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (1'b0 == 1'b0);
  assign fetched_pair = 1'b0;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;

  always @(posedge clk) begin
    if (rst) head_q <= 2'd0;
    else head_q <=
        seed ? {1'b0, node} :
        insert ? {node | allocating, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k__hw_ram #(.WIDTH(4), .DEPTH(1), .ADDRESS_WIDTH(1)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );
endmodule

// A variant of pbs_16k__hw_level, which has the comments.
module pbs_16k__hw_level_10 (
  input  wire        clk,
  input  wire        rst,
  input  wire        read,
  input  wire [10:0] query,
  output wire        split,
  output wire        live,
  output wire        buddy_free,
  output wire        stocked,
  output wire        head_node,
  input  wire        node,
  input  wire        seed,
  input  wire        remove,
  input  wire        insert,
  input  wire        allocating,
  input  wire        last
);
  localparam [9:0] BELOW = 10'h3ff;
  localparam [1:0] SIDE_ABSENT = 2'd0;
  localparam [1:0] SIDE_FREE = 2'd1;
  localparam [1:0] SIDE_BUSY = 2'd2;
  localparam [1:0] SIDE_SPLIT = 2'd3;

  reg  [1:0]  head_q;
  wire        fetched_pair;
  wire        pair;
  wire [1:0]  left;
  wire [1:0]  right;
  wire [1:0]  own;
  wire [1:0]  buddy;
  wire [1:0]  taken;
  wire        at_head;
  wire [1:0]  successor;
  wire [3:0]  states_read_data;

  assign stocked = head_q[0];
  assign head_node = head_q[1];
  assign pair = 1'b0;
  assign successor = 2'd0;
  assign left = states_read_data[1:0];
  assign right = states_read_data[3:2];
  assign own = query[10] ? right : left;
  assign buddy = query[10] ? left : right;
  assign split = own == SIDE_SPLIT;
  assign live = (own == SIDE_BUSY) & !(|(query & {1'b0, BELOW}));
  assign buddy_free = buddy == SIDE_FREE;
  assign at_head = allocating | (1'b0 == 1'b0);
  assign fetched_pair = 1'b0;
  assign taken = !allocating ? SIDE_FREE : last ? SIDE_BUSY : SIDE_SPLIT;

  always @(posedge clk) begin
    if (rst) head_q <= 2'd0;
    else head_q <=
        seed ? {1'b0, node} :
        insert ? {node | allocating, 1'b1} :
        (remove & at_head) ? successor :
        head_q;
  end

  pbs_16k__hw_ram #(.WIDTH(4), .DEPTH(1), .ADDRESS_WIDTH(1)) states (
    .clk(clk),
    .read(read),
    .read_address(fetched_pair),
    .read_data(states_read_data),
    .write(seed | insert | (remove & allocating)),
    .write_address(pair),
    .write_data(seed ? (node ? {SIDE_SPLIT, SIDE_FREE} : {SIDE_ABSENT, SIDE_SPLIT}) : node ?
        {taken, left} : (allocating & insert) ? {SIDE_FREE, taken} : {right, taken})
  );
endmodule

// Every level side by side, with one bit each in the masks. An index counts minimum blocks.
module pbs_16k__hw_tree (
  input  wire        clk,         // Everything happens on its rising edge.
  input  wire        rst,         // Synchronous reset. Two cycles of it suffice.
  input  wire        read,        // Every level reads a pair on this edge.
  input  wire [8:0]  read_pair,   // Unless read_heads is high, each level reads the pair above this pair of level 0.
  input  wire [10:0] query,       // The index that was read.
  output wire [10:0] split,       // By level: the node above query is split.
  output wire [10:0] live,        // By level: the node above query is a live block, and starts at query.
  output wire [10:0] buddy_free,  // By level: the buddy of the node above query is free.
  output wire [10:0] stocked,     // The levels that have a free block.
  input  wire [10:0] select,      // One-hot: the level whose first free block is wanted.
  output wire [10:0] head,        // The selected level's first free block.
  input  wire [10:0] block,       // The index whose nodes are updated.
  input  wire        seed,        // Starts afresh, with the heap's end at block.
  input  wire [10:0] remove,      // The levels that take a block off their list.
  input  wire [10:0] insert,      // The levels that put a block on their list.
  input  wire        allocating,  // The update is for an alloc, and not a free.
  input  wire [9:0]  fits         // The levels below the top that hold the alloc being carried out.
);
  wire [10:0] selected_0;            // Each level's first free block if it is selected, else 0.
  wire [10:0] selected_1;
  wire [10:0] selected_2;
  wire [10:0] selected_3;
  wire [10:0] selected_4;
  wire [10:0] selected_5;
  wire [10:0] selected_6;
  wire [10:0] selected_7;
  wire [10:0] selected_8;
  wire [10:0] selected_9;
  wire [10:0] selected_10;
  wire        levels_0_split;
  wire        levels_0_live;
  wire        levels_0_buddy_free;
  wire        levels_0_stocked;
  wire [9:0]  levels_0_head_node;
  wire        levels_1_split;
  wire        levels_1_live;
  wire        levels_1_buddy_free;
  wire        levels_1_stocked;
  wire [8:0]  levels_1_head_node;
  wire        levels_2_split;
  wire        levels_2_live;
  wire        levels_2_buddy_free;
  wire        levels_2_stocked;
  wire [7:0]  levels_2_head_node;
  wire        levels_3_split;
  wire        levels_3_live;
  wire        levels_3_buddy_free;
  wire        levels_3_stocked;
  wire [6:0]  levels_3_head_node;
  wire        levels_4_split;
  wire        levels_4_live;
  wire        levels_4_buddy_free;
  wire        levels_4_stocked;
  wire [5:0]  levels_4_head_node;
  wire        levels_5_split;
  wire        levels_5_live;
  wire        levels_5_buddy_free;
  wire        levels_5_stocked;
  wire [4:0]  levels_5_head_node;
  wire        levels_6_split;
  wire        levels_6_live;
  wire        levels_6_buddy_free;
  wire        levels_6_stocked;
  wire [3:0]  levels_6_head_node;
  wire        levels_7_split;
  wire        levels_7_live;
  wire        levels_7_buddy_free;
  wire        levels_7_stocked;
  wire [2:0]  levels_7_head_node;
  wire        levels_8_split;
  wire        levels_8_live;
  wire        levels_8_buddy_free;
  wire        levels_8_stocked;
  wire [1:0]  levels_8_head_node;
  wire        levels_9_split;
  wire        levels_9_live;
  wire        levels_9_buddy_free;
  wire        levels_9_stocked;
  wire        levels_9_head_node;
  wire        levels_10_split;
  wire        levels_10_live;
  wire        levels_10_buddy_free;
  wire        levels_10_stocked;
  wire        levels_10_head_node;

  assign selected_0 = select[0] ? {1'b0, levels_0_head_node} : 11'd0;
  assign selected_1 = select[1] ? {1'b0, levels_1_head_node, 1'b0} : 11'd0;
  assign selected_2 = select[2] ? {1'b0, levels_2_head_node, 2'd0} : 11'd0;
  assign selected_3 = select[3] ? {1'b0, levels_3_head_node, 3'd0} : 11'd0;
  assign selected_4 = select[4] ? {1'b0, levels_4_head_node, 4'd0} : 11'd0;
  assign selected_5 = select[5] ? {1'b0, levels_5_head_node, 5'd0} : 11'd0;
  assign selected_6 = select[6] ? {1'b0, levels_6_head_node, 6'd0} : 11'd0;
  assign selected_7 = select[7] ? {1'b0, levels_7_head_node, 7'd0} : 11'd0;
  assign selected_8 = select[8] ? {1'b0, levels_8_head_node, 8'd0} : 11'd0;
  assign selected_9 = select[9] ? {1'b0, levels_9_head_node, 9'd0} : 11'd0;
  assign split[0] = levels_0_split;
  assign split[1] = levels_1_split;
  assign split[2] = levels_2_split;
  assign split[3] = levels_3_split;
  assign split[4] = levels_4_split;
  assign split[5] = levels_5_split;
  assign split[6] = levels_6_split;
  assign split[7] = levels_7_split;
  assign split[8] = levels_8_split;
  assign split[9] = levels_9_split;
  assign split[10] = levels_10_split;
  assign live[0] = levels_0_live;
  assign live[1] = levels_1_live;
  assign live[2] = levels_2_live;
  assign live[3] = levels_3_live;
  assign live[4] = levels_4_live;
  assign live[5] = levels_5_live;
  assign live[6] = levels_6_live;
  assign live[7] = levels_7_live;
  assign live[8] = levels_8_live;
  assign live[9] = levels_9_live;
  assign live[10] = levels_10_live;
  assign buddy_free[0] = levels_0_buddy_free;
  assign buddy_free[1] = levels_1_buddy_free;
  assign buddy_free[2] = levels_2_buddy_free;
  assign buddy_free[3] = levels_3_buddy_free;
  assign buddy_free[4] = levels_4_buddy_free;
  assign buddy_free[5] = levels_5_buddy_free;
  assign buddy_free[6] = levels_6_buddy_free;
  assign buddy_free[7] = levels_7_buddy_free;
  assign buddy_free[8] = levels_8_buddy_free;
  assign buddy_free[9] = levels_9_buddy_free;
  assign buddy_free[10] = levels_10_buddy_free;
  assign stocked[0] = levels_0_stocked;
  assign stocked[1] = levels_1_stocked;
  assign stocked[2] = levels_2_stocked;
  assign stocked[3] = levels_3_stocked;
  assign stocked[4] = levels_4_stocked;
  assign stocked[5] = levels_5_stocked;
  assign stocked[6] = levels_6_stocked;
  assign stocked[7] = levels_7_stocked;
  assign stocked[8] = levels_8_stocked;
  assign stocked[9] = levels_9_stocked;
  assign stocked[10] = levels_10_stocked;
  assign selected_10 = select[10] ? {levels_10_head_node, 10'd0} : 11'd0;
  assign head = selected_0 | selected_1 | selected_2 | selected_3 | selected_4 | selected_5 |
      selected_6 | selected_7 | selected_8 | selected_9 | selected_10;

  // The levels, from the minimum block up.
  pbs_16k__hw_level levels_0 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair),
    .query(query[9:0]),
    .split(levels_0_split),
    .live(levels_0_live),
    .buddy_free(levels_0_buddy_free),
    .stocked(levels_0_stocked),
    .head_node(levels_0_head_node),
    .node(block[9:0]),
    .seed(seed),
    .remove(remove[0]),
    .insert(insert[0]),
    .allocating(allocating),
    .last(1'b1)
  );

  pbs_16k__hw_level_1 levels_1 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8:1]),
    .query(query[9:0]),
    .split(levels_1_split),
    .live(levels_1_live),
    .buddy_free(levels_1_buddy_free),
    .stocked(levels_1_stocked),
    .head_node(levels_1_head_node),
    .node(block[9:1]),
    .seed(seed),
    .remove(remove[1]),
    .insert(insert[1]),
    .allocating(allocating),
    .last(!fits[0])
  );

  pbs_16k__hw_level_2 levels_2 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8:2]),
    .query(query[9:0]),
    .split(levels_2_split),
    .live(levels_2_live),
    .buddy_free(levels_2_buddy_free),
    .stocked(levels_2_stocked),
    .head_node(levels_2_head_node),
    .node(block[9:2]),
    .seed(seed),
    .remove(remove[2]),
    .insert(insert[2]),
    .allocating(allocating),
    .last(!fits[1])
  );

  pbs_16k__hw_level_3 levels_3 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8:3]),
    .query(query[9:0]),
    .split(levels_3_split),
    .live(levels_3_live),
    .buddy_free(levels_3_buddy_free),
    .stocked(levels_3_stocked),
    .head_node(levels_3_head_node),
    .node(block[9:3]),
    .seed(seed),
    .remove(remove[3]),
    .insert(insert[3]),
    .allocating(allocating),
    .last(!fits[2])
  );

  pbs_16k__hw_level_4 levels_4 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8:4]),
    .query(query[9:0]),
    .split(levels_4_split),
    .live(levels_4_live),
    .buddy_free(levels_4_buddy_free),
    .stocked(levels_4_stocked),
    .head_node(levels_4_head_node),
    .node(block[9:4]),
    .seed(seed),
    .remove(remove[4]),
    .insert(insert[4]),
    .allocating(allocating),
    .last(!fits[3])
  );

  pbs_16k__hw_level_5 levels_5 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8:5]),
    .query(query[9:0]),
    .split(levels_5_split),
    .live(levels_5_live),
    .buddy_free(levels_5_buddy_free),
    .stocked(levels_5_stocked),
    .head_node(levels_5_head_node),
    .node(block[9:5]),
    .seed(seed),
    .remove(remove[5]),
    .insert(insert[5]),
    .allocating(allocating),
    .last(!fits[4])
  );

  pbs_16k__hw_level_6 levels_6 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8:6]),
    .query(query[9:0]),
    .split(levels_6_split),
    .live(levels_6_live),
    .buddy_free(levels_6_buddy_free),
    .stocked(levels_6_stocked),
    .head_node(levels_6_head_node),
    .node(block[9:6]),
    .seed(seed),
    .remove(remove[6]),
    .insert(insert[6]),
    .allocating(allocating),
    .last(!fits[5])
  );

  pbs_16k__hw_level_7 levels_7 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8:7]),
    .query(query[9:0]),
    .split(levels_7_split),
    .live(levels_7_live),
    .buddy_free(levels_7_buddy_free),
    .stocked(levels_7_stocked),
    .head_node(levels_7_head_node),
    .node(block[9:7]),
    .seed(seed),
    .remove(remove[7]),
    .insert(insert[7]),
    .allocating(allocating),
    .last(!fits[6])
  );

  pbs_16k__hw_level_8 levels_8 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .read_pair(read_pair[8]),
    .query(query[9:0]),
    .split(levels_8_split),
    .live(levels_8_live),
    .buddy_free(levels_8_buddy_free),
    .stocked(levels_8_stocked),
    .head_node(levels_8_head_node),
    .node(block[9:8]),
    .seed(seed),
    .remove(remove[8]),
    .insert(insert[8]),
    .allocating(allocating),
    .last(!fits[7])
  );

  pbs_16k__hw_level_9 levels_9 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .query(query[9:0]),
    .split(levels_9_split),
    .live(levels_9_live),
    .buddy_free(levels_9_buddy_free),
    .stocked(levels_9_stocked),
    .head_node(levels_9_head_node),
    .node(block[9]),
    .seed(seed),
    .remove(remove[9]),
    .insert(insert[9]),
    .allocating(allocating),
    .last(!fits[8])
  );

  pbs_16k__hw_level_10 levels_10 (
    .clk(clk),
    .rst(rst),
    .read(read),
    .query(query),
    .split(levels_10_split),
    .live(levels_10_live),
    .buddy_free(levels_10_buddy_free),
    .stocked(levels_10_stocked),
    .head_node(levels_10_head_node),
    .node(block[10]),
    .seed(seed),
    .remove(remove[10]),
    .insert(insert[10]),
    .allocating(allocating),
    .last(!fits[9])
  );
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
