% Job shop: each job visits the machines in its own order. Minimise the time at which the last job ends.
include "disjunctive.mzn";

int: jobs;
int: machines;
array[1..jobs, 1..machines] of 0..machines - 1: machine;
array[1..jobs, 1..machines] of int: duration;

int: horizon = sum(duration);
array[1..jobs, 1..machines] of var 0..horizon: start;
var 0..horizon: makespan;

constraint forall(j in 1..jobs, k in 1..machines - 1)(start[j, k] + duration[j, k] <= start[j, k + 1]);
constraint forall(j in 1..jobs)(start[j, machines] + duration[j, machines] <= makespan);
constraint forall(m in 0..machines - 1)(
  disjunctive(
    [start[j, k] | j in 1..jobs, k in 1..machines where machine[j, k] = m],
    [duration[j, k] | j in 1..jobs, k in 1..machines where machine[j, k] = m]));

solve :: int_search(array1d(start) ++ [makespan], dom_w_deg, indomain_split) minimize makespan;
output ["objective = \(makespan)\n"];
