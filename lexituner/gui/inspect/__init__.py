"""Pages for looking at any recording, phone or speaker, and the command that writes the report."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QAction

from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.controls import action
from lexituner.gui.widgets.dialogs import choose_destination

if TYPE_CHECKING:
    from lexituner.gui.inspect.phones import PhonesPage
    from lexituner.gui.inspect.recordings import RecordingsPage
    from lexituner.gui.inspect.speakers import SpeakersPage
    from lexituner.gui.window import Window


def actions(window: "Window") -> list[QAction]:
    return [
        action(window, "&Recordings", lambda: open_recordings(window), "Ctrl+Shift+R"),
        action(window, "&Phones and triphones", lambda: open_phones(window), "Ctrl+Shift+P"),
        action(window, "&Speakers", lambda: open_speakers(window), "Ctrl+Shift+K"),
        action(window, "This &instance in its recording", lambda: _locate(window), "Ctrl+Shift+L"),
        action(window, "&Write a report…", lambda: _report(window), "Ctrl+Shift+H"),
    ]


def open_recordings(window: "Window") -> "RecordingsPage":
    from lexituner.gui.inspect.recordings import RecordingsPage

    return window.show_page("Recordings", lambda: RecordingsPage(window))


def open_phones(window: "Window") -> "PhonesPage":
    from lexituner.gui.inspect.phones import PhonesPage

    return window.show_page("Phones", lambda: PhonesPage(window))


def open_speakers(window: "Window") -> "SpeakersPage":
    from lexituner.gui.inspect.speakers import SpeakersPage

    return window.show_page("Speakers", lambda: SpeakersPage(window))


def _locate(window: "Window") -> None:
    instance = getattr(window.page, "instance", window.instance)
    if instance is None:
        window.notify("Choose an instance first.")
    else:
        open_recordings(window).show_instance(instance)


def _report(window: "Window") -> None:
    from lexituner.export.report import write_report

    project = window.project
    if path := choose_destination(window, "Write a report", f"{project.folder.name} report", {".html": "Web page"}):
        window.review.pronunciations.save_note()
        tasks().run(
            window,
            "report",
            lambda progress: write_report(project, path, progress),
            lambda _: window.notify(f"Wrote the report to {path}. Any browser opens it."),
            title="Writing the report",
        )
