"""The confusion model, the lexicon's confusable pairs, and vocabulary design."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QAction

from lexituner.gui.widgets.controls import action

if TYPE_CHECKING:
    from lexituner.gui.confusion.page import ConfusionsPage
    from lexituner.gui.window import Window


def actions(window: "Window") -> list[QAction]:
    return [
        action(window, "Phone &confusions", lambda: open_confusions(window, 0), "Ctrl+Shift+C"),
        action(window, "&Mappings in context", lambda: open_confusions(window, 1), "Ctrl+Shift+M"),
        action(window, "Confusable &words", lambda: open_confusions(window, 2), "Ctrl+Shift+W"),
        action(window, "Choose the confusion m&odel…", lambda: open_confusions(window).choose_model()),
        action(window, "E&xport transducers for OpenFst…", lambda: open_confusions(window).ask_export()),
        action(window, "Design a &vocabulary…", lambda: _design_vocabulary(window), "Ctrl+Shift+V"),
    ]


def open_confusions(window: "Window", tab: int | None = None) -> "ConfusionsPage":
    from lexituner.gui.confusion.page import ConfusionsPage

    page = window.show_page("Confusions", lambda: ConfusionsPage(window))
    if tab is not None:
        page.tabs.setCurrentIndex(tab)
    return page


def _design_vocabulary(window: "Window") -> None:
    from lexituner.gui.confusion.vocabulary import VocabularyDialog

    dialog = window.findChild(VocabularyDialog) or VocabularyDialog(window)
    dialog.show()
    dialog.activateWindow()
