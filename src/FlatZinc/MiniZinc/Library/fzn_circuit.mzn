include "cpengine_circuit.mzn";

% In MiniZinc no node is its own successor, not even a lone one.
predicate fzn_circuit(array[int] of var int: x) =
  if length(x) <= 1 then length(x) = 0 else cpengine_circuit(x, min(index_set(x))) endif;
