// The response queue shows what was pushed, unchanged and in order, if each push has a slot reserved.
// The proof follows one push, which may be any.
module formal_slot_ring (
  input wire              clk, wants_reset, wants_slot, wants_push, ready, follow,
  input wire [`WIDTH-1:0] pushed
);
  `include `PARAMETERS

  reg              started = 0, following = 0;
  reg [2:0]        promised = 0, stored = 0, ahead = 0;
  reg [`WIDTH-1:0] followed = 0;

  wire              room, valid;
  wire [`WIDTH-1:0] front;
  wire              rst = wants_reset || !started;
  wire              reserve = wants_slot && room, push = wants_push && promised != 0, taken = valid && ready;
  `TOP ring (.*);

  always @(posedge clk) begin
    started <= 1;
    promised <= promised + reserve - push;
    stored <= stored + push - taken;
    if (!following) {following, followed, ahead} <= {push && follow, pushed, 3'(stored - taken)};
    else if (taken) {following, ahead} <= {ahead != 0, 3'(ahead - 1)};
    if (rst) {following, promised, stored} <= 0;
  end

  always @* if (started) begin
    shows_an_answer_exactly_if_it_holds_one: assert (valid == (stored != 0));
    // An arbiter's queues are shorter, and hold whole responses.
    if (`WIDTH < 34) has_room_exactly_if_a_slot_is_left: assert (room == (promised + stored < UNDER_WAY));
    if (following && ahead == 0) answers_leave_unchanged_and_in_order: assert (front == followed);
    an_answer_waits_behind_another: cover (following && ahead != 0);
  end
endmodule
