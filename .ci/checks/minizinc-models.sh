#!/usr/bin/env bash
# Installed as a MiniZinc solver, the tool gives Gecode's optimum or number of solutions on each model of bench/minizinc.
set -euo pipefail
command -v minizinc >/dev/null || { apt-get update -qq && apt-get install -y -qq minizinc; }
bash bench/minizinc/compare.sh
