#!/bin/sh
# AArch64 and Windows open each other's files, once the tests of both have run.
set -eu
. tests/cross/common.sh
# A test that could not run has already said so.
test -d "$results/aarch64" && test -d "$results/windows" || exit 0
trap 'wineserver --kill || true' EXIT

echo '-- Files from Windows on AArch64, and back'
THEIRS=$results/windows qemu-aarch64 "$cross/aarch64/exchange" their_files
THEIRS=$results/aarch64 "$cross/windows/exchange" their_files
