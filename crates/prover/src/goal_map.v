// The goal of an assertion is that it fails, and that of a cover that it holds.
module \$assert (input A, EN);
  formal_goal _TECHMAP_REPLACE_ (.met(EN && !A));
endmodule

module \$cover (input A, EN);
  formal_goal _TECHMAP_REPLACE_ (.met(EN && A));
endmodule
