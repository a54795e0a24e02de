# shellcheck shell=bash disable=SC2154
# What check.sh prints: each message once, and no text of a user's as a workflow command. `work` is its folder.

touch "$work/annotations"
printf 'none yet\n\n' > "$work/shown"

# Copies its input to the log, with the marks that start a workflow command broken up.
show() {
  sed -e 's/^\([[:space:]]*\)::/\1\\::/' -e 's/##\[/##\\[/g'
}

# Runs cgm, with its output in $work/out and $work/err. It shows the diagnostics that no earlier run gave.
run() {
  local code=0 unwanted='^$'
  # `diff` sees one file alone, and so would warn of names that only its importers use.
  [ "$1" != diff ] || unwanted='^warning'
  NO_COLOR=1 "$CGM" "$@" > "$work/out" 2> "$work/err" || code=$?
  awk -v RS= -v ORS='\n\n' -v unwanted="$unwanted" 'NR == FNR { shown[$0]; next } !($0 in shown) && $0 !~ unwanted' \
    "$work/shown" "$work/err" | show >&2
  { cat "$work/err"; echo; } >> "$work/shown"
  return $code
}

# Keeps the annotations of its input for the end, and prints the other lines.
take_annotations() {
  KEPT=$work/annotations awk '/^::/ { print >> ENVIRON["KEPT"]; next } { print }'
}

# Keeps an annotation for the end. The arguments are its level, its file and its message.
annotate() {
  local file=${2#./} message=${3//%/%25}
  file=${file//%/%25}
  file=${file//:/%3A}
  echo "::$1 file=${file//,/%2C},title=Gate::${message//$'\n'/%0A}" >> "$work/annotations"
}

# GitHub shows only ten errors and ten warnings of a step. So "unrealizable" comes first, and formatting last.
show_annotations() {
  awk '!seen[$0]++ {
    rank = /,title=E0601::/ ? 1 : /,title=Gate::/ ? 2 : /,title=E0705::/ ? 4 : 3
    print rank, $0
  }' "$work/annotations" | sort -s -n -k 1,1 | cut -d ' ' -f 2-
}
