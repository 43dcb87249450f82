include "cpengine_regular.mzn";

predicate fzn_regular(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F) =
  cpengine_regular(xs, q0, set2array(F), cpengine_steps(d));
