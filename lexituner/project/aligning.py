"""Aligning recordings with no project around them."""

import tempfile
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.analysis.inputs import Inputs, Settings
from lexituner.analysis.packed_lexicon import read_lexicon_file
from lexituner.analysis.results import computed
from lexituner.analysis.steps.aligning.transcripts import TranscriptsStep
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.corpus.concordance import Concordance
from lexituner.errors import LexiTunerError, Problem
from lexituner.export.textgrids import plan_textgrids, write_textgrids
from lexituner.progress import Progress
from lexituner.project.inputs import check_inputs
from lexituner.project.journal import JOURNAL_FILE
from lexituner.project.settings import SETTINGS_FILE, understood
from lexituner.store.cache import Cache
from lexituner.store.disk import writing


class Aligned(NamedTuple):
    """`missing` has the words that the lexicon lacks, with their counts. `notes` warn of the result as a whole."""

    files: list[Path]
    problems: list[Problem]
    missing: list[tuple[str, int]]
    notes: list[str]


def align(
    audio: str | PathLike[str],
    lexicon: str | PathLike[str],
    out: str | PathLike[str],
    *,
    progress: Progress | None = None,
    **settings: Any,
) -> Aligned:
    """Write a TextGrid for each recording into the folder `out`. `settings` are a project's, such as `transcripts`."""
    chosen, out = Settings(Path(lexicon), Path(audio), **understood(settings)), Path(out).expanduser()
    progress = progress or Progress()
    for path in chosen.files().values():
        if not path.exists():
            raise LexiTunerError("There is no such file or folder.", "Check the path.", path)
    if out.is_file():
        raise LexiTunerError("This is a file, and the TextGrids go into a folder.", "Name a folder.", out)
    check_inputs(chosen, [*chosen.files(), *settings])
    edits = EditedLexicon(read_lexicon_file(chosen))
    with tempfile.TemporaryDirectory(prefix="lexituner-align-", ignore_cleanup_errors=True) as scratch:
        inputs, cache = (
            Inputs(chosen, edits, Path(scratch, SETTINGS_FILE), Path(scratch, JOURNAL_FILE)),
            Cache(Path(scratch)),
        )
        # Whatever stands in the way of writing is told before the long work.
        transcripts = computed(TranscriptsStep, inputs, cache, progress.part("", 0.0, 0.02)).transcripts
        plan_textgrids(inputs, [transcript.recording for transcript in transcripts], out)
        with writing("The alignments", out):
            out.mkdir(parents=True, exist_ok=True)
        corpus, problems, notes, *_ = computed(CorpusStep, inputs, cache, progress.part("", 0.02, 0.95))
        files = write_textgrids(inputs, corpus.recordings, corpus.alignment, out, progress.part("", 0.95))
        return Aligned(files, problems, Concordance(corpus, edits.lexicon).missing(), notes)
