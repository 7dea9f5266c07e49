"""Prints the C sources through which tests/abi/abi.sh lets the compiler describe a header."""

import argparse
from collections.abc import Iterator
from pathlib import Path

from header import Api, parse

VERSIONS = [f"SPHEREWARP_VERSION{part}" for part in ("", "_MAJOR", "_MINOR", "_PATCH")]


def functions(api: Api) -> Iterator[str]:
    """Define each function, with no body to speak of."""
    for function in api.functions:
        yield f"{function} {{ __builtin_trap(); }}"


def constants(api: Api) -> Iterator[str]:
    """Write a program that prints each constant. A version need only exist."""
    yield from ["#include <stdio.h>", "int main(void) {"]
    for name in VERSIONS:
        yield from [f"#ifdef {name}", f'puts("{name} any");', "#endif"]
    for constant in api.constants:
        yield f'printf("{constant.name} %.17g\\n", (double)({constant.name}));'
    yield "}"


def main() -> None:
    """Run the command line."""
    writers = {"functions": functions, "constants": constants}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", choices=writers)
    parser.add_argument("header", type=Path)
    arguments = parser.parse_args()
    api = parse(arguments.header.read_text(encoding="utf-8"))
    print('#include "spherewarp.h"', *writers[arguments.source](api), sep="\n")


if __name__ == "__main__":
    main()
