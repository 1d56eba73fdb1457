// The requests under way, oldest first, each with the edges left until its answer is due.
module formal_request_queue #(
  parameter DEPTH = 1, WIDTH = 1, LONGEST = 1
) (
  input  wire             clk, rst, push, pop, tick,
  input  wire [WIDTH-1:0] newest,
  input  wire [31:0]      deadline,
  output wire [WIDTH-1:0] oldest,
  output wire             pending, full, overdue
);
  localparam TIME = $clog2(LONGEST + 1);
  reg [DEPTH-1:0]       valid = 0;
  reg [DEPTH*WIDTH-1:0] requests = 0;
  reg [DEPTH*TIME-1:0]  time_left = 0;

  wire [DEPTH-1:0]       kept = valid >> pop;
  wire [DEPTH*WIDTH-1:0] kept_requests = pop ? requests >> WIDTH : requests;
  wire [DEPTH*TIME-1:0]  kept_time = pop ? time_left >> TIME : time_left;
  wire [DEPTH-1:0]       vacancy = ~kept & (kept << 1 | 1'b1);

  always @(posedge clk)
    for (int i = 0; i < DEPTH; i++) begin
      valid[i] <= !rst && (kept[i] || push && vacancy[i]);
      if (push && vacancy[i]) begin
        requests[i*WIDTH +: WIDTH] <= newest;
        time_left[i*TIME +: TIME] <= deadline - 1;
      end else begin
        requests[i*WIDTH +: WIDTH] <= kept_requests[i*WIDTH +: WIDTH];
        time_left[i*TIME +: TIME] <= kept_time[i*TIME +: TIME] - (tick && kept_time[i*TIME +: TIME] != 0);
      end
    end

  assign oldest = requests[WIDTH-1:0];
  assign pending = valid[0];
  assign full = valid[DEPTH-1];
  assign overdue = pending && time_left[TIME-1:0] == 0;
endmodule
