#!/usr/bin/env bash
# Installs the adapter as a user would, then plays the packed sample ghost through ninix's loader
# and has ninix update a ghost and play a Satori one.
# NINIX_DIR chooses a ninix other than the installed one.
set -euo pipefail
source scripts/debian.sh
need_packages ninix-aya ruby-webrick unzip xvfb xauth

home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
PREFIX=$home/.local hosts/ninix/install.sh target/debug/libpasta_rune.so
target/debug/pasta pack . -o "$home/sample.nar" --library target/debug/libpasta_rune.so
mkdir -p "$home/.ninix/ghost"
unzip -q "$home/sample.nar" -d "$home/.ninix/ghost/sample"
# The loader tries all of its adapters, and some of them open a display.
in_ninix() {
    HOME=$home LC_ALL=C.UTF-8 NO_AT_BRIDGE=1 xvfb-run --auto-servernum \
        ruby -I "$home/.local/lib/ninix-pasta" "$@"
}
in_ninix tests/hosts/ninix/every_talk.rb
rm -r "$home/.ninix/ghost/sample"
in_ninix tests/hosts/ninix/update.rb target/debug/pasta
rm -rf "$home/.ninix/ghost"/*
target/debug/pasta pack tests/satori/lantern -o "$home/lantern.nar" --library target/debug/libpasta_rune.so
unzip -q "$home/lantern.nar" -d "$home/.ninix/ghost/lantern"
in_ninix tests/hosts/ninix/satori.rb
