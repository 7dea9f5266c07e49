"""Prints Markdown tables, and collects the targets for the last of them."""

import math
import textwrap
from collections.abc import Iterable, Sequence

from runner import Result

NOT_MEASURED = "not measured here"
TIMES = "\N{MULTIPLICATION SIGN}"


def figure(value: float, unit: str = "") -> str:
    """Three significant digits, with no exponent."""
    if math.isnan(value):
        return NOT_MEASURED
    decimals = max(0, 2 - math.floor(math.log10(value))) if value > 0 else 0
    return f"{value:,.{decimals}f}{unit}"


def duration(result: Result, name: str = "seconds", per: int = 1) -> str:
    if result.problem:
        return result.problem
    seconds = result[name] / per
    for unit, size in (" s", 1), (" ms", 1e-3), (" µs", 1e-6):
        if seconds >= size:
            return figure(seconds / size, unit)
    return figure(seconds * 1e9, " ns")


def heading(title: str, text: str = "") -> None:
    print(f"### {title}\n", flush=True)
    if text:
        print(textwrap.fill(text, 100, break_on_hyphens=False), end="\n\n", flush=True)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(map(str, row)), "|")
    print(flush=True)


class Targets:
    def __init__(self) -> None:
        self.rows: list[tuple[str, str, str, str]] = []

    def add(self, work: str, target: str, measured: str, met: bool | None) -> None:
        verdict = {True: "met", False: "**not met**", None: "open"}[met]
        self.rows.append((work, target, measured, verdict))

    def at_least(self, work: str, value: float, bound: float, unit: str = TIMES) -> None:
        met = None if math.isnan(value) else value >= bound
        self.add(work, f"≥ {bound:g}{unit}", figure(value, unit), met)

    def at_most(self, work: str, value: float, bound: float, unit: str = TIMES) -> None:
        met = None if math.isnan(value) else value <= bound
        self.add(work, f"≤ {bound:.3g}{unit}", figure(value, unit), met)

    def show(self) -> None:
        if self.rows:
            heading("Targets")
            table(["Work", "Target", "Measured", "Result"], self.rows)
