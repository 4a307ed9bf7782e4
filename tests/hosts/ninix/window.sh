#!/usr/bin/env bash
# Usage: window.sh [SCREENSHOT.png]
# Installs the packed sample ghost in ninix and uses it in a real window under Xvfb: boot, name,
# double click, choice, quit. Needs Debian 12, root, and `cargo build` first.
set -euo pipefail
screenshot=${1:+$(realpath -m "$1")}
cd "$(dirname "$0")/../../.."
source scripts/debian.sh
source tests/hosts/check.sh

# ninix listens on every interface and has no switch for it, so it gets a network of its own.
if [[ -z ${PASTA_ISOLATED:-} ]]; then
    need_packages ninix-aya gstreamer1.0-plugins-base xvfb openbox xcompmgr xdotool \
        fonts-vlgothic hsetroot imagemagick iproute2
    PASTA_ISOLATED=1 exec unshare --net tests/hosts/ninix/window.sh "$screenshot"
fi
ip link set lo up

HOME=$(mktemp -d)
export HOME LC_ALL=C.UTF-8 NO_AT_BRIDGE=1
log=$HOME/ninix.log
paper='#fefcf1' wallpaper='#c9dbe6'
cleanup() {
    { jobs -p | xargs --no-run-if-empty kill -KILL; wait; } 2>/dev/null || true
    rm -rf "$HOME"
}
trap cleanup EXIT

# await WHAT COMMAND...: gives the command a minute to succeed.
await() {
    local deadline=$((SECONDS + 60))
    until "${@:2}"; do
        ((SECONDS < deadline)) || { tail -n 40 "$HOME/output" >&2; fail "$1"; }
        sleep 0.2
    done
    passed "$1"
}

# Whether ninix logged a script in answer to the event.
answered() {
    grep --no-messages --after-context 9 --text "Event: $1\$" "$log" |
        awk -v event="$1" '/Event: / { asked = $NF == event } asked && /=> "/ { found = 1 } END { exit !found }'
}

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

# ninix comes without a balloon.
install_balloon() {
    mkdir -p "$1"
    printf '%s\n' charset,UTF-8 type,balloon name,plain font.height,17 origin.x,18 origin.y,16 \
        font.color.{r,g,b},48 >"$1/descript.txt"
    local name size fill
    for name in s0 s1 k0 k1 c0 c1 c2 c3; do
        case $name in
        s*) size=(360 200) fill=$paper ;;
        k*) size=(260 130) fill='#f3f8ff' ;;
        c*) size=(300 70) fill=white ;;
        esac
        convert -size "${size[0]}x${size[1]}" xc:magenta +antialias -fill "$fill" -stroke '#6b5b4b' -strokewidth 2 \
            -draw "roundrectangle 2,2 $((size[0] - 3)),$((size[1] - 3)) 14,14" "PNG24:$1/balloon$name.png"
    done
    for name in arrow0 arrow1; do convert -size 8x8 xc:magenta "PNG24:$1/$name.png"; done
}

Xvfb -displayfd 3 -screen 0 1600x400x24 -noreset -nolisten tcp -nolisten unix 3>"$HOME/display" 2>/dev/null &
await 'Xvfb starts' test -s "$HOME/display"
DISPLAY=:$(<"$HOME/display")
export DISPLAY
openbox &>/dev/null &
xcompmgr &>/dev/null &
hsetroot -solid "$wallpaper"

hosts/ninix/install.sh target/debug/libpasta_rune.so
target/debug/pasta pack . -o "$HOME/sample.nar" --library target/debug/libpasta_rune.so
install_balloon "$HOME/.ninix/balloon/plain"
ruby -W0 -I "$HOME/.local/lib/ninix-pasta" -r ninix/install \
    -e 'exit Install::Installer.new.install(ARGV[0], Home.get_ninix_home).last' "$HOME/sample.nar" >/dev/null
passed "ninix's installer takes the .nar"

"$HOME/.local/bin/ninix-pasta" --debug --logfile "$log" &>"$HOME/output" &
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
