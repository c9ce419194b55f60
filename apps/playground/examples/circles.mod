# Equal circles in a unit square, as large as they can be.
# Local optima abound: another start may do better.
# The page draws x, y and a radius as circles.

param n := 10;

var radius >= 0, := 0.05;
var x {1..n} := Uniform(0.1, 0.9);
var y {1..n} := Uniform(0.1, 0.9);

maximize size: radius;

subject to left   {i in 1..n}: x[i] >= radius;
subject to right  {i in 1..n}: x[i] + radius <= 1;
subject to bottom {i in 1..n}: y[i] >= radius;
subject to top    {i in 1..n}: y[i] + radius <= 1;

subject to apart {i in 1..n, j in i+1..n}:
  (x[i] - x[j])^2 + (y[i] - y[j])^2 >= 4 * radius^2;
