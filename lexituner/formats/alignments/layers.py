"""Alignments that may keep words and phones in separate files: CTM, HTK's label files, and TIMIT."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from sys import intern

from lexituner.corpus.alignment import SILENCES
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats import htk
from lexituner.formats.alignments.drafts import POSITION, Draft
from lexituner.formats.audio import SUFFIXES, audio_info
from lexituner.formats.files import namesakes
from lexituner.formats.text import Text
from lexituner.formats.textgrid import Span

_SCORE = re.compile(r"-?\d+\.\d*(e[+-]?\d+)?|-\d+")
_CONTEXT = re.compile(r"(?:[^-]+-)?([^+]+)(?:\+.+)?")
_HTK_UNITS = 10_000_000
_TIMIT_RATE = 16_000


@dataclass
class Layer:
    """One file's words, or its phones, by recording and channel."""

    path: Path
    spans: dict[tuple[str, str], list[Span]]

    def holds_phones(self) -> bool:
        """Told by Kaldi's position marks, else by the file's name, else by how long the intervals last."""
        spans = [span for spans in self.spans.values() for span in spans[:200] if span[2] not in SILENCES][:5000]
        if 2 * sum(1 for span in spans if POSITION.fullmatch(span[2])) > len(spans):
            return True
        name = self.path.suffix.lower() if self.path.suffix.lower() in (".phn", ".wrd") else self.path.name.lower()
        phones, words = (bool(re.search(pattern, name)) for pattern in ("phon|phn", "word|wrd"))
        if phones != words:
            return phones
        lengths = sorted(end - start for start, end, _ in spans)
        return bool(lengths) and lengths[len(lengths) * 3 // 4] < 0.2


def read_ctm(text: Text, path: Path, problems: list[Problem]) -> Layer:
    """An utterance with a damaged line is left out, since the gap would look like a missing phone."""
    spans: dict[tuple[str, str], list[Span]] = defaultdict(list)
    damaged: dict[str, int] = {}
    for number, line in enumerate(text.lines(), 1):
        fields = line.split()
        if not fields or fields[0].startswith((";;", "#")):
            continue
        try:
            name, channel, begin, length, label, *_ = fields
            start = float(begin.replace(",", "."))
            spans[name, channel].append((start, round(start + float(length.replace(",", ".")), 6), intern(label)))
        except ValueError:
            damaged.setdefault(fields[0], number)
    whole = {key: found for key, found in spans.items() if key[0] not in damaged and found}
    cause, remedy = "The line is not `utterance channel start duration label`.", "Mend or remove it."
    if not whole:
        raise LexiTunerError(cause if damaged else "The file is empty.", remedy, path, min(damaged.values(), default=0))
    problems += [
        Problem("skipped recording", f"{cause} {name} is left out.", remedy, path, line)
        for name, line in damaged.items()
    ]
    return Layer(path, whole)


def read_timit(text: Text, path: Path) -> Layer:
    """Times are in samples, so the rate is taken from the audio beside the file. Without any, it is TIMIT's."""
    rate = next((audio_info(audio).rate for audio in namesakes(path, SUFFIXES)), _TIMIT_RATE)
    spans = []
    for number, line in enumerate(text.lines(), 1):
        if fields := line.split():
            if len(fields) < 3 or not all(field.isdecimal() and len(field) < 15 for field in fields[:2]):
                cause = "The line is not `first-sample last-sample label`."
                raise LexiTunerError(cause, "Mend or remove it.", path, number)
            spans.append((int(fields[0]) / rate, int(fields[1]) / rate, " ".join(fields[2:])))
    if not spans:
        raise LexiTunerError("The file is empty.", "Copy it again from its source.", path)
    return Layer(path, {(str(path.with_suffix("")), ""): spans})


def read_mlf(text: Text, path: Path, problems: list[Problem]) -> list[Draft] | Layer:
    """A layer, if the file has only one level of labels. A lone `.rec` or `.lab` file is read as one recording."""
    rows = _mlf_rows(text, path)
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


def _mlf_rows(text: Text, path: Path) -> dict[str, list[tuple[float | None, float | None, list[str]]]]:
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


def partners(layers: list[Layer], named: Path) -> list[Layer]:
    """The layer of the file that the user named, and from those beside it only the other half of its recordings."""
    if not (own := next((layer for layer in layers if layer.path == named), None)):
        return []
    others = [layer for layer in layers if layer.holds_phones() != own.holds_phones()]
    return [
        own,
        *(Layer(each.path, {key: each.spans[key] for key in own.spans if key in each.spans}) for each in others),
    ]


def join_layers(layers: list[Layer], format: str, problems: list[Problem]) -> list[Draft]:
    """Bring each recording's words and phones together. One that has only either is left with an empty list."""
    drafts: dict[tuple[str, str], Draft] = {}
    for layer in layers:
        kind, repeated = "phones" if layer.holds_phones() else "words", 0
        for (name, channel), spans in layer.spans.items():
            fresh = Draft(Path(name).name if format == "timit" else name, layer.path, listed=format != "timit")
            draft = drafts.setdefault((name, channel), fresh)
            if getattr(draft, kind):
                repeated += 1
            else:
                setattr(draft, kind, sorted(spans))
        if repeated:
            cause = f"Another file has the {kind} of {repeated:,} of its recordings already."
            problems.append(Problem("aligned twice", cause, "Keep one alignment of each in the folder.", layer.path))
    for (name, channel), draft in drafts.items():
        if channel in ("B", "2") or (channel in ("A", "1") and ((name, "B") in drafts or (name, "2") in drafts)):
            draft.channel = int(channel in ("B", "2"))
            draft.speaker = f"{name}-{channel}"
    return list(drafts.values())


def complete(drafts: list[Draft], format: str, problems: list[Problem]) -> list[Draft]:
    """Those that have both words and phones. The rest are listed, file by file."""
    remedies = {
        ("ctm", "phones"): "Put a CTM of phones beside it, as `ali-to-phones --ctm-output` writes.",
        ("ctm", "words"): "Put a CTM of words beside it, or Kaldi's `text` if the phones have position marks.",
        ("mlf", "phones"): "Align with `HVite -a -m`, which writes both.",
        ("mlf", "words"): "Align with `HVite -a -m`, and without W in its -o option.",
        ("timit", "phones"): "Put its .PHN file beside it.",
        ("timit", "words"): "Put its .WRD file beside it.",
    }
    lacking: dict[tuple[Path, str], list[str]] = defaultdict(list)
    for draft in drafts:
        if not (draft.words and draft.phones):
            lacking[draft.source, "words" if draft.phones else "phones"].append(draft.name)
    for (path, kind), names in lacking.items():
        which = names[0] if len(names) == 1 else f"{len(names):,} recordings ({', '.join(names[:2])}, …)"
        cause = f"There are {'phones' if kind == 'words' else 'words'} but no {kind} for {which}."
        problems.append(Problem("skipped file", cause, remedies[format, kind], path))
    return [draft for draft in drafts if draft.words and draft.phones]
