include "cpengine_global_cardinality.mzn";

predicate fzn_global_cardinality_low_up(
  array[int] of var int: x, array[int] of int: cover, array[int] of int: lbound, array[int] of int: ubound) =
  cpengine_global_cardinality(x, cover, [max(0, l) | l in lbound], [min(length(x), u) | u in ubound]);
