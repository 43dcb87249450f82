% Every way to place n queens so that none attacks another.
include "all_different.mzn";

int: n = 11;
array[1..n] of var 1..n: row;

constraint all_different(row) /\ all_different([row[i] + i | i in 1..n]) /\ all_different([row[i] - i | i in 1..n]);

solve :: int_search(row, first_fail, indomain_min) satisfy;
