#!/usr/bin/env bash
# Runs the README's two commands in a fresh clone of the last commit. It builds and tests everything again,
# this time with assertions on, so it takes minutes.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git clone --quiet "file://$PWD" "$work/clone"
cd "$work/clone"

# Both commands share one build. The main build runs the analyzers.
export Assertions=true RunAnalyzers=false

dotnet run --project src/Cli -c Release -- solve examples/factory.xlsx --output plan.html --output plan.xlsx | tee "$work/solve.txt"
if ! grep -q 'optimal' "$work/solve.txt" || ! grep -qx 'cost 6000' "$work/solve.txt" || [ ! -s plan.xlsx ]; then
    echo "clone: the first command did not prove 6000" >&2
    exit 1
fi

dotnet test -c Release
if ! tr -d '\0' <artifacts/bin/Core.Tests/release/CpEngine.Engine.dll | grep -a 'A decision is open' >/dev/null; then
    echo "clone: the tests ran without the kernel's assertions" >&2
    exit 1
fi
