#!/usr/bin/env bash
# Fuzzes each parser, or those named, for a number of seconds: fuzz.sh [SECONDS [TARGET...]]
# Needs cargo-fuzz and a nightly toolchain.
set -euo pipefail
cd "$(dirname "$0")/.."
seconds=${1:-60}
targets=("${@:2}")
[ ${#targets[@]} -gt 0 ] || targets=(puzzle formula answer)
corpus=tests/fuzz/corpus

sp() { cargo run --quiet -- --quiet "$@"; }
mkdir -p "$corpus"/{puzzle,formula,answer}
for format in csv grid plain line json; do
  for count in 1 3; do
    sp generate -k 2 --seed 1 --count "$count" --format "$format" -o "$corpus/puzzle/$format-$count"
  done
done
cp fixtures/*.csv tests/fuzz/seeds/* "$corpus/puzzle"
sp encode --empty -k 1 --single -o "$corpus/formula/whole"
printf '1...\n..2.\n....\n....\n' | sp encode --reduce --shuffle 1 -o "$corpus/formula/reduced"
sp encode --empty -k 1 --single --format opb -o "$corpus/formula/opb"
cp fixtures/stored/*.answer "$corpus/answer"
printf 'SAT\n1 -2 0\n' > "$corpus/answer/minisat"

for target in "${targets[@]}"; do
  cargo +nightly fuzz run --fuzz-dir tests/fuzz "$target" -- \
    -max_total_time="$seconds" -timeout=10 -print_final_stats=1
done
