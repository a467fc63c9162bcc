"""Projects with made-up posteriors, in which what is truly said is known."""

import numpy as np

from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.formats.textgrid import write_textgrid
from lexituner.project.project import Project

LEXICON = """\
bat B AE T
bats B AE T S
cat K AE T
cats K AE T S
cot K AA T
dog D AA G
dogs D AA G Z
mat M AE T
nod N AA D
pot P AA T
sat S AE T
sit S IH T
tin T IH N
top T AA P
"""
FILLERS = ["bat", "dog", "mat", "nod", "pot", "sat", "sit", "tin", "top", "cats"]
FRAMES = 8


def spoken_project(folder, sayings, *, lexicon=LEXICON, shift=0.01, marks=True):
    """A recording for each (speaker, word, what is said), with the word among four that are said as written.

    The alignments follow the lexicon's first entry. If what is said is None, the whole recording is noise; if it
    is "other words", the transcript is wrong throughout.
    """
    random = np.random.default_rng(0)
    entries = {line.split()[0]: line.split()[1:] for line in reversed(lexicon.splitlines())}
    columns = ["sil", *sorted({phone.rstrip("012") for line in lexicon.splitlines() for phone in line.split()[1:]})]
    folder.mkdir(exist_ok=True)
    (folder / "words.dict").write_text(lexicon, "utf-8")
    (folder / "posteriors").mkdir()
    (folder / "posteriors" / "phones.txt").write_text("\n".join(columns), "utf-8")
    for number, (speaker, word, said) in enumerate(sayings):
        truth, words, phones = [0] * 12, [], []
        for position, spelling in enumerate(np.insert(random.choice(FILLERS, 4).astype(object), 2, word)):
            written = entries.get(spelling, ["spn"])
            spoken = [phone.rstrip("012") for phone in written]
            if said == "other words":
                spoken = random.choice(columns[1:], 3)
            elif said and position == 2:
                spoken = said.split()
            edges = np.linspace(len(truth), len(truth) + FRAMES * len(spoken), len(written) + 1).round() / 100
            truth += [columns.index(phone) for phone in spoken for _ in range(FRAMES)]
            words.append(Interval(edges[0], edges[-1], spelling))
            phones += map(Interval, edges, edges[1:], written if marks else [phone.rstrip("012") for phone in written])
        truth += [0] * 12
        scores = random.normal(0, 0.7, (len(truth), len(columns))) + (7 if said else 0) * np.eye(len(columns))[truth]
        scores = np.exp(scores[:: round(shift * 100)])
        np.save(folder / "posteriors" / f"r{number:03}.npy", scores / scores.sum(axis=1, keepdims=True))
        (folder / "alignments" / speaker).mkdir(parents=True, exist_ok=True)
        alignment = Alignment(Recording(f"r{number:03}", speaker, len(truth) / 100), words, phones)
        write_textgrid(folder / "alignments" / speaker / f"r{number:03}.TextGrid", [alignment])
    inputs = {name: folder / name for name in ("alignments", "posteriors")}
    project = Project.create(folder / "project", lexicon=folder / "words.dict", **inputs)
    project.analyze()
    return project


def by_everyone(word, said, times=2):
    return [(speaker, word, said) for speaker in ("ann", "bob", "cy", "di") for _ in range(times)]


def phones(text):
    return tuple(text.split())
