#!/usr/bin/env bash
# Installed as a MiniZinc solver, the tool gives Gecode's optimum or number of solutions on each model of bench/minizinc.
set -euo pipefail
bash .ci/need minizinc minizinc
bash bench/minizinc/compare.sh
