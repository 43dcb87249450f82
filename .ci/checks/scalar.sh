#!/usr/bin/env bash
# Runs the tests of the vectorised code as on a machine without vector hardware.
set -euo pipefail
scalar() { dotnet test -c Release --no-build "$1" --filter "$2" -e DOTNET_EnableHWIntrinsic=0 | grep -E '^Passed!'; }
scalar tests/Core 'RuleScreenTests|ProjectTreeTests'
scalar tests/Models CapacityProceduresTests
