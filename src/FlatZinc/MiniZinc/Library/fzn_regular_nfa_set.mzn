include "cpengine_regular.mzn";

predicate fzn_regular_nfa(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F) =
  cpengine_regular(xs, q0, set2array(F), cpengine_choices(d));
