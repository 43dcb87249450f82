% x is one of the rows, which are laid end to end.
predicate cpengine_table_int(array[int] of var int: x, array[int] of int: rows);
predicate cpengine_table_int_reif(array[int] of var int: x, array[int] of int: rows, var bool: b);
