// How every kind of step begins: the core, driven as `step` says.
`include "step.vh"
localparam UNKNOWN = 3, WAIT = 14, RESET = 15;

reg [15:0] cycle = 0;
always @(posedge clk) cycle <= cycle + 1;
wire first = cycle == 0;
wire is_request = step < WAIT;

// A longer reset ends with two cycles like these.
wire               rst = step == RESET && cycle < 2;
wire [OP_BITS-1:0] req_op = first && is_request && step != UNKNOWN ? step : any_op;
wire               req_ready, rsp_valid;
wire [1:0]         rsp_status;
wire [31:0]        rsp_addr;
wire               mem_valid, mem_ready, mem_we, mem_rvalid;
wire [31:0]        mem_addr, mem_wdata, mem_rdata;
`TOP core (.*);

// A step's own file says in which cycle it assumes these, and sets `assumed` if they held.
wand invariant;
wire accepted = req_valid && req_ready;
wire begins_as_named = accepted == is_request && !(step == UNKNOWN && SERVED[req_op]);
reg  assumed = 0;
assign last = assumed && cycle == rest_due;
