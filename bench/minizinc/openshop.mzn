% Open shop, written with pairwise disjunctions in place of a global constraint.
int: n = 5;
array[1..n, 1..n] of int: duration = array2d(1..n, 1..n, [10 + (37 * j * j + 53 * m * j + 29 * m * m * m) mod 83 | j, m in 1..n]);

array[1..n, 1..n] of var 0..sum(duration): start;
var 0..sum(duration): makespan;

predicate apart(int: j1, int: m1, int: j2, int: m2) =
  start[j1, m1] + duration[j1, m1] <= start[j2, m2] \/ start[j2, m2] + duration[j2, m2] <= start[j1, m1];

constraint forall(k, a, b in 1..n where a < b)(apart(k, a, k, b) /\ apart(a, k, b, k));
constraint forall(j, m in 1..n)(start[j, m] + duration[j, m] <= makespan);

solve :: int_search(array1d(start) ++ [makespan], dom_w_deg, indomain_split) minimize makespan;
output ["objective = \(makespan)\n"];
