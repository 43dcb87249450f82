include "cpengine_bin_packing.mzn";

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight) =
  if length(load) = 0 then
    length(bin) = 0
  else
    forall(l in load)(l in 0..sum(weight)) /\ forall(b in bin)(b in index_set(load)) /\
    cpengine_bin_packing_load(load, bin, min(index_set(load)), weight)
  endif;
