#!/usr/bin/env bash
# Runs a Windows program under Wine, in a Windows of its own under target/.
# Usage: wine.sh PROGRAM [ARGUMENT...]
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
root=$(cd "$here/../.." && pwd)

export WINEPREFIX=$root/target/wine
export WINEDEBUG=${WINEDEBUG:--all}
# Wine would offer to download .NET and a browser, add to the desktop's menus, and hold a crash in its debugger.
export WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe,winedbg.exe="
# It is to take the C++ runtime that an archive has, rather than its own.
WINEDLLOVERRIDES+=";msvcp140,vcruntime140,vcruntime140_1=n,b"
# It reads the names of files in the locale's encoding.
export LC_ALL=C.UTF-8

system=$WINEPREFIX/drive_c/windows/system32
if [ ! "$system/git.exe" -nt "$here/wine/git.c" ]; then
  "$here/../packages.sh" wine wine64 g++-mingw-w64-x86-64-posix >&2
  wineboot --init > /dev/null 2>&1
  compile=(x86_64-w64-mingw32-gcc-posix -O2 -Wall -Wextra -Werror)
  if [ ! -e "$system/bcryptprimitives.dll" ]; then
    "${compile[@]}" -shared "$here/wine/bcryptprimitives.c" -o "$system/bcryptprimitives.dll"
  fi
  "${compile[@]}" -municode "$here/wine/git.c" -o "$system/git.exe"
fi
exec wine "$@"
