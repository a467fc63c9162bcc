"""Saying what any one file holds, and what is wrong with it."""

from dataclasses import dataclass, field
from pathlib import Path

from lexituner.corpus.alignment import UNKNOWN_SPEECH, is_marker
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats import alignments, lexicons
from lexituner.formats.audio import audio_files, audio_info, is_audio
from lexituner.formats.lexicons.preview import Preview, preview_of
from lexituner.formats.lexicons.reading.doubts import IN_DOUBT
from lexituner.formats.lexicons.reading.kinds import mean_letters
from lexituner.formats.posteriors import open_posteriors
from lexituner.formats.posteriors.finding import posterior_files, posterior_format
from lexituner.formats.source import Source
from lexituner.formats.transcripts.finding import as_transcript
from lexituner.formats.transcripts.likeness import is_speech
from lexituner.wording import counted


@dataclass
class Inspection:
    """`entries` are a lexicon's. `words` and `phones` are an alignment's intervals, without silences.

    A transcript's `words` are what stands between its spaces.
    """

    path: Path
    format: str | None = None
    entries: int | None = None
    words: int | None = None
    phones: int | None = None
    summary: str = ""
    problems: list[Problem] = field(default_factory=list)
    error: LexiTunerError | None = None
    preview: Preview | None = None


def inspect(
    path: Path,
    *,
    format: str | None = None,
    encoding: str | None = None,
    columns: str | None = None,
    phones: str | None = None,
) -> Inspection:
    """A lexicon, a transcript, an alignment, posteriors or audio. A folder is read as a project would read it.

    The options are those of `read_lexicon`, but `format` may be an alignment's too.
    """
    known = [*lexicons.FORMATS, *alignments.FORMATS]
    if format is not None and format not in known:
        raise LexiTunerError(f"There is no format called {format!r}.", f"Choose from {', '.join(known)}.")
    found = Inspection(path, format)
    try:
        if format in lexicons.FORMATS or columns or phones:
            _lexicon(found, encoding, columns, phones)
        elif format or (alignments.alignment_files(path) if path.is_dir() else alignments.alignment_format(path)):
            _alignments(found, encoding)
        elif posterior_files(path) if path.is_dir() else posterior_format(path):
            _posteriors(found)
        elif path.is_dir() or is_audio(path):
            _audio(found)
        elif not _transcript(found, encoding):
            _lexicon_or_list(found, encoding)
    except LexiTunerError as error:
        found.error, found.summary, found.problems = error, error.cause, []
    return found


def _lexicon(found: Inspection, encoding: str | None, columns: str | None, phones: str | None) -> None:
    file = lexicons.read_lexicon(found.path, format=found.format, encoding=encoding, columns=columns, phones=phones)
    found.preview = preview_of(file)
    found.format, found.entries, found.problems = file.format, file.entry_count, file.problems
    symbols = file.phone_set.symbols
    found.summary = f"{counted(len(file.lexicon), 'word')}, {counted(len(symbols), 'phone symbol')}, {file.encoding}"


def _lexicon_or_list(found: Inspection, encoding: str | None) -> None:
    """Sentences under ids make a doubtful lexicon, or none."""
    try:
        _lexicon(found, encoding, None, None)
    except LexiTunerError:
        if not _transcript(found, encoding, by_ids=True):
            raise
    if any(each.kind == IN_DOUBT for each in found.problems) and _transcript(found, encoding, by_ids=True):
        found.entries = found.preview = None


def _transcript(found: Inspection, encoding: str | None, *, by_ids: bool = False) -> bool:
    if not (known := as_transcript(found.path, encoding, by_ids=by_ids)):
        return False
    (_, format, *_), names = known
    problems: list[Problem] = []
    passages = list(format.read(Source(found.path, encoding), names, problems))
    words = [word for each in passages for word in each.text.split()]
    has_sentences = len(words) > 2 * len(passages) and mean_letters(words) > 2 and not problems
    if format.is_loose and not (is_speech(passages) and (has_sentences or not by_ids)):
        return False
    found.format, found.problems, found.phones = format.name, problems, 0
    found.words = len(words)
    recordings = counted(len({each.audio for each in passages}), "recording")
    found.summary = f"a transcript of {recordings}, in {counted(len(passages), 'utterance')}"
    return True


def _alignments(found: Inspection, encoding: str | None) -> None:
    chosen = found.format
    files = alignments.alignment_files(found.path, format=chosen) if found.path.is_dir() else [found.path]
    found.format = chosen or next(filter(None, map(alignments.alignment_format, files)), None)
    words = phones = unknown = 0
    recordings = []
    read = alignments.each_alignment(
        found.path, found.problems, format=chosen, encoding=encoding, halves=not found.path.is_dir()
    )
    for alignment in read:
        words += sum(not is_marker(word.label) for word in alignment.words)
        phones += len(alignment.phones)
        unknown += sum(phone.label in UNKNOWN_SPEECH for phone in alignment.phones)
        recordings.append(alignment.recording)
    found.words, found.phones = words, phones
    parts = [
        counted(len(recordings), "recording"),
        counted(len({recording.speaker for recording in recordings}), "speaker"),
        f"{sum(recording.duration for recording in recordings):,.1f} s",
    ]
    found.summary = ", ".join(parts + [f"{counted(unknown, 'word')} without pronunciation"] * bool(unknown))


def _posteriors(found: Inspection) -> None:
    found.format = posterior_format(posterior_files(found.path)[0])
    source = open_posteriors(found.path)
    found.problems = source.problems + source.faults()
    found.summary = (
        f"{counted(len(source), 'recording')}, {counted(len(source.phones), 'phone')}{', CTC' * source.is_ctc}"
    )


def _audio(found: Inspection) -> None:
    files = audio_files(found.path) if found.path.is_dir() else [found.path]
    if not files:
        raise LexiTunerError("The folder has no alignments, posteriors or audio.", "Name a file in it.", found.path)
    infos, errors = [], []
    for file in files:
        try:
            infos.append(audio_info(file))
        except LexiTunerError as error:
            errors.append(error)
    if not infos:
        raise errors[0]
    found.format, found.problems = infos[0].format, [error.as_problem() for error in errors]
    found.problems += [problem for info in infos for problem in info.problems]
    rates = ", ".join(f"{rate:,}" for rate in sorted({info.rate for info in infos}))
    channels = counted(max(info.channels for info in infos), "channel")
    found.summary = f"{sum(info.duration for info in infos):,.1f} s, {rates} Hz, {channels}"
