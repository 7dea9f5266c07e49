#!/bin/sh
# Builds the Rust core as a static library. It runs in the package's src/.
#
#   build-core.sh LIBRARY [RUST_TARGET]
#
# SPHEREWARP_CARGO_TARGET_DIR names a directory in which to keep compiled crates between installs.
set -eu

if [ ! -d rust/src ]; then
    echo "src/rust/src is not a directory: this copy of spherewarp has lost its symbolic links." \
        "Install the release tarball, or clone with 'git clone -c core.symlinks=true'." >&2
    exit 1
fi

PATH="$PATH:${HOME:-}/.cargo/bin"
# On Windows, R's HOME is the folder of documents, which is not where rustup installs.
if command -v cygpath >/dev/null; then PATH="$PATH:$(cygpath "${USERPROFILE:-.}")/.cargo/bin"; fi
if ! command -v cargo >/dev/null; then
    echo "spherewarp needs cargo and rustc 1.89 or later on the PATH: see https://rustup.rs" >&2
    exit 1
fi
cargo --version
rustc --version

library=$1 cross=${2:-}
triple=${cross:-${CARGO_BUILD_TARGET:-}}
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
if [ -n "$cross" ]; then
    # Asking for the archive alone spares Rust its own linker for this target, which Rtools lacks.
    set -- rustc "$@" --target "$cross" --crate-type staticlib
else
    set -- build "$@"
fi
cargo "$@" --release --lib --locked --jobs 2 --manifest-path rust/Cargo.toml --target-dir "$target"
if ! cp "$target/${triple:+$triple/}release/libspherewarp.a" "$library"; then
    echo "If Cargo's settings name a target, give it as CARGO_BUILD_TARGET too." >&2
    exit 1
fi
# Rust's standard library brings debugging data that is twice the size of the code.
strip -S "$library" 2>/dev/null || true
