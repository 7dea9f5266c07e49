# shellcheck shell=sh
# What the scripts here share. Each takes the directory to work in, and this machine's `exchange`.

cross=$1 native_exchange=$2
results=$(cd "$cross/results" && pwd)

# The builds must get none of the settings that were meant for this machine's.
unset CC CFLAGS LDFLAGS LD AR OBJCOPY RUSTFLAGS CARGO_BUILD_TARGET MAKEFLAGS SPHEREWARP_SIMD
unset DESTDIR LIBDIR INCLUDEDIR BINDIR DOCDIR
export CARGO="$PWD/tests/cross/cargo" CARGO_TERM_QUIET=true QEMU_LD_PREFIX=/usr/aarch64-linux-gnu

# Wine gets a prefix of its own, and neither asks for downloads nor writes menus.
export WINEPREFIX="${results%/*}/wine" WINEPATH="${results%/*}/windows/prefix/bin"
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe,winedbg.exe=d' WINEDEBUG=-all
export LC_ALL=C.UTF-8

# exchange_with_native NAME COMMAND... runs that platform's `exchange` against this machine's.
exchange_with_native() {
    other=$results/$1
    shift
    mkdir -p "$other"
    OURS=$other THEIRS=$results/native "$@" --together recorded their_files
    OURS=$results/native THEIRS=$other "$native_exchange" answers_agree their_files
}
