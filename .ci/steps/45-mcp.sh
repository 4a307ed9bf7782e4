#!/usr/bin/env bash
# Calls the reference MCP server from Pasta and from Rune, and sees that it ends with the ghost.
set -euo pipefail
source scripts/debian.sh
command -v npm >/dev/null || need_packages nodejs npm
need_packages procps

ghost=$PWD/tests/everything
(cd "$ghost" && npm ci --ignore-scripts --no-audit --no-fund --loglevel error)

problems=$(mktemp)
trap 'rm -f "$problems"' EXIT
# Two of the calls are wrong on purpose, so `pasta run` exits with 1.
{ target/debug/pasta run "$ghost" --lang en 2>"$problems" || (($? == 1)); } | diff - "$ghost/expected.txt"
grep 'peer-refused.*expected number' "$problems" >/dev/null
grep 'Did you mean .echo.' "$problems" >/dev/null

for pid in $(pgrep --full server-everything); do
    if [[ $(readlink "/proc/$pid/cwd") == "$(realpath "$ghost")" ]]; then
        echo "the server outlived its ghost" >&2
        exit 1
    fi
done
