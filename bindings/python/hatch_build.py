"""Builds the Rust crate into the package.

A wheel holds the shared library and a cffi module made from `declarations.h`, so one wheel
serves every version of Python. A source package holds the crate, under `rust/`.
"""

import json
import os
import re
import shutil
import subprocess
import tempfile
import tomllib
from pathlib import Path
from typing import Any

import cffi
from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface
from packaging.tags import platform_tags

CRATE_FILES = ("Cargo.toml", "Cargo.lock", "include/spherewarp.h", "src")


def crate_of(project: str) -> Path:
    """Find the crate: inside a source package, or else at the root of the repository."""
    bundled = Path(project, "rust")
    return bundled if bundled.is_dir() else Path(project).resolve().parents[1]


def build_library(crate: Path) -> Path:
    """Run cargo, and give the path of the shared library that it built."""
    cargo = shutil.which(os.environ.get("CARGO", "cargo"))
    if cargo is None:
        raise RuntimeError("building spherewarp needs Rust, but cargo is not on the PATH")
    command = [cargo, "build", "--release", "--locked", "--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=crate, check=True, stdout=subprocess.PIPE).stdout
    files = (
        Path(name)
        for message in map(json.loads, output.splitlines())
        if "cdylib" in message.get("target", {}).get("kind", ())
        and message["target"]["name"] == "spherewarp"
        for name in message.get("filenames", ())
    )
    return next(file for file in files if file.suffix in {".so", ".dylib", ".dll"})


class VersionHook(MetadataHookInterface):
    """Gives the package the crate's version."""

    def update(self, metadata: dict[str, Any]) -> None:
        """Fill in the dynamic metadata."""
        manifest = (crate_of(self.root) / "Cargo.toml").read_text(encoding="utf-8")
        metadata["version"] = tomllib.loads(manifest)["package"]["version"]


class CrateHook(BuildHookInterface):
    """Adds the crate to a source package, or what is built from it to a wheel."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """List the extra files, before the archive is written."""
        crate = crate_of(self.root)
        files = build_data["force_include"]
        if self.target_name == "sdist":
            files.update({str(crate / name): f"rust/{name}" for name in CRATE_FILES})
            return
        if version == "editable":
            raise RuntimeError("spherewarp has no editable install; install it without -e")

        self.scratch = tempfile.TemporaryDirectory()
        module = str(Path(self.scratch.name, "_ffi.py"))
        ffi = cffi.FFI()
        ffi.cdef(Path(self.root, "declarations.h").read_text(encoding="utf-8"))
        ffi.set_source("spherewarp._ffi", None)
        ffi.emit_python_code(module)

        library = build_library(crate)
        files[module] = "spherewarp/_ffi.py"
        files[str(library)] = f"spherewarp/{library.name}"
        # Only auditwheel can vouch for a portable Linux tag.
        platform = next(tag for tag in platform_tags() if not re.match("many|musl", tag))
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")
