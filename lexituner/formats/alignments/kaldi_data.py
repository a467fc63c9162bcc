"""The files of a Kaldi data folder that give CTM lines their audio, speakers and symbols."""

import os
import re
from bisect import bisect, bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, pairwise
from pathlib import Path
from typing import NamedTuple

from lexituner.corpus.alignment import SILENCES, is_marker
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments.drafts import POSITION, Draft
from lexituner.formats.alignments.format import Companions
from lexituner.formats.alignments.layers import Layer
from lexituner.formats.audio import SUFFIXES, UNSUPPORTED
from lexituner.formats.text import read_fields, read_text
from lexituner.formats.textgrid import Span

TABLES = ("wav.scp", "segments", "utt2spk", "utt2dur", "reco2file_and_channel", "text")
SYMBOLS = ("phones.txt", "words.txt")
_ROUNDING = 0.011
"""Seconds. Kaldi writes times with two decimals."""
_DECODERS = ("sox", "flac", "sph2pipe", "ffmpeg", "cat", "oggdec", "mpg123", "lame", "opusdec")
_RETIMING = re.compile(
    r"speed|tempo|stretch|trim|pad|silence|vad|reverse|delay|repeat|splice|bend|swap|--skip(=.*)?|-ss|-sseof|-itsoffset"
    r"|-af|-filter(:a|_complex)?|-lavfi|-stream_loop"
)


class KaldiSegment(NamedTuple):
    """Where an utterance lies, in seconds."""

    recording: str
    start: float
    end: float
    channel: int | None


def read_segments(path: Path, problems: list[Problem]) -> dict[str, KaldiSegment | None]:
    """By utterance, with None where its line is broken. An end of -1 is the audio's."""
    segments: dict[str, KaldiSegment | None] = {}
    for number, line in enumerate(read_text(path).lines(), 1):
        if not (fields := line.split()):
            continue
        try:
            name, recording, start, end, *more = fields
            channel = int(more[0]) if more and more[0].isdecimal() else None
            found = KaldiSegment(recording, float(start), float("inf") if float(end) == -1 else float(end), channel)
            if not 0 <= found.start < found.end or segments.get(name, found) != found:
                raise ValueError
            segments[name] = found
        except ValueError:
            segments[fields[0]] = None
            cause = f"{fields[0]} needs one line of `utterance recording start end`, with the start before the end."
            problems.append(Problem("skipped line", cause, "Mend or remove it.", path, number))
    return segments


class KaldiData(Companions):
    """`tables` maps a file's name to its lines, by their first field."""

    NAMES = TABLES + SYMBOLS

    @staticmethod
    def find(alignments: list[Path], nearby: list[Path]) -> list[Path]:
        """Those among the `nearby` files, beside the CTMs, and where a recipe keeps them above; nearest first."""
        names = TABLES + SYMBOLS
        folders = list(dict.fromkeys(Path(os.path.normpath(path.absolute())).parent for path in alignments))
        found = [folder / name for folder in folders for name in names]
        found += [path for path in nearby if path.name in names]
        present = {path.name for path in found if path.is_file()}
        for folder in folders[:20]:
            above = [folder, *folder.parents][:4]
            if "wav.scp" not in present:
                found += [place / name for place in (folder.parent, folder.parent / "data") for name in TABLES]
            for name in set(SYMBOLS) - present:
                found += [folder.parent / name, *(up / lang / name for up in above for lang in ("lang", "data/lang"))]
        return list({os.path.realpath(path): path for path in reversed(found) if path.is_file()}.values())[::-1]

    def __init__(self, files: list[Path], problems: list[Problem]) -> None:
        self.files, self.problems = files, problems
        self.tables: dict[str, dict[str, tuple[Path, str]]] = defaultdict(dict)
        self.segments: dict[str, KaldiSegment] = {}
        for path in self.files:
            if path.name == "segments":
                self._add_segments(path)
            elif path.name in TABLES:
                for line in read_text(path).lines():
                    if len(parts := line.split(None, 1)) == 2:
                        self.tables[path.name].setdefault(parts[0], (path, parts[1].strip()))
        self._contested: dict[str, set[str]] = defaultdict(set)

    def _add_segments(self, path: Path) -> None:
        """An alignment would be held against the wrong speech without its line, so none may be skipped."""
        for name, segment in read_segments(path, broken := list[Problem]()).items():
            if segment is None:
                raise LexiTunerError(broken[0].cause, broken[0].remedy, path, broken[0].line)
            self.segments.setdefault(name, segment)

    def prepare(self, layer: Layer) -> Layer:
        """With symbols in place of ids, and times counted from the start of each utterance."""
        return Layer(layer.path, dict(self._by_utterance(self._named(layer))))

    def _named(self, layer: Layer) -> Layer:
        labels = {span[2] for spans in layer.spans.values() for span in spans}
        if not all(label.isdecimal() for label in labels):
            return layer
        wanted = SYMBOLS[not layer.holds_phones()]
        for path in self.files:
            if path.name == wanted:
                symbols = {fields[1]: fields[0] for fields in read_fields(path) if len(fields) == 2}
                if unknown := labels - set(symbols):
                    cause = f"The id {min(unknown)} is not in {path}."
                    raise LexiTunerError(cause, f"Put the {wanted} of the aligning model beside it.", layer.path)
                named = {key: [(*span[:2], symbols[span[2]]) for span in spans] for key, spans in layer.spans.items()}
                return Layer(layer.path, named)
        cause = f"The labels are numbers, and there is no {wanted} to name them."
        raise LexiTunerError(cause, f"Copy {wanted} from the lang folder to beside this file.", layer.path)

    def _by_utterance(self, layer: Layer) -> Iterator[tuple[tuple[str, str], list[Span]]]:
        """Kaldi's scripts write words against whole recordings, and phones against utterances."""
        parts: dict[str, list[tuple[float, float, str]]] = defaultdict(list)
        for utterance, (recording, start, end, _) in self.segments.items():
            parts[recording].append((start, end, utterance))
        sides = {tuple(rest.split()): name for name, (_, rest) in self.tables["reco2file_and_channel"].items()}
        for (name, channel), spans in layer.spans.items():
            name = name if name in self.segments else sides.get((name, channel), name)
            if name in self.segments or name not in parts:
                known = name in self.tables["reco2file_and_channel"]
                yield (name, "1" if name in self.segments or known else channel), spans
                continue
            yield from self._cut(spans, sorted(parts[name]), "phones" if layer.holds_phones() else "words")

    def _cut(
        self, spans: list[Span], utterances: list[tuple[float, float, str]], kind: str
    ) -> Iterator[tuple[tuple[str, str], list[Span]]]:
        """An interval that lies in two utterances goes to both, until `_settle` tells whose it is."""
        starts, reaches = [each[0] for each in utterances], list(accumulate((each[1] for each in utterances), max))
        cut: dict[str, list[Span]] = defaultdict(list)
        for start, end, label in spans:
            middle = (start + end) / 2
            around = [
                each for each in utterances[bisect_left(reaches, middle) : bisect(starts, middle)] if each[1] >= middle
            ]
            holding = [each for each in around if each[0] - _ROUNDING <= start and end <= each[1] + _ROUNDING] or around
            for offset, _, utterance in holding:
                cut[utterance].append((round(start - offset, 6), round(end - offset, 6), label))
                if len(holding) > 1:
                    self._contested[utterance].add(kind)
        return (((utterance, "1"), found) for utterance, found in cut.items())

    def _settle(self, draft: Draft) -> bool:
        """Keep only the words that begin and end with the utterance's own phones. False if that leaves doubt."""
        if "phones" in self._contested[draft.name]:
            return False
        marks = [(found[2] if (found := POSITION.fullmatch(label)) else "S") for _, _, label in draft.phones]
        edges = [
            sorted(span[side] for span, mark in zip(draft.phones, marks, strict=True) if mark in kinds)
            for side, kinds in enumerate(("BS", "ES"))
        ]
        said = set(self.tables["text"].get(draft.name, (None, ""))[1].split())

        def fits(word: Span) -> bool:
            near = (
                bisect(own, time + _ROUNDING) > bisect(own, time - _ROUNDING)
                for own, time in zip(edges, word[:2], strict=True)
            )
            return all(near) and (not said or word[2] in said or is_marker(word[2]))

        draft.words = list(filter(fits, draft.words))
        return all(one[1] <= two[0] + _ROUNDING for one, two in pairwise(draft.words))

    def describe(self, drafts: list[Draft]) -> None:
        """Fill in speakers, audio, and words that the position marks and the transcript give between them."""
        sources: dict[str, tuple[Path | None, str | None, int | None]] = {}
        for draft in [draft for draft in drafts if draft.name in self._contested and not self._settle(draft)]:
            cause = f"{draft.name} overlaps another segment, and the CTM does not say whose its intervals are."
            remedy = "Write both CTMs by utterance, without convert_ctm.pl. Until then it is left out."
            self.problems.append(Problem("skipped recording", cause, remedy, draft.source))
            drafts.remove(draft)
        for draft in drafts:
            if speaker := self.tables["utt2spk"].get(draft.name):
                draft.speaker = speaker[1]
            if re.fullmatch(r"[0-9]+\.?[0-9]*", seconds := self.tables["utt2dur"].get(draft.name, (None, ""))[1]):
                draft.duration = float(seconds)
            recording = draft.name
            if segment := self.segments.get(draft.name):
                recording, draft.span = segment.recording, (segment.start, segment.end)
                draft.channel = draft.channel if segment.channel is None else segment.channel
            if recording not in sources:
                sources[recording] = self._audio(recording)
            draft.audio, draft.audio_name, channel = sources[recording]
            draft.channel = draft.channel if channel is None else channel
            if not draft.words and (transcript := self.tables["text"].get(draft.name)):
                draft.words = _words_from_marks(draft.phones, transcript[1].split())

    def _audio(self, recording: str) -> tuple[Path | None, str | None, int | None]:
        """The file if it is where wav.scp says, its name by which to seek it otherwise, and its channel."""
        if recording not in self.tables["wav.scp"]:
            return None, recording, None
        scp, written = self.tables["wav.scp"][recording]
        channel = None
        if written.endswith("|"):
            if not (decoded := decoded_file(written)):
                cause = f"The audio of {recording} is a command, and commands are never run."
                remedy = "Write its output to a WAV file, and name that in wav.scp."
                self.problems.append(Problem("command not run", cause, remedy, scp))
                return None, "", None
            written, channel = decoded
        path = Path(written.strip("\"'").replace("\\", "/"))
        places = (folder / path for folder in scp.absolute().parents)
        return next(filter(os.path.isfile, places), None), path.with_suffix("").as_posix() if path.name else "", channel


def decoded_file(command: str) -> tuple[str, int | None] | None:
    """The file and channel that a pipeline merely decodes. It is read as text: nothing is run."""
    words = [word.strip("\"'") for word in re.findall(r""""[^"]*"|'[^']*'|\S+""", command)]
    files = [word for word in words if word.lower().endswith(SUFFIXES + UNSUPPORTED)]
    programs = [stage.split()[0].rpartition("/")[2] for stage in command.split("|") if stage.strip()]
    if len(files) != 1 or not set(programs) <= set(_DECODERS) or any(map(_RETIMING.fullmatch, words)):
        return None
    if "sph2pipe" in programs and re.search(r" -[ts] ?[\d:]", command):
        return None
    if "mpg123" in programs and "-k" in words:
        return None
    if channel := re.search(r"sph2pipe[^|]*\s-c\s*([12])\b|\bremix\s+([1-9])(?=\s+(?:[a-z]|\d?>)|\s*\|)", command):
        return files[0], int(channel[1] or channel[2]) - 1
    channel = re.search(r"-map_channel\s+0\.0\.(\d)", command)
    return files[0], int(channel[1]) if channel else None


def _words_from_marks(phones: list[Span], transcript: list[str]) -> list[Span]:
    spans: list[tuple[float, float]] = []
    for start, end, label in phones:
        if (marked := POSITION.fullmatch(label)) and marked[1] not in SILENCES:
            spans.append((start if marked[2] in "BS" or not spans else spans.pop()[0], end))
    return (
        [(*span, word) for span, word in zip(spans, transcript, strict=True)] if len(spans) == len(transcript) else []
    )
