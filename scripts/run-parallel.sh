#!/usr/bin/env bash
# Writes a suite and benches it, in shards, with GNU parallel.
#
#   scripts/run-parallel.sh DIR SHARDS [SUITE OPTION...] -- [BENCH OPTION...]
#
# For several machines that share DIR, give parallel its options in the environment:
#   PARALLEL='--sshloginfile hosts --workdir .' scripts/run-parallel.sh ...
set -euo pipefail

# shellcheck source=scripts/shard-arguments.sh
source "$(dirname "$0")/shard-arguments.sh"

each_shard() {
  seq "$shards" | parallel --line-buffer --quote sp "$@" --jobs 1 --shard "{}/$shards"
}

each_shard suite "$folder" "${suite[@]}"
# Finds every formula done, checks it, and writes the manifest of the whole.
sp suite "$folder" "${suite[@]}"
each_shard bench "$folder" "${bench[@]}" > /dev/null
sp report "$folder"/results-*-of-"$shards".jsonl --html "$folder/report.html"
