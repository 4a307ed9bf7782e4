#!/usr/bin/env bash
# Runs the two example hosts, and the example ghost with its server.
set -euo pipefail

cargo run --quiet --example typewriter | diff - <(
    cat <<'END'

Ann: The list has 3 things on it.
Ben: Only three… then I can carry them.
END
)

echo 1 | PATH=$PWD/target/debug:$PATH python3 examples/host.py | diff --ignore-trailing-space - <(
    cat <<'END'

Ann: Hello, Python. What will it be?
  [0] Tea
  [1] Cocoa
>
Ann: Cocoa it is.
The host notes: cocoa
END
)

target/debug/pasta run examples/oracle --event OnUserInput --arg question --arg 'Will it rain?' |
    grep --fixed-strings 'Will it rain? Not this week.' >/dev/null
