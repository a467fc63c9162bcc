"""The front of a project: making and opening one, each kind of edit, saving and exporting."""

import dataclasses
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self
from weakref import WeakKeyDictionary

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.analysis.inputs import Settings
from lexituner.analysis.packed_lexicon import keep_packed
from lexituner.analysis.reading import SOUNDED_FILE
from lexituner.errors import LexiTunerError, Problem
from lexituner.export.guard import check_output, same_file
from lexituner.formats.files import write_atomically
from lexituner.lexicon.edits import TRANSCRIPT, Change, Draft, Edit, Flag, add_variant, remove_variant, replace_variant
from lexituner.lexicon.entries import Lexicon, Phones, Sense, fold, fold_all
from lexituner.lexicon.respelling import Respelling
from lexituner.lexicon.senses import Homograph, homographs, nearest_sense
from lexituner.progress import Progress
from lexituner.project import inputs
from lexituner.project.editing import entries, inventory
from lexituner.project.editing.bulk import Wanted, read_wanted
from lexituner.project.editing.inventory import with_new_phones
from lexituner.project.settings import CACHE_FOLDER, SETTINGS_FILE, project_folder, read_settings, understood
from lexituner.project.starting.lexicon import OWN_LEXICON, OWN_READING, first_lexicon
from lexituner.project.uses.front import UsableEditor
from lexituner.store.cache import Cache
from lexituner.store.disk import stamp
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.analysis.amending.lines import Line
    from lexituner.analysis.snapshot import Snapshot
    from lexituner.project.editing.saving import Saved


class Project(UsableEditor):
    """Use `create` or `open`."""

    @classmethod
    def create(cls, folder: str | PathLike[str], **settings: Any) -> Self:
        """Make a project from the fields of `Settings`. If an input is wrong, nothing is left on disk.

        With `spelling` or `g2p` and no `lexicon`, the project makes one of its own from the transcripts' words.
        """
        folder, settings = project_folder(folder), understood(settings)
        if not settings.get("lexicon"):
            return cls._without_lexicon(folder, settings)
        chosen = inputs.with_own_recordings(Settings(**settings))
        inputs.check_new_folder(folder, chosen)
        inputs.check_inputs(chosen, list(settings))
        project = cls(folder, chosen)
        inputs.make_folder(folder, chosen)
        project.cache, project._settings_stamp = Cache(folder / CACHE_FOLDER), stamp(folder / SETTINGS_FILE)
        keep_packed(project.original, project.cache)
        return project

    @classmethod
    def _without_lexicon(cls, folder: Path, settings: dict[str, Any]) -> Self:
        if not settings.get("spelling") and not settings.get("g2p"):
            remedy = "Give --lexicon FILE; or to make one, --spelling TABLE, --spelling letters or --g2p espeak:VOICE."
            raise LexiTunerError("A project needs a lexicon.", remedy)
        own: dict[str, Any] = {**settings, **OWN_READING, "lexicon": folder / OWN_LEXICON}
        chosen = Settings(**own)
        inputs.check_new_folder(folder, chosen)
        inputs.check_inputs(chosen, [name for name in settings if name != "lexicon"])
        content, sounded = first_lexicon(chosen)
        inputs.make_folder(folder, chosen, {OWN_LEXICON: content, SOUNDED_FILE: sounded.stored})
        return cls(folder, chosen)

    @classmethod
    def open(cls, folder: str | PathLike[str]) -> Self:
        """Open a project by its folder or its project.toml. Nothing outside its cache is written."""
        path = project_folder(folder)
        return cls(path, read_settings(path))

    def close(self) -> None:
        """Let go of the mapped files. There is nothing to save: every edit is on disk already."""
        self._subscribers = []
        self._forget_analysis()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def accept(
        self,
        word: str,
        phones: str | Sequence[str],
        *,
        replace: str | Sequence[str] | None = None,
        sense: str | Sense | None = None,
        new_phones: bool = False,
    ) -> Change:
        """Add a pronunciation, or put it in the place of `replace`. The word may be new to the lexicon.

        Without a `sense`, it is added to the homograph that sounds most like it, or replaced in all that have it.
        """
        self.refresh()
        change, new, label = self._accepting(self.edits, word, phones, replace, sense, new_phones)
        self.commit(lambda edits: with_new_phones(edits, entries.changing(edits, [change], label), new))
        return change

    def accept_all(
        self, rows: "str | PathLike[str] | Iterable[Sequence[str]]", *, new_phones: bool = False
    ) -> list[Change]:
        """A table's rows, or rows of word, phones and any that those replace, as one step of undo: all or none."""
        wanted = read_wanted(Path(rows)) if isinstance(rows, str | PathLike) else [Wanted(*row) for row in rows]  # type: ignore[arg-type]
        self.refresh()
        standing, before, said = dict(self.edits.entries), self.edits.lexicon, list[str]()
        # Later rows see what the earlier ones have made.
        edits, words = dataclasses.replace(self.edits, entries=standing), {}
        for row in wanted:
            with row.located():
                change, new, _ = self._accepting(edits, *row[:2], row.replace or None, row.sense or None, new_phones)
            standing[change.word] = words[change.word] = change.after
            said += new
        changes = [
            Change(word, before.listed(word), after) for word, after in words.items() if after != before.listed(word)
        ]
        label = f"Accept a table: {counted(len(changes), 'word')}"
        self.commit(
            lambda edits: with_new_phones(edits, entries.changing(edits, changes, label), list(dict.fromkeys(said)))
        )
        return changes

    def _accepting(
        self,
        edits: EditedLexicon,
        word: str,
        phones: str | Sequence[str],
        replace: str | Sequence[str] | None,
        sense: str | Sense | None,
        new_phones: bool,
    ) -> tuple[Change, Phones, str]:
        """The change, the phones in the lexicon's symbols, and a label."""
        word, lexicon = self._headword(word), edits.lexicon
        new = self.styled(word, phones, new_phones=new_phones)
        if isinstance(sense, str) and not lexicon.listed(word):
            meant: Sense | None = Sense(entries.new_id(), gloss=sense.strip())
        else:
            meant = edits.sense(word, sense)
        if replace is None:
            meant = meant or nearest_sense(lexicon.listed(word), new)
            return add_variant(lexicon, word, new, meant), new, f"Add {self._named(word, meant)}: {' '.join(new)}"
        old = edits.pronunciation(word, replace, meant)
        label = f"Replace {self._named(word, meant)}: {' '.join(old)} → {' '.join(new)}"
        return replace_variant(lexicon, word, old, new, meant), new, label

    def replace(
        self,
        word: str,
        *,
        old: str | Sequence[str],
        new: str | Sequence[str],
        sense: str | Sense | None = None,
        new_phones: bool = False,
    ) -> Change:
        return self.accept(word, new, replace=old, sense=sense, new_phones=new_phones)

    def delete(self, word: str, phones: str | Sequence[str], *, sense: str | Sense | None = None) -> Change:
        """Remove a pronunciation. With its last one the word goes, unless it has senses, which wait for another."""
        self.refresh()
        meant = self.edits.sense(word := self._headword(word), sense)
        old = self.edits.pronunciation(word, phones, meant)
        change = remove_variant(self.lexicon, word, old, meant)
        self.apply([change], f"Delete {self._named(word, meant)}: {' '.join(old)}")
        return change

    def styled(self, word: str, phones: str | Sequence[str], *, new_phones: bool = False) -> Phones:
        """As `Snapshot.styled`, but the analysis is loaded only if marks must be filled in."""
        parsed = self.edits.parse(phones, new_phones=new_phones)
        lacks_marks = self.edits.lacks_marks(word, parsed)
        return self.snapshot.styled(word, parsed, new_phones=new_phones) if lacks_marks else parsed

    def homographs(self, word: str) -> list[Homograph]:
        return homographs(self.lexicon.listed(self.spelling_of(word)))

    def add_homograph(
        self,
        word: str,
        gloss: str = "",
        part_of_speech: str = "",
        *,
        phones: str | Sequence[str] = (),
        split: bool = False,
        new_phones: bool = False,
    ) -> Sense:
        """Give a word a further entry, with these phones or none. To `split` takes them from their entry."""
        self.refresh()
        word, source = self._headword(word), None
        if split:
            said = self.edits.pronunciation(word, phones)
            source = next(entry.sense for entry in self.lexicon.entries(word) if entry.phones == said)
        else:
            said = self.styled(word, phones, new_phones=new_phones) if phones else ()
        sense = Sense(gloss=" ".join(gloss.split()), part_of_speech=" ".join(part_of_speech.split()))
        self.commit(
            lambda edits: with_new_phones(edits, entries.adding_homograph(edits, word, sense, said, source), said)
        )
        return self.edits.senses(word)[-1]

    def respell(self, word: str, spelling: str, *, sense: str | Sense | None = None, transcripts: bool = True) -> None:
        """Of a word or one homograph. A whole word is respelt in the `transcripts` too, and so keeps its instances."""
        from lexituner.project.editing import speech

        self.refresh()
        word, spelling = self._headword(word), self._holdable(spelling.strip())
        snapshot = self.snapshot if transcripts and (self.settings.audio or self.settings.alignments) else None

        def draft(edits: EditedLexicon) -> Draft:
            made = entries.respelling(edits, word, spelling, edits.sense(word, sense))
            if snapshot is None or snapshot.corpus is None or made.changes[0].after:
                return made
            return speech.with_instances(snapshot.after(edits), made, word, spelling)

        self.commit(draft)

    def assign(self, instance: int | Flag, sense: str | Sense | None) -> None:
        """Say which homograph an instance is. With None it goes by its sound again."""
        flag = instance if isinstance(instance, Flag) else self.require_evidence().flag_for(instance)
        self.commit(lambda edits: entries.assigning(edits, flag, edits.sense(flag.word, sense)))

    def add_phone(self, phone: str) -> None:
        self.commit(lambda edits: inventory.adding(edits, phone))

    def rename_phone(self, old: str, new: str) -> Edit | None:
        """In every entry. If the lexicon has `new` already, the two are merged. The analysis is then out of date."""
        return self.commit(lambda edits: inventory.renaming(edits, old, new))

    def split_phone(self, old: str, new: str, *, after: str = "", before: str = "", spelling: str = "") -> Edit | None:
        """`old` becomes `new` between these phones (# is a word's edge), in the words that match a regex."""

        def draft(edits: EditedLexicon) -> Draft:
            changes = inventory.split_off(edits, old, new, after=after, before=before, spelling=spelling)
            label = f"Split {new} off {old}: {counted(len(changes), 'word')}"
            return with_new_phones(edits, entries.changing(edits, changes, label, settles=False), [new])

        return self.commit(draft)

    def transcript(self, recording: str, *, speaker: str | None = None) -> "list[Line]":
        """A recording's utterances as they now stand, in order of time."""
        self.refresh()
        return self.snapshot.speech.lines(recording, speaker)

    def set_transcript(
        self, recording: str, text: str, *, speaker: str | None = None, utterance: int | None = None
    ) -> Edit | None:
        """Correct the whole text, or that of one `utterance`, counted from 0. Only what changes is aligned again."""
        from lexituner.project.editing import speech

        def draft(snapshot: "Snapshot") -> Draft:
            lines = snapshot.speech.lines(recording, speaker)
            if utterance is not None and not 0 <= utterance < len(lines):
                raise LexiTunerError(f"{recording} has {counted(len(lines), 'utterance')}.", "Choose one of them.")
            return speech.rewording(snapshot, lines if utterance is None else [lines[utterance]], text)

        return self.amend(draft)

    def move_boundary(
        self, recording: str, time: float, to: float | None, *, speaker: str | None = None
    ) -> Edit | None:
        """Pin the boundary of a word or phone that is at `time` elsewhere. With None, the aligner places it again."""
        from lexituner.project.editing import speech

        def draft(snapshot: "Snapshot") -> Draft:
            lines = snapshot.speech.lines(recording, speaker)
            nearest = min(lines, key=lambda line: max(line.start - time, time - line.end))
            if (row := snapshot.speech.row_of(nearest)) is None:
                raise LexiTunerError(f"{recording} is not aligned.", "`lexituner problems` says why.")
            return speech.moving(snapshot, row, time, to)

        return self.amend(draft)

    def amend(self, draft: "Callable[[Snapshot], Draft]") -> Edit | None:
        """As `commit`, for an edit that needs the analysis."""
        snapshot = self.snapshot
        return self.commit(lambda edits: draft(snapshot.after(edits)))

    def save(self) -> "Saved":
        """Write the edits into the lexicon's file and the corrections into the transcripts', each with a backup."""
        from lexituner.project.editing.saving import save_transcripts

        self.refresh()
        words, lost = len(self.unsaved()), self.save_lexicon()
        is_corrected = self.edits.amended.get(TRANSCRIPT) and self.restored_snapshot().corpus
        with self._writing():
            saved = save_transcripts(
                self.settings, self.folder, self.snapshot.speech.corrections() if is_corrected else []
            )
        return saved._replace(words=words, problems=lost + saved.problems)

    def export(
        self,
        path: str | PathLike[str],
        to: str | None = None,
        *,
        probabilities: bool = False,
        changed: bool = False,
        respelling: Respelling | None = None,
        clips: bool = False,
        without: Iterable[str] = (),
    ) -> list[Problem]:
        """Write the lexicon as it stands, and return what the format could not hold.

        `probabilities` writes those estimated from the speech, without making them an edit. `changed` writes only the
        words that have been edited in this project. `clips` go beside a LIFT file, but for those `without` names.
        """
        self.refresh()
        path, lexicon = Path(path).expanduser(), self.lexicon.copy()
        if same_file(path, self.settings.lexicon):
            if probabilities or changed or respelling or clips or to not in (None, self.original.format):
                cause = "This is the project's own lexicon, which is saved only as it stands and in its own format."
                raise LexiTunerError(cause, "Export to another file.", path)
            return self.save_lexicon()
        check_output(self._inputs(), path)
        if clips and (to or self.original.format) != "lift":
            raise LexiTunerError("Clips go only with a LIFT file.", "Export it as lift.", path)
        if probabilities:
            from lexituner.review import tuning

            for change in tuning.probabilities(self.restored_snapshot()):
                lexicon.set_entries(change.word, change.after)
        if changed:
            lexicon = Lexicon(entry for change in self.changes() for entry in lexicon.listed(change.word))
            if not lexicon.headwords():
                raise LexiTunerError("No word has been edited yet.", "Export the whole lexicon.", self.folder)
        data, lost = self.original.exported(respelling.of(lexicon) if respelling else lexicon, path, to)
        if clips:
            from lexituner.export.dictionary.lift import with_clips

            data, silent = with_clips(self.restored_snapshot(), data, path, Progress(), without)
            lost += silent
        write_atomically(path, data, backup=True)
        return lost + (respelling.doubts(lexicon) if respelling else [])

    def export_aligner(self, path: str | PathLike[str], progress: Progress | None = None) -> None:
        """Write the aligner into one file, which another project or `align` takes as its `aligner`."""
        from lexituner.export.aligner import export_aligner

        self.refresh()
        export_aligner(self._inputs(), self.cache, Path(path).expanduser(), progress or Progress())

    def _named(self, word: str, sense: Sense | None) -> str:
        return entries.named(self.edits, word, [sense] if sense else [])

    def _holdable(self, word: str) -> str:
        if not word or any(unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") for letter in word):
            raise LexiTunerError(f"{word!r} cannot be a word of a lexicon.", "Give a spelling on one line.")
        if not self.original.holds(word):
            cause = f"The lexicon's format, {self.original.format}, cannot hold the spelling {word!r}."
            raise LexiTunerError(cause, "Write _ for a space, and leave out variant numbers and comment signs.")
        return word

    def _headword(self, word: str) -> str:
        """The lexicon's spelling, or for a new word, the case in which the lexicon would write it."""
        given, word = word.strip(), self.spelling_of(word.strip())
        if word != given and len(alike := _spellings(self.edits)[0].get(fold(word), ())) > 1:
            raise LexiTunerError(f"{given!r} may mean {' or '.join(map(repr, alike))}.", "Give the exact spelling.")
        if self.lexicon.listed(word) or word in self.history.entries:
            return word
        return _spellings(self.edits)[1](self._holdable(word))


_SPELLINGS = WeakKeyDictionary[EditedLexicon, tuple[dict[str, list[str]], Callable[[str], str]]]()


def _spellings(edits: EditedLexicon) -> tuple[dict[str, list[str]], Callable[[str], str]]:
    """The words by their folded form, and what gives a new word the case of the file's. A table asks for each row."""
    if edits not in _SPELLINGS:
        alike, words = defaultdict(list), edits.lexicon.words()
        for folded, word in zip(fold_all(words), words, strict=True):
            alike[folded].append(word)
        # Markers such as <unk> and !SIL have their own case.
        letters = "".join(word for word in edits.file.lexicon.words() if word[:1].isalpha())
        _SPELLINGS[edits] = alike, str.upper if letters.isupper() else str.lower if letters.islower() else str
    return _SPELLINGS[edits]
