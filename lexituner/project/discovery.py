"""Finding the lexicon, audio, transcripts, alignments and posteriors that lie in a folder."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from lexituner.analysis.other_readings import agreement
from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError
from lexituner.formats import audio
from lexituner.formats.alignments import FORMATS as ALIGNMENT_FORMATS
from lexituner.formats.alignments import alignment_format, read_alignments
from lexituner.formats.files import files_under
from lexituner.formats.lexicons import read_lexicon
from lexituner.formats.lexicons.format import FORMATS as LEXICON_FORMATS
from lexituner.formats.lexicons.format import Clue
from lexituner.formats.posteriors import open_posteriors
from lexituner.formats.posteriors.finding import posteriors_among
from lexituner.formats.posteriors.format import PosteriorFormat
from lexituner.formats.text import peek
from lexituner.formats.transcripts import FORMATS as TRANSCRIPT_FORMATS
from lexituner.formats.transcripts import transcript_files, transcript_format
from lexituner.progress import Progress
from lexituner.project.settings import SETTINGS_FILE
from lexituner.project.starting.proposing import are_named_after_words, endings_beside, speaker_pattern
from lexituner.spelling.table import is_table
from lexituner.wording import counted

_LEXICON_NAME = re.compile(r"dict|lexi[ck]|pron|\.(dic|lex)$", re.IGNORECASE)
_NO_LEXICON = re.compile(
    r"\.(bak\d*|lab|log|md|fst|scp|int|toml|jsonl?)$|_disambig|^align_lexicon|^spk2", re.IGNORECASE
)
_FILES_TRIED = 30


@dataclass(frozen=True)
class PossibleInput:
    """Something that could be the project's `setting`, and what it holds in a few words."""

    setting: str
    path: Path
    summary: str


@dataclass(frozen=True)
class Discovery:
    """In `found`, the likeliest for each setting comes first. `notes` tell of doubts and of what is lacking.

    `proposed` has the settings other than paths that the folder suggests.
    """

    found: list[PossibleInput]
    notes: list[str]
    proposed: dict[str, str] = field(default_factory=dict)

    @property
    def settings(self) -> dict[str, Path]:
        """For `Project.create`."""
        return {found.setting: found.path for found in reversed(self.found)}


def discover(folder: Path, progress: Progress | None = None, *, settled: Collection[str] = ()) -> Discovery:
    """Look into enough of the files to tell what they are. Nothing is sought for the settings that are `settled`."""
    progress = progress or Progress()
    folder = folder.expanduser().resolve()
    files = _outside_caches(files_under(folder))
    sounds = [path for path in files if path.suffix.lower() in audio.SUFFIXES + audio.UNSUPPORTED]
    spoken = {path.with_suffix("") for path in sounds}
    formats = {path: alignment_format(path) for path in progress.part("Looking at files", 0.0, 0.6).each(files)}
    aligned = {path: format for path, format in formats.items() if format}
    arrays = posteriors_among(files)
    others = [path for path in files if path not in aligned and path.with_suffix("") not in spoken]
    notes: list[str] = []
    alignments, sample = _alignments({} if "alignments" in settled else aligned, sounds, notes)
    recordings = _audio(sounds, [path for path in files if path.name == "wav.scp"])
    needs_words = recordings and not alignments and not {"alignments", "transcripts", "audio"} & {*settled}
    transcripts, worded = _transcripts(recordings[0].path, folder) if needs_words else ([], set())
    if transcripts:
        notes.clear()  # TextGrids and CTMs with no phones fail as alignments, and have now found their use.
    proposed = _layout(sounds, files, has_words=bool(transcripts)) if needs_words and sounds else {}
    proposed = {} if {"transcript_suffix", "word_pattern"} & {*settled} else proposed
    tables = [
        path for path in others if path.suffix.lower() in (".tsv", ".csv", ".txt", ".prf") and is_table(peek(path))
    ]
    texts = set() if "lexicon" in settled else set(others) - set(arrays) - worded - set(tables)
    lexicons = _lexicons(texts, sample, progress.part("Reading lexicons", 0.6, 1.0))
    found = [*lexicons, *alignments, *([] if "audio" in settled else recordings), *transcripts]
    found += _posteriors({} if "posteriors" in settled else arrays, notes)
    has_words = transcripts or {"transcript_suffix", "word_pattern"} & {*proposed, *settled}
    if not lexicons and not {"lexicon", "spelling", "g2p"} & {*settled}:
        found += [PossibleInput("spelling", path, "a spelling table") for path in tables[:1]]
        if not tables and has_words:
            proposed["g2p"] = "letters"
            notes.append(
                "No lexicon was found, so the words get their letters for phones. A spelling table does better."
            )
        elif not tables:
            notes.append("No lexicon was found, and a project needs one.")
    if needs_words and not has_words:
        notes.append("The audio has neither alignments nor transcripts, and needs one or the other.")
    for kind, candidates in (("lexicon", lexicons), ("set of alignments", alignments)):
        if len(candidates) > 1:
            passed_over = ", ".join(other.path.name for other in candidates[1:4])
            notes.append(f"There is more than one {kind}: {candidates[0].path.name} is likelier than {passed_over}.")
    return Discovery(found, notes, proposed)


def _layout(sounds: list[Path], files: list[Path], *, has_words: bool) -> dict[str, str]:
    endings = [] if has_words else endings_beside(sounds, files)
    proposed = dict(zip(("transcript_suffix", "translation_suffix"), endings, strict=False))
    if not has_words and not endings and are_named_after_words(sounds):
        return {"word_pattern": "name"}
    return proposed | (
        {"speaker_pattern": pattern} if (has_words or endings) and (pattern := speaker_pattern(sounds)) else {}
    )


def _outside_caches(files: list[Path]) -> list[Path]:
    caches = tuple(f"{path.with_name('cache')}{os.sep}" for path in files if path.name == SETTINGS_FILE)
    return [path for path in files if not str(path).startswith(caches)]


def _common_folder(files: Iterable[Path]) -> Path:
    return Path(os.path.commonpath({path.parent for path in files}))


def _audio(sounds: list[Path], lists: list[Path]) -> list[PossibleInput]:
    if sounds:
        kinds = ", ".join(suffix[1:] for suffix, _ in Counter(path.suffix.lower() for path in sounds).most_common())
        return [
            PossibleInput("audio", _common_folder([*sounds, *lists[:1]]), f"{counted(len(sounds), 'file')}: {kinds}")
        ]
    return [PossibleInput("audio", path.parent, "listed in wav.scp") for path in lists]


def _transcripts(audio: Path, folder: Path) -> tuple[list[PossibleInput], set[Path]]:
    """Where the transcripts are, and their files: with the audio, or failing that anywhere in the folder."""
    files = transcript_files(audio) or transcript_files(audio, folder)
    if not files:
        return [], set()
    place = files[0] if len(files) == 1 else _common_folder(files)
    if (format := transcript_format(place, audio)) is None:
        return [], set()
    return [
        PossibleInput("transcripts", place, f"{counted(len(files), 'file')}: {TRANSCRIPT_FORMATS[format].title}")
    ], set(files)


def _alignments(
    formats: dict[Path, str], sounds: list[Path], notes: list[str]
) -> tuple[list[PossibleInput], list[Corpus]]:
    """The sets of alignments, and a sample of the likeliest."""
    tried = []
    for files in _alignment_sets(formats, sounds):
        kinds = {formats[path] for path in files}
        sample, failures = [], []
        # A format with companions, such as CTM, is read a whole folder at a time.
        is_whole = any(ALIGNMENT_FORMATS[kind].companions for kind in kinds)
        for path in files[:1] if is_whole else files[:: len(files) // _FILES_TRIED + 1]:
            try:
                sample.append(read_alignments(_common_folder(files) if is_whole else path)[0])
            except LexiTunerError as error:
                failures.append(error)
        place = files[0] if len(files) == 1 else _common_folder(files)
        found = PossibleInput("alignments", place, f"{counted(len(files), 'file')}: {', '.join(sorted(kinds))}")
        tried.append((len(files), found, sample, failures))
    usable = sorted((attempt for attempt in tried if attempt[2]), key=lambda attempt: -attempt[0])
    if tried and not usable:
        notes.append(f"The alignments cannot be used. {tried[0][3][0]}")
    return [attempt[1] for attempt in usable], usable[0][2] if usable else []


def _alignment_sets(formats: dict[Path, str], sounds: list[Path]) -> list[list[Path]]:
    """One set, unless the recordings are there twice over, as with MFA's input TextGrids and its output."""
    if not formats:
        return []
    root, stems = _common_folder(formats), Counter(path.stem for path in sounds)
    in_pairs = {name for name, format in ALIGNMENT_FORMATS.items() if format.layout and not format.layout.is_listed}
    of_audio = Counter(path.stem for path, format in formats.items() if path.stem in stems and format not in in_pairs)
    if of_audio.total() <= 1.5 * sum(stems[stem] for stem in of_audio):
        return [list(formats)]
    sets = defaultdict(list)
    for path in formats:
        sets[path.parent.relative_to(root).parts[:1]].append(path)
    return list(sets.values())


def _lexicons(files: set[Path], sample: list[Corpus], progress: Progress) -> list[PossibleInput]:
    """First the one that the alignments were made with, by the look of them."""
    companions = {name for each in ALIGNMENT_FORMATS.values() if each.companions for name in each.companions.NAMES}
    files = {path for path in files if path.name not in companions}
    signed = [format for format in LEXICON_FORMATS.values() if format.clue < Clue.CELLS]
    suffixes = {suffix for format in signed for suffix in format.suffixes}
    named = {path for path in files if _LEXICON_NAME.search(path.name) or path.suffix.lower() in suffixes}
    possible = [path for path in files if path.suffix.lower() in suffixes or not _NO_LEXICON.search(path.name)]
    possible.sort(key=lambda path: (path not in named, len(path.parts), path))
    ranked = []
    for path in progress.each(possible[:_FILES_TRIED]):
        with suppress(LexiTunerError):
            file = read_lexicon(path)
            phones = file.phone_set
            is_named = bool(_LEXICON_NAME.search(path.name)) or LEXICON_FORMATS[file.format] in signed
            # Any text reads as words with phones, but only real phones are few and much repeated.
            if is_named or (file.entry_count >= 20 and sum(phones.counts.values()) >= 8 * len(phones.counts)):
                summary = f"{counted(len(file.lexicon), 'word')}: {file.format}"
                rank = sum(agreement(file, corpus) for corpus in sample), is_named, len(file.lexicon)
                ranked.append((rank, PossibleInput("lexicon", path, summary)))
    return [found for _, found in sorted(ranked, key=lambda pair: pair[0], reverse=True)]


def _posteriors(files: dict[Path, PosteriorFormat], notes: list[str]) -> list[PossibleInput]:
    """Kaldi keeps features and alignments in archives too, so what has no fitting list of phones is passed over."""
    arrays = [path for path, format in files.items() if not format.is_archive]
    archives = [path for path, format in files.items() if format.is_archive and not format.indexes]
    archives = [path for path in archives if not re.search("feats|mfcc|fbank|plp|cmvn|vad|ivector", path.name)]
    groups = defaultdict(list)
    for path in archives:
        groups[path.parent, re.sub(r"\d+", "", path.name)].append(path)
    places = [_common_folder(arrays)] if arrays else []
    places += [group[0] if len(group) == 1 else group[0].parent for group in groups.values()]
    found, failures = [], []
    for place in list(dict.fromkeys(places))[:_FILES_TRIED]:
        try:
            source = open_posteriors(place)
            summary = f"{counted(len(source), 'recording')}, {counted(len(source.phones), 'phone')}: {source.format}"
            found.append(PossibleInput("posteriors", place, summary))
        except LexiTunerError as error:
            failures.append(error)
    if failures and not found:
        notes.append(f"What may be posteriors is left out. {failures[0]}")
    return found
