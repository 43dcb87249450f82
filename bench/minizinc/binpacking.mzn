% Pack items into the fewest bins.
include "bin_packing_load.mzn";

array[int] of int: size = [62, 58, 55, 51, 47, 44, 41, 39, 37, 36, 35, 34, 27, 22];
int: capacity = 100;
int: bins = 8;

array[index_set(size)] of var 1..bins: bin;
array[1..bins] of var 0..capacity: load;
var int: used = max(bin);

constraint bin_packing_load(load, bin, size);
constraint forall(i in 2..length(size))(bin[i] <= 1 + max(bin[1..i - 1])) /\ bin[1] = 1;

solve :: int_search(bin, input_order, indomain_min) minimize used;
output ["objective = \(used)\n"];
