#!/usr/bin/env bash
# Installs those of the given Debian packages that are missing, or prints the command that will.
set -euo pipefail

if ! command -v dpkg-query > /dev/null; then
  echo "This is not Debian or Ubuntu. If the build fails, install the like of: $*"
  exit
fi
missing=()
for package in "$@"; do
  [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2> /dev/null)" = installed ] || missing+=("$package")
done
[ ${#missing[@]} -gt 0 ] || exit 0

echo "Installing the missing system packages: ${missing[*]}"
install="apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq ${missing[*]} > /dev/null"
if [ "$(id -u)" = 0 ]; then
  as_root=()
elif [ -t 0 ]; then
  as_root=(sudo)
else
  as_root=(sudo -n)
fi
if ! "${as_root[@]}" sh -c "$install"; then
  echo "They could not be installed. Run this, then try again:" >&2
  echo "  sudo apt-get update && sudo apt-get install -y ${missing[*]}" >&2
  exit 1
fi
