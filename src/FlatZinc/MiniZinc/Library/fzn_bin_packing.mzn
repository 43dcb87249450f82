include "cpengine_bin_packing.mzn";

predicate fzn_bin_packing(int: c, array[int] of var int: bin, array[int] of int: w) =
  if length(bin) = 0 then
    true
  else
    cpengine_bin_packing_within([c | b in lb_array(bin)..ub_array(bin)], bin, lb_array(bin), w)
  endif;
