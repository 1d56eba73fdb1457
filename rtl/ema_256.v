// Made by: hwalloc generate --core ema --heap 4K --name ema_256
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// The core's worst case in cycles:
//   alloc answers in 11 and is busy for 12; free answers in 3 and is busy for 4.
// req_op:     0 alloc, 1 free, 2 init
// rsp_status: 0 ok, 1 out of memory, 2 bad request, 3 bad address

// Nothing here has a delay, so any timescale will do.
/* verilator lint_off TIMESCALEMOD */
`default_nettype none

// A bit-vector allocator, after Cam, Abd-El-Barr and Sait, "A High-Performance Hardware-Efficient
// Memory Allocation Technique and Design". Chunks past the managed heap are marked as used.
module ema_256 (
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
  localparam [2:0] STATE_BOOT = 3'd0;            // Frees every chunk.
  localparam [2:0] STATE_IDLE = 3'd1;            // Waits for a request.
  localparam [2:0] STATE_CLEAR = 3'd2;           // Frees every chunk, and answers an init.
  localparam [2:0] STATE_SEARCH = 3'd3;          // Finds the free windows.
  localparam [2:0] STATE_COUNTDOWN = 3'd4;       // Picks the highest free window, and answers.
  localparam [2:0] STATE_MEASURE = 3'd5;         // Decodes the range to free.
  localparam [2:0] STATE_CHECK = 3'd6;           // Answers whether all of the range to free is used.
  localparam [2:0] STATE_INVERT = 3'd7;          // Inverts the range that is granted or freed.
  localparam [1:0] STATUS_OK = 2'd0;
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;

  reg  [2:0]  state_q;                 // What this cycle does.
  reg  [2:0]  state_d;
  reg  [8:0]  start_q;                 // The first chunk to free; in an init, the first past the managed heap.
  reg  [8:0]  start_d;
  reg  [8:0]  span_q;                  // The chunks to invert, less one.
  reg  [8:0]  span_d;
  reg  [8:0]  limit_q;                 // The end of the managed heap.
  reg  [8:0]  limit_d;
  reg         past_limit_q;            // The range runs past the end of the managed heap.
  wire [9:0]  last;                    // The range's last chunk.
  wire        front_start_alloc;
  wire        front_start_free;
  wire        front_start_init;
  reg         front_answer_valid;
  reg  [1:0]  front_answer_status;
  wire        front_offers_init;
  wire [8:0]  front_index;
  wire [8:0]  counter_span;
  wire        selectors_active;
  wire [7:0]  selectors_selected;
  wire [255:0] vector_used;
  wire [255:0] or_prefix_free_window;
  wire        countdown_done;
  wire        countdown_found;
  wire [7:0]  countdown_address;
  wire [8:0]  inverters_first;
  wire [255:0] inverters_inverted;
  wire        inverters_holds_free;

  assign inverters_first = (state_q == STATE_COUNTDOWN) ? {1'b0, countdown_address} : start_q;
  assign last = {1'b0, inverters_first} + {1'b0, span_q};

  always @* begin
    state_d = state_q;
    start_d = start_q;
    span_d = span_q;
    limit_d = limit_q;
    front_answer_valid = 1'b0;
    front_answer_status = STATUS_OK;
    case (state_q)
      STATE_IDLE: begin
        start_d = front_index;
        span_d = counter_span;
        if (front_start_alloc) state_d = STATE_SEARCH;
        else if (front_start_free) state_d = STATE_MEASURE;
        else if (front_start_init) state_d = STATE_CLEAR;
      end
      STATE_BOOT: begin
        limit_d = start_q;
        state_d = STATE_INVERT;
      end
      STATE_CLEAR: begin
        limit_d = start_q;
        front_answer_valid = 1'b1;
        state_d = STATE_INVERT;
      end
      STATE_SEARCH: state_d = STATE_COUNTDOWN;
      STATE_COUNTDOWN: begin
        if (countdown_done) begin
          front_answer_valid = 1'b1;
          state_d = STATE_INVERT;
          if (!countdown_found) begin
            front_answer_status = STATUS_OUT_OF_MEMORY;
            state_d = STATE_IDLE;
          end
        end
      end
      STATE_MEASURE: state_d = STATE_CHECK;
      STATE_CHECK: begin
        front_answer_valid = 1'b1;
        state_d = STATE_INVERT;
        if (past_limit_q | inverters_holds_free) begin
          front_answer_status = STATUS_BAD_ADDRESS;
          state_d = STATE_IDLE;
        end
      end
      STATE_INVERT: state_d = STATE_IDLE;
      default: ;
    endcase
  end

  always @(posedge clk) begin
    if (rst) state_q <= STATE_BOOT;
    else state_q <= state_d;
    if (rst) start_q <= 9'h100;
    else start_q <= start_d;
    if (rst) span_q <= 9'h1ff;
    else span_q <= span_d;
    limit_q <= limit_d;
    past_limit_q <= last >= {1'b0, limit_q};
  end

  // Takes requests, and gives responses.
  ema_256__hw_front_end front (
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
    .answer_valid(front_answer_valid),
    .answer_status(front_answer_status),
    .answer_has_address(state_q == STATE_COUNTDOWN),
    .answer_number(countdown_address),
    .stall(1'b0),
    .offers_init(front_offers_init),
    .index(front_index)
  );

  // Rounds a size up to chunks.
  ema_256__hw_chunk_counter counter (
    .size(req_size),
    .to_the_end(front_offers_init),
    .span(counter_span)
  );

  // Sets the window's length.
  ema_256__hw_level_selectors selectors (
    .clk(clk),
    .search(front_start_alloc),
    .span(counter_span),
    .active(selectors_active),
    .selected(selectors_selected)
  );

  // Which chunks are used.
  ema_256__hw_bit_vector vector (
    .clk(clk),
    .clear((state_q == STATE_BOOT) | (state_q == STATE_CLEAR)),
    .write(state_q == STATE_INVERT),
    .inverted(inverters_inverted),
    .used(vector_used)
  );

  // Finds the free windows.
  ema_256__hw_or_prefix or_prefix (
    .used(vector_used),
    .active(selectors_active),
    .selected(selectors_selected),
    .free_window(or_prefix_free_window)
  );

  // Picks the highest free window.
  ema_256__hw_countdown countdown (
    .clk(clk),
    .rst(rst),
    .load(state_q == STATE_SEARCH),
    .candidates(or_prefix_free_window),
    .done(countdown_done),
    .found(countdown_found),
    .address(countdown_address)
  );

  // Marks a block as used, or as free.
  ema_256__hw_inverters inverters (
    .clk(clk),
    .first(inverters_first),
    .last(last),
    .used(vector_used),
    .inverted(inverters_inverted),
    .holds_free(inverters_holds_free)
  );
endmodule

// Turns a request's bytes into minimum blocks, and makes the checks that need no state.
module ema_256__hw_request_decoder (
  input  wire [1:0]  op,           // The request's code, from req_op.
  input  wire [31:0] size,         // The request's size, from req_size.
  input  wire [31:0] addr,         // The request's address, from req_addr.
  output wire        alloc,        // The request is an alloc that passes the checks.
  output wire        free,         // The request is a free that passes the checks.
  output wire        init,         // The request is an init that passes the checks.
  output wire        refused,      // The request fails the checks.
  output wire        bad_request,  // If the request is refused, that is for its op or size, and not for its address.
  output wire        op_is_init,   // op is init, whatever the checks say.
  output wire [8:0]  index         // The block to free, or the number of blocks to manage.
);
  localparam [3:0] BLOCK_MASK = 4'd15;     // The bits of an offset within a minimum block.
  localparam [1:0] OP_ALLOC = 2'd0;        // The code of an alloc.
  localparam [1:0] OP_FREE = 2'd1;         // The code of a free.
  localparam [1:0] OP_INIT = 2'd2;         // The code of an init.
  localparam [28:0] ORIGIN_BLOCK = 29'd0;  // The first payload's address, in minimum blocks.
  localparam [3:0] ORIGIN_BYTE = 4'd0;     // Every payload's offset within its minimum block.

  wire        op_is_alloc;    // op is alloc, whatever the checks say.
  wire        names_free;     // The request is a free with the size that it needs.
  wire        below_the_end;  // The low bits of number are less than blocks.
  wire        manageable;     // whole_blocks is at most blocks.
  wire        has_size;       // size is not 0.
  wire        is_whole;       // size is a number of minimum blocks that fits whole_blocks.
  wire        is_manageable;  // The same as manageable.
  wire        in_heap;        // addr is that of a minimum block in the heap.
  wire [8:0]  whole_blocks;   // The whole minimum blocks in size, if an init can take that many.
  // The minimum block at addr, with a spare bit, so that an address below the heap cannot wrap into it.
  wire [28:0] number;

  assign op_is_alloc = op == OP_ALLOC;
  assign op_is_init = op == OP_INIT;
  assign whole_blocks = size[12:4];
  assign number = {1'b0, addr[31:4]} - ORIGIN_BLOCK;
  assign index = op_is_init ? whole_blocks : number[8:0];
  assign below_the_end = !number[8];
  assign manageable = (!whole_blocks[0] & !whole_blocks[1] & !whole_blocks[2] & !whole_blocks[3] &
      !whole_blocks[4] & !whole_blocks[5] & !whole_blocks[6] & !whole_blocks[7]) | !whole_blocks[8];
  assign has_size = |size;
  assign is_whole = !(|size[31:13]) & !(|(size & {28'd0, BLOCK_MASK}));
  assign is_manageable = manageable;
  assign alloc = op_is_alloc & has_size;
  assign init = op_is_init & has_size & is_whole & is_manageable;
  assign names_free = (op == OP_FREE) & has_size;
  assign in_heap = ((addr & {28'd0, BLOCK_MASK}) == {28'd0, ORIGIN_BYTE}) & !(|number[28:9]) &
      below_the_end;
  assign free = names_free & in_heap;
  assign bad_request = !names_free;
  assign refused = !(alloc | init | (!bad_request & in_heap));
endmodule

// Makes rsp_addr from an answer.
module ema_256__hw_answer_word (
  input  wire        granted,      // A response is on offer, and is no refusal.
  input  wire        has_address,  // The answer is the address of the minimum block number.
  input  wire [7:0]  number,       // The block, size or count that the answer is made from.
  output wire [31:0] word          // The value of rsp_addr.
);
  localparam [31:0] ORIGIN = 32'd0;  // The first payload's address.

  assign word = (granted & has_address) ? (ORIGIN + {20'd0, number, 4'd0}) : 32'd0;
endmodule

// Holds one response until it is taken, and shows zeros otherwise.
module ema_256__hw_responder (
  input  wire        clk,                 // Everything happens on its rising edge.
  input  wire        rst,                 // Synchronous reset. Two cycles of it suffice.
  output wire        room,                // The answer to one more request will have a place.

  // The core's answer.
  input  wire        answer_valid,        // This edge takes the answer.
  input  wire [1:0]  answer_status,       // How the request ended.
  // If the request succeeded, the answer is the address of the minimum block number.
  input  wire        answer_has_address,
  input  wire [7:0]  answer_number,       // The block, size or count that the answer is made from.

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
  reg  [7:0]  held_number_q;       // The block, size or count that the held answer is made from.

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
  ema_256__hw_answer_word shown (
    .granted(valid_q & (held_status_q == STATUS_OK)),
    .has_address(held_has_address_q),
    .number(held_number_q),
    .word(rsp_addr)
  );
endmodule

// What every core has at its ports. It accepts and decodes a request, and then either starts
// the core on it or refuses it a cycle later. It holds each answer until that is taken.
module ema_256__hw_front_end (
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
  input  wire [7:0]  answer_number,       // The block, size or count that the answer is made from.

  input  wire        stall,               // A refusal waits while this is high.
  output wire        offers_init,         // req_op is init, accepted or not.
  output wire [8:0]  index                // The minimum block at req_addr; for an init, how many req_size holds.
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
  ema_256__hw_request_decoder decoder (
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
  ema_256__hw_responder responder (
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

// Turns bytes into chunks. It saturates at all ones, which is more than the heap has, so only
// the bits of a size that can fit go through the adder.
module ema_256__hw_chunk_counter (
  input  wire [31:0] size,        // The bytes asked for, from 1 up.
  input  wire        to_the_end,  // Saturates the count of chunks, whatever the size.
  output wire [8:0]  span         // The chunks that hold size, less one.
);
  localparam [8:0] LONGEST = 9'h1ff;  // More chunks than the heap has.

  wire [12:0] low_size;   // The bits of size that can fit.
  wire [12:0] last_byte;  // The bits of size that can fit, less one.

  assign low_size = size[12:0];
  assign last_byte = low_size - 13'd1;
  assign span = (to_the_end | (|size[31:13])) ? LONGEST : last_byte[12:4];

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, last_byte[3:0]};
endmodule

// Selects the levels of the OR-prefix circuit whose shifts add up to the window less one.
module ema_256__hw_level_selectors (
  input  wire        clk,      // Everything happens on its rising edge.
  input  wire        search,   // This edge starts an alloc.
  input  wire [8:0]  span,     // The alloc's chunks, less one.
  output wire        active,   // High for the cycle after an alloc starts, unless no window of its length exists.
  output wire [7:0]  selected  // With active, one bit a level: the level is selected.
);
  // The window doubles up to this number's highest bit. For k chunks it is k itself, or 2(k - 1) to
  // round k up.
  wire [9:0]  reach;
  reg         searching_q;  // The register that drives active.
  reg  [7:0]  lines_q;      // The register that drives selected.

  assign reach = {span, 1'b0};
  assign active = searching_q;
  assign selected = lines_q;

  always @(posedge clk) begin
    searching_q <= search & !reach[9];
    lines_q <= {|reach[9:8], |reach[9:7], |reach[9:6], |reach[9:5], |reach[9:4], |reach[9:3],
        |reach[9:2], |reach[9:1]};
  end

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, reach[0]};
endmodule

// One flip-flop a chunk: 1 is used, 0 is free.
module ema_256__hw_bit_vector (
  input  wire        clk,        // Everything happens on its rising edge.
  input  wire        clear,      // Frees every chunk.
  input  wire        write,      // Loads the vector from inverted on this edge.
  input  wire [255:0] inverted,  // The vector with one block inverted.
  output wire [255:0] used       // One bit a chunk: it is used.
);
  reg  [255:0] chunks_q;  // The vector's flip-flops.

  assign used = chunks_q;

  always @(posedge clk) begin
    chunks_q <= clear ? 256'd0 : write ? inverted : chunks_q;
  end
endmodule

// Finds every free window at once. Level j + 1 ORs each node of level j with the one 2^j further
// on, if selected, and so doubles the window. For an exact fit, further levels each lengthen the
// window by a smaller power of two.
module ema_256__hw_or_prefix (
  input  wire [255:0] used,        // One bit a chunk: it is used.
  input  wire        active,       // A search is under way. While this is low, no window is free.
  // One bit a level: it is selected. Of the levels that double, the selected must be the lowest.
  input  wire [7:0]  selected,
  output wire [255:0] free_window  // Bit i says that the window from chunk i up is free.
);
  wire [255:0] level_0;         // By level: the windows with a used chunk.
  wire [254:0] level_1;
  wire [252:0] level_2;
  wire [248:0] level_3;
  wire [240:0] level_4;
  wire [224:0] level_5;
  wire [192:0] level_6;
  wire [128:0] level_7;
  wire        level_8;
  wire        last_windows_0;   // By level: the free windows among the nodes that the next level lacks.
  wire [1:0]  last_windows_1;
  wire [3:0]  last_windows_2;
  wire [7:0]  last_windows_3;
  wire [15:0] last_windows_4;
  wire [31:0] last_windows_5;
  wire [63:0] last_windows_6;
  wire [127:0] last_windows_7;
  wire [255:0] extended_0;      // By extension: the free windows.
  wire [255:0] free;            // The chunks that a window may take.

  assign free = active ? ~used : 256'd0;
  assign level_0 = ~free;
  assign level_1 = selected[0] ? (level_0[254:0] | level_0[255:1]) : level_0[254:0];
  assign last_windows_0 = !selected[0] & !level_0[255];
  assign level_2 = selected[1] ? (level_1[252:0] | level_1[254:2]) : level_1[252:0];
  assign last_windows_1 = selected[1] ? 2'd0 : ~level_1[254:253];
  assign level_3 = selected[2] ? (level_2[248:0] | level_2[252:4]) : level_2[248:0];
  assign last_windows_2 = selected[2] ? 4'd0 : ~level_2[252:249];
  assign level_4 = selected[3] ? (level_3[240:0] | level_3[248:8]) : level_3[240:0];
  assign last_windows_3 = selected[3] ? 8'd0 : ~level_3[248:241];
  assign level_5 = selected[4] ? (level_4[224:0] | level_4[240:16]) : level_4[224:0];
  assign last_windows_4 = selected[4] ? 16'd0 : ~level_4[240:225];
  assign level_6 = selected[5] ? (level_5[192:0] | level_5[224:32]) : level_5[192:0];
  assign last_windows_5 = selected[5] ? 32'd0 : ~level_5[224:193];
  assign level_7 = selected[6] ? (level_6[128:0] | level_6[192:64]) : level_6[128:0];
  assign last_windows_6 = selected[6] ? 64'd0 : ~level_6[192:129];
  assign level_8 = selected[7] ? (level_7[0] | level_7[128]) : level_7[0];
  assign last_windows_7 = selected[7] ? 128'd0 : ~level_7[128:1];
  assign extended_0 = {last_windows_0, last_windows_1, last_windows_2, last_windows_3,
      last_windows_4, last_windows_5, last_windows_6, last_windows_7, !level_8};
  assign free_window = extended_0;
endmodule

// The addresses still in the running. A candidate is enabled on the next edge, and stays so
// while its column is kept. A row drops out through its flip-flops' reset, which costs no LUT.
module ema_256__hw_address_enables (
  input  wire        clk,           // Everything happens on its rising edge.
  input  wire [255:0] candidates,   // The addresses to enable.
  input  wire [15:0] drop_rows,     // The rows that drop out on this edge.
  input  wire [15:0] keep_columns,  // The columns that stay in the running on this edge.
  output wire [255:0] enabled       // One bit an address: it is still in the running.
);
  reg  [15:0] row_0_q;   // The enables, a row at a time.
  reg  [15:0] row_1_q;
  reg  [15:0] row_2_q;
  reg  [15:0] row_3_q;
  reg  [15:0] row_4_q;
  reg  [15:0] row_5_q;
  reg  [15:0] row_6_q;
  reg  [15:0] row_7_q;
  reg  [15:0] row_8_q;
  reg  [15:0] row_9_q;
  reg  [15:0] row_10_q;
  reg  [15:0] row_11_q;
  reg  [15:0] row_12_q;
  reg  [15:0] row_13_q;
  reg  [15:0] row_14_q;
  reg  [15:0] row_15_q;

  assign enabled = {row_15_q, row_14_q, row_13_q, row_12_q, row_11_q, row_10_q, row_9_q, row_8_q,
      row_7_q, row_6_q, row_5_q, row_4_q, row_3_q, row_2_q, row_1_q, row_0_q};

  always @(posedge clk) begin
    row_0_q <= drop_rows[0] ? 16'd0 : candidates[15:0] | (row_0_q & keep_columns);
    row_1_q <= drop_rows[1] ? 16'd0 : candidates[31:16] | (row_1_q & keep_columns);
    row_2_q <= drop_rows[2] ? 16'd0 : candidates[47:32] | (row_2_q & keep_columns);
    row_3_q <= drop_rows[3] ? 16'd0 : candidates[63:48] | (row_3_q & keep_columns);
    row_4_q <= drop_rows[4] ? 16'd0 : candidates[79:64] | (row_4_q & keep_columns);
    row_5_q <= drop_rows[5] ? 16'd0 : candidates[95:80] | (row_5_q & keep_columns);
    row_6_q <= drop_rows[6] ? 16'd0 : candidates[111:96] | (row_6_q & keep_columns);
    row_7_q <= drop_rows[7] ? 16'd0 : candidates[127:112] | (row_7_q & keep_columns);
    row_8_q <= drop_rows[8] ? 16'd0 : candidates[143:128] | (row_8_q & keep_columns);
    row_9_q <= drop_rows[9] ? 16'd0 : candidates[159:144] | (row_9_q & keep_columns);
    row_10_q <= drop_rows[10] ? 16'd0 : candidates[175:160] | (row_10_q & keep_columns);
    row_11_q <= drop_rows[11] ? 16'd0 : candidates[191:176] | (row_11_q & keep_columns);
    row_12_q <= drop_rows[12] ? 16'd0 : candidates[207:192] | (row_12_q & keep_columns);
    row_13_q <= drop_rows[13] ? 16'd0 : candidates[223:208] | (row_13_q & keep_columns);
    row_14_q <= drop_rows[14] ? 16'd0 : candidates[239:224] | (row_14_q & keep_columns);
    row_15_q <= drop_rows[15] ? 16'd0 : candidates[255:240] | (row_15_q & keep_columns);
  end
endmodule

// The detect-first tree: ORs one address bit over the enabled addresses.
module ema_256__hw_detect_first (
  input  wire [255:0] enabled,     // One bit an address: it is still in the running.
  input  wire [15:0] one_rows,     // The rows in which the bit under test is 1.
  input  wire [15:0] one_columns,  // The columns in which the bit under test is 1.
  output wire        any_one,      // Some enabled address has a 1 in the bit under test.
  output wire        any_enabled   // Some address is enabled.
);
  wire [15:0] row_0;      // The enables, a row at a time.
  wire [15:0] row_1;
  wire [15:0] row_2;
  wire [15:0] row_3;
  wire [15:0] row_4;
  wire [15:0] row_5;
  wire [15:0] row_6;
  wire [15:0] row_7;
  wire [15:0] row_8;
  wire [15:0] row_9;
  wire [15:0] row_10;
  wire [15:0] row_11;
  wire [15:0] row_12;
  wire [15:0] row_13;
  wire [15:0] row_14;
  wire [15:0] row_15;
  wire [15:0] in_row;     // The rows with an enabled address.
  wire [15:0] in_column;  // The columns with an enabled address.

  assign row_0 = enabled[15:0];
  assign row_1 = enabled[31:16];
  assign row_2 = enabled[47:32];
  assign row_3 = enabled[63:48];
  assign row_4 = enabled[79:64];
  assign row_5 = enabled[95:80];
  assign row_6 = enabled[111:96];
  assign row_7 = enabled[127:112];
  assign row_8 = enabled[143:128];
  assign row_9 = enabled[159:144];
  assign row_10 = enabled[175:160];
  assign row_11 = enabled[191:176];
  assign row_12 = enabled[207:192];
  assign row_13 = enabled[223:208];
  assign row_14 = enabled[239:224];
  assign row_15 = enabled[255:240];
  assign in_row[0] = |row_0;
  assign in_row[1] = |row_1;
  assign in_row[2] = |row_2;
  assign in_row[3] = |row_3;
  assign in_row[4] = |row_4;
  assign in_row[5] = |row_5;
  assign in_row[6] = |row_6;
  assign in_row[7] = |row_7;
  assign in_row[8] = |row_8;
  assign in_row[9] = |row_9;
  assign in_row[10] = |row_10;
  assign in_row[11] = |row_11;
  assign in_row[12] = |row_12;
  assign in_row[13] = |row_13;
  assign in_row[14] = |row_14;
  assign in_row[15] = |row_15;
  assign in_column = row_0 | row_1 | row_2 | row_3 | row_4 | row_5 | row_6 | row_7 | row_8 | row_9
      | row_10 | row_11 | row_12 | row_13 | row_14 | row_15;
  assign any_one = (|(in_row & one_rows)) | (|(in_column & one_columns));
  assign any_enabled = |in_row;
endmodule

// Finds the highest candidate, one address bit a cycle from the top: if any enabled address has
// a 1 there, those with a 0 drop out.
module ema_256__hw_countdown (
  input  wire        clk,          // Everything happens on its rising edge.
  input  wire        rst,          // Synchronous reset. Two cycles of it suffice.
  input  wire        load,         // Starts a search. The next must wait until the edge after done.
  input  wire [255:0] candidates,  // One bit an address: it is a candidate. All are 0 except with load.
  output wire        done,         // High for one cycle, as many cycles after load as an address has bits.
  output wire        found,        // With done: there was a candidate.
  output wire [7:0]  address       // With found: the highest candidate.
);
  localparam [15:0] EVERY_COLUMN = 16'hffff;  // The mask that lets no column drop out.
  localparam [8:0] FIRST_STEP = 9'h100;       // The step that tests the highest address bit.

  reg  [8:0]  step_q;            // One-hot: the address bit under test, shifted up by one. Bit 0 means done.
  reg  [7:0]  decided_q;         // The address bits that are decided so far.
  wire [15:0] one_rows;          // The rows in which the bit under test is 1.
  wire [15:0] one_columns;       // The columns in which the bit under test is 1.
  wire [255:0] enables_enabled;
  wire        tree_any_one;

  assign one_rows[0] = 1'b0;
  assign one_rows[1] = |(step_q[8:5] & 4'd1);
  assign one_rows[2] = |(step_q[8:5] & 4'd2);
  assign one_rows[3] = |(step_q[8:5] & 4'd3);
  assign one_rows[4] = |(step_q[8:5] & 4'd4);
  assign one_rows[5] = |(step_q[8:5] & 4'd5);
  assign one_rows[6] = |(step_q[8:5] & 4'd6);
  assign one_rows[7] = |(step_q[8:5] & 4'd7);
  assign one_rows[8] = |(step_q[8:5] & 4'd8);
  assign one_rows[9] = |(step_q[8:5] & 4'd9);
  assign one_rows[10] = |(step_q[8:5] & 4'd10);
  assign one_rows[11] = |(step_q[8:5] & 4'd11);
  assign one_rows[12] = |(step_q[8:5] & 4'd12);
  assign one_rows[13] = |(step_q[8:5] & 4'd13);
  assign one_rows[14] = |(step_q[8:5] & 4'd14);
  assign one_rows[15] = |(step_q[8:5] & 4'd15);
  assign one_columns[0] = 1'b0;
  assign one_columns[1] = |(step_q[8:1] & 8'd1);
  assign one_columns[2] = |(step_q[8:1] & 8'd2);
  assign one_columns[3] = |(step_q[8:1] & 8'd3);
  assign one_columns[4] = |(step_q[8:1] & 8'd4);
  assign one_columns[5] = |(step_q[8:1] & 8'd5);
  assign one_columns[6] = |(step_q[8:1] & 8'd6);
  assign one_columns[7] = |(step_q[8:1] & 8'd7);
  assign one_columns[8] = |(step_q[8:1] & 8'd8);
  assign one_columns[9] = |(step_q[8:1] & 8'd9);
  assign one_columns[10] = |(step_q[8:1] & 8'd10);
  assign one_columns[11] = |(step_q[8:1] & 8'd11);
  assign one_columns[12] = |(step_q[8:1] & 8'd12);
  assign one_columns[13] = |(step_q[8:1] & 8'd13);
  assign one_columns[14] = |(step_q[8:1] & 8'd14);
  assign one_columns[15] = |(step_q[8:1] & 8'd15);
  assign done = step_q[0];
  assign address = decided_q;

  always @(posedge clk) begin
    if (rst) step_q <= 9'd0;
    else step_q <= load ? FIRST_STEP : {1'b0, step_q[8:1]};
    decided_q <= {decided_q[6:0], tree_any_one};
  end

  // The addresses still in the running.
  ema_256__hw_address_enables enables (
    .clk(clk),
    .candidates(candidates),
    .drop_rows(!(|step_q[8:1]) ? 16'd0 : (tree_any_one & (|step_q[8:5])) ? ~one_rows : 16'd0),
    .keep_columns(!(|step_q[8:1]) ? 16'd0 : tree_any_one ? ((|step_q[8:5]) ? EVERY_COLUMN :
        one_columns) : EVERY_COLUMN),
    .enabled(enables_enabled)
  );

  // Looks for an enabled address with a 1 in the bit under test.
  ema_256__hw_detect_first tree (
    .enabled(enables_enabled),
    .one_rows(one_rows),
    .one_columns(one_columns),
    .any_one(tree_any_one),
    .any_enabled(found)
  );
endmodule

// Decodes a number into every line from it up.
module ema_256__hw_thermometer (
  input  wire [5:0]  position,  // The number to decode.
  output wire [15:0] onward     // Bit i says that i is at least position.
);
  localparam [15:0] ONES = 16'hffff;  // The mask of every line.

  assign onward = ONES << position;
endmodule

// A variant of ema_256__hw_thermometer, which has the comments.
module ema_256__hw_thermometer_1 (
  input  wire [3:0]  position,
  output wire [15:0] onward
);
  localparam [15:0] ONES = 16'hffff;

  assign onward = ONES << position;
endmodule

// Spreads row and column lines over the chunks, with four inputs to each. A row that is both a
// head and a tail is set throughout.
module ema_256__hw_grid (
  input  wire [15:0] head_rows,     // The rows that are heads.
  input  wire [15:0] head_columns,  // The columns that are set in a head row.
  input  wire [15:0] tail_rows,     // The rows that are tails.
  input  wire [15:0] tail_columns,  // The columns that are set in a tail row.
  output wire [255:0] cells         // One bit a chunk: its row and column lines set it.
);
  localparam [15:0] WHOLE_ROW = 16'hffff;  // The mask of every column.

  wire [15:0] row_0;   // The chunks that are set, a row at a time.
  wire [15:0] row_1;
  wire [15:0] row_2;
  wire [15:0] row_3;
  wire [15:0] row_4;
  wire [15:0] row_5;
  wire [15:0] row_6;
  wire [15:0] row_7;
  wire [15:0] row_8;
  wire [15:0] row_9;
  wire [15:0] row_10;
  wire [15:0] row_11;
  wire [15:0] row_12;
  wire [15:0] row_13;
  wire [15:0] row_14;
  wire [15:0] row_15;

  assign row_0 =
      (head_rows[0] & tail_rows[0]) ? WHOLE_ROW :
      head_rows[0] ? head_columns :
      tail_rows[0] ? tail_columns :
      16'd0;
  assign row_1 =
      (head_rows[1] & tail_rows[1]) ? WHOLE_ROW :
      head_rows[1] ? head_columns :
      tail_rows[1] ? tail_columns :
      16'd0;
  assign row_2 =
      (head_rows[2] & tail_rows[2]) ? WHOLE_ROW :
      head_rows[2] ? head_columns :
      tail_rows[2] ? tail_columns :
      16'd0;
  assign row_3 =
      (head_rows[3] & tail_rows[3]) ? WHOLE_ROW :
      head_rows[3] ? head_columns :
      tail_rows[3] ? tail_columns :
      16'd0;
  assign row_4 =
      (head_rows[4] & tail_rows[4]) ? WHOLE_ROW :
      head_rows[4] ? head_columns :
      tail_rows[4] ? tail_columns :
      16'd0;
  assign row_5 =
      (head_rows[5] & tail_rows[5]) ? WHOLE_ROW :
      head_rows[5] ? head_columns :
      tail_rows[5] ? tail_columns :
      16'd0;
  assign row_6 =
      (head_rows[6] & tail_rows[6]) ? WHOLE_ROW :
      head_rows[6] ? head_columns :
      tail_rows[6] ? tail_columns :
      16'd0;
  assign row_7 =
      (head_rows[7] & tail_rows[7]) ? WHOLE_ROW :
      head_rows[7] ? head_columns :
      tail_rows[7] ? tail_columns :
      16'd0;
  assign row_8 =
      (head_rows[8] & tail_rows[8]) ? WHOLE_ROW :
      head_rows[8] ? head_columns :
      tail_rows[8] ? tail_columns :
      16'd0;
  assign row_9 =
      (head_rows[9] & tail_rows[9]) ? WHOLE_ROW :
      head_rows[9] ? head_columns :
      tail_rows[9] ? tail_columns :
      16'd0;
  assign row_10 =
      (head_rows[10] & tail_rows[10]) ? WHOLE_ROW :
      head_rows[10] ? head_columns :
      tail_rows[10] ? tail_columns :
      16'd0;
  assign row_11 =
      (head_rows[11] & tail_rows[11]) ? WHOLE_ROW :
      head_rows[11] ? head_columns :
      tail_rows[11] ? tail_columns :
      16'd0;
  assign row_12 =
      (head_rows[12] & tail_rows[12]) ? WHOLE_ROW :
      head_rows[12] ? head_columns :
      tail_rows[12] ? tail_columns :
      16'd0;
  assign row_13 =
      (head_rows[13] & tail_rows[13]) ? WHOLE_ROW :
      head_rows[13] ? head_columns :
      tail_rows[13] ? tail_columns :
      16'd0;
  assign row_14 =
      (head_rows[14] & tail_rows[14]) ? WHOLE_ROW :
      head_rows[14] ? head_columns :
      tail_rows[14] ? tail_columns :
      16'd0;
  assign row_15 =
      (head_rows[15] & tail_rows[15]) ? WHOLE_ROW :
      head_rows[15] ? head_columns :
      tail_rows[15] ? tail_columns :
      16'd0;
  assign cells = {row_15, row_14, row_13, row_12, row_11, row_10, row_9, row_8, row_7, row_6,
      row_5, row_4, row_3, row_2, row_1, row_0};
endmodule

// Inverts a range of chunks, one cycle after it is given. The range may run past the end.
module ema_256__hw_inverters (
  input  wire        clk,        // Everything happens on its rising edge.
  input  wire [8:0]  first,      // The range's first chunk.
  input  wire [9:0]  last,       // The range's last chunk.
  input  wire [255:0] used,      // One bit a chunk: it is used.
  output wire [255:0] inverted,  // The vector with the range inverted.
  output wire        holds_free  // Some chunk in the range is free.
);
  wire [15:0] after_first_row;      // The rows above the range's first.
  wire [15:0] after_last_row;       // The rows above the range's last.
  wire [15:0] after_last_column;    // The columns above that of the range's last chunk.
  wire [15:0] covered;              // The rows that the range touches.
  reg  [15:0] head_rows_q;          // The range's first row, and its whole rows after that.
  reg  [15:0] tail_rows_q;          // The range's whole rows, and its last row.
  reg  [15:0] head_columns_q;       // The columns that the range takes of its first row.
  reg  [15:0] tail_columns_q;       // The columns that the range takes of its last row.
  wire [5:0]  first_row_position;
  wire [15:0] first_row_onward;
  wire [5:0]  last_row_position;
  wire [15:0] last_row_onward;
  wire [15:0] first_column_onward;
  wire [15:0] last_column_onward;
  wire [255:0] range_cells;

  assign first_row_position = {1'b0, first[8:4]};
  assign last_row_position = last[9:4];
  assign after_first_row = {first_row_onward[14:0], 1'b0};
  assign after_last_row = {last_row_onward[14:0], 1'b0};
  assign after_last_column = {last_column_onward[14:0], 1'b0};
  assign covered = first_row_onward & ~after_last_row;
  assign inverted = used ^ range_cells;
  assign holds_free = |(range_cells & ~used);

  always @(posedge clk) begin
    head_rows_q <= covered & ~(after_first_row & last_row_onward);
    tail_rows_q <= covered & after_first_row;
    head_columns_q <=
        (first_row_position == last_row_position) ? (first_column_onward & ~after_last_column) :
        first_column_onward;
    tail_columns_q <= ~after_last_column;
  end

  // The rows from the first chunk's up.
  ema_256__hw_thermometer first_row (
    .position(first_row_position),
    .onward(first_row_onward)
  );

  // The rows from the last chunk's up.
  ema_256__hw_thermometer last_row (
    .position(last_row_position),
    .onward(last_row_onward)
  );

  // The columns from the first chunk's up.
  ema_256__hw_thermometer_1 first_column (
    .position(first[3:0]),
    .onward(first_column_onward)
  );

  // The columns from the last chunk's up.
  ema_256__hw_thermometer_1 last_column (
    .position(last[3:0]),
    .onward(last_column_onward)
  );

  // The range, with one bit a chunk.
  ema_256__hw_grid range (
    .head_rows(head_rows_q),
    .head_columns(head_columns_q),
    .tail_rows(tail_rows_q),
    .tail_columns(tail_columns_q),
    .cells(range_cells)
  );

  (* maybe_unused *) wire unused;
  assign unused = &{1'b0, last_column_onward[15]};
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
