#!/usr/bin/env bash
# Lints and type-checks the page of `pasta preview`, and drives it in headless Chromium.
set -euo pipefail
source scripts/debian.sh
command -v npm >/dev/null || need_packages npm
[[ -n ${CHROMIUM:-} ]] || command -v chromium >/dev/null || need_packages chromium
# Lines break by the widths of real Japanese glyphs.
need_packages fonts-noto-cjk
# A packed story is unpacked and played.
need_packages unzip

tests=tests/preview
page=src/tools/preview/page
npm ci --prefix "$tests" --no-audit --no-fund --silent
PATH="$PWD/$tests/node_modules/.bin:$PATH"
prettier --config "$tests/package.json" --log-level warn --check "$page/**/*.{js,ts,css}" "$tests/*.js"
eslint --config "$tests/eslint.config.js" "$page" "$tests"
tsc --project "$tests"
node --test --test-concurrency=1 --test-reporter=spec "$tests"/*.test.js
