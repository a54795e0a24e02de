#!/usr/bin/env bash
# Runs the tests on the newest Z3, from PyPI, and then without HiGHS.
set -euo pipefail
cd "$(dirname "$0")/.."

make --silent target/venv
target/venv/bin/pip install --quiet --upgrade --target target/newest-z3 z3-solver
# The library takes the place of the system's, under its name.
ln -sf z3/lib/libz3.so "target/newest-z3/$(ldd target/release/cgm | awk '/libz3/ { print $1 }')"
LD_LIBRARY_PATH=$PWD/target/newest-z3 sh -c 'target/release/cgm --version && cargo test --release --locked --quiet'
cargo test --release --locked --quiet --no-default-features
