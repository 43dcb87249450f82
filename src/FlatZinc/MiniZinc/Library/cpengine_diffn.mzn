% No two of the rectangles overlap. In the non-strict form, one without area may lie anywhere.
predicate cpengine_diffn(
  array[int] of var int: x, array[int] of var int: dx, array[int] of var int: y, array[int] of var int: dy);
predicate cpengine_diffn_nonstrict(
  array[int] of var int: x, array[int] of var int: dx, array[int] of var int: y, array[int] of var int: dy);

% The engine's rectangles never have a negative size, while MiniZinc allows one here.
predicate cpengine_rectangles(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy,
  bool: strict) =
  if forall(size in dx ++ dy)(has_bounds(size) /\ lb(size) >= 0) then
    if strict then cpengine_diffn(x, dx, y, dy) else cpengine_diffn_nonstrict(x, dx, y, dy) endif
  else
    forall(a, b in index_set(x) where a < b)(
      exists([size = 0 | size in [dx[a], dy[a], dx[b], dy[b]] where not strict]) \/
      exists(i, j in {a, b} where i != j)(x[i] + dx[i] <= x[j] \/ y[i] + dy[i] <= y[j]))
  endif;
