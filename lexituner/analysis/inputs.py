"""What an analysis starts from: the user's settings, and the lexicon with its edits."""

import re
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.analysis.reading import Sounded, reader_for
from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons import LexiconFile
from lexituner.lexicon.entries import Lexicon
from lexituner.lexicon.phones import PhoneSet

if TYPE_CHECKING:
    from lexituner.formats.transcripts.layout import Layout
    from lexituner.lexicon.tokens.readings import Reader

ALIGNERS = ("trained", "pocketsphinx", "kept", "adapted")
"""The last two need an `aligner_file`."""


@dataclass(frozen=True)
class Settings:
    """Paths are absolute here, and relative in the file. A format or encoding of None is recognised by content."""

    lexicon: Path
    audio: Path | None = None
    alignments: Path | None = None
    posteriors: Path | None = None
    posterior_columns: Path | None = None
    language_model: Path | None = None
    confusion_transcripts: Path | None = None
    lexicon_format: str | None = None
    lexicon_encoding: str | None = None
    alignment_format: str | None = None
    alignment_encoding: str | None = None
    features: Literal["log-mel", "neural"] = "log-mel"
    confusion_model: str | None = None
    title: str | None = None
    description: str | None = None
    transcripts: Path | None = None
    aligner: Literal["trained", "pocketsphinx", "kept", "adapted"] | None = None
    lexicon_columns: str | None = None
    lexicon_phones: str | None = None
    aligner_file: Path | None = None
    spelling: Path | None = None
    g2p: str | None = None
    language: str | None = None
    expansions: Path | None = None
    transcript_suffix: str | None = None
    translation_suffix: str | None = None
    speaker_pattern: str | None = None
    word_pattern: str | None = None

    def __post_init__(self) -> None:
        if self.features not in ("log-mel", "neural"):
            raise LexiTunerError(f"There are no features called {self.features!r}.", "Choose log-mel or neural.")
        if self.aligner not in (None, *ALIGNERS) or (self.aligner in ALIGNERS[2:] and not self.aligner_file):
            remedy = "Choose trained or pocketsphinx, or name a file that `lexituner export-aligner` wrote."
            raise LexiTunerError(f"There is no aligner called {self.aligner!r}.", remedy)
        if self.spelling and self.g2p:
            raise LexiTunerError("Words can be sounded out in only one way.", "Give either --spelling or --g2p.")
        if self.language and not re.fullmatch(r"[A-Za-z]{2,3}([-_][A-Za-z0-9]+)*", self.language):
            raise LexiTunerError(f"{self.language!r} is not a language's tag.", "Give one such as en, sw or pt-PT.")
        for name in FILE_SETTINGS:
            if (given := getattr(self, name)) is not None:
                object.__setattr__(self, name, _absolute(Path(given)))

    @property
    def aligns(self) -> bool:
        """Whether LexiTuner aligns the audio. With an `aligner`, given alignments serve only as transcripts."""
        return self.audio is not None and (self.alignments is None or self.aligner is not None)

    @property
    def has_transcripts(self) -> bool:
        """Whether the words come from transcripts, and not from alignments."""
        return self.aligns and (self.transcripts is not None or self.alignments is None)

    @property
    def layout(self) -> "Layout":
        from lexituner.formats.transcripts.layout import Layout

        return Layout(*(getattr(self, name) for name in Layout._fields)).checked()

    @property
    def language_tag(self) -> str | None:
        """The `language`, or else that of eSpeak NG's voice."""
        program, _, voice = (self.g2p or "").partition(":")
        return self.language or (voice if program == "espeak" else None)

    def reader(self, lexicon: Lexicon) -> "Reader":
        return reader_for(lexicon, self.language_tag, self.expansions)

    @property
    def lexicon_reading(self) -> dict[str, Any]:
        """What the user has said of how to read the lexicon, as options of `read_lexicon`."""
        return {name: getattr(self, f"lexicon_{name}") for name in ("format", "encoding", "columns", "phones")}

    def files(self) -> dict[str, Path]:
        return {name: path for name in FILE_SETTINGS if (path := getattr(self, name))}


FILE_SETTINGS = [each.name for each in fields(Settings) if each.type in (Path, Path | None)]


@dataclass(frozen=True, eq=False)
class Inputs:
    """`settings_file` and `journal_file` are the project's own, which messages name and exports must not overwrite.

    `realigned` stands for the lexicon with which the user last asked to align again. A new value sets that off.
    """

    settings: Settings
    edits: EditedLexicon
    settings_file: Path
    journal_file: Path
    realigned: str | None = None
    sounded: Sounded = field(default_factory=Sounded)

    @property
    def file(self) -> LexiconFile:
        """The lexicon as it is on disk, but for renamed phones. The models are learnt from it."""
        return self.edits.learnt

    @property
    def phone_set(self) -> PhoneSet:
        return self.edits.learnt.phone_set


def _absolute(path: Path) -> Path:
    """A link to a file keeps its own name, whose ending may tell the format."""
    path = path.expanduser()
    return path.resolve() if path.is_dir() else path.parent.resolve() / path.name
