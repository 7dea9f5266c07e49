#!/bin/sh
# Installs the last commit of the repository $1 with remotes::install_git, and fits outside it.
# It starts from a copy of the compiled crates in $2, since the tarball's check builds from nothing.
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/library" "$work/target"
cp -Rp "$2" "$work/target/release"
cd "$work"

export R_LIBS="$work/library" SPHEREWARP_CARGO_TARGET_DIR="$work/target"
Rscript -e 'remotes::install_git(commandArgs(TRUE), subdir = "bindings/r", dependencies = FALSE)' \
    "file://$(printf %s "$1" | sed 's/ /%20/g')"
test -d library/spherewarp
Rscript "$1/examples/r/readme.R"
