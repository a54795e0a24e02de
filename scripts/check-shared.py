#!/usr/bin/env python3
"""Checks cgm on a folder of reference material: optima, fronts, `models/shop/`, `jobs/`, `faults/`, `pistar/` and `uvl/`."""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

CGM = Path(__file__).resolve().parent.parent / "target" / "release" / "cgm"
SECONDS = "15"
# The counts of core and dead features that the feature-model-benchmark project publishes.
CORE_AND_DEAD = {"busybox": (23, 18), "freebsd": (4, 38), "aim711": (28, 0)}
# Fitted to a slide, these must have names of at least 10 pixels.
ON_ONE_SLIDE = {"architecture", "compliance", "meeting", "softgoals", "roadmap"}
NAME_PIXELS = 14
YEAR = """\
attribute value "Value, k€ a year";
attribute epic: text "Epic";
stages Q1, Q2, Q3, Q4;

for item in "BOOK#Backlog" where item.ID != "Total" {
    task item.ID item.Title {
        value = item.Value;
        epic = item.Epic;
        takes item.Spans;
        requires item.`Depends on`;
    }
    /// Deadline
    constraint item.`Must by` == "" or item.ID@item.`Must by`;
}

for team in "BOOK#Capacity" where team.Team != "Total" {
    attribute weeks[team.Team];
    for item in "BOOK#Backlog" where item.ID != "Total" {
        with item.ID { weeks[team.Team] = default(item[team.Team + " likely"], 0); }
    }
    for q in stages {
        /// Capacity
        constraint sum(weeks[team.Team] in q) <= team[q];
    }
}

for q in stages { let earned[q] = value@q / 4; }
maximize sum(earned[*]);
"""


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


def check_heavy_numbers(numbers: Path) -> None:
    for name, optimum in (("long-decimal", "41"), ("cents", "2885315.81")):
        document = json.loads(cgm("solve", numbers / f"{name}.cgm", "--json", "--timeout", SECONDS))
        print(f"{name}.cgm: {document['status']}")
        assert (document["status"], document["realizations"][0]["objectives"]) == ("optimal", [optimum])
    print(f"eight-budgets.cgm: {cgm('solve', numbers / 'eight-budgets.cgm', '--gap', '1%').splitlines()[0]}")


def check_workbooks(quarters: Path, scratch: Path) -> None:
    model = scratch / "year.cgm"
    model.write_text(YEAR.replace("BOOK", (quarters / "FY27.xlsx").resolve().as_posix()))
    document = json.loads(cgm("solve", model, "--json", "--timeout", SECONDS, codes=(0, 4)))
    print(f"FY27.xlsx: {document['status']}, {document['realizations'][0]['objectives'][0]}")
    assert document["realizations"][0]["stage"] and not document["diagnostics"]
    with_formula = YEAR.replace("item.Value", "item.`Total likely`")
    model.write_text(with_formula.replace("BOOK", (quarters / "never-computed.xlsx").resolve().as_posix()))
    assert json.loads(cgm("check", model, "--json", codes=(1,)))["diagnostics"][0]["code"] == "E0810"


def read_by_others(shared: Path, scratch: Path) -> None:
    import z3

    optimizer = z3.Optimize()
    optimizer.from_string(
        cgm("export", shared / "models/meeting.cgm", "--scenario", "WeightOnly", "--to", "smt2")
    )
    assert optimizer.check() == z3.sat and optimizer.model().eval(optimizer.objectives()[0]) == -65
    assert round(optimum_by_highs(shared / "models/next-release/nrp1-50.cgm", scratch)) == 1840
    print("Z3 and HiGHS read the exports")


def check_feature_models(folder: Path, scratch: Path) -> None:
    model = scratch / "features.cgm"
    for name, published in CORE_AND_DEAD.items():
        cgm("import", folder / f"{name}.uvl", "-o", model)
        analysis = json.loads(cgm("analyze", model, "--json"))
        found = (len(analysis["core"]), len(analysis["dead"]))
        print(f"{name}.uvl: {found[0]} core, {found[1]} dead")
        assert found == published


def check_picture(model: Path, scratch: Path) -> None:
    picture = scratch / "picture.svg"
    cgm("draw", model, "-o", picture)
    width, height = map(int, re.findall(r'viewBox="0 0 (\d+) (\d+)"', picture.read_text())[0])
    pixels = NAME_PIXELS * min(1400 / width, 900 / height)
    print(f"{model.name}: {width} by {height}, with names of {pixels:.1f} pixels on a slide")
    assert 1 / 3 <= width / height <= 3
    assert pixels >= 10 or model.stem not in ON_ONE_SLIDE


def main() -> None:
    shared = Path(sys.argv[1])
    for line in (shared / "models/optima.tsv").read_text().splitlines()[1:]:
        name, _, optimum = line.split("\t")
        check_optimum(shared / "models" / name, optimum)
    for points in sorted((shared / "models").rglob("*.front")):
        check_front(points)
    print(f"roadmap.cgm: {cgm('test', shared / 'models/shop/roadmap.cgm').splitlines()[-1]}")
    print(f"jobs/roadmap: {cgm('test', shared / 'jobs/roadmap').splitlines()[-1]}")
    with tempfile.TemporaryDirectory() as folder:
        check_workbooks(shared / "jobs/quarters", Path(folder))
        read_by_others(shared, Path(folder))
        check_faults(shared / "faults", Path(folder))
        check_heavy_numbers(shared / "faults/numbers")
        check_feature_models(shared / "uvl", Path(folder))
        for pattern in ("trials/*.cgm", "meeting.cgm", "shop/roadmap.cgm"):
            for model in sorted((shared / "models").glob(pattern)):
                check_picture(model, Path(folder))
        for saved in sorted((shared / "pistar").glob("*.txt")):
            model = Path(folder) / f"{saved.stem}.cgm"
            model.write_text(cgm("import", saved))
            # A diagram may well hold a task without links, or a goal that nobody has refined.
            assert all(found.startswith(("W0202", "W0304")) for found in warnings("check", model))
            check_picture(model, Path(folder))


if __name__ == "__main__":
    main()
