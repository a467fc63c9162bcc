"""What a page of the window is, what it is given, and the registry of pages."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Protocol, TypeVar

from PySide6.QtWidgets import QWidget

from lexituner.gui.plots.timeline import Timeline
from lexituner.gui.session import Session
from lexituner.gui.sound.player import Player
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.tables import Table
from lexituner.registry import Registry

Shown = TypeVar("Shown", bound=QWidget)
REVIEW = "review"
"""The name of the page with which a project opens."""


@dataclass(frozen=True, kw_only=True)
class Place:
    """What to show on a page, which heeds the fields that it knows. `recording` is a row of the corpus."""

    word: str | None = None
    instance: int | None = None
    recording: int | None = None
    phone: str | None = None
    view: str | None = None


class Navigation(Protocol):
    """The ways from one page to another, and out of the project. Pages go by their names in PAGES."""

    @property
    def current(self) -> "Page": ...

    def page(self, name: str) -> "Page":
        """A page that is open, without turning to it."""

    def open(self, name: str, place: Place | None = None) -> "Page":
        """Turn to a page, which is made if need be."""

    def close(self, page: "Page") -> None:
        """Permanent pages stay open, and only give way to the review."""

    def next_page(self) -> None: ...

    def begin_tour(self) -> None: ...

    def new_project(self) -> None: ...

    def open_project(self) -> None: ...

    def close_project(self) -> None: ...

    def quit(self) -> None: ...


@dataclass(frozen=True)
class Context:
    """All that a page or a command gets of the window."""

    session: Session
    player: Player
    navigation: Navigation

    def show_word(self, word: str) -> None:
        self.navigation.open(REVIEW, Place(word=word))

    def show_instance(self, instance: int) -> None:
        self.navigation.open(REVIEW, Place(instance=instance))


class Page(QWidget):
    """Fills the window under its tab. `setWindowTitle` renames the tab."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context, self.session = context, context.session
        self._had_focus: QWidget | None = None

    @property
    def instance(self) -> int | None:
        """The one that is selected: the review's, on a page that lists none."""
        return self.context.navigation.page(REVIEW).instance

    def enter(self) -> None:
        """The page has been turned to, and takes the keyboard."""
        self.setFocus()

    def go_to(self, place: Place) -> None:
        """Show what another page or a command asks for."""

    def play(self) -> None:
        """Tab was pressed."""
        self.on_timeline(lambda timeline: timeline.play())

    def escape(self) -> None:
        """Esc was pressed while nothing was playing."""
        self.on_timeline(lambda timeline: timeline.select(None))

    def remember(self) -> None:
        """The window is closing: put into the preferences whatever should be the same next time."""

    def suspend(self) -> None:
        """Empty the tables and take no input until `resume`, since what is shown belongs to a former analysis."""
        tasks().cancel_all(self)
        self._had_focus = self._had_focus or self.focusWidget()
        for table in self.findChildren(Table):
            table.set_rows([], empty="Reading the new analysis…")
        self.setEnabled(False)

    def resume(self) -> None:
        self.setEnabled(True)
        if self._had_focus and self.isVisible():
            self._had_focus.setFocus()
        self._had_focus = None

    def showing(self, kind: type[Shown]) -> list[Shown]:
        """The widgets of this kind that are in view."""
        return [each for each in self.findChildren(kind) if each.isVisible()]

    def on_timeline(self, do: Callable[[Timeline], object]) -> None:
        for timeline in self.showing(Timeline)[:1]:
            do(timeline)


@dataclass(frozen=True)
class PageKind:
    """A page, and the command `page.NAME` that opens it, unless `menu` is empty.

    `text` stands in the menu in the place of `title`; `keys`, `when` and `order` are as for a Command. A `permanent`
    page is made with the window and never closed. A `fresh` one is made anew whenever it is opened.
    """

    name: str
    title: str
    make: Callable[[Context], Page]
    _: KW_ONLY
    menu: str = "Inspect"
    text: str = ""
    keys: tuple[str, ...] = ()
    when: Callable[[Context], object] | None = None
    order: float = 1000
    permanent: bool = False
    fresh: bool = False


PAGES = Registry[PageKind]("page", "lexituner.gui.pages")


def add_page(kind: PageKind) -> None:
    PAGES.register(kind, order=kind.order)


def is_analysed(context: Context) -> bool:
    """A condition for pages and commands that need the speech."""
    return context.session.evidence is not None
