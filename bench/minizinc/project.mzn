% A project with precedences and three renewable resources. Minimise its length.
include "cumulative.mzn";

int: n = 16;
array[1..n] of int: duration = [1 + (7 * i * i + 3 * i) mod 9 | i in 1..n];
array[1..3] of int: capacity = [8, 9, 7];
array[1..3, 1..n] of int: demand = array2d(1..3, 1..n, [(5 * i * r + i * i + r) mod 7 | r in 1..3, i in 1..n]);

array[1..n] of var 0..sum(duration): start;
var int: makespan = max(i in 1..n)(start[i] + duration[i]);

constraint forall(i, j in 1..n where i < j /\ (3 * i + 5 * j) mod 7 = 0)(start[i] + duration[i] <= start[j]);
constraint forall(r in 1..3)(cumulative(start, duration, demand[r, ..], capacity[r]));

solve :: int_search(start, dom_w_deg, indomain_split) minimize makespan;
output ["objective = \(makespan)\n"];
