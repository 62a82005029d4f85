#!/usr/bin/env bash
# Runs scripts/run-slurm.sh on a Slurm of two nodes, and compares its results with a plain run's.
#
#   scripts/install-tools.sh slurm && scripts/check-slurm.sh SP
#
# It needs root. The cluster lives in a temporary folder and in namespaces of its own: its only
# network is a private loopback, and all of its processes end when this script does.
set -euo pipefail

readonly PATIENCE_SECONDS=600 SHARDS=4
readonly SUITE=(-k 3 --fill 30 --count 4) BENCH=(--solver 'minisat,kissat')

fail() {
  echo "check-slurm: $1" >&2
  exit 1
}

if (($$ != 1)) || [[ ${1-} != --inside ]]; then
  sp=$(realpath -e "${1:?usage: $0 SP}")
  ((EUID == 0)) || fail "run this as root"
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  mkdir "$work/bin"
  ln -s "$sp" "$work/bin/sp"
  timeout --foreground --signal KILL "$PATIENCE_SECONDS" \
    unshare --net --uts --pid --fork --kill-child --mount-proc "$0" --inside "$work" && exit
  find "$work" -name '*.log' -exec tail -n 15 {} + >&2
  fail "failed, or took over $PATIENCE_SECONDS s; the logs' ends are above"
fi

work=$2
# Process 1 gets only the signals that it asks for.
trap 'exit 1' HUP INT TERM
scripts=$(realpath "$(dirname "$0")")
debian=$scripts/../target/tools/debian/usr
libraries=$debian/lib/$(uname -m)-linux-gnu
# Settings for a real cluster must not reach this one.
unset "${!SBATCH_@}" "${!SQUEUE_@}" "${!SLURM_@}"
export PATH=$work/bin:$debian/bin:$debian/sbin:$PATH SLURM_CONF=$work/slurm.conf
export LD_LIBRARY_PATH=$debian/lib:$libraries:$libraries/slurm-wlm
cd "$work"

start_cluster() {
  hostname localhost
  ip link set lo up
  # With 127.0.0.1 alone, the resolver takes IPv4 for absent.
  ip address add 127.0.0.2/8 dev lo
  cat > slurm.conf << EOF
ClusterName=check
SlurmctldHost=localhost(127.0.0.1)
AuthInfo=socket=$work/munge.socket
PluginDir=$libraries/slurm-wlm
StateSaveLocation=$work/state
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/%n.pid
SlurmdSpoolDir=$work/%n
JobCompType=jobcomp/filetxt
JobCompLoc=$work/jobs.log
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=node[1-2] NodeHostname=localhost NodeAddr=127.0.0.1 Port=[17001-17002] CPUs=2
PartitionName=all Nodes=ALL Default=YES
EOF
  # Nothing here uses cgroups, but the plugin for version 2 would ask systemd for one.
  echo CgroupPlugin=cgroup/v1 > cgroup.conf
  mungekey --keyfile munge.key
  munged --force --key-file munge.key --socket "$work/munge.socket" --pid-file munge.pid \
    --seed-file munge.seed --log-file munge.log 2> munge-start.log
  slurmctld-wlm -D &> slurmctld.log &
  for node in node1 node2; do
    slurmd-wlm -D -N "$node" -d "$debian/sbin/slurmstepd-wlm" &> "$node.log" &
  done
  until [[ $(sinfo --noheader --states idle --format %D 2> sinfo.log) == 2 ]]; do
    (($(jobs -pr | wc -l) == 3)) || fail "Slurm did not start"
    sleep 0.5
  done
}

# What does not depend on timing: each run's answer, and the counts in the score table.
outcomes() {
  sed -E 's/,"wall_seconds".*//' "$@" | sort
  sp report "$@" --format csv | sed -E 's/,[^,]*$//' | sort
}

start_cluster
# A shard of two cores fills a node, so the other node must take the next.
"$scripts/run-slurm.sh" 'on slurm %j' "$SHARDS" "${SUITE[@]}" -- "${BENCH[@]}" --jobs 2
while [[ $(squeue --noheader) ]]; do sleep 0.5; done

sp suite plain "${SUITE[@]}" --quiet
sp bench plain "${BENCH[@]}" --quiet
diff plain/manifest.json on*/manifest.json
diff <(outcomes plain/results.jsonl) <(outcomes on*/results-*.jsonl)
grep -q 'virtual best' on*/report.html || fail "there is no report"
(($(grep -c JobState=COMPLETED jobs.log) == 2 * SHARDS + 2)) || fail "a job failed"
for node in node1 node2; do
  grep -q "Name=sp-bench .*NodeList=$node .*ProcCnt=2 " jobs.log || fail "$node ran no shard of two cores"
done
echo "check-slurm: ok, $(wc -l < plain/results.jsonl) runs agree"
