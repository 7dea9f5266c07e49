"""Measures spherewarp and its peers, and prints Markdown tables. `make bench` runs this."""

import argparse
import contextlib
import io
import os
import platform
import re
from pathlib import Path

import analyses
import real_data
import synthetic
from report import Targets, heading, table
from runner import Runner, first_line, r_versions
from splits import training_rows

SYNTHETIC = (
    synthetic.kernel,
    synthetic.flows,
    synthetic.large,
    synthetic.inverse,
    synthetic.threads,
    synthetic.point,
    analyses.growth,
)
REAL_DATA = (real_data.paper, real_data.auto, real_data.grid, analyses.analysis, analyses.gpboost)
SECTIONS = {section.__name__: section for section in SYNTHETIC + REAL_DATA}


def processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores"


def describe_machine(run: Runner, passes: int) -> None:
    heading(
        "Machine",
        f"Passes over all the work: {passes}. In each, a job runs three times and for two seconds,"
        " but does not start again after twelve. Its time is the best of them all."
        " The synthetic field is like a wind of 15 m/s over six hours. Its root mean square is 0.05"
        " radians, its energy at degree k falls as (k + 3)⁻³, and nine tenths of that is"
        " rotational.",
    )
    parts = {
        "Processor": processor(),
        "Compiler": first_line("rustc", "--version"),
        **{
            name: first_line(run.python, "-c", f"import {name}; print({name}.__version__)")
            for name in ("ducc0", "gpboost", "scipy")
        },
        "R": r_versions(),
    }
    if simd := os.environ.get("SPHEREWARP_SIMD"):
        parts["`SPHEREWARP_SIMD`"] = simd
    table(["Part", "Version"], [(name, text or "not installed") for name, text in parts.items()])


def measure(run: Runner, names: list[str]) -> None:
    run.start_pass()
    targets = Targets()
    for name in names:
        if SECTIONS[name] in REAL_DATA and not run.data:
            print(f"Skipped `{name}`: SPHEREWARP_DATA is not set.\n")
        else:
            SECTIONS[name](run, targets)
    targets.show()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="the folder of built programs")
    parser.add_argument("--peer-limit", type=float, required=True, help="seconds for a peer's run")
    parser.add_argument("--passes", type=int, default=1, help="times to measure everything")
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; by default all")
    args = parser.parse_args()
    if unknown := set(args.sections) - set(SECTIONS):
        parser.error(f"no section {', '.join(sorted(unknown))}; choose from {', '.join(SECTIONS)}")
    run = Runner(args.build, os.environ.get("SPHEREWARP_DATA", ""), args.peer_limit)
    if run.data and not training_rows(run.data):
        parser.error(f"SPHEREWARP_DATA is {run.data}, which has no file named *_train.csv")

    describe_machine(run, args.passes)
    names = args.sections or list(SECTIONS)
    # A shared machine can be slow for many seconds on end, which only a later pass gets round.
    for _ in range(args.passes - 1):
        with contextlib.redirect_stdout(io.StringIO()):
            measure(run, names)
    measure(run, names)


if __name__ == "__main__":
    main()
