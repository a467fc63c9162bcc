"""The W3C's Pronunciation Lexicon Specification."""

import html
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from sys import intern

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.lexicons.document import Changes, Document, Extras, match_entries, spread
from lexituner.formats.lexicons.format import FORMATS, Clue, LexiconFormat, Record
from lexituner.formats.lexicons.reading.segments import Inventory, split_ipa, split_xsampa
from lexituner.formats.text import UNDECODED, Text, line_at
from lexituner.lexicon.alphabets import alphabet_of
from lexituner.lexicon.entries import Entry, Phones

MAX_NESTING = 64
_escape = partial(html.escape, quote=False)
_INVENTORY = "phones"
"""The name of the `meta` element in which we list the phones, so that they can be told apart again without spaces."""
_SPLITTERS = {"ipa": split_ipa, "x-sampa": split_xsampa, "sampa": split_xsampa}
_XML = re.compile(r"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?lexicon\b|html\b)")
"""Any XML is taken, so that the reader can say what it is instead."""
_START_TAG = re.compile(rb"""<([^\s/>]+)(?:[^>"']|"[^"]*"|'[^']*')*>""")
_ID = re.compile(r"""\s+xml:id\s*=\s*("[^"]*"|'[^']*')""")
_PARTING = {"ipa": ".", "x-sampa": "-", "sampa": "-"}
"""Each alphabet's own sign for keeping two phones from being read as one. A space would end the word."""


@dataclass
class _Element:
    """`start` and `end` are places in the content as UTF-8. `end` is where the closing tag begins."""

    name: str
    start: int
    line: int
    alphabet: str
    is_marked: bool = False
    """Whether it has a role, or is preferred."""
    end: int = 0
    text: str = ""
    children: list["_Element"] = field(default_factory=list)

    def all(self, name: str) -> list["_Element"]:
        return [child for child in self.children if child.name == name and child.text.strip()]


class _Builder:
    """Builds elements that know their place in the file. Entities are refused, and no other file is opened."""

    def __init__(self, path: Path) -> None:
        from defusedxml.ElementTree import XMLParser

        self.parser = XMLParser(target=self, encoding="utf-8")
        self.inventory: Inventory | None = None
        self._expat, self._path = self.parser.parser, path
        self._open = [_Element("", 0, 0, "ipa")]

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        line = self._expat.CurrentLineNumber
        if len(self._open) > MAX_NESTING:
            cause = f"Elements are nested more than {MAX_NESTING} deep."
            raise LexiTunerError(cause, "Check that this is a PLS lexicon.", self._path, line)
        alphabet = attributes.get("alphabet", self._open[-1].alphabet).lower()
        element = _Element(tag.rpartition("}")[2], self._expat.CurrentByteIndex, line, alphabet)
        element.is_marked = "role" in attributes or attributes.get("prefer") == "true"
        if element.name == "meta" and attributes.get("name") == _INVENTORY:
            self.inventory = Inventory(attributes.get("content", "").split())
        self._open[-1].children.append(element)
        self._open.append(element)

    def data(self, text: str) -> None:
        if len(self._open) > 3:
            self._open[3].text += text

    def end(self, tag: str) -> None:
        self._open.pop().end = self._expat.CurrentByteIndex

    def close(self) -> _Element:
        return self._open[0].children[0]


class PlsDocument(Document):
    def __init__(self, text: Text, path: Path) -> None:
        super().__init__(path)
        if stray := UNDECODED.search(text.content):
            line = line_at(text.content, stray.start())
            raise LexiTunerError("The line is not UTF-8, although the rest is.", "Type it again.", path, line)
        body, self._encoding = text.content.lstrip(), text.encoding
        self._lead = text.content[: len(text.content) - len(body)]
        self._data = body.encode()
        self._root, self._inventory = _parse(self._data, path)
        lexemes = [element for element in self._root.children if element.name == "lexeme"]
        written = [phoneme for lexeme in spread(lexemes) for phoneme in lexeme.all("phoneme")]
        self._spaced = self._inventory is None and 2 * sum(map(_is_spaced, written)) > len(written)
        self._sources: list[tuple[_Element, _Element, _Element]] = []
        for lexeme in lexemes:
            self._read(lexeme)

    def _read(self, lexeme: _Element) -> None:
        graphemes = lexeme.all("grapheme")
        variants = [(element, self._split(element.text, element.alphabet)) for element in lexeme.all("phoneme")]
        variants = [(element, tuple(map(intern, phones))) for element, phones in variants if phones]
        if len(graphemes) * len(variants) > 10_000:
            cause = "A lexeme has more than 10,000 pairs of spelling and pronunciation."
            raise LexiTunerError(cause, "Split it.", self.path, lexeme.line)
        if not graphemes:
            self.skip(lexeme.line, "skipped line", "The lexeme has no grapheme.", "Give it one, or remove it.")
        elif not variants:
            cause = f"{_word(graphemes[0])!r} has {'an alias but ' if lexeme.all('alias') else ''}no phones."
            self.skip(lexeme.line, "word without phones", cause, "Give it a phoneme element to have it checked.")
        for grapheme in graphemes:
            for phoneme, phones in variants:
                self.entries.append(Entry(_word(grapheme), phones))
                self._sources.append((lexeme, grapheme, phoneme))

    def _split(self, text: str, alphabet: str) -> Phones:
        if self._inventory and (phones := self._inventory.split(text)):
            return phones
        if self._spaced or alphabet not in _SPLITTERS or (self._inventory and " " in text.strip()):
            return tuple(piece for piece in text.split() if piece != ".")
        return _SPLITTERS[alphabet](text)

    def _join(self, phones: Phones, alphabet: str) -> str:
        return _escape(_joined(phones, alphabet, lambda text: self._split(text, alphabet)))

    def line(self, index: int) -> int:
        return self._sources[index][2].line

    def extras(self, index: int) -> Extras:
        lexeme, _, phoneme = self._sources[index]
        tags = [self._tag(each)[0].decode() for each in (lexeme, phoneme) if each.is_marked]
        marks = [mark for tag in tags for mark in re.findall(r"""(?:role|prefer)\s*=\s*["'][^"']*.""", tag)]
        return Extras(comment=" ".join([*marks, *map(_word, lexeme.all("alias") + lexeme.all("example"))]))

    def rewrite(self, changes: Changes) -> str | bytes:
        edits: list[tuple[int, int, str]] = []
        removed: dict[int, list[_Element]] = defaultdict(list)
        lexemes: dict[int, _Element] = {}
        for word, old in self.indices(changes).items():
            sources = [self._sources[index] for index in old]
            lexemes |= {lexeme.start: lexeme for lexeme, _, _ in sources}
            if not old or any(len(lexeme.all("grapheme")) > 1 for lexeme, _, _ in sources):
                # Other spellings share its lexeme and are to stay as they are, so the word moves to a new one.
                for lexeme, grapheme, _ in sources:
                    removed[lexeme.start].append(grapheme)
                edits += self._moved(word, list(match_entries(self.entries, old, changes[word])), old)
                continue
            slots = list(match_entries(self.entries, old, changes[word]))
            for index in set(old) - {index for index, _ in slots}:
                removed[self._sources[index][0].start].append(self._sources[index][2])
            edits += self._edit_phonemes(slots)
        for start, elements in removed.items():
            lexeme, gone = lexemes[start], {element.start: element for element in elements}
            left = {child.name for child in lexeme.children if child.start not in gone and child.text.strip()}
            is_empty = "grapheme" not in left or not left & {"phoneme", "alias"}
            edits += [(self._before(each), self._after(each), "") for each in ([lexeme] if is_empty else gone.values())]
        pieces, reached = [self._lead], 0
        for start, end, content in sorted(edits, key=lambda edit: edit[:2]):
            pieces += [self._data[reached:start].decode(), content]
            reached = end
        whole = "".join([*pieces, self._data[reached:].decode()])
        return whole if self._encoding.startswith("utf") else whole.encode(self._encoding, "xmlcharrefreplace")

    def _edit_phonemes(self, slots: list[tuple[int | None, Entry]]) -> list[tuple[int, int, str]]:
        kept = [self._sources[index][2] for index, _ in slots if index is not None]
        if not kept:
            return []
        edits, like, place = [], kept[0], self._before(kept[0])
        for index, entry in slots:
            if index is None:
                edits.append((place, place, self._element(like, self._join(entry.phones, self._root.alphabet))))
                continue
            like = self._sources[index][2]
            place = self._after(like)
            if entry.phones != self.entries[index].phones:
                edits.append((self._tag(like).end(), like.end, self._join(entry.phones, like.alphabet)))
        return edits

    def _moved(self, word: str, slots: list[tuple[int | None, Entry]], old: list[int]) -> list[tuple[int, int, str]]:
        """A new lexeme after each of the word's former ones, with the same role and the same preferred phoneme."""
        home, phonemes = self._sources[old[0] if old else -1][0], defaultdict[int, list[str]](list)
        homes = {}
        for index, entry in slots:
            home, _, like = (home, None, home.all("phoneme")[0]) if index is None else self._sources[index]
            written = self._join(entry.phones, self._root.alphabet if index is None else like.alphabet)
            phonemes[home.start].append(self._element(like, written, with_attributes=index is not None))
            homes[home.start] = home
        edits = []
        for start, home in homes.items():
            inside = self._data[home.start : home.end]
            parts = [self._element(home.all("grapheme")[0], _escape(word)), *phonemes[start]]
            content = "".join(parts) + inside[len(inside.rstrip()) :].decode()
            edits.append(
                (self._after(home), self._after(home), self._element(home, content, with_attributes=bool(old)))
            )
        return edits

    def _element(self, like: _Element, content: str, *, with_attributes: bool = False) -> str:
        """An element with the name, prefix and indentation of another. An id is never copied."""
        tag, indent = self._tag(like), self._data[self._before(like) : like.start].decode()
        name = tag[1].decode()
        return f"{indent}{_ID.sub('', tag[0].decode()) if with_attributes else f'<{name}>'}{content}</{name}>"

    def _tag(self, element: _Element) -> re.Match[bytes]:
        tag = _START_TAG.match(self._data, element.start)
        assert tag is not None
        return tag

    def _before(self, element: _Element) -> int:
        start = element.start
        while self._data[start - 1] in b" \t\r\n":
            start -= 1
        return start

    def _after(self, element: _Element) -> int:
        return self._data.index(b">", element.end) + 1


def _parse(data: bytes, path: Path) -> tuple[_Element, Inventory | None]:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import ParseError

    builder = _Builder(path)
    try:
        builder.parser.feed(data)
        root = builder.parser.close()
    except DefusedXmlException as error:
        cause = "The file declares XML entities, which are never expanded."
        raise LexiTunerError(cause, "Write their text out, and remove the DOCTYPE.", path) from error
    except ParseError as error:
        cause = f"The XML is not well formed: {str(error).partition(':')[0]}."
        raise LexiTunerError(cause, "Mend it there.", path, error.position[0]) from error
    if root.name != "lexicon":
        raise LexiTunerError(f"This XML is a <{root.name}>, not a PLS <lexicon>.", "Name a lexicon.", path)
    return root, builder.inventory


def _word(element: _Element) -> str:
    return " ".join(element.text.split())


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


def _is_spaced(phoneme: _Element) -> bool:
    pieces, split = phoneme.text.split(), _SPLITTERS.get(phoneme.alphabet, str.split)
    return len(pieces) > 1 and all(len(split(piece)) <= 2 for piece in pieces)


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
        lines += ["  <lexeme>", f"    <grapheme>{_escape(word)}</grapheme>"]
        for phones in variants:
            lines.append(f"    <phoneme>{_escape(_joined(phones, alphabet, inventory.split))}</phoneme>")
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
