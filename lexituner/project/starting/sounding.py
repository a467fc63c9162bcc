"""Keeping a project's entries in line with its spelling table or G2P program, and with new words."""

from lexituner.analysis.inputs import Inputs
from lexituner.analysis.reading import SOUNDED_FILE, Sounded
from lexituner.errors import Problem
from lexituner.formats.files import write_atomically
from lexituner.lexicon.edits import SOUNDING, TRANSCRIPT
from lexituner.progress import Progress
from lexituner.project.editing import entries
from lexituner.project.editor import Editor
from lexituner.project.starting.lexicon import following, is_own, texts_of
from lexituner.project.starting.words import sounded_out, source_of, speller_of, words_in
from lexituner.wording import counted


class SoundingEditor(Editor):
    """The project's own lexicon is changed in its file. A user's gets an edit, which they may undo or save."""

    @property
    def sounded(self) -> Sounded:
        return Sounded.read(self.folder) if self.settings.spelling or self.settings.g2p else Sounded()

    def sounding_problems(self) -> list[Problem]:
        return [Problem(kind, cause, remedy, self.settings.spelling) for kind, cause, remedy in self.sounded.remarks]

    def _has_new_source(self) -> bool:
        return source_of(self.settings) != self.sounded.source

    def _sound_out(self, inputs: Inputs, progress: Progress) -> None:
        settings, edits, is_ours = self.settings, self.edits, is_own(self.settings, self.folder)
        if not (source := source_of(settings)):
            return
        texts = [*_texts(inputs, self, progress.part("", 0.0, 0.0)), *edits.values(TRANSCRIPT).values()]
        # A program that has gone is missed only when there is something to ask it.
        signs = speller_of(settings).signs if settings.spelling else ""
        words = {*words_in(texts, settings, edits.lexicon, signs)}
        words |= {word for word in edits.lexicon.headwords() if word not in edits.lexicon}
        if (former := self.sounded).source == source and words <= former.phones.keys():
            return
        now = sounded_out(
            words,
            speller_of(settings),
            source,
            former,
            None if is_ours or not edits.file.phone_set.symbols else edits.learnt.phone_set,
        )
        with self._writing() as changed:
            changes, now = following(self.edits, self.sounded, now)
            if changes and is_ours:
                lexicon = self.original.lexicon.copy()
                for change in changes:
                    lexicon.set_entries(change.word, change.after)
                write_atomically(settings.lexicon, self.original.render(lexicon)[0], backup=True)
                changed |= self._catch_up()
            elif changes:
                label = f"Sound out {counted(len(changes), 'word')} by {now.title}"
                self._edit(entries.changing(self.edits, changes, label, SOUNDING, settles=False), changed)
            write_atomically(self.folder / SOUNDED_FILE, now.stored)


def _texts(inputs: Inputs, editor: Editor, progress: Progress) -> list[str]:
    from lexituner.analysis.results import computed
    from lexituner.analysis.steps.aligning.transcripts import TranscriptsStep
    from lexituner.analysis.steps.corpus import CorpusStep

    if inputs.settings.aligns:
        return texts_of(computed(TranscriptsStep, inputs, editor.cache, progress).transcripts)
    if inputs.settings.alignments:
        return list(computed(CorpusStep, inputs, editor.cache, progress).corpus.word_counts())
    return []
