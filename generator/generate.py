"""Writes each language's raw declarations from the header, or with --check, checks them.

The results are committed, so that building the library and its packages needs no generator. Each
`for_<language>.py` here has `files(api)`, the text of its files by their paths. If it has a layer
that is written by hand, it also has `reached(api)`, the names of the functions and constants that
its users can reach, and `LEFT_OUT`, a reason for each of the others.
"""

import argparse
import importlib
import sys
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

from header import HEADER, ROOT, Api, parse


def languages() -> dict[str, ModuleType]:
    """Import the module of each language."""
    names = sorted(path.stem for path in Path(__file__).parent.glob("for_*.py"))
    return {name.removeprefix("for_"): importlib.import_module(name) for name in names}


def is_current(path: Path, text: str) -> bool:
    """Tell whether a file already holds this text."""
    return path.exists() and path.read_text(encoding="utf-8") == text


def gaps(api: Api, language: ModuleType) -> Iterator[str]:
    """Say what a language lacks without a reason, and which of its reasons are out of date."""
    if not hasattr(language, "reached"):
        return
    declared = {item.name for item in api.functions} | {item.name for item in api.constants}
    lacking = declared - language.reached(api)
    for name in sorted(lacking - language.LEFT_OUT.keys()):
        yield f"{name} is not wrapped, and LEFT_OUT gives no reason"
    for name in sorted(language.LEFT_OUT.keys() - lacking):
        yield f"{name} is in LEFT_OUT, but is wrapped or is not in the header"


def main() -> int:
    """Run the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and fail on a fault")
    parser.add_argument("--header", type=Path, default=HEADER, help="read another header")
    arguments = parser.parse_args()

    api = parse(arguments.header.read_text(encoding="utf-8"))
    faults = []
    for name, language in languages().items():
        for path, text in language.files(api).items():
            if is_current(ROOT / path, text):
                continue
            if arguments.check:
                faults.append(f"{name}: {path} is stale: run `make bindings`")
            else:
                (ROOT / path).write_text(text, encoding="utf-8")
        faults += [f"{name}: {gap}" for gap in gaps(api, language)]
    for fault in faults:
        print(fault, file=sys.stderr)
    return int(arguments.check and bool(faults))


if __name__ == "__main__":
    sys.exit(main())
