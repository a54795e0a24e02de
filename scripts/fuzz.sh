#!/usr/bin/env bash
# Fuzzes each target, or those named after the seconds (60 by default).
# Move a finding to tests/fuzz/found/ once it is mended.
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:-60}
targets=("${@:2}")
((${#targets[@]})) || targets=(parse check format table import uvl)

command -v cargo-fuzz > /dev/null || cargo install --locked cargo-fuzz
cp Cargo.lock tests/fuzz/
for target in "${targets[@]}"; do
  corpus=tests/fuzz/corpus/$target
  mkdir -p "$corpus"
  cp tests/fuzz/found/* "$corpus"
  if [[ $target == table ]]; then
    find examples tests/data tests/fuzz/seeds -name '*.[ct]sv' -exec cp {} "$corpus" ';'
  elif [[ $target == uvl ]]; then
    find examples tests/data -name '*.uvl' -exec cp {} "$corpus" ';'
  else
    find examples tests/fuzz/seeds -name '*.cgm' -exec cp {} "$corpus" ';'
    csplit --quiet --prefix "$corpus/case" --suppress-matched <(cat tests/data/{cases,mistakes}.txt) '/^--- /' '{*}'
  fi
  # The code under test is safe Rust, so it needs no sanitizer, and so no nightly compiler.
  cargo fuzz run --fuzz-dir tests/fuzz --sanitizer none "$target" -- -dict=tests/fuzz/words.dict \
    -max_total_time="$seconds" -max_len=2000 -timeout=10 -rss_limit_mb=1024 -verbosity=0 -print_final_stats=1
done
