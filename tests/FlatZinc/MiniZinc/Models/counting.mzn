% Cardinalities, bins and orders on values.
include "globals.mzn";
array[0..4] of var -1..4: x;
array[2..4] of var 0..9: load;
array[1..2] of var 0..5: count;
array[1..4] of var 0..3: y;
constraint bin_packing_load(load, x, array1d(0..4, [2, 0, 3, 1, 2]));
constraint bin_packing_capa(array1d(2..4, [4, 5, 3]), x, array1d(0..4, [1, 2, 2, 1, 3]));
constraint bin_packing(3, y, [2, 1, 1, 2]);
constraint global_cardinality(x, [4, 2], count) /\ global_cardinality_closed(y, [0, 1, 2], [0, 1, 0], [1, 3, 9]);
constraint value_precede_chain([3, 2], x) /\ value_precede(1, 0, y) /\ seq_precede_chain(y);
constraint lex_less(count, [y[2], y[3], 0]) /\ lex_greatereq([x[0], x[1]], [x[3], x[4]]);
constraint alldifferent_except_0([y[1], y[4], count[1]]);
solve satisfy;
