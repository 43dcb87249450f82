include "cpengine_regular.mzn";

predicate fzn_regular_nfa_reif(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of set of int: d, int: q0, set of int: F, var bool: b) =
  cpengine_regular_reif(xs, q0, set2array(F), cpengine_choices(d), b);
