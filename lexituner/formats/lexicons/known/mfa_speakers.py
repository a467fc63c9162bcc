"""The Montreal Forced Aligner's YAML that gives each speaker a dictionary. They are read as one lexicon."""

import os
import re
from pathlib import Path

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.lexicons.document import Changes, Document
from lexituner.formats.lexicons.file import read_lexicon
from lexituner.formats.lexicons.format import FORMATS, Clue, LexiconFormat
from lexituner.formats.source import Source, once_per_source
from lexituner.formats.yaml import parse_yaml
from lexituner.lexicon.entries import Entry, Lexicon

_SUFFIXES = (".yaml", ".yml")
_PAIRS = re.compile(r"(?:\s*+(?:#.*+|---|[^\s#-][^:\r\n]*+:[ \t]++[^\s\[{].*+))++\s*+")
_ALL_DICTIONARIES = "nonnative"
"""MFA's name for all the dictionaries together."""


class SpeakersDocument(Document):
    """A correction goes to each dictionary that has what it corrects, and a new word to the default one."""

    reads_back_others = True

    def __init__(self, source: Source) -> None:
        super().__init__(source.path)
        self._content, self._files = source.text.content, [read_lexicon(path) for path in _dictionaries(source)]
        entries: dict[object, Entry] = {}
        for file in self._files:
            self.problems += [problem for problem in file.problems if problem.kind != "phone used once"]
            for entry in file.lexicon:
                entries.setdefault(entry[:2], Entry(*entry))
        self._whole, self.weighs = Lexicon(entries.values()), all(file.weighs for file in self._files)
        self.entries, self.converts_to = list(self._whole), "mfa"
        self.layout = f"the entries of {', '.join(file.path.name for file in self._files)} together"
        if len(self._files) > 1:
            cause = "Each speaker is held against the pronunciations of all the dictionaries."
            remedy = "To check one dictionary by itself, make a project of it and its speakers' recordings."
            self.objections.append(Problem("dictionaries joined", cause, remedy, source.path))

    def line(self, index: int) -> int:
        return 1

    def holds(self, word: str) -> bool:
        return self._files[0].holds(word)

    def rewrite(self, changes: Changes) -> str:
        return self._content

    def rewrite_others(self, changes: Changes) -> dict[Path, bytes]:
        lexicons = [file.lexicon.copy() for file in self._files]
        for word, entries in changes.items():
            was, now = self._whole.entries(word), {entry.phones: entry for entry in entries}
            gone = {entry.phones for entry in was} - now.keys()
            added = [entry for entry in entries if entry.phones not in self._whole.pronunciations(word)]
            for lexicon in [each for each in lexicons if word in each] or lexicons[:1]:
                own = lexicon.entries(word)
                kept = [each if now[each.phones] in was else now[each.phones] for each in own if each.phones in now]
                lexicon.set_entries(word, kept + added * (not gone or len(kept) < len(own)))
        contents = {}
        for file, lexicon in zip(self._files, lexicons, strict=True):
            if any(lexicon.entries(word) != file.lexicon.entries(word) for word in changes):
                contents[file.path], lost = file.render(lexicon)
                self.losses += lost
        return contents


def _recognises(source: Source) -> bool:
    return source.suffix in _SUFFIXES and bool(_PAIRS.fullmatch(source.text.content[:1_000_000]))


@once_per_source
def _dictionaries(source: Source) -> list[Path]:
    """The default first."""
    pairs, found = parse_yaml(source).pairs(), []
    for speaker in sorted(pairs, key=lambda speaker: speaker != "default"):
        if (written := pairs[speaker][1].text or "") != _ALL_DICTIONARIES:
            path, folder = Path(written.replace("\\", "/")), source.path.parent
            models = Path(os.environ.get("MFA_ROOT_DIR", "~/Documents/MFA")).expanduser() / "pretrained_models"
            places = [folder / path, folder / path.name, models / "dictionary" / f"{path.name}.dict"]
            place = next((each for each in places if Path(each).is_file() and each.suffix not in _SUFFIXES), None)
            if place is None:
                line = source.text.content.count("\n", 0, pairs[speaker][0].start) + 1
                cause = f"There is no dictionary {written[:200]!r}, which {speaker[:60]!r} is to use."
                raise LexiTunerError(cause, "Put it beside this file, or correct its path.", source.path, line)
            found.append(place.resolve())
    return list(dict.fromkeys(found))


FORMATS.register(
    LexiconFormat(
        name="mfa-speakers",
        title="MFA's dictionaries by speaker",
        suffixes=_SUFFIXES,
        owns_suffixes=False,
        recognises=_recognises,
        clue=Clue.SYNTAX,
        read=SpeakersDocument,
        includes=lambda source: _dictionaries(source) if _recognises(source) else [],
    ),
    order=66,
)
