"""How trouble is told to the user: raised if it stops the work, listed if it does not."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Problem:
    """Something wrong with the user's files. `kind` is a short heading under which like problems are listed."""

    kind: str
    cause: str
    remedy: str = ""
    path: Path | None = None
    line: int | None = None

    def __str__(self) -> str:
        place = ", ".join(str(part) for part in (self.path, self.line and f"line {self.line}") if part)
        return f"{place + ': ' if place else ''}{self.cause} {self.remedy}".rstrip()


class LexiTunerError(Exception):
    """A mistake that the user can mend. `cause` and `remedy` are whole sentences."""

    def __init__(self, cause: str, remedy: str = "", path: Path | None = None, line: int | None = None) -> None:
        super().__init__(cause, remedy, path, line)
        self.cause, self.remedy, self.path, self.line = cause, remedy, path, line

    def as_problem(self, kind: str = "skipped file") -> Problem:
        return Problem(kind, self.cause, self.remedy, self.path, self.line)

    def __str__(self) -> str:
        return str(self.as_problem())


class Cancelled(Exception):
    """The user stopped a long piece of work."""
