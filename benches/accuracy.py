"""Scores the automatic fit and its peers, and prints Markdown tables. `make accuracy` runs this."""

import argparse
import os
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

from report import heading, table
from runner import HERE, PEERS, Result, Runner
from splits import split_again, training_rows

RIVALS = ("rotation", *PEERS)
HEADER = ("Set", "Training rows", "spherewarp", "Rotation", *PEERS, "Covered")
SEEDS = range(1, 21)


def scores(run: Runner, folders: Sequence[Path], name: str, estimator: str) -> list[Result]:
    """The result on each split, up to the first failure: a peer can take long to fail."""
    results = []
    for folder in folders:
        results.append(run.estimator("score", folder, name, estimator))
        if results[-1].problem:
            break
    return results


def cells(run: Runner, folders: Sequence[Path], name: str) -> list[str]:
    """Each estimator's mean error over some splits of a set, and then our coverage."""
    texts, errors = [], []
    for estimator in "auto", *RIVALS:
        results = scores(run, folders, name, estimator)
        if problem := results[-1].problem:
            texts.append(problem)
        else:
            errors.append(fmean(result["error"] for result in results))
            texts.append(f"{errors[-1]:.2e}")
    coverage = fmean(result["coverage"] for result in scores(run, folders, name, "auto"))
    lowest = f"{min(errors):.2e}"
    return [*(f"**{text}**" if text == lowest else text for text in texts), f"{coverage:.1%}"]


def one_split(run: Runner, title: str, folder: Path) -> None:
    heading(title)
    sets = training_rows(folder).items()
    table(HEADER, [[f"`{name}`", size, *cells(run, [folder], name)] for name, size in sets])


def other_splits(run: Runner, source: Path, scratch: Path) -> None:
    heading(f"The same sets, split at random {len(SEEDS)} times")
    folders, rows = [scratch / str(seed) for seed in SEEDS], []
    for name, size in training_rows(source).items():
        for seed, folder in zip(SEEDS, folders, strict=True):
            split_again(source, name, seed, folder)
        ours, mgcv = (scores(run, folders, name, estimator) for estimator in ("auto", "mgcv"))
        wins = [a["error"] < b["error"] for a, b in zip(ours, mgcv, strict=False) if not b.problem]
        rows.append([f"`{name}`", size, *cells(run, folders, name), f"{sum(wins)} of {len(wins)}"])
    table([*HEADER, "Beats mgcv"], rows)


def make_unseen(run: Runner, folder: Path) -> bool:
    command = [run.python, HERE / "unseen.py", folder]
    return run.python.exists() and subprocess.run(command, check=False).returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="the folder of built programs")
    parser.add_argument("--peer-limit", type=float, required=True, help="seconds for a peer's run")
    args = parser.parse_args()
    run = Runner(args.build, os.environ.get("SPHEREWARP_DATA", ""), args.peer_limit)

    with tempfile.TemporaryDirectory() as scratch:
        if make_unseen(run, unseen := Path(scratch, "unseen")):
            one_split(run, "Unseen sets", unseen)
        else:
            print(
                "Skipped the unseen sets: they need netCDF4, libncarg-data and ferret-datasets.\n"
            )
        if run.data and training_rows(run.data):
            one_split(run, "The design sets, as they come split", Path(run.data))
            other_splits(run, Path(run.data), Path(scratch))
        else:
            print("Skipped the design sets: SPHEREWARP_DATA names no folder of *_train.csv files.")


if __name__ == "__main__":
    main()
