"""Finding an instance in its recording, and writing the report."""

from lexituner.gui.command import Command, add_to_menu
from lexituner.gui.page import Context, Place
from lexituner.gui.widgets.dialogs import choose_destination


def _locate(context: Context) -> None:
    if (instance := context.navigation.current.instance) is None:
        context.session.notify("Choose an instance first.")
    else:
        context.navigation.open("recordings", Place(instance=instance))


def _report(context: Context) -> None:
    from lexituner.export.report import write_report

    session = context.session
    name = f"{session.project.folder.name} report"
    if path := choose_destination(context.navigation.current, "Write a report", name, {".html": "Web page"}):
        session.when_written(
            lambda: session.ask(
                session,
                "report",
                lambda snapshot, progress: write_report(snapshot, path, progress),
                lambda _: session.notify(f"Wrote the report to {path}. Any browser opens it."),
                title="Writing the report",
            )
        )


add_to_menu(
    "Inspect",
    Command("inspect.locate", "This &instance in its recording", _locate, keys=("Ctrl+Shift+L",)),
    Command("inspect.report", "&Write a report…", _report, keys=("Ctrl+Shift+H",)),
    order=19,
)
