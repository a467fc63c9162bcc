"""The Lexicon Interchange Format, which FLEx, WeSay and The Combine exchange."""

import html
import re
import uuid
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime

from lexituner.corpus.corrections import Hunk, patched
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.lexicons.articles import Article, ArticleDocument, Field, articles_of, misreads
from lexituner.formats.lexicons.document import Changes
from lexituner.formats.lexicons.format import FORMATS, LexiconFormat, Record
from lexituner.formats.lexicons.reading.choices import choices_for
from lexituner.formats.source import Source
from lexituner.formats.xml import Element, XmlFile, escape
from lexituner.lexicon.alphabets import alphabet_of
from lexituner.lexicon.entries import Entry, Sense

_AUDIO = re.compile(r"(?i).*-x-audio")
_PHONETIC = re.compile(r"(?i).*-fon(ipa|xsamp|napa|upa)\b.*")
_UNKNOWN = "qaa"
"""The tag by which FLEx knows a language that has no code."""


class LiftDocument(ArticleDocument[Element]):
    """Of several writing systems the commonest is read: one for headwords, one for phones and one for glosses."""

    def __init__(self, source: Source) -> None:
        super().__init__(source.path)
        self._xml = XmlFile(source.text, source.path)
        entries = [entry for entry in self._xml.root.all("entry") if "dateDeleted" not in entry.attributes]
        written, said, glossed = (
            _languages([form for entry in entries for path in paths for form in entry.all(*path)])
            for paths in (
                [("lexical-unit", "form")],
                [("pronunciation", "form")],
                [("sense", "gloss"), ("sense", "definition", "form")],
            )
        )
        self._spelling = min(written, key=_is_phonetic, default=_UNKNOWN)
        phonetic = [tag for tag in (*said, *written) if _is_phonetic(tag)]
        self._phonetic = next(iter(phonetic + said), f"{self._spelling}-fonipa")
        self._glossing = next(iter(glossed), "en")
        self.take(filter(None, map(self._article, entries)), choices_for(source).cut)
        self.layout = f"the word in {self._spelling}; the phones in {self._phonetic}, {self.notation}"
        if others := [tag for tag in dict.fromkeys(phonetic + said) if tag != self._phonetic]:
            cause = f"The pronunciations in {self._phonetic} are read, and not those in {', '.join(others)}."
            self.problems.append(Problem("skipped writing system", cause, "Export only the one to check.", self.path))

    def _article(self, entry: Element) -> Article[Element] | None:
        forms = [form for form in entry.all("lexical-unit", "form") if form.words and not _is_audio(form)]
        if not (
            head := min(forms, key=lambda form: (_tag(form) != self._spelling, _is_phonetic(_tag(form))), default=None)
        ):
            self.skip(entry.line, "skipped line", "The entry has no lexical unit.", "Give it one, or remove it.")
            return None
        own = [form for form in entry.all("pronunciation", "form") if _tag(form) == self._phonetic]
        # A headword that is its own transcription is its pronunciation only until it gets another.
        of_head = [form for form in forms if _tag(form) == self._phonetic and not (form is head and own)]
        senses = [inner for sense in entry.all("sense") for inner in (sense, *sense.all("subsense"))]
        kinds = (info.attributes.get("value", "") for sense in senses for info in sense.all("grammatical-info"))
        sounds = [media.attributes.get("href", "") for media in entry.all("pronunciation", "media")]
        for path in (("lexical-unit", "form"), ("pronunciation", "form")):
            sounds += [form.words for form in entry.all(*path) if _is_audio(form)]
        sense = Sense(
            entry.attributes.get("guid") or entry.attributes.get("id", ""),
            entry.attributes.get("order", "").lstrip("0"),
            gloss="; ".join(dict.fromkeys(filter(None, map(self._gloss, senses)))),
            part_of_speech=", ".join(dict.fromkeys(filter(None, kinds))),
            sounds=tuple(filter(None, sounds)),
        )
        return Article(head.words, sense, entry.line, entry, head, [Field(form.words, form) for form in of_head + own])

    def _gloss(self, sense: Element) -> str:
        forms = [form for form in sense.all("gloss") + sense.all("definition", "form") if form.words]
        return min(forms, key=lambda form: _tag(form) != self._glossing).words if forms else ""

    def rewrite(self, changes: Changes) -> str | bytes:
        return self._xml.encodable(patched(self._xml.content, self.hunks(changes)))

    def with_media(self, names: Mapping[Entry, str]) -> str | bytes:
        """The file, with a sound file for each of these entries."""
        hunks = []
        for article in self.articles:
            entry, own = article.place, list[Hunk]()
            for field in article.fields:
                said = (Entry(article.word, phones).in_sense(article.sense) for _, phones in self._read(field))
                wanted = [name for each in said if (name := names.get(each)) and name not in article.sense.sounds]
                if media := "".join(f'<media href="{html.escape(name)}"/>' for name in wanted):
                    is_held = any(field.place in holder.children for holder in entry.all("pronunciation"))
                    last = field.place if is_held else (entry.all("pronunciation") or entry.all("lexical-unit"))[-1]
                    own.append(
                        self._xml.following(last, media if is_held else f"<pronunciation>{media}</pronunciation>")
                    )
            hunks += [*own, *self.touched(article)] if own else []
        return self._xml.encodable(patched(self._xml.content, hunks))

    def respelt(self, article: Article[Element], word: str) -> Iterator[Hunk]:
        yield self._filled(article.headword, word)

    def pronounced(self, article: Article[Element], texts: list[str], more: list[str]) -> Iterator[Hunk]:
        xml, entry = self._xml, article.place
        holders = entry.all("pronunciation")
        for (former, form), text in zip(article.fields, texts, strict=True):
            holder = next((each for each in holders if each.children == [form]), None)
            if form is article.headword:
                more = [text, *more]
            elif text != former:
                yield self._filled(form, text) if text else xml.removed(holder or form)
        # FLEx makes one that holds only the recording.
        bare = [each for each in holders if each.children and self._phonetic not in map(_tag, each.all("form"))]
        if more and bare:
            first = bare[0].children[0]
            yield Hunk(first.start, first.start, _form(self._phonetic, more[0]) + xml.indent(first))
        for text in more[bool(bare) :]:
            last = (holders or entry.all("lexical-unit"))[-1]
            yield xml.following(last, f"<pronunciation>{_form(self._phonetic, text)}</pronunciation>")

    def touched(self, article: Article[Element]) -> Iterator[Hunk]:
        """FLEx passes over an entry whose date it has seen."""
        yield self._xml.with_attribute(article.place, "dateModified", _now())

    def removed(self, article: Article[Element]) -> Iterator[Hunk]:
        yield self._xml.removed(article.place)

    def added(self, word: str, sense: Sense, texts: list[str], twin: Article[Element] | None) -> Iterator[Hunk]:
        last = twin.place if twin else self._xml.root.children[-1]
        lines = _entry(word, sense, texts, (self._spelling, self._phonetic, self._glossing))
        yield self._xml.following(last, self._xml.indent(last).join(lines))

    def _filled(self, form: Element, text: str) -> Hunk:
        if holders := form.all("text"):
            return self._xml.filled(holders[0], escape(text))
        return self._xml.filled(form, f"<text>{escape(text)}</text>")


def _tag(form: Element) -> str:
    return form.attributes.get("lang", "")


def _is_audio(form: Element) -> bool:
    return bool(_AUDIO.fullmatch(_tag(form)))


def _is_phonetic(tag: str) -> bool:
    return bool(_PHONETIC.fullmatch(tag))


def _languages(forms: list[Element]) -> list[str]:
    """The commonest first."""
    return [tag for tag, _ in Counter(_tag(form) for form in forms if form.words and not _is_audio(form)).most_common()]


def _now() -> str:
    return f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"


def _form(tag: str, text: str, name: str = "form") -> str:
    return f'<{name} lang="{html.escape(tag)}"><text>{escape(text)}</text></{name}>'


def _entry(word: str, sense: Sense, texts: list[str], tags: tuple[str, str, str]) -> list[str]:
    """`tags` are the writing systems of headword, phones and gloss."""
    try:
        guid = uuid.UUID(sense.id)
    except ValueError:
        guid = uuid.uuid4()
    order = f' order="{sense.homograph}"' if sense.homograph.isdecimal() else ""
    media = "".join(f'<media href="{html.escape(sound)}"/>' for sound in sense.sounds)
    forms = [_form(tags[1], text) for text in texts] or [""] * bool(media)
    kind = sense.part_of_speech and f'<grammatical-info value="{html.escape(sense.part_of_speech)}"/>'
    meaning = kind + (sense.gloss and _form(tags[2], sense.gloss, "gloss"))
    return [
        f'<entry id="{html.escape(word)}_{guid}" guid="{guid}"{order} dateCreated="{_now()}" dateModified="{_now()}">',
        f"<lexical-unit>{_form(tags[0], word)}</lexical-unit>",
        *(f"<pronunciation>{form}{media * (not place)}</pronunciation>" for place, form in enumerate(forms)),
        *[f"<sense>{meaning}</sense>"] * bool(meaning),
        "</entry>",
    ]


def _write(records: Sequence[Record], problems: list[Problem]) -> str:
    alphabet = alphabet_of({phone for entry, _ in records for phone in entry.phones})
    kind = {"ipa": "fonipa", "letters": "fonipa", "x-sampa": "fonxsamp"}.get(alphabet, f"x-{alphabet}")
    tags = _UNKNOWN, f"{_UNKNOWN}-{kind}", "en"
    lines = [line for each, texts in articles_of(records) for line in _entry(each.word, each.sense, texts, tags)]
    cause = f"The writing systems are given as {tags[0]} for words, {tags[1]} for phones and {tags[2]} for glosses."
    problems.append(Problem("conversion", cause, "Put your project's own in their place before FLEx imports it."))
    opening = ['<?xml version="1.0" encoding="UTF-8"?>', '<lift version="0.13" producer="LexiTuner">']
    return "\n".join([*opening, *lines, "</lift>", ""])


def _read(source: Source) -> LiftDocument:
    if not _recognises(source):
        raise LexiTunerError("This is not a LIFT file.", "In FLEx, export the full lexicon as LIFT.", source.path)
    return LiftDocument(source)


def _recognises(source: Source) -> bool:
    return bool(re.match(r"(?s)\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*)*+<lift[\s>]", source.head))


FORMATS.register(
    LexiconFormat(
        name="lift",
        title="LIFT",
        suffixes=(".lift",),
        recognises=_recognises,
        read=_read,
        write=_write,
        holds=("spaces", "senses"),
        misreads=misreads,
    ),
    order=55,
)
