"""ELAN's annotation documents. A dependent tier takes its times from the annotations that it refers to."""

from xml.etree.ElementTree import Element

from lexituner.errors import LexiTunerError
from lexituner.formats.source import Source, once_per_source
from lexituner.formats.textgrid import Span

_MAX_DEPTH = 32
"""Of references from one annotation to another."""


@once_per_source
def elan_document(source: Source) -> Element:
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


def is_elan(source: Source) -> bool:
    return "<ANNOTATION_DOCUMENT" in source.head


def timed_tiers(source: Source) -> list[Element]:
    """Those whose annotations have times of their own. There are none if the document cannot be read."""
    try:
        return [tier for tier in elan_document(source).iter("TIER") if tier.find("*/ALIGNABLE_ANNOTATION") is not None]
    except LexiTunerError:
        return []


def slot_times(source: Source, origin: str | int = 0) -> dict[str | None, float]:
    """In seconds. `origin` is the millisecond of the audio at which the document's time begins."""
    slots = {slot.get("TIME_SLOT_ID"): slot.get("TIME_VALUE") for slot in elan_document(source).iter("TIME_SLOT")}
    try:
        return {name: (int(value) + int(origin)) / 1000 for name, value in slots.items() if value}
    except (ValueError, OverflowError) as error:
        cause = "A time is not a whole number of milliseconds."
        raise LexiTunerError(cause, "Save the file again from ELAN.", source.path) from error


def annotations_of(root: Element) -> dict[str | None, Element]:
    return {each.get("ANNOTATION_ID"): each for each in root.iterfind("TIER/ANNOTATION/*")}


def tier_spans(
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
