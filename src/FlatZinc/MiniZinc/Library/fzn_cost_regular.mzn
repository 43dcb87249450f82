include "cpengine_regular.mzn";

predicate fzn_cost_regular(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  array[int, int] of int: cost, var int: total_cost) =
  total_cost in length(xs) * min(cost)..length(xs) * max(cost) /\
  cpengine_cost_regular(
    xs, q0, set2array(F),
    [part | q in 1..Q, v in 1..S where d[q, v] != 0, part in [q, v, d[q, v], cost[q, v]]], total_cost);
