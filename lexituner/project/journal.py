"""edits.jsonl: a file that only grows, a record to a line, each on disk before its edit is confirmed."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from lexituner.errors import Problem
from lexituner.formats.files import reading
from lexituner.lexicon.edits import Edit
from lexituner.project.records import FileChanged, Record, Redo, Undo, Unknown, as_written, decode, encode
from lexituner.store.disk import locked, stamp, writing

JOURNAL_FILE = "edits.jsonl"
LOCK_FILE = ".lock"
_UNFINISHED = b" (unfinished)"


class Journal:
    def __init__(self, folder: Path, name: str = JOURNAL_FILE) -> None:
        self.path = folder / name
        self._read_lines: list[bytes] = []
        self._lines: list[bytes] = []
        self.records: list[Record] = []
        self.problems: list[Problem] = []
        self._stamp: list[int] | None = None
        self._closing = b""
        self._torn = False

    @property
    def lines(self) -> list[bytes]:
        """One for each record, as it was first written. Ancestry rests on these, and never on encoding them again."""
        self._lines += map(as_written, self._read_lines[len(self._lines) :])
        return self._lines

    def digest(self, count: int) -> str:
        """Of so many records from the start."""
        return hashlib.sha1(b"\n".join(self.lines[:count]), usedforsecurity=False).hexdigest()

    @property
    def has_unknown_records(self) -> bool:
        return any(isinstance(record, Unknown) for record in self.records)

    def copies(self) -> list[Path]:
        """What synchronising services make of a journal that was written on two machines."""
        found = (
            self.path.parent.glob(f"{self.path.stem}?*{self.path.suffix}"),
            self.path.parent.glob(f"{self.path.name}?*onflict*"),
        )
        return sorted({path for paths in found for path in paths if path.is_file()})

    def read(self) -> bool:
        """Take in what other programs have written, and say whether there was any. It needs no lock."""
        now = stamp(self.path)
        if now == self._stamp:
            return False
        lines = [b""]
        if now:
            with reading(self.path) as file:
                lines = file.read().split(b"\n")
        records, problems, torn, whole = [], [], False, []
        for number, line in enumerate(lines, 1):
            if line.strip() and not line.rstrip().endswith(_UNFINISHED):
                try:
                    records.append(decode(line))
                    whole.append(line)
                    problems += [self._unknown_line(number)] * isinstance(records[-1], Unknown)
                except (ValueError, RecursionError):
                    torn = number == len(lines)
                    problems.append(self._torn_line(number) if torn else self._damaged_line(number))
        self.records, self.problems, self._stamp, self._torn = records, problems, now, torn
        self._read_lines, self._lines = whole, []
        # A torn line is marked and left in place: nothing is ever cut from the file that could be someone's work.
        self._closing = (_UNFINISHED if torn else b"") + (b"\n" if lines[-1] else b"")
        return True

    @contextmanager
    def exclusive(self) -> Iterator[None]:
        """Keep other programs from writing. Within it, `read` and then `append`."""
        with writing("The edit", self.path), locked(self.path.with_name(LOCK_FILE)):
            yield

    def append(self, records: Sequence[Edit | Undo | Redo | FileChanged]) -> None:
        lines = list(map(encode, records))
        data = self._closing + b"".join(line + b"\n" for line in lines)
        with self.path.open("ab", buffering=0) as file:
            size = file.tell()
            try:
                while data:
                    data = data[file.write(data) :]
                os.fsync(file.fileno())
            except OSError:
                # An edit that was refused must not come back at the next opening.
                with suppress(OSError):
                    file.truncate(size)
                raise
        self.records += records
        self._read_lines += lines
        if self._torn:
            self.problems.pop()
        self._stamp, self._closing, self._torn = stamp(self.path), b"", False

    def _torn_line(self, number: int) -> Problem:
        cause = "The last line was cut short, as when a program is stopped while it writes. It is left out."
        return Problem("unfinished edit", cause, "That edit was never confirmed; all others stand.", self.path, number)

    def _unknown_line(self, number: int) -> Problem:
        cause = "This line is of a kind that a later release writes. It is kept, but has no effect here."
        return Problem("later edit", cause, "Upgrade LexiTuner.", self.path, number)

    def _damaged_line(self, number: int) -> Problem:
        cause = "This line is damaged and is left out; the edits on all other lines stand."
        return Problem("damaged edit", cause, "Restore the line from a backup, or delete it.", self.path, number)
