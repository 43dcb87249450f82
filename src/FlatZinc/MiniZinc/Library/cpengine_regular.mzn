% An automaton accepts x. The transitions lie end to end, each as a state, a value and the next state.
predicate cpengine_regular(
  array[int] of var int: x, int: start, array[int] of int: accepting, array[int] of int: steps);
predicate cpengine_regular_reif(
  array[int] of var int: x, int: start, array[int] of int: accepting, array[int] of int: steps, var bool: b);

% The same, where each transition has its cost as a fourth number.
predicate cpengine_cost_regular(
  array[int] of var int: x, int: start, array[int] of int: accepting, array[int] of int: steps, var int: cost);

% The transitions of a table of next states, in which 0 refuses the value.
function array[int] of int: cpengine_steps(array[int, int] of int: next) =
  [part | q in index_set_1of2(next), v in index_set_2of2(next) where next[q, v] != 0, part in [q, v, next[q, v]]];

% The transitions of a table of sets of next states.
function array[int] of int: cpengine_choices(array[int, int] of set of int: next) =
  [part | q in index_set_1of2(next), v in index_set_2of2(next), r in next[q, v], part in [q, v, r]];

% The transitions of a decision diagram.
function array[int] of int: cpengine_edges(
  array[int] of int: from, array[int] of set of int: label, array[int] of int: to) =
  [part | e in index_set(from), v in label[e], part in [from[e], v, to[e]]];
