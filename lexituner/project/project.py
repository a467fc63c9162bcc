"""A project: a lexicon under edit, the user's speech, and what has been learnt from it."""

import threading
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypeVar

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.files import write_atomically
from lexituner.lexicon.edits import Change, add_variant, remove_variant, replace_variant
from lexituner.lexicon.entries import Phones, fold
from lexituner.progress import Progress
from lexituner.project import inputs, lexicon_step, problems
from lexituner.project.editor import Editor
from lexituner.project.settings import SETTINGS_FILE, Settings, project_folder, read_settings
from lexituner.store.cache import Cache
from lexituner.store.disk import stamp

if TYPE_CHECKING:
    from lexituner.corpus.corpus import Corpus
    from lexituner.g2p.model import G2PModel
    from lexituner.review.collisions import Collisions
    from lexituner.review.evidence import Evidence
    from lexituner.review.search import LexiconSearch

Part = TypeVar("Part")


class Project(Editor):
    """Use `create` or `open`. The analysis and the models are loaded, and their libraries imported, on first use."""

    def __init__(self, folder: Path, settings: Settings) -> None:
        super().__init__(folder, settings)
        self._settings_stamp = stamp(folder / SETTINGS_FILE)
        self._parts: dict[str, Any] = {}
        self._part_locks: dict[str, threading.RLock] = defaultdict(threading.RLock)

    @classmethod
    def create(cls, folder: str | PathLike[str], **settings: Any) -> Self:
        """Make a project from the fields of `Settings`. If an input is wrong, nothing is left on disk."""
        folder, chosen = project_folder(folder), Settings(**settings)
        inputs.check_new_folder(folder, chosen)
        inputs.check_inputs(chosen, list(settings))
        project = cls(folder, chosen)
        inputs.make_folder(folder, chosen)
        project.cache, project._settings_stamp = Cache(folder / "cache"), stamp(folder / SETTINGS_FILE)
        lexicon_step.keep(project.original, project.cache)
        return project

    @classmethod
    def open(cls, folder: str | PathLike[str]) -> Self:
        """Open a project by its folder or its project.toml. Nothing outside its cache is written."""
        path = project_folder(folder)
        return cls(path, read_settings(path))

    def close(self) -> None:
        """Let go of the mapped files. There is nothing to save: every edit is on disk already."""
        self._subscribers = []
        self._parts = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def update_settings(self, **changes: Any) -> None:
        """Change fields of `Settings`, having checked any new file. The analysis may then be stale."""
        with self._writing() as words:
            self.settings = inputs.change_settings(self.folder, changes)
            self._settings_stamp = stamp(self.folder / SETTINGS_FILE)
            words |= self._catch_up()
        self._forget_analysis()

    def accept(self, word: str, phones: str | Sequence[str], *, replace: str | Sequence[str] | None = None) -> Change:
        """Add a pronunciation, or put it in the place of `replace`. The word may be new to the lexicon."""
        self.refresh()
        word = self._headword(word)
        new = self.styled(word, phones)
        if replace is None:
            change, label = add_variant(self.lexicon, word, new), f"Add {word}: {' '.join(new)}"
        else:
            old = self.pronunciation(word, replace)
            change = replace_variant(self.lexicon, word, old, new)
            label = f"Replace {word}: {' '.join(old)} → {' '.join(new)}"
        self.apply([change], label)
        return change

    def replace(self, word: str, *, old: str | Sequence[str], new: str | Sequence[str]) -> Change:
        return self.accept(word, new, replace=old)

    def delete(self, word: str, phones: str | Sequence[str]) -> Change:
        """Remove a pronunciation. With its last one, the word goes."""
        self.refresh()
        word = self._headword(word)
        old = self.pronunciation(word, phones)
        change = remove_variant(self.lexicon, word, old)
        self.apply([change], f"Delete {word}: {' '.join(old)}")
        return change

    def styled(self, word: str, phones: str | Sequence[str]) -> Phones:
        """The phones in the lexicon's symbols, with the stress or tone marks that were left out."""
        parsed = self.phone_set.parse(_as_text(phones))
        if all(phone in self.phone_set.counts for phone in parsed) and not self._lacks_marks(word, parsed):
            return parsed
        return self.spelling.styled(word, parsed, self.lexicon.first_pronunciation(word))

    def pronunciation(self, word: str, phones: str | Sequence[str]) -> Phones:
        """The one of the word's pronunciations that is meant. Marks may be left out where that leaves no doubt."""
        known = self.lexicon.pronunciations(self.spelling_of(word))
        if not known:
            raise LexiTunerError(f"The lexicon has no word {word!r}.", "Check its spelling.")
        typed = tuple(_as_text(phones).split())
        if typed not in known:
            typed = self.phone_set.parse(_as_text(phones))
        meant = [typed] if typed in known else [old for old in known if self._is_spelt(old, typed)]
        if len(meant) != 1:
            cause = f"{word!r} has {'more than one' if meant else 'no'} pronunciation {' '.join(typed)!r}."
            raise LexiTunerError(cause, f"It has: {'; '.join(' '.join(old) for old in known)}")
        return meant[0]

    def export(self, path: str | PathLike[str], to: str | None = None, *, probabilities: bool = False) -> list[Problem]:
        """Write the lexicon as it stands, and return what the format could not hold.

        `probabilities` writes those estimated from the speech, without making them an edit.
        """
        self.refresh()
        path, lexicon = Path(path).expanduser(), self.lexicon.copy()
        if inputs.same_file(path, self.settings.lexicon):
            if probabilities or to not in (None, self.original.format):
                cause = "This is the project's own lexicon, which is saved only as it stands and in its own format."
                raise LexiTunerError(cause, "Export to another file.", path)
            return self.save_lexicon()
        inputs.check_output(self, path)
        if probabilities:
            from lexituner.review import tuning

            self.require_evidence()
            for change in tuning.probabilities(self):
                lexicon.set_entries(change.word, change.after)
        data, lost = self.original.render(lexicon, to)
        write_atomically(path, data, backup=True)
        return lost + self.original.misnamed(path, to)

    def analyze(self, progress: Progress | None = None) -> None:
        """Compute what is out of date. Steps that were finished before an interruption are not done again."""
        from lexituner.project import analysis

        progress = progress or Progress()
        self.refresh()
        inputs.check_present(self.settings)
        with self.cache.exclusive("whole-analysis", progress):
            lexicon_step.keep(self.original, self.cache)
            try:
                analysis.analyze(self, progress.part("", 0.0, 0.98))
            finally:
                self._forget_analysis()
            self.collisions.learn(progress.part("Learning confusions", 0.98, 1.0))

    def is_stale(self) -> bool:
        """Whether `analyze` has work to do, and the files to do it with."""
        from lexituner.project import analysis

        return not self.moved() and analysis.is_stale(self)

    def moved(self) -> dict[str, Path]:
        """The settings whose file or folder is no longer there."""
        return inputs.absent(self.settings)

    def problems(self) -> list[Problem]:
        """All that is wrong with the project's files and does not stop the work."""
        from lexituner.project import analysis

        return [*self.warnings(), *self.original.problems, *analysis.problems(self)]

    def warnings(self) -> list[Problem]:
        """The problems that should be told on opening: damaged edits, conflicts and files that have gone."""
        conflicts = problems.conflicts(self.history, self.settings.lexicon)
        return [*self._journal.problems, *self._file_problems, *conflicts, *problems.moved(self.settings)]

    def missing(self) -> list[str]:
        """What more input would add, a sentence each."""
        return problems.missing(self.settings)

    @property
    def corpus(self) -> "Corpus | None":
        from lexituner.project import analysis

        return self._part("corpus", analysis.load_corpus)

    @property
    def evidence(self) -> "Evidence | None":
        """None until analysed, and without audio or posteriors."""
        from lexituner.project import analysis

        return self._part("evidence", analysis.load_evidence)

    def require_evidence(self) -> "Evidence":
        """The evidence, or an error that says why there is none."""
        if (evidence := self.evidence) is None:
            raise inputs.no_evidence_error(self.folder, self.settings)
        return evidence

    @property
    def spelling(self) -> "G2PModel":
        from lexituner.project import spelling_step

        return self._part("spelling", spelling_step.load)

    @property
    def collisions(self) -> "Collisions":
        from lexituner.review.collisions import Collisions

        return self._part("collisions", Collisions)

    @property
    def search(self) -> "LexiconSearch":
        from lexituner.review.search import LexiconSearch

        return self._part("search", LexiconSearch)

    def _part(self, name: str, load: "Callable[[Project], Part]") -> Part:
        with self._part_locks[name]:
            # If the analysis is forgotten meanwhile, what was loaded goes with the former dictionary.
            parts = self._parts
            if parts.get(name) is None:
                parts[name] = load(self)
            return parts[name]

    def _forget_analysis(self) -> None:
        self._parts = {name: part for name, part in self._parts.copy().items() if name == "search"}

    def _catch_up(self) -> set[str]:
        if (now := stamp(self.folder / SETTINGS_FILE)) != self._settings_stamp:
            self.settings, self._settings_stamp = read_settings(self.folder), now
            self._forget_analysis()
        return super()._catch_up()

    def _lacks_marks(self, word: str, phones: Phones) -> bool:
        """Where a phone may stand with or without one, as in IPA. Removing just the marks of an entry is meant."""
        sounds_of, known = self.phone_set.sounds_of, self.lexicon.pronunciations(word)
        if not self.phone_set.has_marks or sounds_of(phones) != phones:
            return False
        return all(sounds_of(each) not in (each, phones) for each in known)

    def _is_spelt(self, phones: Phones, typed: Phones) -> bool:
        views = [(symbol, self.phone_set.phoneme(symbol), self.phone_set.sound(symbol)) for symbol in phones]
        return len(phones) == len(typed) and all(label in view for label, view in zip(typed, views, strict=True))

    def _headword(self, word: str) -> str:
        """The lexicon's spelling, or for a new word, the case in which the lexicon would write it."""
        given, word = word.strip(), self.spelling_of(word.strip())
        if word != given and len(alike := [each for each in self.lexicon.words() if fold(each) == fold(word)]) > 1:
            raise LexiTunerError(f"{given!r} may mean {' or '.join(map(repr, alike))}.", "Give the exact spelling.")
        if word in self.lexicon or word in self.history.entries:
            return word
        if not word or any(unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") for letter in word):
            raise LexiTunerError(f"{word!r} cannot be a word of a lexicon.", "Give a spelling on one line.")
        if not self.original.holds(word):
            cause = f"The lexicon's format, {self.original.format}, cannot hold the spelling {word!r}."
            raise LexiTunerError(cause, "Write _ for a space, and leave out variant numbers and comment signs.")
        # Markers such as <unk> and !SIL have their own case.
        letters = "".join(other for other in self.original.lexicon.words() if other[:1].isalpha())
        return word.upper() if letters.isupper() else word.lower() if letters.islower() else word


def _as_text(phones: str | Sequence[str]) -> str:
    return phones if isinstance(phones, str) else " ".join(phones)
