#!/usr/bin/env bash
# Races CpEngine against CP-SAT on one small problem of each kind, and on tiny models of each constraint.
# Both must prove the same optimum.
set -euo pipefail

race=$PWD/artifacts/bin/Race/release/Race
examples=$PWD/examples
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

"$CPENGINE" generate jobshop --jobs 6 --machines 5 --seed 1 >shop.txt
"$CPENGINE" generate deadlines --jobs 40 --shape quadratic >deadlines.csv
printf '3 3\n5 0 7\n4 6 2\n3 8 4\n' >open.txt
printf '2 3\n2 2 1 4 2 6 2 2 3 3 5\n2 2 1 3 3 4 1 2 5\n' >flexible.fjs
printf '5 1\n3\n0 0 3 2 3 4\n4 2 1 5\n3 2 1 5\n5 1 1 5\n0 0 0\n' >project.rcp
printf 'job,category,duration,due,after\na,red,1.5,2,\nb,blue,2,3,a\nc,red,3,4,b\nd,blue,0,1,\n' >batching.csv

# agree ARGUMENTS...: the race exits with 1 if the solvers contradict each other.
agree() {
    "$race" --time-limit 20 "$@" | tee table.txt
    grep -q 'optimal.*optimal' table.txt
}

agree shop.txt
agree open.txt --model openshop
agree flexible.fjs
agree project.rcp
agree "$examples/bottleneck.csv" --model single --objective tardiness,completion
agree deadlines.csv
agree batching.csv --objective tardiness,makespan
agree "$race.dll"
agree --trials 4 --cp-sat num_workers:1 --workers 1
! grep -E 'feasible [0-9-]|unknown' table.txt || exit 1

if "$race" batching.csv --objective batches 2>refusal.txt || ! grep -q 'cannot translate the BatchCount constraint' refusal.txt; then
    echo "race: a constraint without a translation was not refused by name" >&2
    exit 1
fi
