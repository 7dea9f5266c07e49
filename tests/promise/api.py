"""Fails if today's Python package breaks the public API of a release's.

api.py RELEASE_SOURCE TODAY_SOURCE
"""

import sys

import griffe


def main(release: str, today: str) -> int:
    old, new = (
        griffe.load("spherewarp", search_paths=[path], try_relative_path=False, resolve_aliases=True)
        for path in (release, today)
    )
    breaks = [found.explain() for found in griffe.find_breaking_changes(old, new)]
    print("\n".join(breaks) or "ok: griffe finds no break in the Python API")
    return int(bool(breaks))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
