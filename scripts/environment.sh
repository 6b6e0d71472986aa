# Sourced by the other scripts. `use_environment DIR REQUIREMENT` makes a virtual environment and installs into it.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

KIVY_PACKAGES=(libgl1 libegl1 libgl1-mesa-dri libmtdev1)

use_environment() {
    local python=${PYTHON:-python3}
    if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
        echo "Netlift needs Python 3.11 or later. Set PYTHON to one." >&2
        return 1
    fi
    if ! "$1/bin/python" -m pip --version >/dev/null 2>&1; then
        "$python" -c 'import ensurepip' 2>/dev/null || debian_packages python3-venv
        "$python" -m venv --clear "$1"
    fi
    export PATH="$PWD/$1/bin:$PATH"
    if ! cmp -s pyproject.toml "$1/installed.toml"; then
        echo "Installing into $1 ..." >&2
        python -m pip install --quiet --disable-pip-version-check --editable "$2"
        cp pyproject.toml "$1/installed.toml"
    fi
}

# Installs those that are missing, or prints the command and fails where it may not.
debian_packages() {
    command -v dpkg-query >/dev/null || return 0
    local missing=() name as_root=()
    for name in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) == installed* ]] || missing+=("$name")
    done
    ((${#missing[@]})) || return 0
    if ((EUID)); then
        as_root=(sudo -n)
        if ! sudo -n true 2>/dev/null; then
            echo "Run this first: sudo apt-get update && sudo apt-get install -y ${missing[*]}" >&2
            return 1
        fi
    fi
    echo "Installing ${missing[*]} ..." >&2
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}
