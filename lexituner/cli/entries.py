"""A dictionary's entries: homographs, headwords, and which entry an instance is."""

from typing import Annotated

import typer

from lexituner.cli.opening import analysed_project, open_project
from lexituner.cli.options import FormatOption, NewPhonesOption, ProjectArgument, SenseOption, TableFormat, WordArgument
from lexituner.cli.output import print_table, tell
from lexituner.errors import LexiTunerError
from lexituner.wording import counted


def entries(project: ProjectArgument, word: WordArgument, format: FormatOption = TableFormat.TABLE) -> None:
    """List a word's homographs, each with its gloss, pronunciations and review."""
    opened, rows = open_project(project), []
    if not (found := opened.homographs(word)):
        raise LexiTunerError(f"The lexicon has no word {word!r}.", "Check its spelling.")
    for number, each in enumerate(found, 1):
        sense, said = each.sense, "; ".join(map(" ".join, each.pronunciations))
        meaning = sense.homograph or str(number), sense.name, sense.part_of_speech, sense.gloss
        source = "".join(opened.sounded.origin_of(each.word, phones) for phones in each.pronunciations)
        rows.append([each.word, *meaning, said, *opened.review(each.word, sense=sense), source])
    print_table(
        ["word", "homograph", "sense", "part_of_speech", "gloss", "pronunciations", "status", "note", "source"],
        rows,
        format,
    )


def homograph(
    project: ProjectArgument,
    word: WordArgument,
    gloss: Annotated[str, typer.Argument(metavar="GLOSS", help="What the new entry means.")],
    part_of_speech: Annotated[str, typer.Option(metavar="NAME", help="Such as n or verb.")] = "",
    phones: Annotated[str, typer.Option("--phones", metavar="PHONES", help="Its pronunciation, if known.")] = "",
    split: Annotated[bool, typer.Option("--split", help="Take the phones away from the entry that has them.")] = False,
    new_phones: NewPhonesOption = False,
) -> None:
    """Add an entry to a word, or split one of its variants off as an entry."""
    opened = open_project(project)
    opened.add_homograph(word, gloss, part_of_speech, phones=phones, split=split, new_phones=new_phones)
    print(opened.history.done[-1].label)


def respell(
    project: ProjectArgument,
    word: WordArgument,
    spelling: Annotated[str, typer.Argument(metavar="SPELLING", help="The new headword.")],
    sense: SenseOption = None,
    keep_transcripts: Annotated[
        bool, typer.Option("--keep-transcripts", help="Leave the old spelling in them.")
    ] = False,
) -> None:
    """Change a headword, in the transcripts too."""
    opened = open_project(project)
    opened.respell(word, spelling, sense=sense, transcripts=not keep_transcripts)
    edit = opened.history.done[-1]
    print(edit.label + f", and in {counted(len(edit.amendments), 'utterance')}" * bool(edit.amendments))


def assign(
    project: ProjectArgument,
    word: WordArgument,
    recording: Annotated[str, typer.Argument(metavar="RECORDING", help="In which it is said.")],
    sense: Annotated[
        str | None, typer.Option(metavar="NAME", help="The homograph. Else it goes by sound again.")
    ] = None,
    at: Annotated[float | None, typer.Option(metavar="SECONDS", help="Which instance, if there are several.")] = None,
) -> None:
    """Say which homograph an instance is."""
    opened = analysed_project(project)
    evidence, name = opened.require_evidence(), opened.transcript(recording)[0].recording.name
    found = [each for each in evidence.instances(word) if evidence.corpus.recordings[each.recording].name == name]
    if not found or (at is None and len(found) > 1):
        times = ", ".join(f"{each.start:.2f}" for each in sorted(found, key=lambda each: each.start))
        remedy = f"Choose with --at: {times}." if found else "`lexituner instances` lists where it is."
        raise LexiTunerError(f"{word!r} is said {counted(len(found), 'time')} in {name}.", remedy)
    instance = min(found, key=lambda each: abs((each.start + each.end) / 2 - (at or 0)))
    opened.assign(instance.index, sense)
    tell(f"The instance at {instance.start:.2f} s is now {word} {evidence.instance(instance.index).sense}".rstrip())
