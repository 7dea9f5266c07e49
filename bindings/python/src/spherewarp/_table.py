"""Describes a table or a Dataset to the library, which decides what its columns mean."""

import contextlib
from collections.abc import Hashable, Mapping
from typing import Any, Self, cast

import numpy as np

from ._arrays import Array, contiguous, floats, leading_dimensions, usual_order
from ._containers import Held, attributes_of, hold, is_a, is_labelled, load, without_inherited
from ._errors import BadFormatError, InvalidArgumentError, quoted, warn
from ._motion import is_earths
from ._native import Constants, Handle, call, get_array, get_text, lib
from ._roles import Units
from ._times import DURATIONS, NUMBERS, SINCE_1970, Times, read_times

ROLES = Constants("ROLE")
_PURPOSES = Constants("PURPOSE")
_TEXTS = Constants("TABLE_TEXT")
_MEASURED = ("u", "v", "speed", "radial", "value")


class Table(Handle):
    """A table that has been read.

    Attributes:
        variables: What the caller gave, by the label under which the library knows it.
    """

    _c_type = "spherewarp_table"
    variables: dict[str, Any]
    _keys: dict[str, Hashable]
    _calendars: dict[str, str]

    @classmethod
    def read(
        cls,
        purpose: str,
        source: Any,
        named: Mapping[str, Any],
        units: Units = None,
        radius: float | None = None,
    ) -> Self:
        """Read a DataFrame, a Dataset, a mapping of columns or a structured array.

        `named` says which column fills a role, or gives its values, or is None to do without it.
        `units` are stated by role or by column. Text alone states those of what was measured.
        """
        self, roles = cls._make(lib.spherewarp_table_new, _PURPOSES[purpose]), dict(named)
        own = {"language": "python", "relative_to": roles.pop("relative_to", None)}
        own["radius"] = None if radius is None or is_earths(radius) else radius
        self._set("", (attributes_of(source) if hasattr(source, "data_vars") else {}) | own)
        columns = _columns_of(source)
        self._keys, self._calendars = {_label_of(key): key for key, _ in columns}, {}
        given: dict[str, Any] = {}
        labels = []
        covariates = covariates_in(roles.pop("covariates", None))
        asked = [(role, role, value) for role, value in roles.items()]
        asked += [("covariate", _label_of(key), item) for key, item in covariates.items()]
        for role, label, value in asked:
            if isinstance(value, str | None):
                labels.append((role, _label_of(value or "")))
                continue
            _check_order(source, label, value)
            labels.append((role, f"given {label}" if label in {*self._keys, *given} else label))
            given[labels[-1][1]] = value
        self._describe(source, [*((_label_of(key), item) for key, item in columns), *given.items()])
        leading_dimensions({f" {label}": value for label, value in given.items()})
        for role, label in labels:
            call(lib.spherewarp_table_set_role, self, ROLES[role], label)
        stated = self._state(units)
        for label in self.lines("wanted"):
            self._fill(label)
        try:
            call(lib.spherewarp_table_read, self)
        except BadFormatError as error:
            raise TypeError(f"{error}; see na_values and decimal in pandas.read_csv") from None
        for role, label in self.labels.items():
            if stated & {role, label} and attributes_of(self.variables[label]).get("quantity"):
                raise InvalidArgumentError(f"{role} is a quantity, so its units cannot be stated")
        for message in self.lines("warnings"):
            warn(message)
        return self

    def _set(self, label: str, attrs: Mapping[Any, Any]) -> None:
        for key, value in attrs.items():
            item = value.item() if isinstance(value, np.ndarray) and value.size == 1 else value
            if isinstance(item, str | bytes | int | float | np.number) and item is not False:
                call(lib.spherewarp_table_set_attribute, self, label, str(key), _text(item))

    def _describe(self, source: Any, items: list[tuple[str, Any]]) -> None:
        """Add each variable. Axes with no names line up from the right, as in NumPy."""
        named = {label: item.dims for label, item in items if is_labelled(item)}
        sizes = {k: n for _, item in items if is_labelled(item) for k, n in item.sizes.items()}
        order = usual_order(named)[: max(map(len, named.values()), default=0)][::-1]
        by_table, self.variables = _units_of_table(source), {}
        from_file = "source" in getattr(source, "encoding", ())
        for label, item in items:
            is_light = label in named or hasattr(item, "ncattrs")
            item = self.variables[label] = cast(Any, item if is_light else hold(item))
            shape = item.shape if is_light else np.shape(item.values)
            unnamed = [
                order[k] if k < len(order) and sizes[order[k]] == n else _axis_name(k)
                for k, n in enumerate(shape[::-1])
            ]
            dims = getattr(item, "dims", None) or unnamed[::-1]
            axes = ",".join(
                f"{dim}={n}".replace(",", " ") for dim, n in zip(dims, shape, strict=True)
            )
            call(lib.spherewarp_table_add, self, label or " ", axes)
            attrs = {"units": by_table.get(self._keys.get(label, label))} | without_inherited(
                label, attributes_of(item)
            )
            if from_file and label in self._keys and not item.encoding:
                attrs["computed"] = True
            if getattr(getattr(item, "dtype", None), "kind", "") == "M":
                attrs["units"] = SINCE_1970
            self._set(label or " ", attrs)
        if "" in self.variables:
            self.variables[" "] = self.variables.pop("")

    def _state(self, units: Units) -> set[str]:
        stated = dict.fromkeys(_MEASURED, units) if isinstance(units, str) else dict(units or {})
        stated = {_label_of(key): text for key, text in stated.items()}
        if unknown := stated.keys() - self.variables.keys() - ROLES.keys():
            known = quoted(self.variables)
            raise InvalidArgumentError(f"units names {quoted(unknown)}; the columns are {known}")
        for key, text in stated.items():
            if not isinstance(text, str):
                raise TypeError(f"the units of {key} must be text, not {type(text).__name__}")
            # A role comes first, but its name may also be that of a column with another role.
            self._set("", {f"{key}_units": text or "1"} if key in ROLES else {})
            self._set(key, {"stated_units": text or "1"} if key in self.variables else {})
        return set(stated)

    def _fill(self, label: str) -> None:
        """Give a variable its values: as numbers, as seconds, or else as text."""
        held = hold(self.variables[label])
        array = load(held)
        kind = array.dtype.kind
        if kind == "O" and label not in self.lines("candidates", "station"):
            with contextlib.suppress(TypeError):
                if label not in self.lines("candidates", "time") or not _has_text(array):
                    array, kind = floats(label, array), "f"
        if kind in "Mm" or (kind == "O" and not _has_text(array)):
            with contextlib.suppress(TypeError, InvalidArgumentError):
                (array, clock), kind = read_times(label, array), "f"
                self._calendars[label] = clock
                self._set(label, {"units": {DURATIONS: "s", NUMBERS: None}.get(clock, SINCE_1970)})
        if kind in "biuf":
            self._set(label, {"flag_meanings": "false true"} if kind == "b" else {})
            values = contiguous(floats(label, array)).ravel()
            call(lib.spherewarp_table_set_numbers, self, label, values, values.size)
        else:
            cells = np.ma.filled(array.astype(object), np.nan).ravel().tolist()
            lines = "".join(_text(cell).replace("\n", " ") + "\n" for cell in cells)
            call(lib.spherewarp_table_set_text, self, label, lines)

    def text(self, key: str, role: str = "lon") -> str:
        """Give one of the header's SPHEREWARP_TABLE_TEXT_ texts."""
        return get_text(lib.spherewarp_table_text, self, _TEXTS[key], ROLES[role])

    def lines(self, key: str, role: str = "lon") -> list[str]:
        """Give one that is a list."""
        return self.text(key, role).split("\n")[:-1]

    @property
    def labels(self) -> dict[str, str]:
        """The variable that fills each role."""
        return {role: label for role in ROLES for label in self.lines("names", role)}

    @property
    def names(self) -> dict[str, Hashable | None]:
        """The caller's own key of each, which is None for values that were given apart."""
        return {role: self._keys.get(label) for role, label in self.labels.items()}

    def variable(self, role: str) -> Any:
        """Give what the caller gave for a role."""
        return self.variables[self.labels[role]]

    def axes(self, role: str) -> dict[str, int]:
        """Give the lengths of the axes of a role's column."""
        items = (item.rpartition("=") for item in self.text("axes", role).split(",") if item)
        return {name: int(length) for name, _, length in items}

    def column(self, role: str) -> Held:
        """Give a role's numbers, flat, with their units."""
        values: Array = get_array(np.float64, lib.spherewarp_table_column, self, ROLES[role])
        return Held(values, {"units": self.text("units", role)})

    def times(self) -> Times:
        """Give the column of times."""
        label, column = self.labels["time"], self.column("time")
        calendar = self._calendars.get(label, attributes_of(self.variables[label]).get("calendar"))
        return read_times("time", Held(column.values, {**column.attrs, "calendar": calendar or ""}))


def covariates_in(given: Any) -> dict[str, Any]:
    """Give each covariate's column or values by its name, from a name, a list or a mapping."""
    if hasattr(given, "items"):
        return {str(name): values for name, values in given.items()}
    names = [given] if isinstance(given, str) else list(() if given is None else given)
    if not all(isinstance(name, str) for name in names):
        raise TypeError("covariates must be the names of columns, or a mapping of names to values")
    return {name: name for name in names}


def _axis_name(from_the_last: int) -> str:
    return f"axis {~from_the_last}" if from_the_last else "row"


def _label_of(key: Hashable) -> str:
    """Put a column's name on one line, since the library lists names in lines."""
    return " ".join(str(key).splitlines())


def _text(item: Any) -> str:
    if isinstance(item, bytes):
        return item.decode(errors="replace")
    return "" if item is None or item != item else str(item)


def _has_text(array: Any) -> bool:
    return any(issubclass(kind, str | bytes) for kind in set(map(type, array.flat)))


def _check_order(source: Any, role: str, given: Any) -> None:
    """Refuse a column of the table's own rows in another order, which pandas would align."""
    if is_a(given, "pandas", "Series") and is_a(source, "pandas", "DataFrame"):
        own, index = source.index, given.index
        if len(index) == len(own) and not index.equals(own) and index.isin(own).all():
            raise InvalidArgumentError(
                f"{role} has the table's index in another order: make it a column to pair rows"
                " by label, or give its .to_numpy() to pair them by position"
            )


def _units_of_table(source: Any) -> Mapping[Hashable, str]:
    """Give the mapping of units that siphon and MetPy attach to a DataFrame, if there is one."""
    is_frame = is_a(source, "pandas", "DataFrame")
    found = (source.attrs.get("units"), vars(source).get("units")) if is_frame else ()
    return next((units for units in found if isinstance(units, Mapping)), {})


def _columns_of(source: Any) -> list[tuple[Hashable, Any]]:
    if is_labelled(source) or is_a(source, "xarray", "Dataset"):
        return [(key, source[key]) for key in getattr(source, "variables", source.coords)]
    if is_a(source, "pandas", "DataFrame"):
        levels = {key: source.index.get_level_values(key) for key in source.index.names if key}
        if source.index.name is None and is_a(source.index, "pandas", "DatetimeIndex"):
            levels["index"] = source.index
        return [*(item for item in levels.items() if item[0] not in source), *source.items()]
    if isinstance(source, Mapping):
        return list(source.items())
    is_record = isinstance(source, np.ndarray)
    keys = source.dtype.names if is_record else getattr(source, "columns", None)
    if keys is None or isinstance(source, type):
        raise TypeError(
            "a table must be a DataFrame, an xarray Dataset, a mapping of columns or a structured"
            f" array, not {type(source).__name__}"
        )
    return [(key, source[key]) for key in keys]
