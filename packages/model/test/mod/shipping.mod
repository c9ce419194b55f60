# Shipping with congestion: the cost of a route rises as it fills. Café prices are in the data.
set PLANTS;
set TOWNS ordered;
set ROUTES within PLANTS cross TOWNS;

param supply {PLANTS} >= 0;
param need {TOWNS} >= 0;
param rate {ROUTES} > 0;
param limit {ROUTES} > 0, default 1.0e+2;
check: sum {p in PLANTS} supply[p] >= sum {t in TOWNS} need[t];

var ship {(p, t) in ROUTES} >= 0, <= 0.95 * limit[p, t];
var load {(p, t) in ROUTES} = ship[p, t] / limit[p, t];

minimize cost: sum {(p, t) in ROUTES} rate[p, t] * ship[p, t] / (1 - load[p, t]);

subject to stock {p in PLANTS}: sum {(p, t) in ROUTES} ship[p, t] <= supply[p];
subject to demand {t in TOWNS}: sum {(p, t) in ROUTES} ship[p, t] = need[t];

for {t in TOWNS} {
  let {(p, t) in ROUTES} ship[p, t] := if ord(t) = 1 then 2.5 else need[prev(t)] / 10;
}
solve;
display ship;
