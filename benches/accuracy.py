"""Scores the automatic fit and its peers, and prints Markdown tables. `make accuracy` runs this."""

import argparse
import math
import os
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

from report import duration, heading, table
from runner import HERE, PEERS, Result, Runner
from splits import EARTH_RADIUS, hold_winds, split_again, training_rows

ESTIMATORS = ("auto", "rotation", *PEERS)
HEADER = ("Set", "Training rows", "spherewarp", "Rotation", *PEERS, "Covered")
SEEDS = range(1, 21)
# Tables of winds, and the seconds for which each is held.
DENSE = (("forecast", 600), ("forecast", 21600), ("scatterometer", 3320))

# Of the sets that unseen.py makes, these share their data with a design case.
SEEN = ("stations",)

Scores = dict[str, list[Result]]


def scores(run: Runner, folders: Sequence[Path], name: str) -> Scores:
    """Each estimator's result on each split, up to its first failure, which can take long."""
    found: Scores = {estimator: [] for estimator in ESTIMATORS}
    for estimator, results in found.items():
        for folder in folders:
            results.append(run.estimator("score", folder, name, estimator))
            if results[-1].problem:
                break
    return found


def row(name: str, size: int, found: Scores) -> list[object]:
    """A row under HEADER: each estimator's mean error, and then our coverage."""
    texts, errors = [], []
    for results in found.values():
        if problem := results[-1].problem:
            texts.append(problem)
        else:
            errors.append(fmean(result["error"] for result in results))
            texts.append(f"{errors[-1]:.2e}")
    coverage = fmean(result["coverage"] for result in found["auto"])
    # A peer that failed has not been beaten, so such a row has no winner.
    lowest = f"{min(errors):.2e}" if len(errors) == len(texts) else None
    marked = [f"**{text}**" if text == lowest else text for text in texts]
    return [f"`{name}`", size, *marked, f"{coverage:.1%}"]


def one_split(run: Runner, folder: Path) -> dict[str, list[object]]:
    """The row of each set in a folder."""
    sets = training_rows(folder).items()
    return {name: row(name, size, scores(run, [folder], name)) for name, size in sets}


def other_splits(run: Runner, source: Path, scratch: Path) -> None:
    heading(f"The same sets, split at random {len(SEEDS)} times")
    folders, rows = [scratch / str(seed) for seed in SEEDS], []
    for name, size in training_rows(source).items():
        for seed, folder in zip(SEEDS, folders, strict=True):
            split_again(source, name, seed, folder)
        found = scores(run, folders, name)
        pairs = zip(found["auto"], found["mgcv"], strict=False)
        wins = [ours["error"] < mgcv["error"] for ours, mgcv in pairs if not mgcv.problem]
        rows.append([*row(name, size, found), f"{sum(wins)} of {len(wins)}"])
    table([*HEADER, "Beats mgcv"], rows)


def dense_winds(run: Runner, source: Path, scratch: Path) -> None:
    heading("Dense winds")
    rows = []
    for name, seconds in DENSE:
        if (path := source / f"{name}.csv").exists():
            hold_winds(path, seconds, folder := scratch / f"{name}_{seconds}")
            score = run.estimator("score", folder, name, "auto")
            speed = math.radians(score["degrees"]) * EARTH_RADIUS / seconds
            size = training_rows(folder)[name]
            cells = [f"{speed:.3f}", f"{score['coverage']:.1%}", duration(score)]
            rows.append([f"`{name}`", f"{size:,}", f"{seconds} s", *cells])
    table(["Set", "Training rows", "Held for", "Mean error (m/s)", "Covered", "Time"], rows)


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
        seen = []
        if make_unseen(run, unseen := Path(scratch, "unseen")):
            rows = one_split(run, unseen)
            seen = [rows.pop(name) for name in SEEN]
            heading("Unseen sets")
            table(HEADER, list(rows.values()))
        else:
            print(
                "Skipped the unseen sets: they need netCDF4, libncarg-data and ferret-datasets.\n"
            )
        if run.data and training_rows(run.data):
            heading("The design sets, as they come split")
            table(HEADER, [*one_split(run, Path(run.data)).values(), *seen])
            other_splits(run, Path(run.data), Path(scratch))
            dense_winds(run, Path(run.data), Path(scratch))
        else:
            print("Skipped the design sets: SPHEREWARP_DATA names no folder of *_train.csv files.")


if __name__ == "__main__":
    main()
