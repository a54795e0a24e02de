#!/usr/bin/env bash
# The first step of action.yml: takes cgm from a release, and puts it on the PATH of later steps.
set -euo pipefail
cd "$GITHUB_ACTION_PATH"
source scripts/release/platform.sh host

release=${RELEASE:-v$version}
name=cgm-${release#v}-$platform
if [ "$platform" = win32-x64 ]; then archive=$name.zip; else archive=$name.tar.gz; fi

if ! command -v gh > /dev/null; then
  echo "::error::Taking cgm from a release needs the program gh. Install it, or give a path in the input 'cgm'."
  exit 1
fi
cd "$RUNNER_TEMP"
if ! gh release download "$release" --repo "$REPOSITORY" --pattern "$archive" --pattern SHA256SUMS --clobber; then
  echo "::error::$archive could not be taken from the release $release of $REPOSITORY. Set the input 'release', or give a path in 'cgm'."
  exit 1
fi
if command -v sha256sum > /dev/null; then sum=(sha256sum); else sum=(shasum -a 256); fi
grep -F " $archive" SHA256SUMS | "${sum[@]}" -c -

if [ "$platform" = win32-x64 ]; then unzip -qo "$archive"; else tar -xzf "$archive"; fi
echo "$RUNNER_TEMP/$name/bin" >> "$GITHUB_PATH"
echo "cgm=$RUNNER_TEMP/$name/bin/cgm$exe" >> "$GITHUB_OUTPUT"
