#!/usr/bin/env python3
"""Checks cgm on a folder of reference material: optima, fronts, `models/shop/`, `faults/` and `pistar/`."""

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


def check_front(points: Path) -> None:
    document = json.loads(cgm("solve", points.with_suffix(".cgm"), "--json"))
    found = sorted(one["objectives"] for one in document["realizations"])
    print(f"{points.name}: {document['proof']}, {len(found)} points")
    assert found == sorted(line.split() for line in points.read_text().splitlines())
    assert document["proof"] == "exact"


def warnings(*arguments: str | Path) -> list[str]:
    """Each diagnostic as its code and line."""
    diagnostics = json.loads(cgm(*arguments, "--json"))["diagnostics"]
    return [f"{found['code']}:{found['line']}" for found in diagnostics]


def optimum_by_highs(model: Path, scratch: Path) -> float:
    import highspy

    cgm("export", model, "--to", "lp", "-o", scratch / "model.lp")
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(scratch / "model.lp"))
    highs.run()
    return float(highs.getObjectiveValue())


def check_faults(faults: Path, scratch: Path) -> None:
    for name, optimum in (("lp-large-bound", "71.5"), ("lp-scale", "30"), ("lp-names", "1")):
        model = faults / f"{name}.cgm"
        check_optimum(model, optimum)
        assert warnings("export", model, "--to", "lp") or optimum_by_highs(model, scratch) == float(optimum)
    assert warnings("check", faults / "met-for-free.cgm") == ["W0304:3", "W0305:7"]
    cgm("check", faults / "met-for-free.cgm", "--deny-warnings", codes=(1,))
    assert warnings("check", faults / "plus-or-minus.cgm") == ["W0102:5"]
    check_optimum(faults / "plus-or-minus.cgm", "70")
    cgm("import", faults / "goal-or-quality.pistar.json", "-o", scratch / "clinic.cgm")
    plan = json.loads(cgm("solve", scratch / "clinic.cgm", "--json"))["realizations"][0]["satisfied"]
    assert "PatientReminded" in plan and "\ntask PrintAPoster" in (scratch / "clinic.cgm").read_text()


def read_by_others(shared: Path, scratch: Path) -> None:
    import z3

    optimizer = z3.Optimize()
    optimizer.from_string(
        cgm("export", shared / "models/meeting.cgm", "--scenario", "WeightOnly", "--to", "smt2")
    )
    assert optimizer.check() == z3.sat and optimizer.model().eval(optimizer.objectives()[0]) == -65
    assert round(optimum_by_highs(shared / "models/next-release/nrp1-50.cgm", scratch)) == 1840
    print("Z3 and HiGHS read the exports")


def main() -> None:
    shared = Path(sys.argv[1])
    for line in (shared / "models/optima.tsv").read_text().splitlines()[1:]:
        name, _, optimum = line.split("\t")
        check_optimum(shared / "models" / name, optimum)
    for points in sorted((shared / "models").rglob("*.front")):
        check_front(points)
    print(f"roadmap.cgm: {cgm('test', shared / 'models/shop/roadmap.cgm').splitlines()[-1]}")
    with tempfile.TemporaryDirectory() as folder:
        read_by_others(shared, Path(folder))
        check_faults(shared / "faults", Path(folder))
        for saved in sorted((shared / "pistar").glob("*.txt")):
            model = Path(folder) / "imported.cgm"
            model.write_text(cgm("import", saved))
            # A diagram may well hold a task without links, or a goal that nobody has refined.
            assert all(found.startswith(("W0202", "W0304")) for found in warnings("check", model))
            print(f"{saved.name}: {cgm('draw', model, '-o', model.with_suffix('.svg')).splitlines()[0]}")


if __name__ == "__main__":
    main()
