#!/usr/bin/env bash
# Lints the shell scripts and the Ruby.
set -euo pipefail
source scripts/debian.sh
need_packages shellcheck rubocop

git ls-files -z '*.sh' .ci/run | xargs -0 shellcheck --external-sources
git ls-files -z '*.rb' | LC_ALL=C.UTF-8 xargs -0 rubocop --config .ci/rubocop.yml --cache false --format quiet
