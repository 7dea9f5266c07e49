#!/bin/sh
# Tests the library for AArch64 Linux, on its NEON kernels, under qemu.
set -eu
. tests/cross/common.sh
export CARGO_BUILD_TARGET=aarch64-unknown-linux-gnu
build=$cross/aarch64

# qemu knows the names of a program's own functions only, so the library is linked in.
rm -f "$build/tests/c/tests" "$build/exchange"
make --silent CC=aarch64-linux-gnu-gcc CFLAGS=-O1 BUILD="$build" \
    LINK_SHARED="$build/dist/libspherewarp.a" installable "$build/tests/c/tests" "$build/exchange"

echo '-- AArch64: the C tests, less those that repeat every call with bad arguments'
qemu-aarch64 "$build/tests/c/tests" --together --light floating_point_mode \
    -an_overflowing_count -other_zeros -a_cancelled_call

echo '-- AArch64: answers and files'
exchange_with_native aarch64 qemu-aarch64 -d in_asm -D "$build/translated" "$build/exchange"

kernels_in() {
    grep -o '_R.*4simd8dispatch.*' | aarch64-linux-gnu-c++filt | sed 's/\[[0-9a-f]*\]//g' |
        sed -E 's/^[^<]*<spherewarp::([A-Za-z_:]*(<[0-9]+)?).*/\1/; s/</ /' | sort -u
}
aarch64-linux-gnu-nm "$build/exchange" | kernels_in > "$build/kernels"
if ! test -s "$build/kernels" || ! kernels_in < "$build/translated" | diff "$build/kernels" -; then
    echo 'FAILED: tests/cross/exchange.c must reach every kernel'
    exit 1
fi
echo "all $(wc -l < "$build/kernels") kernels ran"

echo '-- AArch64: the unit tests that are quick enough without optimisation'
RUST_MIN_STACK=67108864 tests/cross/cargo --config profile.release.opt-level=0 \
    test --release --locked --lib -- --test-threads=1 \
    gp:: ffi:: fit:: kdtree:: lazy:: newton:: octet:: packed_cholesky:: an_indefinite_matrix plain_sum is_its_direct_sum \
    harmonics::tests::fields harmonics::tests::projecting harmonics::tests::the_derivative \
    the_gradient_of_x the_spread
