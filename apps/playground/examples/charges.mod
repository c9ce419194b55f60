# Thomson's problem: equal charges on a sphere push each
# other apart. It takes long enough to watch, or to stop.

param n := 200;

var x {1..n} := Normal(0, 0.6);
var y {1..n} := Normal(0, 0.6);
var z {1..n} := Normal(0, 0.6);

minimize energy: sum {i in 1..n, j in i+1..n}
  1 / sqrt((x[i]-x[j])^2 + (y[i]-y[j])^2 + (z[i]-z[j])^2);

subject to on_sphere {i in 1..n}:
  x[i]^2 + y[i]^2 + z[i]^2 = 1;
