"""One self-contained web page: the changes with their evidence and collisions, the notes, and the open suspects."""

import base64
import io
import re
from collections import Counter
from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import soundfile

from lexituner.analysis.absences import missing
from lexituner.analysis.snapshot import Snapshot
from lexituner.bundled import bundled
from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError, Problem
from lexituner.export.guard import check_output
from lexituner.export.report import figures
from lexituner.export.report.cases import Case, nearest_alignment
from lexituner.formats.audio import read_audio
from lexituner.formats.files import write_atomically
from lexituner.lexicon.entries import fold
from lexituner.lexicon.features import to_ipa
from lexituner.progress import Progress
from lexituner.review.collisions import Collisions as Collisions
from lexituner.review.evidence import Evidence as Evidence
from lexituner.review.evidence import evidence_of
from lexituner.store.disk import writing
from lexituner.wording import counted, figure

_MOST = {"plots": 300, "suspects": 500, "suspect_clips": 50, "missing": 60, "edits": 12}
"""What keeps the page to a few megabytes. Every change is listed, however many there are."""
_CLIP_RATE, _CLIP_MARGIN, _LONGEST_CLIP = 16_000, 0.12, 2.0
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


class Written(NamedTuple):
    changed: int
    open: int


def write_report(
    snapshot: Snapshot,
    path: Path,
    progress: Progress | None = None,
    *,
    audio: bool = True,
    warnings: Sequence[Problem] = (),
) -> Written:
    """From whatever the project has. The page holds no script, fetches nothing and names no folder.

    `warnings` are the project's own, which the page shows at its head.
    """
    progress = progress or Progress()
    check_output(snapshot.inputs, path)
    evidence, changes = evidence_of(snapshot), snapshot.edits.changes()
    edited = [change for change in changes if change.added or change.removed]
    weighing = progress.part("Weighing the changes", 0.0, 0.5)
    cases = [Case.of(snapshot, evidence, change) for change in weighing.each(edited)]
    cases.sort(key=_clearest_first)
    detailed = [case for case in cases if case.trial or case.neighbours][: _MOST["plots"]]
    doubted = [each for each in evidence.suspects() if each.verdict != "fine"] if evidence else []
    suspects = [each for each in doubted if snapshot.edits.review(each.word).status in ("open", "postponed")]
    reviews = {word: snapshot.edits.review(word) for word in snapshot.edits.reviewed}
    drawing = progress.part("Drawing the evidence", 0.5, 1.0)
    page = (
        _environment(snapshot)
        .get_template("page.html")
        .render(
            snapshot=snapshot,
            warnings=warnings,
            absent=missing(snapshot.settings),
            evidence=evidence,
            corpus=snapshot.corpus,
            hours=sum(each.duration for each in snapshot.corpus.recordings) / 3600 if snapshot.corpus else 0,
            today=date.today().isoformat(),
            most=_MOST,
            cases=cases,
            kinds=Counter(case.kind for case in cases),
            common_edits=Counter(edit for case in cases for edit in case.edits).most_common(_MOST["edits"]),
            anchors={case.change.word: f"case-{place}" for place, case in enumerate(detailed, 1)},
            detailed=drawing.each(detailed),
            reweighed=[change for change in changes if not (change.added or change.removed)],
            suspects=suspects,
            statuses=Counter(review.status for review in reviews.values()),
            reviews=sorted(
                (word, each) for word, each in reviews.items() if each.note or each.status in ("kept", "postponed")
            ),
            latest={change.word: edit for edit in snapshot.edits.done for change in edit.changes},
            missing=evidence.missing_words() if evidence else [],
            clip=partial(_clip, evidence.corpus) if evidence and audio else lambda _: "",
        )
    )
    with writing("The report", path):
        path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, _CONTROLS.sub("\N{REPLACEMENT CHARACTER}", page).encode())
    return Written(len(changes), len(suspects))


def _clearest_first(case: Case) -> tuple[float, str]:
    """By the gain over all the instances; then, by spelling, the changes that the speech cannot judge."""
    gain = float(case.trial.gains.sum()) if case.trial and len(case.trial.gains) else -float("inf")
    return -gain, fold(case.change.word)


def _environment(snapshot: Snapshot) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(bundled("resources") / "report", encoding="utf-8"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"counted": counted, "figure": _figure, "ipa": partial(to_ipa, phone_set=snapshot.phone_set)}
    environment.tests["known"] = lambda value: value is not None and value == value
    environment.globals |= {"figures": figures, "nearest_alignment": nearest_alignment}
    return environment


def _figure(value: Any, spec: str = ",d") -> str:
    return "–" if value is None or value != value else figure(value, spec)


def _clip(corpus: Corpus, instance: int) -> str:
    """The word as a data address, or nothing: audio that is absent or unreadable does not stop a report."""
    recording, word = corpus.recording_of(instance), corpus.word(instance)
    start, end = word.start - _CLIP_MARGIN, min(word.end, word.start + _LONGEST_CLIP) + _CLIP_MARGIN
    try:
        samples, rate = read_audio(recording, start, end, rate=_CLIP_RATE)
    except LexiTunerError:
        return ""
    if not len(samples):
        return ""
    # MP3 is the one compressed format that every browser plays.
    content = io.BytesIO()
    soundfile.write(content, samples.clip(-1, 1), rate, format="MP3")
    return f"data:audio/mpeg;base64,{base64.b64encode(content.getvalue()).decode()}"
