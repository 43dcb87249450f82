% Every way to form seven crews of three from seven people so that no two people meet twice, with set variables.
int: n = 7;
array[1..n] of var set of 1..n: crew;

constraint forall(c in crew)(card(c) = 3);
constraint forall(a, b in 1..n where a < b)(card(crew[a] intersect crew[b]) <= 1);
constraint forall(c in 1..n)(c in crew[c]);

solve satisfy;
