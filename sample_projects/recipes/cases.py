"""What a sample is made from: its sentences, and the entries that its lexicon gets wrong on purpose."""

import csv
from pathlib import Path
from typing import NamedTuple

from lexituner.formats.text import read_text
from lexituner.lexicon.entries import Phones

_FOLDER = Path(__file__).parent


class Case(NamedTuple):
    """The lexicon has `listed`, or lacks the word if that is empty. `spoken` is what a reviewer should add."""

    word: str
    listed: Phones
    spoken: Phones
    kind: str


def cases(sample: str) -> dict[str, Case]:
    rows = csv.DictReader(read_text(_FOLDER / f"{sample}-cases.tsv").lines(), delimiter="\t")
    return {
        row["word"]: Case(row["word"], tuple(row["listed"].split()), tuple(row["spoken"].split()), row["kind"])
        for row in rows
    }


def lines(name: str) -> list[str]:
    return read_text(_FOLDER / f"{name}.txt").content.splitlines()
