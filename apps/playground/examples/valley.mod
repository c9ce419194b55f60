# Rosenbrock's curved valley falls
# towards (1, 1), but a fence and a
# pond are in the way.
# Change a number and solve again.

var x := -1.2;
var y := 1;

minimize height:
  (1 - x)^2 + 10 * (y - x^2)^2;

# Stay inside one circle...
subject to fence:
  x^2 + (y - 0.2)^2 <= 1;

# ...and outside another.
subject to pond:
  (x + 0.1)^2 + (y - 0.65)^2 >= 0.3^2;
