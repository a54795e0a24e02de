#!/usr/bin/env bash
# The second step of action.yml. Every check runs, whether or not an earlier one has failed.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
# shellcheck source=scripts/action/log.sh
source "$(dirname "$0")/log.sh"
# shellcheck source=scripts/action/commits.sh
source "$(dirname "$0")/commits.sh"

# Sets `paths` to the lines of a text that are not empty.
split() {
  paths=()
  while IFS= read -r line; do
    [ -z "$line" ] || paths+=("$line")
  done <<< "${1//$'\r'/}"
}

# Runs one check on all the models.
check() {
  local code=0
  run "$@" --format github -- "${paths[@]}" || code=$?
  take_annotations < "$work/out" | show
  return $code
}

# Prints the models that `paths` stand for, one on each line. cgm finds them, so all steps see the same files.
list_models() {
  local code=0
  run check --no-solve -- "${paths[@]}" || code=$?
  sed -n 's/: no errors$//p' "$work/out"
  return $code
}

# Compares one plan with its old version, in the job's summary and in its log.
compare() {
  local file=$1 old code=0 gates=(--fail-if-worse)
  [ "$FAIL_IF_LOST" = false ] || gates+=(--fail-if-lost)
  if ! old=$(old_commit "$file"); then
    annotate error "$file" "This model was not compared, since git cannot supply the commit $AGAINST."
    return 1
  fi
  run diff --against "$old" "${gates[@]}" --timeout "$TIMEOUT" --format markdown -- "$file" || code=$?
  tee -a "$GITHUB_STEP_SUMMARY" < "$work/out" | show
  if grep -q '^\*\*Lost' "$work/out"; then
    local level=error
    [ "$FAIL_IF_LOST" != false ] || level=warning
    annotate $level "$file" "This change loses a requirement or breaks a scenario. The job's summary says which."
  fi
  # The new version has been checked, so any errors are the old one's. Mending them must not fail.
  if [ $code = 1 ] && ! grep -Eq 'error\[E000[15]\]' "$work/err"; then
    annotate warning "$file" "This model was not compared, since its old version has errors."
    return 0
  fi
  case $code in
    0) ;;
    1) annotate error "$file" "This model was not compared, since git cannot supply its old files. The log says why." ;;
    3) annotate error "$file" "This change does not pass the gate. The job's summary says why." ;;
    *) annotate error "$file" "The gate could not judge this change. The log says why." ;;
  esac
  return $code
}

FAIL_IF_LOST=${FAIL_IF_LOST:-false}
if [[ $FAIL_IF_LOST != true && $FAIL_IF_LOST != false ]]; then
  echo "::error::The input 'fail-if-lost' must be true or false."
  exit 1
fi

failed=0
split "${MODELS:-.}"
check fmt --check || failed=1
check check --timeout "$TIMEOUT" || failed=1
check test --timeout "$TIMEOUT" || failed=1

if [ -n "$AGAINST" ]; then
  split "${PLANS:-.}"
  list_models > "$work/plans" || failed=1
  while IFS= read -r file; do
    compare "$file" < /dev/null || failed=1
  done < "$work/plans"
fi
show_annotations
exit $failed
