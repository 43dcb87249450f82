include "span.mzn";

% If the parent occurs, exactly one option does, with the parent's start and duration. Otherwise none does.
predicate cpengine_alternative(
  var bool: occurs0, var int: s0, var int: d0, array[int] of var bool: present, array[int] of var int: s, array[int] of var int: d);

% The engine's tasks never have a negative duration, while MiniZinc allows one here.
predicate fzn_alternative(var opt int: s0, var int: d0, array[int] of var opt int: s, array[int] of var int: d) =
  if forall(duration in [d0] ++ d)(has_bounds(duration) /\ lb(duration) >= 0) then
    (occurs(s0) \/ d0 = 0) /\
    cpengine_alternative(occurs(s0), deopt(s0), d0, [occurs(start) | start in s], [deopt(start) | start in s], d)
  else
    count(start in s)(occurs(start)) = occurs(s0) /\ span(s0, d0, s, d)
  endif;
