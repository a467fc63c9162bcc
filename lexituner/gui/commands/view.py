"""Lists and pages, zooming, panels and the theme."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu

from lexituner.gui.command import Command, Submenu, add_to_menu
from lexituner.gui.page import REVIEW, Context, Place
from lexituner.gui.plots.timeline import Timeline
from lexituner.gui.review.page import is_reviewing, on_review, review
from lexituner.gui.theme import MODES, theme
from lexituner.gui.widgets.controls import action
from lexituner.scoring.confidence import MEASURES


def _word_list(name: str, text: str, key: str) -> Command:
    return Command(f"view.{name}", text, lambda context: context.navigation.open(REVIEW, Place(view=name)), keys=(key,))


def _on_timeline(name: str, text: str, do: Callable[[Timeline], object], key: str) -> Command:
    return Command(f"view.{name}", text, lambda context: context.navigation.current.on_timeline(do), keys=(key,))


def _close_page(context: Context) -> None:
    context.navigation.close(context.navigation.current)


def _next_measure(context: Context) -> None:
    names = list(MEASURES)
    context.session.set_measure(names[(names.index(context.session.measure) + 1) % len(names)])


def _list_panels(context: Context, menu: QMenu) -> None:
    menu.addActions([dock.toggleViewAction() for dock in review(context).docks])
    menu.addAction(action(menu, "Reset the layout", review(context).reset_layout))


def _list_themes(_: Context, menu: QMenu) -> None:
    group = menu.findChild(QActionGroup) or QActionGroup(menu)
    for mode, text in MODES.items():
        command = group.addAction(action(menu, text, partial(theme().choose, mode)))
        command.setCheckable(True)
        command.setChecked(mode == theme().mode)
        menu.addAction(command)


add_to_menu(
    "View",
    _word_list("suspects", "&Suspects", "Ctrl+1"),
    _word_list("lexicon", "&Lexicon", "Ctrl+2"),
    _word_list("missing", "&Missing words", "Ctrl+3"),
    order=10,
)
add_to_menu(
    "View",
    Command("view.next_page", "Next page", lambda context: context.navigation.next_page(), keys=("Ctrl+Tab",)),
    Command("view.close_page", "Close the page", _close_page, keys=("Ctrl+W",)),
    Command(
        "view.next_control", "Next control", lambda context: context.navigation.current.focusNextChild(), keys=("F6",)
    ),
    order=19,
)
add_to_menu(
    "View",
    _on_timeline("zoom_in", "Zoom in", partial(Timeline.zoom, factor=0.5), "Ctrl+I"),
    _on_timeline("zoom_out", "Zoom out", partial(Timeline.zoom, factor=2.0), "Ctrl+O"),
    _on_timeline("zoom_to_selection", "Zoom to the selection", Timeline.zoom_to_selection, "Ctrl+N"),
    _on_timeline("zoom_to_all", "Show the whole recording", Timeline.zoom_to_all, "Ctrl+A"),
    _on_timeline("scroll_back", "Scroll back", partial(Timeline.scroll_by, share=-0.5), "Ctrl+Left"),
    _on_timeline("scroll_on", "Scroll on", partial(Timeline.scroll_by, share=0.5), "Ctrl+Right"),
    order=20,
)
add_to_menu(
    "View",
    Command("view.zoom_to_word", "Zoom to the word", on_review(lambda page: page.view.show_word()), keys=("W",)),
    Command("view.other_plot", "z plot or histogram", on_review(lambda page: page.statistics.swap()), keys=("H",)),
    order=30,
    when=is_reviewing,
)
add_to_menu(
    "View",
    Command("view.next_measure", "Next confidence measure", _next_measure, keys=("Shift+M",)),
    Submenu("view.panels", "P&anels", _list_panels),
    Submenu("view.theme", "&Theme", _list_themes),
    order=40,
)
