# The cheapest can that holds a litre. Lengths are in cm.
# The multiplier of "holds" is the price of one more ml.

param volume := 1000;
param wall_price := 0.010;   # for each square cm
param lid_price  := 0.018;
param pi := 4 * atan(1);

var radius >= 2, <= 10, := 8;
var height >= 4, <= 24, := 20;

minimize cost: wall_price * 2 * pi * radius * height
             + lid_price * 2 * pi * radius^2;

subject to holds: pi * radius^2 * height = volume;
subject to fits_shelf: height <= 15;
