#!/bin/sh
# A warp that C saves gives the same bits in C++, Fortran, R and Python.
#
#   run.sh DIST_DIRECTORY R_LIBRARY PYTHON
set -eu
dist=$1 r_library=$2 python=$3
here=$PWD/tests/languages include=$PWD/include
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

run() {
    "$@" -Wall -Wextra -pedantic -Werror "-I$include" "$dist/libspherewarp.a" -lpthread -ldl -lm
    ./a.out
}
run "${CC:-cc}" -std=c99 "$here/save.c"
run "${CXX:-c++}" -std=c++17 "$here/apply.cpp"
run "${FC:-gfortran}" -std=f2008 "$dist/spherewarp.f90" "$here/apply.f90"
R_LIBS=$r_library Rscript "$here/apply.R"
"$python" "$here/apply.py"

if cmp -s points.bin c.bin; then echo 'FAILED: the warp moves nothing'; exit 1; fi
for language in cpp fortran r python; do
    cmp c.bin $language.bin
    echo "ok: $language gives the same $(wc -c < c.bin) bytes as C"
done
