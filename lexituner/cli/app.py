"""The list of commands, and how a failure reaches the user."""

import io
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import typer
from typer.core import TyperGroup

from lexituner.cli import (
    aligning,
    collide,
    confusions,
    editing,
    entries,
    exports,
    files,
    inspecting,
    inventory,
    projects,
    review,
    transcripts,
    tuning,
    vocab,
    window,
)
from lexituner.cli.choices import Command
from lexituner.cli.output import tell
from lexituner.cli.uses import dictionary, engineering, phonetics
from lexituner.errors import Cancelled, LexiTunerError

COMMANDS: dict[str, dict[str, Callable[..., None] | typer.Typer]] = {
    "Projects": {
        "demo": window.demo,
        "open": window.open_window,
        "new": projects.new,
        "set": projects.set_files,
        "analyze": projects.analyze,
        "problems": projects.problems,
    },
    "Evidence": {
        "suspects": review.suspects,
        "propose": review.propose,
        "instances": review.instances,
        "variants": review.variants,
        "missing": review.missing,
        "words": transcripts.words,
        "proofread": review.proofread,
        "speech-rules": tuning.speech_rules,
    },
    "Inspecting": {
        "speakers": inspecting.speakers,
        "recordings": inspecting.recordings,
        "tiers": inspecting.tiers,
        "phones": inspecting.phones,
        "outliers": inspecting.outliers,
    },
    "Collisions": {
        "collide": collide.collide,
        "risk": collide.risk,
        "confusions": confusions.app,
        "vocab": vocab.app,
    },
    "Editing": {
        "accept": editing.accept,
        "delete": editing.delete,
        "review": editing.review,
        "entries": entries.entries,
        "homograph": entries.homograph,
        "respell": entries.respell,
        "assign": entries.assign,
        "inventory": inventory.app,
        "transcript": transcripts.transcript,
        "boundary": transcripts.boundary,
        "undo": editing.undo,
        "redo": editing.redo,
        "history": editing.history,
        "changes": editing.changes,
        "search": editing.search,
        "merge": editing.merge,
        "restore": editing.restore,
        "reviewer": editing.reviewer,
    },
    "Editing in batches": {
        "tune": tuning.tune,
        "patterns": tuning.patterns,
        "related": tuning.related,
        "rules": tuning.rules,
        "unused": tuning.unused,
    },
    "A talking dictionary": {
        "export-dictionary": dictionary.export_dictionary,
        "clip": dictionary.clip,
        "withhold": dictionary.withhold,
    },
    "Phonetics": {
        "sounds": phonetics.sounds,
        "segments": phonetics.segments,
        "pairs": phonetics.pairs,
        "shares": phonetics.shares,
        "compare": phonetics.compare,
        "figure": phonetics.figure,
    },
    "Speech engineering": {
        "export-training": engineering.export_training,
        "export-espeak": engineering.export_espeak,
        "gate": engineering.gate,
    },
    "Files": {
        "export": exports.export,
        "save": exports.save,
        "report": inspecting.report,
        "align": aligning.align,
        "convert": files.convert,
        "check": files.check,
        "export-alignments": exports.export_alignments,
        "export-aligner": aligning.export_aligner,
        "export-posteriors": exports.export_posteriors,
        "export-instances": exports.export_instances,
    },
}


class _Sections(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for title, names in COMMANDS.items():
            with formatter.section(title):
                formatter.write_dl([(f"{name:17}", self.commands[name].get_short_help_str(100)) for name in names])


app = typer.Typer(
    cls=_Sections,
    help="Correct a pronunciation lexicon from speech.\n\n`lexituner` alone opens the window's start page, and "
    "`lexituner PROJECT` opens a project in it. `lexituner COMMAND --help` explains a command.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
for _section in COMMANDS.values():
    for _name, _command in _section.items():
        if isinstance(_command, typer.Typer):
            app.add_typer(_command, name=_name)
        else:
            app.command(_name, cls=Command)(_command)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"lexituner {version('lexituner')}")
        raise typer.Exit


@app.callback()
def _options(
    _: bool = typer.Option(False, "--version", help="Show the version and exit.", callback=_print_version),
) -> None:
    """Options that come before the command."""


def main(arguments: list[str] | None = None) -> None:
    """Run a command and exit: with 1 after a mistake in the files, 2 after one in the command, 130 if interrupted."""
    if arguments is None:
        _leave_ascii()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        app(_with_command(sys.argv[1:] if arguments is None else arguments), prog_name="lexituner")
    except LexiTunerError as error:
        tell(f"Error: {error}")
        sys.exit(1)
    except Cancelled:
        sys.exit(130)
    except OSError as error:
        place = f"{os.fsdecode(error.filename)}: " if isinstance(error.filename, str | bytes | Path) else ""
        tell(f"Error: {place}{error.strerror or error}. Check the path, its permissions and the space on the disk.")
        sys.exit(1)


def _leave_ascii() -> None:
    """Under the C locale, Python may read arguments and file names as ASCII. Only a fresh start can change that."""
    if sys.getfilesystemencoding() == "ascii" and os.environ.get("PYTHONUTF8") != "1":
        os.execve(sys.executable, [sys.executable, *sys.orig_argv[1:]], os.environ | {"PYTHONUTF8": "1"})


def _with_command(arguments: list[str]) -> list[str]:
    """`lexituner` and `lexituner PROJECT` are short for `lexituner open`. A misspelt command is left to be refused."""
    if not arguments:
        return ["open"]
    first = arguments[0]
    commands = {name for section in COMMANDS.values() for name in section}
    is_path = os.path.exists(first) or Path(first).name != first  # noqa: PTH110 (Path.exists raises on a long name)
    return ["open", *arguments] if is_path and first not in commands and not first.startswith("-") else arguments
