"""Fails if today's Python package breaks the public API of a release's.

api.py RELEASE_SOURCE TODAY_SOURCE
"""

import sys

import griffe

Package = griffe.Object | griffe.Alias


def load(source: str) -> Package:
    # Many keywords are declared in a TypedDict, where griffe looks only if it is asked to.
    extensions = griffe.load_extensions("unpack_typeddict")
    return griffe.load(
        "spherewarp", search_paths=[source], extensions=extensions, resolve_aliases=True
    )


def default_of(parameter: griffe.Parameter, package: Package) -> str:
    """Give a default by its value, since a private constant may be renamed or moved."""
    default = parameter.default
    if isinstance(default, griffe.ExprName) and default.canonical_path.startswith("spherewarp."):
        return str(package[default.canonical_path.removeprefix("spherewarp.")].value)
    return str(default)


def is_break(found: griffe.Breakage, old: Package, new: Package) -> bool:
    if found.kind == griffe.BreakageKind.PARAMETER_CHANGED_DEFAULT:
        # None leaves the default to the function, and the release's programs check what it picks.
        return default_of(found.new_value, new) not in {default_of(found.old_value, old), "None"}
    if found.kind == griffe.BreakageKind.OBJECT_REMOVED:
        # Every object has a repr, though griffe does not see one that a decorator adds.
        return found.obj.name != "__repr__"
    if found.kind == griffe.BreakageKind.CLASS_REMOVED_BASE:
        # griffe looks only at direct bases, but a program cannot tell those from other ancestors.
        # They are known by name, since a private module may be renamed.
        ancestors = {
            base.canonical_name for own in (found.obj, *found.obj.mro()) for base in own.bases
        }
        return any(base.canonical_name not in ancestors for base in found.old_value)
    return True


def main(release: str, today: str) -> int:
    old, new = load(release), load(today)
    changes = griffe.find_breaking_changes(old, new)
    breaks = [found.explain() for found in changes if is_break(found, old, new)]
    print("\n".join(breaks) or "ok: griffe finds no break in the Python API")
    return int(bool(breaks))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
