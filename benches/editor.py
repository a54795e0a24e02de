"""From a keystroke to diagnostics and to fresh hints, and the server's memory over many edits."""

import argparse
import json
import re
import statistics
import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import generate
from measure import PROGRAMS, cgm, header, row, save, target

STATEMENTS = [
    'task Extra "One more" { cost = 2 * (3 + 4); }',
    "constraint ScheduleManually_7 implies EmailParticipants_12;",
    'attribute risk "What may go wrong"; // To do',
]
TABLE_MODEL = """let rate = 1;
attribute points;
attribute value;
attribute team: text;
for item in "editor-table.csv" {
task item.Key item.Summary {
points = rate * item.Points;
value = item.Value;
team = item.Team;
requires item.`Blocked by`;
}}
maximize value - points;
assert `S-1`;
"""
BETWEEN_KEYS = 0.05


class Delays(NamedTuple):
    """The seconds from one keystroke until its diagnostics, and until a screen of fresh hints."""

    diagnostics: float
    hints: float


class Editor:
    """A client of the real server, with one document open."""

    def __init__(self, path: Path, launcher: Sequence[str] = ()) -> None:
        self.server = subprocess.Popen(
            [*launcher, str(PROGRAMS / "cgm-lsp")], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.document: dict[str, Any] = {"uri": path.resolve().as_uri(), "version": 0}
        self.request("initialize", {"capabilities": {}})
        self.send({"method": "initialized", "params": {}})
        item = {**self.document, "languageId": "cgm", "text": path.read_text()}
        self.send({"method": "textDocument/didOpen", "params": {"textDocument": item}})

    def send(self, message: dict[str, Any]) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def until(self, is_wanted: Callable[[Any], bool]) -> Any:
        assert self.server.stdout
        while True:
            length = int(self.server.stdout.readline().split()[1])
            if is_wanted(message := json.loads(self.server.stdout.read(length + 2))):
                return message

    def request(self, method: str, params: dict[str, Any]) -> Any:
        self.send({"id": 1, "method": method, "params": params})
        return self.until(lambda message: "result" in message)["result"]

    def settle(self) -> tuple[float, list[str]]:
        """The seconds until the first result, and the codes of the first diagnostics."""
        start = time.perf_counter()
        published = self.until(lambda message: "diagnostics" in message["params"])["params"]["diagnostics"]
        status = self.until(lambda message: message["params"].get("state", "solving") != "solving")["params"]
        assert status["state"] != "failed", status["summary"]
        return time.perf_counter() - start, [found["code"] for found in published]

    def close(self) -> None:
        self.server.communicate()

    def replace(self, line: int, columns: range, text: str) -> float:
        """Edits a line, and gives the seconds until its diagnostics."""
        version = self.document["version"] = self.document["version"] + 1
        span = {
            "start": {"line": line, "character": columns.start},
            "end": {"line": line, "character": columns.stop},
        }
        change = {"textDocument": self.document, "contentChanges": [{"range": span, "text": text}]}
        start = time.perf_counter()
        self.send({"method": "textDocument/didChange", "params": change})
        self.until(
            lambda message: "diagnostics" in message["params"] and message["params"].get("version") == version
        )
        return time.perf_counter() - start

    def write(self, line: int, statement: str) -> list[float]:
        """Types a new line key by key, then clears it. Most keys leave it with a syntax error."""
        self.replace(line, range(0), "\n")
        delays = []
        for column, key in enumerate(statement):
            time.sleep(BETWEEN_KEYS)
            delays.append(self.replace(line, range(column, column), key))
        self.replace(line, range(len(statement)), "")
        return delays

    def type(self, line: int, column: int, digit: int) -> Delays:
        """Types over a digit, and waits for the results."""
        start = time.perf_counter()
        diagnosed = self.replace(line, range(column, column + 1), str(digit))
        self.until(lambda message: message["params"].get("state", "solving") != "solving")
        screen = {"start": {"line": line, "character": 0}, "end": {"line": line + 200, "character": 0}}
        hints = self.request("textDocument/inlayHint", {"textDocument": self.document, "range": screen})
        assert hints, "the model has no realization"
        return Delays(diagnosed, time.perf_counter() - start)

    def mebibytes(self) -> float:
        return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(self.server.pid)])) / 1024


def percentile_95(seconds: Iterable[float]) -> float:
    return statistics.quantiles(seconds, n=20)[-1]


def table_model(rows: int) -> Path:
    """A backlog in which every other item needs an earlier one."""
    lines = [
        f"S-{n},Item number {n},{n % 13 + 1},{n * 7 % 20},Team {n % 9},{f'S-{n // 2}' if n % 2 else ''}\n"
        for n in range(rows)
    ]
    path = save("editor-table", TABLE_MODEL)
    path.with_suffix(".csv").write_text("Key,Summary,Points,Value,Team,Blocked by\n" + "".join(lines))
    return path


def with_a_table(rows: int) -> None:
    path = table_model(rows)
    cold = cgm("check", path, "--no-solve", repeats=21).seconds
    editor = Editor(path)
    editor.settle()
    delays = [editor.type(0, len("let rate = "), edit % 9 + 1) for edit in range(40)]
    half_typed = editor.write(6, "requires not `S-17` or item.Points > 3;")

    header(f"In the editor, a table of {rows:,} rows", "Measured", "At most", "")
    row("A cold `cgm check --no-solve` (ms)", f"{1000 * cold:.1f}", "", "")
    diagnostics = percentile_95([*half_typed, *(delay.diagnostics for delay in delays)])
    what = f"Keystroke to diagnostics, 95th percentile (cold checks; {1000 * diagnostics:.1f} ms)"
    target(what, diagnostics / cold, 1.5)
    hints = percentile_95(delay.hints for delay in delays)
    row("Keystroke to fresh hints, 95th percentile (ms)", f"{1000 * hints:.0f}", "", "")
    for what, method, line, before in [
        ("Hover on the `for`", "hover", 4, "f"),
        ("Hover on a column", "hover", 5, "task item.K"),
        ("Completion of columns", "completion", 5, "task item."),
        ("Completion of names", "completion", 12, "assert `S"),
        ("Colours", "semanticTokens/full", 0, ""),
    ]:
        place = {"textDocument": editor.document, "position": {"line": line, "character": len(before)}}
        start = time.perf_counter()
        assert editor.request(f"textDocument/{method}", place), what
        target(f"{what} (ms)", 1000 * (time.perf_counter() - start), 100)
    editor.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", nargs="?", type=Path, help="by default, one of 10,856 nodes is generated")
    parser.add_argument("--edits", type=int, default=1000)
    arguments = parser.parse_args()
    generated = (save("editor", generate.family(201, seed, p=6)) for seed in range(1000))
    path = arguments.model or next(path for path in generated if cgm("check", path).code == 0)
    lines = enumerate(path.read_text().splitlines())
    line, column = next(
        (number, found.end() - 1) for number, text in lines if (found := re.search(r" = \d+", text))
    )

    cold = cgm("check", path, "--no-solve", repeats=21).seconds
    editor = Editor(path)
    delays = []
    memory = []
    for edit in range(arguments.edits):
        delays.append(editor.type(line, column, edit % 10))
        memory.append(editor.mebibytes())
    half_typed = [delay for statement in STATEMENTS for delay in editor.write(line, statement)]
    editor.close()

    header(f"In the editor, {arguments.edits} edits", "Measured", "At most", "")
    row("A cold `cgm check --no-solve` (ms)", f"{1000 * cold:.1f}", "", "")
    # A busy host slows some edits, which moves the percentile below far more than the median.
    usual = statistics.median(delay.diagnostics for delay in delays)
    row(
        f"Keystroke to diagnostics, median (cold checks; {1000 * usual:.1f} ms)",
        f"{usual / cold:.2f}",
        "",
        "",
    )
    diagnostics = percentile_95(delay.diagnostics for delay in delays)
    what = f"Keystroke to diagnostics, 95th percentile (cold checks; {1000 * diagnostics:.1f} ms)"
    target(what, diagnostics / cold, 1)
    typing = percentile_95(half_typed)
    what = f"The same in a half-typed statement (cold checks; {1000 * typing:.1f} ms)"
    target(what, typing / cold, 1)
    hints = percentile_95(delay.hints for delay in delays)
    what = f"Keystroke to fresh hints, 95th percentile (ms; {hints / cold:.1f} cold checks)"
    # On a slow machine, five cold checks take the place of 250 ms.
    target(what, 1000 * hints, max(250, round(5000 * cold)))
    fifth = len(memory) // 5
    early = statistics.median(memory[:fifth])
    late = statistics.median(memory[-fifth:])
    target(f"Memory in the last fifth against the first ({late:.0f} MiB)", late / early, 1.1)
    with_a_table(10_000)


if __name__ == "__main__":
    main()
