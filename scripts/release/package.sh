#!/usr/bin/env bash
# Builds, in dist/, an archive and a .vsix for this Linux platform that carry their own Z3.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/packages.sh patchelf python3
version=$(target/release/cgm --version | cut -d' ' -f2)
platform=linux-$(uname -m | sed 's/x86_64/x64/; s/aarch64/arm64/')
name=cgm-$version-$platform
stage=target/$name
rm -rf "$stage" && mkdir -p dist "$stage"/{bin,share/completions}

z3=$(ldd target/release/cgm | awk '/libz3/ { print $3 }')
cp target/release/{cgm,cgm-lsp} "$z3" "$stage/bin"
strip "$stage"/bin/{cgm,cgm-lsp}
patchelf --set-rpath '$ORIGIN' "$stage"/bin/{cgm,cgm-lsp}
scripts/licences.py "${Z3_LICENCE:-/usr/share/doc/libz3-4/copyright}" > "$stage/bin/THIRD-PARTY-LICENCES.txt"
cp -r README.md LICENSE docs examples "$stage"
"$stage/bin/cgm" man --into "$stage/share/man/man1"
for shell in bash zsh fish; do "$stage/bin/cgm" completions $shell > "$stage/share/completions/cgm.$shell"; done
tar -czf "dist/$name.tar.gz" -C target "$name"

trap 'rm -rf editors/vscode/server' EXIT
cp -r "$stage/bin" editors/vscode/server
rm editors/vscode/server/cgm
npm --prefix editors/vscode run --silent package -- --target "$platform" --out "../../dist/$name.vsix"
ls -l dist
