name: CI
on: [push, pull_request]
permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v6
      - uses: dtolnay/rust-toolchain@stable
        with:
          components: clippy, rustfmt
      - uses: Swatinem/rust-cache@v2
      - run: .ci/run
      - name: Run the action on the examples
        uses: ./
        with:
          cgm: target/release/cgm
          models: examples
          against: ""
      - run: scripts/check-engines.sh

  wine:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v6
      - uses: dtolnay/rust-toolchain@stable
        with:
          components: clippy
      - uses: mamba-org/setup-micromamba@v3
      - run: make test-windows lint-platforms

  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v6
      - uses: Swatinem/rust-cache@v2
      - run: brew install z3
      - run: cargo test --release --locked

  windows:
    runs-on: windows-latest
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: Swatinem/rust-cache@v2
      - name: Install Z3
        run: |
          vcpkg install z3:x64-windows
          z3="$VCPKG_INSTALLATION_ROOT/installed/x64-windows"
          echo "Z3_LIBRARY_PATH_OVERRIDE=$z3/lib" >> "$GITHUB_ENV"
          echo "$z3/bin" >> "$GITHUB_PATH"
      - run: cargo test --release --locked
