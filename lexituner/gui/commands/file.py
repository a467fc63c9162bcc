"""Projects, saving the lexicon, and exporting it and the speech."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu

from lexituner.analysis.snapshot import Snapshot
from lexituner.errors import Problem
from lexituner.export import speech as exports
from lexituner.formats.posteriors.format import FORMATS as POSTERIOR_FORMATS
from lexituner.gui.command import Button, Command, Submenu, add_to_menu
from lexituner.gui.page import Context, is_analysed
from lexituner.gui.plots.figure import Figure
from lexituner.gui.review.page import review
from lexituner.gui.widgets.controls import action
from lexituner.gui.widgets.dialogs import choose_destination, choose_folder, confirm, tell
from lexituner.gui.widgets.tables import Table
from lexituner.gui.write_queue import Write
from lexituner.progress import Progress
from lexituner.project.project import Project
from lexituner.wording import counted


def _write_lexicon(context: Context, write: Callable[[Project], tuple[str, list[Problem]]]) -> None:
    """After the edits before it. `write` returns what to say, and what the format could not hold."""

    def done(outcome: tuple[str, list[Problem]]) -> None:
        success, lost = outcome
        context.session.notify(success)
        if lost:
            tell(
                context.navigation.current,
                success,
                "\n\n".join(
                    str(each) if each.kind == "transcripts exported" else f"{each.cause} {each.remedy}"
                    for each in lost[:8]
                ),
            )

    context.session.finishing.emit()
    context.session.writes.put(Write(write, done, title="Writing"))


def _save(project: Project) -> tuple[str, list[Problem]]:
    saved = project.save()
    parts = [f"{counted(saved.words, 'edited word')} to {project.settings.lexicon}"] * bool(saved.words)
    if not (parts := parts + [str(saved)] * bool(saved.files)):
        return "The lexicon's file is up to date.", saved.problems
    return f"Saved {' and '.join(parts)}, with a backup beside {'each' if saved.files else 'it'}.", saved.problems


def _export_lexicon(context: Context) -> None:
    from lexituner.gui.forms.export_lexicon import ExportDialog

    dialog = ExportDialog(context.navigation.current, context.session)

    def export() -> None:
        path, to, options = Path(dialog.path.text()), dialog.format.currentData(), dialog.options()
        success = f"Exported the lexicon to {path}."
        _write_lexicon(context, lambda project: (success, project.export(path, to, **options)))

    dialog.accepted.connect(export)
    dialog.open()


def _export_speech(context: Context, export: Callable[[Snapshot, Progress], object], success: str) -> None:
    session = context.session
    session.when_written(
        lambda: session.ask(session, success, export, lambda _: session.notify(success), title="Writing")
    )


def _export_instance(context: Context) -> None:
    parent, word, instance = context.navigation.current, review(context).word, review(context).instance
    # An analysis may end while the dialog is open, and the number belongs to this one.
    snapshot = context.session.snapshot
    if instance is None or snapshot is None:
        context.session.notify("Choose an instance first.")
    elif path := choose_destination(parent, "Export the instance", f"{word}-{instance}", {".wav": "WAV"}):
        success = f"Exported {path}, with a TextGrid beside it."
        _export_speech(context, lambda *_: exports.export_instance(snapshot, instance, path), success)


def _export_alignments(context: Context, to: str = "textgrid", files: str = "TextGrids") -> None:
    if folder := choose_folder(context.navigation.current, f"Export {files} into"):
        success = f"Exported the re-aligned {files} to {folder}."
        _export_speech(
            context, lambda snapshot, progress: exports.export_alignments(snapshot, folder, progress, to), success
        )


def _export_posteriors(context: Context) -> None:
    kinds = {format.suffix: format.title for format in POSTERIOR_FORMATS.values() if format.write}
    if path := choose_destination(context.navigation.current, "Export posteriors", "posteriors", kinds):
        success = f"Exported {path}."
        _export_speech(context, lambda snapshot, progress: exports.export_posteriors(snapshot, path, progress), success)


def _export_aligner(context: Context) -> None:
    project = context.session.project
    if path := choose_destination(
        context.navigation.current, "Export the aligner", project.folder.name, {".aligner": "Aligner"}
    ):
        _export_speech(context, lambda _, progress: project.export_aligner(path, progress), f"Exported {path}.")


def _list_exportable(kind: "type[Table[object] | Figure]", context: Context, menu: QMenu) -> None:
    for each in context.navigation.current.showing(kind):
        menu.addAction(action(menu, f"{each.accessibleName()}…", each.ask_export))


def _has_audio(context: Context) -> bool:
    return context.session.project.settings.audio is not None


def _realign(context: Context) -> None:
    session = context.session
    if session.project.settings.aligns:
        session.realign()
    else:
        headline = "The project will use LexiTuner's alignments in the place of yours."
        more = (
            "Your files stay as they are, and their words serve as transcripts. File ▸ Project files goes back to them."
        )
        confirm(context.navigation.current, headline, more, "Align again", session.realign)


def _choose_files(context: Context) -> None:
    from lexituner.gui.forms.project_files import ProjectFiles

    ProjectFiles(context.navigation.current, context.session).open()


add_to_menu(
    "File",
    Command("file.new", "&New project…", lambda context: context.navigation.new_project(), keys=("Ctrl+Shift+N",)),
    Command("file.open", "&Open project…", lambda context: context.navigation.open_project(), keys=("Ctrl+Shift+O",)),
    Command("file.inputs", "Project &files…", _choose_files),
    Command("file.analyse", "&Analyse", lambda context: context.session.analyse(), keys=("F5",)),
    Command("file.realign", "Align and train a&gain", _realign, keys=("Shift+F5",), when=_has_audio),
    order=10,
)
add_to_menu(
    "File",
    Command("file.save", "&Save", partial(_write_lexicon, write=_save), keys=("Ctrl+S",), button=Button("save", 32)),
    Command("file.export_lexicon", "&Export lexicon…", _export_lexicon, keys=("Ctrl+E",)),
    Submenu("file.export_table", "Export &table as CSV", partial(_list_exportable, Table)),
    Submenu("file.export_plot", "Export &plot as PNG or SVG", partial(_list_exportable, Figure)),
    order=20,
)
add_to_menu(
    "File",
    Command("file.export_instance", "Export &instance as WAV and TextGrid…", _export_instance, keys=("Ctrl+Shift+E",)),
    Command("file.export_alignments", "Export a&lignments as TextGrids…", _export_alignments),
    Command(
        "file.export_elan", "Export alignments for ELAN…", partial(_export_alignments, to="elan", files="ELAN files")
    ),
    Command("file.export_posteriors", "Export poste&riors…", _export_posteriors),
    Command("file.export_aligner", "Export aligner…", _export_aligner),
    order=30,
    when=is_analysed,
)
add_to_menu(
    "File",
    Command("file.close", "&Close project", lambda context: context.navigation.close_project()),
    Command("file.quit", "&Quit", lambda context: context.navigation.quit(), keys=("Ctrl+Q",)),
    order=40,
)
