#!/usr/bin/env bash
# Installs packages of conda-forge into a folder of target/, once, and prints the folder.
# Usage: conda.sh NAME PACKAGE...
set -euo pipefail
folder=$(cd "$(dirname "$0")/.." && pwd)/target/conda/$1

if [ "$(cat "$folder/packages" 2> /dev/null)" != "${*:2}" ]; then
  if ! command -v micromamba > /dev/null; then
    echo "Install micromamba and try again. It is needed to get this from conda-forge: ${*:2}" >&2
    exit 1
  fi
  rm -rf "$folder"
  micromamba create --quiet --yes --prefix "$folder" --override-channels --channel conda-forge "${@:2}" >&2
  echo "${*:2}" > "$folder/packages"
fi
echo "$folder"
