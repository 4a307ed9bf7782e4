# shellcheck shell=bash
# Shared by the scripts that take their tools from Debian's packages.

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs those of the named packages that are missing.
need_packages() {
    local package missing=()
    for package in "$@"; do
        dpkg-query --show --showformat '${Status}\n' "$package" 2>/dev/null | grep 'ok installed' >/dev/null ||
            missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --no-install-recommends -o DPkg::Lock::Timeout=600 "${missing[@]}" >/dev/null
}

# Extracts every .deb of one folder into another.
unpack_packages() {
    local archive
    mkdir -p "$2"
    for archive in "$1"/*.deb; do dpkg-deb --extract "$archive" "$2"; done
}

# Where unpacked tools are kept between runs.
tools_dir() {
    echo "${PASTA_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/pasta-rune}"
}
