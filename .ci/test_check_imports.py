"""The check of imports finds each kind of fault that is planted in a small project."""

from pathlib import Path

import pytest
from check_imports import PACKAGE, faults

SOUND = {
    "docs/architecture.md": "| Folder |\n|---|\n| `low` |\n| `high` |\n",
    "src/lib.rs": "mod error; mod high; mod low; pub use high::Top;",
    "src/error.rs": "pub struct Error;",
    "src/low/mod.rs": "mod a; mod b; pub use a::A; pub use b::{B as Second};",
    "src/low/a.rs": 'pub struct A; // super::Second\nconst C: &str = "super::Second";\n'
    "#[cfg(test)] mod tests { use crate::Top; }",
    "src/low/b.rs": "use super::A; use crate::error::Error; pub struct B;",
    "src/high/mod.rs": "use crate::low::{self, A}; pub struct Top;",
    "bindings/cli/src/lib.rs": "",
    f"{PACKAGE}/__init__.py": "from ._b import B\n",
    f"{PACKAGE}/_a.py": "import os\n",
    f"{PACKAGE}/_b.py": "from . import _a\n",
}


def found(root: Path, additions: dict[str, str]) -> str:
    for name in SOUND | additions:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(SOUND.get(name, "") + additions.get(name, ""))
    return "\n".join(faults(root))


def test_a_sound_project_passes(tmp_path: Path) -> None:
    assert found(tmp_path, {}) == ""


@pytest.mark.parametrize(
    ("additions", "fault"),
    [
        ({"src/low/a.rs": "use super::Second;"}, "a.rs uses src/low/b.rs"),
        ({"src/low/a.rs": "fn f() { crate::low::b::g() }"}, "a.rs uses src/low/b.rs"),
        ({"src/low/mod.rs": "fn f(_: A) {}", "src/low/a.rs": "use super::*;"}, "mod.rs uses src/low/a.rs"),
        ({"src/low/b.rs": "use crate::Top;"}, "b.rs uses src/high/mod.rs, of a later layer"),
        ({"src/error.rs": "use crate::low::A;"}, "error.rs uses src/low/a.rs, of a later layer"),
        ({"src/lib.rs": "mod new;", "src/new/mod.rs": ""}, "src/new is not among the layers"),
        ({f"{PACKAGE}/_a.py": "def f():\n    from ._b import B\n"}, f"_a.py uses {PACKAGE}/_b.py"),
        ({f"{PACKAGE}/_a.py": "import coleman\n"}, f"_a.py uses {PACKAGE}/__init__.py"),
    ],
)
def test_a_planted_fault_is_found(tmp_path: Path, additions: dict[str, str], fault: str) -> None:
    assert fault in found(tmp_path, additions)
