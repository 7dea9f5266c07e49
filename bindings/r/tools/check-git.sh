#!/bin/sh
# Installs the last commit of the repository $1 with remotes::install_git, and uses it outside it.
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/library"
cd "$work"

export R_LIBS="$work/library"
Rscript -e 'remotes::install_git(commandArgs(TRUE), subdir = "bindings/r", dependencies = FALSE)' \
    "file://$(printf %s "$1" | sed 's/ /%20/g')"
test -d library/spherewarp
Rscript "$1/tests/install/analyse.R" "$1/examples/data/surface_reports.csv"
"$1/tests/install/readme.sh" Rscript "$1/examples/r/minimal.R"
