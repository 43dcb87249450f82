% Fit the squares of sides 1 to n into the rectangle of least area.
include "cumulative.mzn";
include "diffn.mzn";

int: n = 12;
array[1..n] of int: side = [n + 1 - i | i in 1..n];

var n..sum(side): width;
var n..sum(side): height;
var sum(s in side)(s * s)..n * sum(side): area = width * height;
array[1..n] of var 0..sum(side): x;
array[1..n] of var 0..sum(side): y;

constraint height <= width;
constraint forall(i in 1..n)(x[i] + side[i] <= width /\ y[i] + side[i] <= height);
constraint diffn(x, y, side, side);
constraint cumulative(x, side, side, height) /\ cumulative(y, side, side, width);

solve :: int_search([area, height] ++ x ++ y, input_order, indomain_min) minimize area;
output ["objective = \(area)\n"];
