% The nodes first, first + 1, ... that are not their own successors form one cycle.
predicate cpengine_subcircuit(array[int] of var int: x, int: first);
predicate cpengine_subcircuit_reif(array[int] of var int: x, int: first, var bool: b);
