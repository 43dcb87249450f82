% Nurses on day, evening and night shifts. Cover each shift, follow the rest rules, and grant as many wishes as possible.
include "global_cardinality.mzn";
include "table.mzn";

int: nurses = 5;
int: days = 7;
enum Shift = {Off, Day, Evening, Night};
array[1..nurses, 1..days] of 0..3: wish = array2d(1..nurses, 1..days, [(n * n * d + 3 * d + n div 2) mod 4 | n in 1..nurses, d in 1..days]);
array[int, 1..2] of int: may_follow = [| Off, Off | Off, Day | Off, Evening | Off, Night | Day, Off | Day, Day | Day, Evening
                                       | Evening, Off | Evening, Evening | Evening, Night | Night, Off | Night, Night |];

array[1..nurses, 1..days] of var Shift: shift;
var int: granted = sum(n in 1..nurses, d in 1..days)(shift[n, d] = wish[n, d] + 1);

constraint forall(d in 1..days)(global_cardinality(shift[.., d], [Day, Evening, Night], [2, 1, 1]));
constraint forall(n in 1..nurses, d in 1..days - 1)(table([shift[n, d], shift[n, d + 1]], may_follow));
constraint forall(n in 1..nurses)(exists(d in 1..days)(shift[n, d] = Off));

solve :: int_search([shift[n, d] | d in 1..days, n in 1..nurses], input_order, indomain_min) maximize granted;
output ["objective = \(granted)\n"];
