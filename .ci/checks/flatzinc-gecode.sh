#!/usr/bin/env bash
# Seeded random FlatZinc, over every predicate, has the solutions that Gecode finds. Brute force settles disagreements.
set -euo pipefail
bash .ci/need fzn-gecode minizinc
output=$(FZN_GECODE=fzn-gecode dotnet test tests/FlatZinc -c Release --no-build --filter GecodeTests --logger 'console;verbosity=detailed') &&
  grep 'models compared' <<<"$output" || { echo "$output"; exit 1; }
