#!/usr/bin/env bash
# The fuzz targets are a package of their own. `cargo test` replays their seeds.
set -euo pipefail
cargo fmt --manifest-path .ci/fuzz/Cargo.toml --check
cargo clippy --manifest-path .ci/fuzz/Cargo.toml --target-dir target -- -D warnings
