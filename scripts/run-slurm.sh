#!/usr/bin/env bash
# Submits a suite and its bench as Slurm job arrays. DIR and sp must be visible on every node.
#
#   scripts/run-slurm.sh DIR SHARDS [SUITE OPTION...] -- [BENCH OPTION...]
#
# Give sbatch its options in the environment, as in SBATCH_PARTITION=long SBATCH_TIMELIMIT=8:00:00.
# Submit the same line again to finish what a time limit cut short.
set -euo pipefail

# shellcheck source=scripts/shard-arguments.sh
source "$(dirname "$0")/shard-arguments.sh"

sp=$(command -v sp)
mkdir -p "$folder/logs"

# submit NAME SHELL-LINE [SBATCH OPTION...]: prints the job's number.
submit() {
  local job
  job=$(printf '#!/bin/bash\n%s\n' "$2" | sbatch --parsable --job-name "sp-$1" --kill-on-invalid-dep yes \
    --output "${folder//%/%%}/logs/$1-%j.log" "${@:3}") || return
  echo "${job%%;*}"
}

shard="--shard \$SLURM_ARRAY_TASK_ID/$shards"
write=$(quoted "$sp" suite "$folder" "${suite[@]}")
job=$(submit suite "$write $shard" --array "1-$shards" --cpus-per-task "$suite_jobs")
job=$(submit manifest "$write" --cpus-per-task "$suite_jobs" --dependency "afterok:$job")
job=$(submit bench "$(quoted "$sp" bench "$folder" "${bench[@]}") $shard" --array "1-$shards" \
  --cpus-per-task "$bench_jobs" --dependency "afterok:$job")
# Also after a failed shard, for the report is where wrong answers are listed.
job=$(submit report "$(quoted "$sp" report --html "$folder/report.html") $(printf %q "$folder")/results-*-of-$shards.jsonl" \
  --dependency "afterany:$job")
echo "Job $job will write $folder/report.html"
