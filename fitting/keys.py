"""Answer keys: which words of a lexicon are wrong, and what is right for them."""

import csv
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

_VARIANTS = ("variant", "both said", "other said", "homograph")
"""The kinds of error in which the entry is right too."""


class Error(NamedTuple):
    kind: str
    answers: list[tuple[str, ...]]

    @property
    def is_variant(self) -> bool:
        return self.kind in _VARIANTS


class Key(NamedTuple):
    """`unjudged` words are neither right nor wrong. `notation` has spellings of sounds that count as the same."""

    errors: dict[str, Error]
    unjudged: set[str]
    notation: list[tuple[str, str]]

    @classmethod
    def read(cls, folder: Path) -> "Key":
        notation = [(row["written"], row["read as"]) for row in table(folder / "notation.tsv")]
        listing = folder / "unjudged.txt"
        key = cls({}, set(listing.read_text("utf-8").split()) if listing.exists() else set(), notation)
        for row in table(folder / "errors.tsv") or table(folder / "planted.tsv"):
            answers = [tuple(phones.split()) for phones in row["correct"].split(" | ")]
            if key.plain(row.get("planted", "").split()) in map(key.plain, answers):
                key.unjudged.add(row["word"])
            elif row["word"] not in key.unjudged:
                key.errors[row["word"]] = Error(row["kind"], answers)
        return key

    def write(self, folder: Path) -> None:
        errors = [(word, kind, " | ".join(map(" ".join, answers))) for word, (kind, answers) in self.errors.items()]
        write_table(folder / "errors.tsv", [("word", "kind", "correct"), *errors])
        write_table(folder / "notation.tsv", [("written", "read as"), *self.notation])
        (folder / "unjudged.txt").write_text("\n".join(sorted(self.unjudged)), "utf-8")

    def plain(self, phones: Iterable[str]) -> tuple[str, ...]:
        text = unicodedata.normalize("NFC", " ".join(phones))
        for written, read in self.notation:
            text = text.replace(written, read)
        return tuple(text.split())


def table(path: Path) -> list[dict[str, str]]:
    """The rows of a file of tab-separated values, or none if it is not there."""
    lines = path.read_text("utf-8").splitlines() if path.exists() else []
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def write_table(path: Path, rows: Iterable[Iterable[object]]) -> None:
    path.write_text("".join("\t".join(map(str, row)) + "\n" for row in rows), "utf-8")
