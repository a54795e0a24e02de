"""Runs the release build, and measures whole processes."""

import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / "target" / "release"
SCRATCH = ROOT / "target" / "bench"


@dataclass
class Run:
    seconds: float
    mebibytes: float
    code: int
    out: str
    err: str

    def document(self) -> Any:
        return json.loads(self.out)


def run_once(command: list[str]) -> Run:
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=err)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        return Run(seconds, usage.ru_maxrss / 1024, process.returncode, out.read(), err.read())


def cgm(*arguments: str | Path, repeats: int = 1) -> Run:
    """The run with the median time. One that takes seconds is not repeated."""
    command = [str(part) for part in (PROGRAMS / "cgm", *arguments)]
    runs = [run_once(command)]
    if runs[0].seconds < 2:
        runs += [run_once(command) for _ in range(repeats - 1)]
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def save(name: str, text: str) -> Path:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    path = SCRATCH / f"{name}.cgm"
    path.write_text(text)
    return path


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row(*("---" for _ in cells))


def target(what: str, measured: float, limit: float) -> None:
    row(what, f"{measured:.3g}", f"{limit:g}", "met" if measured <= limit else "**missed**")
