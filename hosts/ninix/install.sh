#!/usr/bin/env bash
# Usage: install.sh [LIBRARY]
# Makes `ninix-pasta`: a copy of the installed ninix-kagari, or else ninix-aya, that runs Pasta
# ghosts as well as the others.
# LIBRARY defaults to the libpasta_rune.so beside this script, else that of scripts/build-library.sh or of
# `cargo build --release`.
# PREFIX (~/.local) says where it goes, and NINIX_DIR where ninix_main.rb is.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
prefix=$(realpath -m "${PREFIX:-$HOME/.local}")
library=${1:-$here/libpasta_rune.so}
for profile in dist release; do
    [[ $# -gt 0 || -f $library ]] || library=$here/../../target/$profile/libpasta_rune.so
done

fail() {
    echo "install.sh: $1" >&2
    exit 2
}
[[ -f $library ]] || fail "there is no $library. Build it with scripts/build-library.sh, or name the library."

# ninix's own launcher names its folder, and sets the paths of the other engines.
ninix=${NINIX_DIR:-} settings=
for launcher in "$(command -v ninix-kagari)" /usr/games/ninix-kagari /opt/ninix-kagari/bin/ninix \
    "$(command -v ninix)" /usr/games/ninix; do
    folder=$(sed -nE 's|^exec [^ ]+ +"?(/.*)/ninix_main\.rb.*|\1|p' "$launcher" 2>/dev/null) || continue
    if [[ -f $folder/ninix_main.rb && $folder -ef ${ninix:-$folder} ]]; then
        ninix=$folder settings=$(sed -n '/^export /p' "$launcher")
        break
    fi
done
[[ -n $ninix ]] || fail "ninix was not found. Install ninix-kagari or ninix-aya, or set NINIX_DIR."
[[ -f $ninix/ninix_main.rb ]] || fail "there is no ninix_main.rb in $ninix. Set NINIX_DIR to the folder that has it."

# ninix looks for adapters only among its own files, which belong to the package manager.
copy=$prefix/lib/ninix-pasta
[[ $(realpath "$ninix") != "$copy" ]] || fail "NINIX_DIR must be the original ninix, not the copy."
rm -rf "$copy"
mkdir -p "$copy" "$prefix/bin"
cp -RL "$ninix/." "$copy"
cp "$here/pasta_rune.rb" "$copy/ninix/dll/"
cp "$library" "$copy/ninix/dll/libpasta_rune.so"

if ! grep --quiet ninix-kagari "$copy/ninix/version.rb"; then
    # ninix-aya 5.0 passes keywords on through *args, which Ruby 3 does only where it is asked to.
    sed -i -E 's/^(\s*)(def \w+\(([^)]*, )?\*\w+\))/\1ruby2_keywords \2/' "$copy"/*.rb "$copy"/ninix/*.rb
    # It crashes as it reloads a ghost after an update, having wrapped the ghost in an array.
    sed -i -E 's/^(\s*)\[self\]\)$/\1self)/' "$copy/ninix/sakura.rb"
fi

# Both updaters leave their downloads unflushed, so that delete.txt is still empty when it is read.
# They take file names for bytes, which crashes the log. ninix-aya builds addresses with a method
# that Ruby 3 lacks, and ninix-kagari with one that turns a space into a +.
sed -i -E -f - "$copy/ninix/update.rb" <<'MENDS'
s/^\s*f\.write\(data\)$/&; f.close/
/^\s*for line in /a line.force_encoding('BINARY') unless line.force_encoding('UTF-8').valid_encoding?
s/URI\.(escape|encode_www_form_component)\(filename\)/URI::DEFAULT_PARSER.escape(filename)/
MENDS

cat >"$prefix/bin/ninix-pasta" <<LAUNCHER
#!/usr/bin/env bash
$settings
exec ruby $(printf %q "$copy/ninix_main.rb") "\$@"
LAUNCHER
chmod +x "$prefix/bin/ninix-pasta"
echo "Installed a copy of $ninix. Start it with $prefix/bin/ninix-pasta"
