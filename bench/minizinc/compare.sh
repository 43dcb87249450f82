#!/usr/bin/env bash
# Runs each model here with Gecode, and with CpEngine under the model's search and under its own. Prints a Markdown table of
# whole-process seconds on one thread, compilation by MiniZinc included. Fails unless all three runs finish with the same answer.
# Usage: CPENGINE=path/to/cpengine bench/minizinc/compare.sh [MODEL.mzn...]
set -euo pipefail
export LC_ALL=C
MZN_SOLVER_PATH=$(mktemp -d)
export MZN_SOLVER_PATH
trap 'rm -rf "$MZN_SOLVER_PATH"' EXIT
"${CPENGINE:-cpengine}" minizinc install --to "$MZN_SOLVER_PATH" 2>/dev/null

# run MODEL FLAGS...: sets $answer and $seconds.
run() {
  local model=$1 began=$EPOCHREALTIME output arguments=("$@")
  [ -f "${model%.mzn}.dzn" ] && arguments+=("${model%.mzn}.dzn")
  grep -q 'satisfy;' "$model" && arguments+=(-a)
  output=$(minizinc --time-limit 60000 "${arguments[@]}" 2>"$MZN_SOLVER_PATH/errors") || { cat "$MZN_SOLVER_PATH/errors" >&2; exit 1; }
  seconds=$(awk "BEGIN { printf \"%.2f\", $EPOCHREALTIME - $began }")
  answer=$(awk '/^objective = / { best = $3 } /^----------$/ { count++ } /^==========$/ { done = 1 }
    END { print !done ? "unfinished" : best != "" ? "optimum " best : count " solutions" }' <<<"$output")
}

[ $# -gt 0 ] || set -- "$(dirname "$0")"/*.mzn
status=0
echo '| Model | Answer | Gecode | CpEngine | CpEngine `-f` |'
echo '|---|---|---:|---:|---:|'
for model in "$@"; do
  run "$model" --solver gecode
  expected=$answer row="| $(basename "$model" .mzn) | $answer | $seconds |"
  [ "$expected" != unfinished ] || status=1
  for search in "" -f; do
    run "$model" --solver cpengine $search
    [ "$answer" = "$expected" ] || { status=1 seconds="$answer"; }
    row+=" $seconds |"
  done
  echo "$row"
done
exit $status
