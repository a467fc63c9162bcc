"""An analysis's transcripts and alignments, with the corrections of one moment."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath
from typing import TYPE_CHECKING

import numpy as np

from lexituner.acoustics.windows import WindowCutter
from lexituner.analysis.amending.lines import Line, corrections_of, lines_of
from lexituner.analysis.amending.realigning import Realigner, TooLarge, TooShort
from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.analysis.stored_corpus import AlignedSpeech
from lexituner.corpus.alignment import Alignment
from lexituner.corpus.concordance import Concordance
from lexituner.corpus.corrections import standing
from lexituner.corpus.posteriors import Posteriors
from lexituner.corpus.segments import Segments
from lexituner.corpus.sounds import SoundNumbers
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.transcripts.translations import beside
from lexituner.lexicon.edits import Amended
from lexituner.lexicon.entries import fold

if TYPE_CHECKING:
    from lexituner.lexicon.tokens.places import Place
    from lexituner.lexicon.tokens.readings import Reader


@dataclass(frozen=True, eq=False)
class CorrectedSpeech:
    """`aligned` is as the aligner left it. A *row* is a recording's place in its corpus."""

    aligned: AlignedSpeech
    posteriors: Posteriors | None
    edits: EditedLexicon

    def lines(self, name: str, speaker: str | None = None) -> list[Line]:
        """Of a recording, in order of time, with their translations. It may be named by its audio file."""
        known = self.aligned.transcripts.names
        meant = [name] if name in known else [each for each in known if _is_named(each, name)]
        if len(meant) != 1:
            cause = f"There is {'more than one' if meant else 'no'} recording called {name!r}."
            raise LexiTunerError(cause, f"It may be {meant[0]}." if meant else "`lexituner recordings` lists them.")
        found = [line for line in self._lines(meant[0]) if speaker in (None, line.recording.speaker)]
        if not found:
            raise LexiTunerError(f"{speaker!r} says nothing in {meant[0]}.", "Check the speaker's name.")
        if len(found) == 1 and not found[0].translation:
            suffix = self.aligned.transcripts.settings.layout.translation_suffix
            return [found[0]._replace(translation=beside(found[0].recording, suffix))]
        return sorted(found, key=lambda line: line.start)

    def line_at(self, row: int, time: float) -> Line | None:
        """The utterance that holds this time, or else the nearest."""
        recording = self.aligned.corpus.recordings[row]
        lines = self.lines(recording.name, recording.speaker) if self._of_row(row) else []
        return min(lines, key=lambda line: max(line.start - time, time - line.end), default=None)

    def lines_with(self, word: str) -> list[Line]:
        corpus = self.aligned.corpus
        rows = np.unique(corpus.words["recording"][Concordance(corpus, self.edits.lexicon).instances_of(word)])
        return list(dict.fromkeys([*(line for row in rows.tolist() for line in self._of_row(row)), *self.amended]))

    def row_of(self, line: Line) -> int | None:
        """None for a recording that could not be aligned."""
        return self._rows.get((line.recording.name, line.recording.speaker))

    @cached_property
    def amended(self) -> list[Line]:
        """The lines that have ever been corrected."""
        subjects = corrections_of(self.edits).keys() | self.aligned.texts.keys()
        names = sorted({subject.partition("\t")[0] for subject in subjects})
        return [line for name in names for line in self._lines(name) if line.id in subjects]

    def corrections(self) -> list[tuple[Line, Amended]]:
        known = corrections_of(self.edits)
        return [(line, known[line.id]) for line in self.amended if line.id in known]

    def to_realign(self) -> dict[str, str]:
        """The texts that differ from those that the aligner had."""
        return {
            line.id: line.text for line in self.amended if line.text != self.aligned.texts.get(line.id, line.in_file)
        }

    def places(self, text: str, heard: Sequence[str] = ()) -> "list[Place]":
        from lexituner.lexicon.tokens.places import places_in

        return places_in(text, self._reader, heard)

    def alignment(self, row: int) -> Alignment:
        """With the corrections that can be aligned."""
        alignment, waiting = self.aligned.corpus.alignment(row), self.to_realign()
        for line in (line for line in self._of_row(row) if line.id in waiting and self.posteriors):
            with suppress(TooLarge, TooShort):
                alignment = self._realigner.corrected(alignment, row, line, self._labels(line.text, row))
        return alignment

    def can_align(self, line: Line, text: str) -> bool:
        """Whether `alignment` would follow this text. It is an error if no aligner could."""
        if self.posteriors is None or (row := self.row_of(line)) is None:
            return False
        try:
            self._realigner.corrected(self.aligned.corpus.alignment(row), row, line, self._labels(text, row))
        except TooShort:
            cause = f"The audio of {line.recording.name} is too short for so many words there."
            raise LexiTunerError(cause, "Nothing was changed. Check that the text belongs to it.") from None
        except TooLarge:
            return False
        return True

    def problems(self) -> Iterator[Problem]:
        """Corrections that no longer have their place. Each is quoted, so that it is not lost."""
        lines = {line.id: line for line in self.amended}
        for subject, amended in corrections_of(self.edits).items():
            line, name = lines.get(subject), subject.partition("\t")[0]
            if amended.value != amended.versions[0] and (line is None or standing(line.in_file, amended) is None):
                why = "has no utterance there any more" if line is None else "has been changed in its file too"
                cause = f"The transcript of {name} {why}, so this correction is not used: “{amended.value[:300]}”"
                yield Problem(
                    "correction set aside", cause, "Correct it again.", line.recording.source if line else None
                )

    def _lines(self, name: str) -> list[Line]:
        return [line for each in self.aligned.transcripts.named(name) for line in lines_of(each, self.edits)]

    def _of_row(self, row: int) -> list[Line]:
        recording = self.aligned.corpus.recordings[row]
        return [line for line in self._lines(recording.name) if line.recording.speaker == recording.speaker]

    def _labels(self, text: str, row: int) -> list[str]:
        corpus, reader = self.aligned.corpus, self._reader
        heard = [corpus.word(instance).label for instance in corpus.instances_in(row)]
        return [
            word.label for each in reader.written(text) for word in reader.spoken(each, heard) if word.kind != "noise"
        ]

    @cached_property
    def _rows(self) -> dict[tuple[str, str], int]:
        rows = defaultdict(int)
        for row, recording in enumerate(self.aligned.corpus.recordings):
            rows[recording.name, recording.speaker] = row
        return dict(rows)

    @cached_property
    def _reader(self) -> "Reader":
        return self.aligned.transcripts.settings.reader(self.edits.lexicon)

    @cached_property
    def _realigner(self) -> Realigner:
        posteriors, nothing = self.posteriors, np.zeros(0, np.int64)
        assert posteriors
        cutter = WindowCutter(posteriors, Segments(self.aligned.corpus, posteriors, nothing, nothing, nothing), nothing)
        return Realigner(cutter, SoundNumbers(posteriors.sounds, self.edits.phone_set), self.edits.lexicon)


def _is_named(recording: str, given: str) -> bool:
    path = PurePath(given.replace("\\", "/"))
    forms = {fold(str(each)) for each in (path, path.parent / path.stem)}
    return any(f"/{form}".endswith(f"/{fold(recording)}") or fold(recording).endswith(f"/{form}") for form in forms)
