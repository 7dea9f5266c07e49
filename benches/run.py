"""Measures spherewarp and its peers, and prints Markdown tables. `make bench` runs this."""

import argparse
import os
import platform
import re
from pathlib import Path

import real_data
import synthetic
from report import Targets, heading, table
from runner import Runner, first_line

SYNTHETIC = (
    synthetic.kernel,
    synthetic.large,
    synthetic.inverse,
    synthetic.threads,
    synthetic.point,
)
REAL_DATA = (real_data.paper, real_data.auto, real_data.grid, real_data.errors)
SECTIONS = {section.__name__: section for section in SYNTHETIC + REAL_DATA}


def processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores"


def describe_machine(run: Runner) -> None:
    heading(
        "Machine",
        "A time is the best of at least three runs, or of fewer if they have taken twelve seconds."
        " The synthetic field is like a wind of 15 m/s over six hours. Its root mean square is 0.05"
        " radians, its energy at degree k falls as (k + 3)⁻³, and nine tenths of that is"
        " rotational.",
    )
    blas = 'sub(".*/(.*/)", "\\\\1", extSoftVersion()[["BLAS"]])'
    r_packages = ", ".join(
        f'"{name}", packageDescription("{name}")$Version' for name in real_data.PEERS
    )
    parts = {
        "Processor": processor(),
        "Compiler": first_line("rustc", "--version"),
        "ducc0": first_line(run.python, "-c", "import ducc0; print(ducc0.__version__)"),
        "R": first_line("Rscript", "-e", f'cat(format(getRversion()), {r_packages}, "on", {blas})'),
    }
    if simd := os.environ.get("SPHEREWARP_SIMD"):
        parts["`SPHEREWARP_SIMD`"] = simd
    table(["Part", "Version"], [(name, text or "not installed") for name, text in parts.items()])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="the folder of built programs")
    parser.add_argument("--peer-limit", type=float, required=True, help="seconds for a peer's run")
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; by default all")
    args = parser.parse_args()
    if unknown := set(args.sections) - set(SECTIONS):
        parser.error(f"no section {', '.join(sorted(unknown))}; choose from {', '.join(SECTIONS)}")
    run = Runner(args.build, os.environ.get("SPHEREWARP_DATA", ""), args.peer_limit)
    if run.data and not real_data.training_rows(run):
        parser.error(f"SPHEREWARP_DATA is {run.data}, which has no file named *_train.csv")

    targets = Targets()
    describe_machine(run)
    for name in args.sections or SECTIONS:
        if SECTIONS[name] in REAL_DATA and not run.data:
            print(f"Skipped `{name}`: SPHEREWARP_DATA is not set.\n")
        else:
            SECTIONS[name](run, targets)
    targets.show()


if __name__ == "__main__":
    main()
