#!/bin/sh
# Guards the binary interface against a baseline. Additions pass; removals and changes fail.
#
#   abi.sh record HEADER LIBRARY BASELINE_DIRECTORY
#   abi.sh check  HEADER LIBRARY BASELINE_DIRECTORY
#
# The symbols and the SONAME come from the library. The signatures come from the header, through a
# library of empty functions: their C types, unlike Rust's debug information, do not change with
# the compiler, and tests/header.rs proves that the header matches the Rust source.
set -eu
action=$1 header=$2 library=$3 baseline=$4
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "$header" "$work/spherewarp.h"

write_c() { "${PYTHON:-python3}" -B "$(dirname "$0")/../../generator/abi_probe.py" "$1" "$header"; }

describe_functions() {
    write_c functions > "$work/spherewarp.c"
    soname=$(objdump -p "$library" | awk '$1 == "SONAME" { print $2 }')
    (cd "$work" && ${CC:-cc} -g -shared -fPIC "-Wl,-soname,$soname" spherewarp.c -o signatures.so)
    abidw --no-corpus-path --no-comp-dir-path --no-show-locs --no-elf-needed --no-architecture \
        --type-id-style hash "$work/signatures.so"
}

describe_constants() {
    write_c constants > "$work/constants.c"
    ${CC:-cc} "$work/constants.c" -o "$work/constants"
    "$work/constants" | LC_ALL=C sort
}

compare_constants() {
    awk 'FILENAME == ARGV[1] { now[$1] = $2; next }
         !($1 in now) { print "removed constant: " $1; broken = 1; next }
         $1 ~ /^SPHEREWARP_MAX_/ ? now[$1] < $2 : now[$1] != $2 {
             print "changed constant: " $1 " was " $2 " and is " now[$1]; broken = 1
         }
         END { exit broken }' "$work/constants.txt" "$baseline/constants.txt"
}

compare_functions() {
    abidiff --no-added-syms --no-architecture --no-default-suppression "$@" > "$work/report" && return
    cat "$work/report"
    return 1
}

describe_functions > "$work/functions.abi"
describe_constants > "$work/constants.txt"

case $action in
record)
    mkdir -p "$baseline"
    cp "$work/functions.abi" "$work/constants.txt" "$baseline"
    ;;
check)
    broken=
    compare_constants || broken=yes
    # A lost `const` is "harmless" to a binary, but breaks its callers' source.
    compare_functions --harmless "$baseline/functions.abi" "$work/functions.abi" || broken=yes
    compare_functions "$baseline/functions.abi" "$library" || broken=yes
    if [ -n "$broken" ]; then
        echo "The interface breaks programs that were built against the baseline."
        exit 1
    fi
    ;;
*)
    echo "usage: abi.sh record|check HEADER LIBRARY BASELINE_DIRECTORY" >&2
    exit 2
    ;;
esac
