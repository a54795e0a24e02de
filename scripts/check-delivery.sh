#!/usr/bin/env bash
# Tries each way to install cgm, outside the checkout. Run `make release` first.
set -euo pipefail
cd "$(dirname "$0")/.."
make --silent target/venv
scripts/packages.sh chromium libkrb5-dev fonts-dejavu-core
editors/vscode/test/install-code.sh
source scripts/release/platform.sh host
root=$PWD
package=$root/dist/cgm-$version-$platform
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp examples/meeting.cgm "$work"
cd "$work"

# Solves the example with the programs that "$@" runs, given a program's name and arguments.
works() {
  "$@" cgm solve meeting.cgm | grep 'Weight = -65'
  "$@" cgm-lsp --version
}
from() { "$1/bin/$2" "${@:3}"; }

echo "== the archive, under an awkward path"
"$root/scripts/release/try.sh" host

echo "== the archive, in a root that has only the C and C++ libraries"
mkdir bare && tar -xzf "$package.tar.gz" -C bare --strip-components 1 && cp meeting.cgm bare
ldd bare/bin/cgm | grep -o '/[^ ]*' | grep -E '/(ld-linux|libc\.|libm\.|libpthread|libgcc_s|libstdc\+\+)' | xargs cp --parents -t bare
# Without /proc the loader cannot tell where the program is, so it is told.
in_bare() { LD_ORIGIN_PATH=/bin unshare --map-root-user chroot bare "/bin/$1" "${@:2}"; }
works in_bare

echo "== the platform extension, in VS Code"
CGM_VSIX=$package.vsix CGM_PROGRAMS=$work/bare/bin \
  node --test --test-concurrency=1 "$root"/editors/vscode/test/{editor,start}.test.mjs | grep -E '^# (pass|fail)'

# The dependencies are built already.
export CARGO_TARGET_DIR=$root/target
echo "== cargo install --git"
cargo install --quiet --locked --git "file://$root" --root git cgm
works from git

echo "== cargo package"
(cd "$root" && cargo package --quiet --locked --no-verify)
# With their old dates, Cargo would take the files for those that it has built.
tar --touch -xzf "$root"/target/package/cgm-*.crate
cargo install --quiet --locked --path cgm-*/ --root package
works from package

echo "== pre-commit"
git init -q hooks && cd hooks && echo 'requirement   R;' > messy.cgm && git add .
try() { PRE_COMMIT_HOME=$work/cache PATH=$work/git/bin:$PATH "$root/target/venv/bin/pre-commit" try-repo "$root" --all-files; }
if try; then exit 1; fi
try
