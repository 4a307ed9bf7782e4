#!/usr/bin/env bash
# Usage: window.sh [SCREENSHOT.png]
# Installs the packed sample ghost in ninix and uses it in a real window under Xvfb: boot, name,
# double click, choice, quit. Needs Debian 12, root, and `cargo build` first.
set -euo pipefail
screenshot=${1:+$(realpath -m "$1")}
cd "$(dirname "$0")/../../.."
source tests/hosts/ninix/desktop.sh

find_input_box() {
    box=$(xdotool search --onlyvisible --name '^communicate$')
}

screen_is_still() {
    local before
    before=$(import -window root rgb:- | cksum)
    sleep 1.5
    [[ $before == "$(import -window root rgb:- | cksum)" ]]
}

# Every ninix window covers the screen, so the first balloon is found by its colour.
# Moves down its left edge until ninix reports a choice under the pointer.
point_at_choice() {
    local height left top y
    read -r height left top < <(import -window root miff:- |
        convert - -fill black +opaque "$paper" -trim -format '%h %X %Y\n' info:)
    for ((y = top + 10; y < top + height; y += 6)); do
        xdotool mousemove $((left + 30)) "$y" sleep 0.15
        grep --text --after-context 2 'Event: OnChoiceEnter$' "$log" | grep "Reference0: $1" >/dev/null && return
    done
    return 1
}

has_exited() {
    ! kill -0 "$1" 2>/dev/null
}

target/debug/pasta pack . -o "$HOME/sample.nar" --library target/debug/libpasta_rune.so
start_ninix "$HOME/sample.nar"
ninix=$!
await 'the ghost boots' answered OnFirstBoot
# The log's window opens over the ghost.
xdotool search --sync --name '^Console$' windowunmap
await 'it opens an input box' find_input_box
xdotool windowactivate --sync "$box" sleep 0.5 type Alice
xdotool key Return
await 'it answers to a typed name' answered OnUserInput
await 'the talk ends' screen_is_still
[[ -z $screenshot ]] || import -window root miff:- |
    convert - -trim +repage -bordercolor "$wallpaper" -border 20 -strip "PNG24:$screenshot"

# On a busy machine, a balloon that ninix hides and shows again at once can stay hidden.
await 'the balloons close' grep --quiet --text 'Event: OnBalloonTimeout$' "$log"
sleep 1

# The first character stands in the lower right corner.
on_character=(mousemove 1500 340 sleep 0.3)
xdotool "${on_character[@]}" click --repeat 2 --delay 80 1
await 'a double click opens the menu' answered OnMouseDoubleClick
await 'the menu is written out' screen_is_still
await 'a choice is under the pointer' point_at_choice 原稿は進んだ
xdotool click 1
await 'the choice is answered' answered OnChoiceSelect
expect 'with the talk that belongs to it' '=> .*押さえておる' <(sed 's/\\_w\[[0-9]*\]//g' "$log")

xdotool "${on_character[@]}" click 3 sleep 2 key w
await "it says goodbye when told to close" answered OnClose
await 'ninix exits' has_exited "$ninix"
expect 'the name is saved' Alice "$HOME"/.ninix/ghost/*/ghost/master/profile/save.json
! grep --text -E 'ParserError|Uncaught exception' "$log" || fail 'ninix reported an error'
summary
