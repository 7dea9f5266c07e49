"""Gathers the licences of the Rust crates that the library links in, or with --check, checks them.

The results are committed, and each package has a real copy: Git on Windows makes no symbolic links.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import textwrap
import tomllib
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
NAME = "THIRD-PARTY-LICENSES.txt"
FOLDERS = (".", "bindings/python", "bindings/r/inst")
TARGETS = (
    "x86_64-unknown-linux-gnu",
    "aarch64-unknown-linux-gnu",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
    "x86_64-pc-windows-gnu",
    "x86_64-pc-windows-msvc",
)
# Where a crate offers a choice, we take the first of these whose text it holds. A crate that needs
# any other licence is an error, so that someone reads its terms.
ACCEPTED = ("MIT", "Zlib", "Apache-2.0")

INTRODUCTION = """\
spherewarp's own licence is in the file LICENSE. Its compiled library also holds code from Rust's
standard library and from the crates below. Where one offers a choice of licences, this file gives
the one under which it is used. `make licenses` writes this file.
"""
STANDARD_LIBRARY = """\
Rust's standard library (MIT)
The file share/doc/rust/COPYRIGHT-library.html of each Rust toolchain lists its parts and authors.\
"""

Package = dict[str, Any]


def cargo(*arguments: str) -> str:
    """Run cargo on the locked crates, and give what it prints."""
    command = [*os.environ.get("CARGO", "cargo").split(), *arguments, "--quiet", "--locked"]
    return subprocess.check_output(command, cwd=ROOT, encoding="utf-8")


def linked_packages() -> list[Package]:
    """List the crates whose code can be in the library, which leaves out macros and build tools."""
    targets = [f"--target={target}" for target in TARGETS]
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", *targets)
    linked = set(re.findall(r"(?m)^(\S+) v(\S+)", tree))
    platforms = [f"--filter-platform={target}" for target in TARGETS]
    packages = json.loads(cargo("metadata", "--format-version=1", *platforms))["packages"]
    return sorted(
        (p for p in packages if p["source"] and (p["name"], p["version"]) in linked),
        key=lambda package: (package["name"], package["version"]),
    )


def mit_text(holders: str) -> str:
    """Give the standard MIT licence, for those who name it and hold no copy."""
    ours = (ROOT / "LICENSE").read_text(encoding="utf-8")
    return re.sub(r"(?m)^Copyright .*", lambda _: f"Copyright (c) {holders}", ours)


def license_of(package: Package) -> tuple[str, str]:
    """Choose a crate's licence, and give its name, and its text with any notice."""
    offered = [name for name in ACCEPTED if name in re.split(" OR |/", package["license"] or "")]
    if not offered or " AND " in package["license"]:
        sys.exit(f"{package['name']} has a licence that needs reading: {package['license']}")
    files = sorted(Path(package["manifest_path"]).parent.iterdir())
    texts = [path for path in files if re.match("LICEN[CS]E", path.name.upper())]
    notices = [path for path in files if path.name.upper().startswith("NOTICE")]
    for name in offered:
        own = [path for path in texts if name.split("-")[0].upper() in path.name.upper()]
        if chosen := own or (texts if len(offered) == 1 else []):
            return name, "\n".join(path.read_text(encoding="utf-8") for path in chosen + notices)
    if offered[0] != "MIT":
        sys.exit(f"{package['name']} holds no text of its licence")
    return "MIT", mit_text(", ".join(package["authors"]) or f"the authors of {package['name']}")


def heading(package: Package, name: str) -> str:
    """Name a crate, its licence and its authors."""
    authors = ", ".join(re.sub(r" *<.*", "", author) for author in package["authors"])
    line = f"{package['name']} {package['version']} ({name}){authors and ', by '}{authors}"
    return textwrap.fill(line, 100, subsequent_indent="    ")


def gather() -> tuple[set[str], str]:
    """Give the licences that are used, and the file, in which crates with one text share it."""
    names, sections = {"MIT"}, {mit_text("The Rust Project Contributors"): [STANDARD_LIBRARY]}
    for package in linked_packages():
        name, text = license_of(package)
        names.add(name)
        sections.setdefault(text, []).append(heading(package, name))
    parts = [INTRODUCTION]
    for text, headings in sections.items():
        body = "\n".join(line.rstrip() for line in text.splitlines()).strip("\n")
        parts.append("\n".join(["=" * 100, *headings, "-" * 100, body, ""]))
    return names, "\n".join(parts)


def main() -> int:
    """Run the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and fail on a fault")
    check = parser.parse_args().check

    names, text = gather()
    files = {Path(folder, NAME): text for folder in FOLDERS}
    files[Path("bindings/python/LICENSE")] = (ROOT / "LICENSE").read_text(encoding="utf-8")
    faults = []
    for path, wanted in files.items():
        if not check:
            (ROOT / path).write_text(wanted, encoding="utf-8")
        elif not (ROOT / path).exists() or (ROOT / path).read_text(encoding="utf-8") != wanted:
            faults.append(f"{path} is stale: run `make licenses`")
    project = tomllib.loads((ROOT / "bindings/python/pyproject.toml").read_text(encoding="utf-8"))
    if set(project["project"]["license"].split(" AND ")) != names:
        faults.append(f"`license` in pyproject.toml must be {' AND '.join(sorted(names))}")
    for fault in faults:
        print(fault, file=sys.stderr)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
