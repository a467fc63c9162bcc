"""The W3C's Pronunciation Lexicon Specification."""

import html
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from sys import intern

from lexituner.corpus.corrections import Hunk, patched
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.lexicons.document import Changes, Document, Extras, match_entries, spread
from lexituner.formats.lexicons.format import FORMATS, Clue, LexiconFormat, Record
from lexituner.formats.lexicons.reading.segments import Inventory, split_ipa, split_xsampa
from lexituner.formats.text import Text
from lexituner.formats.xml import Element, XmlFile, escape
from lexituner.lexicon.alphabets import alphabet_of
from lexituner.lexicon.entries import Entry, Phones

_INVENTORY = "phones"
"""The name of the `meta` element in which we list the phones, so that they can be told apart again without spaces."""
_SPLITTERS = {"ipa": split_ipa, "x-sampa": split_xsampa, "sampa": split_xsampa}
_XML = re.compile(r"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?lexicon\b|html\b)")
"""Any XML is taken, so that the reader can say what it is instead."""
_ID = re.compile(r"""\s+xml:id\s*=\s*("[^"]*"|'[^']*')""")
_PARTING = {"ipa": ".", "x-sampa": "-", "sampa": "-"}
"""Each alphabet's own sign for keeping two phones from being read as one. A space would end the word."""


class PlsDocument(Document):
    def __init__(self, text: Text, path: Path) -> None:
        super().__init__(path)
        self._xml = XmlFile(text, path)
        root = self._xml.root
        if root.name != "lexicon":
            raise LexiTunerError(f"This XML is a <{root.name}>, not a PLS <lexicon>.", "Name a lexicon.", path)
        listed = [meta.attributes for meta in root.all("meta") if meta.attributes.get("name") == _INVENTORY]
        self._inventory = Inventory(listed[-1].get("content", "").split()) if listed else None
        self._alphabet = root.attributes.get("alphabet", "ipa").lower()
        lexemes = root.all("lexeme")
        written = [phoneme for lexeme in spread(lexemes) for phoneme in _filled(lexeme, "phoneme")]
        self._spaced = self._inventory is None and 2 * sum(map(self._is_spaced, written)) > len(written)
        self._sources: list[tuple[Element, Element, Element]] = []
        for lexeme in lexemes:
            self._read(lexeme)

    def _read(self, lexeme: Element) -> None:
        graphemes = _filled(lexeme, "grapheme")
        variants = [(each, self._split(each.text, self._alphabet_of(each))) for each in _filled(lexeme, "phoneme")]
        variants = [(element, tuple(map(intern, phones))) for element, phones in variants if phones]
        if len(graphemes) * len(variants) > 10_000:
            cause = "A lexeme has more than 10,000 pairs of spelling and pronunciation."
            raise LexiTunerError(cause, "Split it.", self.path, lexeme.line)
        if not graphemes:
            self.skip(lexeme.line, "skipped line", "The lexeme has no grapheme.", "Give it one, or remove it.")
        elif not variants:
            cause = f"{graphemes[0].words!r} has {'an alias but ' if _filled(lexeme, 'alias') else ''}no phones."
            self.skip(lexeme.line, "word without phones", cause, "Give it a phoneme element to have it checked.")
        for grapheme in graphemes:
            for phoneme, phones in variants:
                self.entries.append(Entry(grapheme.words, phones))
                self._sources.append((lexeme, grapheme, phoneme))

    def _alphabet_of(self, phoneme: Element) -> str:
        return phoneme.attributes.get("alphabet", self._alphabet).lower()

    def _is_spaced(self, phoneme: Element) -> bool:
        pieces, split = phoneme.text.split(), _SPLITTERS.get(self._alphabet_of(phoneme), str.split)
        return len(pieces) > 1 and all(len(split(piece)) <= 2 for piece in pieces)

    def _split(self, text: str, alphabet: str) -> Phones:
        if self._inventory and (phones := self._inventory.split(text)):
            return phones
        if self._spaced or alphabet not in _SPLITTERS or (self._inventory and " " in text.strip()):
            return tuple(piece for piece in text.split() if piece != ".")
        return _SPLITTERS[alphabet](text)

    def _join(self, phones: Phones, alphabet: str) -> str:
        return escape(_joined(phones, alphabet, lambda text: self._split(text, alphabet)))

    def parts_alike(self, phones: Phones) -> bool:
        return self._split(html.unescape(self._join(phones, self._alphabet)), self._alphabet) == phones

    def line(self, index: int) -> int:
        return self._sources[index][2].line

    def extras(self, index: int) -> Extras:
        lexeme, _, phoneme = self._sources[index]
        marked = (e for e in (lexeme, phoneme) if "role" in e.attributes or e.attributes.get("prefer") == "true")
        tags = [self._xml.tag(each)[0] for each in marked]
        marks = [mark for tag in tags for mark in re.findall(r"""(?:role|prefer)\s*=\s*["'][^"']*.""", tag)]
        others = _filled(lexeme, "alias") + _filled(lexeme, "example")
        return Extras(comment=" ".join([*marks, *(each.words for each in others)]))

    def rewrite(self, changes: Changes) -> str | bytes:
        hunks: list[Hunk] = []
        removed: dict[Element, dict[Element, None]] = defaultdict(dict)
        for word, old in self.indices(changes).items():
            sources, slots = [self._sources[at] for at in old], list(match_entries(self.entries, old, changes[word]))
            if not old or any(len(_filled(lexeme, "grapheme")) > 1 for lexeme, _, _ in sources):
                # Other spellings share its lexeme and are to stay as they are, so the word moves to a new one.
                for lexeme, grapheme, _ in sources:
                    removed[lexeme][grapheme] = None
                hunks += self._moved(word, slots, old)
                continue
            for index in set(old) - {index for index, _ in slots}:
                removed[self._sources[index][0]][self._sources[index][2]] = None
            hunks += self._edit_phonemes(slots)
        for lexeme, gone in removed.items():
            left = {child.name for child in lexeme.children if child not in gone and child.words}
            is_empty = "grapheme" not in left or not left & {"phoneme", "alias"}
            hunks += map(self._xml.removed, [lexeme] if is_empty else gone)
        return self._xml.encodable(patched(self._xml.content, hunks))

    def _edit_phonemes(self, slots: list[tuple[int | None, Entry]]) -> list[Hunk]:
        kept = [self._sources[index][2] for index, _ in slots if index is not None]
        if not kept:
            return []
        hunks, like, place = [], kept[0], self._xml.before(kept[0])
        for index, entry in slots:
            if index is None:
                hunks.append(Hunk(place, place, self._element(like, self._join(entry.phones, self._alphabet))))
                continue
            like = self._sources[index][2]
            place = self._xml.after(like)
            if entry.phones != self.entries[index].phones:
                hunks.append(self._xml.filled(like, self._join(entry.phones, self._alphabet_of(like))))
        return hunks

    def _moved(self, word: str, slots: list[tuple[int | None, Entry]], old: list[int]) -> list[Hunk]:
        """A new lexeme after each of the word's former ones, with the same role and the same preferred phoneme."""
        home, phonemes = self._sources[old[0] if old else -1][0], defaultdict[Element, list[str]](list)
        for index, entry in slots:
            home, _, like = (home, None, _filled(home, "phoneme")[0]) if index is None else self._sources[index]
            written = self._join(entry.phones, self._alphabet if index is None else self._alphabet_of(like))
            phonemes[home].append(self._element(like, written, with_attributes=index is not None))
        hunks = []
        for home, parts in phonemes.items():
            inside, end = self._xml.content[home.start : home.end], self._xml.after(home)
            content = self._element(_filled(home, "grapheme")[0], escape(word)) + "".join(parts)
            content += inside[len(inside.rstrip()) :]
            hunks.append(Hunk(end, end, self._element(home, content, with_attributes=bool(old))))
        return hunks

    def _element(self, like: Element, content: str, *, with_attributes: bool = False) -> str:
        """An element with the name, prefix and indentation of another. An id is never copied."""
        tag = self._xml.tag(like)
        return (
            f"{self._xml.indent(like)}{_ID.sub('', tag[0]) if with_attributes else f'<{tag[1]}>'}{content}</{tag[1]}>"
        )


def _filled(lexeme: Element, name: str) -> list[Element]:
    return [child for child in lexeme.all(name) if child.words]


def _joined(phones: Phones, alphabet: str, split: Callable[[str], Phones | None]) -> str:
    """Without spaces, if the alphabet allows that and `split` gets the phones back."""
    if alphabet in _PARTING:
        if split(joined := "".join(phones)) == phones:
            return joined
        parted = phones[0]
        for count, phone in enumerate(phones[1:], 2):
            parted += phone if split(parted + phone) == phones[:count] else _PARTING[alphabet] + phone
        if split(parted) == phones:
            return parted
    return " ".join(phones)


def _write(records: Sequence[Record], problems: list[Problem]) -> str:
    words: dict[str, list[Phones]] = defaultdict(list)
    for entry, _ in records:
        words[entry.word].append(entry.phones)
    symbols = sorted({phone for variants in words.values() for phones in variants for phone in phones})
    alphabet, inventory = _alphabet(symbols), Inventory(symbols)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<lexicon version="1.0" xmlns="http://www.w3.org/2005/01/pronunciation-lexicon"'
        f' alphabet="{alphabet}" xml:lang="{"en-US" if "arpabet" in alphabet else "und"}">',
        f'  <meta name="{_INVENTORY}" content="{html.escape(" ".join(symbols))}"/>',
    ]
    for word, variants in words.items():
        lines += ["  <lexeme>", f"    <grapheme>{escape(word)}</grapheme>"]
        for phones in variants:
            lines.append(f"    <phoneme>{escape(_joined(phones, alphabet, inventory.split))}</phoneme>")
        lines.append("  </lexeme>")
    if alphabet not in _SPLITTERS:
        cause = f"The phones are neither IPA nor X-SAMPA, so the alphabet is given as {alphabet}."
        problems.append(Problem("conversion", cause, "Most speech synthesisers need IPA: convert with --ipa."))
    if "arpabet" not in alphabet:
        cause = 'A lexicon does not say what language it is in, so xml:lang is "und".'
        problems.append(Problem("conversion", cause, "Put the language's code there before a synthesiser reads it."))
    return "\n".join([*lines, "</lexicon>", ""])


def _alphabet(symbols: list[str]) -> str:
    alphabet = alphabet_of(symbols)
    if alphabet == "letters":
        return "ipa" if all(re.fullmatch("[a-z]", symbol) for symbol in symbols) else "x-unknown"
    return {"arpabet": "x-cmu-arpabet", "pinyin": "x-pinyin"}.get(alphabet, alphabet)


FORMATS.register(
    LexiconFormat(
        name="pls",
        title="W3C PLS",
        suffixes=(".pls",),
        recognises=lambda source: bool(_XML.match(source.head)),
        clue=Clue.SYNTAX,
        read=lambda source: PlsDocument(source.text, source.path),
        write=_write,
        holds=("spaces",),
    ),
    order=60,
)
