"""ELAN's annotation documents. A dependent tier takes its times from the annotations that it refers to."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from operator import attrgetter
from pathlib import Path, PureWindowsPath
from urllib.parse import unquote
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from lexituner.corpus.alignment import Alignment
from lexituner.errors import LexiTunerError
from lexituner.formats.files import write_atomically
from lexituner.formats.source import Source, once_per_source
from lexituner.formats.textgrid import Span

_DOCUMENT = {
    "AUTHOR": "",
    "FORMAT": "3.0",
    "VERSION": "3.0",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:noNamespaceSchemaLocation": "http://www.mpi.nl/tools/elan/EAFv3.0.xsd",
}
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
    for annotation in _in_order(tier.findall("ANNOTATION/*")):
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


def _in_order(listed: list[Element]) -> list[Element]:
    """The parts of a subdivision each name the one before, and may stand in any order in the file."""
    ids, found = {each.get("ANNOTATION_ID") for each in listed} - {None}, dict[Element, None]()
    following = {each.get("PREVIOUS_ANNOTATION"): each for each in listed if each.get("PREVIOUS_ANNOTATION") in ids}
    for first in listed if following else ():
        each = None if first.get("PREVIOUS_ANNOTATION") in ids else first
        while each is not None and each not in found:
            found[each], each = None, following.get(each.get("ANNOTATION_ID"))
    return list(found | dict.fromkeys(listed))


def linked_media(root: Element) -> list[tuple[str, str]]:
    """Each linked file, audio before video, with the millisecond in it at which the document's time begins."""
    media = sorted(root.iter("MEDIA_DESCRIPTOR"), key=lambda each: "audio" not in each.get("MIME_TYPE", ""))
    urls = ((each.get("RELATIVE_MEDIA_URL") or each.get("MEDIA_URL"), each.get("TIME_ORIGIN")) for each in media)
    return [(unquote(url).removeprefix("file:"), origin or "0") for url, origin in urls if url]


def origin_in(links: list[tuple[str, str]], sounds: Sequence[Path]) -> str:
    """For the best of these files of one recording. One that was renamed is known by its ending."""
    for part in (attrgetter("name"), attrgetter("suffix")):
        origins = {part(PureWindowsPath(url)).casefold(): origin for url, origin in reversed(links)}
        if sounds and (found := origins.get(part(sounds[0]).casefold())):
            return found
    return links[0][1] if links else "0"


def write_elan(path: Path, alignments: Sequence[Alignment]) -> None:
    """Tiers named as in `write_textgrid`. Each speaker's phones are included in their words."""
    root = Element("ANNOTATION_DOCUMENT", _DOCUMENT | {"DATE": datetime.now(UTC).isoformat(timespec="seconds")})
    header = SubElement(root, "HEADER", MEDIA_FILE="", TIME_UNITS="milliseconds")
    if audio := alignments[0].recording.audio:
        kind = "audio/x-wav" if audio.suffix.lower() == ".wav" else "audio/*"
        media = SubElement(header, "MEDIA_DESCRIPTOR", MEDIA_URL=audio.absolute().as_uri(), MIME_TYPE=kind)
        with suppress(ValueError):  # On another drive.
            media.set("RELATIVE_MEDIA_URL", f"./{Path(os.path.relpath(audio, path.parent)).as_posix()}")
    order, edges, count = SubElement(root, "TIME_ORDER"), list[tuple[int, Element, str]](), 0
    for alignment in alignments:
        speaker = _legal(alignment.recording.speaker)
        prefix = f"{speaker} - " if len(alignments) > 1 else ""
        for name, intervals in (("words", alignment.words), ("phones", alignment.phones)):
            parent = {"PARENT_REF": f"{prefix}words"} if name == "phones" else {}
            tier = SubElement(
                root, "TIER", parent, LINGUISTIC_TYPE_REF=name, PARTICIPANT=speaker, TIER_ID=prefix + name
            )
            for start, end, label in intervals:
                if round(1000 * start) < round(1000 * end):
                    count += 1
                    timed = SubElement(
                        SubElement(tier, "ANNOTATION"), "ALIGNABLE_ANNOTATION", ANNOTATION_ID=f"a{count}"
                    )
                    SubElement(timed, "ANNOTATION_VALUE").text = _legal(label)
                    edges += [
                        (round(1000 * start), timed, "TIME_SLOT_REF1"),
                        (round(1000 * end), timed, "TIME_SLOT_REF2"),
                    ]
    for number, (time, timed, edge) in enumerate(sorted(edges, key=lambda each: each[0]), 1):
        SubElement(order, "TIME_SLOT", TIME_SLOT_ID=f"ts{number}", TIME_VALUE=str(time))
        timed.set(edge, f"ts{number}")
    SubElement(header, "PROPERTY", NAME="lastUsedAnnotationId").text = str(count)
    SubElement(root, "LINGUISTIC_TYPE", LINGUISTIC_TYPE_ID="words", TIME_ALIGNABLE="true")
    SubElement(root, "LINGUISTIC_TYPE", LINGUISTIC_TYPE_ID="phones", TIME_ALIGNABLE="true", CONSTRAINTS="Included_In")
    SubElement(
        root, "CONSTRAINT", STEREOTYPE="Included_In", DESCRIPTION="Within the parent's interval, with gaps allowed"
    )
    indent(root, "    ")
    write_atomically(path, tostring(root, "UTF-8", xml_declaration=True) + b"\n")


def _legal(text: str) -> str:
    return re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)
