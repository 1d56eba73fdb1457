  // For how many edges on end the reset has been active; and for how many it has not, up to 2.
  integer resets = 0, idle_edges = 0;
  reg was_reset = 0, is_stopped = 0;
  initial failed = 0;

  // Only the first fault is told, as others follow from it.
  task fail(input [8*100-1:0] why);
    if (!is_stopped) begin
      is_stopped = 1;
      failed <= 1;
      if (!QUIET) begin
        $display("%m: at time %0t, %0s", $time, why);
        describe;
      end
    end
  endtask

  function is_unknown(input [127:0] bits);
    is_unknown = ^bits !== 1'b0 && ^bits !== 1'b1;
  endfunction

  always @(posedge clock)
    if (in_reset === 1'b1) begin
      resets = resets + 1;
      was_reset = was_reset || resets >= 2;
      start_afresh;
    end else begin
      if (was_reset && is_unknown(in_reset)) fail("your logic leaves the reset unknown");
      if (resets == 1 && was_reset) fail("your logic gave a reset of one cycle, and the core needs two");
      if (!was_reset && is_used === 1'b1 && idle_edges > 1) fail("your logic uses the core before a reset of two cycles");
      resets = 0;
      if (idle_edges < 2) idle_edges = idle_edges + 1;
      if (was_reset && !is_stopped) check_this_edge;
    end
