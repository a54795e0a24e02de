"""The first build of this checkout against that of an earlier commit, one after the other."""

import argparse
import os
import resource
import shutil
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from measure import ROOT, SCRATCH, header, row


@dataclass
class Build:
    processor_seconds: float
    seconds: float


def processor_seconds_so_far() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def first_build(commit: str, folder: Path) -> Build:
    """Builds a commit in a new folder. Fetching its crates is not timed."""
    shutil.rmtree(folder, ignore_errors=True)
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, folder], check=True)
    subprocess.run(["git", "checkout", "--quiet", "--detach", commit], cwd=folder, check=True)
    subprocess.run(["cargo", "fetch", "--quiet", "--locked"], cwd=folder, check=True)
    environment = os.environ | {"CARGO_TARGET_DIR": "target", "RUSTC_WRAPPER": ""}
    used, start = processor_seconds_so_far(), time.perf_counter()
    subprocess.run(
        ["cargo", "build", "--quiet", "--release", "--locked"], cwd=folder, env=environment, check=True
    )
    return Build(processor_seconds_so_far() - used, time.perf_counter() - start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("earlier", help="the commit to compare HEAD with")
    earlier: str = parser.parse_args().earlier
    before = first_build(earlier, SCRATCH / "build-earlier")
    now = first_build("HEAD", SCRATCH / "build-head")
    header("First build", "Processor (s)", "Clock (s)", "Share of the earlier processor time")
    for name, build in ((earlier, before), ("HEAD", now)):
        share = build.processor_seconds / before.processor_seconds
        row(name, f"{build.processor_seconds:.0f}", f"{build.seconds:.0f}", f"{share:.2f}")


if __name__ == "__main__":
    main()
