#!/usr/bin/env bash
# Lints the Python, and checks the JSON Schema against real tokens.
set -euo pipefail
source scripts/debian.sh

venv=$(tools_dir)/python
if ! cmp --silent .ci/requirements.txt "$venv/requirements.txt"; then
    python3 -c 'import ensurepip' 2>/dev/null || need_packages python3-venv
    python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check --requirement .ci/requirements.txt
    cp .ci/requirements.txt "$venv/"
fi

git ls-files -z '*.py' | xargs -0 "$venv/bin/ruff" check --no-cache --line-length 100
git ls-files -z '*.py' | xargs -0 "$venv/bin/ruff" format --no-cache --line-length 100 --check
git ls-files -z '*.py' ':!tests' | xargs -0 "$venv/bin/mypy" --strict --cache-dir target/mypy

# The script has an error on purpose, so `pasta run` exits with 1.
{ target/debug/pasta run tests/schema/every-token.pasta --choose 0 --format json 2>/dev/null || (($? == 1)); } |
    "$venv/bin/python" tests/schema/check_tokens.py docs/token.schema.json
