% Tables of integers and of Booleans, plain and reified.
include "table.mzn";
array[1..3] of var 0..2: x;
array[1..2] of var bool: b;
constraint table(x, [| 0, 1, 2 | 2, 2, 2 | 1, 0, 7 |]) \/ table(x[1..2], [| 1, 1 | 0, 2 |]) != b[1];
constraint table(b, [| true, false | false, false | true, true |]);
solve satisfy;
