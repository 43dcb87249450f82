#!/usr/bin/env bash
# Publishes a sample trimmed, then with Native AOT, with every warning as an error, and runs both.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The native compiler needs a linker, and the sample needs time zones.
bash .ci/need gcc gcc
bash .ci/need /usr/share/zoneinfo/Europe/Paris tzdata

# The ordinary build has run the source analysers. The warnings that count here come from the trimmer and the native compiler.
for mode in PublishTrimmed PublishAot; do
    dotnet publish samples/Bakery -c Release -v q -warnaserror --self-contained --use-current-runtime \
        -p:"$mode=true" -p:RunAnalyzers=false -p:TrimmerSingleWarn=false -p:ArtifactsPath="$work/artifacts" -o "$work/$mode"
    "$work/$mode/Bakery" > "$work/plan.txt"
    if ! grep -q '^Optimal$' "$work/plan.txt" || ! grep -q '^pack .* to Mon 15:00 +02:00$' "$work/plan.txt"; then
        echo "$mode: the sample gave the wrong plan" >&2
        cat "$work/plan.txt" >&2
        exit 1
    fi
    echo "$mode: ok"
done

if [ -e "$work/PublishAot/Bakery.dll" ]; then
    echo "PublishAot: the output is not a native executable" >&2
    exit 1
fi
