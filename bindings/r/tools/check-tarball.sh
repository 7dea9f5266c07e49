#!/bin/sh
# Runs R CMD check --as-cran on the tarball $1, outside the checkout. The check installs the package
# from nothing, with cargo offline and an empty CARGO_HOME, and then fits in examples and tests.
set -eu

test "$(wc -c <"$1")" -lt 10000000 || { echo "$1 is over 10 MB" >&2; exit 1; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "$1" "$work"
cd "$work"

# An empty repository stands in for CRAN, and the checks that need the network are off.
mkdir -p repository/src/contrib
: >repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$work/repository'))" >profile
unset SPHEREWARP_CARGO_TARGET_DIR
R_PROFILE_USER="$work/profile" CARGO_HOME="$work/cargo" CARGO_NET_OFFLINE=true \
    _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false _R_CHECK_TESTS_NLINES_=0 \
    R CMD check --as-cran --no-manual ./*.tar.gz || { cat ./*.Rcheck/00install.out; exit 1; }
grep -Eq '^Status: (OK|[0-9]+ NOTEs?)$' ./*.Rcheck/00check.log
