% Set variables, which reach the solver as Booleans.
var set of 1..4: a;
var set of {1, 3, 5}: b;
var 0..5: x;
constraint x in a union b /\ card(a diff b) = 2 /\ (a subset 1..3 \/ min(b) = x);
solve :: set_search([a], input_order, indomain_min) satisfy;
