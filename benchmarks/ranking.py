"""How well errors are found, repaired and advised on, by weights that never saw the corpus. Run `fitting` first."""

import argparse
import os
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path, PurePath

import numpy as np

from fitting.__main__ import CORPORA, WORK, held_out
from fitting.keys import Key, table
from fitting.tasks import ENGLISH, TASKS, Task
from lexituner.analysis.snapshot import Snapshot
from lexituner.lexicon.edits import Change
from lexituner.project.journal import JOURNAL_FILE
from lexituner.project.project import Project
from lexituner.review import patterns, tuning
from lexituner.review.evidence import Evidence, Suspect, proposals_for
from lexituner.review.proofreading import slips
from lexituner.review.tuning import is_open
from lexituner.scoring.weights import FOLDER_VARIABLE

DECISIONS = 200
BANDS = (0, 0.05, 0.2, 0.5, 0.8, 1)
MEASURED = [
    *(task for task in TASKS if task.spoil is None),
    Task("british", ENGLISH, "tasks/british"),
    *(task for task in TASKS if task.name.endswith("varied")),
]


def precision_of(ranked: list, targets: set, ignored: set) -> float:
    """Average precision over words, each at its first place. A target that is not listed counts as never found."""
    hits = np.array([word in targets for word in dict.fromkeys(ranked) if word not in ignored])
    return float((np.cumsum(hits) / np.arange(1, len(hits) + 1))[hits].sum() / len(targets))


def calibration(evidence: Evidence, targets: set[str], ignored: set[str]) -> None:
    scores = {suspect.word.lower(): suspect.score for suspect in reversed(evidence.suspects(min_instances=1))}
    listed = np.array([(score, word in targets) for word, score in scores.items() if word not in ignored])
    bands = ((low, high, listed[(listed[:, 0] >= low) & (listed[:, 0] < high), 1]) for low, high in pairwise(BANDS))
    print(
        "  errors by score:", ", ".join(f"{low}-{high}: {band.sum():.0f} of {len(band):,}" for low, high, band in bands)
    )


def outcome(suggestions: list[tuning.Suggestion], key: Key) -> str:
    """A word is mended if it gets a right pronunciation, and broken if it was right and loses one."""
    changes: dict[str, list[Change]] = defaultdict(list)
    for each in suggestions:
        if each.advised and each.change.word.lower() not in key.unjudged:
            changes[each.change.word.lower()].append(each.change)
    mended = broken = 0
    for word, own in changes.items():
        answers = list(map(key.plain, key.errors[word].answers)) if word in key.errors else []
        mended += any(key.plain(phones) in answers for change in own for phones in change.added)
        kept = [{key.plain(entry.phones) for entry in change.after} for change in own]
        broken += not answers and any(key.plain(entry.phones) not in each for each in kept for entry in own[0].before)
    return f"advises {len(changes)}, mends {mended}, breaks {broken}"


def of_entries(snapshot: Snapshot, key: Key) -> None:
    evidence, errors = Evidence(snapshot), list(key.errors)
    ranked = [suspect.word.lower() for suspect in evidence.suspects(min_instances=1)]
    found = proposals_for(snapshot, list(map(snapshot.edits.spelling_of, errors)), limit=1)
    right = [
        any(key.plain(each.phones) in map(key.plain, key.errors[word].answers) for each in own)
        for word, own in zip(errors, found, strict=True)
    ]
    print(
        f"  {len(errors)} errors: AP {precision_of(ranked, set(errors), key.unjudged):.3f}, first {np.mean(right):.3f}"
    )
    calibration(evidence, set(errors), key.unjudged)
    previews = [each for pattern in patterns.patterns(snapshot) for each in patterns.preview(snapshot, pattern)]
    print(f"  tune {outcome(tuning.plan(snapshot), key)}; the patterns: {outcome(previews, key)}")


def of_transcripts(snapshot: Snapshot, planted: dict[str, int]) -> None:
    """Recordings are ranked by their first row, which is placed if it lies within a word of the slip."""
    first = {PurePath(slip.recording).name: slip.position for slip in reversed(slips(snapshot))}
    ranked = [PurePath(slip.recording).name for slip in slips(snapshot)]
    placed = [first.get(name) is not None and abs(first[name] - at) <= 1 for name, at in planted.items()]
    print(f"  {len(planted)} slips: AP {precision_of(ranked, set(planted), set()):.3f}, placed {np.mean(placed):.3f}")


def reviewed(project: Project, key: Key) -> None:
    """A reviewer who knows the key always takes the top open word. The project's journal is emptied afterwards."""

    def waiting() -> Iterator[Suspect]:
        ranked = Evidence(project.snapshot).suspects(min_instances=1)
        return (
            each for each in ranked if each.word.lower() not in key.unjudged and is_open(project.snapshot, each.word)
        )

    unmoved = list(dict.fromkeys(each.word.lower() for each in waiting()))[:DECISIONS]
    found = 0
    try:
        for _ in range(DECISIONS):
            suspect = next(waiting())
            if error := key.errors.get(suspect.word.lower()):
                found += 1
                project.accept(suspect.word, error.answers[0], new_phones=True)
            project.set_status(suspect.word, "accepted" if error else "kept")
    finally:
        (project.folder / JOURNAL_FILE).write_bytes(b"")
    unlearnt = sum(word in key.errors for word in unmoved)
    print(f"  errors in {DECISIONS} decisions: {unlearnt} without learning, {found} with")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("tasks", nargs="*", help=f"of {', '.join(task.name for task in MEASURED)}; by default, all")
    options.add_argument("--shipped", action="store_true", help="use the weights that ship, which saw every corpus")
    options.add_argument("--review", action="store_true", help="also simulate a review, with and without learning")
    options.add_argument("--corpora", type=Path, default=CORPORA)
    options.add_argument("--work", type=Path, default=WORK)
    given = options.parse_args()
    for task in (task for task in MEASURED if task.name in (given.tasks or [task.name])):
        os.environ[FOLDER_VARIABLE] = "" if given.shipped else str(held_out(given.work, task.corpus))
        print(task.name, flush=True)
        files = task.files(given.corpora, given.work)
        with task.project(given.corpora, given.work) as project:
            project.analyze()
            if planted := {row["recording"]: int(row["position"]) for row in table(files / "slips.tsv")}:
                of_transcripts(project.snapshot, planted)
            else:
                of_entries(project.snapshot, Key.read(files))
                if given.review:
                    reviewed(project, Key.read(files))


if __name__ == "__main__":
    main()
