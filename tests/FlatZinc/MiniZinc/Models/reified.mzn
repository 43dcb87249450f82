% Globals and partial functions inside logic.
include "all_different.mzn";
include "cumulative.mzn";
array[1..3] of var -1..2: x;
array[1..3] of var bool: b;
array[0..1, 2..3] of var 0..3: grid = array2d(0..1, 2..3, [1, x[1], 3, 0]);
constraint b[1] <-> all_different(x);
constraint b[2] -> cumulative(x, [2, 1, 2], [1, 2, 1], 2) \/ x[1] div x[2] = x[3] \/ grid[x[2], x[3] + 1] > 1;
constraint b[3] xor (max(x) - min(x) in {0, 2} /\ x[2] mod 2 = 0);
solve satisfy;
