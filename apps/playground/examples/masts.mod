# No place is in range of both radio masts, so this has no
# answer, and the solver says why. Try a range of 2.

param range := 1.2;

var x := 0.5;
var y := 2.5;

minimize walk: (x - 0.5)^2 + (y - 2.5)^2;

subject to west_mast: (x + 1.5)^2 + y^2 <= range^2;
subject to east_mast: (x - 1.5)^2 + y^2 <= range^2;
