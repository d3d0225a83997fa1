"""Builds the library with Cargo and puts it into the wheel."""

import json
import platform
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def build_library(root: str) -> str:
    cargo = shutil.which("cargo") or shutil.which("cargo", path=Path.home() / ".cargo" / "bin")
    if cargo is None:
        raise RuntimeError("building coleman needs Rust: install it with rustup, or install a wheel")
    command = [cargo, "build", "--release", "--locked", "--lib", "--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE, text=True).stdout
    files: list[str] = [
        name for line in output.splitlines() for name in json.loads(line).get("filenames", [])
    ]
    return next(name for name in files if Path(name).name in ("libcoleman.so", "libcoleman.dylib"))


def platform_tag() -> str:
    """On macOS, Python may be built for more processors and for older systems than the library is."""
    if release := platform.mac_ver()[0]:
        major, minor = [*release.split("."), "0"][:2]
        return f"macosx_{major}_{minor if major == '10' else 0}_{platform.machine()}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")


class CargoHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # The loader of macOS takes any name, so the package has one name for it everywhere.
        library = build_library(self.root)
        if version == "editable":
            shutil.copy(library, Path(__file__).parent / "coleman" / "libcoleman.so")
            return
        build_data["force_include"][library] = "coleman/libcoleman.so"
        build_data["pure_python"] = False
        # Through ctypes, one wheel serves every version of Python.
        build_data["tag"] = "py3-none-" + platform_tag()
