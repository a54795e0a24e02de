#!/usr/bin/env bash
# Runs Cargo as a release is built: for the given platform, and with the Z3 that its makers built.
# Usage: cargo.sh PLATFORM COMMAND [ARGUMENT...]
set -euo pipefail
cd "$(dirname "$0")/../.."
source scripts/release/platform.sh "$1"

if [ ! "$z3" -nt scripts/release/z3.txt ]; then
  scripts/packages.sh python3-pip
  rm -rf "target/z3/$platform"
  PIP_ROOT_USER_ACTION=ignore python3 -m pip install --quiet --no-compile --only-binary :all: --platform "$wheel" \
    --target "target/z3/$platform" --requirement scripts/release/z3.txt
  touch "$z3"
fi
export Z3_NO_PKG_CONFIG=1
export Z3_LIBRARY_PATH_OVERRIDE=$z3

cargo=(cargo "$2" --release --locked)
case $platform in
  linux-*)
    export LD_LIBRARY_PATH=$z3
    ;;
  darwin-*)
    export MACOSX_DEPLOYMENT_TARGET=13.0
    # macOS hides the loader's variables from what a shell starts, so the programs get the full path.
    install_name_tool -id "$z3/libz3.dylib" "$z3/libz3.dylib"
    codesign --force --sign - "$z3/libz3.dylib"
    ;;
  win32-*)
    source scripts/release/mingw.sh
    ;;
esac
exec "${cargo[@]}" "${@:3}"
