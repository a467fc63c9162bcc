"""Aligning recordings with no project, and keeping an aligner."""

from pathlib import Path
from typing import Annotated

import typer

from lexituner.cli.opening import analysed_project
from lexituner.cli.options import LexiconColumnsOption, LexiconPhonesOption, ProjectArgument
from lexituner.cli.output import progress_bar, tell, warn
from lexituner.cli.projects import (
    AdaptOption,
    AlignerOption,
    EncodingOption,
    ExpansionsOption,
    LanguageOption,
    LexiconFormatOption,
    SpeakerPatternOption,
    TranscriptsOption,
    TranscriptSuffixOption,
    WordPatternOption,
)
from lexituner.wording import counted

_MOST_NAMED = 10


def align(
    audio: Annotated[Path, typer.Argument(metavar="AUDIO", help="A folder of recordings, or one recording.")],
    lexicon: Annotated[Path, typer.Argument(metavar="LEXICON", help="The lexicon, in any format.")],
    out: Annotated[Path, typer.Argument(metavar="OUT", help="The folder for the TextGrids.")],
    transcripts: TranscriptsOption = None,
    aligner: AlignerOption = None,
    lexicon_format: LexiconFormatOption = None,
    lexicon_encoding: EncodingOption = None,
    lexicon_columns: LexiconColumnsOption = None,
    lexicon_phones: LexiconPhonesOption = None,
    transcript_encoding: EncodingOption = None,
    language: LanguageOption = None,
    expansions: ExpansionsOption = None,
    transcript_suffix: TranscriptSuffixOption = None,
    speaker_pattern: SpeakerPatternOption = None,
    word_pattern: WordPatternOption = None,
    adapt_aligner: AdaptOption = False,
) -> None:
    """Align recordings with their transcripts, and write TextGrids.

    The aligner is trained on these recordings, so any language and phone set will do. The files are laid out as the
    Montreal Forced Aligner's.
    """
    from lexituner.project import aligning

    with progress_bar() as progress:
        aligned = aligning.align(
            audio,
            lexicon,
            out,
            progress=progress,
            transcripts=transcripts,
            aligner=aligner,
            lexicon_format=lexicon_format,
            lexicon_encoding=lexicon_encoding,
            lexicon_columns=lexicon_columns,
            lexicon_phones=lexicon_phones,
            alignment_encoding=transcript_encoding,
            language=language,
            expansions=expansions,
            transcript_suffix=transcript_suffix,
            speaker_pattern=speaker_pattern,
            word_pattern=word_pattern,
            adapt_aligner=adapt_aligner,
        )
    print(f"Wrote {counted(len(aligned.files), 'TextGrid')} to {out}.")
    warn(aligned.problems)
    if missing := aligned.missing:
        named = ", ".join(word for word, _ in missing[:_MOST_NAMED]) + (", …" if len(missing) > _MOST_NAMED else "")
        tell(f"The lexicon lacks {counted(len(missing), 'word')}, whose phones are guessed or else spn: {named}")
    for note in aligned.notes:
        tell(f"Warning: {note}")


def export_aligner(
    project: ProjectArgument,
    out: Annotated[Path, typer.Argument(metavar="FILE", help="Such as mine.aligner. One that is there is backed up.")],
) -> None:
    """Write the project's aligner into one file, for --aligner FILE."""
    opened = analysed_project(project)
    with progress_bar() as progress:
        opened.export_aligner(out, progress)
    print(f"Wrote {out}. Align with it by --aligner {out}")
