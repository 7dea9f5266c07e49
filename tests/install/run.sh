#!/bin/sh
# Installs into temporary directories, and uses the result from outside the checkout.
#
#   reusing.sh TARGET_DIRECTORY run.sh VERSION
set -eu
version=$1 major=${1%%.*}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# A caller's own directories must not reach the installations here, which are uninstalled again.
unset DESTDIR LIBDIR INCLUDEDIR BINDIR DOCDIR MAKEFLAGS

# holds BEHAVIOUR COMMAND...
holds() {
    behaviour=$1
    shift
    "$@" > "$work/log" 2>&1 || { cat "$work/log"; echo "FAILED: $behaviour"; exit 1; }
    echo "ok: $behaviour"
}
fails() { ! "$@"; }
files_in() { (cd "$1" && find . ! -type d | LC_ALL=C sort | xargs); }
needed_by() { objdump -p "$1" | awk '$1 == "NEEDED" && /spherewarp/ { print $2 }'; }
exports_of() { nm --defined-only "$@" | awk 'NF == 3 { print $3 }' | sort | xargs; }

export prefix="$work/prefix"
tests/install/page.sh docs/install.md "$work/c"
for language in cpp fortran; do
    PKG_CONFIG_PATH="$prefix/lib/pkgconfig" CMAKE_PREFIX_PATH="$prefix" LD_LIBRARY_PATH="$prefix/lib" \
        tests/install/page.sh "docs/$language.md" "$work/$language"
done

for program in c/winds c/build/winds fortran/build/winds; do
    holds "$program asks for the SONAME" test "$(needed_by "$work/$program")" = "libspherewarp.so.$major"
    holds "${program}_static does not" test -z "$(needed_by "$work/${program}_static")"
done

declared=$(sort make/exports.txt | xargs)
holds 'the shared library exports the header and no more' \
    test "$(exports_of -D "$prefix/lib/libspherewarp.so")" = "$declared"
holds 'the static library exports the header and no more' \
    test "$(exports_of -g "$prefix/lib/libspherewarp.a")" = "$declared"

old_habits() (
    cd "$work" && ${FC:-gfortran} -fsyntax-only -fno-automatic -fdefault-real-8 -fdefault-integer-8 \
        "$prefix/include/spherewarp.f90" fortran/winds.f90
)
holds 'the Fortran module compiles with static locals and 8-byte defaults' old_habits

beside_rust() {
    echo '#[no_mangle] pub extern "C" fn other() { std::panic::catch_unwind(|| println!()).ok(); }' |
        rustc --crate-type staticlib -o "$work/other.a" - &&
        ${CC:-cc} "-I$prefix/include" "$work/c/winds.c" -Wl,-u,other "$work/other.a" \
            "$prefix/lib/libspherewarp.a" -lpthread -ldl -lm -o "$work/both" && "$work/both"
}
holds 'the static library shares a program with another Rust library' beside_rust

holds 'the licences of the linked crates are installed' \
    grep -q '^nalgebra .*(Apache-2.0)' "$prefix/share/doc/spherewarp/THIRD-PARTY-LICENSES.txt"

# analyses PREFIX builds two programs against that installation alone: one for real winds, and the README's.
analyses() (
    flags=$(PKG_CONFIG_PATH=$(echo "$1"/lib*/pkgconfig) pkg-config --define-prefix --cflags --libs spherewarp)
    cp tests/install/analyse.c tests/install/readme.sh examples/c/minimal.c \
        examples/data/surface_reports.csv "$work" && cd "$work" || exit
    for program in analyse minimal; do
        # shellcheck disable=SC2086
        ${CC:-cc} -std=c99 -Wall -Wextra -pedantic -Werror $program.c -o $program $flags -lm || exit
    done
    LD_LIBRARY_PATH=$(echo "$1"/lib*) sh -c './analyse surface_reports.csv && ./readme.sh ./minimal'
)
from_git() {
    git clone --quiet "file://$PWD" "$work/clone" &&
        make -C "$work/clone" CARGO_TARGET_DIR=target BUILD=build install PREFIX="$work/cloned" &&
        rm -rf "$work/clone" && analyses "$work/cloned"
}
holds 'installed from a git URL, it analyses real winds and makes a warp' from_git

cmake_project() {
    cmake -S "tests/install/$1" -B "$work/$1" "-DCMAKE_PREFIX_PATH=$prefix;$work/exported" \
        "-DCMAKE_INSTALL_PREFIX=$work/exported" && cmake --build "$work/$1" --target "$2"
}
holds 'a library that links spherewarp::fortran can be exported' cmake_project exporter install
holds 'a project can use that library' cmake_project importer all
holds 'its program runs' "$work/importer/importer"
holds 'CMake bundles the shared library under its SONAME' \
    cmp "$work/exported/bundle/libspherewarp.so.$major" "$prefix/lib/libspherewarp.so.$version"

touch "$prefix/lib/libother.so"
make -s uninstall PREFIX="$prefix"
holds 'uninstall removes its own files and no others' test "$(files_in "$prefix")" = ./lib/libother.so
holds 'a relative prefix is refused' fails make install DESTDIR="$work/relative/" PREFIX=here

# A packager's installation: staged, under a strict umask, with lib64, and then moved.
staged() { make -s "$1" DESTDIR="$work/staging area" PREFIX='/opt/r&d' LIBDIR='/opt/r&d/lib64'; }
(umask 077 && staged install)
holds 'DESTDIR is recorded nowhere' fails grep -r 'staging area' "$work/staging area"
holds 'everyone can read the files' test -z "$(find "$work/staging area" ! -perm -444)"
moved=$work/moved
cp -R "$work/staging area/opt/r&d" "$moved"
staged uninstall
holds 'uninstall honours DESTDIR' test -z "$(files_in "$work/staging area")"

with_cmake() {
    cmake -S "$work/c" -B "$work/after" "-Dspherewarp_DIR=$moved/lib64/cmake/spherewarp" &&
        cmake --build "$work/after" && "$work/after/winds" && "$work/after/winds_static"
}
moved_config() { PKG_CONFIG_PATH="$moved/lib64/pkgconfig" pkg-config "$@" spherewarp | xargs; }
holds 'from a staged package, it analyses real winds and makes a warp' analyses "$moved"
holds 'the CMake package works after a move' with_cmake
holds 'pkg-config follows a move' \
    test "$(moved_config --define-prefix --cflags --libs)" = "-I$moved/include -L$moved/lib64 -lspherewarp"
holds 'pkg-config has the version' test "$(moved_config --modversion)" = "$version"

make -s install-metadata MACHINE=arm64-apple-darwin PREFIX="$work/macos"
holds 'on macOS, pkg-config gives the path in which @rpath is looked up' \
    test "$(PKG_CONFIG_PATH="$work/macos/lib/pkgconfig" pkg-config --libs-only-other spherewarp | xargs)" \
    = "-Wl,-rpath,$work/macos/lib"

finds() {
    rm -rf "$work/finder" && mkdir "$work/finder"
    printf 'cmake_minimum_required(VERSION 3.19)\nproject(finder NONE)\n%s\n' \
        "find_package(spherewarp $* REQUIRED PATHS \"$moved/lib64/cmake\" NO_DEFAULT_PATH)" \
        > "$work/finder/CMakeLists.txt"
    cmake -S "$work/finder" -B "$work/finder/build"
}
for request in '' "$major" "$version EXACT" "0.1...$version" 'COMPONENTS shared Static' \
    'OPTIONAL_COMPONENTS fortran other'; do
    holds "find_package accepts '$request'" finds "$request"
done
for request in 0.1 "$major.999" "$((major + 1))" "0.1...<$version" 'COMPONENTS other' \
    'COMPONENTS shared fortran'; do
    holds "find_package refuses '$request'" fails finds "$request"
done
rm "$moved/lib64/libspherewarp.a"
holds 'find_package refuses a component whose file is missing' fails finds COMPONENTS static
holds 'it accepts one that is left' finds COMPONENTS shared
