# A chain of rigid links hangs between two hooks, and
# part of it rests on the floor. The multiplier of a
# joint's lower bound is the weight that the floor bears.

param n := 20;
param link := 1.6 / n;
param ground := -0.45;

var x {i in 0..n} := i / n;
var y {i in 0..n} >= ground, := -0.4 * sin(3.14 * i / n);

minimize energy: sum {i in 1..n} (y[i-1] + y[i]) / 2;

subject to rigid {i in 1..n}:
  (x[i] - x[i-1])^2 + (y[i] - y[i-1])^2 = link^2;

fix x[0] := 0;  fix y[0] := 0;
fix x[n] := 1;  fix y[n] := 0;
