#!/usr/bin/env bash
# Builds, in dist/, an archive and a .vsix that need neither Z3 nor Rust.
# Usage: package.sh PLATFORM
set -euo pipefail
cd "$(dirname "$0")/../.."
source scripts/release/platform.sh "$1"

scripts/release/cargo.sh "$platform" build
name=cgm-$version-$platform
stage=target/$name
bin=$stage/bin
rm -rf "$stage" && mkdir -p dist "$bin"
cp "$programs/cgm$exe" "$programs/cgm-lsp$exe" "${libraries[@]/#/$z3/}" "$bin"
cp -r README.md LICENSE docs examples "$stage"
scripts/release/licences.py "$triple" > "$bin/THIRD-PARTY-LICENCES.txt"

# The newest version of a system library that anything in the archive asks for.
newest() { readelf --version-info "$bin"/{cgm,cgm-lsp,libz3*} | grep -o "$1_[0-9.]*[0-9]" | sort -V | tail -1; }

# Each program is made to find Z3 beside itself. On Windows it does so anyway.
case $platform in
  linux-*)
    scripts/packages.sh patchelf
    strip "$bin"/{cgm,cgm-lsp}
    patchelf --set-rpath "\$ORIGIN" "$bin"/{cgm,cgm-lsp}
    needs="Linux with glibc $(newest GLIBC | cut -d_ -f2) or later, and a libstdc++ that has $(newest GLIBCXX)"
    ;;
  darwin-*)
    for program in "$bin"/{cgm,cgm-lsp}; do
      strip "$program"
      install_name_tool -change "$z3/libz3.dylib" @loader_path/libz3.dylib "$program"
      codesign --force --sign - "$program"
    done
    needs="macOS 13 or later, on Apple silicon"
    ;;
  win32-*)
    x86_64-w64-mingw32-strip "$bin"/*.exe
    needs="Windows 10 or later, on x64"
    ;;
esac
cat > "$stage/INSTALL.txt" << END
cgm $version needs $needs.

Keep the files in bin together, and put that folder on your PATH. Then try:

    cgm solve examples/meeting.cgm

README.md leads on from there, and docs/install.md has the details.
END

if [ "$platform" = win32-x64 ]; then
  scripts/packages.sh zip
  rm -f "dist/$name.zip"
  (cd target && zip --quiet --recurse-paths "../dist/$name.zip" "$name")
else
  mkdir -p "$stage/share/completions"
  "$bin/cgm" man --into "$stage/share/man/man1"
  for shell in bash zsh fish; do "$bin/cgm" completions $shell > "$stage/share/completions/cgm.$shell"; done
  tar -czf "dist/$name.tar.gz" -C target "$name"
fi

trap 'rm -rf editors/vscode/server' EXIT
rm -rf editors/vscode/server
cp -r "$bin" editors/vscode/server
rm "editors/vscode/server/cgm$exe"
npm --prefix editors/vscode run --silent package -- --target "$platform" --out "../../dist/$name.vsix"

(cd dist && shasum -a 256 cgm-* > SHA256SUMS)
ls -l dist
