% Plain and strict disjunctives, which differ on tasks of length 0.
include "disjunctive.mzn";
include "disjunctive_strict.mzn";
array[1..3] of var 0..3: s;
array[1..3] of var -1..2: d;
constraint disjunctive(s, d) /\ disjunctive_strict(s[1..2], d[1..2]);
solve satisfy;
