# shellcheck shell=bash
# What the checks share. Sourcing it sets $root and $build, and moves to an empty folder with a HOME
# of its own, which is removed at the end.
set -euo pipefail
root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
build=$(realpath "${1:?usage: $0 BUILD_FOLDER}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export root HOME=$scratch/home
unset XDG_DATA_HOME YOMI_PLUGIN_PATH

fail() {
    echo "$0: $*" >&2
    exit 1
}

# Runs a command, and shows its output only if it fails.
quietly() {
    "$@" >"$scratch/log" 2>&1 || fail "$* failed:"$'\n'"$(tail -n 40 "$scratch/log")"
}

# Installs the build and then moves it, to $prefix, so that a path fixed at installation shows.
install_and_move() {
    prefix=$scratch/moved
    quietly cmake --install "$build" --prefix "$scratch/first"
    mv "$scratch/first" "$prefix"
    export PATH=$prefix/bin:$PATH PKG_CONFIG_PATH=$prefix/lib/pkgconfig
}

# Plays the demo with the yomi of a prefix, which must use that prefix's files alone.
run_demo() {
    local yomi=$1/bin/yomi result
    result=$("$yomi" match othello-noisy-puct.ini --set match.games=2 --json 2>"$scratch/log") ||
        fail "the demo failed: $(cat "$scratch/log")"
    [[ $result =~ \"games\":[[:space:]]*2, && ! $result =~ \"forfeits\":[[:space:]]*[1-9] ]] ||
        fail "the demo went wrong: $result"
    [[ $("$yomi" plugin info othello) == *"$1/lib/yomi/plugins/othello.so"* ]] ||
        fail "the plugins come from outside $1"
    [[ -z $(find "$1" -type l -lname '/*') ]] || fail "a link leaves $1"
}
