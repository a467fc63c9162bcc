import pytest

from tests import factories
from tests.gui.parts import review_of


def test_tuning_is_reviewed_heard_applied_and_undone_as_one_step(window, press, heard):
    project = window.session.project
    press("Ctrl+T")
    words = [each.change.word for each in window.page.table.rows if each.advised]
    assert "machine" in words and len(words) < len(window.page.table.rows)
    press("Tab")
    assert heard
    press("Space", "Ctrl+Return")
    assert {change.word for change in project.changes()} == set(words[1:])
    assert window.page is review_of(window) and project.edits.authors[words[1]] == "tune"
    press("Ctrl+Z")
    assert project.changes() == []


def test_a_fix_is_offered_for_related_words(open_window, tmp_path, go_to, press, write, qtbot):
    words = factories.WORDS + "castle K AE S T AH L\ncastles K AE S T AH L Z\n"
    window = open_window(factories.lexicon_project(tmp_path, words))
    go_to("castle")
    press("E", "Ctrl+A")
    write("K AE S AH L")
    press("Return", "R")
    qtbot.waitUntil(lambda: "castles" in window.offer.text())
    press("G", "Ctrl+Return")
    assert window.session.project.lexicon.spelled_out("castles") == ["K AE S AH L Z"]


def test_a_recurring_correction_becomes_a_rule_with_a_preview(open_window, tmp_path, press):
    wrong = {
        "castle": "K AE S T AH L",
        "whistle": "W IH S T AH L",
        "nestle": "N EH S T AH L",
        "thistle": "TH IH S T AH L",
    }
    project = factories.lexicon_project(tmp_path, factories.WORDS + "".join(f"{w} {p}\n" for w, p in wrong.items()))
    for word in list(wrong)[:3]:
        project.replace(word, old=wrong[word], new=wrong[word].replace(" T ", " "))
    window = open_window(project)
    press("Ctrl+R")
    assert [each.change.word for each in window.page.table.rows] == ["thistle"]
    assert not window.page.ticked  # No recording supports it.
    press("Space", "Ctrl+Return")
    assert project.lexicon.spelled_out("thistle") == ["TH IH S AH L"]


def test_unused_variants_and_probabilities_are_offered(window, press, settle):
    project = window.session.project
    project.accept("salmon", "S AE M AH N")
    project.accept("salmon", "Z UW Z UW")
    settle()
    window.menus.actions["page.probabilities"].trigger()
    settle()
    weighed = next(each.change for each in window.page.table.rows if each.change.word == "salmon")
    assert weighed.after[2].probability < max(entry.probability for entry in weighed.after) == 1
    window.menus.actions["page.unused_variants"].trigger()
    settle()
    press("Ctrl+Return")
    assert "Z UW Z UW" not in project.lexicon.spelled_out("salmon")


def test_a_word_that_is_settled_while_a_batch_is_open_leaves_it_until_that_is_undone(window, press, settle):
    project = window.session.project
    press("Ctrl+T")
    offered, ticked = {each.change.word for each in window.page.table.rows}, window.page.ticked
    project.set_status("machine", "kept")
    project.replace("steak", old="S T IY K", new="S T EY EY K")
    settle()
    assert {each.change.word for each in window.page.table.rows} == offered - {"machine", "steak"}
    project.undo()
    settle()
    press("Ctrl+Return")
    assert {change.word for change in project.changes()} == ticked - {"machine"}


@pytest.mark.parametrize("key", ["G", "Ctrl+R"])
def test_a_fix_that_is_undone_is_no_longer_carried_over(open_window, tmp_path, press, settle, key):
    words = "castle K AE S T AH L\ncastles K AE S T AH L Z\nnestle N EH S T AH L\n"
    window = open_window(project := factories.lexicon_project(tmp_path, factories.WORDS + words))
    project.replace("nestle", old="N EH S T AH L", new="N EH S AH L")
    window.session.note_fix(project.replace("castle", old="K AE S T AH L", new="K AE S AH L"))
    settle()
    press(key)
    page = window.page
    assert [each.change.word for each in page.table.rows] == ["castles"]
    press("Ctrl+Z")
    assert not page.table.rows and not page.apply_button.isEnabled()
    press("Ctrl+Shift+Z")
    assert [each.change.word for each in page.table.rows] == ["castles"]


def test_a_batch_is_worked_out_again_after_an_analysis(window, press, settle):
    press("Ctrl+T")
    former = window.page.table.rows
    window.session.load()
    settle()
    assert window.page.table.rows == former and window.page.table.rows[0] is not former[0]
