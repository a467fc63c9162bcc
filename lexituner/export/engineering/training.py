"""Each utterance with the phones that were said and their durations: a table, LJSpeech lists and a NeMo manifest."""

import csv
import io
import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lexituner.analysis.snapshot import Snapshot
from lexituner.corpus.alignment import Interval, Recording
from lexituner.errors import LexiTunerError
from lexituner.export.guard import make_room
from lexituner.formats.audio import read_audio, write_wav
from lexituner.formats.files import write_atomically
from lexituner.phonetics.consent import Consent, is_named
from lexituner.phonetics.spoken import SpokenPhones
from lexituner.phonetics.utterances import Utterance, utterances_of
from lexituner.progress import Progress
from lexituner.ranking.suspects import LIKELY
from lexituner.review.evidence import Evidence
from lexituner.review.proofreading import slips
from lexituner.review.tuning import is_open
from lexituner.scoring.screening import BY_A_REVIEWER, REASONS
from lexituner.store.disk import writing
from lexituner.wording import counted

TABLE, PAUSE, UNKNOWN = "utterances.tsv", "sil", "spn"
_COLUMNS = [
    "id",
    "recording",
    "speaker",
    "start",
    "end",
    "text",
    "words",
    "phones",
    "durations",
    "word_lengths",
    "doubt",
]
_SPOILING = (1, 2, 3, BY_A_REVIEWER)
"""Of `screening.REASONS`, those that put an utterance's labels in doubt."""


class Labelled(NamedTuple):
    """`phones` has a PAUSE in each gap, so that they fill the utterance. `lengths` counts each word's."""

    id: str
    recording: Recording
    start: float
    end: float
    text: str
    words: str = ""
    phones: tuple[Interval, ...] = ()
    lengths: tuple[int, ...] = ()
    doubt: str = ""

    @property
    def labels(self) -> str:
        return " ".join(each.label for each in self.phones)

    @property
    def durations(self) -> list[float]:
        return [round(round(each.end, 3) - round(each.start, 3), 3) for each in self.phones]


class WrittenData(NamedTuple):
    utterances: int
    doubtful: int
    listed: int
    hours: float
    reasons: list[tuple[str, int]]
    """The commonest doubts, each with its number of utterances."""

    def __str__(self) -> str:
        listed = f"{self.listed:,} are in the lists ({self.hours:.2f} hours)"
        whole = f"{counted(self.utterances, 'utterance')}, of which {self.doubtful:,} are in doubt and {listed}"
        reasons = "; ".join(f"{reason} ({count:,})" for reason, count in self.reasons)
        return f"{whole}. The commonest doubts: {reasons}" if reasons else whole


def write_training_data(
    snapshot: Snapshot,
    folder: Path,
    progress: Progress,
    *,
    keep_doubtful: bool = False,
    audio: bool = True,
    rate: int | None = None,
    without: Iterable[str] = (),
) -> WrittenData:
    """The table has every utterance. Without `audio`, only it and the manifest are written, which then has offsets."""
    found = list(_labelled(snapshot, without, progress.part("Labelling utterances", 0, 0.2)))
    listed = [each for each in found if each.phones and each.recording.audio and (keep_doubtful or not each.doubt)]
    make_room(snapshot.inputs, folder / "wavs" / "utterance.wav" if audio else folder / TABLE)
    _clear(folder)
    rows = map(_cells, found)
    csv.writer(table := io.StringIO(newline=""), delimiter="\t", lineterminator="\n").writerows([_COLUMNS, *rows])
    _write(folder / TABLE, table.getvalue().splitlines())

    def cut(each: Labelled) -> None:
        write_wav(folder / "wavs" / f"{each.id}.wav", *read_audio(each.recording, each.start, each.end, rate=rate))

    if audio:
        list(progress.part("Cutting audio", 0.2, 1).map(cut, listed))
        _write(folder / "metadata.csv", (_ljspeech(each, each.words) for each in listed))
        _write(folder / "metadata-phones.csv", (_ljspeech(each, each.labels) for each in listed))
    _write(folder / "manifest.json", (_nemo(each, folder / "wavs" if audio else None) for each in listed))
    hours = sum(each.end - each.start for each in listed) / 3600
    doubts = [each.doubt.split("; ") for each in found if each.doubt]
    return WrittenData(len(found), len(doubts), len(listed), hours, Counter(chain.from_iterable(doubts)).most_common(3))


def _labelled(snapshot: Snapshot, without: Iterable[str], progress: Progress) -> Iterator[Labelled]:
    doubts, spoken, taken = _doubts(snapshot), SpokenPhones.of(snapshot), set[str]()
    corpus, speech = spoken.corpus, snapshot.speech
    consent = Consent(corpus, snapshot.edits, without)

    def new_id(recording: Recording, number: int) -> str:
        name = re.sub(r"[^\w-]+", "_", recording.name)[-150:] + f"-{number:04}" * bool(number)
        while name.lower() in taken:
            name += "_"
        taken.add(name.lower())
        return name

    for row in progress.each(np.flatnonzero(consent.allowed).tolist()):
        recording, own = corpus.recordings[row], utterances_of(spoken, row)
        for number, each in enumerate(own, len(own) > 1):
            if consent.covers(row, each.start, each.end):
                why = (
                    [doubt for at in each.instances for doubt in doubts.get(at, ())]
                    if each.instances
                    else ["not aligned"]
                )
                words = " ".join(corpus.word(at).label for at in each.instances)
                heading = new_id(recording, number), recording, each.start, each.end, each.text, words
                yield Labelled(*heading, *_phones(spoken, each), "; ".join(dict.fromkeys(why)))
    for name in sorted(speech.aligned.transcripts.names.keys() - {each.name for each in corpus.recordings}):
        for line in speech.lines(name):
            if not any(is_named(line.recording, each) for each in consent.names):
                yield Labelled(new_id(line.recording, 0), *line[:3], " ".join(line.text.split()), doubt="not aligned")


def _phones(spoken: SpokenPhones, utterance: Utterance) -> tuple[tuple[Interval, ...], tuple[int, ...]]:
    corpus, found, time = spoken.corpus, list[Interval](), utterance.start
    words = [corpus.phones_of(at) or [corpus.word(at)._replace(label=UNKNOWN)] for at in utterance.instances]
    for phone in [*(phone for phones in words for phone in phones), Interval(utterance.end, utterance.end, "")]:
        found += [Interval(time, phone.start, PAUSE)] if phone.start - time >= 0.001 else []
        found.append(phone._replace(start=found[-1].end if found else time))
        time = phone.end
    return tuple(found[:-1]) if words else (), tuple(map(len, words))


def _doubts(snapshot: Snapshot) -> dict[int, list[str]]:
    """Why each instance's labels may be wrong."""
    evidence, scores, found = Evidence(snapshot), snapshot.scores, defaultdict[int, list[str]](list)
    corpus = evidence.corpus
    for slip in slips(snapshot):
        if slip.instance is not None and slip.score >= LIKELY:
            found[slip.instance].append(f"transcript: {slip.kind}{f' at {slip.word}' if slip.word else ''}")
    for at in np.flatnonzero(np.isin(scores.aside, _SPOILING)).tolist():
        found[at].append(f"{corpus.word(at).label} is set aside: {REASONS[scores.aside[at]]}")
    for at in np.flatnonzero(scores.table.said < 0).tolist():
        found[at].append(f"{corpus.word(at).label} has no entry")
    for suspect in evidence.suspects(min_instances=1):
        if suspect.score >= LIKELY and suspect.proposal and is_open(snapshot, suspect.word):
            said = scores.said(suspect.word, suspect.phones)
            present, proposed = evidence.path_scores(said, [suspect.phones, suspect.proposal])
            for at in said[proposed >= present].tolist():
                found[at].append(f"{suspect.word} may be {' '.join(suspect.proposal)}")
    return found


def _clear(folder: Path) -> None:
    """An earlier export's audio goes, since an utterance may have come into doubt, or its speaker may be withheld."""
    rows = (
        [line.split("\t") for line in (folder / TABLE).read_text("utf-8", "replace").splitlines()]
        if (folder / TABLE).exists()
        else []
    )
    lists = [folder / name for name in ("metadata.csv", "metadata-phones.csv", "manifest.json")]
    if rows[:1] != [_COLUMNS] and (other := next(filter(Path.exists, [folder / TABLE, *lists]), None)):
        raise LexiTunerError(
            "This is not of an earlier export, so it is not overwritten.", "Choose another folder.", other
        )
    for path in [*lists, *(folder / "wavs" / f"{row[0]}.wav" for row in rows[1:] if re.fullmatch(r"[\w-]+", row[0]))]:
        with writing("The export", path):
            path.unlink(missing_ok=True)


def _cells(each: Labelled) -> list[object]:
    figures = (" ".join(map(str, own)) for own in (each.durations, each.lengths))
    return [each.id, each.recording.name, each.recording.speaker, *each[2:6], each.labels, *figures, each.doubt]


def _ljspeech(each: Labelled, last: str) -> str:
    """The format has no quoting."""
    return "|".join(cell.replace("|", "¦") for cell in (each.id, each.text, last))


def _nemo(each: Labelled, wavs: Path | None) -> str:
    recording = each.recording
    place: dict[str, object] = {
        "audio_filepath": str((wavs / f"{each.id}.wav").absolute() if wavs else recording.audio)
    }
    if wavs is None:
        place |= {"offset": round(recording.offset + each.start, 3)}
        place |= {} if recording.channel is None else {"channel_selector": recording.channel}
    texts = {"text": each.text, "normalized_text": each.words, "speaker_id": recording.speaker}
    phones = {"phones": each.labels, "phone_durations": each.durations} | ({"doubt": each.doubt} if each.doubt else {})
    return json.dumps(place | {"duration": round(each.end - each.start, 3)} | texts | phones, ensure_ascii=False)


def _write(path: Path, lines: Iterable[str]) -> None:
    write_atomically(path, "".join(f"{line}\n" for line in lines).encode(errors="replace"))
