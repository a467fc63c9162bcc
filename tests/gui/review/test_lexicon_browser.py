import pytest
from PySide6.QtWidgets import QInputDialog

from lexituner.project.project import Project
from tests import factories
from tests.gui.parts import review_of


@pytest.mark.parametrize(
    ("mode", "query", "words"),
    [
        ("any", "night", ["night", "knight"]),
        ("regex", "^c.t$", ["cat", "cot", "cut"]),
        ("phones", "# R EH", ["read", "red"]),
        ("regex", "(", []),
    ],
)
def test_searching(open_window, project, press, write, mode, query, words):
    browser = review_of(open_window(project)).lexicon
    browser.mode.setCurrentIndex(browser.mode.findData(mode))
    press("Ctrl+F")
    write(query)
    assert [entry.word for entry in browser.table.rows] == words
    assert ("not a regular expression" in browser.table.empty.text()) == (not words)


def test_a_lexicon_alone_opens_on_its_entries_and_says_what_more_would_add(open_window, project):
    review = review_of(open_window(project))
    assert review.words is review.lexicon
    assert "With audio and its transcripts" in review.view.empty.text()


@pytest.mark.parametrize("word", ["dog", "כֶּלֶב", "犬", "<b>𠮷</b>"])
def test_a_word_in_any_script_is_added_and_saved(open_window, tmp_path, press, write, word):
    project = factories.lexicon_project(tmp_path, factories.WORDS + "كتاب K IH T AE B\n")
    window = open_window(project)
    press("Shift+A")
    review_of(window).lexicon.findChild(QInputDialog).setTextValue(word)
    press("Return", "E", "Ctrl+A")
    write("D AA K")
    press("Return", "A", "Ctrl+S")
    assert review_of(window).heading.word.text() == word
    assert f"{word} D AA K" in project.settings.lexicon.read_text("utf-8").splitlines()
    assert (tmp_path / "words.dict.bak").exists()
    assert not window.isWindowModified()


def test_the_last_pronunciation_is_deleted_only_after_a_question(open_window, project, go_to, press):
    open_window(project)
    go_to("pat")
    press("Del")
    assert "pat" in project.lexicon
    press("Alt+D")
    assert "pat" not in project.lexicon


def test_alignments_alone_show_where_a_word_is_said(open_window, sample, go_to, tmp_path):
    project = Project.create(tmp_path / "mute", lexicon=sample.settings.lexicon, alignments=sample.settings.alignments)
    project.analyze()
    review = review_of(open_window(project))
    go_to("salmon")
    assert len(review.instances.table.rows) == project.corpus.word_counts()["salmon"]
    assert any(row.before == "smoked" for row in review.instances.table.rows)
    assert "With audio or posteriors" in review.view.empty.text()
