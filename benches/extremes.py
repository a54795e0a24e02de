"""Every command on extreme models, under a cap of 1 GiB. It fails on a crash or a wrong refusal."""

import sys

from editor import Editor
from measure import PROGRAMS, SCRATCH, header, row, run_once, save

CAPPED = ["bash", "-c", 'ulimit -v 1048576; exec timeout 120 "$@"', "capped"]
# Each of its 100,000 estimates becomes a real variable for Z3; docs/reliability.md says so.
TOO_LARGE = {("a limit on that sum", "stress")}


def repeat(template: str, count: int, joint: str = "\n") -> str:
    return joint.join(template.format(n=index, next=index + 1) for index in range(count))


def below_the_limits() -> dict[str, str]:
    """Each has a node `T0`."""
    tasks = repeat("task T{n} {{ Penalty = {next}; }}", 100_000)
    return {
        "a chain 100,000 deep": "assert T0; goal T100000;\n"
        + repeat("goal T{n}; refines T{n} {{ T{next}; }}", 100_000),
        "a sum of 100,000 terms": f"{tasks}\nlet s = {repeat('T{n}.Penalty', 100_000, ' + ')};\nminimize s;",
        "a limit on that sum": f"{tasks}\nconstraint {repeat('T{n}.Penalty', 100_000, ' + ')} >= 1000;\nminimize Penalty;",
        "a `oneof` of 10,000": f"{repeat('task T{n} {{ Penalty = {next}; }}', 10_000)}\noneof({repeat('T{n}', 10_000, ', ')});",
        "100 doubling `let`s": "task T0 { Reward = 1; } let x0 = Reward;\n"
        + repeat("let x{next} = x{n} + x{n};", 100)
        + "\nmaximize x100;",
        "a product of 20 choices": repeat("task T{n} {{ Penalty = 1; }}", 20)
        + f"\nlet risk = {repeat('(if T{n} then 0 else 1)', 20, ' * ')};\nminimize Penalty + 5 * risk;",
        "50,000 unknown names": repeat("task T{n}; T{n} conflicts Unknown{n};", 50_000),
    }


def past_the_limits() -> dict[str, tuple[str, str]]:
    """Each with the code of its refusal."""
    for level in range(70):
        save(f"deep{level}", f'import "deep{level + 1}.cgm";' if level < 69 else "")
        save(
            f"twice{level}",
            f'import "twice{level + 1}.cgm" as a; import "twice{level + 1}.cgm" as b;'
            if level < 40
            else "task T;",
        )
    return {
        "a file of 65 MiB": (" " * (65 << 20), "E0002"),
        "brackets 10,000,000 deep": ("constraint " + "(" * 10_000_000, "E0110"),
        "`not` 1,000,000 deep": ("constraint " + "not " * 1_000_000 + "true;", "E0110"),
        "`1e999999999`": ("let x = 1e999999999;", "E0111"),
        "repeated squaring": ("let x0 = 10;\n" + repeat("let x{next} = x{n} * x{n};", 100), "E0111"),
        "imports 70 deep": ('import "deep0.cgm";', "E0503"),
        "imports that double": ('import "twice0.cgm";', "E0504"),
        "loops of 10^10 tasks": ("for i in 1..100000 { for j in 1..100000 { task T[i, j]; } }", "E0504"),
        "a `where` on 10^10 pairs": (
            "for i in 1..100000 { for j in 1..100000 where i < j { task T[i, j]; } }",
            "E0504",
        ),
        "a `where` that keeps 8,000,000": (
            "for i in 1..4000 { for j in 1..4000 where i < j { task T[i, j]; } }",
            "E0504",
        ),
        "patterns of 10^9 names": ("for i in 1..32000 { task T[i]; constraint count(T[*]) <= i; }", "E0504"),
        "5,000,001 nodes": ("task T; refines G {" + "T;" * 5_000_001 + "}", "E0504"),
    }


def imports_past_the_limits() -> dict[str, str]:
    """Each must be refused as too large."""
    root = "features\n R\n  optional\n"
    numbered = root + repeat("   F{n} {{n 1}}", 20_000) + "\n   X\n    optional\n"
    return {
        "piStar: 5,000,001 elements": '{"actors": [], "orphans": [' + "{}," * 5_000_000 + "{}]}",
        "UVL: 5,000,001 constraints": "features\n R\nconstraints\n" + " R\n" * 5_000_001,
        "UVL: 5,000,001 features": root + repeat("   F{n}", 5_000_000),
        "UVL: brackets 1,000,000 deep": f"features\n R\nconstraints\n {'(' * 1_000_000}R{')' * 1_000_000}",
        "UVL: sums that multiply": numbered
        + repeat("     G{n} {{n 1}}", 20_000)
        + "\nconstraints\n"
        + " sum(X, n) > 1\n" * 9_999,
    }


def importing() -> list[str]:
    failures = []
    header("Import", "Seconds", "Most MiB")
    for name, text in imports_past_the_limits().items():
        run = run_once([*CAPPED, str(PROGRAMS / "cgm"), "import", str(save("extreme", text))])
        if run.code != 1 or "E0504" not in run.err:
            failures.append(f"{name}: exit {run.code} {run.err[:200]}")
        row(name, f"{run.seconds:.2f}", f"{run.mebibytes:.0f}")
    return failures


def commands(path: str) -> list[list[str]]:
    plain = [[name, path] for name in ("check", "solve", "test", "analyze")]
    drawn = [["draw", path, "-o", str(SCRATCH / name)] for name in ("extreme.svg", "extreme.html")]
    exported = [["export", path, "--to", name] for name in ("smt2", "lp")]
    return [
        *plain,
        ["solve", path, "--tree"],
        ["explain", path, "T0"],
        ["diff", path, path],
        ["compare", path],
        ["stress", path, "--vary", "Penalty=30%"],
        ["fmt", "--check", path],
        *drawn,
        *exported,
    ]


def main() -> None:
    failures = importing()
    header("Model", "Slowest command", "Seconds", "Most MiB", "In the server (s)")
    cases = {name: (text, "") for name, text in below_the_limits().items()} | past_the_limits()
    for name, (text, code) in cases.items():
        path = save("extreme", text)
        runs = [
            (command[0], run_once([*CAPPED, str(PROGRAMS / "cgm"), *command]))
            for command in commands(str(path))
            if (name, command[0]) not in TOO_LARGE
        ]
        for command, run in runs:
            if run.code not in (0, 1, 3) or (code and command != "fmt" and code not in run.err):
                failures.append(f"{name}, {command}: exit {run.code} {run.err[:200]}")
        editor = Editor(path, CAPPED)
        seconds, codes = editor.settle()
        editor.close()
        if code and code not in codes:
            failures.append(f"{name}, the server: {codes}")
        command, slowest = max(runs, key=lambda entry: entry[1].seconds)
        row(
            name,
            command,
            f"{slowest.seconds:.2f}",
            f"{max(run.mebibytes for _, run in runs):.0f}",
            f"{seconds:.2f}",
        )
    sys.exit("\n".join(failures) or None)


if __name__ == "__main__":
    main()
