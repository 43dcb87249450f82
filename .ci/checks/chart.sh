#!/usr/bin/env bash
# Opens HTML charts in real Chromium, where tests/Browser/probe.js looks at their pixels, zooms and hovers as a user would.
set -euo pipefail
bash .ci/need chromium chromium fonts-dejavu-core
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# probe NAME TASKS SOLVE-ARGUMENTS...: charts a problem, adds the probe to the page, and requires its verdict to be "ok".
probe() {
  local name=$1 tasks=$2 verdict
  shift 2
  "$CPENGINE" solve "$@" --quiet --output "$work/$name.html" >/dev/null
  {
    sed '/<script id="data"/,$d' "$work/$name.html"
    echo "<script>const expectedTasks = $tasks; $(cat tests/Browser/probe.js)</script>"
    sed -n '/<script id="data"/,$p' "$work/$name.html"
  } >"$work/$name-probed.html"
  verdict=$(timeout 60 chromium --headless --no-sandbox --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --user-data-dir="$work/profile-$name" --window-size=1280,900 --virtual-time-budget=10000 \
    --dump-dom "file://$work/$name-probed.html" 2>/dev/null | grep -o 'data-verdict="[^"]*"' | head -n 1 || true)
  echo "$name: ${verdict:-no verdict}"
  [ "$verdict" = 'data-verdict="ok"' ]
}

cat >"$work/names.csv" <<'CSV'
job,category,duration,due
</script><i>a</i>,<i>red</i>,1:30,2027-03-28 01:00
"b & ""c""",blue,2:00,2027-03-28 09:00
CSV
"$CPENGINE" generate jobshop --jobs 500 --machines 20 --seed 1 >"$work/large.txt"

probe batching 50 examples/fifty-jobs.csv --time-limit 10
probe plant 15 examples/factory.xlsx --time-limit 10
probe names 2 "$work/names.csv" --origin "2027-03-28 00:00" --time-zone Europe/Paris
probe large 10000 "$work/large.txt" --time-limit 30 --gap 100
