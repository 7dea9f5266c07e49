"""Folders of data sets, each split into `SET_train.csv` and `SET_test.csv`."""

import csv
import math
import random
from collections.abc import Sequence
from pathlib import Path

HEADER = "x1,x2,x3,y1,y2,y3"
EARTH_RADIUS = 6371e3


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


def hold_winds(source: Path, seconds: float, target: Path) -> None:
    """Makes pairs from a table of `lon,lat,u,v,test`, by holding each wind along a great circle."""
    with source.open() as file:
        rows = sorted(csv.DictReader(file), key=lambda row: row["test"])
    lines = []
    for row in rows:
        lon, lat = (math.radians(float(row[key])) for key in ("lon", "lat"))
        u, v = (float(row[key]) * seconds / EARTH_RADIUS for key in ("u", "v"))
        x = (math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat))
        east = (-math.sin(lon), math.cos(lon), 0.0)
        north = (-math.sin(lat) * math.cos(lon), -math.sin(lat) * math.sin(lon), math.cos(lat))
        angle = math.hypot(u, v)
        sinc = math.sin(angle) / angle if angle else 1.0
        y = (
            math.cos(angle) * p + sinc * (u * e + v * n)
            for p, e, n in zip(x, east, north, strict=True)
        )
        lines.append(",".join(map(str, (*x, *y))))
    write_split(target, source.stem, lines, sum(float(row["test"]) == 0 for row in rows))
