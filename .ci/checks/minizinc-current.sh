#!/usr/bin/env bash
# A current MiniZinc compiler, from its makers' npm package, has no warning about our library. What it flattens has the
# number of solutions, or the optimum, that Gecode finds under Debian's compiler.
set -euo pipefail
bash .ci/need minizinc minizinc
bash .ci/need npm npm
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
npm install --silent --ignore-scripts --no-audit --no-fund --prefix "$work" minizinc@4.5.1
"$CPENGINE" minizinc install --to "$work"

models=(tests/FlatZinc/MiniZinc/Models/*.mzn bench/minizinc/*.mzn)
node .ci/checks/minizinc-current/flatten.cjs "$work/node_modules/minizinc" "$work/cpengine-lib" "$work" "${models[@]}"

answer() {
  awk -F '[=;] *' '/^(%%%mzn-stat: |_)objective ?=/ { best = $2 } /^----------$/ { count++ } /^==========$/ { done = 1 }
    END { print !done ? "unfinished" : best != "" ? "optimum " best : count " solutions" }'
}

for model in "${models[@]}"; do
  inputs=("$model") flags=(--solver gecode -a --output-mode dzn --output-objective)
  [ -f "${model%.mzn}.dzn" ] && inputs+=("${model%.mzn}.dzn")
  [[ $model == tests/* ]] && flags+=(-G std)
  expected=$(minizinc "${flags[@]}" "${inputs[@]}" 2>/dev/null | answer)
  found=$("$CPENGINE" flatzinc -a -s -t 60000 "$work/$(basename "$model" .mzn).fzn" | answer)
  echo "$model: $found; Gecode has $expected"
  [ "$expected" != unfinished ] && [ "$found" = "$expected" ] || exit 1
done
