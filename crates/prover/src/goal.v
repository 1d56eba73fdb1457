// Yosys turns each of these cells into an output of the same name, which ABC tries to make high.
(* blackbox *)
module formal_goal (input wire met);
endmodule
