% Rectangles, also without area or of a negative size, and a subcircuit that does not start at 1.
include "globals.mzn";
array[1..3] of var 0..1: x;
array[1..3] of var 0..2: y;
var 0..1: width;
var -1..1: height;
array[-1..2] of var -2..2: next;
constraint diffn(x, y, [2, width, 1], [1, 2, 1]);
constraint diffn_nonstrict([y[1], y[2]], [x[2], x[3]], [width, 2], [2, 1]);
constraint diffn([x[1], y[3]], [y[2], 0], [1, 2], [height, 2]);
constraint diffn_nonstrict([0, x[3]], [y[1], 1], [2, 1], [2, height]);
constraint subcircuit(next) /\ next[0] = y[1] /\ next[1] >= x[2];
solve satisfy;
