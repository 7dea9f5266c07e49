#!/bin/sh
# Builds the release tarball in the directory $1, with the Rust crates that it needs inside it.
set -eu

package=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$1"
cd "$1"
rm -rf spherewarp spherewarp_*.tar.gz
# The crates go in afterwards, so that the install for the vignette can reuse compiled ones.
R CMD build "$package"
tarball=$(echo spherewarp_*.tar.gz)
tar -xzf "$tarball"

(
    cd spherewarp/src/rust
    # Only the library is built here, so nothing that tests or benchmarks need is vendored. Cargo
    # then drops those crates from the lock file, and keeps the versions of the rest.
    awk '/^\[/ { unwanted = /dev-dependencies|\.package\]|^\[\[(bench|example|test)\]\]|^\[workspace/ } !unwanted
         END { print "\n[workspace]" }' Cargo.toml >Cargo.new
    mv Cargo.new Cargo.toml
    cargo vendor --quiet --respect-source-config vendor >/dev/null
    {
        printf '\nThe Rust crates in src/rust/vendor.tar.xz, each of which holds its own licence:\n'
        for manifest in vendor/*/Cargo.toml; do
            echo
            awk '/^\[/ { wanted = /^\[package\]/ } /^[a-z]/ { key = $1 }
                 wanted && NF && key ~ /^(name|version|authors|license)$/' "$manifest"
        done
    } >>../../inst/COPYRIGHTS
    tar -cf - vendor | xz -T2 -3 >vendor.tar.xz
    rm -rf vendor
)

tar -czf "$tarball" spherewarp
rm -rf spherewarp
