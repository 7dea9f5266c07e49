#!/bin/sh
# Installs the package as users do, from a wheel and from a git URL, and fits outside the checkout.
# Usage: install.sh PYTHON BUILD_DIRECTORY, where PYTHON has `build` and the build requirements.
set -eu

python=$1
root=$(cd "$(dirname "$0")/../../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# The two builds share their dependencies, and leave the checkout's own target directory alone.
export CARGO_TARGET_DIR="$2/target"
# Optimising would take most of the time, and `make test` already installs an optimised build.
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0

# Cargo judges freshness by file times, and would take another copy of the crate for this one.
forget_crate() {
    rm -rf "$CARGO_TARGET_DIR"/release/.fingerprint/spherewarp-*
}

install_and_fit() {
    "$python" -m venv --without-pip "$1"
    "$python" -m pip --python "$1/bin/python" --quiet --disable-pip-version-check \
        install --no-compile "$2"
    "$1/bin/python" -I - <<'END'
import sys
from importlib.metadata import version
from pathlib import Path

import spherewarp as sw

assert Path(sw.__file__).is_relative_to(sys.prefix)
assert Path(sw.__file__).with_name("py.typed").exists()
assert version("spherewarp") == sw.__version__
x, test = sw.uniform_sample(200, seed=1), sw.uniform_sample(200, seed=2)
truth = sw.Warp.from_twist(0.5)
model = sw.fit_auto(sw.Data.from_xyz(x, truth.simulate(x, 1e5, seed=3)), max_degree=4)
assert sw.distance(model.predict(test), truth.apply(test)).max() < 1
END
    echo "the Python package installs and fits: $1"
}

# `build` makes the wheel from the source package, which shows that one to be whole too.
forget_crate
"$python" -m build --no-isolation --outdir dist "$root/bindings/python" >build.log 2>&1 ||
    { cat build.log; exit 1; }
install_and_fit wheel dist/*.whl

forget_crate
install_and_fit git "git+file://$root#subdirectory=bindings/python"
