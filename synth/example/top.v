// A self-test for the iCE40-HX8K breakout board. It allocates 48-byte objects until the heap is
// full, frees them all, and then asks for the whole heap, which only works if every block has merged.
// led[7] means passed and led[6] failed; led[5:0] is the number of objects that fitted.
`default_nettype none

module top (
  input  wire       clk,
  output wire [7:0] led
);
  localparam HEAP = 2048, OBJECT = 48, BLOCK = 64;
  localparam [1:0] ALLOC = 0, FREE = 1, OK = 0, OUT_OF_MEMORY = 1;
  localparam [2:0] FILL = 0, DRAIN = 1, WHOLE = 2, PASSED = 3, FAILED = 4;

  // An iCE40's flip-flops start at 0, and its block RAM needs a few microseconds to wake.
  reg  [7:0] uptime = 0;
  wire       rst = !uptime[7];
  always @(posedge clk) if (rst) uptime <= uptime + 1;

  reg  [2:0]  phase;
  reg  [5:0]  granted, freed;
  reg         asked;
  wire        req_valid = !asked && phase <= WHOLE;
  wire        req_ready, rsp_valid;
  wire [1:0]  rsp_status;
  wire [31:0] rsp_addr;

  heap heap (
    .clk(clk),
    .rst(rst),
    .req_valid(req_valid),
    .req_ready(req_ready),
    .req_op(phase == DRAIN ? FREE : ALLOC),
    .req_size(phase == WHOLE ? HEAP : OBJECT),
    .req_addr(freed * BLOCK),
    .rsp_valid(rsp_valid),
    .rsp_ready(1'b1),
    .rsp_status(rsp_status),
    .rsp_addr(rsp_addr)
  );

  always @(posedge clk)
    if (rst) begin
      {phase, granted, freed, asked} <= {FILL, 13'd0};
    end else if (req_valid && req_ready) begin
      asked <= 1;
    end else if (rsp_valid) begin
      asked <= 0;
      if (phase == FILL && rsp_status == OUT_OF_MEMORY) phase <= DRAIN;
      else if (rsp_status != OK) phase <= FAILED;
      else if (phase == FILL) begin
        granted <= granted + 1;
        if (rsp_addr != granted * BLOCK) phase <= FAILED;
      end else if (phase == DRAIN) begin
        freed <= freed + 1;
        if (freed + 1 == granted) phase <= WHOLE;
      end else phase <= PASSED;
    end

  assign led = {phase == PASSED, phase == FAILED, granted};
endmodule

`default_nettype wire
