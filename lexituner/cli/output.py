"""Results to standard output; progress and warnings to standard error."""

import json
import math
import re
import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import TYPE_CHECKING, Any

from lexituner.cli.options import TableFormat
from lexituner.errors import Problem

if TYPE_CHECKING:
    from lexituner.progress import Progress

Cell = str | int | float | bool | None

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_PROBLEMS_OF_A_KIND = 5
_LEGEND = {
    "gain": "gain: how much better it fits an instance than the entry does, as a log likelihood.",
    "wins": "wins: the instances that it fits better.",
    "won": "won: the other word's instances that these phones fit better than its own.",
    "npost": "npost (CM_npost): how surely the expected phones are heard; 0 is a perfect fit, and lower is worse.",
}


def print_table(
    columns: Sequence[str], rows: Iterable[Sequence[Any]], format: TableFormat, limit: int = 0, *, total: int = 0
) -> None:
    """A cell is text, a number, None for no value, or a tuple of phones. A `limit` of 0 is every row.

    `total` is how many rows there would be, if they were cut short already.
    """
    rows = iter(rows)
    cells = [[_cell(value) for value in row] for row in islice(rows, limit or None)]
    if format == TableFormat.JSON:
        objects = [json.dumps(dict(zip(columns, row, strict=True)), ensure_ascii=False) for row in cells]
        lines = ["[", ",\n".join(objects), "]"] if objects else ["[]"]
    elif format == TableFormat.TSV:
        lines = ["\t".join([_quoted(_text(cell, "")) for cell in row]) for row in [columns, *cells]]
        if formula := next((cell for row in cells for cell in row if isinstance(cell, str) and cell[:1] == "="), None):
            tell(f"Warning: a spreadsheet would take {formula[:40]!r} for a formula. Import its column as text.")
    else:
        lines = _aligned(columns, cells)
    print("\n".join(lines), flush=True)
    tell_of_cut(len(cells), max(total, len(cells) + sum(1 for _ in rows)), "rows")
    if format == TableFormat.TABLE and cells and (legend := [_LEGEND[name] for name in columns if name in _LEGEND]):
        tell(" ".join(legend))


def tell_of_cut(shown: int, total: int, things: str) -> None:
    if shown < total:
        tell(f"These are the first {shown:,} of {total:,} {things}, and no fair sample. --limit 0 gives all.")


def tell(message: str) -> None:
    """A line on standard error. Control characters from the user's files do not reach the terminal."""
    print("\n".join(_CONTROLS.sub(" ", line) for line in message.split("\n")), file=sys.stderr, flush=True)


def warn(problems: Iterable[Problem]) -> None:
    """The first few problems of each kind, and how many more there are."""
    seen: Counter[str] = Counter()
    for problem in problems:
        seen[problem.kind] += 1
        if seen[problem.kind] <= _PROBLEMS_OF_A_KIND:
            tell(f"Warning: {problem}")
    for kind, count in seen.items():
        if count > _PROBLEMS_OF_A_KIND:
            tell(f"Warning: {count - _PROBLEMS_OF_A_KIND:,} more of the kind '{kind}'.")


@contextmanager
def progress_bar() -> Iterator["Progress"]:
    """A bar on a terminal; elsewhere a line for each stage, and now and then within a long one."""
    from lexituner.progress import Progress

    if not sys.stderr.isatty():
        yield Progress(_ProgressLines())
        return
    from rich import progress as bars
    from rich.console import Console

    stage = bars.TextColumn("{task.description}", markup=False)
    parts = [stage, bars.BarColumn(), bars.TaskProgressColumn(), bars.TimeRemainingColumn()]
    with bars.Progress(*parts, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=1.0)
        yield Progress(lambda name, done: bar.update(task, description=name, completed=done))


class _ProgressLines:
    def __init__(self) -> None:
        self._stage, self._time = "", 0.0

    def __call__(self, stage: str, done: float) -> None:
        if stage and (stage != self._stage or time.monotonic() - self._time > 15):
            self._stage, self._time = stage, time.monotonic()
            tell(f"{done:4.0%} {stage}")


def _cell(value: Any) -> Cell:
    if type(value) is str:
        return value
    if hasattr(value, "item"):  # One of numpy's numbers.
        value = value.item()
    if isinstance(value, float):
        # A time late in a long recording keeps its milliseconds.
        return (
            (round(value, 3) if abs(value) >= 1000 else float(f"{value:.6g}")) + 0.0 if math.isfinite(value) else None
        )
    if isinstance(value, tuple | list):
        return " ".join(map(str, value))
    return value if value is None or isinstance(value, int) else str(value)


def _text(cell: Cell, number_format: str) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return format(cell, number_format)
    return "" if cell is None else _CONTROLS.sub(" ", str(cell))


def _quoted(text: str) -> str:
    """A reader of CSV would take a cell that begins with a quote to run on to the next one."""
    return '"' + text.replace('"', '""') + '"' if text.startswith('"') else text


def _aligned(columns: Sequence[str], cells: list[list[Cell]]) -> list[str]:
    """Nothing is wrapped or cut, so that a row stays one line for `grep` and a pronunciation can be copied."""
    from rich.cells import cell_len

    padded = []
    for position, name in enumerate(columns):
        column = [row[position] for row in cells]
        texts = [name, *(_text(cell, ".3f") for cell in column)]
        width = max(map(cell_len, texts))
        texts.insert(1, "-" * width)
        is_numeric = any(type(cell) in (int, float) for cell in column)
        spaces = [" " * (width - cell_len(text)) for text in texts]
        padded.append([gap + text if is_numeric else text + gap for text, gap in zip(texts, spaces, strict=True)])
    return ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]
