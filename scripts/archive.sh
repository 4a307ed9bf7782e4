#!/usr/bin/env bash
# Usage, from the repository root: archive.sh TARGET BUILD_DIR DLL VSIX OUT_DIR
# Makes one platform's download. The 32-bit DLL goes beside `pasta` on every platform,
# where `pasta pack` finds it.
set -euo pipefail
[[ $# -eq 5 ]] || { echo 'usage: archive.sh TARGET BUILD_DIR DLL VSIX OUT_DIR' >&2 && exit 2; }
name=pasta-$1 build=$2 dll=$3 vsix=$4

mkdir -p "$5"
out=$(cd "$5" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir "$stage/$name"
cp "$dll" "$stage/$name/pasta_rune.dll"
cp "$vsix" "$stage/$name/pasta-rune.vsix"
# The manual, and all that it links to.
cp -R LICENSE README*.md CONTRIBUTING.md docs examples "$stage/$name"

case $name in
*-windows-*) cp "$build/pasta.exe" "$stage/$name" ;;
*-darwin) cp "$build/pasta" "$build/libpasta_rune.dylib" "$stage/$name" ;;
*)
    cp "$build/pasta" "$stage/$name"
    cp -R hosts/ninix "$stage/$name"
    cp "$build/libpasta_rune.so" "$stage/$name/ninix"
    ;;
esac

cd "$stage"
case $name in
*-windows-*) 7z a "$out/$name.zip" "$name" ;;
*) tar -czf "$out/$name.tar.gz" "$name" ;;
esac
