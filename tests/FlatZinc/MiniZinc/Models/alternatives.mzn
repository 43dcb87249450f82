% An optional task and a compulsory one, each with a choice of two ways to run.
include "alternative.mzn";
include "disjunctive_opt.mzn";
var opt 1..3: first;
var 0..2: second;
array[1..2] of var 0..3: length;
array[1..4] of var opt 0..3: way;
var 0..2: d;
constraint alternative(first, length[1], [way[1], way[2]], [1, d]) /\ alternative(second, length[2], [way[3], way[4]], [2, 3]);
constraint disjunctive([way[1], way[3]], [1, 2]);
solve satisfy;
