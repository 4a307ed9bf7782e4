#!/usr/bin/env bash
# Usage: install.sh [LIBRARY]
# Makes `ninix-pasta`: a copy of the installed ninix that runs Pasta ghosts as well as the others.
# LIBRARY defaults to the libpasta_rune.so beside this script, else that of the release build.
# PREFIX (~/.local) says where it goes, and NINIX_DIR where ninix_main.rb is.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
prefix=$(realpath -m "${PREFIX:-$HOME/.local}")
ninix=${NINIX_DIR:-/usr/lib/games/ninix-aya}
library=${1:-$here/libpasta_rune.so}
[[ $# -gt 0 || -f $library ]] || library=$here/../../target/release/libpasta_rune.so

fail() {
    echo "install.sh: $1" >&2
    exit 2
}
[[ -f $library ]] || fail "there is no $library. Build it with \`cargo build --release\`, or name the library."
[[ -f $ninix/ninix_main.rb ]] || fail "ninix is not in $ninix. Install the ninix-aya package, or set NINIX_DIR."

# ninix looks for adapters only among its own files, which belong to the package manager.
copy=$prefix/lib/ninix-pasta
[[ $(realpath "$ninix") != "$copy" ]] || fail "NINIX_DIR must be the original ninix, not the copy."
rm -rf "$copy"
mkdir -p "$copy" "$prefix/bin"
cp -RL "$ninix/." "$copy"
cp "$here/pasta_rune.rb" "$copy/ninix/dll/"
cp "$library" "$copy/ninix/dll/libpasta_rune.so"

# ninix-aya 5.0 passes keywords on through *args, which Ruby 3 does only where it is asked to.
sed -i -E 's/^(\s*)(def \w+\(([^)]*, )?\*\w+\))/\1ruby2_keywords \2/' "$copy"/*.rb "$copy"/ninix/*.rb

# The library path is where Debian keeps the engines of other ghosts.
cat >"$prefix/bin/ninix-pasta" <<LAUNCHER
#!/usr/bin/env bash
export LD_LIBRARY_PATH=/usr/lib/games/kawari8:/usr/lib/games/yaya\${LD_LIBRARY_PATH:+:\$LD_LIBRARY_PATH}
exec ruby $(printf %q "$copy/ninix_main.rb") "\$@"
LAUNCHER
chmod +x "$prefix/bin/ninix-pasta"
echo "Installed. Start ninix with $prefix/bin/ninix-pasta"
