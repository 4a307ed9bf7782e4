#!/usr/bin/env bash
# Usage: scripts/fuzz.sh TARGET [SECONDS]   Fuzzes one target of .ci/fuzz, by default for five minutes.
set -euo pipefail
cd "$(dirname "$0")/.."
target=${1:?name a target: $(cd .ci/fuzz/seeds && echo *)}

command -v cargo-fuzz >/dev/null || cargo install cargo-fuzz --locked
mkdir -p ".ci/fuzz/corpus/$target"
case $target in
    pasta) examples=(tests/scripts templates) ;;
    knf | adv) examples=(tests/stories) ;;
    satori) examples=(tests/satori/lantern) ;;
    save) examples=(tests/saves) ;;
    *) examples=() ;;
esac
# Saving syncs to disk, which a folder in memory does at once.
[[ ! -d /dev/shm ]] || export TMPDIR=/dev/shm

# Without a sanitizer it builds on stable Rust.
cargo fuzz run --fuzz-dir .ci/fuzz --sanitizer none --codegen-units 16 "$target" \
    ".ci/fuzz/corpus/$target" ".ci/fuzz/seeds/$target" "${examples[@]}" -- \
    -max_total_time="${2:-300}" -max_len=2000 -timeout=10 -print_final_stats=1
