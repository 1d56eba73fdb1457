// Made by: hwalloc generate --core ema --heap 4K --fit exact --name ema_256_exact
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// The core's worst case in cycles:
//   alloc answers in 11 and is busy for 12; free answers in 3 and is busy for 4.
// req_op:     0 alloc, 1 free, 2 init
// rsp_status: 0 ok, 1 out of memory, 2 bad request, 3 bad address

`default_nettype none

// A bit-vector allocator, after Cam, Abd-El-Barr and Sait, "A High-Performance Hardware-Efficient
// Memory Allocation Technique and Design". Chunks past the managed heap are marked as used.
module ema_256_exact (
  input  wire        clk,
  input  wire        rst,
  input  wire        req_valid,
  output wire        req_ready,
  input  wire [1:0]  req_op,
  input  wire [31:0] req_size,
  input  wire [31:0] req_addr,
  output wire        rsp_valid,
  input  wire        rsp_ready,
  output wire [1:0]  rsp_status,
  output wire [31:0] rsp_addr
);
  localparam [8:0] HEAP_CHUNKS = 9'h100;
  localparam [8:0] LONGEST_SPAN = 9'h1ff;
  localparam [3:0] STATE_BOOT = 4'd0;
  localparam [3:0] STATE_IDLE = 4'd1;
  localparam [3:0] STATE_BAD_REQUEST = 4'd2;
  localparam [3:0] STATE_BAD_ADDRESS = 4'd3;
  localparam [3:0] STATE_CLEAR = 4'd4;
  localparam [3:0] STATE_SEARCH = 4'd5;
  localparam [3:0] STATE_COUNTDOWN = 4'd6;
  localparam [3:0] STATE_MEASURE = 4'd7;
  localparam [3:0] STATE_CHECK = 4'd8;
  localparam [3:0] STATE_INVERT = 4'd9;
  localparam [1:0] STATUS_OK = 2'd0;
  localparam [1:0] STATUS_OUT_OF_MEMORY = 2'd1;
  localparam [1:0] STATUS_BAD_REQUEST = 2'd2;
  localparam [1:0] STATUS_BAD_ADDRESS = 2'd3;

  wire [9:0]  last;
  wire        decoder_alloc;
  wire        decoder_free;
  wire        decoder_init;
  wire        decoder_bad_request;
  wire        decoder_op_is_init;
  wire [8:0]  decoder_index;
  wire [8:0]  counter_span;
  wire        selectors_active;
  wire [15:0] selectors_selected;
  wire [255:0] vector_used;
  wire [255:0] or_prefix_free_window;
  wire        countdown_done;
  wire        countdown_found;
  wire [7:0]  countdown_address;
  reg  [8:0]  inverters_first;
  wire [255:0] inverters_inverted;
  wire        inverters_holds_free;
  reg         responder_send;
  reg  [1:0]  responder_status;
  wire        responder_rsp_valid;
  wire [1:0]  responder_rsp_status;
  wire [31:0] responder_rsp_addr;
  reg  [3:0]  state_d;
  reg  [3:0]  state_q;
  reg  [8:0]  start_d;
  reg  [8:0]  start_q;
  reg  [8:0]  span_d;
  reg  [8:0]  span_q;
  reg  [8:0]  limit_d;
  reg  [8:0]  limit_q;
  reg         past_limit_q;

  assign req_ready = (state_q == STATE_IDLE) & !responder_rsp_valid;

  always @* begin
    inverters_first = start_q;
    if (state_q == STATE_COUNTDOWN) inverters_first = {1'b0, countdown_address};
  end

  assign last = {1'b0, inverters_first} + {1'b0, span_q};

  always @* begin
    state_d = state_q;
    start_d = start_q;
    span_d = span_q;
    limit_d = limit_q;
    responder_send = 1'b0;
    responder_status = STATUS_OK;
    case (state_q)
      STATE_IDLE: begin
        start_d = decoder_index;
        span_d = counter_span;
        if (req_valid & req_ready) begin
          if (decoder_alloc) state_d = STATE_SEARCH;
          else if (decoder_free) state_d = STATE_MEASURE;
          else if (decoder_init) state_d = STATE_CLEAR;
          else if (decoder_bad_request) state_d = STATE_BAD_REQUEST;
          else state_d = STATE_BAD_ADDRESS;
        end
      end
      STATE_BAD_REQUEST: begin
        responder_send = 1'b1;
        responder_status = STATUS_BAD_REQUEST;
        state_d = STATE_IDLE;
      end
      STATE_BAD_ADDRESS: begin
        responder_send = 1'b1;
        responder_status = STATUS_BAD_ADDRESS;
        state_d = STATE_IDLE;
      end
      STATE_BOOT: begin
        limit_d = start_q;
        state_d = STATE_INVERT;
      end
      STATE_CLEAR: begin
        limit_d = start_q;
        responder_send = 1'b1;
        state_d = STATE_INVERT;
      end
      STATE_SEARCH: state_d = STATE_COUNTDOWN;
      STATE_COUNTDOWN: begin
        if (countdown_done) begin
          responder_send = 1'b1;
          state_d = STATE_INVERT;
          if (!countdown_found) begin
            responder_status = STATUS_OUT_OF_MEMORY;
            state_d = STATE_IDLE;
          end
        end
      end
      STATE_MEASURE: state_d = STATE_CHECK;
      STATE_CHECK: begin
        responder_send = 1'b1;
        state_d = STATE_INVERT;
        if (past_limit_q | inverters_holds_free) begin
          responder_status = STATUS_BAD_ADDRESS;
          state_d = STATE_IDLE;
        end
      end
      STATE_INVERT: state_d = STATE_IDLE;
      default: ;
    endcase
    if (rst) begin
      state_d = STATE_BOOT;
      start_d = HEAP_CHUNKS;
      span_d = LONGEST_SPAN;
    end
  end

  assign rsp_valid = responder_rsp_valid;
  assign rsp_status = responder_rsp_status;
  assign rsp_addr = responder_rsp_addr;

  always @(posedge clk) begin
    state_q <= state_d;
    start_q <= start_d;
    span_q <= span_d;
    limit_q <= limit_d;
    past_limit_q <= last >= {1'b0, limit_q};
  end

  ema_256_exact_request_decoder decoder (
    .op(req_op),
    .size(req_size),
    .addr(req_addr),
    .alloc(decoder_alloc),
    .free(decoder_free),
    .init(decoder_init),
    .bad_request(decoder_bad_request),
    .op_is_init(decoder_op_is_init),
    .index(decoder_index)
  );

  ema_256_exact_chunk_counter counter (
    .size(req_size),
    .to_the_end(decoder_op_is_init),
    .span(counter_span)
  );

  ema_256_exact_level_selectors selectors (
    .clk(clk),
    .search(req_valid & req_ready & decoder_alloc),
    .span(counter_span),
    .active(selectors_active),
    .selected(selectors_selected)
  );

  ema_256_exact_bit_vector vector (
    .clk(clk),
    .clear((state_q == STATE_BOOT) | (state_q == STATE_CLEAR)),
    .write(state_q == STATE_INVERT),
    .inverted(inverters_inverted),
    .used(vector_used)
  );

  ema_256_exact_or_prefix or_prefix (
    .used(vector_used),
    .active(selectors_active),
    .selected(selectors_selected),
    .free_window(or_prefix_free_window)
  );

  ema_256_exact_countdown countdown (
    .clk(clk),
    .rst(rst),
    .load(state_q == STATE_SEARCH),
    .candidates(or_prefix_free_window),
    .done(countdown_done),
    .found(countdown_found),
    .address(countdown_address)
  );

  ema_256_exact_inverters inverters (
    .clk(clk),
    .first(inverters_first),
    .last(last),
    .used(vector_used),
    .inverted(inverters_inverted),
    .holds_free(inverters_holds_free)
  );

  ema_256_exact_responder responder (
    .clk(clk),
    .rst(rst),
    .send(responder_send),
    .status(responder_status),
    .allocating(state_q == STATE_COUNTDOWN),
    .index(countdown_address),
    .rsp_valid(responder_rsp_valid),
    .rsp_ready(rsp_ready),
    .rsp_status(responder_rsp_status),
    .rsp_addr(responder_rsp_addr)
  );
endmodule

// Turns a request's bytes into minimum blocks, and refuses what needs no state to refuse.
// At most one of alloc, free, init and bad_request is high; none means a bad address.
// index is the block to free, or the number of blocks to manage.
module ema_256_exact_request_decoder (
  input  wire [1:0]  op,
  input  wire [31:0] size,
  input  wire [31:0] addr,
  output wire        alloc,
  output wire        free,
  output wire        init,
  output wire        bad_request,
  output wire        op_is_init,
  output reg  [8:0]  index
);
  localparam [3:0] BLOCK_MASK = 4'd15;
  localparam [8:0] BLOCKS = 9'h100;
  localparam [1:0] OP_ALLOC = 2'd0;
  localparam [1:0] OP_FREE = 2'd1;
  localparam [1:0] OP_INIT = 2'd2;
  localparam [28:0] ORIGIN_BLOCK = 29'd0;
  localparam [3:0] ORIGIN_BYTE = 4'd0;

  wire [12:0] low_size;
  wire        high_size;
  wire [28:0] number;

  assign low_size = size[12:0];
  assign high_size = |size[31:13];
  assign op_is_init = op == OP_INIT;
  assign number = {1'b0, addr[31:4]} - ORIGIN_BLOCK;

  always @* begin
    if (op_is_init) index = low_size[12:4];
    else index = number[8:0];
  end

  assign alloc = (op == OP_ALLOC) & (|size);
  assign init = op_is_init & (|size) & !high_size & !(|(size & {28'd0, BLOCK_MASK})) &
      (low_size[12:4] <= BLOCKS);
  assign bad_request = !alloc & !init & ((op != OP_FREE) | !(|size));
  assign free = (op == OP_FREE) & (|size) & ((addr & {28'd0, BLOCK_MASK}) == {28'd0, ORIGIN_BYTE})
      & (number < {20'd0, BLOCKS});

  wire unused = &{1'b0, low_size[3:0]};
endmodule

// span is the chunks that hold size, less one. It saturates at all ones, which is more than
// the heap has, so only the bits of a size that can fit go through the adder.
module ema_256_exact_chunk_counter (
  input  wire [31:0] size,
  input  wire        to_the_end,
  output reg  [8:0]  span
);
  localparam [8:0] LONGEST = 9'h1ff;

  wire [12:0] low_size;
  wire [12:0] last_byte;

  assign low_size = size[12:0];
  assign last_byte = low_size - 13'd1;

  always @* begin
    if (to_the_end | (|size[31:13])) span = LONGEST;
    else span = last_byte[12:4];
  end

  wire unused = &{1'b0, last_byte[3:0]};
endmodule

// Selects the levels of the OR-prefix circuit whose shifts add up to the window less one, for a
// request of span + 1 chunks. active is high for one cycle, unless no such window exists.
module ema_256_exact_level_selectors (
  input  wire        clk,
  input  wire        search,
  input  wire [8:0]  span,
  output wire        active,
  output wire [15:0] selected
);
  wire [9:0]  reach;
  reg         searching_q;
  reg  [15:0] lines_d;
  reg  [15:0] lines_q;

  assign reach = {1'b0, span} + 10'd1;

  always @* begin
    lines_d = lines_q;
    lines_d[0] = |reach[9:1];
    lines_d[8] = reach[0] & (|reach[9:1]);
    lines_d[1] = |reach[9:2];
    lines_d[9] = reach[1] & (|reach[9:2]);
    lines_d[2] = |reach[9:3];
    lines_d[10] = reach[2] & (|reach[9:3]);
    lines_d[3] = |reach[9:4];
    lines_d[11] = reach[3] & (|reach[9:4]);
    lines_d[4] = |reach[9:5];
    lines_d[12] = reach[4] & (|reach[9:5]);
    lines_d[5] = |reach[9:6];
    lines_d[13] = reach[5] & (|reach[9:6]);
    lines_d[6] = |reach[9:7];
    lines_d[14] = reach[6] & (|reach[9:7]);
    lines_d[7] = |reach[9:8];
    lines_d[15] = reach[7] & (|reach[9:8]);
  end

  assign active = searching_q;
  assign selected = lines_q;

  always @(posedge clk) begin
    searching_q <= search & !reach[9];
    lines_q <= lines_d;
  end
endmodule

// One flip-flop a chunk: 1 is used, 0 is free.
module ema_256_exact_bit_vector (
  input  wire        clk,
  input  wire        clear,
  input  wire        write,
  input  wire [255:0] inverted,
  output wire [255:0] used
);
  reg  [255:0] chunks_d;
  reg  [255:0] chunks_q;

  always @* begin
    chunks_d = chunks_q;
    if (clear) chunks_d = 256'd0;
    else if (write) chunks_d = inverted;
  end

  assign used = chunks_q;

  always @(posedge clk) begin
    chunks_q <= chunks_d;
  end
endmodule

// Bit i of free_window says that the window from chunk i up is free; all are 0 unless active.
// Level j + 1 ORs each node of level j with the one 2^j further on, if selected, and so doubles
// the window; the selected levels must be the lowest ones. For an exact fit, further bits of
// selected each lengthen the window by a smaller power of two.
module ema_256_exact_or_prefix (
  input  wire [255:0] used,
  input  wire        active,
  input  wire [15:0] selected,
  output wire [255:0] free_window
);
  wire [255:0] level_0;
  reg  [254:0] level_1;
  reg  [252:0] level_2;
  reg  [248:0] level_3;
  reg  [240:0] level_4;
  reg  [224:0] level_5;
  reg  [192:0] level_6;
  reg  [128:0] level_7;
  reg         level_8;
  reg         last_windows_0;
  reg  [1:0]  last_windows_1;
  reg  [3:0]  last_windows_2;
  reg  [7:0]  last_windows_3;
  reg  [15:0] last_windows_4;
  reg  [31:0] last_windows_5;
  reg  [63:0] last_windows_6;
  reg  [127:0] last_windows_7;
  wire [255:0] extended_0;
  reg  [255:0] extended_1;
  reg  [255:0] extended_2;
  reg  [255:0] extended_3;
  reg  [255:0] extended_4;
  reg  [255:0] extended_5;
  reg  [255:0] extended_6;
  reg  [255:0] extended_7;
  reg  [255:0] extended_8;
  reg  [255:0] free;

  always @* begin
    if (active) free = ~used;
    else free = 256'd0;
  end

  assign level_0 = ~free;

  always @* begin
    if (selected[0]) begin
      level_1 = level_0[254:0] | level_0[255:1];
      last_windows_0 = 1'b0;
    end
    else begin
      level_1 = level_0[254:0];
      last_windows_0 = !level_0[255];
    end
  end

  always @* begin
    if (selected[1]) begin
      level_2 = level_1[252:0] | level_1[254:2];
      last_windows_1 = 2'd0;
    end
    else begin
      level_2 = level_1[252:0];
      last_windows_1 = ~level_1[254:253];
    end
  end

  always @* begin
    if (selected[2]) begin
      level_3 = level_2[248:0] | level_2[252:4];
      last_windows_2 = 4'd0;
    end
    else begin
      level_3 = level_2[248:0];
      last_windows_2 = ~level_2[252:249];
    end
  end

  always @* begin
    if (selected[3]) begin
      level_4 = level_3[240:0] | level_3[248:8];
      last_windows_3 = 8'd0;
    end
    else begin
      level_4 = level_3[240:0];
      last_windows_3 = ~level_3[248:241];
    end
  end

  always @* begin
    if (selected[4]) begin
      level_5 = level_4[224:0] | level_4[240:16];
      last_windows_4 = 16'd0;
    end
    else begin
      level_5 = level_4[224:0];
      last_windows_4 = ~level_4[240:225];
    end
  end

  always @* begin
    if (selected[5]) begin
      level_6 = level_5[192:0] | level_5[224:32];
      last_windows_5 = 32'd0;
    end
    else begin
      level_6 = level_5[192:0];
      last_windows_5 = ~level_5[224:193];
    end
  end

  always @* begin
    if (selected[6]) begin
      level_7 = level_6[128:0] | level_6[192:64];
      last_windows_6 = 64'd0;
    end
    else begin
      level_7 = level_6[128:0];
      last_windows_6 = ~level_6[192:129];
    end
  end

  always @* begin
    if (selected[7]) begin
      level_8 = level_7[0] | level_7[128];
      last_windows_7 = 128'd0;
    end
    else begin
      level_8 = level_7[0];
      last_windows_7 = ~level_7[128:1];
    end
  end

  assign extended_0 = {last_windows_0, last_windows_1, last_windows_2, last_windows_3,
      last_windows_4, last_windows_5, last_windows_6, last_windows_7, !level_8};

  always @* begin
    if (selected[8]) extended_1 = extended_0 & {1'b0, extended_0[255:1]};
    else extended_1 = extended_0;
  end

  always @* begin
    if (selected[9]) extended_2 = extended_1 & {2'd0, extended_1[255:2]};
    else extended_2 = extended_1;
  end

  always @* begin
    if (selected[10]) extended_3 = extended_2 & {4'd0, extended_2[255:4]};
    else extended_3 = extended_2;
  end

  always @* begin
    if (selected[11]) extended_4 = extended_3 & {8'd0, extended_3[255:8]};
    else extended_4 = extended_3;
  end

  always @* begin
    if (selected[12]) extended_5 = extended_4 & {16'd0, extended_4[255:16]};
    else extended_5 = extended_4;
  end

  always @* begin
    if (selected[13]) extended_6 = extended_5 & {32'd0, extended_5[255:32]};
    else extended_6 = extended_5;
  end

  always @* begin
    if (selected[14]) extended_7 = extended_6 & {64'd0, extended_6[255:64]};
    else extended_7 = extended_6;
  end

  always @* begin
    if (selected[15]) extended_8 = extended_7 & {128'd0, extended_7[255:128]};
    else extended_8 = extended_7;
  end

  assign free_window = extended_8;
endmodule

// The addresses still in the running. A candidate is enabled on the next edge, and stays so
// while its column is kept. A row drops out through its flip-flops' reset, which costs no LUT.
module ema_256_exact_address_enables (
  input  wire        clk,
  input  wire [255:0] candidates,
  input  wire [15:0] drop_rows,
  input  wire [15:0] keep_columns,
  output wire [255:0] enabled
);
  reg  [15:0] row_0_d;
  reg  [15:0] row_0_q;
  reg  [15:0] row_1_d;
  reg  [15:0] row_1_q;
  reg  [15:0] row_2_d;
  reg  [15:0] row_2_q;
  reg  [15:0] row_3_d;
  reg  [15:0] row_3_q;
  reg  [15:0] row_4_d;
  reg  [15:0] row_4_q;
  reg  [15:0] row_5_d;
  reg  [15:0] row_5_q;
  reg  [15:0] row_6_d;
  reg  [15:0] row_6_q;
  reg  [15:0] row_7_d;
  reg  [15:0] row_7_q;
  reg  [15:0] row_8_d;
  reg  [15:0] row_8_q;
  reg  [15:0] row_9_d;
  reg  [15:0] row_9_q;
  reg  [15:0] row_10_d;
  reg  [15:0] row_10_q;
  reg  [15:0] row_11_d;
  reg  [15:0] row_11_q;
  reg  [15:0] row_12_d;
  reg  [15:0] row_12_q;
  reg  [15:0] row_13_d;
  reg  [15:0] row_13_q;
  reg  [15:0] row_14_d;
  reg  [15:0] row_14_q;
  reg  [15:0] row_15_d;
  reg  [15:0] row_15_q;

  always @* begin
    if (drop_rows[0]) row_0_d = 16'd0;
    else row_0_d = candidates[15:0] | (row_0_q & keep_columns);
  end

  always @* begin
    if (drop_rows[1]) row_1_d = 16'd0;
    else row_1_d = candidates[31:16] | (row_1_q & keep_columns);
  end

  always @* begin
    if (drop_rows[2]) row_2_d = 16'd0;
    else row_2_d = candidates[47:32] | (row_2_q & keep_columns);
  end

  always @* begin
    if (drop_rows[3]) row_3_d = 16'd0;
    else row_3_d = candidates[63:48] | (row_3_q & keep_columns);
  end

  always @* begin
    if (drop_rows[4]) row_4_d = 16'd0;
    else row_4_d = candidates[79:64] | (row_4_q & keep_columns);
  end

  always @* begin
    if (drop_rows[5]) row_5_d = 16'd0;
    else row_5_d = candidates[95:80] | (row_5_q & keep_columns);
  end

  always @* begin
    if (drop_rows[6]) row_6_d = 16'd0;
    else row_6_d = candidates[111:96] | (row_6_q & keep_columns);
  end

  always @* begin
    if (drop_rows[7]) row_7_d = 16'd0;
    else row_7_d = candidates[127:112] | (row_7_q & keep_columns);
  end

  always @* begin
    if (drop_rows[8]) row_8_d = 16'd0;
    else row_8_d = candidates[143:128] | (row_8_q & keep_columns);
  end

  always @* begin
    if (drop_rows[9]) row_9_d = 16'd0;
    else row_9_d = candidates[159:144] | (row_9_q & keep_columns);
  end

  always @* begin
    if (drop_rows[10]) row_10_d = 16'd0;
    else row_10_d = candidates[175:160] | (row_10_q & keep_columns);
  end

  always @* begin
    if (drop_rows[11]) row_11_d = 16'd0;
    else row_11_d = candidates[191:176] | (row_11_q & keep_columns);
  end

  always @* begin
    if (drop_rows[12]) row_12_d = 16'd0;
    else row_12_d = candidates[207:192] | (row_12_q & keep_columns);
  end

  always @* begin
    if (drop_rows[13]) row_13_d = 16'd0;
    else row_13_d = candidates[223:208] | (row_13_q & keep_columns);
  end

  always @* begin
    if (drop_rows[14]) row_14_d = 16'd0;
    else row_14_d = candidates[239:224] | (row_14_q & keep_columns);
  end

  always @* begin
    if (drop_rows[15]) row_15_d = 16'd0;
    else row_15_d = candidates[255:240] | (row_15_q & keep_columns);
  end

  assign enabled = {row_15_q, row_14_q, row_13_q, row_12_q, row_11_q, row_10_q, row_9_q, row_8_q,
      row_7_q, row_6_q, row_5_q, row_4_q, row_3_q, row_2_q, row_1_q, row_0_q};

  always @(posedge clk) begin
    row_0_q <= row_0_d;
    row_1_q <= row_1_d;
    row_2_q <= row_2_d;
    row_3_q <= row_3_d;
    row_4_q <= row_4_d;
    row_5_q <= row_5_d;
    row_6_q <= row_6_d;
    row_7_q <= row_7_d;
    row_8_q <= row_8_d;
    row_9_q <= row_9_d;
    row_10_q <= row_10_d;
    row_11_q <= row_11_d;
    row_12_q <= row_12_d;
    row_13_q <= row_13_d;
    row_14_q <= row_14_d;
    row_15_q <= row_15_d;
  end
endmodule

// The detect-first tree: ORs one address bit over the enabled addresses.
// one_rows and one_columns say where that bit is 1.
module ema_256_exact_detect_first (
  input  wire [255:0] enabled,
  input  wire [15:0] one_rows,
  input  wire [15:0] one_columns,
  output wire        any_one,
  output wire        any_enabled
);
  wire [15:0] row_0;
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
  wire [15:0] in_row;
  wire [15:0] in_column;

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
// a 1 there, those with a 0 drop out. candidates must be 0 except with load. done is high for one
// cycle, after as many as an address has bits. A load must wait until the edge after that.
module ema_256_exact_countdown (
  input  wire        clk,
  input  wire        rst,
  input  wire        load,
  input  wire [255:0] candidates,
  output wire        done,
  output wire        found,
  output wire [7:0]  address
);
  localparam [15:0] EVERY_COLUMN = 16'hffff;
  localparam [8:0] FIRST_STEP = 9'h100;

  wire [15:0] one_rows;
  wire [15:0] one_columns;
  reg  [8:0]  step_d;
  reg  [8:0]  step_q;
  reg  [7:0]  decided_q;
  reg  [15:0] enables_drop_rows;
  reg  [15:0] enables_keep_columns;
  wire [255:0] enables_enabled;
  wire        tree_any_one;
  wire        tree_any_enabled;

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

  always @* begin
    enables_drop_rows = 16'd0;
    enables_keep_columns = EVERY_COLUMN;
    if (!(|step_q[8:1])) enables_keep_columns = 16'd0;
    else if (tree_any_one) begin
      if (|step_q[8:5]) enables_drop_rows = ~one_rows;
      else enables_keep_columns = one_columns;
    end
  end

  always @* begin
    step_d = {1'b0, step_q[8:1]};
    if (load) step_d = FIRST_STEP;
    if (rst) step_d = 9'd0;
  end

  assign done = step_q[0];
  assign found = tree_any_enabled;
  assign address = decided_q;

  always @(posedge clk) begin
    step_q <= step_d;
    decided_q <= {decided_q[6:0], tree_any_one};
  end

  ema_256_exact_address_enables enables (
    .clk(clk),
    .candidates(candidates),
    .drop_rows(enables_drop_rows),
    .keep_columns(enables_keep_columns),
    .enabled(enables_enabled)
  );

  ema_256_exact_detect_first tree (
    .enabled(enables_enabled),
    .one_rows(one_rows),
    .one_columns(one_columns),
    .any_one(tree_any_one),
    .any_enabled(tree_any_enabled)
  );
endmodule

// Bit i of onward says that i is at least position.
module ema_256_exact_thermometer (
  input  wire [5:0]  position,
  output wire [15:0] onward
);
  localparam [15:0] ONES = 16'hffff;

  assign onward = ONES << position;
endmodule

// Bit i of onward says that i is at least position.
module ema_256_exact_thermometer_1 (
  input  wire [3:0]  position,
  output wire [15:0] onward
);
  localparam [15:0] ONES = 16'hffff;

  assign onward = ONES << position;
endmodule

// Spreads row and column lines over the chunks, with four inputs to each. A head row takes
// head_columns, a tail row takes tail_columns, and a row that is both is set throughout.
module ema_256_exact_grid (
  input  wire [15:0] head_rows,
  input  wire [15:0] head_columns,
  input  wire [15:0] tail_rows,
  input  wire [15:0] tail_columns,
  output wire [255:0] cells
);
  localparam [15:0] WHOLE_ROW = 16'hffff;

  reg  [15:0] row_0;
  reg  [15:0] row_1;
  reg  [15:0] row_2;
  reg  [15:0] row_3;
  reg  [15:0] row_4;
  reg  [15:0] row_5;
  reg  [15:0] row_6;
  reg  [15:0] row_7;
  reg  [15:0] row_8;
  reg  [15:0] row_9;
  reg  [15:0] row_10;
  reg  [15:0] row_11;
  reg  [15:0] row_12;
  reg  [15:0] row_13;
  reg  [15:0] row_14;
  reg  [15:0] row_15;

  always @* begin
    if (head_rows[0] & tail_rows[0]) row_0 = WHOLE_ROW;
    else if (head_rows[0]) row_0 = head_columns;
    else if (tail_rows[0]) row_0 = tail_columns;
    else row_0 = 16'd0;
  end

  always @* begin
    if (head_rows[1] & tail_rows[1]) row_1 = WHOLE_ROW;
    else if (head_rows[1]) row_1 = head_columns;
    else if (tail_rows[1]) row_1 = tail_columns;
    else row_1 = 16'd0;
  end

  always @* begin
    if (head_rows[2] & tail_rows[2]) row_2 = WHOLE_ROW;
    else if (head_rows[2]) row_2 = head_columns;
    else if (tail_rows[2]) row_2 = tail_columns;
    else row_2 = 16'd0;
  end

  always @* begin
    if (head_rows[3] & tail_rows[3]) row_3 = WHOLE_ROW;
    else if (head_rows[3]) row_3 = head_columns;
    else if (tail_rows[3]) row_3 = tail_columns;
    else row_3 = 16'd0;
  end

  always @* begin
    if (head_rows[4] & tail_rows[4]) row_4 = WHOLE_ROW;
    else if (head_rows[4]) row_4 = head_columns;
    else if (tail_rows[4]) row_4 = tail_columns;
    else row_4 = 16'd0;
  end

  always @* begin
    if (head_rows[5] & tail_rows[5]) row_5 = WHOLE_ROW;
    else if (head_rows[5]) row_5 = head_columns;
    else if (tail_rows[5]) row_5 = tail_columns;
    else row_5 = 16'd0;
  end

  always @* begin
    if (head_rows[6] & tail_rows[6]) row_6 = WHOLE_ROW;
    else if (head_rows[6]) row_6 = head_columns;
    else if (tail_rows[6]) row_6 = tail_columns;
    else row_6 = 16'd0;
  end

  always @* begin
    if (head_rows[7] & tail_rows[7]) row_7 = WHOLE_ROW;
    else if (head_rows[7]) row_7 = head_columns;
    else if (tail_rows[7]) row_7 = tail_columns;
    else row_7 = 16'd0;
  end

  always @* begin
    if (head_rows[8] & tail_rows[8]) row_8 = WHOLE_ROW;
    else if (head_rows[8]) row_8 = head_columns;
    else if (tail_rows[8]) row_8 = tail_columns;
    else row_8 = 16'd0;
  end

  always @* begin
    if (head_rows[9] & tail_rows[9]) row_9 = WHOLE_ROW;
    else if (head_rows[9]) row_9 = head_columns;
    else if (tail_rows[9]) row_9 = tail_columns;
    else row_9 = 16'd0;
  end

  always @* begin
    if (head_rows[10] & tail_rows[10]) row_10 = WHOLE_ROW;
    else if (head_rows[10]) row_10 = head_columns;
    else if (tail_rows[10]) row_10 = tail_columns;
    else row_10 = 16'd0;
  end

  always @* begin
    if (head_rows[11] & tail_rows[11]) row_11 = WHOLE_ROW;
    else if (head_rows[11]) row_11 = head_columns;
    else if (tail_rows[11]) row_11 = tail_columns;
    else row_11 = 16'd0;
  end

  always @* begin
    if (head_rows[12] & tail_rows[12]) row_12 = WHOLE_ROW;
    else if (head_rows[12]) row_12 = head_columns;
    else if (tail_rows[12]) row_12 = tail_columns;
    else row_12 = 16'd0;
  end

  always @* begin
    if (head_rows[13] & tail_rows[13]) row_13 = WHOLE_ROW;
    else if (head_rows[13]) row_13 = head_columns;
    else if (tail_rows[13]) row_13 = tail_columns;
    else row_13 = 16'd0;
  end

  always @* begin
    if (head_rows[14] & tail_rows[14]) row_14 = WHOLE_ROW;
    else if (head_rows[14]) row_14 = head_columns;
    else if (tail_rows[14]) row_14 = tail_columns;
    else row_14 = 16'd0;
  end

  always @* begin
    if (head_rows[15] & tail_rows[15]) row_15 = WHOLE_ROW;
    else if (head_rows[15]) row_15 = head_columns;
    else if (tail_rows[15]) row_15 = tail_columns;
    else row_15 = 16'd0;
  end

  assign cells = {row_15, row_14, row_13, row_12, row_11, row_10, row_9, row_8, row_7, row_6,
      row_5, row_4, row_3, row_2, row_1, row_0};
endmodule

// One cycle after first and last, inverted is used with those chunks inverted, and holds_free
// says whether any of them is free. The range may run past the end.
module ema_256_exact_inverters (
  input  wire        clk,
  input  wire [8:0]  first,
  input  wire [9:0]  last,
  input  wire [255:0] used,
  output wire [255:0] inverted,
  output wire        holds_free
);
  wire [15:0] after_first_row;
  wire [15:0] after_last_row;
  wire [15:0] after_last_column;
  wire [15:0] covered;
  wire [5:0]  first_row_position;
  wire [15:0] first_row_onward;
  wire [5:0]  last_row_position;
  wire [15:0] last_row_onward;
  wire [15:0] first_column_onward;
  wire [15:0] last_column_onward;
  reg  [15:0] head_rows_q;
  reg  [15:0] tail_rows_q;
  reg  [15:0] head_columns_d;
  reg  [15:0] head_columns_q;
  reg  [15:0] tail_columns_q;
  wire [255:0] range_cells;

  assign first_row_position = {1'b0, first[8:4]};
  assign last_row_position = last[9:4];
  assign after_first_row = {first_row_onward[14:0], 1'b0};
  assign after_last_row = {last_row_onward[14:0], 1'b0};
  assign after_last_column = {last_column_onward[14:0], 1'b0};
  assign covered = first_row_onward & ~after_last_row;

  always @* begin
    head_columns_d = first_column_onward;
    if (first_row_position == last_row_position) head_columns_d = first_column_onward &
        ~after_last_column;
  end

  assign inverted = used ^ range_cells;
  assign holds_free = |(range_cells & ~used);

  always @(posedge clk) begin
    head_rows_q <= covered & ~(after_first_row & last_row_onward);
    tail_rows_q <= covered & after_first_row;
    head_columns_q <= head_columns_d;
    tail_columns_q <= ~after_last_column;
  end

  ema_256_exact_thermometer first_row (
    .position(first_row_position),
    .onward(first_row_onward)
  );

  ema_256_exact_thermometer last_row (
    .position(last_row_position),
    .onward(last_row_onward)
  );

  ema_256_exact_thermometer_1 first_column (
    .position(first[3:0]),
    .onward(first_column_onward)
  );

  ema_256_exact_thermometer_1 last_column (
    .position(last[3:0]),
    .onward(last_column_onward)
  );

  ema_256_exact_grid range (
    .head_rows(head_rows_q),
    .head_columns(head_columns_q),
    .tail_rows(tail_rows_q),
    .tail_columns(tail_columns_q),
    .cells(range_cells)
  );

  wire unused = &{1'b0, last_column_onward[15]};
endmodule

// Holds one response until it is taken, and shows zeros otherwise.
// send may be high only while it holds none, or on the edge that takes the one it holds.
module ema_256_exact_responder (
  input  wire        clk,
  input  wire        rst,
  input  wire        send,
  input  wire [1:0]  status,
  input  wire        allocating,
  input  wire [7:0]  index,
  output wire        rsp_valid,
  input  wire        rsp_ready,
  output reg  [1:0]  rsp_status,
  output reg  [31:0] rsp_addr
);
  localparam [31:0] ORIGIN = 32'd0;
  localparam [1:0] STATUS_OK = 2'd0;

  reg         valid_d;
  reg         valid_q;
  reg  [1:0]  held_status_d;
  reg  [1:0]  held_status_q;
  reg         held_alloc_d;
  reg         held_alloc_q;
  reg  [7:0]  held_index_d;
  reg  [7:0]  held_index_q;

  always @* begin
    valid_d = valid_q;
    held_status_d = held_status_q;
    held_alloc_d = held_alloc_q;
    held_index_d = held_index_q;
    if (!valid_q | rsp_ready) begin
      valid_d = send;
      held_status_d = status;
      held_alloc_d = allocating;
      held_index_d = index;
    end
    if (rst) valid_d = 1'b0;
  end

  assign rsp_valid = valid_q;

  always @* begin
    rsp_status = 2'd0;
    rsp_addr = 32'd0;
    if (valid_q) begin
      rsp_status = held_status_q;
      if (held_alloc_q & (held_status_q == STATUS_OK)) rsp_addr = ORIGIN + {20'd0, held_index_q,
          4'd0};
    end
  end

  always @(posedge clk) begin
    valid_q <= valid_d;
    held_status_q <= held_status_d;
    held_alloc_q <= held_alloc_d;
    held_index_q <= held_index_d;
  end
endmodule

`default_nettype wire
