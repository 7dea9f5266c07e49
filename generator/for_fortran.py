"""The Fortran module's constants, handles and C interfaces, and the calls that calls.txt lists."""

import re
import textwrap
from collections.abc import Iterable, Iterator

from fortran_calls import CALLS, Procedure, procedures
from header import Api, Declaration, Function

LEFT_OUT: dict[str, str] = {}

# The ranks for which real_module.inc includes the calls that take places.
RANKS = range(4)

# The families of constants that index a result, and are never passed to C. They count from 1 here.
SUBSCRIPTS = ["strain", "slip"]

TYPES = {
    "double": "real(c_double)",
    "size_t": "integer(c_size_t)",
    "uint64_t": "integer(c_int64_t)",
    "spherewarp_progress": "type(c_funptr)",
    **dict.fromkeys(["int32_t", "uint32_t", "spherewarp_status"], "integer(c_int32_t)"),
}


def _source(lines: Iterable[str], indent: str = "") -> str:
    """Indent lines, and continue the long ones."""
    text = f"{indent}! Generated from spherewarp.h and calls.txt by `make bindings`.\n\n"
    for line in lines:
        hanging = indent + " " * (len(line) - len(line.lstrip()) + 4)
        parts = textwrap.wrap(line, 118, initial_indent=indent, subsequent_indent=hanging)
        text += " &\n".join(parts) + "\n"
    return text


def _type(declaration: Declaration) -> str:
    return "type(c_ptr)" if declaration.stars else TYPES[declaration.base]


def _dummy(parameter: Declaration) -> str:
    """Pass strings and new handles in Fortran's own way, and every other pointer as an address."""
    if parameter.base == "char" and parameter.const:
        return f"character(kind=c_char), intent(in) :: {parameter.name}(*)"
    passing = "intent(inout)" if parameter.stars == 2 else "value"
    return f"{_type(parameter)}, {passing} :: {parameter.name}"


def _interface(function: Function) -> Iterator[str]:
    word = "subroutine" if function.result.base == "void" else "function"
    head = word if word == "subroutine" else f"{_type(function.result)} function"
    # The calls that return a string change nothing, and being pure lets them size a result.
    pure = "pure " * (function.result.base == "char")
    names = ", ".join(parameter.name for parameter in function.parameters)
    yield f"    {pure}{head} c_{function.short_name}({names}) bind(c, name='{function.name}')"
    yield "      import"
    yield from (f"      {_dummy(parameter)}" for parameter in function.parameters)
    yield f"    end {word}"


def _declarations(api: Api) -> Iterator[str]:
    version = zip(["MAJOR", "MINOR", "PATCH"], api.version.split("."), strict=True)
    constants = [(f"SPHEREWARP_VERSION_{part}", int(number)) for part, number in version]
    subscripts = {constant.name for family in SUBSCRIPTS for constant in api.families[family]}
    constants += [(item.name, item.value + (item.name in subscripts)) for item in api.constants]
    clashes = {name.lower() for name, _ in constants} & {item.name for item in api.functions}
    if clashes:
        raise ValueError(f"Fortran cannot tell these from constants: {sorted(clashes)}")

    yield from ["module spherewarp_constants", "  implicit none"]
    yield from (f"  integer, parameter :: {name} = {value}" for name, value in constants)
    yield from ["end module", "", "module spherewarp_c_api"]
    yield from ["  use, intrinsic :: iso_c_binding", "  implicit none", ""]
    for handle in api.handles:
        yield f"  type :: spherewarp_{handle}"
        yield from ["    type(c_ptr) :: handle = c_null_ptr", "  end type"]
    yield from ["", "  interface"]
    for function in api.functions:
        yield from _interface(function)
    yield from ["  end interface", "end module"]


def _texts(api: Api) -> list[Function]:
    """List the functions that give a static string. The last error comes back as `message`."""
    texts = [function for function in api.functions if function.result.base == "char"]
    return [function for function in texts if function.short_name != "last_error"]


def _text(function: Function) -> Iterator[str]:
    names = [parameter.name for parameter in function.parameters]
    actuals = (
        "int(index - 1, c_size_t)" if name == "index" else f"int({name}, c_int32_t)"
        for name in names
    )
    call = f"c_{function.short_name}({', '.join(actuals)})"
    yield f"recursive function {function.name}({', '.join(names)}) result(text)"
    yield from (f"  integer, intent(in) :: {name}" for name in names)
    yield from [f"  character(len=strlen({call})) :: text", ""]
    yield from [f"  text = text_at({call})", "end function", ""]


def _free(handle: str) -> Iterator[str]:
    yield f"recursive subroutine {handle}_free({handle})"
    yield from [f"  type(spherewarp_{handle}), intent(inout) :: {handle}", ""]
    yield from [f"  call c_{handle}_free({handle}%handle)", f"  {handle}%handle = c_null_ptr"]
    yield from ["end subroutine", ""]


def _generic(name: str, specifics: list[str]) -> list[str]:
    """Make a name public, and generic unless it is that of its one procedure."""
    if specifics == [name]:
        return [f"public :: {name}"]
    listed = f"  module procedure {', '.join(specifics)}"
    return [f"public :: {name}", f"interface {name}", listed, "end interface"]


def _specific(forms: list[Procedure], position: int) -> str:
    form = forms[position]
    if len(forms) == 1 and not form.is_real:
        return form.function.name
    suffix = f"_form{position + 1}" * (len(forms) > 1)
    return form.function.short_name + suffix + "_#" * form.is_ranked


def files(api: Api) -> dict[str, str]:
    """Give the text of each generated file."""
    parts: dict[str, list[str]] = {
        "plain_names": [
            *(f"public :: spherewarp_{handle}" for handle in api.handles),
            *(f"public :: {function.name}" for function in _texts(api)),
            *_generic("spherewarp_free", [f"{handle}_free" for handle in api.handles]),
        ],
        "plain_calls": [
            *(line for function in _texts(api) for line in _text(function)),
            *(line for handle in api.handles for line in _free(handle)),
        ],
        "real_names": [],
        "real_calls": [],
        "ranked_calls": [],
    }
    for name, forms in procedures(api).items():
        specifics: dict[str, list[str]] = {}
        for position, form in enumerate(forms):
            specific, module = _specific(forms, position), "real" if form.is_real else "plain"
            parts["ranked_calls" if form.is_ranked else f"{module}_calls"] += form.lines(specific)
            ranks = RANKS if form.is_ranked else [0]
            specifics.setdefault(module, []).extend(specific.replace("#", str(r)) for r in ranks)
        for module, listed in specifics.items():
            parts[f"{module}_names"] += _generic(name, listed)

    texts = {name: _source(lines, "  ") for name, lines in parts.items()}
    texts["declarations"] = _source(_declarations(api))
    return {f"bindings/fortran/generated/{name}.inc": text for name, text in texts.items()}


def reached(api: Api) -> set[str]:
    """Name every constant, and the functions that are generated or are called by hand."""
    by_hand = "".join(path.read_text(encoding="utf-8") for path in CALLS.parent.glob("*.inc"))
    return {
        *(constant.name for constant in api.constants),
        *procedures(api),
        *(function.name for function in _texts(api)),
        *(f"spherewarp_{handle}_free" for handle in api.handles),
        *(f"spherewarp_{name}" for name in re.findall(r"\bc_(\w+)\(", by_hand)),
    }
