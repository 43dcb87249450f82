% Each value of the chain appears in x only after the one before it has.
predicate cpengine_value_precede_chain(array[int] of int: chain, array[int] of var int: x);
predicate cpengine_value_precede_chain_reif(array[int] of int: chain, array[int] of var int: x, var bool: b);
