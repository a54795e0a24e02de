"""Runs the release build, and measures whole processes."""

import json
import subprocess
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
    """GNU time measures the memory: a child of this process would start with this one's peak."""
    start = time.perf_counter()
    run = subprocess.run(
        ["time", "--quiet", "--format=\n%M", *command], capture_output=True, text=True, check=False
    )
    seconds = time.perf_counter() - start
    err, kibibytes = run.stderr.rstrip().rsplit("\n", 1)
    return Run(seconds, int(kibibytes) / 1024, run.returncode, run.stdout, err)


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
