#!/usr/bin/env bash
# Runs the tests of the vectorised code as on a machine without vector hardware.
set -euo pipefail
dotnet test -c Release --no-build tests/Core --filter RuleScreenTests -e DOTNET_EnableHWIntrinsic=0 | grep -E '^Passed!'
