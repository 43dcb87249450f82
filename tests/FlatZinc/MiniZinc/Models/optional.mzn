% Optional tasks on every kind of resource.
include "cumulative_opt.mzn";
include "disjunctive_opt.mzn";
include "disjunctive_strict_opt.mzn";
array[1..4] of var opt 1..3: s;
var 0..2: d;
var 1..3: capacity;
constraint disjunctive(s[1..2], [d, 2]) /\ disjunctive_strict([s[2], s[3]], [2, d]);
constraint cumulative(s, [1, 2, d, 2], [1, d, 2, 1], capacity);
solve satisfy;
