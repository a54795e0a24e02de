# A tag such as v0.1.0 builds, tests and attaches an archive and an extension for each platform.
# Started by hand, it does all but the attaching.
name: Release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read

jobs:
  linux:
    strategy:
      matrix:
        include:
          - { platform: linux-x64, runner: ubuntu-24.04 }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm }
    runs-on: ${{ matrix.runner }}
    # Debian 12, since a program may need a glibc as new as the one that it was built with.
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v6
      - uses: dtolnay/rust-toolchain@stable
      - run: make test-release release
      - run: scripts/release/try.sh host
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.platform }}
          path: dist/cgm-*

  macos:
    runs-on: macos-15
    steps:
      - uses: actions/checkout@v6
      - uses: dtolnay/rust-toolchain@stable
      - uses: actions/setup-node@v6
        with:
          node-version: 20
      - name: Get the text of the LGPL, which macOS lacks
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh api licenses/lgpl-2.1 --jq .body > "$RUNNER_TEMP/lgpl.txt"
      - run: LGPL_TEXT="$RUNNER_TEMP/lgpl.txt" make test-release release
      - name: Try the archive without the Z3 that it was built with
        run: rm -r target/z3 && scripts/release/try.sh host
      - uses: actions/upload-artifact@v7
        with:
          name: darwin-arm64
          path: dist/cgm-*

  windows:
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v6
      - uses: dtolnay/rust-toolchain@stable
      - run: make test-windows release-windows
      - uses: actions/upload-artifact@v7
        with:
          name: win32-x64
          path: dist/cgm-*

  real-windows:
    needs: windows
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v8
        with:
          name: win32-x64
          path: dist
      - run: scripts/release/try.sh host
        shell: bash

  attach:
    if: github.event_name == 'push'
    needs: [linux, macos, real-windows]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - name: Check that the tag is the version in Cargo.toml
        run: ls "cgm-${GITHUB_REF_NAME#v}-win32-x64.zip"
      - run: sha256sum cgm-* > SHA256SUMS
      - env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --verify-tag --generate-notes cgm-* SHA256SUMS
