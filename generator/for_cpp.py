"""The C++ header's enumerations."""

import re

from header import ROOT, Api, Constant

LEFT_OUT: dict[str, str] = {}

# A family's class is its name in camel case, but for these.
CLASSES = {"error": "Status", "model": "ModelKind", "stop": "StopReason", "stage": "StageKind"}
KEYWORDS = {"auto": "automatic"}

HEAD = """\
// Generated from spherewarp.h, which describes each constant, by `make bindings`.

#ifndef SPHEREWARP_ENUMS_HPP
#define SPHEREWARP_ENUMS_HPP

#include <cstdint>

#include "../spherewarp.h"

namespace spherewarp {
"""
TAIL = """
}  // namespace spherewarp

#endif  // SPHEREWARP_ENUMS_HPP
"""


def _enumeration(family: str, constants: list[Constant]) -> str:
    name = CLASSES.get(family, family.title().replace("_", ""))
    members = "".join(
        f"  {KEYWORDS.get(constant.short_name, constant.short_name)} = {constant.name},\n"
        for constant in constants
        if constant.name != "SPHEREWARP_OK"
    )
    return f"\nenum class {name} : std::int32_t {{\n{members}}};\n"


def files(api: Api) -> dict[str, str]:
    """Give the text of each generated file."""
    families = (item for item in api.families.items() if item[0] != "max")
    enumerations = "".join(_enumeration(*item) for item in families)
    return {"include/spherewarp/enums.hpp": HEAD + enumerations + TAIL}


def reached(api: Api) -> set[str]:
    """Name what the headers' code uses, and the limits, which C++ reads as C's own macros."""
    paths = (ROOT / "include/spherewarp").glob("*.hpp")
    code = re.sub(r"//.*", "", "".join(path.read_text(encoding="utf-8") for path in paths))
    limits = {constant.name for constant in api.families["max"]}
    return limits | set(re.findall(r"\bspherewarp_\w+", code, re.IGNORECASE))
