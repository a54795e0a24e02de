#!/usr/bin/env bash
# Unpacks a platform's archive under a path with a space and an accent, and solves the examples with it.
# Usage: try.sh PLATFORM
set -euo pipefail
cd "$(dirname "$0")/../.."
source scripts/release/platform.sh "$1"

name=cgm-$version-$platform
work=$(mktemp -d)
trap 'cd / && rm -rf "$work"' EXIT
home="$work/Mes modèles"
mkdir "$home"
runner=(env)
if [ "$platform" = win32-x64 ]; then
  unzip -q "dist/$name.zip" -d "$home"
  [ "$(uname)" != Linux ] || runner=("$PWD/scripts/release/wine.sh")
else
  tar -xzf "dist/$name.tar.gz" -C "$home"
fi

cd "$home/$name"
run() { "${runner[@]}" "bin/$1$exe" "${@:2}"; }
run cgm --version | grep 'Z3.*HiGHS\|HiGHS.*Z3'
run cgm-lsp --version
for engine in auto z3; do
  run cgm solve examples/meeting.cgm --engine $engine | grep 'Weight = -65'
done
# Some of these need HiGHS.
run cgm test examples | tail -1
