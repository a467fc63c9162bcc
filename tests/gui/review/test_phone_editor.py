from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton

from lexituner.gui.review.phone_editor import completions
from lexituner.lexicon.phones import PhoneSet
from tests.gui.parts import review_of


def test_typed_phones_are_aligned_scored_and_checked_as_they_are_typed(window, go_to, press, write):
    review = review_of(window)
    go_to("machine")
    press("E", "Ctrl+A")
    write("b r eh d")
    assert review.pronunciations.editor.hint.text() == "/bɹɛd/"
    assert [phone.interval.label for phone in review.view.candidate.traces.phones] == ["B", "R", "EH", "D"]
    assert review.pronunciations.proposals.current().proposal.gain < 0
    assert review.collisions.table.rows[0].word == "bred"
    assert window.session.project.history.done == []


def test_an_unknown_phone_is_named_and_cannot_be_accepted(open_window, project, go_to, press, write):
    window = open_window(project)
    go_to("cat")
    press("E")
    write(" Q")
    assert "no phone 'Q'" in review_of(window).pronunciations.editor.hint.text()
    press("Return", "R")
    assert project.changes() == []


def test_completion_and_palette_write_phones(open_window, project, go_to, press, write, qtbot):
    editor = review_of(open_window(project)).pronunciations.editor
    go_to("cat")
    press("E", "Ctrl+A")
    write("K a")
    qtbot.waitUntil(editor.line.completion.popup().isVisible)
    press("Down", "Return")
    assert editor.line.text() == "K AE "
    qtbot.mouseClick(editor.palette_button, Qt.MouseButton.LeftButton)
    key = next(each for each in editor.palette_menu.findChildren(QToolButton) if each.accessibleName() == "S")
    qtbot.mouseClick(key, Qt.MouseButton.LeftButton)
    press("Esc", "Return", "A")
    assert project.lexicon.spelled_out("cat") == ["K AE T", "K AE S"]


def test_completion_reaches_phones_that_have_no_key():
    phones = PhoneSet(dict.fromkeys(["a", "e", "i", "o", "u", "p", "t", "k", "b", "d", "m", "n", "l", "s", "ʃ"], 1))
    assert completions("s", phones)[:2] == ["s", "ʃ"]
