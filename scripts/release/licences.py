#!/usr/bin/env python3
"""Prints the licences of all that a release for the given Rust target holds."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

# HiGHS's own notices leave this out; its sources say it.
CSPARSE = "The routines of HiGHS that are adapted from CSparse, by Timothy A. Davis"
LGPL = Path(os.environ.get("LGPL_TEXT", "/usr/share/common-licenses/LGPL-2.1"))
MINGW = Path("/usr/share/doc/mingw-w64-common/copyright")
GCC_NOTICE = "Under the GPL, version 3, with the GCC Runtime Library Exception, version 3.1."
MICROSOFT_NOTICE = (
    "Copyright (c) Microsoft Corporation. These are redistributable files of Microsoft Visual C++,\n"
    "under Microsoft's terms for them. They are passed on unchanged, as Z3's makers ship them."
)


class Notice(NamedTuple):
    holder: str
    text: str


def output(*command: str) -> str:
    return subprocess.check_output(command, text=True)


def texts(folder: Path) -> list[str]:
    """Also from deeper down, where a crate keeps the C or C++ library that it builds."""
    names = ("licen", "copying", "notice", "third_party_notices")
    files = (
        file for file in sorted(folder.rglob("*")) if file.name.lower().startswith(names) and file.is_file()
    )
    return [file.read_text(errors="replace").strip() for file in files]


def mit(owner: str) -> str:
    """The terms are those of cgm's own licence."""
    terms = Path("LICENSE").read_text().split("\n\n", 2)[2]
    return f"MIT License\n\nCopyright (c) {owner}\n\n{terms.strip()}"


def of_libraries(target: str) -> Iterator[Notice]:
    """Those that come with no licence file. Z3's wheels only name theirs."""
    yield Notice("Z3", mit("Microsoft Corporation. All rights reserved."))
    yield Notice("Rust's standard library", mit("The Rust Project Contributors"))
    yield Notice(CSPARSE, LGPL.read_text())
    if "windows" in target:
        yield Notice("msvcp140.dll, vcruntime140.dll, vcruntime140_1.dll", MICROSOFT_NOTICE)
        yield Notice("libstdc++, libgcc", GCC_NOTICE)
        yield Notice("MinGW-w64's runtime and winpthreads", MINGW.read_text())


def of_crates(target: str) -> Iterator[Notice]:
    tree = ("cargo", "tree", "--locked", "--edges=normal,no-proc-macro", "--prefix=none", "--format={p}")
    linked = {" ".join(line.split()[:2]) for line in output(*tree, "--target", target).splitlines()[1:]}
    metadata = output("cargo", "metadata", "--locked", "--format-version=1", "--filter-platform", target)
    for crate in json.loads(metadata)["packages"]:
        if (name := f"{crate['name']} v{crate['version']}") in linked:
            for text in texts(Path(crate["manifest_path"]).parent) or [f"Licensed under {crate['license']}."]:
                yield Notice(name, text)


def of_npm_packages() -> Iterator[Notice]:
    folders = output("npm", "--prefix", "editors/vscode", "ls", "--omit=dev", "--all", "--parseable")
    for folder in map(Path, folders.splitlines()[1:]):
        for text in texts(folder):
            yield Notice(folder.name, text)


def main() -> None:
    target = sys.argv[1]
    holders: dict[str, list[str]] = {}
    for notice in (*of_libraries(target), *of_crates(target), *of_npm_packages()):
        holders.setdefault(notice.text, []).append(notice.holder)
    for text, packages in holders.items():
        print("=" * 80, ", ".join(dict.fromkeys(packages)), "", text, "", sep="\n")


if __name__ == "__main__":
    main()
