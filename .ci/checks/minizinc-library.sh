#!/usr/bin/env bash
# Through our MiniZinc library, each small model has the solutions that Gecode finds through the standard decompositions.
set -euo pipefail
bash .ci/need minizinc minizinc
MZN_SOLVER_PATH=$(mktemp -d)
export MZN_SOLVER_PATH
trap 'rm -rf "$MZN_SOLVER_PATH"' EXIT
"$CPENGINE" minizinc install --to "$MZN_SOLVER_PATH"

solutions() { minizinc -a "$@" | tr -d '\n' | sed 's/----------/\n/g' | sort; }

for model in tests/FlatZinc/MiniZinc/Models/*.mzn; do
  expected=$(solutions --solver gecode -G std "$model")
  found=$(solutions --solver cpengine "$model")
  grep -qx '==========' <<<"$expected"
  diff <(echo "$expected") <(echo "$found")
  echo "$model: $(($(wc -l <<<"$found") - 1)) solutions"
done
