#!/usr/bin/env bash
# Runs version 1 of a new ghost in ninix's window, where it updates itself from a server on loopback
# and is reloaded as version 2. Needs Debian 12, root, and `cargo build` first.
set -euo pipefail
cd "$(dirname "$0")/../../.."
source tests/hosts/ninix/desktop.sh

pasta=$PWD/target/debug/pasta
dic=mine/ghost/master/dic
cd "$HOME"
"$pasta" new mine --lang en >/dev/null
sed -i 's|^# @homeurl.*|@homeurl: http://127.0.0.1:8000/|' $dic/updates.pasta
sed -i 's|if you need us\.$|&\\![updatebymyself]\n  $*name = Alice|' $dic/events.pasta
mv $dic/updates.pasta $dic/旧.pasta
"$pasta" pack mine -o first.nar --no-library --site site
sed 's/All revised/Second edition/' $dic/旧.pasta >$dic/新.pasta
rm $dic/旧.pasta
"$pasta" pack mine --no-library --site site

ruby -run -e httpd -- --bind-address=127.0.0.1 --port=8000 site &>server.log &
await 'the site is served' grep --quiet 'port=8000' server.log
start_ninix first.nar
await 'the ghost updates itself' answered OnUpdateComplete
expect 'the new talk remembers the user' '=> .*Second edition.*Alice' <(sed 's/\\_w\[[0-9]*\]//g' "$log")
[[ ! -e .ninix/ghost/$dic/旧.pasta && -e .ninix/ghost/$dic/新.pasta ]] || fail 'the old file is still there'
passed 'the old file is gone'
! grep --text -E 'ParserError|Uncaught exception' "$log" || fail 'ninix reported an error'
summary
