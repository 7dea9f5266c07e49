#!/bin/sh
# Installs the tarball $1 from nothing, with cargo offline and an empty CARGO_HOME, which shows that
# it holds every crate that it needs. Optimising would only take time.
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset SPHEREWARP_CARGO_TARGET_DIR
export CARGO_HOME="$work/cargo" CARGO_NET_OFFLINE=true CARGO_PROFILE_RELEASE_OPT_LEVEL=0

# A target is named, as conda-forge's Rust does, which moves what Cargo builds.
CARGO_BUILD_TARGET=$(rustc --print host-tuple) \
    R CMD INSTALL --no-docs --no-byte-compile --library="$work" "$1"
# shellcheck disable=SC2016
Rscript -e 'library(spherewarp, lib.loc = commandArgs(TRUE))' \
    -e 'end <- predict(warp_twist(1), data.frame(lon = 0, lat = 30))' \
    -e 'stopifnot(abs(end$lat - 30) < 1e-9, abs(end$lon) > 1)' "$work"
