"""The declarations from which the Python package's build makes its cffi module."""

import ast
from collections.abc import Iterator

from header import ROOT, Api

PACKAGE = "bindings/python"

LEFT_OUT = {
    **dict.fromkeys(
        [f"spherewarp_analysis_{name}" for name in ("covariance", "quantity", "standard_error")],
        "spherewarp_analysis_predict and its kin do the same, and take covariates",
    ),
    "spherewarp_flow_trajectories": "spherewarp_flow_paths gives the same, and each parcel's fate",
    "SPHEREWARP_ERROR_BUFFER_TOO_SMALL": "each buffer is sized by asking first",
    "SPHEREWARP_ERROR_INTERNAL": "it is the base class, spherewarp.Error",
}

# The functions that a class calls by the name of its handle, for each base class.
_HANDLE = ("free",)
_SAVED = (*_HANDLE, "serialize", "deserialize", "save", "load")
_INHERITED = {"Handle": _HANDLE, "Saved": _SAVED, "Framed": _SAVED}


def files(api: Api) -> dict[str, str]:
    """Give the text of each generated file."""
    lines = [
        "/* What cffi needs of spherewarp.h. Generated from it by `make bindings`. */",
        "/* clang-format off */",
        *(f"typedef struct spherewarp_{name} spherewarp_{name};" for name in api.handles),
        "typedef int32_t spherewarp_status;",
        "typedef int32_t (*spherewarp_progress)(double fraction, void *context);",
        *(f"#define {constant.name} {constant.value}" for constant in api.constants),
        *(f"{function};" for function in api.functions),
    ]
    return {f"{PACKAGE}/declarations.h": "\n".join(lines) + "\n"}


def _named(node: ast.AST, api: Api) -> Iterator[str]:
    match node:
        case ast.Attribute(value=ast.Name("lib") | ast.Attribute(attr="lib"), attr=name):
            yield name
        case ast.Call(func=ast.Name("Constants") | ast.Attribute(attr="Constants"), args=[first]):
            family = api.families.get(ast.literal_eval(first).lower(), ())
            yield from (constant.name for constant in family)
        case ast.ClassDef(bases=[ast.Name(base)], body=body):
            for statement in body:
                match statement:
                    case ast.Assign(targets=[ast.Name("_c_type")], value=ast.Constant(handle)):
                        yield from (f"{handle!s}_{verb}" for verb in _INHERITED[base])


def reached(api: Api) -> set[str]:
    """Give what the package takes from `lib`: by name, by family, or by the type of a handle."""
    sources = (path.read_text("utf-8") for path in (ROOT / PACKAGE / "src").rglob("*.py"))
    nodes = (node for source in sources for node in ast.walk(ast.parse(source)))
    return {name for node in nodes for name in _named(node, api)}
