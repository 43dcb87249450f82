include "cpengine_subcircuit.mzn";

predicate fzn_subcircuit_reif(array[int] of var int: xs, var bool: b) =
  if length(xs) = 0 then b else cpengine_subcircuit_reif(xs, min(index_set(xs)), b) endif;
