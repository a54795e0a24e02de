"""`compare` against separate solves, and `stress` against one. It fails if a column's optimum differs."""

import argparse
import re
import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import generate
from measure import ROOT, Run, cgm, header, save, target

VALUES = 50
COMPARE_ROUNDS = 3
STRESS_ROUNDS = 15


@dataclass
class Sweep:
    name: str
    path: Path
    constant: str
    values: list[str]


def steps(first: int, step: int, scale: int = 1) -> list[str]:
    return [f"{(first + index * step) / scale:g}" for index in range(VALUES)]


def with_budget(name: str, text: str) -> Path:
    """The model, with a constant in place of the number in its last limit."""
    before, bound = re.findall(r"(constraint \w+ <= )(\d+);", text)[-1]
    return save(name, text.replace(f"{before}{bound};", f"{before}budget;") + f"let budget = {bound};\n")


def realizable(name: str, make: Callable[[int], str]) -> str:
    """Most large instances of the family are not, so this tries seeds."""
    return next(text for text in map(make, range(1000)) if cgm("check", save(name, text)).code == 0)


def sweeps() -> list[Sweep]:
    release = with_budget("sweep-release", generate.release_plan(1500, 500, 1, 30))
    family = realizable("sweep-family", lambda seed: generate.family(201, seed, p=6, objective="weight"))
    priced = family.replace("minimize Weight;", "let rate = 1; minimize Weight + rate * workTime;")
    return [
        Sweep("architecture", ROOT / "examples/architecture.cgm", "dataBudget", steps(300, 25)),
        Sweep("roadmap", ROOT / "examples/roadmap/roadmap.cgm", "pace", steps(70, 1, scale=100)),
        Sweep("a release plan's budget", release, "budget", steps(1000, 50)),
        Sweep("a price in n201-p6", save("sweep-family", priced), "rate", steps(0, 1)),
    ]


def optimum(document: object) -> object:
    assert isinstance(document, dict)
    return [document["status"], [plan["objectives"] for plan in document["realizations"]]]


def comparing(sweep: Sweep) -> None:
    over = f"{sweep.constant}={','.join(sweep.values)}"
    times: list[tuple[float, float]] = []
    for _ in range(COMPARE_ROUNDS):
        together = cgm("compare", sweep.path, "--over", over, "--json")
        apart = [
            cgm("solve", sweep.path, "--set", f"{sweep.constant}={value}", "--json") for value in sweep.values
        ]
        for value, column, run in zip(sweep.values, together.document()["columns"], apart, strict=True):
            if optimum(column) != optimum(run.document()):
                sys.exit(f"{sweep.name}: `compare` and `solve` differ at {value}")
        times.append((together.seconds, sum(run.seconds for run in apart)))
    own, separate = sorted(times, key=lambda pair: pair[0] / pair[1])[COMPARE_ROUNDS // 2]
    target(
        f"{sweep.name}: {VALUES} values ({own:.2f} s), against solves ({separate:.2f} s)", own / separate, 0.6
    )


def median_seconds(runs: list[Run]) -> float:
    return statistics.median(run.seconds for run in runs)


def stressing(name: str, path: Path, attributes: list[str], limit: float) -> None:
    options = [option for attribute in attributes for option in ("--vary", f"{attribute}=30%")]
    solves: list[Run] = []
    stresses: list[Run] = []
    for _ in range(STRESS_ROUNDS):
        solves.append(cgm("solve", path, "--json"))
        stresses.append(cgm("stress", path, *options, "--json"))
    if stresses[0].document().get("stress", {}).get("regret") is None:
        sys.exit(f"{name}: no regret; exit {stresses[0].code} {stresses[0].err[:500]}")
    own = median_seconds(stresses)
    solve = median_seconds(solves)
    what = f"{name}, varying {', '.join(attributes)} ({own:.3f} s), against `solve` ({solve:.3f} s)"
    target(what, own / solve, limit)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folders", nargs="*", type=Path, help="folders in which to look for `architecture.cgm`"
    )
    folders = parser.parse_args().folders
    header("`stress`", "Measured", "At most", "")
    for name, make in [generate.family_of(201, 2, 6, "lex"), generate.family_of(228, 2, 0, "weight")]:
        stressing(name, save(f"stress-{name}", realizable(f"stress-{name}", make)), ["Penalty", "Reward"], 3)
    release = save("stress-release", generate.release_plan(6000, 2000, 1, 30))
    stressing("a release plan of 10,000 nodes", release, ["profit"], 3)
    trials = [path for folder in folders for path in folder.rglob("architecture.cgm")]
    for path in [ROOT / "examples/architecture.cgm", *trials]:
        stressing(f"{path.parent.name}/architecture", path, ["cost", "latency", "ops"], 20)
    header("`compare`", "Measured", "At most", "")
    for sweep in sweeps():
        comparing(sweep)


if __name__ == "__main__":
    main()
