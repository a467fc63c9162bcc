"""HTK's master label files, and its lone `.rec` and `.lab` files. Times are in units of 100 ns."""

import re
from pathlib import Path

from lexituner.corpus.alignment import SILENCES
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats import htk
from lexituner.formats.alignments.drafts import Draft
from lexituner.formats.alignments.format import FORMATS, AlignmentFormat
from lexituner.formats.alignments.layers import Layer, Layout
from lexituner.formats.source import Source
from lexituner.formats.text import Text

_SIGNATURE = re.compile(r"\s*(#!MLF!#|\d+\s+\d{2,}000\s+\S.*\s+\d{2,}000\s+\d{2,}000\s+\S)")
_SCORE = re.compile(r"-?\d+\.\d*(e[+-]?\d+)?|-\d+")
_CONTEXT = re.compile(r"(?:[^-]+-)?([^+]+)(?:\+.+)?")
_HTK_UNITS = 10_000_000
_LAYOUT = Layout(
    is_listed=True,
    partners=lambda path, beside: beside if re.search("word|phone", path.name) else [],
    without_phones="Align with `HVite -a -m`, which writes both.",
    without_words="Align with `HVite -a -m`, and without W in its -o option.",
    is_usual=False,
)


def _read(source: Source, problems: list[Problem]) -> list[Draft] | Layer:
    """A layer, if the file has only one level of labels. A lone `.rec` or `.lab` file is read as one recording."""
    path = source.path
    rows = _rows(source.text, path)
    timed = {name: lines for name, lines in rows.items() if lines and all(start is not None for start, _, _ in lines)}
    if not timed:
        remedy = "Align again with `HVite -a -m`, and without T in its -o option."
        raise LexiTunerError("The label file has no times.", remedy, path)
    problems += [
        Problem("skipped recording", f"{name} has no times.", "Align it again.", path)
        for name in rows
        if name not in timed
    ]
    levels = max(len(labels) for lines in timed.values() for _, _, labels in lines)
    # Without a right context anywhere, a hyphen is part of a phone's own name, as in TIMIT's `ax-h`.
    in_context = any("+" in label.strip("+") for lines in timed.values() for line in lines for label in line[2])
    drafts = []
    for name, lines in timed.items():
        draft = Draft(name, path, listed=True, duration=(lines[-1][1] or 0.0) or None)
        for start, end, labels in lines:
            # With states, a line that names no phone continues the one before. Likewise for words.
            phone, word = [*labels[1 if levels > 2 else 0 :], None, None][:2]
            span = start or 0.0, end or 0.0
            if phone is not None:
                centre = _CONTEXT.fullmatch(phone) if in_context else None
                draft.phones.append((*span, centre[1] if centre else phone))
            elif draft.phones:
                draft.phones[-1] = draft.phones[-1][0], span[1], draft.phones[-1][2]
            if word is not None:
                draft.words.append((*span, word))
            elif draft.words and draft.phones and draft.phones[-1][2] not in SILENCES:
                draft.words[-1] = draft.words[-1][0], span[1], draft.words[-1][2]
        drafts.append(draft)
    return drafts if levels > 1 else Layer(path, {(draft.name, ""): draft.phones for draft in drafts})


def _rows(text: Text, path: Path) -> dict[str, list[tuple[float | None, float | None, list[str]]]]:
    encoding = "utf-8" if text.encoding.startswith("utf") else text.encoding
    named: list[tuple[str, list[tuple[float | None, float | None, list[str]]]]] = []
    is_master = text.content.lstrip().startswith("#!MLF!#")
    is_open = wanted = not is_master
    if not is_master:
        named.append((path.name, []))
    for line in map(str.strip, text.lines()):
        if not line or line == "#!MLF!#":
            continue
        if line == ".":
            is_open = not is_master
        elif not is_open or (is_master and re.fullmatch(r'"[^"]*\.(lab|rec)"', line)):
            named.append((line.strip("\"'").replace("\\", "/"), []))
            is_open, wanted = not re.search(r'" +[-=]> ', line), True
        elif line == "///":
            wanted = False  # What follows is the next best hypothesis.
        elif wanted:
            fields = htk.STRING.findall(line)
            timed = len(fields) > 2 and all(re.fullmatch(r"[0-9]{1,15}(\.0*)?", field) for field in fields[:2])
            start, end = (float(field) / _HTK_UNITS if timed else None for field in [*fields, ""][:2])
            labels = [fields[2], *(field for field in fields[3:] if not _SCORE.fullmatch(field))] if timed else []
            named[-1][1].append((start, end, [htk.unescape(label, encoding) for label in labels]))
    bases = [re.sub(r"\.\w+$", "", pattern).lstrip("*/") for pattern, _ in named]
    stems = [base.rpartition("/")[2] for base in bases]
    names = stems if len(set(stems)) == len(stems) else bases
    return {name: lines for name, (_, lines) in zip(names, named, strict=True)}


FORMATS.register(
    AlignmentFormat(
        name="mlf",
        title="HTK MLF",
        suffixes=(".mlf",),
        recognises=lambda source: bool(_SIGNATURE.match(source.head)),
        read=_read,
        layout=_LAYOUT,
    ),
    order=50,
)
