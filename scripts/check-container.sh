#!/usr/bin/env bash
# Runs sp as process 1, and without a /proc of its own. Making the namespaces needs root.
#
#   scripts/check-container.sh SP
set -euo pipefail

fail() {
  echo "check-container: $1" >&2
  exit 1
}

sp=$(realpath -e "${1:?usage: $0 SP}")
contained=(unshare --pid --fork --kill-child)
"${contained[@]}" --mount-proc true || fail "cannot make namespaces: run this as root"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir formulas tmp
export TMPDIR=$work/tmp

solver() { printf '#!/bin/bash\n%s\n' "$2" > "$1" && chmod +x "$1"; }

printf 'p cnf 1 2\n1 0\n-1 0\n' > formulas/a.cnf
for signal in HUP INT QUIT TERM; do
  solver signals "kill -$signal 1; sleep 60"
  status=0
  "${contained[@]}" --mount-proc env --default-signal "$sp" bench formulas --solver ./signals -q || status=$?
  ((status == 128 + $(kill -l "$signal"))) || fail "as process 1, SIG$signal gave the status $status"
  [[ -z $(ls -A tmp) ]] || fail "as process 1, SIG$signal left temporary files"
done

solver greedy "python3 -c 'bytes(range(200)) * 1_000_000'; echo s UNSATISFIABLE"
# warnings SETUP: how often bench warns of its limit, in a container that the shell line sets up.
warnings() {
  rm -f formulas/results.jsonl
  "${contained[@]}" --mount sh -c "$1 && exec \"\$@\"" sh "$sp" bench formulas --solver ./greedy --memory 50 &> log
  grep -q '"status":"memout"' formulas/results.jsonl || fail "no memout after \`$1\`: $(< log)"
  grep -c 'warning: --memory can stop no run' log
}
[[ $(warnings 'mount -t proc proc /proc') == 0 ]] || fail "a warning though /proc is there"
[[ $(warnings 'mount -t tmpfs none /proc') == 1 ]] || fail "no warning without /proc"
[[ $(warnings true) == 1 ]] || fail "no warning with the /proc of another namespace"
echo "check-container: ok"
