# The most profitable way to run an alkylation plant, in which olefin and isobutane react over an acid catalyst.
# This is problem 114 of Hock and Schittkowski. The best daily profit is 1768.807.
#
#   karush solve examples/alkylation.mod

# Flows, in barrels a day; the acid is in thousands of pounds a day.
var olefin     >= 1e-5, <= 2000,  := 1745;
var recycled   >= 1e-5, <= 16000, := 12000;
var acid       >= 1e-5, <= 120,   := 110;
var alkylate   >= 1e-5, <= 5000,  := 3048;
var makeup     >= 1e-5, <= 2000,  := 1974;

# The state of the process and the quality of the product.
var strength    >= 85,  <= 93,  := 89.2;   # of the acid, in per cent by weight
var octane      >= 90,  <= 95,  := 92.8;
var ratio       >= 3,   <= 12,  := 8;      # of isobutane to olefin
var dilution    >= 1.2, <= 4,   := 3.6;
var performance >= 145, <= 162, := 145;

maximize profit:
  0.063 * alkylate * octane - 5.04 * olefin - 0.035 * recycled - 10 * acid - 3.36 * makeup;

subject to volume_balance:    1.22 * alkylate = olefin + makeup;
subject to acid_balance:      98000 * acid / (alkylate * dilution + 1000 * acid) = strength;
subject to isobutane_balance: (recycled + makeup) / olefin = ratio;

# Regressions predict four of the quantities, and each prediction must be right within a factor.
param tight := 0.99;
param loose := 0.9;

var predicted_dilution    = 35.82 - 0.222 * performance;
var predicted_performance = 3 * octane - 133;
var predicted_alkylate    = olefin * (1.12 + 0.13167 * ratio - 0.00667 * ratio^2);
var predicted_octane      = 57.425 + 1.098 * ratio - 0.038 * ratio^2 + 0.325 * strength;

subject to dilution_low:     predicted_dilution    >= loose * dilution;
subject to dilution_high:    predicted_dilution    <= dilution / loose;
subject to performance_low:  predicted_performance >= tight * performance;
subject to performance_high: predicted_performance <= performance / tight;
subject to alkylate_low:     predicted_alkylate    >= tight * alkylate;
subject to alkylate_high:    predicted_alkylate    <= alkylate / tight;
subject to octane_low:       predicted_octane      >= tight * octane;
subject to octane_high:      predicted_octane      <= octane / tight;
