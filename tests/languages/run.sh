#!/bin/sh
# A warp, an analysis and a flow that C saves give the same bits in C++, Fortran, R and Python. Each of
# those also saves the very bytes that C does, so the same holds from any language to any other.
#
#   run.sh DIST_DIRECTORY R_LIBRARY PYTHON
set -eu
dist=$1 r_library=$2 python=$3
here=$PWD/tests/languages include=$PWD/include
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

compile() { "$@" -Wall -Wextra -pedantic -Werror "-I$include"; }
run() {
    compile "$@" "$dist/libspherewarp.a" -lpthread -ldl -lm
    ./a.out
}
run "${CC:-cc}" -std=c99 "$here/save.c"
run "${CC:-cc}" -std=c99 "$here/winds.c"
compile "${FC:-gfortran}" -std=f2008 -c "$dist/spherewarp.f90" -o module.o
for program in apply winds; do
    run "${CXX:-c++}" -std=c++17 "$here/$program.cpp"
    run "${FC:-gfortran}" -std=f2008 module.o "$here/$program.f90"
    R_LIBS=$r_library Rscript "$here/$program.R"
    "$python" "$here/$program.py"
done

if cmp -s points.bin c.bin; then echo 'FAILED: the warp moves nothing'; exit 1; fi
for language in cpp fortran r python; do
    for kind in bin winds analysis flow; do cmp c.$kind $language.$kind; done
    echo "ok: $language gives the same $(cat c.bin c.winds | wc -c) bytes of numbers as C, and saves the same files"
done
