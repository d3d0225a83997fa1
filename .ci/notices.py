"""Prints docs/notices.txt: the licences of what is linked statically into the libraries and the program."""

import json
import re
import subprocess
from collections import defaultdict
from pathlib import Path

TARGETS = [
    "x86_64-unknown-linux-gnu",
    "aarch64-unknown-linux-gnu",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
]
PREAMBLE = """\
Notices for what is linked into coleman. `make notices` writes this file.

coleman is under the GNU LGPL, version 3 or later: see COPYING.LESSER and COPYING. So are:

- GMP, the GNU Multiple Precision Arithmetic Library. Copyright Free Software Foundation, Inc.
  Its source is inside the crate gmp-mpfr-sys.
{lesser}
To use another version of one of them, build coleman from its source with that version.

The Rust standard library is Copyright The Rust Project Contributors, under the MIT licence (see below).
Where a crate offers a choice that includes the MIT licence, that one is taken."""


def cargo(*arguments: str) -> str:
    root = Path(__file__).parent.parent
    return subprocess.check_output(["cargo", *arguments, "--quiet", "--locked"], cwd=root, text=True)


def licence_texts(folder: Path, expression: str) -> list[str]:
    files = [file for file in folder.iterdir() if re.match("licen[cs]e|copy|notice", file.name, re.I)]
    if "MIT" in expression and "AND Apache" not in expression:
        files = [file for file in files if "apache" not in file.name.lower()]
    if not files:
        raise SystemExit(f"{folder.name} has no licence file")
    return [file.read_text(encoding="utf-8").strip() for file in sorted(files)]


def main() -> None:
    tree = ["tree", "-p", "coleman-cli", "-e", "normal,no-proc-macro", "--prefix", "none"]
    lines = cargo(*tree, *[f"--target={target}" for target in TARGETS]).splitlines()
    linked = {" ".join(line.split()[:2]) for line in lines}
    lesser, users = "", defaultdict(list)
    for package in json.loads(cargo("metadata", "--format-version=1"))["packages"]:
        name, folder = f"{package['name']} v{package['version']}", Path(package["manifest_path"]).parent
        if name not in linked or package["source"] is None:
            continue
        if package["license"].startswith("LGPL-3"):
            holder = re.findall("Copyright.*", (folder / "src/lib.rs").read_text(encoding="utf-8"))[0]
            lesser += f"- {name}. {holder}.\n"
        else:
            for text in licence_texts(folder, package["license"]):
                users[text].append(name)
    print(PREAMBLE.format(lesser=lesser))
    for text, names in users.items():
        print("", "=" * 80, *names, "", text, sep="\n")


if __name__ == "__main__":
    main()
