# shellcheck shell=bash disable=SC2154
# The part of cargo.sh that builds for Windows on Linux, with MinGW.

scripts/packages.sh g++-mingw-w64-x86-64-posix

cargo+=(--target "$triple" --target-dir target/windows)
if ! rustup target add "$triple" 2> /dev/null; then
  echo "rustup gave no standard library for Windows, so it is built from its source."
  PATH=$(scripts/conda.sh rust rust=1.96.0 rust-src=1.96.0)/bin:$PATH
  export RUSTC_BOOTSTRAP=1
  cargo+=(-Zbuild-std)
fi

export CC_x86_64_pc_windows_gnu=x86_64-w64-mingw32-gcc-posix
export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_LINKER=x86_64-w64-mingw32-gcc-posix
export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=$PWD/scripts/release/wine.sh
export WINEPATH=Z:$z3
export CMAKE_TOOLCHAIN_FILE=$PWD/scripts/release/mingw.cmake

# The linker looks in Z3's folder first, and so takes the static C++ library and not the DLL.
ln -sf "$(x86_64-w64-mingw32-g++-posix -print-file-name=libstdc++.a)" "$z3"
