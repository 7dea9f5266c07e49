#!/bin/sh
# Builds the Rust core as the static library $1. It runs in the package's src/.
# SPHEREWARP_CARGO_TARGET_DIR names a directory in which to keep compiled crates between installs.
set -eu

PATH="$PATH:${HOME:-}/.cargo/bin"
if ! command -v cargo >/dev/null; then
    echo "spherewarp needs cargo and rustc 1.89 or later on the PATH: see https://rustup.rs" >&2
    exit 1
fi
cargo --version
rustc --version

library=$1
work="$PWD/cargo-work"
target=${SPHEREWARP_CARGO_TARGET_DIR:-$work/target}
trap 'rm -rf "$work"' EXIT
mkdir -p "$work"

set --
if [ -f rust/vendor.tar.xz ]; then
    # A release tarball needs no network, and writes nothing to the user's home.
    xz -dc rust/vendor.tar.xz | (cd "$work" && tar -xf -)
    export CARGO_HOME="$work/home"
    set -- --offline --config 'source.crates-io.replace-with="vendored"' \
        --config 'source.vendored.directory="cargo-work/vendor"'
fi
cargo build "$@" --release --lib --locked --jobs 2 \
    --manifest-path rust/Cargo.toml --target-dir "$target"
cp "$target/release/libspherewarp.a" "$library"
# Rust's standard library brings debugging data that is twice the size of the code.
strip -S "$library" 2>/dev/null || true
