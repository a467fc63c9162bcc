"""How a project reads text: as words, and as a source's first pronunciations."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from lexituner.lexicon.entries import Lexicon, Phones

if TYPE_CHECKING:
    from lexituner.lexicon.tokens.readings import Reader

SOUNDED_FILE = "sounded.json"


def reader_for(lexicon: Lexicon, language: str | None, expansions: Path | None) -> "Reader":
    from lexituner.formats.transcripts.expansions import read_expansions
    from lexituner.lexicon.tokens.readings import Reader

    return Reader(lexicon, language, read_expansions(expansions) if expansions and expansions.exists() else None)


@dataclass(frozen=True)
class Sounded:
    """What the spelling table or G2P program, whose digest is `source`, last made of the project's words.

    `phones` are empty for a word that it could not read. The words that are `entered` got their entries from it.
    `remarks` has the kind, cause and remedy of each problem.
    """

    source: str = ""
    title: str = ""
    phones: Mapping[str, Phones] = field(default_factory=dict)
    entered: frozenset[str] = frozenset()
    remarks: tuple[tuple[str, ...], ...] = ()

    @classmethod
    def read(cls, folder: Path) -> "Sounded":
        """Without its file no entry counts as the source's, so none is changed."""
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
            stored = json.loads((folder / SOUNDED_FILE).read_bytes())
            phones = {word: tuple(said.split()) for word, said in stored["phones"].items()}
            remarks = tuple((kind, cause, remedy) for kind, cause, remedy in stored["remarks"])
            return cls(stored["source"], stored["title"], phones, frozenset(stored["entered"]), remarks)
        return cls()

    @cached_property
    def stored(self) -> bytes:
        phones = {word: " ".join(said) for word, said in sorted(self.phones.items())}
        fields = {"source": self.source, "title": self.title, "remarks": self.remarks, "phones": phones}
        return json.dumps(fields | {"entered": sorted(self.entered)}, ensure_ascii=False, indent=0).encode()

    def origin_of(self, word: str, phones: Phones | None) -> str:
        """The source's title, if this pronunciation is its work."""
        return self.title if phones and word in self.entered and self.phones.get(word) == phones else ""
