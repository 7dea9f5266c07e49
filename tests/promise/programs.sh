#!/bin/sh
# Builds a release's examples against today's headers and library, and judges them by that release's
# own tests. Its tests of the bindings, which make every call, need only compile.
#
#   programs.sh c|cpp|fortran|rust RELEASE_DIRECTORY LIBRARY_DIRECTORY FORTRAN_MODULE_DIRECTORY
set -eu
language=$1 release=$2 library=$3 module=$4
include=$PWD/include
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$release"

build() {
    program=$1
    shift
    "$@" -o "$work/$program" "-I$include" "-L$library" "-Wl,-rpath,$library" -lspherewarp -lm
}

case $language in
c)
    # The second header stands for a program that is not compiled again.
    for include in "$include" "$release/include"; do
        build minimal "${CC:-cc}" -std=c99 examples/c/minimal.c
        build winds "${CC:-cc}" -std=c99 examples/c/[!m]*.c
        sh tests/demo/examples_test.sh "$work"
    done
    ;;
cpp)
    # shellcheck disable=SC2046 # Each flag is a word of its own.
    build nowcast "${CXX:-c++}" -std=c++17 examples/cpp/nowcast.cpp $(nc-config --cflags --libs) -ludunits2
    tests/cpp/nowcast.sh "$work/nowcast"
    "${CXX:-c++}" -std=c++17 -fsyntax-only "-I$include" tests/cpp/test_*.cpp
    ;;
fortran)
    set -- "${FC:-gfortran}" -std=f2008 -fopenmp "-I$module" "-J$work"
    for name in grid_winds hourly_cycle; do
        test -f "examples/fortran/$name.f90" || continue
        # shellcheck disable=SC2046 # Release 1.0 has no such module.
        build "$name" "$@" $(find examples/fortran -name tables.f90) "examples/fortran/$name.f90" \
            "$module/spherewarp.o"
        "tests/fortran/$name.sh" "$work/$name"
    done
    "$@" -fsyntax-only tests/fortran/testing.f90 tests/fortran/test_*.f90
    ;;
rust)
    # The examples are in the comments that open the public modules.
    grep -rl '^//! use spherewarp' src | xargs sed -n 's|^//! \{0,1\}||p' >"$work/examples.md"
    grep -q '^use spherewarp' "$work/examples.md"
    MAKEFLAGS='' "${RUSTDOC:-rustdoc}" --test --edition 2024 "$work/examples.md" \
        -L "dependency=$library/deps" --extern "spherewarp=$library/libspherewarp.rlib"
    ;;
*)
    echo "programs.sh: unknown language $language" >&2
    exit 2
    ;;
esac
echo "ok: the release's $language programs"
