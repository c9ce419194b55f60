# Goddard's rocket: how to spend the fuel to get highest?
# Full thrust at first, then less to spare the drag, and
# then none. The units make gravity and the radius 1.

param n := 1000;         # time steps

var step >= 0, := 1 / n;
var height {0..n} >= 1, := 1;
var speed {i in 0..n} >= 0, := i / n * (1 - i / n);
var mass {i in 0..n} >= 0.6, <= 1, := 1 - 0.4 * i / n;
var thrust {0..n} >= 0, <= 3.5, := 1.75;

var drag {i in 0..n} =
  310 * speed[i]^2 * exp(-500 * (height[i] - 1));
var push {i in 0..n} =
  (thrust[i] - drag[i]) / mass[i] - 1 / height[i]^2;

maximize summit: height[n];

subject to climb {i in 1..n}: height[i] - height[i-1]
  = step * (speed[i] + speed[i-1]) / 2;
subject to accelerate {i in 1..n}: speed[i] - speed[i-1]
  = step * (push[i] + push[i-1]) / 2;
subject to burn {i in 1..n}: mass[i] - mass[i-1]
  = -step * (thrust[i] + thrust[i-1]);

fix height[0] := 1;  fix speed[0] := 0;
fix mass[0] := 1;    fix mass[n] := 0.6;
