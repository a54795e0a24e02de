"""Hard models: cgm's plan after 1 s and 10 s, and its proof, against CP-SAT, SCIP and HiGHS.

It fails if a peer has a better plan than one that cgm calls optimal, or than cgm's bound.
"""

import argparse
import importlib
import json
import statistics
import subprocess
import sys
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from kinds import KINDS
from measure import ROOT, Run, cgm, header, row, save, target
from programs import SOLVERS, Found

SOON = 1
LIMIT = 10


@dataclass
class Race:
    name: str
    soon: Run
    late: Run
    peers: dict[str, Found]

    @property
    def best(self) -> float:
        return min(found.value for found in self.peers.values() if found.value is not None)

    @property
    def quickest_proof(self) -> float | None:
        return min((found.seconds for found in self.peers.values() if found.is_proved), default=None)

    def percent_behind(self, run: Run) -> float:
        plans = run.document()["realizations"]
        return (
            100 * (minimized(run, plans[0]["objectives"][0]) - self.best) / abs(self.best) if plans else 100
        )


def minimized(run: Run, value: str) -> float:
    """A value of the objective as the program has it."""
    return float(Fraction(value)) * (-1 if run.document()["objectives"][0]["sense"] == "maximize" else 1)


def ask_peer(name: str, program: Path) -> Found:
    command = [sys.executable, str(ROOT / "benches" / "programs.py"), name, str(program), str(LIMIT)]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return Found(**json.loads(output.splitlines()[-1]))


def program_of(model: Path) -> Path:
    """The `.mps` beside a model, or else cgm's own export of it, as a minimization."""
    if model.with_suffix(".mps").exists():
        return model.with_suffix(".mps")
    exported = save("exported", "").with_suffix(".lp")
    cgm("export", model, "--to", "lp", "-o", exported, repeats=1)
    highspy = importlib.import_module("highspy")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(exported))
    program = highs.getLp()
    if program.sense_ == highspy.ObjSense.kMaximize:
        program.sense_ = highspy.ObjSense.kMinimize
        program.col_cost_ = [-cost for cost in program.col_cost_]
        program.offset_ = -program.offset_
        highs.passModel(program)
    highs.writeModel(str(exported.with_suffix(".mps")))
    return exported.with_suffix(".mps")


def race(model: Path) -> Race:
    program = program_of(model)
    peers = {name: ask_peer(name, program) for name in SOLVERS}
    soon, late = (cgm("solve", model, "--json", "--timeout", str(it), repeats=3) for it in (SOON, LIMIT))
    return Race(model.stem, soon, late, peers)


def check(race: Race) -> None:
    for run in (race.soon, race.late):
        document = run.document()
        bound = document["objectives"][0].get("bound")
        if document["status"] == "optimal":
            bound = document["realizations"][0]["objectives"][0]
        if bound is not None and minimized(run, bound) > race.best + 1e-3:
            sys.exit(f"{race.name}: cgm proved {bound}, and a peer has {race.best}")


def show(race: Race) -> None:
    behind = (f"{race.percent_behind(run):.2f}" for run in (race.soon, race.late))
    ours = f"{race.late.seconds:.2f}" if race.late.code == 0 else ""
    row(
        race.name, *behind, ours, *(f"{it.seconds:.2f}" if it.is_proved else "" for it in race.peers.values())
    )


def summarize(races: list[Race]) -> None:
    header("Target", "Measured", "At most", "")
    target(f"Most percent behind after {SOON} s", max(it.percent_behind(it.soon) for it in races), 1)
    target(f"Most percent behind after {LIMIT} s", max(it.percent_behind(it.late) for it in races), 0.1)
    proved = [(it, peer) for it in races if (peer := it.quickest_proof) is not None]
    if not proved:
        return
    mean = statistics.geometric_mean(it.late.seconds / (peer + 0.1) for it, peer in proved)
    target(f"Geometric mean of our time over the best peer's plus 0.1 s, {len(proved)} models", mean, 0.5)
    worst, peer = max(proved, key=lambda pair: pair[0].late.seconds / (pair[1] + 0.1))
    target(f"The highest of those ratios: {worst.name}", worst.late.seconds / (peer + 0.1), 3)
    target("Of those models, the ones that cgm does not prove", sum(it.late.code != 0 for it, _ in proved), 0)


def generated(seed: int) -> list[Path]:
    models = []
    for name, make in KINDS.items():
        twin = make(seed)
        models.append(save(name, twin.cgm()))
        models[-1].with_suffix(".mps").write_text(twin.mps())
    return models


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="folders with a .mps beside each .cgm to add")
    parser.add_argument("--also", nargs="+", type=Path, default=[], help="models to add, with no .mps")
    parser.add_argument("--seed", type=int, default=3, help="the engine was tuned on seeds 1 and 2")
    parser.add_argument("--only", default="", help="only the models with this in their name")
    arguments = parser.parse_args()
    given = [path.with_suffix(".cgm") for it in arguments.folders for path in sorted(it.rglob("*.mps"))]
    proofs = (f"{name} (s)" for name in ["cgm", *SOLVERS])
    header("Model", f"% behind after {SOON} s", f"After {LIMIT} s", *proofs)
    races = []
    for model in given + arguments.also + generated(arguments.seed):
        if arguments.only in model.stem:
            races.append(race(model))
            check(races[-1])
            show(races[-1])
    summarize(races)


if __name__ == "__main__":
    main()
