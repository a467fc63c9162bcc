"""Quick checks on the paths that a user gives, so that a mistake is told before any long work or any writing."""

import shutil
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from lexituner.analysis.absences import absent, option
from lexituner.analysis.inputs import Settings
from lexituner.analysis.packed_lexicon import read_lexicon_file
from lexituner.errors import LexiTunerError
from lexituner.formats.files import files_under, write_atomically
from lexituner.project.journal import JOURNAL_FILE, LOCK_FILE
from lexituner.project.settings import SETTINGS_FILE, read_settings, understood, write_settings
from lexituner.project.starting.lexicon import OWN_LEXICON, OWN_READING, is_own
from lexituner.store.disk import writing
from lexituner.wording import either

_SOUND_FOLDERS = ("audio", "sound", "sounds", "media", "linkedfiles", "recordings", "wav")


def with_own_recordings(settings: Settings) -> Settings:
    """A dictionary whose entries name sound files is their transcript, unless they have others.

    Without `audio`, they are sought where FLEx, WeSay, Toolbox and CLDF keep them.
    """
    if settings.transcripts or settings.alignments or settings.posteriors or not _may_name_sounds(settings):
        return settings
    from lexituner.formats.audio import audio_files
    from lexituner.formats.transcripts import transcript_files
    from lexituner.formats.transcripts.passages import AudioNames

    recorded, home = read_lexicon_file(settings).lexicon.recorded(), settings.lexicon.parent
    usual = [path for path in sorted(home.iterdir()) if path.name.lower() in _SOUND_FOLDERS and path.is_dir()]
    beside = [home] * any((home / sound).is_file() for sound, _ in recorded[:50])
    for folder in ([settings.audio] if settings.audio else usual + beside) if recorded else []:
        names = AudioNames(audio_files(folder))
        if any(sound in names for sound, _ in recorded) and set(transcript_files(folder)) <= {settings.lexicon}:
            return replace(settings, audio=folder, transcripts=settings.lexicon)
    return settings


def _may_name_sounds(settings: Settings) -> bool:
    """This spares a large plain lexicon being read twice."""
    is_there = all(path.exists() for path in settings.files().values())
    is_told = settings.transcript_suffix or settings.word_pattern
    return is_there and not is_told and settings.lexicon.suffix.lower() not in (".dict", ".dic", ".lex", ".gz", ".pls")


def check_inputs(settings: Settings, names: list[str]) -> None:
    """Look at the files of these settings, without reading a whole corpus."""
    files = {name: path for name, path in settings.files().items() if name in names}
    for name, path in files.items():
        if not path.exists():
            raise LexiTunerError("There is no such file or folder.", f"Check the path given as {option(name)}.", path)
    if "audio" in files:
        from lexituner.formats.audio import audio_files

        if not audio_files(files["audio"]) and not any(path.name == "wav.scp" for path in files_under(files["audio"])):
            remedy = "Give the folder of the recordings: WAV, FLAC, Ogg, MP3, M4A, WebM or SPHERE."
            raise LexiTunerError("No audio was found here.", remedy, files["audio"])
    layout = settings.layout
    _check_reading(settings, names)
    if not settings.audio and (settings.transcripts or settings.aligner):
        raise LexiTunerError("There is nothing to align without the recordings.", "Give --audio too.")
    if (
        settings.audio
        and settings.transcripts != settings.lexicon
        and (settings.transcripts or not settings.alignments)
        and {"audio", "alignments", "transcripts", "transcript_suffix", "word_pattern"} & {*names}
        and not layout.word_pattern
    ):
        from lexituner.formats.transcripts import transcript_files

        if not transcript_files(settings.audio, settings.transcripts, layout.transcript_suffix):
            _suggest_layout(settings, settings.audio)
            if settings.transcripts:
                remedy = (
                    "Give a folder of texts that are named as the recordings, or one list with both names and words."
                )
                raise LexiTunerError("No transcripts of the recordings were found here.", remedy, settings.transcripts)
            remedy = (
                "Put each recording's words beside it in a .lab or .txt file, or give --transcripts or --alignments."
            )
            raise LexiTunerError("The audio has neither alignments nor transcripts.", remedy, settings.audio)
    if settings.posteriors and not settings.alignments and not settings.audio:
        raise LexiTunerError("Posteriors are of no use without alignments.", "Give --alignments too.")
    if settings.alignments and {"alignments", "alignment_format"} & {*names}:
        from lexituner.formats.alignments import FORMATS, alignment_files

        if not alignment_files(settings.alignments, format=settings.alignment_format):
            remedy = f"They may be {either(each.title for each in FORMATS.values())}."
            raise LexiTunerError("No alignments were found here.", remedy, settings.alignments)
    if settings.confusion_model and "confusion_model" in names:
        from lexituner.confusion.training.recipes import Recipe

        Recipe.parse(settings.confusion_model)
    if "language_model" in files:
        from lexituner.formats.arpa import read_ngrams

        read_ngrams(files["language_model"])
    if settings.posteriors and files.keys() & {"posteriors", "posterior_columns"}:
        from lexituner.formats.posteriors import open_posteriors

        open_posteriors(settings.posteriors, columns=settings.posterior_columns)


def _check_reading(settings: Settings, names: list[str]) -> None:
    if "aligner_file" in names and settings.aligner_file:
        from lexituner.alignment.kept import read_aligner

        read_aligner(settings.aligner_file)
    if {"spelling", "g2p"} & {*names} and (settings.spelling or settings.g2p):
        from lexituner.project.starting.words import speller_of

        speller_of(settings).sound_out(["a"])
    if "expansions" in names and settings.expansions:
        from lexituner.formats.transcripts.expansions import read_expansions

        read_expansions(settings.expansions)
    if settings.word_pattern and (settings.transcripts or settings.transcript_suffix):
        raise LexiTunerError("The words come either from the clips' names or from transcripts.", "Give only one.")
    for name in ("transcript_suffix", "speaker_pattern", "word_pattern"):
        if name in names and getattr(settings, name) and not settings.has_transcripts:
            cause = f"{option(name)} is for recordings that LexiTuner aligns from their transcripts."
            raise LexiTunerError(cause, "Give --audio without --alignments, or leave it out.")


def _suggest_layout(settings: Settings, audio: Path) -> None:
    """Raise an error that names the option, if one would find the words."""
    from lexituner.formats.audio import audio_files
    from lexituner.project.starting.proposing import are_named_after_words, endings_beside

    place, sounds = settings.transcripts or audio, audio_files(audio)
    told = f" that end in {settings.transcript_suffix}" if settings.transcript_suffix else ""
    cause = f"The audio has neither alignments nor transcripts{told}."
    if endings := endings_beside(sounds, files_under(place)):
        remedy = (
            f"Files that end in {either(endings)} lie there. Name the ending, as in --transcript-suffix {endings[0]}"
        )
        raise LexiTunerError(cause, remedy, place)
    if told:
        raise LexiTunerError(cause, "Check the ending.", place)
    if not settings.transcripts and are_named_after_words(sounds):
        remedy = "Give --transcripts or --alignments; or if each clip is named after its word, --word-pattern name"
        raise LexiTunerError(cause, remedy, place)


def check_new_folder(folder: Path, settings: Settings) -> None:
    if (folder / SETTINGS_FILE).exists():
        remedy = "Choose another folder, or change this project's files with `lexituner set`."
        raise LexiTunerError("There is a project here already.", remedy, folder)
    if folder.is_file():
        raise LexiTunerError("This is a file, and a project is a folder.", "Choose a name for a new folder.", folder)
    if settings.posteriors and folder.is_relative_to(settings.posteriors):
        cause = (
            "The project would lie in the folder of the posteriors, where its cache would be taken for more of them."
        )
        raise LexiTunerError(cause, "Choose a folder outside it.", folder)


def make_folder(folder: Path, settings: Settings, own: Mapping[str, bytes] | None = None) -> None:
    """With these further files in it."""
    is_new = not folder.exists()
    try:
        with writing("The project", folder):
            folder.mkdir(parents=True, exist_ok=True)
            (folder / JOURNAL_FILE).touch()
            if not (folder / ".gitignore").exists():
                write_atomically(folder / ".gitignore", f"/cache/\n/{LOCK_FILE}\n".encode())
            for name, content in (own or {}).items():
                write_atomically(folder / name, content, backup=True)
            write_settings(folder, settings)
    except LexiTunerError:
        if is_new:
            shutil.rmtree(folder, ignore_errors=True)
        raise


def change_settings(folder: Path, changes: dict[str, Any]) -> Settings:
    """Works without opening the project, which a lexicon that has moved would prevent."""
    changes = understood(changes, former := read_settings(folder))
    # Whoever brings other alignments means them to be used, and not only their words.
    if changes.get("alignments") and "alignments" not in absent(former):
        former = replace(former, aligner=None, aligner_file=None)
    if changes.get("lexicon") and is_own(former, folder) and Path(changes["lexicon"]).name != OWN_LEXICON:
        changes = dict.fromkeys(OWN_READING) | changes
    if former.transcripts == former.lexicon and changes.get("lexicon"):
        former = replace(former, transcripts=changes["lexicon"])
    settings = replace(former, **changes)
    settings = with_own_recordings(settings) if changes.get("audio") else settings
    check_inputs(settings, list(changes))
    if any(name.startswith("lexicon") for name in changes):
        read_lexicon_file(settings)
    write_settings(folder, settings)
    return settings
