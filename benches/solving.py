"""cgm's whole process against the time inside CP-SAT and Z3. It fails if two optima differ."""

import argparse
import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path

import generate
from measure import Run, cgm, header, row, save, target
from peers import Answer, CpSat, Unsupported, dump, paper_encoding

# Most large instances of the family are unrealizable, so this many seeds are tried.
TRIES = 300
LARGE = 2000


@dataclass
class Result:
    name: str
    path: Path
    nodes: int
    ours: Run
    theirs: Answer

    @property
    def ratio(self) -> float:
        return self.ours.seconds / self.theirs.seconds


def optimum(run: Run) -> list[Fraction] | None:
    document = run.document()
    if document["status"] == "unrealizable":
        return []
    return [Fraction(value) for value in document["realizations"][0]["objectives"]] if run.code == 0 else None


def compare(name: str, run: Run, answer: Answer) -> None:
    if None not in (optimum(run), answer.optimum) and optimum(run) != answer.optimum:
        sys.exit(f"{name}: cgm has {optimum(run)}, and the peer {answer.optimum}")


def race(name: str, path: Path, limit: float, whole_vars: bool = False) -> Result | None:
    model, ours = dump(path), cgm("solve", path, "--json", "--timeout", str(limit), repeats=5)
    try:
        theirs = CpSat(model, whole_vars).solve(limit)
    except Unsupported as what:
        row(name, model["nodes"], f"{ours.seconds:.3f}", ours.document()["status"], f"cannot say: {what}", "")
        return None
    compare(name, ours, theirs)
    result, late = Result(name, path, model["nodes"], ours, theirs), "over " if theirs.optimum is None else ""
    proof = "out of time" if ours.code == 4 else ours.document().get("proof", ours.document()["status"])
    row(
        name, result.nodes, f"{ours.seconds:.3f}", proof, f"{late}{theirs.seconds:.2f}", f"{result.ratio:.3f}"
    )
    return result


def realizable_seed(make: Callable[[int], str], first: int) -> int:
    """The first seed that gives a realizable model, else the last one tried."""
    seeds = range(first * TRIES, (first + 1) * TRIES)
    return next((seed for seed in seeds if cgm("check", save("trial", make(seed))).code == 0), seeds[-1])


def against_cp_sat(folders: list[Path], seed: int, limit: float, only: str) -> None:
    header("Model", "Nodes", "cgm (s)", "Proof", "CP-SAT (s)", "Ratio")
    paths = [path for folder in folders for path in sorted(folder.rglob("*.cgm")) if only in path.stem]
    results = [race(path.stem, path, limit) for path in paths]
    for group, makers in (("fresh", generate.FRESH), ("hard", generate.HARD)):
        for name, make in (
            (f"{group} {name}", make) for name, make in makers.items() if only in f"{group} {name}"
        ):
            path = save(name.replace(" ", "-"), make(realizable_seed(make, seed)))
            results.append(race(name, path, limit, whole_vars=True))
    raced = [result for result in results if result]
    finished = [result for result in raced if result.theirs.optimum is not None]
    large = [result.ratio for result in raced if result.nodes >= LARGE and not result.name.startswith("hard")]
    header("Target", "Measured", "At most", "")
    if large:
        target(
            f"Geometric mean of the ratio, {len(large)} large models", statistics.geometric_mean(large), 0.06
        )
    if shared := [result for result in raced if "shared-subgoals" in result.name]:
        exact = sum(result.ours.document().get("proof") == "exact" for result in shared)
        target(
            f"Geometric mean of the ratio, {len(shared)} with shared subgoals ({exact} proved exactly)",
            statistics.geometric_mean(result.ratio for result in shared),
            0.5,
        )
    for result in sorted(finished, key=lambda result: (0.2 - result.ours.seconds) / result.theirs.seconds)[
        :3
    ]:
        target(
            f"Worst ratio after 0.2 s: {result.name}", (result.ours.seconds - 0.2) / result.theirs.seconds, 1
        )
    for result in raced:
        if result.ours.code == 4:
            in_a_hurry(result, limit / 3)


def in_a_hurry(result: Result, limit: float) -> None:
    """How far the best so far falls short of what the longer search found."""
    runs = (cgm("solve", result.path, "--json", "--timeout", str(limit)), result.ours)
    found = [Fraction(best["objectives"][0]) for run in runs for best in run.document()["realizations"]]
    if len(found) == 2 and found[1]:
        name = f"Percent lost with `--timeout {limit:g}`: {result.name} ({found[0]} against {found[1]})"
        target(name, float(100 * abs(found[0] / found[1] - 1)), 2)


def on_its_own(seed: int, limit: float) -> None:
    small = realizable_seed(lambda seed: generate.family(9, seed), seed)
    path = save("n9", generate.family(9, small, objective="weight"))
    ours, paper = cgm("solve", path, "--json", repeats=9), paper_encoding(dump(path), limit)
    compare("n9", ours, paper)
    late = "over " if paper.optimum is None else ""
    target(
        f"`Weight` at N = 9, against the paper's encoding ({late}{paper.seconds:.0f} s)",
        ours.seconds / paper.seconds,
        0.001,
    )

    good = realizable_seed(lambda seed: generate.family(201, seed, p=6), seed)
    one, ten = (
        cgm("solve", save("scaled", generate.family(201, good, p=6, blocks=n)), "--json", repeats=5)
        for n in (1, 10)
    )
    target(f"Time for ten times the nodes ({ten.seconds:.2f} s)", ten.seconds / one.seconds, 15)
    target(f"Memory for ten times the nodes ({ten.mebibytes:.0f} MiB)", ten.mebibytes / one.mebibytes, 15)


def analyses(folders: list[Path], seed: int, limit: float) -> None:
    """All of `analyze` on product lines, and its ranges where one of them is hard."""
    given = [path for folder in folders for path in sorted(folder.rglob("*.cgm"))]
    lines = [path for path in given if is_product_line(path)]
    for name, make in (("feature-tree", generate.product_line), ("build-options", generate.build_options)):
        model = partial(make, 15_000)
        lines.append(save(name, model(realizable_seed(model, seed))))
    for path in lines:
        analysis = cgm("analyze", path, "--timeout", str(limit), repeats=3)
        reading = cgm("check", path, "--no-solve", repeats=5)
        what = f"`analyze` on {path.stem} ({analysis.seconds:.2f} s, exit {analysis.code})"
        target(f"{what}, against `check --no-solve`", analysis.seconds / reading.seconds, 40)
    for path in (path for path in given if path not in lines and dump(path)["nodes"] < LARGE):
        ranges = cgm("analyze", path, "--json", "--timeout", str(limit / 3)).document().get("ranges", {})
        ends = [(name, end) for name, both in ranges.items() for end in both.values()]
        for name, end in (pair for pair in ends if pair[1]["status"] == "unknown"):
            interval = f"{end['reached']} to {end.get('bound', 'no bound')}"
            proved = sum(other["status"] != "unknown" for _, other in ends)
            row(f"An end of `{name}` in {path.stem}", interval, f"{proved} of {len(ends)} ends proved", "")


def is_product_line(path: Path) -> bool:
    """A large model with no numbers of its own."""
    return dump(path)["nodes"] >= 1000 and "=" not in path.read_text()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="folders of .cgm files to add")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, default=30, help="seconds for each solver on each model")
    parser.add_argument("--only", default="", help="only the models with this in their name")
    arguments = parser.parse_args()
    against_cp_sat(arguments.folders, arguments.seed, arguments.limit, arguments.only)
    if not arguments.only:
        on_its_own(arguments.seed, arguments.limit)
        analyses(arguments.folders, arguments.seed, arguments.limit)
    for path in (path for folder in arguments.folders for path in sorted(folder.rglob("*.cgm"))):
        if (
            arguments.only in path.stem
            and (conflict := cgm("check", path, "--timeout", "1", repeats=5)).code == 3
        ):
            reading = cgm("check", path, "--no-solve", repeats=5)
            target(
                f"The conflict in {path.stem}, against `check --no-solve`",
                conflict.seconds / reading.seconds,
                10,
            )


if __name__ == "__main__":
    main()
