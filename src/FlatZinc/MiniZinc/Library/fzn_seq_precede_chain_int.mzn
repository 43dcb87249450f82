include "cpengine_value_precede_chain.mzn";

% No value can exceed the length of x. The chain takes a literal for each position and value, so a long one is
% replaced by running maxima.
predicate fzn_seq_precede_chain_int(array[int] of var int: xs) =
  let {
    array[int] of var int: x = array1d(xs);
    int: n = length(x);
    int: most = max([0] ++ [if has_bounds(v) then min(n, ub(v)) else n endif | v in x]);
  } in
  if n * most <= 100000 then
    forall(v in x)(v <= most) /\ cpengine_value_precede_chain([v | v in 1..most], x)
  else
    let { array[0..n] of var 0..most: used } in
    used[0] = 0 /\ forall(i in 1..n)(used[i] = max(used[i - 1], x[i]) /\ used[i] <= used[i - 1] + 1)
  endif;
