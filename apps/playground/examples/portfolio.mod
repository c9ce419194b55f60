# The calmest mix of five made-up funds that earns 6%.
# Each moves with the market, and has a risk of its own.

set FUNDS;
param gain {FUNDS};
param market {FUNDS};
param own {FUNDS} >= 0;

var share {FUNDS} >= 0, <= 0.4, := 1 / card(FUNDS);
var exposure = sum {f in FUNDS} market[f] * share[f];
var scatter = sum {f in FUNDS} (own[f] * share[f])^2;

minimize risk: sqrt(exposure^2 + scatter);

subject to all_invested: sum {f in FUNDS} share[f] = 1;
subject to earns: sum {f in FUNDS} gain[f] * share[f] >= 6;

data;
param: FUNDS:  gain  market  own :=
  bonds         3.0     1      4
  property      5.0    14     10
  utilities     6.0     8      7
  industry      8.0    16      6
  startups     11.0    24     20;
