"""ELAN's annotation documents with a tier of utterances for each speaker."""

from collections.abc import Iterator
from pathlib import Path, PureWindowsPath
from xml.etree.ElementTree import Element

from lexituner.errors import Problem
from lexituner.formats.elan import (
    annotations_of,
    elan_document,
    is_elan,
    linked_media,
    origin_in,
    slot_times,
    tier_spans,
    timed_tiers,
)
from lexituner.formats.source import Source
from lexituner.formats.transcripts.format import FORMATS, IN_XML, TranscriptFormat, Writing
from lexituner.formats.transcripts.passages import AudioNames, Passage, without_suffix
from lexituner.formats.transcripts.tiers import TextTier, has_phones, speech_of


def _read(source: Source, names: AudioNames, problems: list[Problem]) -> Iterator[Passage]:
    root = elan_document(source)
    problems += source.text.problems
    audio, origin = _linked_audio(root, source.path, names)
    times, annotations = slot_times(source, origin), annotations_of(root)
    types = root.iter("LINGUISTIC_TYPE")
    coded = {each.get("LINGUISTIC_TYPE_ID") for each in types if each.get("CONTROLLED_VOCABULARY_REF")}
    tiers = []
    for tier in root.iter("TIER"):
        name, kind = tier.get("TIER_ID", ""), tier.get("LINGUISTIC_TYPE_REF", "")
        spans, untimed = tier_spans(tier, annotations, times)
        tiers.append(TextTier(name, spans, tier.get("PARTICIPANT", ""), tier.get("PARENT_REF"), kind, kind in coded))
        if untimed and not tier.get("PARENT_REF"):
            cause = f"{untimed!r} in the tier {name!r} has no times, and is left out."
            problems.append(Problem("skipped line", cause, "Align it in ELAN.", source.path))
    for passage in speech_of(tiers, source.path, problems):
        yield passage._replace(audio=audio)


def _linked_audio(root: Element, path: Path, names: AudioNames) -> tuple[str | None, str]:
    """The linked file that is among the audio, unless the document is named after it, and its origin in milliseconds.

    The origin is the time in that file at which the document's time begins.
    """
    links, own = linked_media(root), AudioNames([path])
    present = next((url for url, _ in sorted(links, key=lambda link: link[0] not in own) if url in names), None)
    stem = path.stem if present is None else PureWindowsPath(present).stem
    origin = origin_in(
        [each for each in links if each[0] in AudioNames([Path(f"{stem}.wav")])] or links, names.called(stem)
    )
    if present:
        return None if present in own else present, origin
    return None if names.has_stem(path.stem) or not links else without_suffix(links[0][0]), origin


def _is_alignment(source: Source) -> bool:
    """Field linguists also call a tier of whole utterances in phonetic writing `phon`, but that one has no times."""
    return has_phones([tier.get("TIER_ID", "") for tier in timed_tiers(source)])


FORMATS.register(
    TranscriptFormat(
        name="elan",
        title="ELAN document",
        suffixes=(".eaf",),
        recognises=is_elan,
        names_audio=True,
        is_alignment=_is_alignment,
        read=_read,
        writing=Writing(IN_XML),
    ),
    order=10,
)
