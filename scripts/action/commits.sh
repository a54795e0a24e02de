# shellcheck shell=bash disable=SC2154
# The commit that check.sh compares a model with. `work` is its folder.

# In a container, the checkout and its submodules belong to another user.
export GIT_CONFIG_PARAMETERS="${GIT_CONFIG_PARAMETERS:+$GIT_CONFIG_PARAMETERS }'safe.directory=*'"
export GIT_TERMINAL_PROMPT=0

# Prints the id of the commit to compare a file with. It is looked for once in each checkout.
old_commit() {
  local top known
  top=$(checkout_of "$1") || return
  known=$work/commit-$(cksum <<< "$top")
  [ -e "$known" ] || (cd "$top" && find_old_commit) > "$known" || return
  grep . "$known"
}

# Prints the top folder of the checkout that holds a file, through any submodules.
checkout_of() {
  local top outer
  top=$(git -C "$(dirname -- "$1")" rev-parse --show-toplevel) || return
  while outer=$(git -C "$top" rev-parse --show-superproject-working-tree) && [ -n "$outer" ]; do
    top=$outer
  done
  echo "$top"
}

# A checkout has only its own commit, unless it was asked for more.
find_old_commit() {
  local name=$AGAINST
  # GitHub merges a pull request into the tip of its base, which may be newer than the event says.
  if [[ $name == "${BASE:-}" && ${GITHUB_REF:-} == refs/pull/*/merge && $(git rev-parse HEAD) == "$GITHUB_SHA" ]]; then
    name=$(git cat-file commit HEAD | awk '$1 == "parent" && !seen++ { print $2 }')
  fi
  if ! git cat-file -e --end-of-options "$name" 2> /dev/null; then
    # The checkout may have kept credentials of its own.
    fetch "$name" 2> /dev/null || (use_token && fetch "$name") || return
    name=FETCH_HEAD
  fi
  git rev-parse --verify --end-of-options "$name"
}

fetch() {
  local options=(--quiet --no-tags --no-recurse-submodules)
  [ "$(git rev-parse --is-shallow-repository)" = false ] || options+=(--depth=1)
  git fetch "${options[@]}" --end-of-options origin "${1#origin/}"
}

# Has git send the token, to GitHub alone. The empty value drops any header that the checkout has set.
use_token() {
  [ -n "${TOKEN:-}" ] || return 0
  local key="http.${GITHUB_SERVER_URL:-https://github.com}/.extraheader" secret
  secret=$(printf 'x-access-token:%s' "$TOKEN" | base64 | tr -d '\n')
  GIT_CONFIG_PARAMETERS+=" '$key=' '$key=AUTHORIZATION: basic $secret'"
}
