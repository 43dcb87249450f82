#!/usr/bin/env bash
# Runs nodes, clients and a Redis server as real processes on loopback, and kills them at seeded moments.
# Arguments go to faults.py: a seed, and the names of scenarios.
set -euo pipefail
bash .ci/need redis-server redis-server
bash .ci/need openssl openssl
exec python3 -B .ci/checks/cluster/faults.py "$@"
