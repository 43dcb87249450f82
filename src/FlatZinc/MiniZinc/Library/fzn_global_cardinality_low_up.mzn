include "cpengine_global_cardinality.mzn";

predicate fzn_global_cardinality_low_up(
  array[int] of var int: xs, array[int] of int: cover, array[int] of int: lower_bound, array[int] of int: upper_bound) =
  cpengine_global_cardinality(xs, cover, [max(0, l) | l in lower_bound], [min(length(xs), u) | u in upper_bound]);
