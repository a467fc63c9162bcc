"""edits.jsonl: a file that only grows, a record to a line, each on disk before its edit is confirmed."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lexituner.errors import Problem
from lexituner.formats.files import reading
from lexituner.project.records import Record, decode, encode
from lexituner.store.disk import locked, stamp, writing

JOURNAL_FILE = "edits.jsonl"
LOCK_FILE = ".lock"
_UNFINISHED = b" (unfinished)"


class Journal:
    def __init__(self, folder: Path) -> None:
        self.path = folder / JOURNAL_FILE
        self.records: list[Record] = []
        self.problems: list[Problem] = []
        self._stamp: list[int] | None = None
        self._closing = b""
        self._torn = False

    def read(self) -> bool:
        """Take in what other programs have written, and say whether there was any. It needs no lock."""
        now = stamp(self.path)
        if now == self._stamp:
            return False
        lines = [b""]
        if now:
            with reading(self.path) as file:
                lines = file.read().split(b"\n")
        records, problems, torn = [], [], False
        for number, line in enumerate(lines, 1):
            if line.strip() and not line.rstrip().endswith(_UNFINISHED):
                try:
                    records.append(decode(line))
                except (ValueError, RecursionError):
                    torn = number == len(lines)
                    problems.append(self._torn_line(number) if torn else self._damaged_line(number))
        self.records, self.problems, self._stamp, self._torn = records, problems, now, torn
        # A torn line is marked and left in place: nothing is ever cut from the file that could be someone's work.
        self._closing = (_UNFINISHED if torn else b"") + (b"\n" if lines[-1] else b"")
        return True

    @contextmanager
    def exclusive(self) -> Iterator[None]:
        """Keep other programs from writing. Within it, `read` and then `append`."""
        with writing("The edit", self.path), locked(self.path.with_name(LOCK_FILE)):
            yield

    def append(self, records: list[Record]) -> None:
        data = self._closing + b"".join(encode(record) + b"\n" for record in records)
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
        if self._torn:
            self.problems.pop()
        self._stamp, self._closing, self._torn = stamp(self.path), b"", False

    def _torn_line(self, number: int) -> Problem:
        cause = "The last line was cut short, as when a program is stopped while it writes. It is left out."
        return Problem("unfinished edit", cause, "That edit was never confirmed; all others stand.", self.path, number)

    def _damaged_line(self, number: int) -> Problem:
        cause = "This line is damaged and is left out; the edits on all other lines stand."
        return Problem("damaged edit", cause, "Restore the line from a backup, or delete it.", self.path, number)
