#!/usr/bin/env bash
# Usage: build-library.sh [TARGET [CARGO_OPTION...]]
# Builds the SHIORI library as it ships, and prints its path: target/dist/libpasta_rune.so on Linux.
set -euo pipefail
cd "$(dirname "$0")/.."

host=$(rustc --print host-tuple)
target=${1:-$host}
# Cargo applies no LTO to a library that is also an rlib, so this one is a cdylib alone.
build=(rustc --lib --crate-type cdylib --profile dist --locked --no-default-features --features "shiori,mcp")
[[ $# -eq 0 ]] || build+=(--target "$@")

build+=(--)
if [[ $target == x86_64-unknown-linux-gnu && -d $(rustc --print sysroot)/lib/rustlib/$host/bin/gcc-ld ]]; then
    build+=(-C "link-arg=-Wl,--icf=all" -C "link-arg=-Wl,-T,$PWD/scripts/library.ld")
    # A library needs a glibc as new as its builder's anyway.
    glibc=$(getconf GNU_LIBC_VERSION)
    [[ ${glibc#glibc 2.} -lt 36 ]] || build+=(-C "link-arg=-Wl,-z,pack-relative-relocs")
fi
cargo "${build[@]}"

case $target in
*-windows-*) file=pasta_rune.dll ;;
*-darwin) file=libpasta_rune.dylib ;;
*) file=libpasta_rune.so ;;
esac
realpath "${CARGO_TARGET_DIR:-target}/${1:+$1/}dist/$file"
