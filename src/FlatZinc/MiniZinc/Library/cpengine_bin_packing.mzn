% Item i, of size w[i], is in bin[i]. The bins are numbered from first, and each has the load of its items.
predicate cpengine_bin_packing_load(
  array[int] of var int: load, array[int] of var int: bin, int: first, array[int] of int: w);

% The same, where only a capacity is given for each bin.
predicate cpengine_bin_packing_within(
  array[int] of int: c, array[int] of var int: bin, int: first, array[int] of int: w) =
  cpengine_bin_packing_load([let { var 0..min(room, sum(w)): load } in load | room in c], bin, first, w);
