predicate cpengine_disjunctive_strict_opt(array[int] of var bool: present, array[int] of var int: s, array[int] of var int: d);

predicate fzn_disjunctive_strict_opt(array[int] of var opt int: s, array[int] of var int: d) =
  cpengine_disjunctive_strict_opt([occurs(start) | start in s], [deopt(start) | start in s], d);
