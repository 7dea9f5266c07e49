#!/bin/sh
# Runs R CMD check --as-cran on the tarball $1, outside the checkout $2. The package that the check
# installs then analyses real winds. The tests are left to `make test`.
set -eu

test "$(wc -c <"$1")" -lt 10000000 || { echo "$1 is over 10 MB" >&2; exit 1; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tar -xzf "$1" -C "$work"
cd "$work"

# check-offline.sh compiles the bundled crates. Without them, this install can reuse compiled ones.
rm spherewarp/src/rust/vendor.tar.xz
tar -czf "$(basename "$1")" spherewarp
rm -r spherewarp

# An empty repository stands in for CRAN, and the checks that need the network are off.
mkdir -p repository/src/contrib
: >repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$work/repository'))" >profile
R_PROFILE_USER="$work/profile" CARGO_NET_OFFLINE=true \
    _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
    R CMD check --as-cran --no-manual --no-tests ./*.tar.gz || { cat ./*.Rcheck/00install.out; exit 1; }
grep -Eq '^Status: (OK|[0-9]+ NOTEs?)$' ./*.Rcheck/00check.log
R_LIBS="$work/spherewarp.Rcheck" Rscript "$2/tests/install/analyse.R" "$2/examples/data/surface_reports.csv"
R_LIBS="$work/spherewarp.Rcheck" "$2/tests/install/readme.sh" Rscript "$2/examples/r/minimal.R"
