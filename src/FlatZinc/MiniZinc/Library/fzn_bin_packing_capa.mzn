include "cpengine_bin_packing.mzn";

predicate fzn_bin_packing_capa(array[int] of int: c, array[int] of var int: bin, array[int] of int: w) =
  if length(c) = 0 then
    length(bin) = 0
  else
    forall(b in bin)(b in index_set(c)) /\ cpengine_bin_packing_within(c, bin, min(index_set(c)), w)
  endif;
