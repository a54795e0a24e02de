#!/usr/bin/env bash
# The second step of action.yml. Every check runs, whether or not an earlier one has failed.
set -euo pipefail

# Sets `paths` to the lines of a text that are not empty.
split() {
  paths=()
  while IFS= read -r line; do
    [ -z "$line" ] || paths+=("$line")
  done <<< "${1//$'\r'/}"
}

# Prints the id of the commit to compare with. A checkout has only its own, unless it was asked for more.
old_commit() {
  local name=$AGAINST
  # GitHub merges a pull request into the tip of its base, which may be newer than the event says.
  if [[ $name == "${BASE:-}" && ${GITHUB_REF:-} == refs/pull/*/merge && $(git rev-parse HEAD) == "$GITHUB_SHA" ]]; then
    name=$(git cat-file commit HEAD | awk '$1 == "parent" && !seen++ { print $2 }')
  fi
  if ! git cat-file -e --end-of-options "$name" 2> /dev/null; then
    local fetch=(git fetch --quiet --no-tags)
    [ "$(git rev-parse --is-shallow-repository)" = false ] || fetch+=(--depth=1)
    "${fetch[@]}" --end-of-options origin "${name#origin/}" || return
    name=FETCH_HEAD
  fi
  git rev-parse --verify --end-of-options "$name"
}

# Compares one plan, in the job's summary and in its log.
compare() {
  local code=0
  "$CGM" diff --against "$old" --fail-if-worse --timeout "$TIMEOUT" --format markdown -- "$1" | tee -a "$GITHUB_STEP_SUMMARY" || code=$?
  echo >> "$GITHUB_STEP_SUMMARY"
  # The new version has been checked, so the errors are the old one's. Mending them must not fail.
  [ $code = 1 ] || return $code
  echo "::warning::A model was not compared, since its old version has errors. The log names it."
}

failed=0
split "${MODELS:-.}"
"$CGM" fmt --check --format github -- "${paths[@]}" || failed=1
"$CGM" check --timeout "$TIMEOUT" --format github -- "${paths[@]}" || failed=1
"$CGM" test --timeout "$TIMEOUT" --format github -- "${paths[@]}" || failed=1

if [ -n "$AGAINST" ]; then
  # In a container, the checkout belongs to another user.
  export GIT_CONFIG_PARAMETERS="${GIT_CONFIG_PARAMETERS:+$GIT_CONFIG_PARAMETERS }'safe.directory=$PWD'"
  old=$(old_commit)
  split "${PLANS:-.}"
  "$CGM" check --no-solve -- "${paths[@]}" > /dev/null
  shopt -s nocasematch
  while IFS= read -r -d '' file; do
    # Like cgm, this passes over hidden files.
    if [[ $file == *.cgm && /$file != */.[!.]* ]]; then compare "$file" || failed=1; fi
  done < <(git --literal-pathspecs ls-files -z -- "${paths[@]}")
fi
exit $failed
