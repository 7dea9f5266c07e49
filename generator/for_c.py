"""The symbols that the installed library exports, and the tables by which the C tests walk them."""

from header import Api, Declaration, Function

MEMBERS = {"double": "number", "spherewarp_progress": "progress"}


def _argument(position: int, parameter: Declaration) -> str:
    member = "pointer" if parameter.stars else MEMBERS.get(parameter.base, "integer")
    return f"a[{position}].{member}"


def _caller(function: Function) -> str:
    arguments = ", ".join(_argument(*item) for item in enumerate(function.parameters))
    head = f"static spherewarp_status call_{function.short_name}(const union argument *a)"
    return f"{head} {{ return {function.name}({arguments}); }}"


def _entry(function: Function) -> str:
    name, listed = function.short_name, ", ".join(f'"{item}"' for item in function.parameters)
    return f'    {{"{name}", call_{name}, {len(function.parameters)}, {{{listed}}}}},'


def _tables(api: Api) -> list[str]:
    checked = [function for function in api.functions if function.has_status]
    return [
        "/* Generated from spherewarp.h by `make bindings`. */",
        "/* clang-format off */",
        '#include "support/header.h"',
        *map(_caller, checked),
        "const struct entry_point entry_points[] = {",
        *map(_entry, checked),
        "    {0}};",
        "const char *const functions_without_status[] = {",
        *(f'    "{item.short_name}",' for item in api.functions if not item.has_status),
        "    0};",
        "const struct constant constants[] = {",
        *(f'    {{"{item.name}", {item.name}}},' for item in api.constants if item.family != "max"),
        "    {0}};",
    ]


def files(api: Api) -> dict[str, str]:
    """Give the text of each generated file."""
    return {
        "make/exports.txt": "".join(f"{function.name}\n" for function in api.functions),
        "tests/c/support/header.c": "\n".join(_tables(api)) + "\n",
    }
