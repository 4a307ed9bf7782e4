#!/usr/bin/env bash
# Builds pasta_rune.dll for 32-bit Windows, which is what SSP loads, and prints its path.
# Runs on Windows (Git Bash) and on Debian or Ubuntu, and installs what it lacks.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/debian.sh
source scripts/debian.sh

if [[ ${OS:-} == Windows_NT ]]; then
    target=i686-pc-windows-msvc
    rustup target add "$target" >&2
    # People who install a ghost may not have the Visual C++ runtime.
    RUSTFLAGS="${RUSTFLAGS:-} -C target-feature=+crt-static" scripts/build-library.sh "$target"
else
    target=i686-pc-windows-gnu
    rust=$(tools_dir)/rust
    if [[ ! -e $rust/complete ]] && rustup target add "$target" >&2; then
        need_packages gcc-mingw-w64-i686-win32 >&2
        scripts/build-library.sh "$target"
    else
        scripts/windows/debian-rust.sh "$rust" >&2
        PATH=$rust/usr/bin:$PATH LD_LIBRARY_PATH=$rust/usr/lib/x86_64-linux-gnu RUSTC_BOOTSTRAP=1 \
            scripts/build-library.sh "$target" -Z build-std
    fi
fi
