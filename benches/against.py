"""Times this build against another, in turns, on the commands of the other benchmarks."""

import argparse
import statistics
import subprocess
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import deciding
import generate
import tables
from measure import PROGRAMS, ROOT, SCRATCH, header, row, save

MOST_PAIRS = 41
# A command gets no further pair once it has taken so long.
SECONDS = 8


def commands(folders: list[Path]) -> Iterator[tuple[str, list[str | Path]]]:
    for name, make in (generate.FRESH | generate.HARD).items():
        yield f"solve {name}", ["solve", save(name, deciding.realizable(name, make)), "--json"]
    for path in sorted(path for folder in folders for path in folder.glob("*.cgm")):
        yield f"solve {path.stem}", ["solve", path, "--json", "--timeout", "10"]
    for name, text in [("backlog", generate.backlog(200, 2, 1)), ("knapsack", generate.knapsack(150, 2, 1))]:
        yield f"front of a {name}", ["solve", save(name, text), "--json"]
    yield "analyze", ["analyze", save("line", generate.product_line(15_000, 1)), "--json"]
    for rows in (10_000, 100_000):
        yield f"check {rows} rows", ["check", tables.with_tables(tables.backlog(rows)), "--no-solve"]
    yield "solve the roadmap", ["solve", ROOT / "examples/roadmap/roadmap.cgm"]
    for sweep in deciding.sweeps():
        over = f"{sweep.constant}={','.join(sweep.values)}"
        yield f"compare {sweep.name}", ["compare", sweep.path, "--over", over, "--json"]
    for copies in (23, 228):
        path = save(str(copies), deciding.realizable("drawn", partial(generate.family, copies)))
        yield f"stress {copies} copies", ["stress", path, "--vary", "Reward=30%", "--json"]
        for ending in ("svg", "html"):
            yield f"draw {copies} copies, {ending}", ["draw", path, "-o", SCRATCH / f"against.{ending}"]


def seconds(program: Path, command: list[str | Path]) -> float:
    start = time.perf_counter()
    subprocess.run([program, *command], capture_output=True, check=False)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the other build's `cgm`")
    parser.add_argument("folders", type=Path, nargs="*", help="further models to solve")
    parser.add_argument("--only", default="", help="only the commands whose name has this")
    arguments = parser.parse_args()
    header("Command", "Other (s)", "Median ratio", "Pairs")
    for name, command in commands(arguments.folders):
        if arguments.only not in name:
            continue
        pairs: list[tuple[float, float]] = []
        while len(pairs) < 3 or (len(pairs) < MOST_PAIRS and sum(map(sum, pairs)) < SECONDS):
            pairs.append((seconds(arguments.other, command), seconds(PROGRAMS / "cgm", command)))
        before = statistics.median(other for other, _ in pairs)
        row(
            name, f"{before:.3f}", f"{statistics.median(own / other for other, own in pairs):.2f}", len(pairs)
        )


if __name__ == "__main__":
    main()
