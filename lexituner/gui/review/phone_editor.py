"""Typing phones: checked against the phone set at every key, with completion and a palette."""

import numpy as np
from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter, QGridLayout, QLineEdit, QMenu, QToolButton, QWidget, QWidgetAction

from lexituner.errors import LexiTunerError
from lexituner.gui.review.heading import in_ipa
from lexituner.gui.session import Session
from lexituner.gui.widgets.controls import column, delayed, row, tip
from lexituner.gui.widgets.dialogs import confirm
from lexituner.gui.widgets.guard import guarded
from lexituner.gui.widgets.marked import MarkedLabel, spaced
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.features import distances, is_vowel
from lexituner.lexicon.inventory import unknown_among
from lexituner.lexicon.phones import PhoneSet
from lexituner.project.editing.inventory import adding
from lexituner.project.project import Project
from lexituner.review.phonology.inventory import question_about

_CONTROL = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.MetaModifier
"""On macOS, Qt calls the Control key Meta."""
_NEAREST = 8
_PAUSE_MS = 400
_PALETTE_COLUMNS = 8


def completions(typed: str, phone_set: PhoneSet) -> list[str]:
    """The phones that begin so; and after a whole phone, those that sound most like it, which may have no key."""
    symbols = phone_set.symbols
    found = [symbol for symbol in symbols if symbol.lower().startswith(typed.lower())]
    if typed and (meant := phone_set.match(typed)):
        place = symbols.index(meant if meant in symbols else phone_set.symbols_for(phone_set.sound(meant))[0])
        found += [symbols[near] for near in np.argsort(distances(symbols)[place], kind="stable")[:_NEAREST]]
    return list(dict.fromkeys(found))


class PhoneLine(QLineEdit):
    """Ctrl+Space offers completions of the phone at the cursor."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._options = QStringListModel(self)
        self.completion = QCompleter(self._options, self)
        self.completion.setWidget(self)
        self.completion.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.completion.activated.connect(self._complete)
        self.setFont(spaced(self.font(), 3))
        self.setAccessibleName("Phones")
        self.setPlaceholderText("Type phones  (E)")

    def _at_cursor(self) -> tuple[str, str, str]:
        """The text before the phone at the cursor, that phone, and the text after it."""
        text, cursor = self.text(), self.cursorPosition()
        start, end = text.rfind(" ", 0, cursor) + 1, f"{text} ".find(" ", cursor)
        return text[:start], text[start:end], text[end:]

    @guarded
    def keyPressEvent(self, event: QKeyEvent) -> None:
        popup = self.completion.popup()
        assert popup is not None
        if popup.isVisible() and event.key() in (
            Qt.Key.Key_Return,
            Qt.Key.Key_Enter,
            Qt.Key.Key_Tab,
            Qt.Key.Key_Escape,
        ):
            event.ignore()
            return
        if event.key() == Qt.Key.Key_Space and event.modifiers() & _CONTROL:
            self.offer_completions()
            return
        if event.key() not in (Qt.Key.Key_Shift, Qt.Key.Key_Control):
            popup.hide()
        super().keyPressEvent(event)

    def is_unfinished(self) -> bool:
        """Whether what stands at the cursor is no phone yet, but the beginning of one."""
        phone, phone_set = self._at_cursor()[1], self._session.phone_set
        return bool(phone and not phone_set.match(phone) and completions(phone, phone_set))

    def offer_completions(self) -> None:
        popup = self.completion.popup()
        if popup and self.hasFocus() and (options := completions(self._at_cursor()[1], self._session.phone_set)):
            self._options.setStringList(options)
            place = self.cursorRect()
            place.setWidth(90)
            self.completion.complete(place)
            popup.setCurrentIndex(self.completion.completionModel().index(0, 0))

    def _complete(self, phone: str) -> None:
        before, _, after = self._at_cursor()
        self._rewrite(before + phone, after)

    def put(self, phone: str) -> None:
        """In the place of the selection, or else after the phone at the cursor."""
        self.insert("")
        before, present, after = self._at_cursor()
        self._rewrite(f"{before}{present} {phone}", after)

    def _rewrite(self, before: str, after: str) -> None:
        before = " ".join(before.split())
        self.selectAll()
        self.insert(f"{before} {after.strip()}")
        self.setCursorPosition(len(before) + (not after.strip()))


class PhoneEditor(QWidget):
    typed = Signal(object)
    """The phones that the text now stands for, or None if it stands for none."""
    unfinished = Signal()
    """A phone is half typed. Nothing is said of that unless the typing pauses."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.line, self.hint = PhoneLine(session), MarkedLabel("IPA, or what is wrong")
        self.palette_button, self.palette_menu = QToolButton(), QMenu(self)
        self.palette_button.setText("Palette")
        self.palette_button.setToolTip(tip("Click phones instead of typing them. Ctrl+Space lists similar ones."))
        self.palette_button.clicked.connect(self.show_palette)
        self.setLayout(column(row(self.line, self.palette_button, spacing=3), self.hint, spacing=1))
        self.line.textEdited.connect(self._follow_typing)
        self._pause = delayed(self, _PAUSE_MS, self._prompt)

    def show_phones(self, phones: Phones) -> None:
        self._pause.stop()
        self.line.setText(" ".join(phones))
        self.describe(phones)

    def describe(self, phones: Phones) -> None:
        unheard = snapshot.stand_ins(phones) if (snapshot := self._session.snapshot) else {}
        told = [f"{phone} has not been heard, and is scored as {sound}." for phone, sound in unheard.items()]
        self.hint.set_text(" ".join(told) or (in_ipa(phones, self._session.phone_set) if phones else ""), "muted")

    def ask_about_new_phones(self) -> bool:
        """Whether the text has phones that the lexicon lacks. If the user agrees, they are added and it is tried."""
        session, labels = self._session, self.line.text().split()
        if not session.snapshot or not (question := question_about(labels, session.snapshot)):
            return False
        new = unknown_among(labels, session.phone_set)

        def add(project: Project) -> None:
            project.commit(lambda edits: adding(edits, *new))

        self._pause.stop()
        confirm(
            self, *question, "&Add the phone" + "s" * (len(new) > 1), lambda: session.amend(add, self._take_new_phones)
        )
        return True

    def _take_new_phones(self) -> None:
        self._check()
        self.line.returnPressed.emit()

    def _follow_typing(self) -> None:
        self._pause.stop()
        if self.line.is_unfinished():
            self._pause.start()
            self.unfinished.emit()
        else:
            self._check()

    def _prompt(self) -> None:
        self.hint.set_text("A phone is not finished.", "bad")
        self.line.offer_completions()

    def _check(self) -> None:
        text = self.line.text()
        try:
            phones = self._session.phone_set.parse(text)
        except LexiTunerError as error:
            self.hint.set_text(f"{error.cause} Enter adds it." if text.strip() else "", "bad")
            self.typed.emit(None)
        else:
            self.describe(phones)
            self.typed.emit(phones)

    def show_palette(self) -> None:
        """Vowels, then consonants. Marks are left out, since they are completed in the lexicon's style."""
        phone_set, grid, keys = self._session.phone_set, QGridLayout(), QWidget()
        grid.setSpacing(1)
        columns = max(_PALETTE_COLUMNS, int(len(phone_set.sounds) ** 0.5) + 1)
        vowels = dict(zip(phone_set.sounds, is_vowel(phone_set.sounds), strict=True))
        for group in (True, False):
            top = grid.rowCount()
            for place, sound in enumerate(sound for sound, vowel in vowels.items() if vowel == group):
                key = QToolButton()
                key.setText(f"{sound}\n{in_ipa((sound,), phone_set).strip('/')}".strip().replace("&", "&&"))
                key.setAccessibleName(sound)
                key.setMinimumWidth(34)
                key.clicked.connect(lambda _=False, sound=sound: self.line.put(sound))
                grid.addWidget(key, top + place // columns, place % columns)
        keys.setLayout(grid)
        self.palette_menu.clear()
        holder = QWidgetAction(self.palette_menu)
        holder.setDefaultWidget(keys)
        self.palette_menu.addAction(holder)
        self.line.setFocus()
        self.palette_menu.popup(self.mapToGlobal(self.rect().bottomLeft()))
