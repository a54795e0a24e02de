#!/usr/bin/env python3
"""Checks cgm on a folder of reference material: `models/optima.tsv`, and piStar files in `pistar/`."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

CGM = Path(__file__).resolve().parent.parent / "target" / "release" / "cgm"
SECONDS = "15"


def cgm(*arguments: str | Path, codes: tuple[int, ...] = (0,)) -> str:
    run = subprocess.run([CGM, *arguments], capture_output=True, text=True, check=False)
    assert run.returncode in codes, (arguments, run.returncode, run.stderr)
    return run.stdout


def check_optimum(model: Path, optimum: str) -> None:
    document = json.loads(cgm("solve", model, "--json", "--timeout", SECONDS, codes=(0, 3, 4)))
    found = (
        " ".join(document["realizations"][0]["objectives"])
        if document["realizations"]
        else document["status"]
    )
    print(f"{model.name}: {document['status']}, {found}")
    if document["status"] == "realizable":
        ends = sorted([int(found.split()[0]), int(document["objectives"][0].get("bound", found.split()[0]))])
        assert ends[0] <= int(optimum.split()[0]) <= ends[1], "the bound is not true"
    else:
        assert found == optimum


def read_by_others(shared: Path, scratch: Path) -> None:
    import highspy
    import z3

    optimizer = z3.Optimize()
    optimizer.from_string(
        cgm("export", shared / "models/meeting.cgm", "--scenario", "WeightOnly", "--to", "smt2")
    )
    assert optimizer.check() == z3.sat and optimizer.model().eval(optimizer.objectives()[0]) == -65
    (scratch / "plan.lp").write_text(cgm("export", shared / "models/next-release/nrp1-50.cgm", "--to", "lp"))
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(scratch / "plan.lp"))
    highs.run()
    assert round(highs.getObjectiveValue()) == 1840
    print("Z3 and HiGHS read the exports")


def main() -> None:
    shared = Path(sys.argv[1])
    for line in (shared / "models/optima.tsv").read_text().splitlines()[1:]:
        name, _, optimum = line.split("\t")
        check_optimum(shared / "models" / name, optimum)
    with tempfile.TemporaryDirectory() as folder:
        read_by_others(shared, Path(folder))
        for saved in sorted((shared / "pistar").glob("*.txt")):
            model = Path(folder) / "imported.cgm"
            model.write_text(cgm("import", saved))
            cgm("check", model, "--deny-warnings")
            print(f"{saved.name}: {cgm('draw', model, '-o', model.with_suffix('.svg')).splitlines()[0]}")


if __name__ == "__main__":
    main()
