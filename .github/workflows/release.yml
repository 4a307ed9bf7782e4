# Builds the downloads. A tag such as v0.1.0 also makes a draft release of them.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  dll:
    name: 32-bit Windows DLL
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile minimal --no-self-update && rustup default stable
      - run: scripts/build-dll.sh
      - uses: actions/upload-artifact@v4
        with:
          name: dll
          path: target/i686-pc-windows-msvc/dist/pasta_rune.dll
          if-no-files-found: error

  extension:
    name: VS Code extension
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: npm ci --no-audit --no-fund && npm run package
        working-directory: editors/vscode
      - uses: actions/upload-artifact@v4
        with:
          name: extension
          path: editors/vscode/pasta-rune.vsix
          if-no-files-found: error

  command:
    name: pasta for ${{ matrix.target }}
    needs: [dll, extension]
    strategy:
      matrix:
        include:
          - os: windows-latest
            target: x86_64-pc-windows-msvc
            rustflags: -C target-feature=+crt-static
          # The oldest image, because the download needs a glibc as new as the builder's.
          - os: ubuntu-22.04
            target: x86_64-unknown-linux-gnu
          - os: macos-latest
            target: aarch64-apple-darwin
          - os: macos-latest
            target: x86_64-apple-darwin
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
      RUSTFLAGS: ${{ matrix.rustflags }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile minimal --no-self-update --target "$TARGET" && rustup default stable
      - run: cargo build --profile dist --locked --target "$TARGET" --bin pasta
      - run: scripts/build-library.sh "$TARGET"
        if: runner.os != 'Windows'
      - uses: actions/download-artifact@v4
        with:
          pattern: "{dll,extension}"
          path: parts
          merge-multiple: true
      - run: scripts/archive.sh "$TARGET" "target/$TARGET/dist" parts/pasta_rune.dll parts/pasta-rune.vsix dist
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: command
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: sha256sum -- * >SHA256SUMS
        working-directory: dist
      - run: gh release create "$GITHUB_REF_NAME" dist/* --repo "$GITHUB_REPOSITORY" --draft --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
