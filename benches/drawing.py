"""How the time to draw the paper's family grows with its size."""

import statistics
from pathlib import Path

import generate
from measure import SCRATCH, cgm, header, row, save, target

ROUNDS = 9
# One copy of the paper's model has 26 elements.
COPIES = {1_000: 39, 10_000: 385}


def layout_seconds(path: Path, ending: str) -> float:
    """What a picture takes beyond DOT, which has the same content and no layout."""

    def seconds(name: str) -> float:
        return cgm("draw", path, "-o", SCRATCH / name).seconds

    return statistics.median(seconds(f"drawn.{ending}") - seconds("drawn.dot") for _ in range(ROUNDS))


def realizable_family(copies: int) -> Path:
    models = (save("drawn", generate.family(copies, seed)) for seed in range(1000))
    return next(path for path in models if cgm("check", path).code == 0)


def reasons_target() -> None:
    """The SVG is the least drawing that a report needs."""
    path = realizable_family(COPIES[1_000])
    commands: list[list[str | Path]] = [
        ["solve", path],
        ["draw", path, "-o", SCRATCH / "drawn.svg"],
        ["draw", path, "-o", SCRATCH / "drawn.html"],
    ]
    rounds = [[cgm(*command).seconds for command in commands] for _ in range(ROUNDS)]
    solve, picture, report = (statistics.median(times) for times in zip(*rounds, strict=True))
    what = f"A report with reasons ({report:.3f} s), against a solve ({solve:.3f} s) and an SVG ({picture:.3f} s)"
    target(what, report / (solve + picture), 5)


def main() -> None:
    header("Elements", "SVG (s)", "Report (s)")
    pictures = {}
    for elements, copies in COPIES.items():
        path = realizable_family(copies)
        pictures[elements] = layout_seconds(path, "svg")
        row(f"{elements:,}", f"{pictures[elements]:.3f}", f"{layout_seconds(path, 'html'):.3f}")
    target("Layout of ten times the elements", pictures[10_000] / pictures[1_000], 15)
    reasons_target()


if __name__ == "__main__":
    main()
