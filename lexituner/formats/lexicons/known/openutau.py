"""OpenUtau's dictionaries: YAML with `entries`, each of a `grapheme` and its `phonemes`."""

import json
import re
from collections.abc import Iterator
from sys import intern

from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons.format import FORMATS, Clue, LexiconFormat
from lexituner.formats.lexicons.spans import SpanDocument, WrittenEntry
from lexituner.formats.source import Source
from lexituner.formats.yaml import Node, parse_yaml
from lexituner.lexicon.entries import Entry, Phones

_SIGNATURE = re.compile(r"""(?s)(?:^|[\r\n])["']?entries["']?:.{0,2000}?\b(grapheme|phonemes)["']?:""")
_KEYWORDS = frozenset(["no", "yes", "on", "off", "true", "false", "null"])


class OpenUtauDocument(SpanDocument):
    def __init__(self, source: Source) -> None:
        super().__init__(source.text, source.path)
        if "entries" not in (sections := parse_yaml(source).pairs()):
            raise LexiTunerError("The YAML has no `entries`.", "Name an OpenUtau dictionary.", source.path)
        self.take(self._read(source.text.content, sections["entries"][1]))
        self.layout = "a grapheme and a list of phonemes for each entry"

    def _read(self, content: str, entries: Node) -> Iterator[WrittenEntry]:
        self._is_crowded = content[entries.start : entries.start + 1] == "["
        for node in entries.items:
            pairs = node.pairs()
            (_, word), (key, listed) = (pairs.get(name, (node, Node(0, 0))) for name in ("grapheme", "phonemes"))
            texts = [listed.text] if listed.text is not None else [item.text for item in listed.items]
            phones = tuple(intern(phone) for text in texts for phone in (text or "").split())
            if word.text and word.text.strip() and phones and None not in texts and not listed.is_mapping:
                whole = slice(max(content.rfind("-", max(node.start - 200, 0), node.start), entries.start), node.end)
                yield WrittenEntry(
                    Entry(word.text, phones), whole, slice(word.start, word.end), slice(key.end, listed.end)
                )
            else:
                cause = f"The entry {(word.text or '')[:60]!r} is not a grapheme with a list of phonemes."
                self.skip(self.line_of(node.start), "word without phones", cause, "Complete it, or remove it.")

    def written_word(self, word: str) -> str:
        return _scalar(word)

    def written_phones(self, phones: Phones, former: str) -> str:
        if block := re.match(r":[ \t]*((?:\r\n|\r|\n)[ \t]*- )", former):
            return ":" + "".join(block[1] + _scalar(phone) for phone in phones)
        return f": [{', '.join(map(_scalar, phones))}]"


def _scalar(text: str) -> str:
    is_plain = text[:1].isalpha() and text.isalnum() and text.lower() not in _KEYWORDS
    return text if is_plain else json.dumps(text, ensure_ascii=False)


FORMATS.register(
    LexiconFormat(
        name="openutau",
        title="OpenUtau dictionary",
        suffixes=(".yaml", ".yml"),
        owns_suffixes=False,
        recognises=lambda source: bool(_SIGNATURE.search(source.text.content[:500_000])),
        clue=Clue.SYNTAX,
        read=OpenUtauDocument,
    ),
    order=64,
)
