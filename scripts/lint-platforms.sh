#!/usr/bin/env bash
# Lints what `make lint` cannot reach on Linux: the workflows, and the code for Windows and macOS.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/packages.sh shellcheck
"$(scripts/conda.sh actionlint actionlint)/bin/actionlint"

scripts/release/cargo.sh win32-x64 clippy --all-targets -- -D warnings

macos=aarch64-apple-darwin
if ! rustup target add $macos 2> /dev/null; then
  PATH=$(scripts/conda.sh rust-macos rust=1.96.0 rust-std-$macos=1.96.0)/bin:$PATH
fi
# There is no C compiler for macOS here, so HiGHS is left out, and mimalloc is not built.
cargo clippy --locked --target $macos --target-dir target/macos --all-targets --no-default-features \
  --config "target.$macos.mimalloc.rustc-link-lib=[]" -- -D warnings
