# Thomson's problem: equal charges on a sphere push each
# other apart. It takes long enough to watch, or to stop.

param n := 200;
param angle {1..n} := Uniform(0, 6.28);
param level {1..n} := Uniform(-1, 1);
param ring {i in 1..n} := sqrt(1 - level[i]^2);

var x {i in 1..n} := ring[i] * cos(angle[i]);
var y {i in 1..n} := ring[i] * sin(angle[i]);
var z {i in 1..n} := level[i];

minimize energy: sum {i in 1..n, j in i+1..n}
  1 / sqrt((x[i]-x[j])^2 + (y[i]-y[j])^2 + (z[i]-z[j])^2);

subject to on_sphere {i in 1..n}:
  x[i]^2 + y[i]^2 + z[i]^2 = 1;
