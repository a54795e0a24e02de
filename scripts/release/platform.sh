# shellcheck shell=bash disable=SC2034
# What the other scripts here need to know of a platform, which has the name that VS Code gives it.
# Source it from the root of the checkout, with the name, or with `host` for this machine's.

platform=$1
if [ "$platform" = host ]; then
  case $(uname -sm) in
    "Linux x86_64") platform=linux-x64 ;;
    "Linux aarch64") platform=linux-arm64 ;;
    "Darwin arm64") platform=darwin-arm64 ;;
    MINGW* | MSYS*) platform=win32-x64 ;;
    *) platform=$(uname -sm) ;;
  esac
fi

version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
programs=target/release
exe=
case $platform in
  linux-x64)
    triple=x86_64-unknown-linux-gnu
    wheel=manylinux_2_17_x86_64
    libraries=(libz3.so.4.15)
    ;;
  linux-arm64)
    triple=aarch64-unknown-linux-gnu
    wheel=manylinux_2_34_aarch64
    libraries=(libz3.so.4.15)
    ;;
  darwin-arm64)
    triple=aarch64-apple-darwin
    wheel=macosx_13_0_arm64
    libraries=(libz3.dylib)
    ;;
  win32-x64)
    triple=x86_64-pc-windows-gnu
    wheel=win_amd64
    libraries=(libz3.dll msvcp140.dll vcruntime140.dll vcruntime140_1.dll)
    programs=target/windows/$triple/release
    exe=.exe
    ;;
  *)
    echo "There is no release for $platform, only for linux-x64, linux-arm64, darwin-arm64 and win32-x64." >&2
    exit 1
    ;;
esac

z3=$PWD/target/z3/$platform/z3/lib
