% x is one of the rows, which are laid end to end.
predicate cpengine_table_bool(array[int] of var bool: x, array[int] of bool: rows);
predicate cpengine_table_bool_reif(array[int] of var bool: x, array[int] of bool: rows, var bool: b);
