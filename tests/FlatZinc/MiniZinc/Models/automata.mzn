% Each kind of automaton and decision diagram, over index sets that do not start at 1.
include "globals.mzn";
array[0..3] of var 0..4: x;
array[1..3] of var 0..3: y;
var -9..9: cost;
constraint regular(x, 3, 3, [| 1, 2, 3 | 1, 0, 3 | 3, 2, 0 |], 1, {1, 3});
constraint cost_regular(x, 2, 3, [| 1, 2, 1 | 2, 1, 2 |], 1, 1..2, [| 0, 2, -1 | 1, 3, 0 |], cost) /\ cost <= 3;
constraint regular_nfa([x[0], x[3], y[1]], 2, 3, [| {1, 2}, {1}, {2} | {2}, {}, {1, 2} |], 1, {2});
constraint regular(y, 2, 0..2, array2d(1..2, 0..2, [1, 2, 1, 0, 2, 1]), 1, 1..2);
constraint mdd([y[2], x[1]], 3, [1, 2, 2], 4, [1, 1, 2, 3], [{0, 2}, {1}, 1..2, 2..3], [2, 3, 0, 0]);
constraint regular([x[2], x[3]], "[1 2] . | 3 1");
solve satisfy;
