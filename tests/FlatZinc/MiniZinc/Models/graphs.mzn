% Circuit and inverse over index sets that do not start at 1.
include "circuit.mzn";
include "inverse.mzn";
array[-2..2] of var -9..9: next;
array[5..7] of var -1..9: f;
array[0..2] of var 0..9: g;
constraint circuit(next) /\ inverse(f, g) /\ next[f[5]] < f[6];
solve satisfy;
