include "cpengine_regular.mzn";

predicate fzn_cost_regular(
  array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  array[int, int] of int: c, var int: C) =
  C in length(x) * min(c)..length(x) * max(c) /\
  cpengine_cost_regular(
    x, q0, set2array(F), [part | q in 1..Q, v in 1..S where d[q, v] != 0, part in [q, v, d[q, v], c[q, v]]], C);
