#!/usr/bin/env bash
# Usage: debian-rust.sh DIR
# Unpacks Debian 12's Rust and the source of its standard library into DIR, for machines
# where rustup cannot add a Windows target. The installed toolchain is left alone.
set -euo pipefail
# shellcheck source=scripts/debian.sh
source "$(dirname "$0")/../debian.sh"

root=$(realpath -m "${1:?usage: debian-rust.sh DIR}")
target=i686-pc-windows-gnu
need_packages gcc-mingw-w64-i686-win32
[[ -e $root/complete ]] && exit

# These conflict with Debian's rustc and rustup, so they are unpacked rather than installed.
packages=(rustc-web cargo-web rust-web-src libstd-rust-web-dev)
std=$(apt-cache depends libstd-rust-web-dev | awk '$1 == "Depends:" { print $2 }')
mapfile -t libraries < <(apt-cache depends "$std" cargo-web | awk '$1 == "Depends:" && $2 ~ /^lib/ { print $2 }')
need_packages "${libraries[@]}"

downloads=$(mktemp -d)
trap 'rm -rf "$downloads"' EXIT
(cd "$downloads" && apt-get download "${packages[@]}" "$std")
unpack_packages "$downloads" "$root"

# Cargo's build-std leaves out the two start-up objects that MinGW targets link.
rustlib=$root/usr/lib/rustlib
mkdir -p "$rustlib/$target/lib"
for object in rsbegin rsend; do
    LD_LIBRARY_PATH=$root/usr/lib/x86_64-linux-gnu RUSTC_BOOTSTRAP=1 "$root/usr/bin/rustc" \
        --target "$target" --emit "obj=$rustlib/$target/lib/$object.o" \
        "$rustlib/src/rust/library/rtstartup/$object.rs"
done
touch "$root/complete"
