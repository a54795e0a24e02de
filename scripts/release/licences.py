#!/usr/bin/env python3
"""Prints the licences of all that a release holds: Z3's, from the given file, the crates' and the npm packages'."""

import json
import subprocess
import sys
from pathlib import Path

# HiGHS's own notices leave this out; its sources say it.
CSPARSE = "The routines of HiGHS that are adapted from CSparse, by Timothy A. Davis"
LGPL = Path("/usr/share/common-licenses/LGPL-2.1")


def output(*command: str) -> str:
    return subprocess.check_output(command, text=True)


def texts(folder: Path) -> list[str]:
    """Also from deeper down, where a crate keeps the C or C++ library that it builds."""
    names = ("licen", "copying", "notice", "third_party_notices")
    files = (
        file for file in sorted(folder.rglob("*")) if file.name.lower().startswith(names) and file.is_file()
    )
    return [file.read_text(errors="replace").strip() for file in files]


def main() -> None:
    linked = output(
        "cargo", "tree", "--locked", "--edges=normal,no-proc-macro", "--prefix=none", "--format={p}"
    )
    names = {" ".join(line.split()[:2]) for line in linked.splitlines()[1:]}
    holders = {Path(sys.argv[1]).read_text(): ["Z3"], LGPL.read_text(): [CSPARSE]}
    host = output("rustc", "--print", "host-tuple").strip()
    for crate in json.loads(
        output("cargo", "metadata", "--locked", "--format-version=1", "--filter-platform", host)
    )["packages"]:
        if (name := f"{crate['name']} v{crate['version']}") in names:
            for text in texts(Path(crate["manifest_path"]).parent) or [f"Licensed under {crate['license']}."]:
                holders.setdefault(text, []).append(name)
    for folder in output(
        "npm", "--prefix", "editors/vscode", "ls", "--omit=dev", "--all", "--parseable"
    ).splitlines()[1:]:
        for text in texts(Path(folder)):
            holders.setdefault(text, []).append(Path(folder).name)
    for text, packages in holders.items():
        print("=" * 80, ", ".join(dict.fromkeys(packages)), "", text, "", sep="\n")


if __name__ == "__main__":
    main()
