% From least[i] to most[i] of x have the value cover[i].
predicate cpengine_global_cardinality(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: least, array[int] of var int: most);
