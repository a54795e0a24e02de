"""Models that read tables, against the same models written out. It fails if the two differ."""

import argparse
import csv
import random
import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import xlsxwriter  # type: ignore[import-untyped]

from measure import SCRATCH, Run, cgm, header, save, target

ROUNDS = 15
TEAMS = [f"Team {letter}" for letter in "ABCDEFGHIJKL"]
ITEMS_IN_AN_EPIC = 20
WORDS = ["add", "export", "search", "invoice", "report", "login", "faster", "customer", "orders,", "refund"]

DECLARATIONS = """\
attribute points "Story points";
attribute value "Business value";
attribute team: text;
maximize value + Reward;
"""

FROM_TABLES = """\
for item in "BACKLOG" {
    task item.`Issue key` item.Summary {
        points = item.`Story Points`;
        value = item.`Business Value`;
        team = item.Team;
        requires item.`Blocked by`;
    }
}
for epic in "BACKLOG" by Epic {
    requirement epic.Epic { Reward = 100; }
    refines epic.Epic { epic.`Issue key`; }
}
for row in "TEAMS" {
    constraint sum(points where team == row.Team) <= row.Capacity;
}
"""


@dataclass
class Item:
    key: str
    summary: str
    points: int
    value: float
    team: str
    blockers: list[str]
    epic: str


def backlog(rows: int) -> list[Item]:
    """Half of the items are blocked, by one or two of those shortly before them."""
    rng = random.Random(rows)
    items: list[Item] = []
    for index in range(rows):
        earlier = [item.key for item in items[-30:]]
        items.append(
            Item(
                key=f"SHOP-{index + 1}",
                summary=" ".join(rng.choices(WORDS, k=5)).capitalize(),
                points=rng.choice([1, 2, 3, 5, 8, 13]),
                value=rng.randrange(1, 200) / 2,
                team=rng.choice(TEAMS),
                blockers=rng.sample(earlier, min(len(earlier), rng.choice([0, 0, 1, 2]))),
                epic=f"Epic {rng.randrange(rows // ITEMS_IN_AN_EPIC)}",
            )
        )
    return items


def capacity(items: list[Item]) -> int:
    """For each team, about a third of its points."""
    return 2 * len(items) // len(TEAMS)


def save_table(name: str, rows: list[list[object]]) -> str:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    with (SCRATCH / f"{name}.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return f"{name}.csv"


def save_sheet(name: str, rows: list[list[object]]) -> str:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    with xlsxwriter.Workbook(SCRATCH / f"{name}.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return f"{name}.xlsx"


def with_tables(items: list[Item], saved: Callable[[str, list[list[object]]], str] = save_table) -> Path:
    rows: list[list[object]] = [
        ["Issue key", "Summary", "Story Points", "Business Value", "Team", "Blocked by", "Epic"]
    ]
    for item in items:
        blockers = ";".join(item.blockers)
        rows.append([item.key, item.summary, item.points, item.value, item.team, blockers, item.epic])
    teams: list[list[object]] = [["Team", "Capacity"], *([team, capacity(items)] for team in TEAMS)]
    file = saved(f"backlog-{len(items)}", rows)
    text = FROM_TABLES.replace("BACKLOG", file).replace("TEAMS", saved(f"teams-{len(items)}", teams))
    return save(file.replace(".", "-"), DECLARATIONS + text)


def written_out(items: list[Item]) -> Path:
    """Each `for` as its block, once for each row."""
    lines = []
    epics: dict[str, list[str]] = {}
    for item in items:
        body = f'points = {item.points}; value = {item.value}; team = "{item.team}";'
        if item.blockers:
            body += f" requires {' and '.join(f'`{key}`' for key in item.blockers)};"
        lines.append(f'task `{item.key}` "{item.summary}" {{ {body} }}')
        epics.setdefault(item.epic, []).append(f"`{item.key}`")
    for epic, keys in epics.items():
        lines.append(f"requirement `{epic}` {{ Reward = 100; }}")
        lines.append(f"refines `{epic}` {{ {', '.join(keys)}; }}")
    lines += [f'constraint sum(points where team == "{team}") <= {capacity(items)};' for team in TEAMS]
    return save(f"written-out-{len(items)}", DECLARATIONS + "\n".join(lines))


def in_turns(command: list[str], paths: list[Path], rounds: int = ROUNDS) -> list[Run]:
    """Each model's run with the median time. They take turns, so that all meet the same machine."""
    runs: dict[Path, list[Run]] = {path: [] for path in paths}
    for _ in range(rounds):
        for path in paths:
            run = cgm(*command, path)
            if run.code != 0:
                sys.exit(f"{path}: exit {run.code} {run.err[:500]}")
            runs[path].append(run)
    return [median(runs[path]) for path in paths]


def median(runs: list[Run]) -> Run:
    seconds = statistics.median_low(run.seconds for run in runs)
    return next(run for run in runs if run.seconds == seconds)


def ensure_same_optimum(first: Run, second: Run) -> None:
    optima = [run.document()["realizations"][0]["objectives"] for run in (first, second)]
    if optima[0] != optima[1]:
        sys.exit(f"the optimum is {optima[0]} with tables, and {optima[1]} written out")


def checking() -> None:
    few = backlog(60)
    ensure_same_optimum(cgm("solve", with_tables(few), "--json"), cgm("solve", written_out(few), "--json"))
    items = backlog(10_000)
    paths = [with_tables(items), written_out(items), with_tables(backlog(100_000))]
    table, plain, large = in_turns(["check", "--no-solve"], paths)
    what = f"Checking 10,000 rows ({table.seconds:.3f} s), against written out ({plain.seconds:.3f} s)"
    target(what, table.seconds / plain.seconds, 1.5)
    target(f"Time for 100,000 rows ({large.seconds:.2f} s)", large.seconds / table.seconds, 15)
    target(f"Memory for 100,000 rows ({large.mebibytes:.0f} MiB)", large.mebibytes / table.mebibytes, 15)


def sheets() -> None:
    few = backlog(60)
    ensure_same_optimum(
        *(cgm("solve", path, "--json") for path in (with_tables(few, save_sheet), written_out(few)))
    )
    items = backlog(10_000)
    paths = [with_tables(items, save_sheet), with_tables(items), with_tables(backlog(100_000), save_sheet)]
    sheet, table, large = in_turns(["check", "--no-solve"], paths)
    what = f"Checking a sheet of 10,000 rows ({sheet.seconds:.3f} s), against its CSV ({table.seconds:.3f} s)"
    target(what, sheet.seconds / table.seconds, 2)
    target(f"Time for a sheet of 100,000 rows ({large.seconds:.2f} s)", large.seconds / sheet.seconds, 15)
    target(f"Memory for that sheet ({large.mebibytes:.0f} MiB)", large.mebibytes / sheet.mebibytes, 15)


def find(folders: list[Path], name: str) -> Path | None:
    return next((path for folder in folders for path in folder.rglob("*.cgm") if path.match(name)), None)


def staging(folders: list[Path]) -> None:
    """One plan for three releases: with `stages`, and with a task for each item and release."""
    roadmap = find(folders, "shop/roadmap.cgm")
    releases = find(folders, "trials/releases.cgm")
    if roadmap and releases:
        staged, plain = in_turns(["solve", "--json"], [roadmap, releases])
        ensure_same_optimum(staged, plain)
        what = f"Solving `roadmap` ({staged.seconds:.2f} s), against `releases` ({plain.seconds:.2f} s)"
        target(what, staged.seconds / plain.seconds, 2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="folders in which to look for the roadmap")
    folders = parser.parse_args().folders
    header("Target", "Measured", "At most", "")
    checking()
    sheets()
    staging(folders)


if __name__ == "__main__":
    main()
