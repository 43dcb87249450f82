% The shortest round trip through cities on a grid.
include "circuit.mzn";

int: n = 20;
array[1..n] of int: x = [(17 * i * i + 5 * i) mod 97 | i in 1..n];
array[1..n] of int: y = [(11 * i * i * i + 29 * i) mod 89 | i in 1..n];
array[1..n, 1..n] of int: distance = array2d(1..n, 1..n, [abs(x[i] - x[j]) + abs(y[i] - y[j]) | i, j in 1..n]);

array[1..n] of var 1..n: next;
array[1..n] of var int: leg = [distance[i, next[i]] | i in 1..n];
var int: total = sum(leg);

constraint circuit(next);

solve :: int_search(leg, max_regret, indomain_min) minimize total;
output ["objective = \(total)\n"];
