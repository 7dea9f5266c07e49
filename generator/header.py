"""The one parser of include/spherewarp.h. It reads only the forms that cbindgen writes there."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HEADER = ROOT / "include/spherewarp.h"

_COMMENT = r"/\*(?P<doc>(?:(?!\*/).)*)\*/\s*"
_FUNCTION = _COMMENT + r"(?P<head>[\w ]+[ *]spherewarp_\w+)\((?P<parameters>[^)]*)\);"
_ENUMERATION = _COMMENT + r"enum \{(?P<body>.*?)\n\};"
_ENUMERATOR = _COMMENT + r"(?P<name>SPHEREWARP_\w+) = (?P<value>\d+),"
_LIMIT = _COMMENT + r"#define (?P<name>SPHEREWARP_MAX_\w+) (?P<value>\d+)\n"
_HANDLE = r"typedef struct spherewarp_(\w+) "


@dataclass(frozen=True)
class Declaration:
    """A parameter, or a function's result: `const double *lon` has one star."""

    name: str
    base: str
    stars: int
    const: bool

    @property
    def type(self) -> str:
        """Its C type, ready to be followed by a name."""
        return f"{'const ' * self.const}{self.base} {'*' * self.stars}"

    def __str__(self) -> str:
        return self.type + self.name


@dataclass(frozen=True)
class Function:
    """A function of the C API."""

    result: Declaration
    parameters: tuple[Declaration, ...]
    doc: str

    @property
    def name(self) -> str:
        """Its symbol, such as `spherewarp_fit_auto`."""
        return self.result.name

    @property
    def short_name(self) -> str:
        """Its symbol without the library's prefix."""
        return self.name.removeprefix("spherewarp_")

    @property
    def has_status(self) -> bool:
        """Whether it returns a `spherewarp_status`."""
        return self.result.base == "spherewarp_status"

    def __str__(self) -> str:
        return f"{self.result}({', '.join(map(str, self.parameters)) or 'void'})"


@dataclass(frozen=True)
class Constant:
    """A limit or an enumerator. `SPHEREWARP_STOP_STALLED` is `stalled` in the family `stop`."""

    name: str
    value: int
    family: str
    doc: str

    @property
    def short_name(self) -> str:
        """Its name within its family, in lower case."""
        return self.name.lower().removeprefix("spherewarp_").removeprefix(f"{self.family}_")


@dataclass(frozen=True)
class Api:
    """All that the header declares, in its order. The limits are the family `max`."""

    version: str
    handles: tuple[str, ...]
    constants: tuple[Constant, ...]
    functions: tuple[Function, ...]

    @property
    def families(self) -> dict[str, list[Constant]]:
        """The constants of each family."""
        grouped: dict[str, list[Constant]] = {}
        for constant in self.constants:
            grouped.setdefault(constant.family, []).append(constant)
        return grouped


def _prose(match: re.Match[str]) -> str:
    return " ".join(match["doc"].split())


def _declaration(text: str) -> Declaration:
    words = text.replace("*", " ").split()
    base, name = (word for word in words if word != "const")
    return Declaration(name, base, text.count("*"), words[0] == "const")


def _function(match: re.Match[str]) -> Function:
    listed = [] if match["parameters"] == "void" else match["parameters"].split(",")
    return Function(_declaration(match["head"]), tuple(map(_declaration, listed)), _prose(match))


def _constants(matches: list[re.Match[str]]) -> list[Constant]:
    """Make one family, which is named by the words that its constants begin with."""
    names = [match["name"].split("_")[1:-1] for match in matches]
    shared = os.path.commonprefix([words for words in names if words])  # noqa: RUF071 (of words)
    family = "_".join(shared).lower()
    return [Constant(one["name"], int(one["value"]), family, _prose(one)) for one in matches]


def parse(text: str) -> Api:
    """Read a header, and refuse one that declares anything in a form that is not known here."""
    constants = _constants(list(re.finditer(_LIMIT, text, re.DOTALL)))
    for enumeration in re.finditer(_ENUMERATION, text, re.DOTALL):
        constants += _constants(list(re.finditer(_ENUMERATOR, enumeration["body"], re.DOTALL)))
    functions = [_function(match) for match in re.finditer(_FUNCTION, text, re.DOTALL)]

    code = re.sub(_COMMENT, "", text, flags=re.DOTALL)
    declared = set(re.findall(r"\bspherewarp_\w+(?=\(\w)|\bSPHEREWARP_(?!VERSION|H\b)\w+", code))
    missed = declared - {item.name for item in constants} - {item.name for item in functions}
    if missed:
        raise ValueError(f"the header declares these in an unknown form: {sorted(missed)}")

    (version,) = re.findall(r'#define SPHEREWARP_VERSION "(.*)"', code)
    return Api(version, tuple(re.findall(_HANDLE, code)), tuple(constants), tuple(functions))
