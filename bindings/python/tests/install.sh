#!/bin/sh
# Installs the package as users do, from a wheel and from a git URL, and uses it outside the checkout.
# Usage: install.sh PYTHON, where PYTHON has `build` and the build requirements.
set -eu

python=$1
root=$(cd "$(dirname "$0")/../../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

install_and_use() {
    "$python" -m venv --without-pip "$1"
    "$python" -m pip --python "$1/bin/python" --quiet --disable-pip-version-check \
        install --no-compile "$2"
    "$1/bin/python" -I - <<'END'
import sys
from importlib.metadata import distribution
from pathlib import Path

import spherewarp as sw

package = distribution("spherewarp")
assert Path(sw.__file__).is_relative_to(sys.prefix)
assert Path(sw.__file__).with_name("py.typed").exists()
assert package.version == sw.__version__
ours, theirs = (package.read_text(f"licenses/{n}") for n in package.metadata.get_all("License-File"))
assert "The spherewarp maintainers" in ours
assert "nalgebra" in theirs and "Apache License" in theirs
END
    "$1/bin/python" -I "$root/tests/install/analyse.py" "$root/examples/data/surface_reports.csv"
    "$root/tests/install/readme.sh" "$1/bin/python" -I "$root/examples/python/minimal.py"
    echo "the Python package installs, analyses real winds and makes a warp: $1"
}

# `build` makes the wheel from the source package, which shows that one to be whole too.
"$python" -m build --no-isolation --outdir dist "$root/bindings/python" >build.log 2>&1 ||
    { cat build.log; exit 1; }
install_and_use wheel dist/*.whl
install_and_use git "git+file://$root#subdirectory=bindings/python"
