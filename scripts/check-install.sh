#!/usr/bin/env bash
# Installs sp outside the checkout, and runs the main job with no solver on PATH.
#
#   scripts/check-install.sh crate     from the packaged crate
#   scripts/check-install.sh git       from this repository's last commit, by URL
set -euo pipefail

project=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# In a build folder of its own, or cargo would take the checkout's build for the package's.
install() { cargo install --quiet --locked --root "$work" --target-dir "$work/build" "$@"; }

case ${1:-} in
  crate)
    cargo package --quiet --locked --allow-dirty --no-verify \
      --manifest-path "$project/Cargo.toml" --target-dir "$work/packaged"
    tar -xzf packaged/package/sudoku-pair-*.crate
    install --path sudoku-pair-*/
    ;;
  git) install --git "file://$project" sudoku-pair ;;
  *)
    echo "usage: $0 crate|git" >&2
    exit 2
    ;;
esac

sp() { env -i PATH="$work/bin" sp --quiet "$@"; }
sp generate -k 4 --seed 1 -o puzzle.csv --solution solution.csv
sp solve --stats puzzle.csv 2> stats | cmp - solution.csv
grep -q 'answered by builtin' stats
sp encode puzzle.csv | grep -c '^p cnf 8192 ' > /dev/null
sp check puzzle.csv | grep -cx maximal > /dev/null
echo "Installed from the $1 source, and solved a pair with no solver on PATH"
