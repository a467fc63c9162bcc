"""What to tell the user of inputs that have moved, or were never given."""

from pathlib import Path

from lexituner.analysis.inputs import Settings
from lexituner.errors import LexiTunerError, Problem


def option(setting: str) -> str:
    return "--" + setting.removesuffix("_file").replace("_", "-")


def absent(settings: Settings) -> dict[str, Path]:
    return {name: path for name, path in settings.files().items() if name != "lexicon" and not path.exists()}


def moved_error(name: str, path: Path) -> LexiTunerError:
    remedy = f"Put it back, or say where it is with `lexituner set PROJECT {option(name)} PATH`."
    return LexiTunerError(f"The project's {name.replace('_', ' ')} can no longer be found here.", remedy, path)


def check_present(settings: Settings) -> None:
    """An analysis without one of its inputs would replace good results by poor ones."""
    for name, path in absent(settings).items():
        raise moved_error(name, path)


def no_evidence_error(folder: Path, settings: Settings) -> LexiTunerError:
    for name, path in absent(settings).items():
        return moved_error(name, path)
    if settings.audio or (settings.alignments and settings.posteriors):
        remedy = "Analyse the project; if that was done, `lexituner problems PROJECT` says what is wrong."
        return LexiTunerError("No speech of this project has been scored.", remedy, folder)
    cause = "This needs speech: audio with transcripts or alignments, or alignments with posteriors."
    return LexiTunerError(
        cause, "Add it with `lexituner set PROJECT --audio DIR`, and `--transcripts` or `--alignments`.", folder
    )


def moved(settings: Settings) -> list[Problem]:
    return [moved_error(name, path).as_problem("file moved") for name, path in absent(settings).items()]


def missing(settings: Settings) -> list[str]:
    if not settings.alignments and not settings.audio:
        return [
            "With audio and its transcripts or alignments, the project would find the pronunciations that the speech "
            "contradicts and propose better ones.",
            "With alignments alone, it would show where and how often each word is said, and which words the lexicon "
            "lacks.",
        ]
    if not settings.audio and not settings.posteriors:
        return [
            "With audio or posteriors, the project would find the pronunciations that the speech contradicts and "
            "propose better ones."
        ]
    if not settings.audio:
        return ["With audio, each instance could be heard, and seen as a waveform and a spectrogram."]
    return []
