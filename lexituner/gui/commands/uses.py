"""Making a talking dictionary, measurements or training data, and working with tables and other lexicons."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from PySide6.QtWidgets import QFormLayout, QLineEdit

from lexituner.analysis.snapshot import Snapshot
from lexituner.gui.command import Command, add_to_menu
from lexituner.gui.page import Context, is_analysed
from lexituner.gui.review.page import is_reviewing, review
from lexituner.gui.sound.player import Clip
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import label
from lexituner.gui.widgets.dialogs import Dialog, choose_destination, choose_file, choose_folder, tell
from lexituner.gui.widgets.tables import Table
from lexituner.gui.write_queue import Write
from lexituner.lexicon.entries import Entry
from lexituner.progress import Progress
from lexituner.project.project import Project
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.export.engineering.espeak import Exceptions
    from lexituner.gui.forms.handing_on import HandingOn
    from lexituner.review.gate import Gate

Result = TypeVar("Result")


def _work(
    context: Context, title: str, work: Callable[[Project, Progress], Result], done: Callable[[Result], object]
) -> None:
    session, project = context.session, context.session.project
    session.when_written(
        lambda: tasks().run(session, title, lambda progress: work(project, progress), done, title=title)
    )


def _show_rows(
    context: Context, title: str, about: str, shares: dict[str, float], rows: Sequence[Sequence[Any]], verb: str = "OK"
) -> Dialog:
    """`shares` has each column's heading, and its share of the width."""

    def of(place: int, heading: str) -> Column[Sequence[Any]]:
        return Column(
            heading,
            lambda row: " ".join(row[place]) if isinstance(row[place], tuple) else row[place],
            share=shares[heading],
        )

    dialog, table = (
        Dialog(context.navigation.current, title, verb),
        Table(title, list(map(of, range(len(shares)), shares))),
    )
    table.set_rows(rows)
    dialog.fill(label(about, wrap=True), table)
    dialog.resize(940, 460)
    dialog.open()
    return dialog


def _hand_on(
    context: Context,
    what: str,
    switches: dict[str, str],
    then: "Callable[[HandingOn], Callable[[], object]]",
    title: str = "",
) -> None:
    """`then` reads the dialog, and gives what to do once the project knows who is left out."""
    from lexituner.gui.forms.handing_on import HandingOn

    def begin() -> None:
        names, export = dialog.withheld(), then(dialog)
        context.session.writes.put(Write(lambda project: project.withhold(names), lambda _: export()))

    dialog = HandingOn(context.navigation.current, context.session, what, switches, title)
    dialog.accepted.connect(begin)
    dialog.open()


def _dictionary(context: Context) -> None:
    def then(dialog: "HandingOn") -> Callable[[], object]:
        folder, options = dialog.path(), dialog.ticked()
        title, examples = dialog.title.text().strip(), not options.pop("no_examples")
        return lambda: _work(
            context,
            "Writing the dictionary",
            lambda project, progress: project.export_dictionary(
                folder, progress, title=title, examples=examples, **options
            ),
            lambda written: tell(
                context.navigation.current,
                f"Wrote {folder / 'index.html'}, which any browser opens.",
                "\n".join([f"It has {written}.", *map(str, written.problems[:5])]),
            ),
        )

    project = context.session.project
    switches = {
        "checked_only": "Only entries that somebody has &checked. Otherwise the rest are marked",
        "spoken_only": "Only entries that have a c&lip",
        "no_examples": "&No example sentences",
    }
    _hand_on(context, "a talking dictionary", switches, then, project.settings.title or project.folder.name)


def _training(context: Context) -> None:
    def then(dialog: "HandingOn") -> Callable[[], object]:
        folder, options = dialog.path(), dialog.ticked()
        audio = not options.pop("no_audio")
        return lambda: _work(
            context,
            "Writing training data",
            lambda project, progress: project.export_training(folder, progress, audio=audio, **options),
            lambda written: tell(context.navigation.current, f"Wrote {folder}.", f"It has {written}."),
        )

    switches = {"keep_doubtful": "&Keep doubtful utterances in the lists", "no_audio": "&No WAV files, only offsets"}
    _hand_on(context, "training data", switches, then)


def _measurements(context: Context) -> None:
    from lexituner.formats.tables import write_csv
    from lexituner.phonetics.measurements import Segment

    def write(project: Project, progress: Progress) -> None:
        rows = ([cell if cell == cell else "" for cell in each] for each in project.segments(progress=progress))
        write_csv(path, Segment._fields, rows)

    if chosen := choose_destination(context.navigation.current, "Export measurements", "segments", {".csv": "CSV"}):
        path = chosen
        _work(context, "Measuring", write, lambda _: context.session.notify(f"Exported {path}."))


def _espeak(context: Context) -> None:
    def export() -> None:
        def show(found: "Exceptions") -> None:
            about = f"Wrote {path}: {found}. It belongs in eSpeak NG's folder dictsource, as {found.dictionary}_extra."
            _show_rows(
                context,
                "Exceptions",
                about,
                {"Word": 1, "Entry": 1.5, "Phonemes": 1.2, "Said": 1, "Note": 3},
                found.rows,
            )

        name = voice.text().strip()
        if path := choose_destination(context.navigation.current, "Export exceptions", "extra", {".txt": "Text"}):
            _work(context, "Trying the exceptions", lambda project, _: project.export_espeak(path, name), show)

    dialog, form = Dialog(context.navigation.current, "Exceptions for eSpeak NG", "Export…"), QFormLayout()
    form.addRow("&Voice", voice := QLineEdit(context.session.project.settings.language_tag or ""))
    voice.setPlaceholderText("Such as en-us")
    dialog.fill(label("The edited words are written in the voice's own phonemes."), form)
    dialog.accepted.connect(export)
    dialog.open()


def _accept_table(context: Context) -> None:
    from lexituner.project.editing.bulk import read_wanted
    from lexituner.review.collisions import Collisions

    def preview(project: Project, _: Progress) -> list[list[object]]:
        wanted, snapshot = read_wanted(path), project.snapshot
        for row in wanted:
            with row.located():
                snapshot.phone_set.parse(f"{row.phones} {row.replace}")
        found = Collisions(snapshot).preview_all([row[:3] for row in wanted], limit=5)
        rows: list[list[object]] = [
            [
                *row[:3],
                *(
                    ", ".join(each.word for each in own if each.new and each.homophone == same)
                    for same in (True, False)
                ),
            ]
            for row, own in zip(wanted, found, strict=True)
        ]
        return sorted(rows, key=lambda row: not row[3])

    def ask(rows: list[list[object]]) -> None:
        about = (
            f"{counted(len(rows), 'row')}, as one step of undo. {sum(bool(row[3]) for row in rows):,} make a homophone."
        )
        shares = {"Word": 1, "Pronunciation": 1.5, "Replaces": 1.5, "Homophone of": 1, "Newly near": 2}
        dialog = _show_rows(context, "Accept a table", about, shares, rows, "&Accept all")
        dialog.accepted.connect(lambda: context.session.amend(lambda project: project.accept_all(path)))

    if chosen := choose_file(context.navigation.current, "A table of words and their phones"):
        path = chosen
        _work(context, "Finding collisions", preview, ask)


def _gate(context: Context) -> None:
    def show(gate: "Gate") -> None:
        shares = {"Word": 1, "Before": 1.5, "After": 1.5, "Outcome": 0.8, "Why": 3}
        _show_rows(
            context,
            "The edits on the speech",
            gate.summary,
            shares,
            [(*each[:4], each.reason) for each in gate.entries],
        )

    _work(context, "Trying the edits", lambda project, progress: project.gate(progress=progress), show)


def _compare(context: Context) -> None:
    from lexituner.gui.inspect.recordings import RecordingsPage

    if folder := choose_folder(context.navigation.current, "Other alignments of the same speech"):
        page = context.navigation.open("recordings")
        assert isinstance(page, RecordingsPage)
        page.compare(folder)


def _choose_clip(context: Context) -> None:
    from lexituner.phonetics.clips import choosing

    # An analysis may end before the edit is made, and the number belongs to this one.
    page, snapshot = review(context), context.session.snapshot
    if (instance := page.instance) is None or snapshot is None:
        context.session.notify("Choose an instance first.")
    else:
        context.session.amend(lambda project: project.commit(lambda edits: choosing(snapshot.after(edits), instance)))


def _play_clip(context: Context) -> None:
    from lexituner.phonetics.clips import Clips

    focus = review(context).focus
    entry = Entry(focus.word, focus.phones or ()).in_sense(focus.sense)

    def find(snapshot: Snapshot, _: Progress) -> list[Clip]:
        clips = Clips(snapshot)
        caption = "The dictionary's clip. T chooses the selected instance instead."
        return [Clip(clips.corpus.recording_of(at), *clips.span(at)[:2], at, caption) for at in clips.ranked(entry)[:1]]

    def play(found: list[Clip]) -> None:
        context.player.play(found) if found else context.session.notify("No recording of this entry may be used.")

    context.session.ask(focus, "listen", find, play)


def _has_instances(context: Context) -> bool:
    return is_reviewing(context) and is_analysed(context)


add_to_menu(
    "File",
    Command("file.dictionary", "Export a talking &dictionary…", _dictionary, keys=("Ctrl+Shift+D",)),
    Command("file.measurements", "Export measurements of e&very phone…", _measurements),
    Command("file.training", "Export training data…", _training),
    Command(
        "file.espeak", "Export exceptions for eSpea&k NG…", _espeak, when=lambda context: context.session.state.changes
    ),
    order=35,
    when=is_analysed,
)
add_to_menu(
    "Tools",
    Command("tools.table", "Accept a ta&ble of words…", _accept_table),
    Command(
        "tools.gate",
        "Try the edits on the speech",
        _gate,
        when=lambda context: is_analysed(context) and context.session.state.changes,
    ),
    order=60,
)
add_to_menu(
    "Inspect",
    Command("inspect.compare", "Compare with &other alignments…", _compare),
    order=18,
    when=lambda context: context.session.corpus,
)
add_to_menu(
    "Review",
    Command("review.clip", "Use the instance in the &talking dictionary", _choose_clip, keys=("T",), repeats=False),
    order=15,
    when=_has_instances,
)
add_to_menu(
    "Listen",
    Command("listen.clip", "Play the dictionary's clip", _play_clip, keys=("Shift+T",)),
    order=25,
    when=_has_instances,
)
