"""How objects show themselves: as text at a prompt, and as a table in a notebook.

A class states its facts once, in `_summary`. They must be cheap, however large the object is, and
must not compute what is lazy.
"""

import html
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ._containers import is_labelled

C = TypeVar("C", bound=type)

_LONGEST_TEXT = 400
_MOST_ROWS = 60
_MOST_SHOWN = 4
# The range of a larger array than this is not looked for.
_MOST_SCANNED = 1_000_000
# The classes keep a notebook from typesetting what lies between two dollar signs.
_OPENING = '<div class="tex2jax_ignore mathjax_ignore">'


class Summary(NamedTuple):
    """What there is to say of an object.

    Attributes:
        facts: Values by their labels. One that is None or empty text is left out.
        columns: The columns of a table, by their headings.
    """

    facts: Mapping[str, Any]
    columns: Mapping[str, Any] | None = None

    def as_text(self, title: str) -> str:
        """Lay it out in lines."""
        facts, rows = self._fact_rows(), self._table_rows()
        width = max((len(label) for label, _ in facts), default=0)
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = [f"{label:{width}}  {value}" for label, value in facts]
        lines += [
            "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])])
            for first, *rest in rows
        ]
        return "\n  ".join([f"<{title}>", *lines])

    def as_html(self, title: str) -> str:
        """Lay it out in tables. This is the one place where text becomes HTML."""

        def row(cells: Sequence[str], headings: int, side: str) -> str:
            tags = ["th"] * headings + ["td"] * (len(cells) - headings)
            return "<tr>{}</tr>".format(
                "".join(
                    f'<{tag} style="text-align: {side}">{html.escape(cell)}</{tag}>'
                    for tag, cell in zip(tags, cells, strict=True)
                )
            )

        facts = [row(cells, 1, "left") for cells in self._fact_rows()]
        table = [
            row(cells, 0 if index else len(cells), "right")
            for index, cells in enumerate(self._table_rows())
        ]
        tables = "".join(f"<table>{''.join(rows)}</table>" for rows in (facts, table) if rows)
        return f"{_OPENING}<strong>{html.escape(title)}</strong>{tables}</div>"

    def _fact_rows(self) -> list[tuple[str, str]]:
        rows = ((_describe(label), _describe(value)) for label, value in self.facts.items())
        return [row for row in rows if row[1]]

    def _table_rows(self) -> list[list[str]]:
        if not self.columns:
            return []
        first_rows = zip(
            *(column[: _MOST_ROWS + 1] for column in self.columns.values()), strict=True
        )
        rows = [list(map(_describe, cells)) for cells in first_rows]
        if len(rows) > _MOST_ROWS:
            rows[-1] = ["..."] * len(self.columns)
        return [list(self.columns), *rows]


def summarised(cls: C) -> C:
    """Give a class its two displays. A named tuple with no `_summary` shows its fields."""
    for name, method in ("__repr__", _as_text), ("_repr_html_", _as_html):
        setattr(cls, name, method)
    return cls


def _summary_of(item: Any) -> tuple[Summary, str]:
    summary = item._summary() if hasattr(item, "_summary") else Summary(item._asdict())
    return summary, f"{type(item).__module__}.{type(item).__name__}"


def _as_text(self: Any) -> str:
    return Summary.as_text(*_summary_of(self))


def _as_html(self: Any) -> str:
    return Summary.as_html(*_summary_of(self))


class Numbers(dict[str, float]):
    """A dictionary that a notebook shows as a table. It is pickled as a plain one."""

    def _repr_html_(self) -> str:
        return Summary(self).as_html("report")

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


def counted(count: int, noun: str) -> str:
    """Give a phrase such as "1 frame" or "1,200 rows"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def warning_facts(warnings: Mapping[str, str]) -> dict[str, str]:
    """Give a fact for each warning."""
    return {f"warning: {name}": message for name, message in warnings.items()}


def _describe(value: Any) -> str:
    """Put any value on one short line."""
    if np.shape(value) == () and hasattr(value, "dtype") and not _is_lazy(value):
        value = np.asarray(value)[()]
    if isinstance(value, float | np.floating):
        return f"{value:.5g}"
    if isinstance(value, int | np.integer):
        return f"{value:,}"
    if hasattr(value, "dtype") and not isinstance(value, np.generic):
        return _describe_array(value)
    line = " ".join(("" if value is None else str(value)).split())
    return line if len(line) <= _LONGEST_TEXT else line[:_LONGEST_TEXT] + "..."


def _is_lazy(array: Any) -> bool:
    return getattr(array, "chunks", None) is not None


def _describe_array(array: Any) -> str:
    size = f"array of shape {array.shape}"
    if _is_lazy(array):
        return f"lazy {size}"
    if math.prod(array.shape) > _MOST_SCANNED:
        return size
    values = np.ma.filled(array.values if is_labelled(array) else array, np.nan)
    if values.ndim == 1 and 0 < values.size <= _MOST_SHOWN:
        return ", ".join(map(_describe, values))
    known = values[~np.isnan(values)]
    return f"{size}, from {known.min():.5g} to {known.max():.5g}" if known.size else size
