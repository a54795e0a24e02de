#!/usr/bin/env bash
# Fuzzes each target for some seconds (60 by default). Move a finding to tests/fuzz/found/ once it is mended.
set -euo pipefail
cd "$(dirname "$0")/.."

command -v cargo-fuzz > /dev/null || cargo install --locked cargo-fuzz
cp Cargo.lock tests/fuzz/
for target in parse check format import; do
  corpus=tests/fuzz/corpus/$target
  mkdir -p "$corpus"
  cp examples/*.cgm examples/*/* tests/fuzz/found/* "$corpus"
  csplit --quiet --prefix "$corpus/case" --suppress-matched <(cat tests/data/{cases,mistakes}.txt) '/^--- /' '{*}'
  # The code under test is safe Rust, so it needs no sanitizer, and so no nightly compiler.
  cargo fuzz run --fuzz-dir tests/fuzz --sanitizer none "$target" -- \
    -max_total_time="${1:-60}" -max_len=2000 -timeout=10 -rss_limit_mb=1024 -verbosity=0 -print_final_stats=1
done
