% Flexible job shop with optional tasks: each operation runs on one of two machines, and a running machine needs an operator.
include "cumulative_opt.mzn";
include "disjunctive_opt.mzn";

int: jobs = 5;
int: steps = 3;
int: machines = 4;
int: operators = 3;
int: horizon = 40;
set of int: Operation = 1..jobs * steps;
array[Operation, 1..2] of int: machine = array2d(Operation, 1..2, [(o * o + o div 2 + k) mod machines | o in Operation, k in 1..2]);
array[Operation, 1..2] of int: duration = array2d(Operation, 1..2, [2 + (5 * o + 3 * k * o + k) mod 7 | o in Operation, k in 1..2]);

array[Operation] of var 0..horizon: start;
array[Operation] of var 1..2: choice;
array[Operation, 1..2] of var opt 0..horizon: run;
var 0..horizon: makespan;

constraint forall(o in Operation, k in 1..2)(
  (occurs(run[o, k]) <-> choice[o] = k) /\ (occurs(run[o, k]) -> deopt(run[o, k]) = start[o]));
constraint forall(o in Operation)(start[o] + duration[o, choice[o]] <= if o mod steps = 0 then makespan else start[o + 1] endif);
constraint forall(m in 0..machines - 1)(
  disjunctive(
    [run[o, k] | o in Operation, k in 1..2 where machine[o, k] = m],
    [duration[o, k] | o in Operation, k in 1..2 where machine[o, k] = m]));
constraint cumulative(array1d(run), array1d(duration), [1 | o in Operation, k in 1..2], operators);

solve :: seq_search([int_search(choice, input_order, indomain_min), int_search(start ++ [makespan], dom_w_deg, indomain_split)])
  minimize makespan;
output ["objective = \(makespan)\n"];
