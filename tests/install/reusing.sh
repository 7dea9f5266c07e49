#!/bin/sh
# Runs a command with bin/cargo first on the PATH. It starts in the checkout, which must be built.
#
#   reusing.sh TARGET_DIRECTORY COMMAND...
set -eu
SPHEREWARP_REAL_CARGO=$(command -v cargo)
export SPHEREWARP_REAL_CARGO SPHEREWARP_CHECKOUT="$PWD" SPHEREWARP_COMPILED="$1"
export PATH="$PWD/tests/install/bin:$PATH"
unset CARGO SPHEREWARP_CARGO_TARGET_DIR
shift
exec "$@"
