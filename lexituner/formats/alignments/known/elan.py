"""ELAN's documents in which both the words and the phones have times."""

from lexituner.errors import Problem
from lexituner.formats.alignments.drafts import Draft
from lexituner.formats.alignments.format import FORMATS, AlignmentFormat
from lexituner.formats.alignments.tiers import by_speaker, role_of
from lexituner.formats.audio import SUFFIXES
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
from lexituner.formats.files import namesakes
from lexituner.formats.source import Source
from lexituner.formats.textgrid import Tier


def _recognises(source: Source) -> bool:
    """Without a timed tier of phones it is a transcript."""
    roles = [role_of(tier.get("TIER_ID", "")) for tier in timed_tiers(source)] if is_elan(source) else []
    return {"words", "phones"} <= {role[1] for role in roles if role}


def _read(source: Source, problems: list[Problem]) -> list[Draft]:
    root = elan_document(source)
    times = slot_times(source, origin_in(linked_media(root), namesakes(source.path, SUFFIXES)))
    annotations, tiers = annotations_of(root), []
    for tier in timed_tiers(source):
        name = tier.get("TIER_ID", "")
        spans = tier_spans(tier, annotations, times)[0]
        if role_of(name) and len(spans) < len(tier.findall("ANNOTATION")):
            cause = f"Some annotations in the tier {name!r} have no times of their own, and count as unknown speech."
            problems.append(Problem("words not aligned", cause, "Align them in ELAN.", source.path))
            spans = [(start, end, "spn" if " " in label else label) for start, end, label in spans]
        tiers.append(Tier(name, spans))
    return by_speaker(tiers, None, source.path, problems)


FORMATS.register(
    AlignmentFormat(
        name="elan", title="ELAN document", suffixes=(".eaf",), owns_suffixes=False, recognises=_recognises, read=_read
    ),
    order=15,
)
