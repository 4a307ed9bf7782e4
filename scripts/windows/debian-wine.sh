#!/usr/bin/env bash
# Usage: debian-wine.sh DIR
# Unpacks Debian 12's 32-bit Wine into DIR and writes DIR/wine, which runs a program in it.
# Installing it would add i386 to the whole system and can force library upgrades, so apt works
# on a package list of its own here.
set -euo pipefail
# shellcheck source=scripts/debian.sh
source "$(dirname "$0")/../debian.sh"

root=$(realpath -m "${1:?usage: debian-wine.sh DIR}")
need_packages gcc-mingw-w64-i686-win32 patchelf
[[ -x $root/wine ]] && exit

state=$(mktemp -d)
trap 'rm -rf "$state"' EXIT
mkdir -p "$state"/{lists,archives}/partial
touch "$state/status"
apt=(apt-get -qq -o APT::Architecture=i386 -o APT::Architectures=i386 -o "APT::Sandbox::User=$(id -un)"
    -o "Dir::State=$state" -o "Dir::State::status=$state/status" -o "Dir::Cache=$state" -o Debug::NoLocking=1)
"${apt[@]}" update
"${apt[@]}" install --download-only --no-install-recommends wine wine32
unpack_packages "$state/archives" "$root"

programs=$root/usr/lib/wine
for program in wine wineserver32; do
    patchelf --set-interpreter "$root/lib/ld-linux.so.2" "$programs/$program"
done
# Debian's wrapper looks for the server in /usr only.
ln -sf wineserver32 "$programs/wineserver"

# Debian's install script would copy this one.
dlls=$root/usr/lib/i386-linux-gnu/wine/i386-windows
cp "$root/usr/i686-w64-mingw32/lib/zlib1.dll" "$dlls/"

cat >"$root/wine" <<LAUNCHER
#!/bin/sh
export LD_LIBRARY_PATH='$root/lib/i386-linux-gnu:$root/usr/lib/i386-linux-gnu'
export WINELOADER='$programs/wine' WINEPREFIX='$root/prefix'
export WINEARCH=win32 WINEDEBUG=\${WINEDEBUG:--all} WINEDLLOVERRIDES='mscoree=;mshtml=;winemenubuilder.exe='
exec "\$WINELOADER" "\$@"
LAUNCHER
chmod +x "$root/wine"
