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

joblog=$(mktemp)
trap 'rm -f "$joblog"' EXIT

# each_shard CORES ARGUMENT...: runs sp once for each shard, and returns the highest exit status.
# The commands go to parallel as its input, for in its arguments it would replace strings such as {#}.
each_shard() {
  local shard worst options=${PARALLEL-}
  # Fewer shards at a time, so that no two share a core. The user's own options come last, and win.
  (($1 == 1)) || options="--jobs $(($1 < 100 ? 100 / $1 : 1))% $options"
  for ((shard = 1; shard <= shards; shard++)); do
    quoted sp "${@:2}" --shard "$shard/$shards"
    echo
  done | PARALLEL=$options parallel --line-buffer --joblog "$joblog" && return
  worst=$(tail -n +2 "$joblog" | cut -f 7 | sort -n | tail -n 1)
  return $((worst > 0 ? worst : 1))
}

each_shard "$suite_jobs" suite "$folder" "${suite[@]}"
# Finds every formula done, checks it, and writes the manifest of the whole.
sp suite "$folder" "${suite[@]}"
status=0
each_shard "$bench_jobs" bench "$folder" "${bench[@]}" > /dev/null || status=$?
# Also after a failed shard, for the report is where wrong answers are listed.
sp report "$folder"/results-*-of-"$shards".jsonl --html "$folder/report.html" || exit $((status ? status : $?))
exit "$status"
