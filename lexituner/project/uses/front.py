"""The members of `Project` that measure its speech, or turn it into something to hand on."""

from collections.abc import Iterable
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lexituner.errors import LexiTunerError, Problem
from lexituner.lexicon.edits import CLASS, Draft
from lexituner.progress import Progress
from lexituner.project.analysed import AnalysedEditor
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.analysis.snapshot import Snapshot
    from lexituner.corpus.corpus import Corpus
    from lexituner.export.dictionary import site
    from lexituner.export.engineering import espeak, training
    from lexituner.phonetics.comparison import Comparison
    from lexituner.phonetics.measurements import Segment
    from lexituner.phonetics.pairs import Pair
    from lexituner.phonetics.shares import Share
    from lexituner.phonetics.sounds import Sounds
    from lexituner.review.gate import Gate

FIGURES = ("instance", "z-scores", "vowels")
Named = str | PathLike[str]


class UsableEditor(AnalysedEditor):
    """Each member works on the last analysis, with the edits so far."""

    def export_dictionary(
        self, folder: Named, progress: Progress | None = None, **options: Any
    ) -> "site.WrittenDictionary":
        from lexituner.export.dictionary.site import write_dictionary

        return write_dictionary(self._current(), _path(folder), progress or Progress(), **options)

    def choose_clip(self, instance: int) -> None:
        """For its pronunciation in a dictionary. Choosing it again leaves the choice to the program."""
        from lexituner.phonetics.clips import choosing

        snapshot = self._current()
        self.commit(lambda edits: choosing(snapshot.after(edits), instance))

    def withhold(self, names: Iterable[str]) -> None:
        """From now on, just these speakers and recordings are left out of dictionaries and training data."""
        from lexituner.phonetics.consent import check_names, withheld, withholding

        names = [names] if isinstance(names, str) else list(names)
        if new := set(names) - set(withheld(self.edits)):
            check_names(self._current().corpus or self.require_evidence().corpus, new)
        self.commit(lambda edits: withholding(edits, names))

    def segments(self, speaker: str | None = None, progress: Progress | None = None) -> "list[Segment]":
        import numpy as np

        measured = self.sounds(speaker, progress).measured
        theirs = None if speaker is None else measured.spoken.speaker == measured.spoken.corpus.speaker_number(speaker)
        return list(measured.segments(None if theirs is None else np.flatnonzero(theirs)))

    def sounds(self, speaker: str | None = None, progress: Progress | None = None) -> "Sounds":
        from lexituner.phonetics.measurements import Measurements
        from lexituner.phonetics.sounds import Sounds

        return Sounds(Measurements.of(self._current(), progress), speaker)

    def pairs(self, first: str, second: str, *, near: bool = False, limit: int | None = None) -> "list[Pair]":
        from lexituner.phonetics.pairs import Pairs

        pairs = Pairs(self._current())
        return list(map(pairs.heard, pairs.between(first, second, near=near)[:limit]))

    def set_class(self, name: str, phones: str) -> None:
        """Name a class of phones for searches. With no phones, it goes."""
        if not name.isalpha():
            raise LexiTunerError(f"{name!r} cannot name a class.", "Use only letters.")
        members, name = " ".join(self.phone_set.parse(phones)) if phones.strip() else "", name.lower()
        label = f"Class {name}: {members}" if members else f"Remove the class {name}"
        self.commit(lambda edits: Draft(label, values={(CLASS, name): (edits.value(CLASS, name), members)}))

    def shares(self, words: Iterable[str] = (), *, speakers: Named | None = None, by: str = "") -> "list[Share]":
        """For each speaker, or for each value in the column `by` of a table of `speakers`."""
        from lexituner.phonetics.shares import groups_in, shares

        if bool(speakers) != bool(by):
            raise LexiTunerError("Groups of speakers need both a table and the name of its column.", "Give both.")
        groups = groups_in(_path(speakers), by, self.require_evidence().corpus.speakers) if speakers else None
        return shares(self._current(), [words] if isinstance(words, str) else words, groups)

    def aligned(self) -> "Corpus":
        """The alignments as they now stand."""
        from lexituner.phonetics.spoken import SpokenPhones

        return SpokenPhones.of(self._current()).corpus

    def compare(self, other: Named) -> "Comparison":
        from lexituner.formats.alignments import read_alignments
        from lexituner.phonetics.comparison import Comparison

        return Comparison.of(self.aligned(), read_alignments(_path(other))[0])

    def figure(
        self,
        kind: str,
        path: Named,
        word: str = "",
        *,
        phones: str | None = None,
        number: int = 1,
        speaker: str | None = None,
        normalised: bool = False,
        progress: Progress | None = None,
    ) -> list[Problem]:
        """One of FIGURES. `number` counts the word's instances from 1, the most telling first."""
        from lexituner.export import figures
        from lexituner.review.evidence import Evidence

        if kind not in FIGURES or (kind != "vowels" and not word):
            raise LexiTunerError(
                "A figure is of the vowels, or of a word's instance or z-scores.",
                "Give one of vowels, instance WORD and z-scores WORD.",
            )
        snapshot = self._current()
        if kind == "vowels":
            draw = partial(figures.draw_vowels, self.sounds(speaker, progress), normalised=normalised)
            return figures.write_figure(snapshot, _path(path), draw)
        evidence = Evidence(snapshot)
        said = [each for each in evidence.instances(word, phones) if speaker in (None, each.speaker)]
        if not 0 < number <= len(said):
            raise LexiTunerError(
                f"The recordings have {counted(len(said), 'such instance')} of {word!r}.", "Check the word."
            )
        instance = said[number - 1]
        if kind == "instance":
            return figures.write_figure(snapshot, _path(path), partial(figures.draw_instance, evidence, instance))
        return figures.write_figure(
            snapshot, _path(path), partial(figures.draw_z_scores, evidence, instance.word, instance.phones)
        )

    def export_training(
        self, folder: Named, progress: Progress | None = None, **options: Any
    ) -> "training.WrittenData":
        from lexituner.export.engineering.training import write_training_data

        return write_training_data(self._current(), _path(folder), progress or Progress(), **options)

    def export_espeak(self, path: Named, voice: str = "", *, every_word: bool = False) -> "espeak.Exceptions":
        from lexituner.export.engineering.espeak import write_exceptions

        return write_exceptions(self._current(), _path(path), voice, every_word=every_word)

    def gate(
        self, after: Named | None = None, *, before: Named | None = None, progress: Progress | None = None
    ) -> "Gate":
        """A lexicon that is not named is the project's. With neither named, its edits are judged."""
        from lexituner.formats.lexicons import read_lexicon
        from lexituner.review.gate import Gate

        snapshot = self._current()
        old, new = (read_lexicon(_path(path)).lexicon if path else snapshot.lexicon for path in (before, after))
        return Gate.of(snapshot, old if before or after else snapshot.edits.unedited(), new, progress)

    def _current(self) -> "Snapshot":
        self.refresh()
        return self.restored_snapshot()


def _path(name: Named) -> Path:
    return Path(name).expanduser()
