# shellcheck shell=bash
# A desktop under Xvfb, in a new home folder, for the tests that run ninix in its window.

source scripts/debian.sh
source tests/hosts/check.sh

# ninix listens on every interface and has no switch for it, so it gets a network of its own.
if [[ -z ${PASTA_ISOLATED:-} ]]; then
    need_packages ninix-aya gstreamer1.0-plugins-base xvfb openbox xcompmgr xdotool \
        fonts-vlgothic hsetroot imagemagick iproute2
    PASTA_ISOLATED=1 exec unshare --net "tests/hosts/ninix/$(basename "$0")" "${screenshot:-}"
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
install_balloon "$HOME/.ninix/balloon/plain"

# start_ninix NAR: installs the ghost, and leaves ninix running as the last job.
start_ninix() {
    ruby -W0 -I "$HOME/.local/lib/ninix-pasta" -r ninix/install \
        -e 'exit Install::Installer.new.install(ARGV[0], Home.get_ninix_home).last' "$1" >/dev/null
    passed "ninix's installer takes the .nar"
    "$HOME/.local/bin/ninix-pasta" --debug --logfile "$log" &>"$HOME/output" &
}
