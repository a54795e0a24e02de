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

# Compares one plan, in the job's summary and in its log.
compare() {
  "$CGM" diff --against "$AGAINST" --fail-if-worse --timeout "$TIMEOUT" --format markdown -- "$1" | tee -a "$GITHUB_STEP_SUMMARY" || return
  echo >> "$GITHUB_STEP_SUMMARY"
}

failed=0
split "${MODELS:-.}"
"$CGM" fmt --check --format github -- "${paths[@]}" || failed=1
"$CGM" check --timeout "$TIMEOUT" --format github -- "${paths[@]}" || failed=1
"$CGM" test --timeout "$TIMEOUT" --format github -- "${paths[@]}" || failed=1

if [ -n "$AGAINST" ]; then
  # A checkout has only its own commit, unless it was asked for more.
  if ! git cat-file -e --end-of-options "$AGAINST" 2> /dev/null; then
    git fetch --quiet --no-tags --depth=1 --end-of-options origin "$AGAINST"
    AGAINST=$(git rev-parse FETCH_HEAD)
  fi
  split "${PLANS:-.}"
  # A misspelt plan must not pass for one that is no worse.
  git --literal-pathspecs ls-files --error-unmatch -- "${paths[@]}" > /dev/null
  shopt -s nocasematch
  while IFS= read -r -d '' file; do
    if [[ $file == *.cgm ]]; then compare "$file" || failed=1; fi
  done < <(git --literal-pathspecs ls-files -z -- "${paths[@]}")
fi
exit $failed
