// Made by: hwalloc generate --core eft --heap 128K --name eft_128k
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// The core's worst case in cycles:
//   alloc answers in 10 and is busy for 16; free answers in 3 and is busy for 14.
// req_op:     0 alloc, 1 free, 2 init
// rsp_status: 0 ok, 1 out of memory, 2 bad request, 3 bad address
// RAMs, as words x bits:
//   1 of 256 x 64, 1 of 256 x 15, 1 of 256 x 13, 4 of 85 x 14

// Nothing here has a delay, so any timescale will do.
/* verilator lint_off TIMESCALEMOD */
`default_nettype none

// Exact-Fit Tree: first fit, in a time that grows with log4 of the heap. Free and live extents
// tile the heap, each with a mark on its last block. A tree finds the word of marks in which the
// first free extent that fits ends. The block is carved from that extent's low end.
module eft_128k (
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
  localparam [13:0] ONE = 14'd1;              // The step from a mark to the block after it.
  localparam [4:0] STATE_BOOT = 5'd0;         // Prepares to clear the RAMs, after reset.
  localparam [4:0] STATE_IDLE = 5'd1;         // Waits for a request, and for the trees to finish the last one.
  localparam [4:0] STATE_CLEAR = 5'd3;        // Clears a word, and a row of each tree.
  // Goes down a level of the tree, into the first child that has what is sought.
  localparam [4:0] STATE_DESCEND = 5'd5;
  // Takes the word that the tree found in hand, and sees whether its lead fits.
  localparam [4:0] STATE_LOAD = 5'd6;
  // Goes to the first mark that fits, which ends the hole, and begins to measure the word's other extents.
  localparam [4:0] STATE_PICK = 5'd8;
  localparam [4:0] STATE_LOCATE = 5'd9;       // Notes both ends of the hole.
  // Links the block, tells the tree what is left of the hole, and goes to the hole's end.
  localparam [4:0] STATE_LINK_BLOCK = 5'd12;
  // Looks at the position before the address: is there a mark, and is its extent free?
  localparam [4:0] STATE_LEFT = 5'd18;
  // Looks at the next mark, which is the block's own if it is live, and answers.
  localparam [4:0] STATE_OWN = 5'd19;
  // Looks at the mark after the block's own, and removes the mark of a free left neighbour.
  localparam [4:0] STATE_RIGHT = 5'd20;
  // Goes to the end of the joined extent, and tells the tree of it. Or answers a resize.
  localparam [4:0] STATE_CHOOSE = 5'd21;

  reg  [4:0]  state_q;                       // What the controller does in this cycle.
  wire [13:0] start;                         // The first position of the block that is granted, resized or swept.
  wire        front_start_alloc;
  wire        front_start_free;
  wire        front_start_init;
  wire        front_offers_address;
  wire [12:0] front_block;
  wire        request_start_idle;
  wire        request_searches;
  wire        request_looks_up;
  wire        request_kind_freeing;
  wire [13:0] sizer_wanted;
  wire        sizer_oversize;
  wire [4:0]  sequencer_following;
  wire        search_runs_step;
  wire        search_failed;
  wire        search_arrives;
  wire [7:0]  search_found;
  wire        lookup_block_live;
  wire        lookup_block_left_joins;
  wire        lookup_block_right_joins;
  wire [13:0] lookup_block_origin;
  wire        editor_orders_jump;
  wire        editor_orders_advance;
  wire [13:0] editor_orders_target;
  wire [13:0] editor_orders_sum;
  wire        editor_orders_blind;
  wire        editor_orders_take;
  wire [1:0]  editor_orders_edit;
  wire        editor_orders_write;
  wire        editor_orders_link;
  wire [13:0] editor_orders_low;
  wire        editor_orders_link_is_free;
  wire        editor_orders_start_clearing;
  wire        editor_orders_clear;
  wire [13:0] editor_remainder;
  wire [13:0] editor_joined_end;
  wire        reporter_answer_valid;
  wire [1:0]  reporter_answer_status;
  wire        reporter_answer_has_address;
  wire [12:0] reporter_answer_number;
  wire [13:0] extents_at_position;
  wire [31:0] extents_at_spot;
  wire        extents_at_marked;
  wire        extents_at_free;
  wire [13:0] extents_at_previous;
  wire        extents_at_ends_lead;
  wire [7:0]  extents_word;
  wire [13:0] extents_span;
  wire        extents_lead_is_free;
  wire [13:0] extents_lead_length;
  wire [31:0] extents_held_live;
  wire [31:0] extents_held_second;
  wire [7:0]  extents_cleared;
  wire [4:0]  runs_first;
  wire [4:0]  runs_longest;
  wire        tree_rests;
  wire        tree_descent_fits;
  wire        tree_descent_arrives;
  wire [7:0]  tree_descent_found;

  assign start = editor_orders_low + ONE;

  always @(posedge clk) begin
    if (rst) state_q <= STATE_BOOT;
    else state_q <= sequencer_following;
  end

  // Takes requests, and gives responses.
  eft_128k__hw_front_end front (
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
    .start_idle(request_start_idle),
    .start_alloc(front_start_alloc),
    .start_free(front_start_free),
    .start_init(front_start_init),
    .answer_valid(reporter_answer_valid),
    .answer_status(reporter_answer_status),
    .answer_has_address(reporter_answer_has_address),
    .answer_number(reporter_answer_number),
    .stall(1'b0),
    .offers_address(front_offers_address),
    .block(front_block)
  );

  // Remembers which request is under way.
  eft_128k__hw_held_request request (
    .start_idle(request_start_idle),
    .start_alloc(front_start_alloc),
    .start_free(front_start_free),
    .waiting(state_q == STATE_IDLE),
    .books_rest(tree_rests),
    .searches(request_searches),
    .looks_up(request_looks_up),
    .kind_freeing(request_kind_freeing)
  );

  // Holds the length that the request needs.
  eft_128k__hw_sizer sizer (
    .clk(clk),
    .open(state_q == STATE_IDLE),
    .size(req_size),
    .wanted(sizer_wanted),
    .oversize(sizer_oversize)
  );

  // Says which state comes next.
  eft_128k__hw_sequencer sequencer (
    .state(state_q),
    .following(sequencer_following),
    .kind_freeing(request_kind_freeing),
    .searches(request_searches),
    .looks_up(request_looks_up),
    .inits(front_start_init),
    .all_cleared(!(|extents_cleared)),
    .missed(search_failed),
    .arrives(search_arrives),
    .live(lookup_block_live)
  );

  // Takes a search down a tree.
  eft_128k__hw_search search (
    .clk(clk),
    .rst(rst),
    .descending(state_q == STATE_DESCEND),
    .oversize(sizer_oversize),
    .runs_step(search_runs_step),
    .runs_fits(tree_descent_fits),
    .runs_arrives(tree_descent_arrives),
    .runs_found(tree_descent_found),
    .failed(search_failed),
    .arrives(search_arrives),
    .found(search_found)
  );

  // Checks the request's address, and finds the block's free neighbours.
  eft_128k__hw_lookup lookup (
    .clk(clk),
    .at_position(extents_at_position),
    .at_marked(extents_at_marked),
    .at_free(extents_at_free),
    .at_heap_end(state_q == STATE_CLEAR),
    .at_origin(state_q == STATE_LEFT),
    .at_own_mark(state_q == STATE_OWN),
    .at_next_mark(state_q == STATE_RIGHT),
    .freeing(request_kind_freeing),
    .isolate(state_q == STATE_CLEAR),
    .block_live(lookup_block_live),
    .block_left_joins(lookup_block_left_joins),
    .block_right_joins(lookup_block_right_joins),
    .block_origin(lookup_block_origin)
  );

  // Moves the cursor, and changes the marks.
  eft_128k__hw_editor editor (
    .clk(clk),
    .state(state_q),
    .kind_freeing(request_kind_freeing),
    .addressed(front_block),
    .offered(front_offers_address),
    .arrives(search_arrives & !search_failed),
    .wanted(sizer_wanted),
    .first_fit(runs_first),
    .at_position(extents_at_position),
    .at_previous(extents_at_previous),
    .block_left_joins(lookup_block_left_joins),
    .block_right_joins(lookup_block_right_joins),
    .block_origin(lookup_block_origin),
    .orders_jump(editor_orders_jump),
    .orders_advance(editor_orders_advance),
    .orders_target(editor_orders_target),
    .orders_sum(editor_orders_sum),
    .orders_blind(editor_orders_blind),
    .orders_take(editor_orders_take),
    .orders_edit(editor_orders_edit),
    .orders_write(editor_orders_write),
    .orders_link(editor_orders_link),
    .orders_low(editor_orders_low),
    .orders_link_is_free(editor_orders_link_is_free),
    .orders_start_clearing(editor_orders_start_clearing),
    .orders_clear(editor_orders_clear),
    .remainder(editor_remainder),
    .joined_end(editor_joined_end)
  );

  // Answers the request.
  eft_128k__hw_reporter reporter (
    .state(state_q),
    .block_live(lookup_block_live),
    .missed(search_failed),
    .start(start),
    .answer_valid(reporter_answer_valid),
    .answer_status(reporter_answer_status),
    .answer_has_address(reporter_answer_has_address),
    .answer_number(reporter_answer_number)
  );

  // Keeps the marks.
  eft_128k__hw_extents extents (
    .clk(clk),
    .rst(rst),
    .orders_jump(editor_orders_jump),
    .orders_advance(editor_orders_advance),
    .orders_target(editor_orders_target),
    .orders_sum(editor_orders_sum),
    .orders_blind(editor_orders_blind),
    .orders_take(editor_orders_take),
    .orders_edit(editor_orders_edit),
    .orders_write(editor_orders_write),
    .orders_link(editor_orders_link),
    .orders_low(editor_orders_low),
    .orders_link_is_free(editor_orders_link_is_free),
    .orders_start_clearing(editor_orders_start_clearing),
    .orders_clear(editor_orders_clear),
    .found(search_found),
    .at_position(extents_at_position),
    .at_spot(extents_at_spot),
    .at_marked(extents_at_marked),
    .at_free(extents_at_free),
    .at_previous(extents_at_previous),
    .at_ends_lead(extents_at_ends_lead),
    .word(extents_word),
    .span(extents_span),
    .lead_is_free(extents_lead_is_free),
    .lead_length(extents_lead_length),
    .held_live(extents_held_live),
    .held_second(extents_held_second),
    .cleared(extents_cleared)
  );

  // Searches and measures the word in hand.
  eft_128k__hw_runs runs (
    .clk(clk),
    .live(extents_held_live),
    .frees(extents_held_second),
    .search(state_q == STATE_LOAD),
    .wanted(sizer_wanted),
    .lead(extents_lead_length),
    .lead_is_free(extents_lead_is_free),
    .first(runs_first),
    .measure((state_q == STATE_PICK) | (state_q == STATE_LEFT)),
    .leaving((state_q == STATE_LOCATE) ? extents_at_spot : 32'd0),
    .longest(runs_longest)
  );

  // Keeps the longest free extent of each word.
  eft_128k__hw_tree tree (
    .clk(clk),
    .rst(rst),
    .rests(tree_rests),
    .wake((state_q == STATE_IDLE) & req_valid),
    .wanted(sizer_wanted),
    .descent_step(search_runs_step),
    .descent_fits(tree_descent_fits),
    .descent_arrives(tree_descent_arrives),
    .descent_found(tree_descent_found),
    .note_shrinking((state_q == STATE_LOCATE) | (state_q == STATE_LEFT)),
    .cursor_word(extents_word),
    .lead(extents_lead_length),
    .lead_stays_free(extents_lead_is_free & !extents_at_ends_lead),
    .longest_within(runs_longest),
    .load((state_q == STATE_LINK_BLOCK) | (state_q == STATE_RIGHT) | ((state_q == STATE_CHOOSE) &
        !lookup_block_right_joins)),
    .new_length((state_q == STATE_LINK_BLOCK) ? editor_remainder : extents_span),
    .refresh(state_q == STATE_LINK_BLOCK),
    .grow(state_q == STATE_CHOOSE),
    .grown_word(editor_joined_end[12:5]),
    .swallowed(lookup_block_left_joins),
    .start_clearing(editor_orders_start_clearing),
    .clear(editor_orders_clear),
    .cleared(extents_cleared)
  );

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, editor_joined_end[4:0], editor_joined_end[13]};
endmodule

// Turns a request's bytes into minimum blocks, and makes the checks that need no state.
module eft_128k__hw_request_decoder (
  input  wire [1:0]  op,              // The request's code, from req_op.
  input  wire [31:0] size,            // The request's size, from req_size.
  input  wire [31:0] addr,            // The request's address, from req_addr.
  output wire        alloc,           // The request is an alloc that passes the checks.
  output wire        free,            // The request is a free that passes the checks.
  output wire        init,            // The request is an init that passes the checks.
  output wire        refused,         // The request fails the checks.
  output wire        bad_request,     // If the request is refused, that is for its op or size, and not for its address.
  output wire        op_has_address,  // op is that of a request about a block or an extent, whatever the checks say.
  output wire [12:0] block            // The minimum block at addr, even in an init.
);
  localparam [3:0] BLOCK_MASK = 4'd15;     // The bits of an offset within a minimum block.
  localparam [1:0] OP_ALLOC = 2'd0;        // The code of an alloc.
  localparam [1:0] OP_FREE = 2'd1;         // The code of a free.
  localparam [1:0] OP_INIT = 2'd2;         // The code of an init.
  localparam [28:0] ORIGIN_BLOCK = 29'd0;  // The first payload's address, in minimum blocks.
  localparam [3:0] ORIGIN_BYTE = 4'd0;     // Every payload's offset within its minimum block.

  wire        op_is_alloc;    // op is alloc, whatever the checks say.
  wire        op_is_init;     // op is init, whatever the checks say.
  wire        names_free;     // The request is a free with the size that it needs.
  wire        below_the_end;  // The low bits of number are less than blocks.
  wire        manageable;     // whole_blocks is at most blocks.
  wire        has_size;       // size is not 0.
  wire        is_whole;       // size is a number of minimum blocks that fits whole_blocks.
  wire        is_manageable;  // The same as manageable.
  wire        in_heap;        // addr is that of a minimum block in the heap.
  wire [13:0] whole_blocks;   // The whole minimum blocks in size, if an init can take that many.
  // The minimum block at addr, with a spare bit, so that an address below the heap cannot wrap into it.
  wire [28:0] number;

  assign op_is_alloc = op == OP_ALLOC;
  assign op_is_init = op == OP_INIT;
  assign whole_blocks = size[17:4];
  assign number = {1'b0, addr[31:4]} - ORIGIN_BLOCK;
  assign block = number[12:0];
  assign below_the_end = !number[13];
  assign manageable = (!whole_blocks[0] & !whole_blocks[1] & !whole_blocks[2] & !whole_blocks[3] &
      !whole_blocks[4] & !whole_blocks[5] & !whole_blocks[6] & !whole_blocks[7] & !whole_blocks[8]
      & !whole_blocks[9] & !whole_blocks[10] & !whole_blocks[11] & !whole_blocks[12]) |
      !whole_blocks[13];
  assign has_size = |size;
  assign is_whole = !(|size[31:18]) & !(|(size & {28'd0, BLOCK_MASK}));
  assign is_manageable = manageable;
  assign alloc = op_is_alloc & has_size;
  assign init = op_is_init & has_size & is_whole & is_manageable;
  assign names_free = op == OP_FREE;
  assign op_has_address = op == OP_FREE;
  assign in_heap = ((addr & {28'd0, BLOCK_MASK}) == {28'd0, ORIGIN_BYTE}) & !(|number[28:14]) &
      below_the_end;
  assign free = names_free & in_heap;
  assign bad_request = !names_free;
  assign refused = !(alloc | init | (!bad_request & in_heap));
endmodule

// Makes rsp_addr from an answer.
module eft_128k__hw_answer_word (
  input  wire        granted,      // A response is on offer, and is no refusal.
  input  wire        has_address,  // The answer is the address of the minimum block number.
  input  wire [12:0] number,       // The block, size or count that the answer is made from.
  output wire [31:0] word          // The value of rsp_addr.
);
  localparam [31:0] ORIGIN = 32'd0;  // The first payload's address.

  assign word = (granted & has_address) ? (ORIGIN + {15'd0, number, 4'd0}) : 32'd0;
endmodule

// Holds one response until it is taken, and shows zeros otherwise.
module eft_128k__hw_responder (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.
  output wire        room,                // The answer to one more request will have a place.

  // The core's answer.
  input  wire        answer_valid,        // This edge takes the answer.
  input  wire [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  input  wire        answer_has_address,
  input  wire [12:0] answer_number,       // The block, size or count that the answer is made from.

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
  reg  [12:0] held_number_q;       // The block, size or count that the held answer is made from.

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
  eft_128k__hw_answer_word shown (
    .granted(valid_q & (held_status_q == STATUS_OK)),
    .has_address(held_has_address_q),
    .number(held_number_q),
    .word(rsp_addr)
  );
endmodule

// What every core has at its ports. It accepts and decodes a request, and then either starts
// the core on it or refuses it a cycle later. It holds each answer until that is taken.
module eft_128k__hw_front_end (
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
  input  wire [12:0] answer_number,       // The block, size or count that the answer is made from.

  input  wire        stall,               // A refusal waits while this is high.
  // A request is on offer whose req_addr names a block or an extent. It may yet be refused.
  output wire        offers_address,
  output wire [12:0] block                // The minimum block at req_addr, even in an init.
);
  localparam [1:0] STATUS_BAD_REQUEST = 2'd2;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;

  wire        accepted;                // This edge accepts a request.
  reg         refusing_q;              // The last request is yet to be refused.
  reg         senseless_q;             // The request to refuse is a bad request, and not a bad address.
  wire [1:0]  newest;                  // The last request's refusal, as {senseless, refusing}.
  wire [1:0]  due;                     // The refusal that is answered in this cycle, as {senseless, refusing}.
  wire        decoder_alloc;
  wire        decoder_free;
  wire        decoder_init;
  wire        decoder_refused;
  wire        decoder_bad_request;
  wire        decoder_op_has_address;
  wire        responder_room;

  assign offers_address = req_valid & decoder_op_has_address;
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
  eft_128k__hw_request_decoder decoder (
    .op(req_op),
    .size(req_size),
    .addr(req_addr),
    .alloc(decoder_alloc),
    .free(decoder_free),
    .init(decoder_init),
    .refused(decoder_refused),
    .bad_request(decoder_bad_request),
    .op_has_address(decoder_op_has_address),
    .block(block)
  );

  // Holds the answers.
  eft_128k__hw_responder responder (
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

// Takes a request from the front end, and remembers which kind it is.
module eft_128k__hw_held_request (
  // The request that this edge accepts, from the front end.
  output wire        start_idle,   // The core could start on this edge.
  input  wire        start_alloc,  // This edge accepts an alloc of at least a byte.
  input  wire        start_free,   // This edge accepts a free of a minimum block in the heap.

  input  wire        waiting,      // The controller is idle, so the last request may be forgotten.
  input  wire        books_rest,   // The books are up to date, so an idle controller may take a request.
  // This edge accepts a request that begins with a search: an alloc, or a step of a sweep.
  output wire        searches,
  output wire        looks_up,     // This edge accepts a request that begins by looking up an address.

  // The request that is under way.
  output wire        kind_freeing  // The request frees a block: it is a free, or a step of a sweep.
);
  assign start_idle = waiting & books_rest;
  assign searches = start_alloc;
  assign looks_up = start_free;
  assign kind_freeing = 1'b1;
endmodule

// Rounds bytes up to minimum blocks. Only the bits of a size that can fit go through the adder.
module eft_128k__hw_rounder (
  input  wire [31:0] size,     // A size in bytes.
  output wire [13:0] blocks,   // The fewest minimum blocks that hold size.
  output wire        oversize  // size needs more minimum blocks than a length can hold, and so than the heap has.
);
  localparam [3:0] BLOCK_MASK = 4'd15;  // The bits of an offset within a minimum block.

  wire [13:0] whole;  // The whole minimum blocks in size, as far as a length goes.

  assign whole = size[17:4];
  assign blocks = whole + {13'd0, |(size & {28'd0, BLOCK_MASK})};
  assign oversize = (|size[31:18]) | (!(|(~whole)) & (|(size & {28'd0, BLOCK_MASK})));
endmodule

// Holds the length that a request needs, and places an aligned block in the extent that was found.
module eft_128k__hw_sizer (
  input  wire        clk,      // Everything happens on its rising edge.
  input  wire        open,     // Takes the operands on this edge, in case it accepts a request.
  input  wire [31:0] size,     // The request's size in bytes.
  output wire [13:0] wanted,   // The length of the free run that the request needs.
  output wire        oversize  // The request needs more than a length can hold, so wanted is wrong and nothing fits.
);
  reg  [13:0] needed_q;          // The length of the free run that the request needs.
  reg         too_long_q;        // The request needs more than a length can hold.
  wire [13:0] rounder_blocks;
  wire        rounder_oversize;

  assign wanted = needed_q;
  assign oversize = too_long_q;

  always @(posedge clk) begin
    needed_q <= open ? rounder_blocks : needed_q;
    too_long_q <= open ? rounder_oversize : too_long_q;
  end

  // Rounds the size up to minimum blocks.
  eft_128k__hw_rounder rounder (
    .size(size),
    .blocks(rounder_blocks),
    .oversize(rounder_oversize)
  );
endmodule

// The controller's state chart: which state follows which.
module eft_128k__hw_sequencer (
  input  wire [4:0]  state,         // The state of this cycle.
  output reg  [4:0]  following,     // The state of the next cycle.

  // The request that is under way.
  input  wire        kind_freeing,  // The request frees a block: it is a free, or a step of a sweep.

  input  wire        searches,      // This edge accepts an alloc, or a step of a sweep.
  input  wire        looks_up,      // This edge accepts a request about an address.
  input  wire        inits,         // This edge accepts an init.
  input  wire        all_cleared,   // This cycle clears the last word.
  input  wire        missed,        // The search found nothing.
  input  wire        arrives,       // This step of the search reaches a word.
  input  wire        live           // The request's address is that of a live block.
);
  localparam [4:0] STATE_BOOT = 5'd0;         // Prepares to clear the RAMs, after reset.
  localparam [4:0] STATE_IDLE = 5'd1;         // Waits for a request, and for the trees to finish the last one.
  // Answers an init, goes to the last block that it manages, and prepares to clear the RAMs.
  localparam [4:0] STATE_START = 5'd2;
  localparam [4:0] STATE_CLEAR = 5'd3;        // Clears a word, and a row of each tree.
  // Goes down a level of the tree, into the first child that has what is sought.
  localparam [4:0] STATE_DESCEND = 5'd5;
  // Takes the word that the tree found in hand, and sees whether its lead fits.
  localparam [4:0] STATE_LOAD = 5'd6;
  localparam [4:0] STATE_SCAN = 5'd7;         // Finds the marks of the extents in that word that fit.
  // Goes to the first mark that fits, which ends the hole, and begins to measure the word's other extents.
  localparam [4:0] STATE_PICK = 5'd8;
  localparam [4:0] STATE_LOCATE = 5'd9;       // Notes both ends of the hole.
  localparam [4:0] STATE_GRANT = 5'd11;       // Answers with the block's address, and goes to its end.
  // Links the block, tells the tree what is left of the hole, and goes to the hole's end.
  localparam [4:0] STATE_LINK_BLOCK = 5'd12;
  localparam [4:0] STATE_LINK_REST = 5'd13;   // Links what is left of the hole, and goes back to the block's end.
  localparam [4:0] STATE_MARK = 5'd14;        // Takes the cursor's word in hand, with a live mark at the cursor.
  localparam [4:0] STATE_WRITE = 5'd15;       // Writes the word in hand back.
  // Looks at the position before the address: is there a mark, and is its extent free?
  localparam [4:0] STATE_LEFT = 5'd18;
  // Looks at the next mark, which is the block's own if it is live, and answers.
  localparam [4:0] STATE_OWN = 5'd19;
  // Looks at the mark after the block's own, and removes the mark of a free left neighbour.
  localparam [4:0] STATE_RIGHT = 5'd20;
  // Goes to the end of the joined extent, and tells the tree of it. Or answers a resize.
  localparam [4:0] STATE_CHOOSE = 5'd21;
  localparam [4:0] STATE_JOIN = 5'd24;        // Links the joined extent, and goes back to the block's own mark.
  // Removes the block's own mark if a free neighbour follows, and otherwise makes it a free mark.
  localparam [4:0] STATE_RELEASE = 5'd25;

  always @* begin
    following = state;
    case (state)
      STATE_IDLE: begin
        if (searches) following = STATE_DESCEND;
        else if (looks_up) following = STATE_LEFT;
        else if (inits) following = STATE_START;
      end
      STATE_BOOT: following = STATE_CLEAR;
      STATE_START: following = STATE_CLEAR;
      STATE_CLEAR: begin
        if (all_cleared) following = STATE_CHOOSE;
      end
      STATE_DESCEND: begin
        if (missed) following = STATE_IDLE;
        else if (arrives) following = STATE_LOAD;
      end
      STATE_LOAD: begin
        if (missed) following = STATE_IDLE;
        else following = STATE_SCAN;
      end
      STATE_SCAN: following = STATE_PICK;
      STATE_PICK: following = STATE_LOCATE;
      STATE_LOCATE: following = STATE_GRANT;
      STATE_GRANT: following = STATE_LINK_BLOCK;
      STATE_LINK_BLOCK: following = STATE_LINK_REST;
      STATE_LINK_REST: following = STATE_MARK;
      STATE_MARK: following = STATE_WRITE;
      STATE_WRITE: following = STATE_IDLE;
      STATE_LEFT: following = STATE_OWN;
      STATE_OWN: begin
        if (live & kind_freeing) following = STATE_RIGHT;
        else following = STATE_IDLE;
      end
      STATE_RIGHT: following = STATE_CHOOSE;
      STATE_CHOOSE: following = STATE_JOIN;
      STATE_JOIN: following = STATE_RELEASE;
      STATE_RELEASE: following = STATE_WRITE;
      default: ;
    endcase
  end
endmodule

// Takes a search down one of the trees: that of longest runs, or for a sweep that of colours.
module eft_128k__hw_search (
  input  wire        clk,           // Everything happens on its rising edge.
  input  wire        rst,           // Synchronous reset. Two cycles of it suffice.
  input  wire        descending,    // The controller is in the state that goes down a level.
  input  wire        oversize,      // The request needs more than a length can hold.

  // To the tree of longest runs.
  output wire        runs_step,     // Goes down a level, into the first lane that has what is sought.
  input  wire        runs_fits,     // Some lane of the present row has what is sought.
  input  wire        runs_arrives,  // This step reaches a word.
  input  wire [7:0]  runs_found,    // The word that this step reaches.

  output wire        failed,        // The last cycle's step found nothing. Only the step at the root can.
  output wire        arrives,       // This step reaches a word.
  output wire [7:0]  found          // The word that this step reaches.
);
  // The last cycle's step found nothing. It is told a cycle late, to keep the comparators off the answer.
  reg         missed_q;
  wire        stepping;  // The search goes down a level, as it has not missed.

  assign failed = missed_q;
  assign stepping = descending & !missed_q;
  assign runs_step = stepping;
  assign arrives = runs_arrives;
  assign found = runs_found;

  always @(posedge clk) begin
    if (rst) missed_q <= 1'b0;
    else missed_q <= stepping & (oversize | !runs_fits);
  end
endmodule

// Checks a request's address, and finds the block's free neighbours. The cursor passes three
// positions for that: the one before the address, the next mark, and the mark after that.
module eft_128k__hw_lookup (
  input  wire        clk,                // Everything happens on its rising edge.

  // What stands at the cursor.
  input  wire [13:0] at_position,        // The cursor's position.
  input  wire        at_marked,          // The cursor is on a mark.
  input  wire        at_free,            // The cursor is on the mark of a free extent.

  input  wire        at_heap_end,        // The cursor is on the last block that the core is to manage.
  input  wire        at_origin,          // The cursor is on the position before the request's address.
  // The cursor is on the first mark after that position, which should be the block's own.
  input  wire        at_own_mark,
  input  wire        at_next_mark,       // The cursor is on the mark after the block's own.
  input  wire        freeing,            // The request frees its block.
  // The whole heap or some padding is about to be freed, like a block with no free neighbour.
  input  wire        isolate,

  // What has been learnt about the block.
  output wire        block_live,         // At the block's own mark: the address is that of a live block.
  output wire        block_left_joins,   // The extent before the block is free, and a free joins the two.
  output wire        block_right_joins,  // The extent after the block is free.
  output wire [13:0] block_origin        // The position before the request's address.
);
  reg  [12:0] last_q;           // The last block that the core manages.
  reg         starts_extent_q;  // A mark stands just before the request's address, and some extent follows it.
  reg         has_next_q;       // The block does not end the heap, so the mark after its own exists.
  reg         left_joins_q;     // The extent before the block is free, and the request joins the two.
  reg         right_joins_q;    // The extent after the block is free.
  reg  [13:0] origin_q;         // The position before the request's address.
  wire        before_the_end;   // The cursor is not on the last block that the core manages.

  assign before_the_end = at_position != {1'b0, last_q};
  assign block_live = starts_extent_q & !at_free;
  assign block_left_joins = left_joins_q;
  assign block_right_joins = right_joins_q;
  assign block_origin = origin_q;

  always @(posedge clk) begin
    last_q <= at_heap_end ? at_position[12:0] : last_q;
    starts_extent_q <= at_origin ? (at_marked & before_the_end) : starts_extent_q;
    has_next_q <= at_own_mark ? before_the_end : has_next_q;
    left_joins_q <= !isolate & (at_origin ? (freeing & at_free) : left_joins_q);
    right_joins_q <= !isolate & (at_next_mark ? (has_next_q & at_free) : right_joins_q);
    origin_q <= at_origin ? at_position : origin_q;
  end
endmodule

// Says, state by state, where the cursor goes and how the marks change. It keeps the ends of the
// extents that it works on: a block lies between low and block_end, and a free extent may follow
// it up to free_end.
module eft_128k__hw_editor (
  input  wire        clk,                    // Everything happens on its rising edge.
  input  wire [4:0]  state,                  // The controller's state.

  // The request that is under way.
  input  wire        kind_freeing,           // The request frees a block: it is a free, or a step of a sweep.

  input  wire [12:0] addressed,              // The minimum block at the address of the request that is on offer.
  input  wire        offered,                // A request about an address is on offer.
  input  wire        arrives,                // This step of the search reaches a word, and none before it has missed.
  input  wire [13:0] wanted,                 // The length of the block to carve, or of the heap that an init asks for.
  input  wire [4:0]  first_fit,              // The place of the mark that the search of a word found.

  // What stands at the cursor.
  input  wire [13:0] at_position,            // The cursor's position.
  input  wire [13:0] at_previous,            // The mark before the one that the cursor is on.

  // What the lookup has learnt about the block.
  input  wire        block_left_joins,       // The extent before the block is free, and a free joins the two.
  input  wire        block_right_joins,      // The extent after the block is free.
  input  wire [13:0] block_origin,           // The position before the request's address.

  // To the marks.
  // Moves the cursor to the first position of the word that a search has found.
  output wire        orders_jump,
  output reg         orders_advance,         // Moves the cursor to the next mark.
  // Where the cursor goes without jump or advance, unless sum says so; then this is 0.
  output reg  [13:0] orders_target,
  // Where the cursor goes if that takes an adder, and so is known late in the cycle; else 0.
  output reg  [13:0] orders_sum,
  output reg         orders_blind,           // Nothing looks at the cursor's word in the next cycle, so it is not read.
  output reg         orders_take,            // Copies the cursor's word into the word in hand, with edit applied.
  output reg  [1:0]  orders_edit,            // What take does to the cursor's place.
  // Writes the word in hand back. If that is the cursor's word, the next cycle sees garbage.
  output reg         orders_write,
  // Records the extent from low to the cursor in a link and a lead, if it crosses words.
  output wire        orders_link,
  output wire [13:0] orders_low,             // The mark before the extent that ends at the cursor.
  output wire        orders_link_is_free,    // The extent that link records is free.
  output wire        orders_start_clearing,  // Takes an empty word in hand, to clear the RAMs with.
  output wire        orders_clear,           // Writes the word in hand, and steps to the word below.

  output wire [13:0] remainder,              // While the block is being linked: the length that is left of the hole.
  // While a free is being told to the tree: the last position of the joined extent.
  output wire [13:0] joined_end
);
  localparam [1:0] EDIT_KEEP = 2'd0;          // The place stays as it is.
  localparam [1:0] EDIT_REMOVE = 2'd1;        // The place loses its mark.
  localparam [1:0] EDIT_FREE = 2'd2;          // The place gets a free mark.
  localparam [1:0] EDIT_LIVE = 2'd3;          // The place gets a live mark.
  localparam [13:0] ONE = 14'd1;              // The step from a mark to the block after it.
  localparam [13:0] OUTSIDE = 14'h3fff;       // The position of the mark before the heap.
  localparam [4:0] STATE_BOOT = 5'd0;         // Prepares to clear the RAMs, after reset.
  localparam [4:0] STATE_IDLE = 5'd1;         // Waits for a request, and for the trees to finish the last one.
  // Answers an init, goes to the last block that it manages, and prepares to clear the RAMs.
  localparam [4:0] STATE_START = 5'd2;
  localparam [4:0] STATE_CLEAR = 5'd3;        // Clears a word, and a row of each tree.
  localparam [4:0] STATE_WIDEN = 5'd4;        // Adds the most padding that an alignment can need to the wanted length.
  // Goes down a level of the tree, into the first child that has what is sought.
  localparam [4:0] STATE_DESCEND = 5'd5;
  // Takes the word that the tree found in hand, and sees whether its lead fits.
  localparam [4:0] STATE_LOAD = 5'd6;
  localparam [4:0] STATE_SCAN = 5'd7;         // Finds the marks of the extents in that word that fit.
  // Goes to the first mark that fits, which ends the hole, and begins to measure the word's other extents.
  localparam [4:0] STATE_PICK = 5'd8;
  localparam [4:0] STATE_LOCATE = 5'd9;       // Notes both ends of the hole.
  localparam [4:0] STATE_GRANT = 5'd11;       // Answers with the block's address, and goes to its end.
  // Links the block, tells the tree what is left of the hole, and goes to the hole's end.
  localparam [4:0] STATE_LINK_BLOCK = 5'd12;
  localparam [4:0] STATE_LINK_REST = 5'd13;   // Links what is left of the hole, and goes back to the block's end.
  localparam [4:0] STATE_MARK = 5'd14;        // Takes the cursor's word in hand, with a live mark at the cursor.
  localparam [4:0] STATE_WRITE = 5'd15;       // Writes the word in hand back.
  // Looks at the position before the address: is there a mark, and is its extent free?
  localparam [4:0] STATE_LEFT = 5'd18;
  // Looks at the next mark, which is the block's own if it is live, and answers.
  localparam [4:0] STATE_OWN = 5'd19;
  // Looks at the mark after the block's own, and removes the mark of a free left neighbour.
  localparam [4:0] STATE_RIGHT = 5'd20;
  // Goes to the end of the joined extent, and tells the tree of it. Or answers a resize.
  localparam [4:0] STATE_CHOOSE = 5'd21;
  // Writes the word in which a resize has removed or freed the block's old mark.
  localparam [4:0] STATE_UNMARK = 5'd22;
  localparam [4:0] STATE_JOIN = 5'd24;        // Links the joined extent, and goes back to the block's own mark.
  // Removes the block's own mark if a free neighbour follows, and otherwise makes it a free mark.
  localparam [4:0] STATE_RELEASE = 5'd25;
  localparam [4:0] STATE_SURVEY = 5'd26;      // Compares the entries of the tree's root.
  localparam [4:0] STATE_TELL = 5'd27;        // Answers with the longest of them.

  reg  [13:0] low_q;        // The mark before the extent that is linked next.
  reg  [13:0] low_d;
  reg  [13:0] block_end_q;  // The last position of the block that is being carved or freed.
  reg  [13:0] block_end_d;
  // The end of the hole that a block is carved from, or of the extent after a block that is freed.
  reg  [13:0] free_end_q;
  reg  [13:0] free_end_d;

  assign orders_low = low_q;
  assign remainder = free_end_q - at_position;
  assign joined_end = block_right_joins ? free_end_q : at_position;

  always @* begin
    low_d = low_q;
    block_end_d = block_end_q;
    free_end_d = free_end_q;
    orders_advance = 1'b0;
    orders_target = at_position;
    orders_sum = 14'd0;
    orders_blind = 1'b0;
    orders_take = 1'b0;
    orders_edit = EDIT_REMOVE;
    orders_write = 1'b0;
    case (state)
      STATE_IDLE: begin
        orders_target = 14'd0;
        orders_sum = {1'b0, addressed} - ONE;
        orders_blind = !offered;
        low_d = OUTSIDE;
      end
      STATE_BOOT: begin
        orders_blind = 1'b1;
        low_d = OUTSIDE;
      end
      STATE_START: begin
        orders_target = 14'd0;
        orders_sum = low_q + wanted;
        orders_blind = 1'b1;
      end
      STATE_CLEAR: begin
        orders_blind = 1'b1;
        block_end_d = at_position;
      end
      STATE_WIDEN: orders_blind = 1'b1;
      STATE_SURVEY: orders_blind = 1'b1;
      STATE_TELL: orders_blind = 1'b1;
      STATE_DESCEND: orders_blind = !arrives;
      STATE_LOAD: begin
        orders_take = 1'b1;
        orders_edit = EDIT_KEEP;
        orders_blind = 1'b1;
      end
      STATE_SCAN: orders_blind = 1'b1;
      STATE_PICK: orders_target = {at_position[13:5], first_fit};
      STATE_LOCATE: begin
        orders_take = 1'b1;
        free_end_d = at_position;
        low_d = at_previous;
      end
      STATE_GRANT: begin
        orders_target = 14'd0;
        orders_sum = low_q + wanted;
      end
      STATE_LINK_BLOCK: begin
        block_end_d = at_position;
        low_d = at_position;
        orders_target = free_end_q;
      end
      STATE_LINK_REST: orders_target = block_end_q;
      STATE_MARK: begin
        orders_take = 1'b1;
        orders_edit = EDIT_LIVE;
      end
      STATE_WRITE: begin
        orders_write = 1'b1;
        orders_blind = 1'b1;
      end
      STATE_LEFT: begin
        orders_take = 1'b1;
        orders_advance = 1'b1;
        if (kind_freeing) low_d = at_previous;
        else low_d = at_position;
      end
      STATE_OWN: begin
        block_end_d = at_position;
        orders_advance = 1'b1;
        if (!block_left_joins) low_d = block_origin;
      end
      STATE_RIGHT: begin
        free_end_d = at_position;
        orders_write = block_left_joins;
        orders_target = block_end_q;
      end
      STATE_CHOOSE: begin
        if (block_right_joins) orders_target = free_end_q;
      end
      STATE_UNMARK: orders_write = 1'b0;
      STATE_JOIN: orders_target = block_end_q;
      STATE_RELEASE: begin
        orders_take = 1'b1;
        if (!block_right_joins) orders_edit = EDIT_FREE;
      end
      default: ;
    endcase
  end

  assign orders_jump = state == STATE_DESCEND;
  assign orders_link = (state == STATE_LINK_BLOCK) | (state == STATE_LINK_REST) | (state ==
      STATE_JOIN);
  assign orders_link_is_free = state != STATE_LINK_BLOCK;
  assign orders_start_clearing = (state == STATE_BOOT) | (state == STATE_START);
  assign orders_clear = state == STATE_CLEAR;

  always @(posedge clk) begin
    low_q <= low_d;
    block_end_q <= block_end_d;
    free_end_q <= free_end_d;
  end
endmodule

// Answers each request, and tells the counters on a bus how much it granted or freed.
module eft_128k__hw_reporter (
  input  wire [4:0]  state,               // The controller's state.

  // What the lookup has learnt about the block.
  input  wire        block_live,          // At the block's own mark: the address is that of a live block.

  input  wire        missed,              // The search found nothing.
  input  wire [13:0] start,               // The first position of the block that is granted, resized or swept.

  // To the front end.
  output reg         answer_valid,        // This edge takes the answer.
  output reg  [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  output reg         answer_has_address,
  output wire [12:0] answer_number        // The block, size or count that the answer is made from.
);
  // Answers an init, goes to the last block that it manages, and prepares to clear the RAMs.
  localparam [4:0] STATE_START = 5'd2;
  localparam [4:0] STATE_GRANT = 5'd11;          // Answers with the block's address, and goes to its end.
  // Looks at the next mark, which is the block's own if it is live, and answers.
  localparam [4:0] STATE_OWN = 5'd19;
  localparam [1:0] STATUS_OK = 2'd0;
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;

  assign answer_number = start[12:0];

  always @* begin
    answer_valid = missed;
    answer_status = STATUS_OK;
    if (missed) answer_status = STATUS_OUT_OF_MEMORY;
    answer_has_address = 1'b0;
    case (state)
      STATE_START: answer_valid = 1'b1;
      STATE_GRANT: begin
        answer_valid = 1'b1;
        answer_has_address = 1'b1;
      end
      STATE_OWN: begin
        answer_valid = 1'b1;
        if (!block_live) answer_status = STATUS_BAD_ADDRESS;
      end
      default: ;
    endcase
  end

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, start[13]};
endmodule

// Gives the place of the set bit that is nearest to one end, by a knock-out between neighbours.
module eft_128k__hw_encoder (
  input  wire [31:0] bits,  // The bits to search.
  output wire        any,   // Some bit of the input is set.
  output wire [4:0]  place  // The place of the winning set bit; garbage if none is set.
);
  wire [31:0] occupied_0;             // By round r: the groups of 2^r bits that have one set.
  wire [15:0] occupied_1;
  (* keep *) wire [7:0]  occupied_2;
  wire [3:0]  occupied_3;
  (* keep *) wire [1:0]  occupied_4;
  wire        occupied_5;
  wire [15:0] upper_0;                // By round: the pairs of groups in which the upper one wins.
  wire [7:0]  upper_1;
  wire [3:0]  upper_2;
  wire [1:0]  upper_3;
  wire        upper_4;
  wire [15:0] places_0;               // By round: each pair's winning place within itself, side by side.
  wire [15:0] places_1;
  wire [11:0] places_2;
  wire [7:0]  places_3;
  wire [4:0]  places_4;

  assign occupied_0 = bits;
  assign occupied_1[0] = occupied_0[0] | occupied_0[1];
  assign occupied_1[1] = occupied_0[2] | occupied_0[3];
  assign occupied_1[2] = occupied_0[4] | occupied_0[5];
  assign occupied_1[3] = occupied_0[6] | occupied_0[7];
  assign occupied_1[4] = occupied_0[8] | occupied_0[9];
  assign occupied_1[5] = occupied_0[10] | occupied_0[11];
  assign occupied_1[6] = occupied_0[12] | occupied_0[13];
  assign occupied_1[7] = occupied_0[14] | occupied_0[15];
  assign occupied_1[8] = occupied_0[16] | occupied_0[17];
  assign occupied_1[9] = occupied_0[18] | occupied_0[19];
  assign occupied_1[10] = occupied_0[20] | occupied_0[21];
  assign occupied_1[11] = occupied_0[22] | occupied_0[23];
  assign occupied_1[12] = occupied_0[24] | occupied_0[25];
  assign occupied_1[13] = occupied_0[26] | occupied_0[27];
  assign occupied_1[14] = occupied_0[28] | occupied_0[29];
  assign occupied_1[15] = occupied_0[30] | occupied_0[31];
  assign upper_0[0] = !occupied_0[0];
  assign upper_0[1] = !occupied_0[2];
  assign upper_0[2] = !occupied_0[4];
  assign upper_0[3] = !occupied_0[6];
  assign upper_0[4] = !occupied_0[8];
  assign upper_0[5] = !occupied_0[10];
  assign upper_0[6] = !occupied_0[12];
  assign upper_0[7] = !occupied_0[14];
  assign upper_0[8] = !occupied_0[16];
  assign upper_0[9] = !occupied_0[18];
  assign upper_0[10] = !occupied_0[20];
  assign upper_0[11] = !occupied_0[22];
  assign upper_0[12] = !occupied_0[24];
  assign upper_0[13] = !occupied_0[26];
  assign upper_0[14] = !occupied_0[28];
  assign upper_0[15] = !occupied_0[30];
  assign places_0[0] = upper_0[0];
  assign places_0[1] = upper_0[1];
  assign places_0[2] = upper_0[2];
  assign places_0[3] = upper_0[3];
  assign places_0[4] = upper_0[4];
  assign places_0[5] = upper_0[5];
  assign places_0[6] = upper_0[6];
  assign places_0[7] = upper_0[7];
  assign places_0[8] = upper_0[8];
  assign places_0[9] = upper_0[9];
  assign places_0[10] = upper_0[10];
  assign places_0[11] = upper_0[11];
  assign places_0[12] = upper_0[12];
  assign places_0[13] = upper_0[13];
  assign places_0[14] = upper_0[14];
  assign places_0[15] = upper_0[15];
  assign occupied_2[0] = occupied_1[0] | occupied_1[1];
  assign occupied_2[1] = occupied_1[2] | occupied_1[3];
  assign occupied_2[2] = occupied_1[4] | occupied_1[5];
  assign occupied_2[3] = occupied_1[6] | occupied_1[7];
  assign occupied_2[4] = occupied_1[8] | occupied_1[9];
  assign occupied_2[5] = occupied_1[10] | occupied_1[11];
  assign occupied_2[6] = occupied_1[12] | occupied_1[13];
  assign occupied_2[7] = occupied_1[14] | occupied_1[15];
  assign upper_1[0] = !occupied_1[0];
  assign upper_1[1] = !occupied_1[2];
  assign upper_1[2] = !occupied_1[4];
  assign upper_1[3] = !occupied_1[6];
  assign upper_1[4] = !occupied_1[8];
  assign upper_1[5] = !occupied_1[10];
  assign upper_1[6] = !occupied_1[12];
  assign upper_1[7] = !occupied_1[14];
  assign places_1[0] = (upper_1[0] & places_0[1]) | (!upper_1[0] & places_0[0]);
  assign places_1[1] = upper_1[0];
  assign places_1[2] = (upper_1[1] & places_0[3]) | (!upper_1[1] & places_0[2]);
  assign places_1[3] = upper_1[1];
  assign places_1[4] = (upper_1[2] & places_0[5]) | (!upper_1[2] & places_0[4]);
  assign places_1[5] = upper_1[2];
  assign places_1[6] = (upper_1[3] & places_0[7]) | (!upper_1[3] & places_0[6]);
  assign places_1[7] = upper_1[3];
  assign places_1[8] = (upper_1[4] & places_0[9]) | (!upper_1[4] & places_0[8]);
  assign places_1[9] = upper_1[4];
  assign places_1[10] = (upper_1[5] & places_0[11]) | (!upper_1[5] & places_0[10]);
  assign places_1[11] = upper_1[5];
  assign places_1[12] = (upper_1[6] & places_0[13]) | (!upper_1[6] & places_0[12]);
  assign places_1[13] = upper_1[6];
  assign places_1[14] = (upper_1[7] & places_0[15]) | (!upper_1[7] & places_0[14]);
  assign places_1[15] = upper_1[7];
  assign occupied_3[0] = occupied_2[0] | occupied_2[1];
  assign occupied_3[1] = occupied_2[2] | occupied_2[3];
  assign occupied_3[2] = occupied_2[4] | occupied_2[5];
  assign occupied_3[3] = occupied_2[6] | occupied_2[7];
  assign upper_2[0] = !occupied_2[0];
  assign upper_2[1] = !occupied_2[2];
  assign upper_2[2] = !occupied_2[4];
  assign upper_2[3] = !occupied_2[6];
  assign places_2[0] = (upper_2[0] & places_1[2]) | (!upper_2[0] & places_1[0]);
  assign places_2[1] = (upper_2[0] & places_1[3]) | (!upper_2[0] & places_1[1]);
  assign places_2[2] = upper_2[0];
  assign places_2[3] = (upper_2[1] & places_1[6]) | (!upper_2[1] & places_1[4]);
  assign places_2[4] = (upper_2[1] & places_1[7]) | (!upper_2[1] & places_1[5]);
  assign places_2[5] = upper_2[1];
  assign places_2[6] = (upper_2[2] & places_1[10]) | (!upper_2[2] & places_1[8]);
  assign places_2[7] = (upper_2[2] & places_1[11]) | (!upper_2[2] & places_1[9]);
  assign places_2[8] = upper_2[2];
  assign places_2[9] = (upper_2[3] & places_1[14]) | (!upper_2[3] & places_1[12]);
  assign places_2[10] = (upper_2[3] & places_1[15]) | (!upper_2[3] & places_1[13]);
  assign places_2[11] = upper_2[3];
  assign occupied_4[0] = occupied_3[0] | occupied_3[1];
  assign occupied_4[1] = occupied_3[2] | occupied_3[3];
  assign upper_3[0] = !occupied_3[0];
  assign upper_3[1] = !occupied_3[2];
  assign places_3[0] = (upper_3[0] & places_2[3]) | (!upper_3[0] & places_2[0]);
  assign places_3[1] = (upper_3[0] & places_2[4]) | (!upper_3[0] & places_2[1]);
  assign places_3[2] = (upper_3[0] & places_2[5]) | (!upper_3[0] & places_2[2]);
  assign places_3[3] = upper_3[0];
  assign places_3[4] = (upper_3[1] & places_2[9]) | (!upper_3[1] & places_2[6]);
  assign places_3[5] = (upper_3[1] & places_2[10]) | (!upper_3[1] & places_2[7]);
  assign places_3[6] = (upper_3[1] & places_2[11]) | (!upper_3[1] & places_2[8]);
  assign places_3[7] = upper_3[1];
  assign occupied_5 = occupied_4[0] | occupied_4[1];
  assign upper_4 = !occupied_4[0];
  assign places_4[0] = (upper_4 & places_3[4]) | (!upper_4 & places_3[0]);
  assign places_4[1] = (upper_4 & places_3[5]) | (!upper_4 & places_3[1]);
  assign places_4[2] = (upper_4 & places_3[6]) | (!upper_4 & places_3[2]);
  assign places_4[3] = (upper_4 & places_3[7]) | (!upper_4 & places_3[3]);
  assign places_4[4] = upper_4;
  assign any = occupied_5;
  assign place = places_4;
endmodule

// A variant of eft_128k__hw_encoder, which has the comments.
module eft_128k__hw_encoder_1 (
  input  wire [31:0] bits,
  output wire        any,
  output wire [4:0]  place
);
  wire [31:0] occupied_0;
  wire [15:0] occupied_1;
  (* keep *) wire [7:0]  occupied_2;
  wire [3:0]  occupied_3;
  (* keep *) wire [1:0]  occupied_4;
  wire        occupied_5;
  wire [15:0] upper_0;
  wire [7:0]  upper_1;
  wire [3:0]  upper_2;
  wire [1:0]  upper_3;
  wire        upper_4;
  wire [15:0] places_0;
  wire [15:0] places_1;
  wire [11:0] places_2;
  wire [7:0]  places_3;
  wire [4:0]  places_4;

  assign occupied_0 = bits;
  assign occupied_1[0] = occupied_0[0] | occupied_0[1];
  assign occupied_1[1] = occupied_0[2] | occupied_0[3];
  assign occupied_1[2] = occupied_0[4] | occupied_0[5];
  assign occupied_1[3] = occupied_0[6] | occupied_0[7];
  assign occupied_1[4] = occupied_0[8] | occupied_0[9];
  assign occupied_1[5] = occupied_0[10] | occupied_0[11];
  assign occupied_1[6] = occupied_0[12] | occupied_0[13];
  assign occupied_1[7] = occupied_0[14] | occupied_0[15];
  assign occupied_1[8] = occupied_0[16] | occupied_0[17];
  assign occupied_1[9] = occupied_0[18] | occupied_0[19];
  assign occupied_1[10] = occupied_0[20] | occupied_0[21];
  assign occupied_1[11] = occupied_0[22] | occupied_0[23];
  assign occupied_1[12] = occupied_0[24] | occupied_0[25];
  assign occupied_1[13] = occupied_0[26] | occupied_0[27];
  assign occupied_1[14] = occupied_0[28] | occupied_0[29];
  assign occupied_1[15] = occupied_0[30] | occupied_0[31];
  assign upper_0[0] = occupied_0[1];
  assign upper_0[1] = occupied_0[3];
  assign upper_0[2] = occupied_0[5];
  assign upper_0[3] = occupied_0[7];
  assign upper_0[4] = occupied_0[9];
  assign upper_0[5] = occupied_0[11];
  assign upper_0[6] = occupied_0[13];
  assign upper_0[7] = occupied_0[15];
  assign upper_0[8] = occupied_0[17];
  assign upper_0[9] = occupied_0[19];
  assign upper_0[10] = occupied_0[21];
  assign upper_0[11] = occupied_0[23];
  assign upper_0[12] = occupied_0[25];
  assign upper_0[13] = occupied_0[27];
  assign upper_0[14] = occupied_0[29];
  assign upper_0[15] = occupied_0[31];
  assign places_0[0] = upper_0[0];
  assign places_0[1] = upper_0[1];
  assign places_0[2] = upper_0[2];
  assign places_0[3] = upper_0[3];
  assign places_0[4] = upper_0[4];
  assign places_0[5] = upper_0[5];
  assign places_0[6] = upper_0[6];
  assign places_0[7] = upper_0[7];
  assign places_0[8] = upper_0[8];
  assign places_0[9] = upper_0[9];
  assign places_0[10] = upper_0[10];
  assign places_0[11] = upper_0[11];
  assign places_0[12] = upper_0[12];
  assign places_0[13] = upper_0[13];
  assign places_0[14] = upper_0[14];
  assign places_0[15] = upper_0[15];
  assign occupied_2[0] = occupied_1[0] | occupied_1[1];
  assign occupied_2[1] = occupied_1[2] | occupied_1[3];
  assign occupied_2[2] = occupied_1[4] | occupied_1[5];
  assign occupied_2[3] = occupied_1[6] | occupied_1[7];
  assign occupied_2[4] = occupied_1[8] | occupied_1[9];
  assign occupied_2[5] = occupied_1[10] | occupied_1[11];
  assign occupied_2[6] = occupied_1[12] | occupied_1[13];
  assign occupied_2[7] = occupied_1[14] | occupied_1[15];
  assign upper_1[0] = occupied_1[1];
  assign upper_1[1] = occupied_1[3];
  assign upper_1[2] = occupied_1[5];
  assign upper_1[3] = occupied_1[7];
  assign upper_1[4] = occupied_1[9];
  assign upper_1[5] = occupied_1[11];
  assign upper_1[6] = occupied_1[13];
  assign upper_1[7] = occupied_1[15];
  assign places_1[0] = (upper_1[0] & places_0[1]) | (!upper_1[0] & places_0[0]);
  assign places_1[1] = upper_1[0];
  assign places_1[2] = (upper_1[1] & places_0[3]) | (!upper_1[1] & places_0[2]);
  assign places_1[3] = upper_1[1];
  assign places_1[4] = (upper_1[2] & places_0[5]) | (!upper_1[2] & places_0[4]);
  assign places_1[5] = upper_1[2];
  assign places_1[6] = (upper_1[3] & places_0[7]) | (!upper_1[3] & places_0[6]);
  assign places_1[7] = upper_1[3];
  assign places_1[8] = (upper_1[4] & places_0[9]) | (!upper_1[4] & places_0[8]);
  assign places_1[9] = upper_1[4];
  assign places_1[10] = (upper_1[5] & places_0[11]) | (!upper_1[5] & places_0[10]);
  assign places_1[11] = upper_1[5];
  assign places_1[12] = (upper_1[6] & places_0[13]) | (!upper_1[6] & places_0[12]);
  assign places_1[13] = upper_1[6];
  assign places_1[14] = (upper_1[7] & places_0[15]) | (!upper_1[7] & places_0[14]);
  assign places_1[15] = upper_1[7];
  assign occupied_3[0] = occupied_2[0] | occupied_2[1];
  assign occupied_3[1] = occupied_2[2] | occupied_2[3];
  assign occupied_3[2] = occupied_2[4] | occupied_2[5];
  assign occupied_3[3] = occupied_2[6] | occupied_2[7];
  assign upper_2[0] = occupied_2[1];
  assign upper_2[1] = occupied_2[3];
  assign upper_2[2] = occupied_2[5];
  assign upper_2[3] = occupied_2[7];
  assign places_2[0] = (upper_2[0] & places_1[2]) | (!upper_2[0] & places_1[0]);
  assign places_2[1] = (upper_2[0] & places_1[3]) | (!upper_2[0] & places_1[1]);
  assign places_2[2] = upper_2[0];
  assign places_2[3] = (upper_2[1] & places_1[6]) | (!upper_2[1] & places_1[4]);
  assign places_2[4] = (upper_2[1] & places_1[7]) | (!upper_2[1] & places_1[5]);
  assign places_2[5] = upper_2[1];
  assign places_2[6] = (upper_2[2] & places_1[10]) | (!upper_2[2] & places_1[8]);
  assign places_2[7] = (upper_2[2] & places_1[11]) | (!upper_2[2] & places_1[9]);
  assign places_2[8] = upper_2[2];
  assign places_2[9] = (upper_2[3] & places_1[14]) | (!upper_2[3] & places_1[12]);
  assign places_2[10] = (upper_2[3] & places_1[15]) | (!upper_2[3] & places_1[13]);
  assign places_2[11] = upper_2[3];
  assign occupied_4[0] = occupied_3[0] | occupied_3[1];
  assign occupied_4[1] = occupied_3[2] | occupied_3[3];
  assign upper_3[0] = occupied_3[1];
  assign upper_3[1] = occupied_3[3];
  assign places_3[0] = (upper_3[0] & places_2[3]) | (!upper_3[0] & places_2[0]);
  assign places_3[1] = (upper_3[0] & places_2[4]) | (!upper_3[0] & places_2[1]);
  assign places_3[2] = (upper_3[0] & places_2[5]) | (!upper_3[0] & places_2[2]);
  assign places_3[3] = upper_3[0];
  assign places_3[4] = (upper_3[1] & places_2[9]) | (!upper_3[1] & places_2[6]);
  assign places_3[5] = (upper_3[1] & places_2[10]) | (!upper_3[1] & places_2[7]);
  assign places_3[6] = (upper_3[1] & places_2[11]) | (!upper_3[1] & places_2[8]);
  assign places_3[7] = upper_3[1];
  assign occupied_5 = occupied_4[0] | occupied_4[1];
  assign upper_4 = occupied_4[1];
  assign places_4[0] = (upper_4 & places_3[4]) | (!upper_4 & places_3[0]);
  assign places_4[1] = (upper_4 & places_3[5]) | (!upper_4 & places_3[1]);
  assign places_4[2] = (upper_4 & places_3[6]) | (!upper_4 & places_3[2]);
  assign places_4[3] = (upper_4 & places_3[7]) | (!upper_4 & places_3[3]);
  assign places_4[4] = upper_4;
  assign any = occupied_5;
  assign place = places_4;
endmodule

// Finds the marks on either side of a place in a word.
module eft_128k__hw_neighbours (
  input  wire [31:0] marks,          // The places that have a mark.
  input  wire [4:0]  place,          // The place to look from.
  output wire        has_following,  // The word has a mark above the place.
  output wire [4:0]  following,      // The place of the nearest mark above.
  output wire        has_previous,   // The word has a mark below the place.
  output wire [4:0]  previous        // The place of the nearest mark below.
);
  localparam [31:0] ALL = 32'hffffffff;  // A plane with every place set.

  (* keep *) wire [31:0] upwards;  // A plane with the place set, and all places above it.

  assign upwards = ALL << place;

  // Finds the nearest mark above.
  eft_128k__hw_encoder above (
    .bits(marks & {upwards[30:0], 1'b0}),
    .any(has_following),
    .place(following)
  );

  // Finds the nearest mark below.
  eft_128k__hw_encoder_1 below (
    .bits(marks & ~upwards),
    .any(has_previous),
    .place(previous)
  );
endmodule

// Reads the cursor's word: what stands at the cursor, and where the marks on either side are.
module eft_128k__hw_word_reader (
  input  wire [13:0] cursor,         // The cursor's position.
  input  wire [31:0] live,           // The first plane of the cursor's word: its live marks.
  input  wire [31:0] second,         // The second plane: the word's free marks, and the colours of its live ones.
  input  wire [13:0] lead_length,    // The length of the word's lead.

  // What stands at the cursor.
  output wire [13:0] at_position,    // The cursor's position.
  output wire [31:0] at_spot,        // One-hot: the cursor's place in its word.
  output wire        at_marked,      // The cursor is on a mark.
  output wire        at_free,        // The cursor is on the mark of a free extent.
  output wire [13:0] at_previous,    // The mark before the one that the cursor is on.
  output wire        at_ends_lead,   // The mark that the cursor is on is its word's first, and so ends the lead.

  output wire        has_following,  // The word has a mark after the cursor. If not, its link gives the next mark.
  output wire [13:0] following       // The position of the word's first mark after the cursor.
);
  localparam [31:0] FIRST_PLACE = 32'd1;  // Place 0, one-hot.

  wire        at_colour;                // The collector's colour of the live block whose mark the cursor is on.
  wire [4:0]  place;                    // The cursor's place.
  wire [13:0] word_start;               // The position of place 0 in the cursor's word.
  (* keep *) wire [31:0] spot;          // One-hot: the cursor's place.
  wire        on_live;                  // The word has a live mark at the cursor's place.
  wire        outside;                  // The cursor is on the mark before the heap, which no word holds.
  wire [4:0]  neighbours_following;
  wire        neighbours_has_previous;
  wire [4:0]  neighbours_previous;

  assign place = cursor[4:0];
  assign word_start = {cursor[13:5], 5'd0};
  assign outside = cursor[13];
  assign spot = FIRST_PLACE << place;
  assign on_live = |(live & spot);
  assign at_position = cursor;
  assign at_spot = spot;
  assign at_colour = |(second & spot);
  assign at_marked = outside | on_live | at_colour;
  assign at_free = !outside & at_colour;
  assign following = word_start | {9'd0, neighbours_following};
  assign at_ends_lead = !neighbours_has_previous;
  assign at_previous =
      neighbours_has_previous ? (word_start | {9'd0, neighbours_previous}) :
      cursor - lead_length;

  // Finds the word's marks on either side of the cursor.
  eft_128k__hw_neighbours neighbours (
    .marks(live | second),
    .place(place),
    .has_following(has_following),
    .following(neighbours_following),
    .has_previous(neighbours_has_previous),
    .previous(neighbours_previous)
  );
endmodule

// The only RAM in this design: replace its body to use an ASIC's macros.
// read_data arrives one edge after read, and holds while read is low. The words may start
// as garbage, and so may a word read past DEPTH or on the edge that writes it.
// After reset no enable is X, nor is an enabled address, and an idle core enables nothing.
module eft_128k__hw_ram #(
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

// The marks, as a doubly linked list. Within a word, the next and the previous mark are found by
// looking. A word with a mark also has a link to the first mark after it, and the length of its
// lead. So a long extent costs nothing in the words that it crosses. The RAMs always show the
// cursor's word. A word is edited by taking it in hand, and writing it back a cycle or more later.
module eft_128k__hw_extents (
  input  wire        clk,                    // Everything happens on its rising edge.
  input  wire        rst,                    // Synchronous reset. Two cycles of it suffice.

  // From the controller.
  // Moves the cursor to the first position of the word that a search has found.
  input  wire        orders_jump,
  input  wire        orders_advance,         // Moves the cursor to the next mark.
  // Where the cursor goes without jump or advance, unless sum says so; then this is 0.
  input  wire [13:0] orders_target,
  // Where the cursor goes if that takes an adder, and so is known late in the cycle; else 0.
  input  wire [13:0] orders_sum,
  input  wire        orders_blind,           // Nothing looks at the cursor's word in the next cycle, so it is not read.
  input  wire        orders_take,            // Copies the cursor's word into the word in hand, with edit applied.
  input  wire [1:0]  orders_edit,            // What take does to the cursor's place.
  // Writes the word in hand back. If that is the cursor's word, the next cycle sees garbage.
  input  wire        orders_write,
  // Records the extent from low to the cursor in a link and a lead, if it crosses words.
  input  wire        orders_link,
  input  wire [13:0] orders_low,             // The mark before the extent that ends at the cursor.
  input  wire        orders_link_is_free,    // The extent that link records is free.
  input  wire        orders_start_clearing,  // Takes an empty word in hand, to clear the RAMs with.
  input  wire        orders_clear,           // Writes the word in hand, and steps to the word below.

  input  wire [7:0]  found,                  // The word that a search has found. It is known only late in the cycle.

  // What stands at the cursor.
  output wire [13:0] at_position,            // The cursor's position.
  output wire [31:0] at_spot,                // One-hot: the cursor's place in its word.
  output wire        at_marked,              // The cursor is on a mark.
  output wire        at_free,                // The cursor is on the mark of a free extent.
  output wire [13:0] at_previous,            // The mark before the one that the cursor is on.
  // The mark that the cursor is on is its word's first, and so ends the lead.
  output wire        at_ends_lead,

  output wire [7:0]  word,                   // The number of the cursor's word.
  output wire [13:0] span,                   // The length from the mark low to the cursor.
  output wire        lead_is_free,           // The lead of the cursor's word is free.
  output wire [13:0] lead_length,            // The length of the lead of the cursor's word.
  output wire [31:0] held_live,              // The first plane of the word in hand: its live marks.
  // The second plane of the word in hand: its free marks, and the colours of its live ones.
  output wire [31:0] held_second,
  output wire [7:0]  cleared                 // While clearing: the word that this cycle clears. It counts down to 0.
);
  localparam [1:0] EDIT_KEEP = 2'd0;       // The place stays as it is.
  localparam [1:0] EDIT_FREE = 2'd2;       // The place gets a free mark.
  localparam [1:0] EDIT_LIVE = 2'd3;       // The place gets a live mark.
  localparam [13:0] EVERY_BIT = 14'h3fff;  // A position of all ones.
  localparam [7:0] LAST_TO_CLEAR = 8'hff;  // The word at which clearing starts.

  reg  [13:0] position_q;            // The cursor. Reset puts it on the heap's last block.
  reg  [7:0]  held_word_q;           // The number of the word in hand.
  reg  [31:0] held_0_q;              // By plane: the word in hand.
  reg  [31:0] held_1_q;
  wire [31:0] stored_0;              // By plane: the cursor's word, as the RAM has it.
  wire [31:0] stored_1;
  wire [31:0] edited;                // One-hot or 0: the place that an edit changes.
  wire        code_0;                // By plane: the bit that the edited place gets.
  wire        code_1;
  wire        stays;                 // The cursor steps to a mark within its own word.
  wire        fetching;              // This edge reads a word.
  wire [7:0]  fetched;               // The word that this edge reads.
  wire [13:0] landing;               // Where the cursor goes unless it stays.
  // All ones if the cursor steps within its word. As a mask, this stays off the slower clock enable.
  wire [13:0] stepping;
  (* keep *) wire [13:0] early;      // The landing if it is known early in the cycle, else 0.
  (* keep *) wire [13:0] late;       // The landing if it comes from an adder, else 0.
  wire        crosses;               // This edge links an extent that starts in an earlier word than it ends.
  wire [31:0] reader_at_spot;
  wire        reader_has_following;
  wire [13:0] reader_following;
  wire [63:0] marks_read_data;
  wire [12:0] links_read_data;
  wire        links_write;
  wire [14:0] leads_read_data;

  assign stored_0 = marks_read_data[31:0];
  assign stored_1 = marks_read_data[63:32];
  assign lead_length = leads_read_data[14:1];
  assign lead_is_free = leads_read_data[0];
  assign at_spot = reader_at_spot;
  assign word = position_q[12:5];
  assign span = position_q - orders_low;
  assign stays = orders_advance & reader_has_following;
  assign fetching = !stays & !orders_blind;
  assign early = orders_jump ? 14'd0 : orders_advance ? {1'b0, links_read_data} : orders_target;
  assign late = orders_sum;
  assign landing = orders_jump ? (early | late | {1'b0, found, 5'd0}) : early | late;
  assign fetched = landing[12:5];
  assign stepping = stays ? EVERY_BIT : 14'd0;
  assign edited = (orders_edit != EDIT_KEEP) ? reader_at_spot : 32'd0;
  assign code_0 = orders_edit == EDIT_LIVE;
  assign code_1 = orders_edit == EDIT_FREE;
  assign cleared = held_word_q;
  assign held_live = held_0_q;
  assign held_second = held_1_q;
  assign crosses = orders_link & (orders_low[13:5] != position_q[13:5]);
  assign links_write = crosses | orders_clear;

  always @(posedge clk) begin
    if (rst) position_q <= 14'h1fff;
    else position_q <= (landing & ~stepping) | (reader_following & stepping);
    held_word_q <=
        orders_start_clearing ? LAST_TO_CLEAR :
        orders_clear ? (held_word_q - 8'd1) :
        orders_take ? word :
        held_word_q;
    held_0_q <=
        orders_start_clearing ? 32'd0 :
        (orders_take & code_0) ? (stored_0 | edited) :
        orders_take ? (stored_0 & ~edited) :
        held_0_q;
    held_1_q <=
        orders_start_clearing ? 32'd0 :
        (orders_take & code_1) ? (stored_1 | edited) :
        orders_take ? (stored_1 & ~edited) :
        held_1_q;
  end

  // Reads the cursor's word.
  eft_128k__hw_word_reader reader (
    .cursor(position_q),
    .live(stored_0),
    .second(stored_1),
    .lead_length(lead_length),
    .at_position(at_position),
    .at_spot(reader_at_spot),
    .at_marked(at_marked),
    .at_free(at_free),
    .at_previous(at_previous),
    .at_ends_lead(at_ends_lead),
    .has_following(reader_has_following),
    .following(reader_following)
  );

  // By word: its marks, as {second plane, first plane}.
  eft_128k__hw_ram #(.WIDTH(64), .DEPTH(256), .ADDRESS_WIDTH(8)) marks (
    .clk(clk),
    .read(fetching),
    .read_address(fetched),
    .read_data(marks_read_data),
    .write(orders_write | orders_clear),
    .write_address(held_word_q),
    .write_data({held_1_q, held_0_q})
  );

  // By word with a mark: the position of the first mark in a later word.
  eft_128k__hw_ram #(.WIDTH(13), .DEPTH(256), .ADDRESS_WIDTH(8)) links (
    .clk(clk),
    .read(fetching),
    .read_address(fetched),
    .read_data(links_read_data),
    .write(links_write),
    .write_address(orders_clear ? held_word_q : orders_low[12:5]),
    .write_data(position_q[12:0])
  );

  // By word with a mark: its lead, as {length, is free}.
  eft_128k__hw_ram #(.WIDTH(15), .DEPTH(256), .ADDRESS_WIDTH(8)) leads (
    .clk(clk),
    .read(fetching),
    .read_address(fetched),
    .read_data(leads_read_data),
    .write(links_write),
    .write_address(orders_clear ? held_word_q : word),
    .write_data({span, orders_link_is_free})
  );
endmodule

// Compares by the borrow of a subtraction, which maps to one bare carry chain.
module eft_128k__hw_less (
  input  wire [13:0] a,     // The left side of the comparison.
  input  wire [13:0] b,     // The right side of the comparison.
  output wire        holds  // High if a < b.
);
  wire [14:0] wide;        // a, with room for a borrow.
  wire [14:0] difference;  // a - b, with the borrow on top.

  assign wide = {1'b0, a};
  assign difference = wide - {1'b0, b};
  assign holds = difference[14];

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, difference[13:0]};
endmodule

// EMA's prefix circuit, on one word: it finds the places that end a window without a live mark.
// A window that reaches the word's first place may be missed.
module eft_128k__hw_windows (
  input  wire [31:0] live,   // The places that have a live mark.
  input  wire [3:0]  pairs,  // Half the window's length.
  output wire [31:0] ends    // The places that end a window of 2 * pairs places without a live mark.
);
  localparam [31:0] ALL = 32'hffffffff;  // A plane with every place set.

  wire [31:0] clear_0;   // By stage s: the places that end a window of 2^s.
  wire [31:0] clear_1;
  wire [31:0] clear_2;
  wire [31:0] clear_3;
  wire [31:0] clear_4;
  wire [31:0] window_0;  // By stage s: the places that end a window as long as the low s bits of pairs say.
  wire [31:0] window_1;
  wire [31:0] window_2;
  wire [31:0] window_3;
  wire [31:0] window_4;

  assign clear_0 = ~live;
  assign window_0 = ALL;
  assign clear_1 = clear_0 & {clear_0[30:0], 1'b0};
  assign window_1 = pairs[0] ? (clear_1 & {window_0[29:0], 2'd0}) : window_0;
  assign clear_2 = clear_1 & {clear_1[29:0], 2'd0};
  assign window_2 = pairs[1] ? (clear_2 & {window_1[27:0], 4'd0}) : window_1;
  assign clear_3 = clear_2 & {clear_2[27:0], 4'd0};
  assign window_3 = pairs[2] ? (clear_3 & {window_2[23:0], 8'd0}) : window_2;
  assign clear_4 = clear_3 & {clear_3[23:0], 8'd0};
  assign window_4 = pairs[3] ? (clear_4 & {window_3[15:0], 16'd0}) : window_3;
  assign ends = window_4;
endmodule

// A variant of eft_128k__hw_encoder, which has the comments.
module eft_128k__hw_encoder_2 (
  input  wire [31:0] bits,
  output wire [4:0]  place
);
  wire [31:0] occupied_0;
  wire [15:0] occupied_1;
  (* keep *) wire [7:0]  occupied_2;
  wire [3:0]  occupied_3;
  (* keep *) wire [1:0]  occupied_4;
  wire [15:0] upper_0;
  wire [7:0]  upper_1;
  wire [3:0]  upper_2;
  wire [1:0]  upper_3;
  wire        upper_4;
  wire [15:0] places_0;
  wire [15:0] places_1;
  wire [11:0] places_2;
  wire [7:0]  places_3;
  wire [4:0]  places_4;

  assign occupied_0 = bits;
  assign occupied_1[0] = occupied_0[0] | occupied_0[1];
  assign occupied_1[1] = occupied_0[2] | occupied_0[3];
  assign occupied_1[2] = occupied_0[4] | occupied_0[5];
  assign occupied_1[3] = occupied_0[6] | occupied_0[7];
  assign occupied_1[4] = occupied_0[8] | occupied_0[9];
  assign occupied_1[5] = occupied_0[10] | occupied_0[11];
  assign occupied_1[6] = occupied_0[12] | occupied_0[13];
  assign occupied_1[7] = occupied_0[14] | occupied_0[15];
  assign occupied_1[8] = occupied_0[16] | occupied_0[17];
  assign occupied_1[9] = occupied_0[18] | occupied_0[19];
  assign occupied_1[10] = occupied_0[20] | occupied_0[21];
  assign occupied_1[11] = occupied_0[22] | occupied_0[23];
  assign occupied_1[12] = occupied_0[24] | occupied_0[25];
  assign occupied_1[13] = occupied_0[26] | occupied_0[27];
  assign occupied_1[14] = occupied_0[28] | occupied_0[29];
  assign occupied_1[15] = occupied_0[30] | occupied_0[31];
  assign upper_0[0] = !occupied_0[0];
  assign upper_0[1] = !occupied_0[2];
  assign upper_0[2] = !occupied_0[4];
  assign upper_0[3] = !occupied_0[6];
  assign upper_0[4] = !occupied_0[8];
  assign upper_0[5] = !occupied_0[10];
  assign upper_0[6] = !occupied_0[12];
  assign upper_0[7] = !occupied_0[14];
  assign upper_0[8] = !occupied_0[16];
  assign upper_0[9] = !occupied_0[18];
  assign upper_0[10] = !occupied_0[20];
  assign upper_0[11] = !occupied_0[22];
  assign upper_0[12] = !occupied_0[24];
  assign upper_0[13] = !occupied_0[26];
  assign upper_0[14] = !occupied_0[28];
  assign upper_0[15] = !occupied_0[30];
  assign places_0[0] = upper_0[0];
  assign places_0[1] = upper_0[1];
  assign places_0[2] = upper_0[2];
  assign places_0[3] = upper_0[3];
  assign places_0[4] = upper_0[4];
  assign places_0[5] = upper_0[5];
  assign places_0[6] = upper_0[6];
  assign places_0[7] = upper_0[7];
  assign places_0[8] = upper_0[8];
  assign places_0[9] = upper_0[9];
  assign places_0[10] = upper_0[10];
  assign places_0[11] = upper_0[11];
  assign places_0[12] = upper_0[12];
  assign places_0[13] = upper_0[13];
  assign places_0[14] = upper_0[14];
  assign places_0[15] = upper_0[15];
  assign occupied_2[0] = occupied_1[0] | occupied_1[1];
  assign occupied_2[1] = occupied_1[2] | occupied_1[3];
  assign occupied_2[2] = occupied_1[4] | occupied_1[5];
  assign occupied_2[3] = occupied_1[6] | occupied_1[7];
  assign occupied_2[4] = occupied_1[8] | occupied_1[9];
  assign occupied_2[5] = occupied_1[10] | occupied_1[11];
  assign occupied_2[6] = occupied_1[12] | occupied_1[13];
  assign occupied_2[7] = occupied_1[14] | occupied_1[15];
  assign upper_1[0] = !occupied_1[0];
  assign upper_1[1] = !occupied_1[2];
  assign upper_1[2] = !occupied_1[4];
  assign upper_1[3] = !occupied_1[6];
  assign upper_1[4] = !occupied_1[8];
  assign upper_1[5] = !occupied_1[10];
  assign upper_1[6] = !occupied_1[12];
  assign upper_1[7] = !occupied_1[14];
  assign places_1[0] = (upper_1[0] & places_0[1]) | (!upper_1[0] & places_0[0]);
  assign places_1[1] = upper_1[0];
  assign places_1[2] = (upper_1[1] & places_0[3]) | (!upper_1[1] & places_0[2]);
  assign places_1[3] = upper_1[1];
  assign places_1[4] = (upper_1[2] & places_0[5]) | (!upper_1[2] & places_0[4]);
  assign places_1[5] = upper_1[2];
  assign places_1[6] = (upper_1[3] & places_0[7]) | (!upper_1[3] & places_0[6]);
  assign places_1[7] = upper_1[3];
  assign places_1[8] = (upper_1[4] & places_0[9]) | (!upper_1[4] & places_0[8]);
  assign places_1[9] = upper_1[4];
  assign places_1[10] = (upper_1[5] & places_0[11]) | (!upper_1[5] & places_0[10]);
  assign places_1[11] = upper_1[5];
  assign places_1[12] = (upper_1[6] & places_0[13]) | (!upper_1[6] & places_0[12]);
  assign places_1[13] = upper_1[6];
  assign places_1[14] = (upper_1[7] & places_0[15]) | (!upper_1[7] & places_0[14]);
  assign places_1[15] = upper_1[7];
  assign occupied_3[0] = occupied_2[0] | occupied_2[1];
  assign occupied_3[1] = occupied_2[2] | occupied_2[3];
  assign occupied_3[2] = occupied_2[4] | occupied_2[5];
  assign occupied_3[3] = occupied_2[6] | occupied_2[7];
  assign upper_2[0] = !occupied_2[0];
  assign upper_2[1] = !occupied_2[2];
  assign upper_2[2] = !occupied_2[4];
  assign upper_2[3] = !occupied_2[6];
  assign places_2[0] = (upper_2[0] & places_1[2]) | (!upper_2[0] & places_1[0]);
  assign places_2[1] = (upper_2[0] & places_1[3]) | (!upper_2[0] & places_1[1]);
  assign places_2[2] = upper_2[0];
  assign places_2[3] = (upper_2[1] & places_1[6]) | (!upper_2[1] & places_1[4]);
  assign places_2[4] = (upper_2[1] & places_1[7]) | (!upper_2[1] & places_1[5]);
  assign places_2[5] = upper_2[1];
  assign places_2[6] = (upper_2[2] & places_1[10]) | (!upper_2[2] & places_1[8]);
  assign places_2[7] = (upper_2[2] & places_1[11]) | (!upper_2[2] & places_1[9]);
  assign places_2[8] = upper_2[2];
  assign places_2[9] = (upper_2[3] & places_1[14]) | (!upper_2[3] & places_1[12]);
  assign places_2[10] = (upper_2[3] & places_1[15]) | (!upper_2[3] & places_1[13]);
  assign places_2[11] = upper_2[3];
  assign occupied_4[0] = occupied_3[0] | occupied_3[1];
  assign occupied_4[1] = occupied_3[2] | occupied_3[3];
  assign upper_3[0] = !occupied_3[0];
  assign upper_3[1] = !occupied_3[2];
  assign places_3[0] = (upper_3[0] & places_2[3]) | (!upper_3[0] & places_2[0]);
  assign places_3[1] = (upper_3[0] & places_2[4]) | (!upper_3[0] & places_2[1]);
  assign places_3[2] = (upper_3[0] & places_2[5]) | (!upper_3[0] & places_2[2]);
  assign places_3[3] = upper_3[0];
  assign places_3[4] = (upper_3[1] & places_2[9]) | (!upper_3[1] & places_2[6]);
  assign places_3[5] = (upper_3[1] & places_2[10]) | (!upper_3[1] & places_2[7]);
  assign places_3[6] = (upper_3[1] & places_2[11]) | (!upper_3[1] & places_2[8]);
  assign places_3[7] = upper_3[1];
  assign upper_4 = !occupied_4[0];
  assign places_4[0] = (upper_4 & places_3[4]) | (!upper_4 & places_3[0]);
  assign places_4[1] = (upper_4 & places_3[5]) | (!upper_4 & places_3[1]);
  assign places_4[2] = (upper_4 & places_3[6]) | (!upper_4 & places_3[2]);
  assign places_4[3] = (upper_4 & places_3[7]) | (!upper_4 & places_3[3]);
  assign places_4[4] = upper_4;
  assign place = places_4;

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, occupied_4[1]};
endmodule

// Answers two questions about one word. A search finds its first free extent of some length. A
// measurement finds the length of its longest, by a binary search with the same circuit. Both look
// for windows without a live mark: a free extent is as long as the window that its mark ends.
module eft_128k__hw_runs (
  input  wire        clk,           // Everything happens on its rising edge.
  input  wire [31:0] live,          // The word's places that have a live mark.
  input  wire [31:0] frees,         // The word's places that have a free mark.
  input  wire        search,        // Starts a search. The planes must be there from the next cycle on.
  // The length to search for. Some free extent that ends in the word is at least so long.
  input  wire [13:0] wanted,
  input  wire [13:0] lead,          // The length of the word's lead, which may start in an earlier word.
  input  wire        lead_is_free,  // The word's lead is free.
  output wire [4:0]  first,         // From two cycles after search: the place of the first mark that was found.
  input  wire        measure,       // Starts a measurement. The planes must be there from the next cycle on.
  // One-hot or 0: a free mark that a measurement ignores in its first step, as frees loses it a cycle late.
  input  wire [31:0] leaving,
  // From five cycles after measure: the length of the longest free extent within the word.
  output wire [4:0]  longest
);
  localparam [3:0] FIRST_TRIAL = 4'd8;          // The bit of pairs that the binary search tries first.
  // The places that can end the window of a measurement's first step, which is half a word long.
  localparam [31:0] UPPER_HALF = 32'hffff0000;

  reg  [3:0]  pairs_q;              // Half the length of the window to look for, rounded down.
  reg         one_more_q;           // The window to look for is one place longer than 2 * pairs.
  reg  [3:0]  trial_q;              // One-hot while measuring: the bit of pairs that is on trial.
  // The window that a search looks for. It is 0 if the lead fits, which finds the first free mark.
  wire [4:0]  sought;
  wire [31:0] staying;              // The free marks, less the one that is leaving.
  wire [31:0] even;                 // The free marks that end a window of 2 * pairs.
  wire [31:0] odd;                  // The free marks that end a window of 2 * pairs + 1.
  wire        reaches_even;         // Some free extent is at least 2 * pairs long.
  wire [3:0]  failed;               // The bit of pairs that is on trial, if no free extent is that long; otherwise 0.
  (* keep *) wire        fallback;  // What one_more becomes if this cycle's trial fails.
  reg  [31:0] found_q;              // The marks that the search accepted a cycle ago.
  wire        short_lead_holds;
  wire [31:0] windows_ends;

  assign sought = (lead_is_free & !short_lead_holds) ? 5'd0 : wanted[4:0];
  assign staying = frees & ~(leaving & UPPER_HALF);
  assign even = staying & windows_ends;
  assign odd = staying & {windows_ends[30:0], 1'b0};
  assign reaches_even = |even;
  assign failed = !reaches_even ? trial_q : 4'd0;
  assign fallback = (|(pairs_q & ~trial_q)) ? one_more_q : |frees;
  assign longest = {pairs_q, one_more_q};

  always @(posedge clk) begin
    pairs_q <=
        measure ? FIRST_TRIAL :
        search ? sought[4:1] :
        (pairs_q & ~failed) | {1'b0, trial_q[3:1]};
    one_more_q <=
        measure ? one_more_q :
        search ? sought[0] :
        (|trial_q) ? ((|odd) | (!reaches_even & fallback)) :
        one_more_q;
    trial_q <= measure ? FIRST_TRIAL : search ? 4'd0 : {1'b0, trial_q[3:1]};
    found_q <= one_more_q ? odd : even;
  end

  // Says whether the lead is shorter than wanted.
  eft_128k__hw_less short_lead (
    .a(lead),
    .b(wanted),
    .holds(short_lead_holds)
  );

  // Finds the windows without a live mark.
  eft_128k__hw_windows windows (
    .live(live),
    .pairs(pairs_q),
    .ends(windows_ends)
  );

  // Takes the lowest mark that the search accepted.
  eft_128k__hw_encoder_2 encoder (
    .bits(found_q),
    .place(first)
  );
endmodule

// Walks a tree whose rows lie in one RAM, a level a cycle. With no command, it goes to the root.
// An entry is {row, lane}. A word's entry is its own number, and that of a row is {1, row}.
module eft_128k__hw_walker (
  input  wire        clk,        // Everything happens on its rising edge.
  input  wire        descend,    // Goes down to the row under the chosen lane.
  input  wire [1:0]  chosen,     // The lane of the present row that a descent takes.
  input  wire        enter,      // Goes to the entry of word, where a climb starts.
  input  wire [7:0]  word,       // The word whose entry enter goes to.
  input  wire        climb,      // Goes up to the entry that stands for the present row.
  input  wire        wake,       // A search may start on this edge, and needs the root.
  output wire        fetches,    // This edge reads a row.
  output wire [6:0]  fetch,      // The row to read on this edge.
  output wire [6:0]  row,        // The present row, which the last edge read.
  output wire [1:0]  lane,       // The lane of the present row that a climb has come to.
  output wire [1:0]  next_lane,  // The lane that a climb comes to on this edge.
  output wire        at_root,    // The present row is the root.
  output wire        at_leaf,    // The present row's entries stand for words.
  output wire [7:0]  found       // At a leaf: the word that the chosen lane stands for.
);
  localparam [8:0] ABOVE_THE_WORDS = 9'h100;  // What sets a row's entry apart from a word's.
  localparam [6:0] ROOT = 7'd84;              // The number of the root, which is the highest row.

  reg  [8:0]  entry_q;           // The present entry, as {row, lane}.
  wire [8:0]  entry_d;
  (* keep *) wire [8:0]  early;  // The next entry unless this is a descent, whose lane is known only late in the cycle.

  assign row = entry_q[8:2];
  assign lane = entry_q[1:0];
  assign at_root = row == ROOT;
  assign at_leaf = !entry_q[8];
  assign found = {row[5:0], chosen};
  assign early = enter ? {1'b0, word} : climb ? (ABOVE_THE_WORDS | {2'd0, row}) : {ROOT, 2'd0};
  assign next_lane = early[1:0];
  assign entry_d = descend ? {found[6:0], 2'd0} : early;
  assign fetches = wake | enter | climb | (descend & !at_leaf);
  assign fetch = entry_d[8:2];

  always @(posedge clk) begin
    entry_q <= entry_d;
  end
endmodule

// A variant of eft_128k__hw_encoder, which has the comments.
module eft_128k__hw_encoder_3 (
  input  wire [3:0]  bits,
  output wire        any,
  output wire [1:0]  place
);
  wire [3:0]  occupied_0;
  wire [1:0]  occupied_1;
  wire        occupied_2;
  wire [1:0]  upper_0;
  wire        upper_1;
  wire [1:0]  places_0;
  wire [1:0]  places_1;

  assign occupied_0 = bits;
  assign occupied_1[0] = occupied_0[0] | occupied_0[1];
  assign occupied_1[1] = occupied_0[2] | occupied_0[3];
  assign upper_0[0] = !occupied_0[0];
  assign upper_0[1] = !occupied_0[2];
  assign places_0[0] = upper_0[0];
  assign places_0[1] = upper_0[1];
  assign occupied_2 = occupied_1[0] | occupied_1[1];
  assign upper_1 = !occupied_1[0];
  assign places_1[0] = (upper_1 & places_0[1]) | (!upper_1 & places_0[0]);
  assign places_1[1] = upper_1;
  assign any = occupied_2;
  assign place = places_1;
endmodule

// Finds the longest of a row's four lanes, leaving one out. It takes one edge.
module eft_128k__hw_siblings (
  input  wire        clk,      // Everything happens on its rising edge.
  input  wire [13:0] lanes_0,  // The row's entries.
  input  wire [13:0] lanes_1,
  input  wire [13:0] lanes_2,
  input  wire [13:0] lanes_3,
  input  wire [1:0]  own,      // The lane to leave out.
  output wire [13:0] longest   // The longest entry in the other three lanes, as the inputs were a cycle ago.
);
  wire        upper_0;        // By pair of lanes: the upper lane has the pair's longest entry that counts.
  wire        upper_1;
  reg  [13:0] winners_0_q;    // By pair of lanes: its longest entry that counts.
  reg  [13:0] winners_1_q;
  wire        pairs_0_holds;
  wire        pairs_1_holds;
  wire        last_holds;

  assign upper_0 = (own[1] == 1'b0) ? !own[0] : pairs_0_holds;
  assign upper_1 = (own[1] == 1'b1) ? !own[0] : pairs_1_holds;
  assign longest = last_holds ? winners_1_q : winners_0_q;

  always @(posedge clk) begin
    winners_0_q <= upper_0 ? lanes_1 : lanes_0;
    winners_1_q <= upper_1 ? lanes_3 : lanes_2;
  end

  // By pair of lanes: says whether the lower entry is less than the upper.
  eft_128k__hw_less pairs_0 (
    .a(lanes_0),
    .b(lanes_1),
    .holds(pairs_0_holds)
  );

  eft_128k__hw_less pairs_1 (
    .a(lanes_2),
    .b(lanes_3),
    .holds(pairs_1_holds)
  );

  // Says whether the first pair's winner is less than the second's.
  eft_128k__hw_less last (
    .a(winners_0_q),
    .b(winners_1_q),
    .holds(last_holds)
  );
endmodule

// For each word, the longest free extent that ends in it; above that, the longest under each
// of four children. A search goes down a level a cycle, and an update goes up as fast. There are
// two updates. After a free, the entries above the joined extent can only rise, so a growth just
// raises them. When a word loses a free extent, a refresh works its entries out afresh.
module eft_128k__hw_tree (
  input  wire        clk,              // Everything happens on its rising edge.
  input  wire        rst,              // Synchronous reset. Two cycles of it suffice.
  output wire        rests,            // No update is under way.
  input  wire        wake,             // A request is on offer to an idle controller, so the root is read.
  input  wire [13:0] wanted,           // The length that a search looks for.

  // The search for the first word with a free extent of that length.
  input  wire        descent_step,     // Goes down a level, into the first lane that has what is sought.
  output wire        descent_fits,     // Some lane of the present row has what is sought.
  output wire        descent_arrives,  // This step reaches a word.
  output wire [7:0]  descent_found,    // The word that this step reaches.

  // The cursor's word may lose a free extent, so its number and its lead are noted for a refresh.
  input  wire        note_shrinking,
  input  wire [7:0]  cursor_word,      // The number of the cursor's word.
  input  wire [13:0] lead,             // The length of the lead of the cursor's word.
  // The lead of the cursor's word is free, and is not the extent that the word loses.
  input  wire        lead_stays_free,
  // The longest free extent that stays within the shrunk word. It is read in the phase Leaf.
  input  wire [4:0]  longest_within,
  // Takes new_length as the length of the free extent that the request makes. No update may be under way.
  input  wire        load,
  input  wire [13:0] new_length,       // The length of a joined extent, or of what an alloc leaves of its hole.
  input  wire        refresh,          // Starts a refresh of the shrunk word, in which the new free extent ends.
  input  wire        grow,             // Starts a growth, for the new free extent.
  input  wire [7:0]  grown_word,       // With grow: the word in which the new free extent ends.
  // With grow: the new extent has swallowed one of the shrunk word's, so a refresh may have to follow.
  input  wire        swallowed,
  input  wire        start_clearing,   // Prepares for clear, by making longest 0.
  input  wire        clear,            // Sets each entry of one row to 0.
  input  wire [7:0]  cleared           // The row that clear is about.
);
  localparam [3:0] FIRST_LANE = 4'd1;   // Lane 0, one-hot.
  localparam [2:0] PHASE_REST = 3'd0;   // Nothing, so it can be searched.
  // Raises an entry on the path of a grown extent to that extent's length, if it is lower.
  localparam [2:0] PHASE_GROW = 3'd1;
  localparam [2:0] PHASE_LEAD = 3'd2;   // Begins a refresh: takes the shrunk word's lead into longest.
  // Takes the shrunk word's other extents into longest, and writes the word's entry.
  localparam [2:0] PHASE_LEAF = 3'd3;
  // Takes the siblings of the entry just written into longest, and writes their parent.
  localparam [2:0] PHASE_CLIMB = 3'd4;
  localparam [6:0] ROOT = 7'd84;        // The number of the root, which is the highest row.

  reg  [2:0]  phase_q;            // What the tree does by itself.
  reg  [2:0]  phase_d;
  reg  [13:0] longest_q;          // The longest free extent known so far under the entry that is written next.
  reg  [13:0] candidate_q;        // The next length that a refresh takes into longest.
  reg  [7:0]  shrunk_q;           // The word that loses a free extent.
  // A refresh follows the growth. The new extent ends in another word, so the refresh ignores it.
  reg         after_growth_q;
  reg         after_growth_d;
  reg         discarding_q;       // The lead that candidate has just taken does not count.
  reg  [6:0]  trailing_q;         // The row that a refresh writes. The reads are a cycle ahead of it.
  reg  [3:0]  growing_q;          // One-hot or 0: the lane that a growth writes, if its entry is short.
  reg  [3:0]  refreshing_q;       // One-hot or 0: the lane that a refresh writes.
  // What the present row's entries are compared with: wanted in a search, and longest in a growth.
  wire [13:0] yardstick;
  wire [3:0]  short;              // The lanes of the present row whose entries are shorter than yardstick.
  wire [13:0] rival;              // The length that this cycle of a refresh takes into longest.
  wire [13:0] best;               // What this cycle writes: longest, with rival taken in.
  reg  [6:0]  target;             // The row that this cycle writes.
  wire [3:0]  strobes;            // The lanes that this cycle writes.
  reg         walker_enter;
  reg  [7:0]  walker_word;
  wire        walker_fetches;
  wire [6:0]  walker_fetch;
  wire [6:0]  walker_row;
  wire [1:0]  walker_lane;
  wire [1:0]  walker_next_lane;
  wire        walker_at_root;
  wire [13:0] lanes_0_read_data;
  wire [13:0] lanes_1_read_data;
  wire [13:0] lanes_2_read_data;
  wire [13:0] lanes_3_read_data;
  wire        shorter_0_holds;
  wire        shorter_1_holds;
  wire        shorter_2_holds;
  wire        shorter_3_holds;
  wire [1:0]  chooser_place;
  wire [13:0] siblings_longest;
  wire        beaten_holds;

  assign rests = phase_q == PHASE_REST;
  assign yardstick = rests ? wanted : longest_q;
  assign short[0] = shorter_0_holds;
  assign short[1] = shorter_1_holds;
  assign short[2] = shorter_2_holds;
  assign short[3] = shorter_3_holds;
  assign rival = (phase_q == PHASE_LEAF) ? {9'd0, longest_within} : candidate_q;
  assign best =
      (!rests & (phase_q != PHASE_GROW) & (beaten_holds | ((phase_q == PHASE_LEAD) &
          after_growth_q))) ? rival :
      longest_q;

  always @* begin
    phase_d = phase_q;
    after_growth_d = after_growth_q;
    target = trailing_q;
    walker_enter = 1'b0;
    walker_word = shrunk_q;
    case (phase_q)
      PHASE_REST: begin
        target = cleared[6:0];
        walker_enter = grow | refresh;
        after_growth_d = grow & swallowed & (grown_word != shrunk_q);
        if (grow) begin
          walker_word = grown_word;
          phase_d = PHASE_GROW;
        end
        else if (refresh) phase_d = PHASE_LEAD;
      end
      PHASE_GROW: begin
        target = walker_row;
        walker_enter = walker_at_root & after_growth_q;
        if (walker_enter) phase_d = PHASE_LEAD;
        else if (walker_at_root) phase_d = PHASE_REST;
      end
      PHASE_LEAD: phase_d = PHASE_LEAF;
      PHASE_LEAF: phase_d = PHASE_CLIMB;
      PHASE_CLIMB: begin
        if (trailing_q == ROOT) phase_d = PHASE_REST;
      end
      default: ;
    endcase
  end

  assign strobes = refreshing_q | (growing_q & short);

  always @(posedge clk) begin
    if (rst) phase_q <= PHASE_REST;
    else phase_q <= phase_d;
    longest_q <= start_clearing ? 14'd0 : load ? new_length : best;
    candidate_q <=
        discarding_q ? 14'd0 :
        note_shrinking ? lead :
        ((phase_q == PHASE_LEAF) | (phase_q == PHASE_CLIMB)) ? siblings_longest :
        candidate_q;
    shrunk_q <= note_shrinking ? cursor_word : shrunk_q;
    after_growth_q <= after_growth_d;
    discarding_q <= note_shrinking & !lead_stays_free;
    trailing_q <= walker_row;
    if (rst) growing_q <= 4'd0;
    else growing_q <= (phase_d == PHASE_GROW) ? (FIRST_LANE << walker_next_lane) : 4'd0;
    if (rst) refreshing_q <= 4'd0;
    else refreshing_q <=
        (phase_d == PHASE_GROW) ? 4'd0 :
        ((phase_d == PHASE_LEAF) | (phase_d == PHASE_CLIMB)) ? (FIRST_LANE << walker_lane) :
        4'd0;
  end

  // Says which row to read.
  eft_128k__hw_walker walker (
    .clk(clk),
    .descend(descent_step),
    .chosen(chooser_place),
    .enter(walker_enter),
    .word(walker_word),
    .climb(!rests),
    .wake(wake),
    .fetches(walker_fetches),
    .fetch(walker_fetch),
    .row(walker_row),
    .lane(walker_lane),
    .next_lane(walker_next_lane),
    .at_root(walker_at_root),
    .at_leaf(descent_arrives),
    .found(descent_found)
  );

  // The entries, in one RAM for each lane.
  eft_128k__hw_ram #(.WIDTH(14), .DEPTH(85), .ADDRESS_WIDTH(7)) lanes_0 (
    .clk(clk),
    .read(walker_fetches),
    .read_address(walker_fetch),
    .read_data(lanes_0_read_data),
    .write(strobes[0] | clear),
    .write_address(target),
    .write_data(best)
  );

  eft_128k__hw_ram #(.WIDTH(14), .DEPTH(85), .ADDRESS_WIDTH(7)) lanes_1 (
    .clk(clk),
    .read(walker_fetches),
    .read_address(walker_fetch),
    .read_data(lanes_1_read_data),
    .write(strobes[1] | clear),
    .write_address(target),
    .write_data(best)
  );

  eft_128k__hw_ram #(.WIDTH(14), .DEPTH(85), .ADDRESS_WIDTH(7)) lanes_2 (
    .clk(clk),
    .read(walker_fetches),
    .read_address(walker_fetch),
    .read_data(lanes_2_read_data),
    .write(strobes[2] | clear),
    .write_address(target),
    .write_data(best)
  );

  eft_128k__hw_ram #(.WIDTH(14), .DEPTH(85), .ADDRESS_WIDTH(7)) lanes_3 (
    .clk(clk),
    .read(walker_fetches),
    .read_address(walker_fetch),
    .read_data(lanes_3_read_data),
    .write(strobes[3] | clear),
    .write_address(target),
    .write_data(best)
  );

  // By lane: says whether its entry is shorter than yardstick.
  eft_128k__hw_less shorter_0 (
    .a(lanes_0_read_data),
    .b(yardstick),
    .holds(shorter_0_holds)
  );

  eft_128k__hw_less shorter_1 (
    .a(lanes_1_read_data),
    .b(yardstick),
    .holds(shorter_1_holds)
  );

  eft_128k__hw_less shorter_2 (
    .a(lanes_2_read_data),
    .b(yardstick),
    .holds(shorter_2_holds)
  );

  eft_128k__hw_less shorter_3 (
    .a(lanes_3_read_data),
    .b(yardstick),
    .holds(shorter_3_holds)
  );

  // Takes the first lane that is long enough.
  eft_128k__hw_encoder_3 chooser (
    .bits(~short),
    .any(descent_fits),
    .place(chooser_place)
  );

  // Finds the longest entry beside the path of a refresh.
  eft_128k__hw_siblings siblings (
    .clk(clk),
    .lanes_0(lanes_0_read_data),
    .lanes_1(lanes_1_read_data),
    .lanes_2(lanes_2_read_data),
    .lanes_3(lanes_3_read_data),
    .own(walker_lane),
    .longest(siblings_longest)
  );

  // Says whether longest is shorter than rival.
  eft_128k__hw_less beaten (
    .a(longest_q),
    .b(rival),
    .holds(beaten_holds)
  );

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, cleared[7]};
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
