# shellcheck shell=bash
# Shared by the tests that need a real host.

checks=0

fail() {
    echo "FAILED: $1" >&2
    exit 1
}

passed() {
    checks=$((checks + 1))
    echo "ok: $1"
}

# expect WHAT PATTERN FILE
expect() {
    grep --quiet --text --extended-regexp -- "$2" "$3" || {
        cat "$3" >&2
        fail "$1: nothing matches $2"
    }
    passed "$1"
}

summary() {
    echo "$checks passed, 0 failed"
}
