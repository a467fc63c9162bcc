"""Labels, actions, buttons and boxes, each made in a line. Whatever text they are given stays text."""

import html
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from PySide6.QtCore import QObject, QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QSplitter,
    QTabBar,
    QWidget,
)

from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.keys import native_keys


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """`role` is "title", "heading", "muted" or "warning"."""
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setWordWrap(wrap)
    made.setProperty("role", role)
    return made


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().polish(widget)
        widget.update()


def tip(text: str) -> str:
    """A tooltip that shows this text as it is. Qt would read anything that looks like HTML as HTML."""
    wrapping = "pre-wrap" if len(text) > 60 else "pre"
    return f"<p style='white-space:{wrapping}'>{html.escape(text)}</p>" if text else ""


def action(parent: QObject, text: str, do: Callable[[], object], *keys: str) -> QAction:
    made = QAction(text, parent)
    made.setShortcuts([QKeySequence(key) for key in native_keys(keys)])
    made.triggered.connect(lambda: do())
    return made


def delayed(parent: QObject, milliseconds: int, do: Callable[[], object]) -> QTimer:
    """A timer that does something once, so long after it was last started."""
    made = QTimer(parent, singleShot=True, interval=milliseconds)
    made.timeout.connect(do)
    return made


def when_idle(parent: QObject, milliseconds: int, do: Callable[[], object]) -> QTimer:
    """As `delayed`, for what can wait: while other work is under way, it is put off."""

    def attempt() -> object:
        return do() if tasks().is_idle() else again.start()

    again = delayed(parent, 130, attempt)
    return delayed(parent, milliseconds, attempt)


def button(text: str, do: Callable[[], object], role: str = "") -> QPushButton:
    """`role` may be "primary"."""
    made = QPushButton(text)
    made.setProperty("role", role)
    made.setAutoDefault(False)
    made.clicked.connect(lambda: do())
    return made


def field(name: str, placeholder: str, changed: Callable[[], object]) -> QLineEdit:
    made = QLineEdit()
    made.setAccessibleName(name)
    made.setPlaceholderText(placeholder)
    made.textChanged.connect(lambda _: changed())
    return made


def choice(name: str, options: Mapping[Any, str], changed: Callable[[], object]) -> QComboBox:
    """A drop-down list of the values of `options`. Its `currentData()` is the key of the one chosen."""
    made = QComboBox()
    made.setAccessibleName(name)
    made.setToolTip(tip(name))
    set_options(made, options)
    made.currentIndexChanged.connect(lambda _: changed())
    return made


def set_options(box: QComboBox, options: Mapping[Any, str]) -> None:
    """Offer these options instead, keeping the choice if it is among them."""
    chosen = box.currentData()
    with QSignalBlocker(box):
        box.clear()
        for key, text in options.items():
            box.addItem(text, key)
        box.setCurrentIndex(max(box.findData(chosen), 0))


def tab_bar(name: str, titles: Iterable[str], changed: Callable[[], object]) -> QTabBar:
    made = QTabBar()
    made.setAccessibleName(name)
    made.setExpanding(False)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    for title in titles:
        made.addTab(title)
    made.currentChanged.connect(lambda _: changed())
    return made


def row(*parts: QWidget | QLayout | None, margin: int = 0, spacing: int = 6, grow: QWidget | None = None) -> QBoxLayout:
    """Side by side. None is a gap that takes the spare room, as does the widget `grow`."""
    return _box(QBoxLayout.Direction.LeftToRight, parts, margin, spacing, grow)


def column(
    *parts: QWidget | QLayout | None, margin: int = 0, spacing: int = 6, grow: QWidget | None = None
) -> QBoxLayout:
    """One above another, as `row` is side by side."""
    return _box(QBoxLayout.Direction.TopToBottom, parts, margin, spacing, grow)


def _box(
    direction: QBoxLayout.Direction,
    parts: tuple[QWidget | QLayout | None, ...],
    margin: int,
    spacing: int,
    grow: QWidget | None,
) -> QBoxLayout:
    box = QBoxLayout(direction)
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(spacing)
    for part in parts:
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part)
        else:
            box.addWidget(part, int(part is grow))
    return box


def split(direction: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
    """Each widget with its share of the room."""
    splitter = QSplitter(direction)
    splitter.setChildrenCollapsible(False)
    splitter.setHandleWidth(1)
    for widget, _ in parts:
        splitter.addWidget(widget)
    splitter.setSizes([1000 * share for _, share in parts])
    return splitter


def titled(title: str, body: QWidget, *beside: QWidget) -> QWidget:
    """A widget under a heading, with more at the heading's far end."""
    made = QWidget()
    made.setLayout(column(row(label(title, "heading"), None, *beside, margin=6), body, spacing=0, grow=body))
    return made


class EmptyState(QLabel):
    """Covers a widget that has nothing to show, and says what to do about it."""

    def __init__(self, covered: QWidget) -> None:
        super().__init__(covered)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setWordWrap(True)
        self.setProperty("role", "empty")
        self.hide()

    def say(self, text: str) -> None:
        """With no text, the widget shows again."""
        self.setText(text)
        self.setVisible(bool(text))
        self.raise_()
