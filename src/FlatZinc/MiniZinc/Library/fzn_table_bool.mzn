include "cpengine_table_bool.mzn";

predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: t) =
  if length(x) = 0 then true else cpengine_table_bool(x, array1d(t)) endif;
