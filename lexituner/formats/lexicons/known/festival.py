"""Festival's lexicons and addenda: `("lemon" n (((l eh) 1) ((m ax n) 0)))`. A syllable's stress goes to its vowel."""

import re
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import pairwise
from sys import intern

from lexituner.formats.lexicons.document import Changes, spread
from lexituner.formats.lexicons.format import FORMATS, Clue, LexiconFormat
from lexituner.formats.lexicons.spans import SpanDocument, WrittenEntry
from lexituner.formats.source import Source
from lexituner.lexicon.entries import Entry, Phones, Sense, pronounced
from lexituner.lexicon.senses import numbered_id

_SYLLABLE = re.compile(r"\(\s*+\(([^()]*+)\)\s*+(\d)\s*+\)")
_OPENING = r"""\(\s*+(?P<word>"(?:[^"\\\r\n]|\\.)*+")\s*+"""
_TAG = r"""(?P<tag>[^\s()"]++|\((?:[^()"]|\([^()"]*+\))*+\))\s*+"""
_PHONES = r"""(?P<phones>\((?:\s*+\(\s*+\([^()]*+\)\s*+\d\s*+\))++\s*+\)|\([^()"]*+\))"""
_MORE = r"""(?:\s*+\((?:[^()]|\([^()]*+\))*+\))?\s*+\)"""
_ENTRY = re.compile(rf"(?P<call>\(\s*+lex\.add\.entry\s*+'\s*+)?{_OPENING}{_TAG}{_PHONES}{_MORE}(?(call)\s*+\))")
_SCANNER = re.compile(rf"""{_ENTRY.pattern}|;[^\r\n]*+|(?P<damaged>\(\s*+"[^\r\n]*+)""")
_VOWEL = re.compile("(?i)[aeiou@{&0-9æøœɐɑɒɔəɚɛɜɝɨɪɯʉʊʌʏ]")
_STRESSED = re.compile(r"(.+)(\d)")


class FestivalDocument(SpanDocument):
    def __init__(self, source: Source) -> None:
        super().__init__(source.text, source.path)
        self._tags: list[str] = []
        found = list(self._read(source.text.content))
        self.holds_senses = any(tag != "nil" for tag in self._tags)
        self.take(self._in_senses(found) if self.holds_senses else found)
        self.layout = "Scheme lists, with each syllable's stress put on its vowel"

    def _read(self, content: str) -> Iterator[WrittenEntry]:
        for found in _SCANNER.finditer(content):
            word, written = re.sub(r"\\(.)", r"\1", (found["word"] or "")[1:-1]), found["phones"] or ""
            syllables = _SYLLABLE.findall(written)
            phones = [phone for each in syllables for phone in _stressed(*each)] if syllables else written[1:-1].split()
            if word.strip() and phones:
                self._tags.append(found["tag"])
                spans = (slice(*found.span(group)) for group in (0, "word", "phones"))
                yield WrittenEntry(Entry(word, tuple(map(intern, phones))), *spans)
            elif found[0].startswith(";"):
                self.remarks += 1
            else:
                cause = f"{found[0][:60]!r} is not a word, a part of speech and syllables."
                self.skip(self.line_of(found.start()), "skipped line", cause, "Check its brackets, or remove it.")

    def _in_senses(self, found: list[WrittenEntry]) -> Iterator[WrittenEntry]:
        """Only the words that have a part of speech, since a lexicon may have very many others."""
        tags: dict[str, list[str]] = {
            each.entry.word: [] for each, tag in zip(found, self._tags, strict=True) if tag != "nil"
        }
        for each, tag in zip(found, self._tags, strict=True):
            if (own := tags.get(word := each.entry.word)) is not None:
                own += [tag] * (tag not in own)
                sense = Sense(
                    numbered_id(word, own.index(tag) + 1), part_of_speech=" ".join(tag.split()) * (tag != "nil")
                )
            yield each if own is None else each._replace(entry=each.entry.in_sense(sense))

    def rewrite(self, changes: Changes) -> str | bytes:
        """There is no way to list a word without phones."""
        return super().rewrite({word: pronounced(tuple(entries)) for word, entries in changes.items()})

    def written_word(self, word: str) -> str:
        return '"' + re.sub(r'["\\]', r"\\\g<0>", word) + '"'

    def fresh(self, row: str, entry: Entry) -> str:
        found, tag = _ENTRY.search(row), re.sub(r'[\s()";]+', "_", entry.sense.part_of_speech) or "nil"
        return f"{row[: found.start('tag')]}{tag}{row[found.end('tag') : found.end()]}" if found else row

    def written_phones(self, phones: Phones, former: str) -> str:
        """Consonants between two vowels are parted as they were, or else before the longest onset in the lexicon."""
        if not (old := [tuple(text.split()) for text, _ in _SYLLABLE.findall(former)]):
            return f"({' '.join(phones)})"
        marked = [_STRESSED.fullmatch(phone) for phone in phones]
        bare = tuple(
            found[1] if found and phone not in self._named else phone
            for found, phone in zip(marked, phones, strict=True)
        )
        nuclei = [place for place, found in enumerate(marked) if found] or [_nucleus(bare)]
        kept = {one[_nucleus(one) + 1 :] + _onset(two): len(_onset(two)) for one, two in pairwise(old)}
        cuts = [0]
        for one, two in pairwise(nuclei):
            cluster = bare[one + 1 : two]
            fitting = (size for size in range(len(cluster), 0, -1) if cluster[-size:] in self._onsets or size == 1)
            cuts.append(two - kept.get(cluster, next(fitting, 0)))
        stresses = (found[2] if (found := marked[place]) else "0" for place in nuclei)
        parts = zip(pairwise([*cuts, len(bare)]), stresses, strict=True)
        return "(" + " ".join(f"(({' '.join(bare[start:end])}) {stress})" for (start, end), stress in parts) + ")"

    @cached_property
    def _named(self) -> set[str]:
        """The phones as the file itself writes them."""
        texts = (self._content[self.written(index).phones] for index in spread(list(range(len(self.entries)))))
        return {phone for text in texts for syllable, _ in _SYLLABLE.findall(text) for phone in syllable.split()}

    @cached_property
    def _onsets(self) -> set[Phones]:
        return {_onset(entry.phones) for entry in spread(self.entries)}


@cache
def _stressed(text: str, stress: str) -> list[str]:
    """Some voices name their stressed vowels with a digit already, and a syllable may have no vowel."""
    phones = text.split()
    if phones and _VOWEL.match(vowel := phones[place := _nucleus(tuple(phones))]) and not _STRESSED.fullmatch(vowel):
        phones[place] += stress
    return phones


def _nucleus(phones: Phones) -> int:
    """The first phone that is named like a vowel, or else the last."""
    return next((place for place, phone in enumerate(phones) if _VOWEL.match(phone)), len(phones) - 1)


def _onset(phones: Phones) -> Phones:
    return phones[: _nucleus(phones)]


def _recognises(source: Source) -> bool:
    return source.head.lstrip("\ufeff").startswith("MNCL") or bool(_ENTRY.search(source.text.content[:20_000]))


FORMATS.register(
    LexiconFormat(
        name="festival",
        title="Festival",
        suffixes=(".scm", ".out"),
        owns_suffixes=False,
        recognises=_recognises,
        clue=Clue.SYNTAX,
        read=FestivalDocument,
    ),
    order=62,
)
