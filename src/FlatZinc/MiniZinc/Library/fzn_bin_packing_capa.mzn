include "cpengine_bin_packing.mzn";

predicate fzn_bin_packing_capa(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  if length(capacity) = 0 then
    length(bin) = 0
  else
    forall(b in bin)(b in index_set(capacity)) /\
    cpengine_bin_packing_within(capacity, bin, min(index_set(capacity)), weight)
  endif;
