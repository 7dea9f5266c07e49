"""Folders of data sets, each split into `SET_train.csv` and `SET_test.csv`."""

import random
from collections.abc import Sequence
from pathlib import Path

HEADER = "x1,x2,x3,y1,y2,y3"


def read_rows(path: Path) -> list[str]:
    return [line for line in path.read_text().splitlines()[1:] if line.strip()]


def training_rows(folder: str | Path) -> dict[str, int]:
    """The number of training pairs in each set."""
    paths = sorted(Path(folder).glob("*_train.csv"))
    return {path.name.removesuffix("_train.csv"): len(read_rows(path)) for path in paths}


def write_split(folder: Path, name: str, rows: Sequence[str], training: int) -> None:
    """The first rows are for training, and the rest for testing."""
    folder.mkdir(parents=True, exist_ok=True)
    for part, lines in ("train", rows[:training]), ("test", rows[training:]):
        (folder / f"{name}_{part}.csv").write_text("\n".join([HEADER, *lines, ""]))


def split_again(source: Path, name: str, seed: int, target: Path) -> None:
    """Pools the pairs of a set, and deals them at random into parts of the same sizes."""
    train, test = (read_rows(source / f"{name}_{part}.csv") for part in ("train", "test"))
    rows = train + test
    random.Random(seed).shuffle(rows)
    write_split(target, name, rows, len(train))
