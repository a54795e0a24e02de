"""Models with nested loops, against the same models written out, and at ten times the size."""

import random
from pathlib import Path

from measure import cgm, header, save, target
from tables import ensure_same_optimum, in_turns, save_table

DECLARATIONS = "attribute cost;\nminimize cost;\n"

LOOPS = """\
for job in "JOBS" {
    mandatory requirement job.Job;
    for person in "PEOPLE" where job[person.Name] != "" {
        task Do[job.Job, person.Name] { cost = job[person.Name]; }
        refines job.Job exclusively { Do[job.Job, person.Name]; }
    }
}
for person in "PEOPLE" {
    constraint sum(Do[*, person.Name].cost) <= person.Most;
}
"""

JOIN = """\
for order in "ORDERS" {
    for line in "LINES" where line.Of == order.Key {
        task Ship[order.Key, line.Item] { cost = line.Cost; }
    }
    oneof(Ship[order.Key, *]);
}
"""

MOST = 200
LINES_IN_AN_ORDER = 3

Matrix = list[list[int]]


def matrix(side: int) -> Matrix:
    rng = random.Random(side)
    return [[rng.randrange(1, 100) for _ in range(side)] for _ in range(side)]


def with_loops(cells: Matrix) -> Path:
    side = len(cells)
    names = [f"P{person}" for person in range(side)]
    jobs: list[list[object]] = [["Job", *names], *([f"J{job}", *cells[job]] for job in range(side))]
    people: list[list[object]] = [["Name", "Most"], *([name, MOST] for name in names)]
    text = LOOPS.replace("JOBS", save_table(f"jobs-{side}", jobs))
    text = text.replace("PEOPLE", save_table(f"people-{side}", people))
    return save(f"matrix-{side}", DECLARATIONS + text)


def written_out(cells: Matrix) -> Path:
    """Each `for` as its block, once for each round, with plain names."""
    side = range(len(cells))
    lines = []
    for job in side:
        lines.append(f"mandatory requirement J{job};")
        for person in side:
            task = f"Do_J{job}_P{person}"
            lines.append(f"task {task} {{ cost = {cells[job][person]}; }}")
            lines.append(f"refines J{job} exclusively {{ {task}; }}")
    for person in side:
        costs = " + ".join(f"Do_J{job}_P{person}.cost" for job in side)
        lines.append(f"constraint {costs} <= {MOST};")
    return save(f"matrix-written-out-{len(cells)}", DECLARATIONS + "\n".join(lines))


def joined(count: int) -> Path:
    """Orders, and a shuffled table of their lines."""
    orders: list[list[object]] = [[f"O{order}"] for order in range(count)]
    lines: list[list[object]] = [
        [key, item, item + 1] for [key] in orders for item in range(LINES_IN_AN_ORDER)
    ]
    random.Random(count).shuffle(lines)
    text = JOIN.replace("ORDERS", save_table(f"orders-{count}", [["Key"], *orders]))
    text = text.replace("LINES", save_table(f"lines-{count}", [["Of", "Item", "Cost"], *lines]))
    return save(f"join-{count}", DECLARATIONS + text)


def main() -> None:
    header("Target", "Measured", "At most", "")
    few = matrix(12)
    ensure_same_optimum(cgm("solve", with_loops(few), "--json"), cgm("solve", written_out(few), "--json"))
    cells = matrix(300)
    paths = [with_loops(cells), written_out(cells), with_loops(matrix(949)), joined(10_000), joined(100_000)]
    loops, plain, large, join, large_join = in_turns(["check", "--no-solve"], paths, rounds=7)
    what = f"Checking 300 × 300 cells ({loops.seconds:.2f} s), against written out ({plain.seconds:.2f} s)"
    target(what, loops.seconds / plain.seconds, 1.5)
    for name, small, big in [("949 × 949 cells", loops, large), ("a join of 100,000 rows", join, large_join)]:
        target(f"Time for {name} ({big.seconds:.2f} s)", big.seconds / small.seconds, 15)
        target(f"Memory for {name} ({big.mebibytes:.0f} MiB)", big.mebibytes / small.mebibytes, 15)


if __name__ == "__main__":
    main()
