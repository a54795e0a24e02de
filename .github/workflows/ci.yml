name: CI
on: [push, pull_request]
permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - uses: dtolnay/rust-toolchain@stable
        with:
          components: clippy, rustfmt
      - uses: Swatinem/rust-cache@v2
      - run: .ci/run
      - run: make release
      - uses: actions/upload-artifact@v4
        with:
          name: linux
          path: dist
      - run: scripts/check-engines.sh

  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - uses: Swatinem/rust-cache@v2
      - run: brew install z3
      - run: cargo test --release --locked

  windows:
    runs-on: windows-latest
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: Swatinem/rust-cache@v2
      - name: Install Z3
        run: |
          vcpkg install z3:x64-windows
          z3="$VCPKG_INSTALLATION_ROOT/installed/x64-windows"
          echo "Z3_LIBRARY_PATH_OVERRIDE=$z3/lib" >> "$GITHUB_ENV"
          echo "$z3/bin" >> "$GITHUB_PATH"
      - run: cargo test --release --locked
