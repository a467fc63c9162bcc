"""The list of commands, and how a failure reaches the user."""

import io
import os
import sys
from pathlib import Path

import typer

from lexituner.cli import collide, confusions, editing, exports, files, projects, review, tuning, vocab, window
from lexituner.cli.output import tell
from lexituner.errors import Cancelled, LexiTunerError

app = typer.Typer(
    help="Correct a pronunciation lexicon from speech.\n\n`lexituner` alone opens the window's start page, and "
    "`lexituner PROJECT` opens a project in it. `lexituner COMMAND --help` explains a command.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)

# In the order of `--help`.
app.command("demo")(window.demo)
app.command("open")(window.open_window)
app.command("new")(projects.new)
app.command("set")(projects.set_files)
app.command("analyze")(projects.analyze)
app.command("suspects")(review.suspects)
app.command("propose")(review.propose)
app.command("instances")(review.instances)
app.command("variants")(review.variants)
app.command("missing")(review.missing)
app.command("tune")(tuning.tune)
app.command("related")(tuning.related)
app.command("rules")(tuning.rules)
app.command("unused")(tuning.unused)
app.command("problems")(projects.problems)
app.command("collide")(collide.collide)
app.command("risk")(collide.risk)
app.command("accept")(editing.accept)
app.command("delete")(editing.delete)
app.command("review")(editing.review)
app.command("undo")(editing.undo)
app.command("redo")(editing.redo)
app.command("history")(editing.history)
app.command("changes")(editing.changes)
app.command("search")(editing.search)
app.command("convert")(files.convert)
app.command("check")(files.check)
app.command("export")(exports.export)
app.command("save")(exports.save)
app.command("export-alignments")(exports.export_alignments)
app.command("export-posteriors")(exports.export_posteriors)
app.command("export-instances")(exports.export_instances)
app.add_typer(confusions.app, name="confusions")
app.add_typer(vocab.app, name="vocab")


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


def _with_command(arguments: list[str]) -> list[str]:
    """`lexituner` and `lexituner PROJECT` are short for `lexituner open`. A misspelt command is left to be refused."""
    if not arguments:
        return ["open"]
    first = arguments[0]
    commands = {command.name for command in app.registered_commands} | {group.name for group in app.registered_groups}
    is_path = os.path.exists(first) or Path(first).name != first  # noqa: PTH110 (Path.exists raises on a long name)
    return ["open", *arguments] if is_path and first not in commands and not first.startswith("-") else arguments
