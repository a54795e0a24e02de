"""The first build of this checkout against that of an earlier commit.

A machine's speed can drift by a third in minutes. So the builds take turns, and each has all the cores
for a few seconds while the other is stopped.
"""

import argparse
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

from measure import ROOT, SCRATCH, header, row

TURN_SECONDS = 5.0


class Build:
    def __init__(self, commit: str, folder: Path, turn: float) -> None:
        """Checks a commit out into a new folder, and fetches its crates. Neither is timed."""
        shutil.rmtree(folder, ignore_errors=True)
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, folder], check=True)
        subprocess.run(["git", "checkout", "--quiet", "--detach", commit], cwd=folder, check=True)
        subprocess.run(["cargo", "fetch", "--quiet", "--locked"], cwd=folder, check=True)
        self.commit = commit
        self.turn = turn
        self.seconds = 0.0
        self.processor_seconds = 0.0
        self.is_done = False
        self.process = subprocess.Popen(
            ["cargo", "build", "--quiet", "--release", "--locked"],
            cwd=folder,
            env=os.environ | {"CARGO_TARGET_DIR": "target", "RUSTC_WRAPPER": ""},
            start_new_session=True,
        )
        os.killpg(self.process.pid, signal.SIGSTOP)

    def take_turn(self) -> None:
        start = time.perf_counter()
        os.killpg(self.process.pid, signal.SIGCONT)
        time.sleep(self.turn)
        ended, status, usage = os.wait4(self.process.pid, os.WNOHANG)
        self.seconds += time.perf_counter() - start
        if ended:
            self.is_done = True
            self.processor_seconds = usage.ru_utime + usage.ru_stime
            assert status == 0, f"{self.commit} does not build"
        else:
            os.killpg(self.process.pid, signal.SIGSTOP)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("earlier", help="the commit to compare HEAD with")
    parser.add_argument(
        "--share", type=float, default=1.0, help="HEAD's expected share, so that both end together"
    )
    arguments = parser.parse_args()
    builds: list[Build] = []
    try:
        builds.append(Build(arguments.earlier, SCRATCH / "build-earlier", TURN_SECONDS))
        builds.append(Build("HEAD", SCRATCH / "build-head", TURN_SECONDS * arguments.share))
        while unfinished := [build for build in builds if not build.is_done]:
            for build in unfinished:
                build.take_turn()
    finally:
        for build in builds:
            if not build.is_done:
                os.killpg(build.process.pid, signal.SIGKILL)
    header("First build", "Processor (s)", "Clock (s)", "Share of the earlier processor time")
    for build in builds:
        share = build.processor_seconds / builds[0].processor_seconds
        row(build.commit, f"{build.processor_seconds:.0f}", f"{build.seconds:.0f}", f"{share:.2f}")


if __name__ == "__main__":
    main()
