#!/bin/sh
# Follows a page of the manual in an empty directory, as a reader would, but with warnings as errors.
#
#   page.sh PAGE DIRECTORY
#
# A block of source becomes a file, and the shell blocks run in order. `make` runs in the checkout.
# Each program on these pages prints a wind whose true value is 20 cos(45 degrees) = 14.14.
set -eu
checkout=$PWD page=$PWD/$1
mkdir "$2"
cd "$2"

awk 'BEGIN { file["sh"] = "commands"; file["cmake"] = "CMakeLists.txt"
             file["c"] = "winds.c"; file["cpp"] = "winds.cpp"; file["fortran"] = "winds.f90" }
     /^```$/ && to { to = ""; next }
     /^```/ { to = file[substr($0, 4)]; if (to) next; print "a block that nothing runs: " $0; exit 1 }
     to { print > to }' "$page"

strict='-Wall -Wextra -pedantic -Werror'
export CFLAGS="$strict" CXXFLAGS="$strict" FFLAGS="$strict -std=f2008"
mkdir bin
wrap() {
    printf '#!/bin/sh\nPATH="%s" exec %s "$@"\n' "$PATH" "$2" > "bin/$1"
    chmod +x "bin/$1"
}
wrap cc "${CC:-cc} $CFLAGS"
wrap c++ "${CXX:-c++} $CXXFLAGS"
wrap gfortran "${FC:-gfortran} $FFLAGS"
sed "s|^make|& -C '$checkout'|" commands > script

if ! PATH="$PWD/bin:$PATH" sh -ex script > output 2>&1 ||
    [ "$(grep -c '^\./' commands)" != "$(grep -c '^u = 14\.[0-2] m/s' output)" ]; then
    cat output
    echo "FAILED: the code in $1"
    exit 1
fi
echo "ok: $1 builds and runs $(grep -c '^\./' commands) programs"
