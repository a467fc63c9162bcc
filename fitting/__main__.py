"""Fit the weights that ship, and for each corpus a set that never saw it, in WORK/weights/without-CORPUS."""

import argparse
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from fitting import examples
from fitting.keys import Key
from fitting.network import Examples, Recipe, fitted
from fitting.tasks import PROOFREAD, TASKS, Task
from lexituner.analysis.results import computed
from lexituner.analysis.steps.phone_scores import PhoneScoresStep
from lexituner.bundled import bundled
from lexituner.progress import Progress
from lexituner.proofreading.slips import TRANSCRIPTS
from lexituner.ranking.odds import CAUSES, ENTRIES, NEW_WORDS
from lexituner.scoring.weights import read_again

CORPORA, WORK = Path(__file__).parents[2] / "shared" / "corpora", Path(__file__).parents[1] / "benchmarks" / "work"
_FOR = (
    "gain",
    "gain over all instances",
    "gain per edit",
    "median gain",
    "wins",
    "lead in wins",
    "clear wins",
    "number of clear wins",
    "gain in the best third",
    "best of all candidates in",
    "clearly the best in",
    "above a false edit",
    "nearer true than false",
    "nearer true than false, over all instances",
    "clear wins beyond the habit",
    "follows the spelling better",
    "sounds more like a word",
    "fits the duration better",
)
_AGAINST = (
    "behind the best in each instance",
    "habits",
    "least habit",
    "only habits",
    "wins in other words",
    "wins in other words, in any context",
    "left unexplained where it wins",
    "candidate departs from the spelling",
    "loses the last vowel",
    "only a nuance",
    "misfit of the word at that edge",
    "share dropped",
    "rare sound goes",
)
_OF_SLIPS = {"gain": 1, "word beats free sounds": 1, "same reading elsewhere": -1, "any reading elsewhere": -1}
RECIPES = {
    TRANSCRIPTS: Recipe(["slip"], units=10, members=3, decay=3e-4, signs=_OF_SLIPS),
    ENTRIES: Recipe(
        CAUSES, units=20, steps=2000, decay=8e-4, signs=dict.fromkeys(_FOR, 1) | dict.fromkeys(_AGAINST, -1)
    ),
    NEW_WORDS: Recipe(["right"], members=2, steps=1000, decay=6e-3, may_be_none=False),
}


def held_out(work: Path, corpus: str) -> Path:
    return work / "weights" / f"without-{corpus}"


def write(name: str, found: dict[Task, Examples], work: Path) -> None:
    folders = {None: bundled("resources") / "weights"} | {task.corpus: held_out(work, task.corpus) for task in TASKS}
    for corpus, folder in folders.items():
        folder.mkdir(parents=True, exist_ok=True)
        with threadpool_limits(1):
            weights = fitted([own for task, own in found.items() if task.corpus != corpus], RECIPES[name])
        weights.write(folder / f"{name}.json")
    read_again()
    print(f"Wrote {name}.json", flush=True)


def answerable(found: Examples) -> Examples:
    """Only the groups that have a truth."""
    sizes = np.diff(found.bounds)
    kept = np.logical_or.reduceat(found.truth.any(axis=1), found.bounds[:-1])
    cases = kept.repeat(sizes)
    evidence = {name: values[cases] for name, values in found.evidence.items()}
    return Examples(evidence, np.append(0, np.cumsum(sizes[kept])), found.truth[cases])


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--corpora", type=Path, default=CORPORA)
    options.add_argument("--work", type=Path, default=WORK, help="projects are kept here between runs")
    given = options.parse_args()
    corpora, work, slips, entries, new_words = given.corpora, given.work, {}, {}, {}
    # The transcripts come first, since a doubted instance is no evidence for an entry.
    for task in PROOFREAD:
        with task.project(corpora, work) as project:
            speech = computed(PhoneScoresStep, project.snapshot.inputs, project.cache, Progress())
            slips[task] = examples.of_transcripts(speech.scored, task.files(corpora, work))
    write(TRANSCRIPTS, slips, work)
    for task in TASKS:
        print(task.name, flush=True)
        with task.project(corpora, work) as project:
            project.analyze()
            key = Key.read(task.files(corpora, work))
            if task.weight:
                entries[task] = examples.of_entries(project.snapshot, key)._replace(weight=task.weight)
            if found := examples.of_new_words(project.snapshot, key):
                new_words[task] = answerable(found)
    write(ENTRIES, entries, work)
    write(NEW_WORDS, new_words, work)


if __name__ == "__main__":
    main()
