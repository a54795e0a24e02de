"""Whole fronts, against CP-SAT doing one solve for each point. It fails if two points differ."""

import argparse
import itertools
import random
import re
import statistics
import sys
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path

import generate
from measure import Run, cgm, header, row, save, target
from peers import CpSat, dump
from solving import realizable_seed

Point = tuple[Fraction, ...]
# The most that CP-SAT gets for one point. Where it needs more, its time is understated.
POINT_SECONDS = 10
MOST_MEBIBYTES = 1024
YARDSTICK = "knapsack75-2"


@dataclass
class Front:
    name: str
    path: Path
    run: Run
    points: list[Point]
    # The most for the ratio to CP-SAT.
    reach: float


def points_of(run: Run) -> list[Point]:
    return [tuple(map(Fraction, one["objectives"])) for one in run.document()["realizations"]]


def solve(name: str, path: Path, reach: float, limit: float) -> Front:
    run = cgm("solve", path, "--json", "--timeout", str(limit), repeats=3)
    points = points_of(run)
    if path.with_suffix(".front").exists():
        lines = path.with_suffix(".front").read_text().splitlines()
        if sorted(points) != sorted(tuple(map(Fraction, line.split())) for line in lines):
            sys.exit(f"{name}: the points are not those of its .front file")
    return Front(name, path, run, points, reach)


def proof_of(front: Front) -> str:
    return str(front.run.document().get("proof", "out of time"))


def cp_sat_seconds(front: Front, limit: float) -> tuple[float, int]:
    """Its time for all points, and how many it solved: in a random order, for as long as the limit allows."""
    model = dump(front.path)
    order = random.Random(1).sample(range(len(front.points)), len(front.points))
    times: list[float] = []
    for position in itertools.takewhile(lambda _: sum(times) < limit, order):
        is_last = position + 1 == len(front.points)
        answer = CpSat(model, whole_vars=False).point(
            None if is_last else front.points[position + 1][0], POINT_SECONDS
        )
        if front.run.code == 0 and answer.optimum not in (None, list(front.points[position])):
            sys.exit(f"{front.name}: cgm has {front.points[position]}, and the peer {answer.optimum}")
        times.append(answer.seconds)
    return sum(times) / len(times) * len(front.points), len(times)


def race(fronts: list[Front], limit: float) -> dict[str, float]:
    header("Model", "Points", "cgm (s)", "MiB", "Proof", "CP-SAT (s)", "From points", "Ratio", "At most", "")
    theirs = {}
    for front in fronts:
        theirs[front.name], solved = cp_sat_seconds(front, limit)
        ratio = front.run.seconds / theirs[front.name]
        verdict = "met" if ratio <= front.reach and front.run.code == 0 else "**missed**"
        ours = (len(front.points), f"{front.run.seconds:.2f}", f"{front.run.mebibytes:.0f}", proof_of(front))
        row(front.name, *ours, f"{theirs[front.name]:.1f}", solved, f"{ratio:.4f}", front.reach, verdict)
    return theirs


def many_objectives(fronts: list[Front], yardstick: float) -> None:
    header("Model", "Points", "cgm (s)", "MiB", "Proof", f"Against CP-SAT on {YARDSTICK}", "At most", "")
    for front in fronts:
        ratio = front.run.seconds / yardstick
        ours = (len(front.points), f"{front.run.seconds:.2f}", f"{front.run.mebibytes:.0f}", proof_of(front))
        row(
            front.name, *ours, f"{ratio:.2f}", 1, "met" if ratio < 1 and front.run.code == 0 else "**missed**"
        )


def hypervolume(points: list[Point], whole: list[Point]) -> Fraction:
    """From the nadir of the whole front. Both are in the order of the first objective."""
    edges = [point[0] for point in points[1:]] + [whole[-1][0]]
    strips = (abs((edge - x) * (y - whole[0][1])) for (x, y), edge in zip(points, edges, strict=True))
    return sum(strips, Fraction(0))


def limited(fronts: list[Front]) -> None:
    header("`--limit 12`", "Share of the hypervolume", "Both ends", "Time, against the whole", "")
    for front in (front for front in fronts if front.run.code == 0):
        # Quick runs take turns, so that both meet the same machine.
        ratios = []
        for _ in range(15 if front.run.seconds < 2 else 1):
            run = cgm("solve", front.path, "--json", "--limit", "12")
            ratios.append(run.seconds / cgm("solve", front.path, "--json").seconds)
        points = points_of(run)
        if not set(points) <= set(front.points):
            sys.exit(f"{front.name}: a point under --limit is not on the front")
        share = float(hypervolume(points, front.points) / hypervolume(front.points, front.points))
        has_ends = {front.points[0], front.points[-1]} <= set(points)
        ratio = statistics.median(ratios)
        verdict = "met" if share >= 0.9 and has_ends and ratio <= 1 else "**missed**"
        row(front.name, f"{share:.3f}", "yes" if has_ends else "no", f"{ratio:.2f}", verdict)


def out_of_time(name: str, path: Path) -> Run:
    run = cgm("solve", path, "--json", "--timeout", "15")
    points = points_of(run)
    for point, goal in (
        (points[0], "lex(cost, maximize profit)"),
        (points[-1], "lex(maximize profit, cost)"),
    ):
        if sorted(points_of(cgm("solve", path, "--json", "--minimize", goal))[0]) != sorted(point):
            sys.exit(f"{name}: {point} is not an end of the front")
    gaps = [
        abs(a[item] - b[item]) / abs(points[0][item] - points[-1][item])
        for a, b in itertools.pairwise(points)
        for item in (0, 1)
    ]
    unproved = sum(one.get("proved") is False for one in run.document()["realizations"])
    state = f"{len(points)} points, {unproved} unproved, {run.document()['status']} in {run.seconds:.1f} s"
    target(f"Widest gap with `--timeout 15`: {name} ({state})", float(max(gaps)), 0.1)
    return run


def with_objective(name: str, text: str, objective: str) -> Path:
    """The model with another objective, and without a budget on what that now minimizes."""
    dropped = r"(?m)^(minimize|maximize|constraint cost <=) .*\n"
    return save(f"{name}-front", re.sub(dropped, "", text) + f"minimize {objective};\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="folders that may have the public models")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, default=30, help="seconds for CP-SAT on each front")
    arguments = parser.parse_args()
    seed = arguments.seed
    given = {path.stem: path for folder in arguments.folders for path in folder.rglob("*.cgm")}
    if "releases" in given:
        given["releases"] = with_objective(
            "releases", given["releases"].read_text(), "pareto(points, maximize value)"
        )

    def front(name: str, reach: float, stand_in: str = "") -> list[Front]:
        """That of the given model of this name, or else of a generated one."""
        if name not in given and not stand_in:
            return []
        path = given.get(name) or save(name, stand_in)
        return [solve(name if name in given else f"fresh {name}", path, reach, 4 * arguments.limit)]

    pairs = front("backlog50-2", 0.01, generate.backlog(50, 2, seed))
    pairs += front("backlog200-2", 0.01, generate.backlog(200, 2, seed))
    for count, preferences in itertools.product((101, 201), (0, 6)):
        model = partial(generate.family, count, p=preferences, objective="front")
        lucky = realizable_seed(partial(generate.family, count, p=preferences), seed)
        pairs += front(f"n{count}-{'p6' if preferences else 'k2'}", 0.1, model(lucky))
    pairs += front(YARDSTICK, 0.2, generate.knapsack(75, 2, seed))
    pairs += front("knapsack150-2", 0.2, generate.knapsack(150, 2, seed))
    pairs += front("nrp1", 0.2) + front("releases", 0.2)
    theirs = race(pairs, arguments.limit)

    more = front("backlog20-3", 1) + front("knapsack30-3", 1)
    for make, size, objectives in (
        (generate.backlog, 25, 3),
        (generate.backlog, 12, 4),
        (generate.knapsack, 35, 3),
        (generate.knapsack, 25, 4),
    ):
        more += front(f"{make.__name__}{size}-{objectives}", 1, make(size, objectives, seed))
    many_objectives(more, theirs.get(YARDSTICK) or theirs[f"fresh {YARDSTICK}"])
    limited(pairs)

    header("Target", "Measured", "At most", "")
    plans = {"fresh release plan": generate.release_plan(1500, 500, seed, 100)}
    plans["fresh dense plan"] = generate.release_plan(700, 900, seed, 100)
    if "nrp3-50" in given:
        plans["nrp3"] = given["nrp3-50"].read_text()
    runs = [one.run for one in pairs + more]
    for name, text in plans.items():
        runs.append(out_of_time(name, with_objective("plan", text, "pareto(cost, maximize profit)")))
    runs.append(cgm("solve", save("powers", generate.powers_of_two(40)), "--json"))
    state = f"{len(points_of(runs[-1]))} listed in {runs[-1].seconds:.1f} s, complete: {runs[-1].document()['complete']}"
    target(f"MiB for a front of 2⁴⁰ points ({state})", runs[-1].mebibytes, MOST_MEBIBYTES)
    target("Most MiB on any of these", max(run.mebibytes for run in runs), MOST_MEBIBYTES)


if __name__ == "__main__":
    main()
