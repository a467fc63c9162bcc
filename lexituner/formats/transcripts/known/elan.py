"""ELAN's annotation documents. A dependent tier takes its times from the annotations that it refers to."""

from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.source import Source, once_per_source
from lexituner.formats.textgrid import Span
from lexituner.formats.transcripts.format import FORMATS, TranscriptFormat
from lexituner.formats.transcripts.passages import AudioNames, Passage, without_suffix
from lexituner.formats.transcripts.tiers import TextTier, has_phones, speech_of

_MAX_DEPTH = 32
"""Of references from one annotation to another."""


@once_per_source
def _document(source: Source) -> Element:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import ParseError, fromstring

    content = source.text.content
    try:
        root: Element = fromstring(content.lstrip())
    except DefusedXmlException as error:
        cause = "The file declares XML entities, which are never expanded."
        raise LexiTunerError(cause, "Write their text out, and remove the DOCTYPE.", source.path) from error
    except ParseError as error:
        cause = f"The XML is not well formed: {str(error).partition(':')[0]}."
        raise LexiTunerError(
            cause, "Mend it there, or save it again from ELAN.", source.path, error.position[0]
        ) from error
    if root.tag != "ANNOTATION_DOCUMENT":
        raise LexiTunerError("This XML is not an ELAN document.", "Check that ELAN opens it.", source.path)
    return root


def _read(source: Source, names: AudioNames, problems: list[Problem]) -> Iterator[Passage]:
    root = _document(source)
    problems += source.text.problems
    try:
        audio, origin = _linked_audio(root, source.path, names)
        slots = {slot.get("TIME_SLOT_ID"): slot.get("TIME_VALUE") for slot in root.iter("TIME_SLOT")}
        times = {name: (int(value) + origin) / 1000 for name, value in slots.items() if value}
    except (ValueError, OverflowError) as error:
        cause = "A time is not a whole number of milliseconds."
        raise LexiTunerError(cause, "Save the file again from ELAN.", source.path) from error
    annotations = {each.get("ANNOTATION_ID"): each for each in root.iterfind("TIER/ANNOTATION/*")}
    types = root.iter("LINGUISTIC_TYPE")
    coded = {each.get("LINGUISTIC_TYPE_ID") for each in types if each.get("CONTROLLED_VOCABULARY_REF")}
    tiers = []
    for tier in root.iter("TIER"):
        name, kind = tier.get("TIER_ID", ""), tier.get("LINGUISTIC_TYPE_REF", "")
        spans, untimed = _spans(tier, annotations, times)
        tiers.append(TextTier(name, spans, tier.get("PARTICIPANT", ""), tier.get("PARENT_REF"), kind, kind in coded))
        if untimed and not tier.get("PARENT_REF"):
            cause = f"{untimed!r} in the tier {name!r} has no times, and is left out."
            problems.append(Problem("skipped line", cause, "Align it in ELAN.", source.path))
    for passage in speech_of(tiers, source.path, problems):
        yield passage._replace(audio=audio)


def _linked_audio(root: Element, path: Path, names: AudioNames) -> tuple[str | None, int]:
    """The linked file that is among the audio, unless the document is named after it, and its origin in milliseconds.

    The origin is the time in that file at which the document's time begins.
    """
    links = [
        (unquote(url).removeprefix("file:"), int(media.get("TIME_ORIGIN") or 0), "audio" in media.get("MIME_TYPE", ""))
        for media in root.iter("MEDIA_DESCRIPTOR")
        if (url := media.get("RELATIVE_MEDIA_URL") or media.get("MEDIA_URL"))
    ]
    links.sort(key=lambda link: not link[2])
    own = AudioNames([path])
    for url, origin, _ in sorted(links, key=lambda link: link[0] not in own):
        if url in names:
            return None if url in own else url, origin
    return None if names.has_stem(path.stem) or not links else without_suffix(links[0][0]), 0


def _spans(
    tier: Element, annotations: dict[str | None, Element], times: dict[str | None, float]
) -> tuple[list[Span], str]:
    """The tier's annotations, and the first text that has no times. Those that subdivide one stretch are joined."""
    spans: list[Span] = []
    texts: list[str] = []
    untimed, start, last = "", None, None
    for annotation in tier.iterfind("ANNOTATION/*"):
        text, timed = annotation.findtext("ANNOTATION_VALUE", ""), annotation
        for _ in range(_MAX_DEPTH):
            if (referred := annotations.get(timed.get("ANNOTATION_REF", ""))) is None:
                break
            timed = referred
        if timed is last and spans and not texts:
            spans[-1] = spans[-1][0], spans[-1][1], f"{spans[-1][2]} {text}"
            continue
        last = timed
        first, end = (times.get(timed.get(edge)) for edge in ("TIME_SLOT_REF1", "TIME_SLOT_REF2"))
        if first is not None:
            untimed, start, texts = untimed or " ".join(texts), first, []
        texts.append(text)
        if start is not None and end is not None:
            spans.append((start, end, " ".join(texts)))
            start, texts = None, []
    return spans, (untimed or " ".join(texts)).strip()[:40]


def _is_alignment(source: Source) -> bool:
    try:
        # Field linguists also call a tier of whole utterances in phonetic writing `phon`.
        timed = [tier for tier in _document(source).iter("TIER") if tier.find("*/ALIGNABLE_ANNOTATION") is not None]
    except LexiTunerError:
        return False
    return has_phones([tier.get("TIER_ID", "") for tier in timed])


FORMATS.register(
    TranscriptFormat(
        name="elan",
        title="ELAN document",
        suffixes=(".eaf",),
        recognises=lambda source: "<ANNOTATION_DOCUMENT" in source.head,
        names_audio=True,
        is_alignment=_is_alignment,
        read=_read,
    ),
    order=10,
)
