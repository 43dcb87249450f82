include "cpengine_global_cardinality.mzn";

predicate fzn_global_cardinality(array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count) =
  forall(c in count)(c in 0..length(xs)) /\ cpengine_global_cardinality(xs, cover, count, count);
