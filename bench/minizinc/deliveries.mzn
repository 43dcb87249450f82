% Two vans of limited load serve customers within time windows. The first two nodes are the depot, once for each van.
include "circuit.mzn";
include "inverse.mzn";

int: n = 11;
int: capacity = 24;
set of int: Node = 1..n;
set of int: Customer = 3..n;
array[Node] of int: x = [20, 20] ++ [(13 * i * i + i) mod 41 | i in Customer];
array[Node] of int: y = [20, 20] ++ [(7 * i * i * i + 3 * i) mod 43 | i in Customer];
array[Node] of int: demand = [0, 0] ++ [2 + (5 * i) mod 6 | i in Customer];
array[Node] of int: opens = [0, 0] ++ [(31 * i) mod 70 | i in Customer];
array[Node, Node] of int: distance = array2d(Node, Node, [abs(x[i] - x[j]) + abs(y[i] - y[j]) | i, j in Node]);

array[Node] of var Node: next;
array[Node] of var Node: previous;
array[Node] of var 0..capacity: load;
array[Node] of var 0..200: time;
var int: total = sum(i in Node)(distance[i, next[i]]);

constraint circuit(next) /\ inverse(next, previous);
constraint forall(i in 1..2)(load[i] = 0 /\ time[i] = 0);
constraint forall(i in Customer)(
  load[i] = load[previous[i]] + demand[i] /\
  time[i] = max(opens[i], time[previous[i]] + distance[previous[i], i]) /\
  time[i] <= opens[i] + 70);

solve :: int_search(next, first_fail, indomain_min) minimize total;
output ["objective = \(total)\n"];
