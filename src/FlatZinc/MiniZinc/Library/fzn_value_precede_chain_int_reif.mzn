include "cpengine_value_precede_chain.mzn";

predicate fzn_value_precede_chain_int_reif(array[int] of int: chain, array[int] of var int: x, var bool: b) =
  cpengine_value_precede_chain_reif(chain, x, b);
