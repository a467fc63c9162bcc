"""Making a project, changing its files, analysing it, and listing what is wrong with it."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lexituner.cli.opening import open_project, restored_snapshot, tell_of_own_aligner
from lexituner.cli.options import (
    FormatOption,
    LexiconColumnsOption,
    LexiconPhonesOption,
    LimitOption,
    ProjectArgument,
    TableFormat,
)
from lexituner.cli.output import print_table, progress_bar, tell, warn
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.project.project import Project


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False)


LexiconOption = Annotated[Path | None, _option("FILE", "The lexicon, in any format. It is only read.")]
AudioOption = Annotated[Path | None, _option("DIR", "The recordings. Without alignments, LexiTuner aligns them.")]
TranscriptsOption = Annotated[
    Path | None,
    _option("PATH", "A file or folder of transcripts, unless they lie with the audio: {transcript-formats}."),
]
AlignerOption = Annotated[
    str | None, _option("NAME", "trained, pocketsphinx for English, or an exported file. Else the one that suits.")
]
AdaptOption = Annotated[bool, typer.Option("--adapt-aligner", help="Go on training the file's aligner on this speech.")]
SpellingOption = Annotated[
    str | None, _option("TABLE", "Sound words out by a table from spelling to sound, or: letters.")
]
G2POption = Annotated[str | None, _option("NAME", "Sound words out by espeak:VOICE or epitran:CODE.")]
LanguageOption = Annotated[str | None, _option("TAG", "Such as en or sw, in which digits and symbols are read.")]
ExpansionsOption = Annotated[Path | None, _option("FILE", "A table of tokens, and the words that are said for them.")]
TranscriptSuffixOption = Annotated[str | None, _option("ENDING", "Of the transcripts' files, such as .mb")]
TranslationSuffixOption = Annotated[str | None, _option("ENDING", "Of the translations' files, such as .fr")]
SpeakerPatternOption = Annotated[str | None, _option("REGEX", "Finds the speaker in a recording's name: ^([^_]+)_")]
WordPatternOption = Annotated[str | None, _option("REGEX", "Finds a clip's word in its name; or for all of it: name.")]
AlignmentsOption = Annotated[Path | None, _option("PATH", "A file or a folder of alignments, in any format.")]
PosteriorsOption = Annotated[Path | None, _option("PATH", "Your own posteriors. Without them they are estimated.")]
ColumnsOption = Annotated[
    Path | None, _option("FILE", "The names of the posteriors' columns, if not found beside them.")
]
LanguageModelOption = Annotated[Path | None, _option("FILE", "An ARPA model or word counts, to weigh collisions.")]
FeaturesOption = Annotated[str | None, typer.Option(metavar="NAME", help="log-mel, or neural for a small corpus.")]
LexiconFormatOption = Annotated[str | None, _option("NAME", "Only if it is misrecognised: {lexicon-formats}.")]
AlignmentFormatOption = Annotated[str | None, _option("NAME", "Only if it is misrecognised: {alignment-formats}.")]
EncodingOption = Annotated[str | None, _option("NAME", "Only if it is misrecognised: such as cp1251.")]


def new(
    context: typer.Context,
    project: ProjectArgument,
    lexicon: LexiconOption = None,
    audio: AudioOption = None,
    transcripts: TranscriptsOption = None,
    alignments: AlignmentsOption = None,
    posteriors: PosteriorsOption = None,
    posterior_columns: ColumnsOption = None,
    language_model: LanguageModelOption = None,
    features: FeaturesOption = None,
    aligner: AlignerOption = None,
    lexicon_format: LexiconFormatOption = None,
    lexicon_encoding: EncodingOption = None,
    lexicon_columns: LexiconColumnsOption = None,
    lexicon_phones: LexiconPhonesOption = None,
    alignment_format: AlignmentFormatOption = None,
    alignment_encoding: EncodingOption = None,
    spelling: SpellingOption = None,
    g2p: G2POption = None,
    language: LanguageOption = None,
    expansions: ExpansionsOption = None,
    transcript_suffix: TranscriptSuffixOption = None,
    translation_suffix: TranslationSuffixOption = None,
    speaker_pattern: SpeakerPatternOption = None,
    word_pattern: WordPatternOption = None,
    adapt_aligner: AdaptOption = False,
    source: Annotated[
        Path | None, typer.Option("--from", metavar="DIR", help="Look here for whatever the other options leave out.")
    ] = None,
) -> None:
    """Make a project from a lexicon, or recordings with their text, or both."""
    from lexituner.project.project import Project

    settings = _given_settings(context)
    if source:
        settings = _discovered(source, settings) | settings
    made = Project.create(project, **settings)
    warn(found for found in made.original.problems if found.kind not in ("duplicate entry", "phone used once"))
    print(f"Made {project}: {counted(len(made.lexicon.headwords()), 'word')} in {made.original.format} format.")
    warn(made.sounding_problems())
    for sentence in made.missing():
        tell(sentence)
    tell(f"Next: lexituner {'analyze ' if made.settings.alignments or made.settings.audio else ''}{_typed(project)}")


def set_files(
    context: typer.Context,
    project: ProjectArgument,
    lexicon: LexiconOption = None,
    audio: AudioOption = None,
    transcripts: TranscriptsOption = None,
    alignments: AlignmentsOption = None,
    posteriors: PosteriorsOption = None,
    posterior_columns: ColumnsOption = None,
    language_model: LanguageModelOption = None,
    features: FeaturesOption = None,
    aligner: AlignerOption = None,
    lexicon_format: LexiconFormatOption = None,
    lexicon_encoding: EncodingOption = None,
    lexicon_columns: LexiconColumnsOption = None,
    lexicon_phones: LexiconPhonesOption = None,
    alignment_format: AlignmentFormatOption = None,
    alignment_encoding: EncodingOption = None,
    spelling: SpellingOption = None,
    g2p: G2POption = None,
    language: LanguageOption = None,
    expansions: ExpansionsOption = None,
    transcript_suffix: TranscriptSuffixOption = None,
    translation_suffix: TranslationSuffixOption = None,
    speaker_pattern: SpeakerPatternOption = None,
    word_pattern: WordPatternOption = None,
    adapt_aligner: AdaptOption = False,
    unset: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Go without this setting.")] = None,
) -> None:
    """Change a project's files and settings, and show them."""
    from dataclasses import asdict

    from lexituner.project.inputs import change_settings
    from lexituner.project.settings import default_of, project_folder, read_settings

    folder = project_folder(project)
    changes = {name.replace("-", "_"): default_of(name.replace("-", "_")) for name in unset or []}
    changes |= _given_settings(context)
    settings = change_settings(folder, changes) if changes else read_settings(folder)
    print_table(["setting", "value"], [item for item in asdict(settings).items() if item[1]], TableFormat.TABLE)


def analyze(
    project: ProjectArgument,
    realign: Annotated[
        bool, typer.Option("--realign", help="Align and train again, with the lexicon as you have edited it.")
    ] = False,
) -> None:
    """Align the speech if need be, score it and learn its confusions.

    Only what is out of date is computed, and an interrupted analysis goes on where it stopped.
    """
    opened = open_project(project)
    opened.cache.verify()
    if realign:
        tell_of_own_aligner(opened)
    with progress_bar() as progress:
        (opened.realign if realign else opened.analyze)(progress)
    _summarise(opened, project)


def problems(project: ProjectArgument, limit: LimitOption = 0, format: FormatOption = TableFormat.TABLE) -> None:
    """List what is wrong with a project's files.

    Skipped files, missing words, phones that the files do not share, duplicate entries, rare phones and conflicts.
    """
    from lexituner.project.project import Project

    opened = Project.open(project)
    snapshot = restored_snapshot(opened)
    if (opened.settings.alignments or opened.settings.audio) and opened.is_stale():
        tell(f"The analysis is out of date, so problems may be missing. Run: lexituner analyze {_typed(project)}")
    rows = ([found.kind, found.cause, found.remedy, found.path, found.line] for found in opened.problems(snapshot))
    print_table(["kind", "cause", "remedy", "file", "line"], rows, format, limit)


def _given_settings(context: typer.Context) -> dict[str, Any]:
    """Each option is named after its field of `Settings`."""
    given = {name: value for name, value in context.params.items() if value is not None and value is not False}
    return {name: value for name, value in given.items() if name not in ("project", "source", "unset")}


def _discovered(folder: Path, given: dict[str, Any]) -> dict[str, Any]:
    from lexituner.project.discovery import discover

    discovery = discover(folder, settled=given)
    for found in discovery.found:
        if discovery.settings[found.setting] == found.path:
            tell(f"Found {found.setting}: {found.path} ({found.summary})")
    for name, value in discovery.proposed.items():
        if name not in given:
            tell(f"Taking --{name.replace('_', '-')} {value}")
    for note in discovery.notes:
        tell(note)
    return discovery.settings | discovery.proposed


def _typed(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)


def _summarise(project: "Project", name: Path) -> None:
    if corpus := project.corpus:
        minutes = sum(recording.duration for recording in corpus.recordings) / 60
        spoken = float((corpus.words["end"] - corpus.words["start"]).sum()) / 60
        print(
            f"{counted(len(corpus.recordings), 'recording')} "
            f"({minutes:,.1f} minutes of audio, {spoken:,.1f} of speech), "
            f"{counted(len(corpus.speakers), 'speaker')}, {counted(len(corpus.words), 'word instance')}."
        )
    else:
        print(f"{counted(len(project.lexicon), 'word')}, and no speech.")
    found = project.problems()
    warn(problem for problem in found if problem.kind in ("skipped file", "not aligned", "phone not in aligner"))
    if kinds := Counter(problem.kind for problem in found):
        listed = ", ".join(f"{kind} ({count:,})" for kind, count in kinds.items())
        tell(f"Problems: {listed}. See: lexituner problems {_typed(name)}")
    for sentence in [*project.missing(), *project.snapshot.notes]:
        tell(sentence)
    if project.snapshot.is_scored:
        tell(f"Next: lexituner suspects {_typed(name)}, or lexituner {_typed(name)} for the window.")
