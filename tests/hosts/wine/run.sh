#!/usr/bin/env bash
# Usage: run.sh [DLL]
# Runs a packed ghost with the 32-bit DLL under Wine, from a folder with a Japanese name.
# Needs Debian 12 and target/debug/pasta (or $PASTA). Without DLL, it builds one.
set -euo pipefail
dll=${1:+$(realpath "$1")}
cd "$(dirname "$0")/../../.."
source scripts/debian.sh
source tests/hosts/check.sh

pasta=${PASTA:-target/debug/pasta}
[[ -n $dll ]] || dll=$(scripts/build-dll.sh)
scripts/windows/debian-wine.sh "$(tools_dir)/wine"
need_packages locales unzip

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cc=(i686-w64-mingw32-gcc -O1 -Wall -Wextra -Werror)
"${cc[@]}" -municode -o "$work/host.exe" tests/hosts/wine/host.c
"${cc[@]}" -shared -Wl,--kill-at -o "$work/bcryptprimitives.dll" tests/hosts/wine/bcryptprimitives.c
# Wine takes its code page from the locale.
localedef --inputfile ja_JP --charmap UTF-8 "$work/ja_JP.UTF-8"

"$pasta" new "$work/source" --lang ja >/dev/null
"$pasta" pack "$work/source" -o "$work/ghost.nar" --library "$dll"

# install NAME: unpacks the ghost into a folder of that name and sets $master.
install() {
    unzip -q "$work/ghost.nar" -d "$work/$1"
    master=$work/$1/ghost/master
    cp tests/hosts/wine/probe.pasta "$master/dic/"
}

run_wine() {
    LOCPATH=$work LC_ALL=ja_JP.UTF-8 "$(tools_dir)/wine/wine" "$@" >"$work/out" 2>"$work/err" ||
        { tail "$work/out" "$work/err" && fail "the host did not survive"; }
}

host() {
    run_wine "$work/host.exe" "Z:${master//\//\\}\\" "$@"
}

# In Shift_JIS, 表 and ソ end in the byte of a backslash.
install '表のゴースト ソ[1]'
host open loadu 'ID: version' 'ID: OnBoot' 'ID: OnTalk' 'ID: OnRemember|Reference0: 山と川🍝' 'ID: OnClose' unload close \
    open load 'ID: OnRecall' unload loadu 'ID: OnRecall|Sender: again' 'no colon' unload close
expect 'loadu succeeds' '^loadu -> 1$' "$work/out"
expect 'the engine names its version' '^ID: version -> SHIORI/3.0 200 .*Value: [0-9]' "$work/out"
expect 'the ghost boots' '^ID: OnBoot -> SHIORI/3.0 200 .*\\e\|\|$' "$work/out"
expect 'the ghost talks' '^ID: OnTalk -> SHIORI/3.0 200 .*\\e\|\|$' "$work/out"
expect 'the ghost quits' '^ID: OnClose -> .*\\-' "$work/out"
expect 'the save is written' '山と川🍝' "$master/profile/save.json"
expect 'load, in code page 932, finds the save' '^ID: OnRecall -> .*山と川🍝' "$work/out"
expect 'the same DLL loads again' '^ID: OnRecall\|Sender: again -> .*山と川🍝' "$work/out"
expect 'a malformed request gets 400' '^no colon -> SHIORI/3.0 400 ' "$work/out"

host open loadu 'ID: OnEndless'{Label,Rune,Callback,Loop,List} 'ID: OnPanic' 'ID: OnRecall' unload close
for event in OnEndless{Label,Rune,Callback,Loop,List} OnPanic; do
    expect "$event is stopped and reported" "^ID: $event -> .*ErrorLevel: error.*probe.pasta" "$work/out"
done
expect 'the next event works, in a new process' '^ID: OnRecall -> .*山と川🍝' "$work/out"
expect 'errors reach the log' 'probe.pasta' "$master/profile/pasta.log"

cycles=()
for _ in {1..200}; do cycles+=(open loadu unload close); done
host "${cycles[@]}" open loadu 'ID: OnRecall' unload close
expect 'the host survives 200 reloads of the DLL' '^ID: OnRecall -> .*山と川🍝' "$work/out"

install 'プラグイン 表'
mkdir "$master/saori"
"${cc[@]}" -shared -static-libgcc -o "$master/saori/plugin.dll" tests/peers/plugin.c
"${cc[@]}" -DPROGRAM -o "$master/saori/tool.exe" tests/peers/plugin.c
"${cc[@]}" -o "$master/server.exe" tests/peers/server.c
# Wine's rundll32 needs zlib, which Debian leaves out of the prefix, and the stand-in above.
cp "$(tools_dir)/wine/usr/i686-w64-mingw32/lib/zlib1.dll" "$work/"
export WINEPATH=Z:${work//\//\\}
cp tests/hosts/wine/peers.toml "$master/pasta.toml"
cp tests/hosts/wine/peers.pasta "$master/dic/"
host open loadu 'ID: On'{Library,Program}'|Reference0: '{crash,hang} 'ID: OnServer|Reference0: '{crash,ignored} 'ID: OnPeers' 'ID: OnInside|Reference0: hang' unload close
for peer in Library Program Server; do
    expect "a $peer that crashes is an error" "^ID: On$peer.*crash -> .*peer-crashed" "$work/out"
    expect "a $peer that hangs is an error" "^ID: On$peer.*(hang|ignored) -> .*peer-timeout" "$work/out"
done
expect 'every kind of peer answers afterwards' '^ID: OnPeers -> .*表/ソ/Shift_JIS/示/内/hello' "$work/out"
expect 'a library that hangs inside the host lets it unload' '^close -> 1$' "$work/out"
expect 'a library is unloaded, and knows its folder' '^unload' "$master/saori/plugin.log"

# The library takes its calls in turn, so the slow one is answered before OnLibrary is.
host open loadu 'ID: OnSlow|Reference0: nap|Reference1: 500' 'ID: OnLibrary|Reference0: count' \
    'ID: OnSecondChange|Reference3: 1' 'ID: OnSlow|Reference0: hang|Reference1: 0' unload close
expect 'a background call lets the reply go out' '^ID: OnSlow.*nap.* -> .*before/\\e' "$work/out"
expect 'its talk goes on at the next tick' '^ID: OnSecondChange.* -> .*500/after' "$work/out"
expect 'a talk that still waits lets the DLL unload' '^close -> 1$' "$work/out"

master=$work/'里々 表'
cp -R tests/satori/lantern "$master"
cp "$dll" "$master/pasta_rune.dll"
printf '＊セーブデータ\r\n＄ユーザ名\t船長\r\n' | iconv -f UTF-8 -t CP932 >"$master/satori_savedata.txt"
mkdir -p "$master/季節/冬"
printf '＊OnWinter\n＄辞書フォルダ\t.,季節\\冬\n' >"$master/dic_folder.txt"
printf '＊OnSnow\n：雪です。\n' >"$master/季節/冬/dic_snow.txt"
host open load 'ID: OnBoot' 'ID: OnWinter' 'ID: OnSnow' unload close
expect 'a Satori ghost boots with what Satori saved' '^ID: OnBoot -> .*船長' "$work/out"
expect 'it finds a dictionary folder' '^ID: OnSnow -> .*雪です' "$work/out"

master=$work/desktop/ghost/master
mkdir -p "$master"
cp tests/hosts/wine/dic_desktop.txt "$master/"
cp "$dll" "$master/pasta_rune.dll"
printf '[limits]\npeer_time = 3000\n' >"$master/pasta.toml"
"${cc[@]}" -o "$work/desktop.exe" tests/hosts/wine/desktop.c
# Wine makes windows without a display only if it is told to.
run_wine reg add 'HKCU\Software\Wine\Drivers' /v Graphics /d null /f
run_wine "$work/desktop.exe" "Z:${work//\//\\}\\desktop\\" On{Fmo,Exists,Property,Execute,SameThread,Hang}
expect 'the FMO lists the ghost itself first, and names stay text' '^OnFmo -> .*自分/\\\\-隣//' "$work/out"
expect 'windows and processes are found by name, or by part of it' '^OnExists -> .*有/有有無/有有無' "$work/out"
expect 'a property is set and read, and stays text' '^OnProperty -> .*表\\\\s\[5\]/200/不明/204' "$work/out"
expect 'an SSTP command gives its lines' '^OnExecute -> .*one/3/three' "$work/out"
expect 'a baseware may answer on the thread that asks' '^OnSameThread -> .*204/one' "$work/out"
expect 'and may call the DLL meanwhile' '^OnInside -> SHIORI/3.0 204 ' "$work/out"
expect 'a baseware that hangs costs one wait' '^OnHang -> .*0/不明' "$work/out"

install '고스트🍝'
host open loadu load 'ID: OnRecall' unload close
expect 'load after loadu is ignored, in a folder that code page 932 cannot name' '^ID: OnRecall -> .*なし' "$work/out"
summary
