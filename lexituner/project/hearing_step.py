"""The third step of the analysis: each phone's frames and fit, and the instances that are set aside.

It is kept so that a large corpus opens at once, and so that the processes of the search can share it.
"""

from typing import TYPE_CHECKING

from lexituner.analysis.mismatches import doubts
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.segments import Segments
from lexituner.corpus.sounds import numbers_of
from lexituner.progress import Progress
from lexituner.project.posteriors_step import posteriors_of
from lexituner.scoring.scored_alignment import ScoredAlignment
from lexituner.scoring.screening import screen
from lexituner.store.cache import Step

if TYPE_CHECKING:
    from lexituner.project.project import Project

STEP = "hearing"
_VERSION = 1


def key(project: "Project", posteriors_step: Step) -> str:
    return project.cache.key(_VERSION, posteriors_step.key)


def update(project: "Project", corpus: Corpus, posteriors_step: Step, progress: Progress) -> Step:
    if step := project.cache.load(STEP, wanted := key(project, posteriors_step)):
        return step
    progress.part("Scoring phones")
    posteriors = posteriors_of(posteriors_step)
    segments = Segments.of(corpus, posteriors, numbers_of(posteriors_step.meta["label_sounds"], posteriors.sounds))
    scored = ScoredAlignment.of(posteriors, segments)
    aside = screen(scored)
    with project.cache.build(STEP, wanted) as into:
        into.meta = {"notes": doubts(scored, aside, project.settings)}
        into.save("aside", aside)
        for owner, names in ((segments, ("sounds", "starts", "ends")), (scored, ("values", "left", "right", "edges"))):
            for name in names:
                into.save(name, getattr(owner, name))
    return project.cache.require(STEP)


def hearing_of(step: Step, corpus: Corpus, posteriors_step: Step) -> ScoredAlignment:
    posteriors, arrays = posteriors_of(posteriors_step), step.arrays
    segments = Segments(corpus, posteriors, arrays["sounds"], arrays["starts"], arrays["ends"])
    return ScoredAlignment(posteriors, segments, arrays["values"], arrays["left"], arrays["right"], arrays["edges"])
