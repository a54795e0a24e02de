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


def main() -> None:
    header("Elements", "SVG (s)", "Report (s)")
    pictures = {}
    for elements, copies in COPIES.items():
        models = (save("drawn", generate.family(copies, seed)) for seed in range(1000))
        path = next(path for path in models if cgm("check", path).code == 0)
        pictures[elements] = layout_seconds(path, "svg")
        row(f"{elements:,}", f"{pictures[elements]:.3f}", f"{layout_seconds(path, 'html'):.3f}")
    target("Layout of ten times the elements", pictures[10_000] / pictures[1_000], 15)


if __name__ == "__main__":
    main()
