"""`lexituner confusions`: train the confusion model, look into it, and export it."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lexituner.cli.opening import analysed_project, open_source
from lexituner.cli.options import FormatOption, LimitOption, ProjectArgument, SourceArgument, TableFormat, WeightsOption
from lexituner.cli.output import print_table, progress_bar, tell, warn
from lexituner.errors import LexiTunerError

if TYPE_CHECKING:
    from lexituner.confusion.survey import Confusability
    from lexituner.project.project import Project
    from lexituner.review.recogniser import Recogniser

app = typer.Typer(help="Train, inspect and export the confusion model.", no_args_is_help=True, rich_markup_mode=None)

WordsOption = Annotated[int, typer.Option(min=0, metavar="N", help="Speak the N commonest words; 0 for all.")]
_NO_PHONE = ("-", "∅")


@app.command()
def train(
    project: ProjectArgument,
    model: Annotated[
        str | None, typer.Option(metavar="NAME", help="blend (the default), features, fosler-lussier, torre or levit.")
    ] = None,
    transcripts: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Lines of a reference, a tab, and the words or phones recognised."),
    ] = None,
    from_corpus: Annotated[bool, typer.Option("--from-corpus", help="Go back to learning from the corpus.")] = False,
    errors_only: Annotated[bool, typer.Option("--errors-only", help="Leave out what was recognised rightly.")] = False,
    min_count: Annotated[int, typer.Option(min=1, metavar="N", help="Drop mappings seen less often.")] = 1,
    context: Annotated[
        str, typer.Option(metavar="KIND", help="Mappings by triphone: none, only or combined.")
    ] = "none",
    discriminative: Annotated[bool, typer.Option("--discriminative", help="Refine the mappings by MCE.")] = False,
) -> None:
    """Choose the project's model, and train it.

    The last four options belong to fosler-lussier. The choice is kept in project.toml.
    """
    from lexituner.analysis.steps.confusion.confusions import recipe_of
    from lexituner.confusion.training.recipes import Recipe
    from lexituner.project.confusion_choice import choose_model

    if transcripts and from_corpus:
        raise LexiTunerError("A model is learnt from the transcripts or from the corpus.", "Give one of the options.")
    recipe = Recipe(model or "fosler-lussier", errors_only, min_count, context, discriminative)
    opened = analysed_project(project)
    if model is None and recipe == Recipe("fosler-lussier"):
        recipe = recipe_of(opened.snapshot.inputs)
    source = transcripts or (None if from_corpus else opened.settings.confusion_transcripts)
    with progress_bar() as progress:
        problems = choose_model(opened, recipe, source, progress.part("Learning confusions"))
    warn(problems)
    tell(_recogniser(opened).summary)


@app.command()
def matrix(source: SourceArgument, limit: LimitOption = 30, format: FormatOption = TableFormat.TABLE) -> None:
    """List the model's likeliest confusions of phones.

    These are the probabilities apart from context. ∅ is no phone: spoken, for an insertion; heard, for a deletion.
    """
    finder, _ = open_source(source)
    model, names = finder.model, finder.index.phonemes.decode
    rows = [
        (names([spoken]) if spoken else "∅", names(model.outputs[output]) or "∅", probability)
        for spoken, outputs in enumerate([model.insert, *model.emit[1:]])
        for output, probability in enumerate(outputs.tolist())
        if probability and output != spoken
    ]
    print_table(["spoken", "heard", "probability"], sorted(rows, key=lambda row: -row[2]), format, limit)


@app.command()
def instances(
    project: ProjectArgument,
    spoken: Annotated[str, typer.Argument(metavar="SPOKEN", help="A phone, or - for an insertion.")],
    heard: Annotated[str, typer.Argument(metavar="HEARD", help="A phone, or - for a deletion.")],
    limit: LimitOption = 20,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """List where one phone was heard as another."""
    from lexituner.lexicon.comparison import spell_alignment

    opened = analysed_project(project)
    recogniser, corpus = _recogniser(opened), opened.corpus
    cell = [0 if phone in _NO_PHONE else recogniser.phonemes.encode([phone])[0] for phone in (spoken, heard)]
    rows = []
    for word, instance, alignment in recogniser.distortions.examples(recogniser.distortions.in_cell(*cell), limit):
        place: list[object] = [None] * 3
        if corpus and instance is not None:
            place = [corpus.recording_of(instance).name, *corpus.word(instance)[:2]]
        rows.append([word, spell_alignment(alignment), instance, *place])
    print_table(["word", "alignment", "instance", "recording", "start", "end"], rows, format)


@app.command()
def mappings(
    project: ProjectArgument,
    correction: Annotated[bool, typer.Option("--correction", help="From recognised phones to spoken ones.")] = False,
    min_count: Annotated[int, typer.Option(min=1, metavar="N", help="Only those seen so often.")] = 3,
    min_words: Annotated[int, typer.Option(min=1, metavar="N", help="Only those seen in so many words.")] = 2,
    limit: LimitOption = 30,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """List the likeliest mappings in context (Levit).

    `T → ∅ / S _ #` says that T is lost between S and the end of a word.
    """
    recogniser = _recogniser(analysed_project(project))
    counts = recogniser.corrections if correction else recogniser.distortions
    rows = (
        (mapping.rule, mapping.probability, mapping.times, mapping.seen, ", ".join(counts.words(mapping.observations)))
        for mapping in counts.in_context(min_count, min_words)
    )
    print_table(["mapping", "probability", "times", "out_of", "examples"], rows, format, limit)


@app.command()
def correct(
    project: ProjectArgument,
    phones: Annotated[
        list[str] | None, typer.Argument(metavar="[PHONES]...", help="Recognised phones, in quotes.")
    ] = None,
    file: Annotated[
        Path | None, typer.Option("--file", metavar="FILE", help="A string of phones on each line.")
    ] = None,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Pass phones through the correction transducer."""
    from lexituner.formats.text import read_text

    if not phones and not file:
        raise LexiTunerError("There is nothing to correct.", "Give phones in quotes, or --file.")
    opened = analysed_project(project)
    recognised = [opened.phone_set.parse(text) for text in phones or []]
    for number, line in enumerate(read_text(file).lines() if file else [], 1):
        try:
            recognised.append(opened.phone_set.parse(line) if line.strip() else ())
        except LexiTunerError as error:
            raise LexiTunerError(error.cause, error.remedy, file, number) from None
    print_table(
        ["recognised", "corrected"], zip(recognised, _recogniser(opened).correct(recognised), strict=True), format
    )


@app.command()
def pairs(
    source: SourceArgument,
    words: WordsOption = 3000,
    homophones: Annotated[bool, typer.Option(help="Whether pairs that sound the same are listed.")] = True,
    language_model: WeightsOption = None,
    limit: LimitOption = 30,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """List the lexicon's most confusable pairs of words.

    `per_million` is how often one is expected to be taken for the other in a million words of speech.
    """
    rows = (pair for pair in _survey(source, words, language_model).pairs if homophones or not pair.homophone)
    print_table(
        ["word", "pronunciation", "rival", "rival_pronunciation", "homophone", "per_million"], rows, format, limit
    )


@app.command()
def confusability(
    source: SourceArgument,
    words: WordsOption = 3000,
    language_model: WeightsOption = None,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Rate the whole lexicon, before and after the edits.

    The figure is the share of spoken words that the model expects to be taken for another, with no help from grammar.
    """
    found = _survey(source, words, language_model)
    print_table(
        ["words", "before_percent", "after_percent"], [(found.words, 100 * found.before, 100 * found.after)], format
    )


@app.command()
def export(
    source: SourceArgument, folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="Where the files go.")]
) -> None:
    """Write the transducers as OpenFst text, with symbols."""
    from lexituner.export.transducers import export_transducers

    finder, project = open_source(source)
    recogniser = _recogniser(project) if project else None
    with progress_bar() as progress:
        written = export_transducers(finder, recogniser, folder, progress.part("Writing transducers"))
    tell(f"Wrote {', '.join(path.name for path in written)} to {folder}.")


def _recogniser(project: "Project") -> "Recogniser":
    from lexituner.review.recogniser import Recogniser

    with progress_bar() as progress:
        return Recogniser(project.snapshot, progress)


def _survey(source: Path, words: int, language_model: Path | None) -> "Confusability":
    from lexituner.confusion.survey import confusability

    finder, project = open_source(source, language_model)
    with progress_bar() as progress:
        return confusability(finder, project.changes() if project else [], words, progress)
