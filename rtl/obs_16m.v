// Made by: hwalloc generate --core obs --heap 16M --name obs_16m
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// The core's worst case in cycles, with memory that answers in one:
//   alloc answers in 4 and is busy for 45; free answers in 4 and is busy for 210.
// req_op:     0 alloc, 1 free, 2 init
// rsp_status: 0 ok, 1 out of memory, 2 bad request, 3 bad address

// Nothing here has a delay, so any timescale will do.
/* verilator lint_off TIMESCALEMOD */
`default_nettype none

// Knuth's buddy system with its headers in the heap, after Donahue, Hampton, Cytron, Franklin
// and Kavi, "Hardware Support for Fast and Bounded-Time Storage Allocation".
module obs_16m (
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
  output wire [31:0] rsp_addr,    // The address, size or count that was asked for, and 0 on a refusal.

  // A core's accesses to memory: to the headers in the heap, or to its books.
  output wire        mem_valid,   // An access is offered, and is held until it is accepted.
  input  wire        mem_ready,   // An edge where this and mem_valid are high accepts the access.
  output wire        mem_we,      // 1 for a write, 0 for a read.
  output wire [31:0] mem_addr,    // The byte address of a word.
  output wire [31:0] mem_wdata,   // The word to write.
  input  wire        mem_rvalid,  // mem_rdata answers the read, one or more cycles after it was accepted.
  input  wire [31:0] mem_rdata    // The word that was read.
);
  localparam [2:0] ADDRESS_BUDDY = 3'd1;
  localparam [2:0] ADDRESS_OTHER = 3'd2;
  localparam [2:0] ADDRESS_LINK = 3'd3;
  localparam [2:0] ADDRESS_HEAD = 3'd4;
  localparam [2:0] DATA_FREE_SIZE = 3'd1;
  localparam [2:0] DATA_BUSY_SIZE = 3'd2;
  localparam [2:0] DATA_BLOCK = 3'd3;
  localparam [2:0] DATA_OTHER = 3'd4;
  localparam [2:0] DATA_LINK = 3'd5;
  localparam [1:0] HEAD_FROM_HOLD = 2'd0;
  localparam [1:0] HEAD_FROM_BLOCK = 2'd1;
  localparam [1:0] HEAD_FROM_BUDDY = 2'd2;
  localparam [20:0] HEAP_BLOCKS = 21'h100000;  // Minimum blocks in the heap.
  localparam [1:0] SIZE_FROM_REQUEST = 2'd0;
  localparam [1:0] SIZE_FROM_MEMORY = 2'd1;
  localparam [20:0] TOP_SIZE = 21'h100000;     // Minimum blocks in the heap's largest block.

  wire        found;                        // The selected list has a block.
  wire [20:0] search_from;                  // One-hot: the level at which an alloc's search starts.
  wire        front_start_alloc;
  wire        front_start_free;
  wire        front_start_init;
  wire        front_offers_init;
  wire [20:0] front_index;
  wire [20:0] size_mask_fits;
  wire        controller_start_idle;
  wire        controller_moves_step;
  wire        controller_moves_clear;
  wire [2:0]  controller_moves_block_from;
  wire [1:0]  controller_moves_other_from;
  wire [1:0]  controller_moves_link_from;
  wire [1:0]  controller_command_access;
  wire        controller_command_cancel;
  wire [1:0]  controller_command_field;
  wire [1:0]  controller_size_from;
  wire [1:0]  controller_wanted_shift;
  wire [1:0]  controller_current_shift;
  wire [1:0]  controller_head_from;
  wire [2:0]  controller_address;
  wire [2:0]  controller_data;
  wire        controller_respond;
  wire [1:0]  controller_status;
  wire        controller_grant;
  reg  [20:0] wanted_load;
  wire [20:0] wanted_value;
  reg  [20:0] current_load;
  wire [20:0] current_value;
  wire        general_moves_other_is_link;
  wire        general_moves_other_is_none;
  wire        general_moves_link_is_none;
  wire [20:0] general_block;
  wire [21:0] general_other;
  wire [21:0] general_link;
  wire [20:0] general_limit;
  reg  [21:0] heads_write_data;
  wire [20:0] heads_head;
  wire [20:0] heads_stocked;
  wire [20:0] fast_find_level;
  wire [20:0] alu_buddy;
  wire [20:0] alu_parent;
  wire [20:0] alu_following;
  wire        alu_in_heap;
  wire        memory_command_done;
  reg  [19:0] memory_block;
  reg  [21:0] memory_write_data;
  wire [21:0] memory_read_data;

  assign search_from = fast_find_level;

  always @* begin
    case (controller_size_from)
      SIZE_FROM_REQUEST: begin
        if (front_offers_init) wanted_load = front_index;
        else wanted_load = size_mask_fits;
        current_load = search_from;
      end
      SIZE_FROM_MEMORY: begin
        wanted_load = memory_read_data[21:1];
        current_load = memory_read_data[21:1];
      end
      default: begin
        wanted_load = HEAP_BLOCKS;
        current_load = TOP_SIZE;
      end
    endcase
  end

  always @* begin
    case (controller_head_from)
      HEAD_FROM_BLOCK: heads_write_data = {general_block, 1'b0};
      HEAD_FROM_BUDDY: heads_write_data = {alu_buddy, 1'b0};
      default: heads_write_data = memory_read_data;
    endcase
  end

  always @* begin
    case (controller_address)
      ADDRESS_HEAD: memory_block = heads_head[19:0];
      ADDRESS_BUDDY: memory_block = alu_buddy[19:0];
      ADDRESS_OTHER: memory_block = general_other[20:1];
      ADDRESS_LINK: memory_block = general_link[20:1];
      default: memory_block = general_block[19:0];
    endcase
  end

  always @* begin
    case (controller_data)
      DATA_FREE_SIZE: memory_write_data = {current_value, 1'b0};
      DATA_BUSY_SIZE: memory_write_data = {current_value, 1'b1};
      DATA_BLOCK: memory_write_data = {general_block, 1'b0};
      DATA_OTHER: memory_write_data = general_other;
      DATA_LINK: memory_write_data = general_link;
      default: memory_write_data = 22'd1;
    endcase
  end

  // Takes requests, and gives responses.
  obs_16m__hw_front_end front (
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
    .start_idle(controller_start_idle),
    .start_alloc(front_start_alloc),
    .start_free(front_start_free),
    .start_init(front_start_init),
    .answer_valid(controller_respond & controller_moves_step),
    .answer_status(controller_status),
    .answer_has_address(controller_grant),
    .answer_number(general_link[20:1]),
    .stall(!memory_command_done),
    .offers_init(front_offers_init),
    .index(front_index)
  );

  // Rounds a size up to a level.
  obs_16m__hw_size_mask size_mask (
    .size(req_size),
    .fits(size_mask_fits)
  );

  // Gives the datapath its orders.
  obs_16m__hw_controller controller (
    .clk(clk),
    .rst(rst),
    .start_idle(controller_start_idle),
    .start_alloc(front_start_alloc),
    .start_free(front_start_free),
    .start_init(front_start_init),
    .moves_step(controller_moves_step),
    .moves_clear(controller_moves_clear),
    .moves_block_from(controller_moves_block_from),
    .moves_other_from(controller_moves_other_from),
    .moves_link_from(controller_moves_link_from),
    .moves_other_is_link(general_moves_other_is_link),
    .moves_other_is_none(general_moves_other_is_none),
    .moves_link_is_none(general_moves_link_is_none),
    .command_access(controller_command_access),
    .command_cancel(controller_command_cancel),
    .command_field(controller_command_field),
    .command_done(memory_command_done),
    .found(found),
    .size_left(|current_value),
    .carve_here(wanted_value[20]),
    .half_fits(|({1'b0, current_value[20:1]} & wanted_value)),
    .in_heap(alu_in_heap),
    .read_flag(memory_read_data[0]),
    .read_same_size(|(memory_read_data[21:1] & current_value)),
    .size_from(controller_size_from),
    .wanted_shift(controller_wanted_shift),
    .current_shift(controller_current_shift),
    .head_from(controller_head_from),
    .address(controller_address),
    .data(controller_data),
    .respond(controller_respond),
    .status(controller_status),
    .grant(controller_grant)
  );

  // In an alloc, a 1 for each size that fits; in an init, the blocks still to carve.
  obs_16m__hw_shift_register wanted (
    .clk(clk),
    .step(controller_moves_step),
    .shift(controller_wanted_shift),
    .load(wanted_load),
    .value(wanted_value)
  );

  // The size of the block in hand.
  obs_16m__hw_shift_register current (
    .clk(clk),
    .step(controller_moves_step),
    .shift(controller_current_shift),
    .load(current_load),
    .value(current_value)
  );

  // The addresses in hand.
  obs_16m__hw_general_registers general (
    .clk(clk),
    .moves_step(controller_moves_step),
    .moves_clear(controller_moves_clear),
    .moves_block_from(controller_moves_block_from),
    .moves_other_from(controller_moves_other_from),
    .moves_link_from(controller_moves_link_from),
    .moves_other_is_link(general_moves_other_is_link),
    .moves_other_is_none(general_moves_other_is_none),
    .moves_link_is_none(general_moves_link_is_none),
    .request(front_index),
    .new_limit(wanted_value),
    .buddy(alu_buddy),
    .parent(alu_parent),
    .following(alu_following),
    .head({heads_head, !found}),
    .read_data(memory_read_data),
    .block(general_block),
    .other(general_other),
    .link(general_link),
    .limit(general_limit)
  );

  // The free lists' heads.
  obs_16m__hw_head_pointers heads (
    .clk(clk),
    .clear(controller_moves_clear),
    .write(controller_moves_step & (controller_head_from != HEAD_FROM_HOLD)),
    .write_level(current_value),
    .write_data(heads_write_data),
    .select(fast_find_level),
    .head(heads_head),
    .stocked(heads_stocked)
  );

  // Searches every list at once.
  obs_16m__hw_fast_find fast_find (
    .fits(wanted_value),
    .stocked(heads_stocked),
    .found(found),
    .level(fast_find_level)
  );

  // Works out addresses.
  obs_16m__hw_alu alu (
    .block(general_block),
    .size(current_value),
    .candidate(general_other[21:1]),
    .limit(general_limit),
    .buddy(alu_buddy),
    .parent(alu_parent),
    .following(alu_following),
    .in_heap(alu_in_heap)
  );

  // Reads and writes headers.
  obs_16m__hw_memory_controller memory (
    .clk(clk),
    .rst(rst),
    .command_access(controller_command_access),
    .command_cancel(controller_command_cancel),
    .command_field(controller_command_field),
    .command_done(memory_command_done),
    .block(memory_block),
    .write_data(memory_write_data),
    .read_data(memory_read_data),
    .mem_valid(mem_valid),
    .mem_ready(mem_ready),
    .mem_we(mem_we),
    .mem_addr(mem_addr),
    .mem_wdata(mem_wdata),
    .mem_rvalid(mem_rvalid),
    .mem_rdata(mem_rdata)
  );
endmodule

// Turns a request's bytes into minimum blocks, and makes the checks that need no state.
module obs_16m__hw_request_decoder (
  input  wire [1:0]  op,           // The request's code, from req_op.
  input  wire [31:0] size,         // The request's size, from req_size.
  input  wire [31:0] addr,         // The request's address, from req_addr.
  output wire        alloc,        // The request is an alloc that passes the checks.
  output wire        free,         // The request is a free that passes the checks.
  output wire        init,         // The request is an init that passes the checks.
  output wire        refused,      // The request fails the checks.
  output wire        bad_request,  // If the request is refused, that is for its op or size, and not for its address.
  output wire        op_is_init,   // op is init, whatever the checks say.
  output wire [20:0] index         // The block to free, or the number of blocks to manage.
);
  localparam [3:0] BLOCK_MASK = 4'd15;     // The bits of an offset within a minimum block.
  localparam [1:0] OP_ALLOC = 2'd0;        // The code of an alloc.
  localparam [1:0] OP_FREE = 2'd1;         // The code of a free.
  localparam [1:0] OP_INIT = 2'd2;         // The code of an init.
  localparam [28:0] ORIGIN_BLOCK = 29'd0;  // The first payload's address, in minimum blocks.
  localparam [3:0] ORIGIN_BYTE = 4'd4;     // Every payload's offset within its minimum block.

  wire        op_is_alloc;    // op is alloc, whatever the checks say.
  wire        names_free;     // The request is a free with the size that it needs.
  wire        below_the_end;  // The low bits of number are less than blocks.
  wire        manageable;     // whole_blocks is at most blocks.
  wire        has_size;       // size is not 0.
  wire        is_whole;       // size is a number of minimum blocks that fits whole_blocks.
  wire        is_manageable;  // The same as manageable.
  wire        in_heap;        // addr is that of a minimum block in the heap.
  wire [20:0] whole_blocks;   // The whole minimum blocks in size, if an init can take that many.
  // The minimum block at addr, with a spare bit, so that an address below the heap cannot wrap into it.
  wire [28:0] number;

  assign op_is_alloc = op == OP_ALLOC;
  assign op_is_init = op == OP_INIT;
  assign whole_blocks = size[24:4];
  assign number = {1'b0, addr[31:4]} - ORIGIN_BLOCK;
  assign index = op_is_init ? whole_blocks : number[20:0];
  assign below_the_end = !number[20];
  assign manageable = (!whole_blocks[0] & !whole_blocks[1] & !whole_blocks[2] & !whole_blocks[3] &
      !whole_blocks[4] & !whole_blocks[5] & !whole_blocks[6] & !whole_blocks[7] & !whole_blocks[8]
      & !whole_blocks[9] & !whole_blocks[10] & !whole_blocks[11] & !whole_blocks[12] &
      !whole_blocks[13] & !whole_blocks[14] & !whole_blocks[15] & !whole_blocks[16] &
      !whole_blocks[17] & !whole_blocks[18] & !whole_blocks[19]) | !whole_blocks[20];
  assign has_size = |size;
  assign is_whole = !(|size[31:25]) & !(|(size & {28'd0, BLOCK_MASK}));
  assign is_manageable = manageable;
  assign alloc = op_is_alloc & has_size;
  assign init = op_is_init & has_size & is_whole & is_manageable;
  assign names_free = op == OP_FREE;
  assign in_heap = ((addr & {28'd0, BLOCK_MASK}) == {28'd0, ORIGIN_BYTE}) & !(|number[28:21]) &
      below_the_end;
  assign free = names_free & in_heap;
  assign bad_request = !names_free;
  assign refused = !(alloc | init | (!bad_request & in_heap));
endmodule

// Makes rsp_addr from an answer.
module obs_16m__hw_answer_word (
  input  wire        granted,      // A response is on offer, and is no refusal.
  input  wire        has_address,  // The answer is the address of the minimum block number.
  input  wire [19:0] number,       // The block, size or count that the answer is made from.
  output wire [31:0] word          // The value of rsp_addr.
);
  localparam [31:0] ORIGIN = 32'd4;  // The first payload's address.

  assign word = (granted & has_address) ? (ORIGIN + {8'd0, number, 4'd0}) : 32'd0;
endmodule

// Holds one response until it is taken, and shows zeros otherwise.
module obs_16m__hw_responder (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.
  output wire        room,                // The answer to one more request will have a place.

  // The core's answer.
  input  wire        answer_valid,        // This edge takes the answer.
  input  wire [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  input  wire        answer_has_address,
  input  wire [19:0] answer_number,       // The block, size or count that the answer is made from.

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
  reg  [19:0] held_number_q;       // The block, size or count that the held answer is made from.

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
  obs_16m__hw_answer_word shown (
    .granted(valid_q & (held_status_q == STATUS_OK)),
    .has_address(held_has_address_q),
    .number(held_number_q),
    .word(rsp_addr)
  );
endmodule

// What every core has at its ports. It accepts and decodes a request, and then either starts
// the core on it or refuses it a cycle later. It holds each answer until that is taken.
module obs_16m__hw_front_end (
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
  input  wire [19:0] answer_number,       // The block, size or count that the answer is made from.

  input  wire        stall,               // A refusal waits while this is high.
  output wire        offers_init,         // req_op is init, accepted or not.
  output wire [20:0] index                // The minimum block at req_addr; for an init, how many req_size holds.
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
  obs_16m__hw_request_decoder decoder (
    .op(req_op),
    .size(req_size),
    .addr(req_addr),
    .alloc(decoder_alloc),
    .free(decoder_free),
    .init(decoder_init),
    .refused(decoder_refused),
    .bad_request(decoder_bad_request),
    .op_is_init(offers_init),
    .index(index)
  );

  // Holds the answers.
  obs_16m__hw_responder responder (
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
module obs_16m__hw_size_mask (
  input  wire [31:0] size,  // Bytes asked for.
  output wire [20:0] fits   // Bit k says that a block of level k holds the bytes asked for and the header.
);
  localparam [1:0] HEADER_SLACK = 2'd0;  // The bytes that rounding the header up to a power of two adds.

  wire [1:0]  header_part;  // The bits of size below the rounded header.
  wire [3:0]  below_0;      // By level: the bits of size below the block's own.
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
  wire [14:0] below_11;
  wire [15:0] below_12;
  wire [16:0] below_13;
  wire [17:0] below_14;
  wire [18:0] below_15;
  wire [19:0] below_16;
  wire [20:0] below_17;
  wire [21:0] below_18;
  wire [22:0] below_19;
  wire [23:0] below_20;

  assign header_part = size[1:0];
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
  assign below_11 = size[14:0];
  assign below_12 = size[15:0];
  assign below_13 = size[16:0];
  assign below_14 = size[17:0];
  assign below_15 = size[18:0];
  assign below_16 = size[19:0];
  assign below_17 = size[20:0];
  assign below_18 = size[21:0];
  assign below_19 = size[22:0];
  assign below_20 = size[23:0];
  assign fits[0] = !(|size[31:4]) & ((|(~below_0[3:2])) | (header_part <= HEADER_SLACK));
  assign fits[1] = !(|size[31:5]) & ((|(~below_1[4:2])) | (header_part <= HEADER_SLACK));
  assign fits[2] = !(|size[31:6]) & ((|(~below_2[5:2])) | (header_part <= HEADER_SLACK));
  assign fits[3] = !(|size[31:7]) & ((|(~below_3[6:2])) | (header_part <= HEADER_SLACK));
  assign fits[4] = !(|size[31:8]) & ((|(~below_4[7:2])) | (header_part <= HEADER_SLACK));
  assign fits[5] = !(|size[31:9]) & ((|(~below_5[8:2])) | (header_part <= HEADER_SLACK));
  assign fits[6] = !(|size[31:10]) & ((|(~below_6[9:2])) | (header_part <= HEADER_SLACK));
  assign fits[7] = !(|size[31:11]) & ((|(~below_7[10:2])) | (header_part <= HEADER_SLACK));
  assign fits[8] = !(|size[31:12]) & ((|(~below_8[11:2])) | (header_part <= HEADER_SLACK));
  assign fits[9] = !(|size[31:13]) & ((|(~below_9[12:2])) | (header_part <= HEADER_SLACK));
  assign fits[10] = !(|size[31:14]) & ((|(~below_10[13:2])) | (header_part <= HEADER_SLACK));
  assign fits[11] = !(|size[31:15]) & ((|(~below_11[14:2])) | (header_part <= HEADER_SLACK));
  assign fits[12] = !(|size[31:16]) & ((|(~below_12[15:2])) | (header_part <= HEADER_SLACK));
  assign fits[13] = !(|size[31:17]) & ((|(~below_13[16:2])) | (header_part <= HEADER_SLACK));
  assign fits[14] = !(|size[31:18]) & ((|(~below_14[17:2])) | (header_part <= HEADER_SLACK));
  assign fits[15] = !(|size[31:19]) & ((|(~below_15[18:2])) | (header_part <= HEADER_SLACK));
  assign fits[16] = !(|size[31:20]) & ((|(~below_16[19:2])) | (header_part <= HEADER_SLACK));
  assign fits[17] = !(|size[31:21]) & ((|(~below_17[20:2])) | (header_part <= HEADER_SLACK));
  assign fits[18] = !(|size[31:22]) & ((|(~below_18[21:2])) | (header_part <= HEADER_SLACK));
  assign fits[19] = !(|size[31:23]) & ((|(~below_19[22:2])) | (header_part <= HEADER_SLACK));
  assign fits[20] = !(|size[31:24]) & ((|(~below_20[23:2])) | (header_part <= HEADER_SLACK));

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, below_0[1:0], below_1[1:0], below_2[1:0], below_3[1:0], below_4[1:0],
      below_5[1:0], below_6[1:0], below_7[1:0], below_8[1:0], below_9[1:0], below_10[1:0],
      below_11[1:0], below_12[1:0], below_13[1:0], below_14[1:0], below_15[1:0], below_16[1:0],
      below_17[1:0], below_18[1:0], below_19[1:0], below_20[1:0]};
endmodule

// Sequences init, alloc and free. A state's orders take effect on the edge where step is high,
// which is when memory has finished the access that the state before it began.
// The prev of a list's head is never read, so neither a push nor a pop maintains it.
module obs_16m__hw_controller (
  input  wire        clk,                  // Everything happens on its rising edge.
  input  wire        rst,                  // Synchronous reset. Two cycles of it suffice.

  // The front end starts each request here.
  output wire        start_idle,           // The core could start on this edge.
  input  wire        start_alloc,          // This edge accepts an alloc of at least a byte.
  input  wire        start_free,           // This edge accepts a free of a minimum block in the heap.
  input  wire        start_init,           // This edge accepts an init of a size that the heap can have.

  // Orders to the general registers.
  output wire        moves_step,           // The controller's orders take effect on this edge.
  output reg         moves_clear,          // Empties the heap.
  output reg  [2:0]  moves_block_from,     // What the register block loads.
  output reg  [1:0]  moves_other_from,     // What the register other loads.
  output reg  [1:0]  moves_link_from,      // What the register link loads.
  input  wire        moves_other_is_link,  // The registers other and link were equal a cycle ago.
  input  wire        moves_other_is_none,  // The register other points nowhere.
  input  wire        moves_link_is_none,   // The register link points nowhere.

  // Orders to the memory controller.
  output reg  [1:0]  command_access,       // The access that memory is to make.
  // The access loads the memory controller's registers but never starts, which keeps this signal off
  // their enables.
  output reg         command_cancel,
  output reg  [1:0]  command_field,        // The word of the header that is accessed.
  input  wire        command_done,         // The last write is accepted, or the last read's data is here.

  input  wire        found,                // The selected list has a block.
  input  wire        size_left,            // The current size has not been shifted out of its register.
  input  wire        carve_here,           // The heap has a block of the current size.
  input  wire        half_fits,            // Half the current size holds the request.
  input  wire        in_heap,              // The register other points into the managed heap.
  input  wire        read_flag,            // The flag of the word that was read from memory.
  input  wire        read_same_size,       // The word that was read from memory is the current size.
  output reg  [1:0]  size_from,            // What the shift registers load.
  output reg  [1:0]  wanted_shift,         // What the shift register wanted does.
  output reg  [1:0]  current_shift,        // What the shift register current does.
  output reg  [1:0]  head_from,            // What the current size's head pointer takes.
  output reg  [2:0]  address,              // The block whose header is accessed.
  output reg  [2:0]  data,                 // The word that is written.
  output reg         respond,              // This step answers the request.
  output reg  [1:0]  status,               // The status of this step's answer.
  output reg         grant                 // This step's answer has the address in the register link.
);
  localparam [1:0] ACCESS_NONE = 2'd0;
  localparam [1:0] ACCESS_READ = 2'd1;
  localparam [1:0] ACCESS_WRITE = 2'd2;
  localparam [2:0] ADDRESS_BLOCK = 3'd0;
  localparam [2:0] ADDRESS_BUDDY = 3'd1;
  localparam [2:0] ADDRESS_OTHER = 3'd2;
  localparam [2:0] ADDRESS_LINK = 3'd3;
  localparam [2:0] ADDRESS_HEAD = 3'd4;
  localparam [2:0] BLOCK_FROM_HOLD = 3'd0;
  localparam [2:0] BLOCK_FROM_LINK = 3'd1;
  localparam [2:0] BLOCK_FROM_OTHER = 3'd2;
  localparam [2:0] BLOCK_FROM_FOLLOWING = 3'd3;
  localparam [2:0] BLOCK_FROM_PARENT = 3'd4;
  localparam [2:0] DATA_NO_BLOCK = 3'd0;
  localparam [2:0] DATA_FREE_SIZE = 3'd1;
  localparam [2:0] DATA_BUSY_SIZE = 3'd2;
  localparam [2:0] DATA_BLOCK = 3'd3;
  localparam [2:0] DATA_OTHER = 3'd4;
  localparam [2:0] DATA_LINK = 3'd5;
  localparam [1:0] HEAD_FROM_HOLD = 2'd0;
  localparam [1:0] HEAD_FROM_BLOCK = 2'd1;
  localparam [1:0] HEAD_FROM_BUDDY = 2'd2;
  localparam [1:0] HEAD_FROM_MEMORY = 2'd3;
  localparam [1:0] HEADER_WORD_SIZE = 2'd0;
  localparam [1:0] HEADER_WORD_NEXT = 2'd1;
  localparam [1:0] HEADER_WORD_PREV = 2'd2;
  localparam [1:0] LINK_FROM_HOLD = 2'd0;
  localparam [1:0] LINK_FROM_HEAD = 2'd1;
  localparam [1:0] LINK_FROM_MEMORY = 2'd2;
  localparam [1:0] OTHER_FROM_HOLD = 2'd0;
  localparam [1:0] OTHER_FROM_REQUEST = 2'd1;
  localparam [1:0] OTHER_FROM_BUDDY = 2'd2;
  localparam [1:0] OTHER_FROM_MEMORY = 2'd3;
  localparam [1:0] SHIFT_HOLD = 2'd0;
  localparam [1:0] SHIFT_LOAD = 2'd1;
  localparam [1:0] SHIFT_UP = 2'd2;
  localparam [1:0] SHIFT_DOWN = 2'd3;
  localparam [1:0] SIZE_FROM_REQUEST = 2'd0;
  localparam [1:0] SIZE_FROM_MEMORY = 2'd1;
  localparam [1:0] SIZE_FROM_HEAP = 2'd2;
  localparam [4:0] STATE_BOOT = 5'd0;            // Takes the whole heap's size.
  localparam [4:0] STATE_IDLE = 5'd1;            // Waits for a request.
  localparam [4:0] STATE_BAD_ADDRESS = 5'd2;     // Refuses a free past the managed heap.
  localparam [4:0] STATE_OUT_OF_MEMORY = 5'd3;   // Refuses an alloc.
  localparam [4:0] STATE_CLEAR = 5'd4;           // Empties every list.
  localparam [4:0] STATE_CARVE = 5'd5;           // Writes the size of the heap's next block, if it has one this large.
  localparam [4:0] STATE_CARVE_LINK = 5'd6;      // Makes the block just carved the only one on its list.
  localparam [4:0] STATE_FIND = 5'd7;            // Looks for a stocked list, and reads its head's next.
  localparam [4:0] STATE_POP = 5'd8;             // Takes the head off the list that Find chose.
  localparam [4:0] STATE_SPLIT = 5'd9;           // Writes the upper half's size.
  localparam [4:0] STATE_SPLIT_LINK = 5'd10;     // Makes the upper half of the split block the only one on its list.
  localparam [4:0] STATE_CLAIM = 5'd11;          // Marks the granted block as busy.
  localparam [4:0] STATE_CHECK = 5'd12;          // Reads the header of the block to free.
  // Takes the size of the block to free, if its header says that it is busy.
  localparam [4:0] STATE_TAKE_SIZE = 5'd13;
  localparam [4:0] STATE_MARK_FREE = 5'd14;      // Marks the freed block as free.
  localparam [4:0] STATE_READ_BUDDY = 5'd15;     // Reads the size of the freed block's buddy.
  localparam [4:0] STATE_TEST_BUDDY = 5'd16;     // Reads the buddy's next, if the buddy can merge with the freed block.
  localparam [4:0] STATE_TAKE_NEXT = 5'd17;      // Pops the buddy if it is a head, or else reads its prev.
  localparam [4:0] STATE_TAKE_PREV = 5'd18;      // Takes the buddy's prev.
  localparam [4:0] STATE_UNLINK_PREV = 5'd19;    // Points the buddy's prev at the buddy's next.
  localparam [4:0] STATE_UNLINK_NEXT = 5'd20;    // Points the buddy's next at the buddy's prev.
  localparam [4:0] STATE_PUSH = 5'd21;           // Makes the freed block its list's head.
  localparam [4:0] STATE_PUSH_LINK = 5'd22;      // Points the list's old head back at the freed block.
  localparam [1:0] STATUS_OK = 2'd0;
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;

  reg  [4:0]  state_q;    // What this step does.
  reg  [4:0]  successor;  // What the next step does.
  reg         booting_q;  // The init under way follows a reset, and so has no answer.

  assign start_idle = state_q == STATE_IDLE;
  assign moves_step = (state_q == STATE_IDLE) | command_done;

  always @* begin
    successor = state_q;
    moves_clear = 1'b0;
    size_from = SIZE_FROM_REQUEST;
    wanted_shift = SHIFT_HOLD;
    current_shift = SHIFT_HOLD;
    moves_block_from = BLOCK_FROM_HOLD;
    moves_other_from = OTHER_FROM_HOLD;
    moves_link_from = LINK_FROM_HOLD;
    head_from = HEAD_FROM_HOLD;
    command_access = ACCESS_NONE;
    command_cancel = 1'b0;
    address = ADDRESS_BLOCK;
    command_field = HEADER_WORD_SIZE;
    data = DATA_NO_BLOCK;
    respond = 1'b0;
    status = STATUS_OK;
    grant = 1'b0;
    case (state_q)
      STATE_IDLE: begin
        wanted_shift = SHIFT_LOAD;
        moves_other_from = OTHER_FROM_REQUEST;
        if (start_alloc) successor = STATE_FIND;
        else if (start_free) successor = STATE_CHECK;
        else if (start_init) successor = STATE_CLEAR;
      end
      STATE_BAD_ADDRESS: begin
        respond = 1'b1;
        status = STATUS_BAD_ADDRESS;
        successor = STATE_IDLE;
      end
      STATE_OUT_OF_MEMORY: begin
        respond = 1'b1;
        status = STATUS_OUT_OF_MEMORY;
        successor = STATE_IDLE;
      end
      STATE_BOOT: begin
        size_from = SIZE_FROM_HEAP;
        wanted_shift = SHIFT_LOAD;
        successor = STATE_CLEAR;
      end
      STATE_CLEAR: begin
        moves_clear = 1'b1;
        size_from = SIZE_FROM_HEAP;
        current_shift = SHIFT_LOAD;
        successor = STATE_CARVE;
      end
      STATE_CARVE: begin
        if (carve_here) begin
          command_access = ACCESS_WRITE;
          data = DATA_FREE_SIZE;
          successor = STATE_CARVE_LINK;
        end
        else begin
          wanted_shift = SHIFT_UP;
          current_shift = SHIFT_DOWN;
          if (!size_left) begin
            respond = !booting_q;
            successor = STATE_IDLE;
          end
        end
      end
      STATE_CARVE_LINK: begin
        command_access = ACCESS_WRITE;
        command_field = HEADER_WORD_NEXT;
        head_from = HEAD_FROM_BLOCK;
        moves_block_from = BLOCK_FROM_FOLLOWING;
        wanted_shift = SHIFT_UP;
        current_shift = SHIFT_DOWN;
        successor = STATE_CARVE;
      end
      STATE_FIND: begin
        moves_link_from = LINK_FROM_HEAD;
        command_access = ACCESS_READ;
        address = ADDRESS_HEAD;
        command_field = HEADER_WORD_NEXT;
        command_cancel = !found;
        current_shift = SHIFT_LOAD;
        if (found) successor = STATE_POP;
        else successor = STATE_OUT_OF_MEMORY;
      end
      STATE_POP: begin
        head_from = HEAD_FROM_MEMORY;
        moves_block_from = BLOCK_FROM_LINK;
        respond = 1'b1;
        grant = 1'b1;
        successor = STATE_CLAIM;
        if (half_fits) begin
          current_shift = SHIFT_DOWN;
          successor = STATE_SPLIT;
        end
      end
      STATE_SPLIT: begin
        command_access = ACCESS_WRITE;
        address = ADDRESS_BUDDY;
        data = DATA_FREE_SIZE;
        successor = STATE_SPLIT_LINK;
      end
      STATE_SPLIT_LINK: begin
        command_access = ACCESS_WRITE;
        address = ADDRESS_BUDDY;
        command_field = HEADER_WORD_NEXT;
        head_from = HEAD_FROM_BUDDY;
        successor = STATE_CLAIM;
        if (half_fits) begin
          current_shift = SHIFT_DOWN;
          successor = STATE_SPLIT;
        end
      end
      STATE_CLAIM: begin
        command_access = ACCESS_WRITE;
        data = DATA_BUSY_SIZE;
        respond = 1'b0;
        grant = 1'b1;
        successor = STATE_IDLE;
      end
      STATE_CHECK: begin
        moves_block_from = BLOCK_FROM_OTHER;
        command_access = ACCESS_READ;
        address = ADDRESS_OTHER;
        command_cancel = !in_heap;
        if (in_heap) successor = STATE_TAKE_SIZE;
        else successor = STATE_BAD_ADDRESS;
      end
      STATE_TAKE_SIZE: begin
        size_from = SIZE_FROM_MEMORY;
        wanted_shift = SHIFT_LOAD;
        current_shift = SHIFT_LOAD;
        if (read_flag) begin
          respond = 1'b1;
          successor = STATE_MARK_FREE;
        end
        else begin
          respond = 1'b1;
          status = STATUS_BAD_ADDRESS;
          successor = STATE_IDLE;
        end
      end
      STATE_MARK_FREE: begin
        command_access = ACCESS_WRITE;
        data = DATA_FREE_SIZE;
        moves_other_from = OTHER_FROM_BUDDY;
        successor = STATE_READ_BUDDY;
      end
      STATE_READ_BUDDY: begin
        moves_link_from = LINK_FROM_HEAD;
        command_access = ACCESS_READ;
        address = ADDRESS_OTHER;
        command_cancel = !in_heap;
        if (in_heap) successor = STATE_TEST_BUDDY;
        else successor = STATE_PUSH;
      end
      STATE_TEST_BUDDY: begin
        command_access = ACCESS_READ;
        address = ADDRESS_OTHER;
        command_field = HEADER_WORD_NEXT;
        if (read_same_size & !read_flag) successor = STATE_TAKE_NEXT;
        else begin
          command_cancel = 1'b1;
          successor = STATE_PUSH;
        end
      end
      STATE_TAKE_NEXT: begin
        moves_other_from = OTHER_FROM_MEMORY;
        command_access = ACCESS_READ;
        address = ADDRESS_OTHER;
        command_field = HEADER_WORD_PREV;
        successor = STATE_TAKE_PREV;
        if (moves_other_is_link) begin
          command_cancel = 1'b1;
          head_from = HEAD_FROM_MEMORY;
          moves_block_from = BLOCK_FROM_PARENT;
          wanted_shift = SHIFT_UP;
          current_shift = SHIFT_UP;
          successor = STATE_MARK_FREE;
        end
      end
      STATE_TAKE_PREV: begin
        moves_link_from = LINK_FROM_MEMORY;
        successor = STATE_UNLINK_PREV;
      end
      STATE_UNLINK_PREV: begin
        command_access = ACCESS_WRITE;
        address = ADDRESS_LINK;
        command_field = HEADER_WORD_NEXT;
        data = DATA_OTHER;
        successor = STATE_UNLINK_NEXT;
      end
      STATE_UNLINK_NEXT: begin
        command_access = ACCESS_WRITE;
        address = ADDRESS_OTHER;
        command_field = HEADER_WORD_PREV;
        data = DATA_LINK;
        command_cancel = moves_other_is_none;
        moves_block_from = BLOCK_FROM_PARENT;
        wanted_shift = SHIFT_UP;
        current_shift = SHIFT_UP;
        successor = STATE_MARK_FREE;
      end
      STATE_PUSH: begin
        command_access = ACCESS_WRITE;
        command_field = HEADER_WORD_NEXT;
        data = DATA_LINK;
        head_from = HEAD_FROM_BLOCK;
        successor = STATE_PUSH_LINK;
      end
      STATE_PUSH_LINK: begin
        command_access = ACCESS_WRITE;
        address = ADDRESS_LINK;
        command_field = HEADER_WORD_PREV;
        data = DATA_BLOCK;
        command_cancel = moves_link_is_none;
        respond = 1'b0;
        successor = STATE_IDLE;
      end
      default: ;
    endcase
  end

  always @(posedge clk) begin
    if (rst) state_q <= STATE_BOOT;
    else state_q <= moves_step ? successor : state_q;
    if (rst) booting_q <= 1'b1;
    else booting_q <= !(state_q == STATE_IDLE) & booting_q;
  end
endmodule

// Doubles or halves a size with one bit a level.
module obs_16m__hw_shift_register (
  input  wire        clk,    // Everything happens on its rising edge.
  input  wire        step,   // The shift or load takes effect on this edge.
  input  wire [1:0]  shift,  // What the register does on a step.
  input  wire [20:0] load,   // The size that a load takes.
  output wire [20:0] value   // The size in the register.
);
  localparam [1:0] SHIFT_LOAD = 2'd1;
  localparam [1:0] SHIFT_UP = 2'd2;
  localparam [1:0] SHIFT_DOWN = 2'd3;

  reg  [20:0] size_q;  // Holds the size.
  reg  [20:0] size_d;

  always @* begin
    size_d = size_q;
    if (step) begin
      case (shift)
        SHIFT_LOAD: size_d = load;
        SHIFT_UP: size_d = {size_q[19:0], 1'b0};
        SHIFT_DOWN: size_d = {1'b0, size_q[20:1]};
        default: size_d = size_q;
      endcase
    end
  end

  assign value = size_q;

  always @(posedge clk) begin
    size_q <= size_d;
  end
endmodule

// The datapath's four addresses. A pointer is {block, none}.
module obs_16m__hw_general_registers (
  input  wire        clk,                  // Everything happens on its rising edge.

  // The controller's orders.
  input  wire        moves_step,           // The controller's orders take effect on this edge.
  input  wire        moves_clear,          // Empties the heap.
  input  wire [2:0]  moves_block_from,     // What the register block loads.
  input  wire [1:0]  moves_other_from,     // What the register other loads.
  input  wire [1:0]  moves_link_from,      // What the register link loads.
  output wire        moves_other_is_link,  // The registers other and link were equal a cycle ago.
  output wire        moves_other_is_none,  // The register other points nowhere.
  output wire        moves_link_is_none,   // The register link points nowhere.

  input  wire [20:0] request,              // The block that a request names.
  input  wire [20:0] new_limit,            // The size that an init asks for.
  input  wire [20:0] buddy,                // The buddy of the block in hand.
  input  wire [20:0] parent,               // The block in hand and its buddy, merged.
  input  wire [20:0] following,            // The block that starts where the block in hand ends.
  input  wire [21:0] head,                 // The selected list's head.
  input  wire [21:0] read_data,            // The word from memory.
  output wire [20:0] block,                // The block in hand.
  output wire [21:0] other,                // The address to free, then a buddy, then the buddy's next.
  output wire [21:0] link,                 // A list's head, then the buddy's prev.
  output wire [20:0] limit                 // The end of the managed heap.
);
  localparam [2:0] BLOCK_FROM_LINK = 3'd1;
  localparam [2:0] BLOCK_FROM_OTHER = 3'd2;
  localparam [2:0] BLOCK_FROM_FOLLOWING = 3'd3;
  localparam [2:0] BLOCK_FROM_PARENT = 3'd4;
  localparam [1:0] LINK_FROM_HEAD = 2'd1;
  localparam [1:0] LINK_FROM_MEMORY = 2'd2;
  localparam [1:0] OTHER_FROM_REQUEST = 2'd1;
  localparam [1:0] OTHER_FROM_BUDDY = 2'd2;
  localparam [1:0] OTHER_FROM_MEMORY = 2'd3;

  reg  [20:0] block_register_q;  // Holds the block in hand.
  reg  [20:0] block_register_d;
  reg  [21:0] other_register_q;  // Holds the address to free, then a buddy, then the buddy's next.
  reg  [21:0] other_register_d;
  reg  [21:0] link_register_q;   // Holds a list's head, then the buddy's prev.
  reg  [21:0] link_register_d;
  reg  [20:0] limit_register_q;  // Holds the end of the managed heap.
  reg         equal_q;           // The registers of other and link were equal a cycle ago.

  assign block = block_register_q;
  assign other = other_register_q;
  assign link = link_register_q;
  assign limit = limit_register_q;
  assign moves_other_is_link = equal_q;
  assign moves_other_is_none = other[0];
  assign moves_link_is_none = link[0];

  always @* begin
    block_register_d = block_register_q;
    other_register_d = other_register_q;
    link_register_d = link_register_q;
    if (moves_step) begin
      case (moves_block_from)
        BLOCK_FROM_LINK: block_register_d = link[21:1];
        BLOCK_FROM_OTHER: block_register_d = other[21:1];
        BLOCK_FROM_FOLLOWING: block_register_d = following;
        BLOCK_FROM_PARENT: block_register_d = parent;
        default: block_register_d = block;
      endcase
      case (moves_other_from)
        OTHER_FROM_REQUEST: other_register_d = {request, 1'b0};
        OTHER_FROM_BUDDY: other_register_d = {buddy, 1'b0};
        OTHER_FROM_MEMORY: other_register_d = read_data;
        default: other_register_d = other;
      endcase
      case (moves_link_from)
        LINK_FROM_HEAD: link_register_d = head;
        LINK_FROM_MEMORY: link_register_d = read_data;
        default: link_register_d = link;
      endcase
    end
    if (moves_clear) block_register_d = 21'd0;
  end

  always @(posedge clk) begin
    block_register_q <= block_register_d;
    other_register_q <= other_register_d;
    link_register_q <= link_register_d;
    limit_register_q <= moves_clear ? new_limit : limit_register_q;
    equal_q <= other == link;
  end
endmodule

// The head of each free list. A block of level k is aligned, so its k low bits are not stored.
module obs_16m__hw_head_pointers (
  input  wire        clk,          // Everything happens on its rising edge.
  input  wire        clear,        // Empties every list.
  input  wire        write,        // Changes one list's head.
  input  wire [20:0] write_level,  // One-hot: the level whose head is written.
  input  wire [21:0] write_data,   // What the written head becomes: {block, none}.
  input  wire [20:0] select,       // One-hot: the level whose head is read.
  output wire [20:0] head,         // The head of the selected level's list.
  output wire [20:0] stocked       // The levels that have a free block.
);
  reg  [20:0] pointer_0_q;   // By level: the list's head, as {block, none}.
  reg  [19:0] pointer_1_q;
  reg  [18:0] pointer_2_q;
  reg  [17:0] pointer_3_q;
  reg  [16:0] pointer_4_q;
  reg  [15:0] pointer_5_q;
  reg  [14:0] pointer_6_q;
  reg  [13:0] pointer_7_q;
  reg  [12:0] pointer_8_q;
  reg  [11:0] pointer_9_q;
  reg  [10:0] pointer_10_q;
  reg  [9:0]  pointer_11_q;
  reg  [8:0]  pointer_12_q;
  reg  [7:0]  pointer_13_q;
  reg  [6:0]  pointer_14_q;
  reg  [5:0]  pointer_15_q;
  reg  [4:0]  pointer_16_q;
  reg  [3:0]  pointer_17_q;
  reg  [2:0]  pointer_18_q;
  reg  [1:0]  pointer_19_q;
  reg         pointer_20_q;
  wire [20:0] selected_0;    // By level: the list's head if the level is selected, else 0.
  wire [20:0] selected_1;
  wire [20:0] selected_2;
  wire [20:0] selected_3;
  wire [20:0] selected_4;
  wire [20:0] selected_5;
  wire [20:0] selected_6;
  wire [20:0] selected_7;
  wire [20:0] selected_8;
  wire [20:0] selected_9;
  wire [20:0] selected_10;
  wire [20:0] selected_11;
  wire [20:0] selected_12;
  wire [20:0] selected_13;
  wire [20:0] selected_14;
  wire [20:0] selected_15;
  wire [20:0] selected_16;
  wire [20:0] selected_17;
  wire [20:0] selected_18;
  wire [20:0] selected_19;
  wire [20:0] selected_20;

  assign selected_0 = select[0] ? {1'b0, pointer_0_q[20:1]} : 21'd0;
  assign selected_1 = select[1] ? {1'b0, pointer_1_q[19:1], 1'b0} : 21'd0;
  assign selected_2 = select[2] ? {1'b0, pointer_2_q[18:1], 2'd0} : 21'd0;
  assign selected_3 = select[3] ? {1'b0, pointer_3_q[17:1], 3'd0} : 21'd0;
  assign selected_4 = select[4] ? {1'b0, pointer_4_q[16:1], 4'd0} : 21'd0;
  assign selected_5 = select[5] ? {1'b0, pointer_5_q[15:1], 5'd0} : 21'd0;
  assign selected_6 = select[6] ? {1'b0, pointer_6_q[14:1], 6'd0} : 21'd0;
  assign selected_7 = select[7] ? {1'b0, pointer_7_q[13:1], 7'd0} : 21'd0;
  assign selected_8 = select[8] ? {1'b0, pointer_8_q[12:1], 8'd0} : 21'd0;
  assign selected_9 = select[9] ? {1'b0, pointer_9_q[11:1], 9'd0} : 21'd0;
  assign selected_10 = select[10] ? {1'b0, pointer_10_q[10:1], 10'd0} : 21'd0;
  assign selected_11 = select[11] ? {1'b0, pointer_11_q[9:1], 11'd0} : 21'd0;
  assign selected_12 = select[12] ? {1'b0, pointer_12_q[8:1], 12'd0} : 21'd0;
  assign selected_13 = select[13] ? {1'b0, pointer_13_q[7:1], 13'd0} : 21'd0;
  assign selected_14 = select[14] ? {1'b0, pointer_14_q[6:1], 14'd0} : 21'd0;
  assign selected_15 = select[15] ? {1'b0, pointer_15_q[5:1], 15'd0} : 21'd0;
  assign selected_16 = select[16] ? {1'b0, pointer_16_q[4:1], 16'd0} : 21'd0;
  assign selected_17 = select[17] ? {1'b0, pointer_17_q[3:1], 17'd0} : 21'd0;
  assign selected_18 = select[18] ? {1'b0, pointer_18_q[2:1], 18'd0} : 21'd0;
  assign selected_19 = select[19] ? {1'b0, pointer_19_q[1], 19'd0} : 21'd0;
  assign stocked[0] = !pointer_0_q[0];
  assign stocked[1] = !pointer_1_q[0];
  assign stocked[2] = !pointer_2_q[0];
  assign stocked[3] = !pointer_3_q[0];
  assign stocked[4] = !pointer_4_q[0];
  assign stocked[5] = !pointer_5_q[0];
  assign stocked[6] = !pointer_6_q[0];
  assign stocked[7] = !pointer_7_q[0];
  assign stocked[8] = !pointer_8_q[0];
  assign stocked[9] = !pointer_9_q[0];
  assign stocked[10] = !pointer_10_q[0];
  assign stocked[11] = !pointer_11_q[0];
  assign stocked[12] = !pointer_12_q[0];
  assign stocked[13] = !pointer_13_q[0];
  assign stocked[14] = !pointer_14_q[0];
  assign stocked[15] = !pointer_15_q[0];
  assign stocked[16] = !pointer_16_q[0];
  assign stocked[17] = !pointer_17_q[0];
  assign stocked[18] = !pointer_18_q[0];
  assign stocked[19] = !pointer_19_q[0];
  assign stocked[20] = !pointer_20_q;
  assign selected_20 = 21'd0;
  assign head = selected_0 | selected_1 | selected_2 | selected_3 | selected_4 | selected_5 |
      selected_6 | selected_7 | selected_8 | selected_9 | selected_10 | selected_11 | selected_12 |
      selected_13 | selected_14 | selected_15 | selected_16 | selected_17 | selected_18 |
      selected_19 | selected_20;

  always @(posedge clk) begin
    pointer_0_q <=
        clear ? {(write & write_level[0]) ? write_data[20:1] : pointer_0_q[20:1], 1'b1} :
        (write & write_level[0]) ? {write_data[20:1], write_data[0]} :
        pointer_0_q;
    pointer_1_q <=
        clear ? {(write & write_level[1]) ? write_data[20:2] : pointer_1_q[19:1], 1'b1} :
        (write & write_level[1]) ? {write_data[20:2], write_data[0]} :
        pointer_1_q;
    pointer_2_q <=
        clear ? {(write & write_level[2]) ? write_data[20:3] : pointer_2_q[18:1], 1'b1} :
        (write & write_level[2]) ? {write_data[20:3], write_data[0]} :
        pointer_2_q;
    pointer_3_q <=
        clear ? {(write & write_level[3]) ? write_data[20:4] : pointer_3_q[17:1], 1'b1} :
        (write & write_level[3]) ? {write_data[20:4], write_data[0]} :
        pointer_3_q;
    pointer_4_q <=
        clear ? {(write & write_level[4]) ? write_data[20:5] : pointer_4_q[16:1], 1'b1} :
        (write & write_level[4]) ? {write_data[20:5], write_data[0]} :
        pointer_4_q;
    pointer_5_q <=
        clear ? {(write & write_level[5]) ? write_data[20:6] : pointer_5_q[15:1], 1'b1} :
        (write & write_level[5]) ? {write_data[20:6], write_data[0]} :
        pointer_5_q;
    pointer_6_q <=
        clear ? {(write & write_level[6]) ? write_data[20:7] : pointer_6_q[14:1], 1'b1} :
        (write & write_level[6]) ? {write_data[20:7], write_data[0]} :
        pointer_6_q;
    pointer_7_q <=
        clear ? {(write & write_level[7]) ? write_data[20:8] : pointer_7_q[13:1], 1'b1} :
        (write & write_level[7]) ? {write_data[20:8], write_data[0]} :
        pointer_7_q;
    pointer_8_q <=
        clear ? {(write & write_level[8]) ? write_data[20:9] : pointer_8_q[12:1], 1'b1} :
        (write & write_level[8]) ? {write_data[20:9], write_data[0]} :
        pointer_8_q;
    pointer_9_q <=
        clear ? {(write & write_level[9]) ? write_data[20:10] : pointer_9_q[11:1], 1'b1} :
        (write & write_level[9]) ? {write_data[20:10], write_data[0]} :
        pointer_9_q;
    pointer_10_q <=
        clear ? {(write & write_level[10]) ? write_data[20:11] : pointer_10_q[10:1], 1'b1} :
        (write & write_level[10]) ? {write_data[20:11], write_data[0]} :
        pointer_10_q;
    pointer_11_q <=
        clear ? {(write & write_level[11]) ? write_data[20:12] : pointer_11_q[9:1], 1'b1} :
        (write & write_level[11]) ? {write_data[20:12], write_data[0]} :
        pointer_11_q;
    pointer_12_q <=
        clear ? {(write & write_level[12]) ? write_data[20:13] : pointer_12_q[8:1], 1'b1} :
        (write & write_level[12]) ? {write_data[20:13], write_data[0]} :
        pointer_12_q;
    pointer_13_q <=
        clear ? {(write & write_level[13]) ? write_data[20:14] : pointer_13_q[7:1], 1'b1} :
        (write & write_level[13]) ? {write_data[20:14], write_data[0]} :
        pointer_13_q;
    pointer_14_q <=
        clear ? {(write & write_level[14]) ? write_data[20:15] : pointer_14_q[6:1], 1'b1} :
        (write & write_level[14]) ? {write_data[20:15], write_data[0]} :
        pointer_14_q;
    pointer_15_q <=
        clear ? {(write & write_level[15]) ? write_data[20:16] : pointer_15_q[5:1], 1'b1} :
        (write & write_level[15]) ? {write_data[20:16], write_data[0]} :
        pointer_15_q;
    pointer_16_q <=
        clear ? {(write & write_level[16]) ? write_data[20:17] : pointer_16_q[4:1], 1'b1} :
        (write & write_level[16]) ? {write_data[20:17], write_data[0]} :
        pointer_16_q;
    pointer_17_q <=
        clear ? {(write & write_level[17]) ? write_data[20:18] : pointer_17_q[3:1], 1'b1} :
        (write & write_level[17]) ? {write_data[20:18], write_data[0]} :
        pointer_17_q;
    pointer_18_q <=
        clear ? {(write & write_level[18]) ? write_data[20:19] : pointer_18_q[2:1], 1'b1} :
        (write & write_level[18]) ? {write_data[20:19], write_data[0]} :
        pointer_18_q;
    pointer_19_q <=
        clear ? {(write & write_level[19]) ? write_data[20] : pointer_19_q[1], 1'b1} :
        (write & write_level[19]) ? {write_data[20], write_data[0]} :
        pointer_19_q;
    pointer_20_q <= clear | ((write & write_level[20]) ? write_data[0] : pointer_20_q);
  end

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, write_data[21], select[20]};
endmodule

// Leading-zero detector on Sklansky's parallel prefix, log2(width) gates deep. Bit 0 leads.
// With flags = 01011, first is 00100 and seen is 11100; with no zero, both are 0.
module obs_16m__hw_sklansky (
  input  wire [20:0] flags,  // The bits to search.
  output wire [20:0] first,  // One-hot: the lowest zero among the flags.
  output wire [20:0] seen    // The bits from the lowest zero up.
);
  wire [20:0] prefix_0;             // By stage s: whether there is a zero up to this bit, in its group of 2^s.
  wire [20:0] prefix_1;
  (* keep *) wire [20:0] prefix_2;
  wire [20:0] prefix_3;
  wire [20:0] prefix_4;
  wire [20:0] prefix_5;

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
  assign prefix_1[11] = prefix_0[11] | prefix_0[10];
  assign prefix_1[12] = prefix_0[12];
  assign prefix_1[13] = prefix_0[13] | prefix_0[12];
  assign prefix_1[14] = prefix_0[14];
  assign prefix_1[15] = prefix_0[15] | prefix_0[14];
  assign prefix_1[16] = prefix_0[16];
  assign prefix_1[17] = prefix_0[17] | prefix_0[16];
  assign prefix_1[18] = prefix_0[18];
  assign prefix_1[19] = prefix_0[19] | prefix_0[18];
  assign prefix_1[20] = prefix_0[20];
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
  assign prefix_2[11] = prefix_1[11] | prefix_1[9];
  assign prefix_2[12] = prefix_1[12];
  assign prefix_2[13] = prefix_1[13];
  assign prefix_2[14] = prefix_1[14] | prefix_1[13];
  assign prefix_2[15] = prefix_1[15] | prefix_1[13];
  assign prefix_2[16] = prefix_1[16];
  assign prefix_2[17] = prefix_1[17];
  assign prefix_2[18] = prefix_1[18] | prefix_1[17];
  assign prefix_2[19] = prefix_1[19] | prefix_1[17];
  assign prefix_2[20] = prefix_1[20];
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
  assign prefix_3[11] = prefix_2[11];
  assign prefix_3[12] = prefix_2[12] | prefix_2[11];
  assign prefix_3[13] = prefix_2[13] | prefix_2[11];
  assign prefix_3[14] = prefix_2[14] | prefix_2[11];
  assign prefix_3[15] = prefix_2[15] | prefix_2[11];
  assign prefix_3[16] = prefix_2[16];
  assign prefix_3[17] = prefix_2[17];
  assign prefix_3[18] = prefix_2[18];
  assign prefix_3[19] = prefix_2[19];
  assign prefix_3[20] = prefix_2[20] | prefix_2[19];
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
  assign prefix_4[11] = prefix_3[11] | prefix_3[7];
  assign prefix_4[12] = prefix_3[12] | prefix_3[7];
  assign prefix_4[13] = prefix_3[13] | prefix_3[7];
  assign prefix_4[14] = prefix_3[14] | prefix_3[7];
  assign prefix_4[15] = prefix_3[15] | prefix_3[7];
  assign prefix_4[16] = prefix_3[16];
  assign prefix_4[17] = prefix_3[17];
  assign prefix_4[18] = prefix_3[18];
  assign prefix_4[19] = prefix_3[19];
  assign prefix_4[20] = prefix_3[20];
  assign prefix_5[0] = prefix_4[0];
  assign prefix_5[1] = prefix_4[1];
  assign prefix_5[2] = prefix_4[2];
  assign prefix_5[3] = prefix_4[3];
  assign prefix_5[4] = prefix_4[4];
  assign prefix_5[5] = prefix_4[5];
  assign prefix_5[6] = prefix_4[6];
  assign prefix_5[7] = prefix_4[7];
  assign prefix_5[8] = prefix_4[8];
  assign prefix_5[9] = prefix_4[9];
  assign prefix_5[10] = prefix_4[10];
  assign prefix_5[11] = prefix_4[11];
  assign prefix_5[12] = prefix_4[12];
  assign prefix_5[13] = prefix_4[13];
  assign prefix_5[14] = prefix_4[14];
  assign prefix_5[15] = prefix_4[15];
  assign prefix_5[16] = prefix_4[16] | prefix_4[15];
  assign prefix_5[17] = prefix_4[17] | prefix_4[15];
  assign prefix_5[18] = prefix_4[18] | prefix_4[15];
  assign prefix_5[19] = prefix_4[19] | prefix_4[15];
  assign prefix_5[20] = prefix_4[20] | prefix_4[15];
  assign seen = prefix_5;
  assign first = ~flags & ~{seen[19:0], 1'b0};
endmodule

// Finds the smallest non-empty list that fits, in one cycle and O(log levels) gates.
// With fits = 11110 and stocked = 11001, level is 01000 and skipped is 00110.
module obs_16m__hw_fast_find (
  input  wire [20:0] fits,     // The levels whose blocks are large enough.
  input  wire [20:0] stocked,  // The levels that have a free block.
  output wire        found,    // Some level both fits and has a free block.
  output wire [20:0] level     // One-hot: the lowest level that fits and has a free block, or 0 if there is none.
);
  wire [20:0] detector_seen;

  assign found = detector_seen[20];

  // Finds the lowest level that fits and has a free block.
  obs_16m__hw_sklansky detector (
    .flags(~(fits & stocked)),
    .first(level),
    .seen(detector_seen)
  );

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, detector_seen[19:0]};
endmodule

// XOR finds a buddy, addition the following block, and subtraction the heap's end.
// Each has its own output: an operation select would cost more than it shares.
module obs_16m__hw_alu (
  input  wire [20:0] block,      // The block in hand.
  input  wire [20:0] size,       // The size of the block in hand, in minimum blocks.
  input  wire [20:0] candidate,  // A block that may lie past the heap's end.
  input  wire [20:0] limit,      // The end of the managed heap.
  output wire [20:0] buddy,      // The other half of the parent of the block in hand.
  output wire [20:0] parent,     // The block in hand and its buddy, merged.
  output wire [20:0] following,  // The block that starts where the block in hand ends.
  output wire        in_heap     // The candidate block lies in the managed heap.
);
  assign buddy = block ^ size;
  assign parent = block & ~size;
  assign following = block + size;
  assign in_heap = candidate < limit;
endmodule

// The address and data registers, and the memory port's handshake.
module obs_16m__hw_memory_controller (
  input  wire        clk,             // Everything happens on its rising edge.
  input  wire        rst,             // Synchronous reset. Two cycles of it suffice.

  // The controller's orders.
  input  wire [1:0]  command_access,  // The access that memory is to make.
  // The access loads the memory controller's registers but never starts, which keeps this signal off
  // their enables.
  input  wire        command_cancel,
  input  wire [1:0]  command_field,   // The word of the header that is accessed.
  output wire        command_done,    // The last write is accepted, or the last read's data is here.

  input  wire [19:0] block,           // The block whose header is accessed.
  input  wire [21:0] write_data,      // The word to write: {value, flag}.
  output wire [21:0] read_data,       // With done: the word that was read.

  // The accesses to the heap.
  output wire        mem_valid,       // An access is offered, and is held until it is accepted.
  input  wire        mem_ready,       // An edge where this and mem_valid are high accepts the access.
  output wire        mem_we,          // 1 for a write, 0 for a read.
  output wire [31:0] mem_addr,        // The byte address of a word.
  output wire [31:0] mem_wdata,       // The word to write.
  input  wire        mem_rvalid,      // mem_rdata answers the read, one or more cycles after it was accepted.
  input  wire [31:0] mem_rdata        // The word that was read.
);
  localparam [1:0] ACCESS_NONE = 2'd0;
  localparam [1:0] ACCESS_READ = 2'd1;
  localparam [1:0] ACCESS_WRITE = 2'd2;
  localparam [31:0] BASE = 32'd0;        // The heap's first byte.

  reg         valid_q;     // An access is on offer.
  reg         writing_q;   // The access is a write.
  reg         awaiting_q;  // A read's data is yet to come.
  reg  [19:0] address_q;   // The block whose header the access is to.
  reg  [1:0]  word_q;      // The word of the header that is accessed.
  reg  [21:0] data_q;      // The word that the access writes.
  wire [31:0] offset;      // The access's byte offset in the heap.

  assign command_done = awaiting_q ? mem_rvalid : !valid_q | mem_ready;
  assign offset = {8'd0, address_q, word_q, 2'd0};
  assign mem_valid = valid_q;
  assign mem_we = writing_q;
  assign mem_addr = BASE + offset;
  assign mem_wdata = {7'd0, data_q[21:1], 3'd0, data_q[0]};
  assign read_data = {mem_rdata[24:4], mem_rdata[0]};

  always @(posedge clk) begin
    if (rst) valid_q <= 1'b0;
    else valid_q <=
        command_done ? ((command_access != ACCESS_NONE) & !command_cancel) :
        !mem_ready & valid_q;
    if (rst) writing_q <= 1'b0;
    else writing_q <=
        (command_done & (command_access != ACCESS_NONE)) ? (command_access == ACCESS_WRITE) :
        writing_q;
    if (rst) awaiting_q <= 1'b0;
    else awaiting_q <=
        command_done ? ((command_access == ACCESS_READ) & !command_cancel) :
        awaiting_q;
    if (rst) address_q <= 20'd0;
    else address_q <= (command_done & (command_access != ACCESS_NONE)) ? block : address_q;
    if (rst) word_q <= 2'd0;
    else word_q <= (command_done & (command_access != ACCESS_NONE)) ? command_field : word_q;
    if (rst) data_q <= 22'd0;
    else data_q <= (command_done & (command_access == ACCESS_WRITE)) ? write_data : data_q;
  end

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, mem_rdata[3:1], mem_rdata[31:25]};
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
