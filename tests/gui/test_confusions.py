from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from lexituner.gui.confusion.model_dialog import ModelDialog
from lexituner.gui.confusion.vocabulary import VocabularyDialog
from tests.gui.parts import review_of

LEFT = Qt.MouseButton.LeftButton


def test_a_cell_of_the_heat_map_opens_its_instances(window, press, settle, click_row, qtbot):
    press("Ctrl+Shift+C")
    view = window.page.heat_map
    figure, matrix = view.figure, view.figure.matrix
    spoken = matrix.labels.index("Z")
    heard = max((place for place in range(len(matrix.labels)) if place != spoken), key=matrix.counts[spoken].item)
    point = figure.point_of(figure.plot, heard + 0.5, spoken + 0.5)
    QTest.mouseClick(figure.viewport(), LEFT, pos=point)
    settle()
    examples = view.examples.table.rows
    assert view.spoken.currentText() == "Z"
    assert 0 < len(examples) <= matrix.counts[spoken, heard]
    assert all(
        ("Z", window.session.project.collisions.finder.index.phonemes.names[matrix.phones[heard]] or None)
        in each.alignment
        for each in examples
    )
    with qtbot.waitSignal(window.player.began) as played:
        press("Tab")
    assert played.args[0].instance == examples[0].instance
    click_row(view.examples.table, 0, twice=True)
    assert (window.page, review_of(window).word) == (review_of(window), examples[0].word)


def test_mappings_have_examples_to_play(window, press, qtbot):
    press("Ctrl+Shift+M", "Down")
    view = window.page.mappings
    assert view.examples.heading.text().startswith(view.table.rows[1].mapping.rule)
    with qtbot.waitSignal(window.player.began) as played:
        press("Tab")
    assert window.session.corpus.word(played.args[0].instance).label in view.table.rows[1].words


def test_a_lexicon_alone_shows_its_model_and_says_what_is_lacking(open_window, project, press):
    window = open_window(project)
    press("Ctrl+Shift+C")
    assert window.page.heat_map.figure.matrix.counts is None
    assert "no recognised speech" in window.page.heat_map.examples.table.empty.text()
    assert "no recognised speech" in window.page.mappings.table.empty.text()


def test_a_model_is_trained_on_transcripts_and_exported(open_window, project, press, settle, tmp_path):
    (tmp_path / "heard.tsv").write_text("cat\tK AE D\nbat\tB AE D\n" * 20, encoding="utf-8")
    window = open_window(project)
    press("Ctrl+Shift+M")
    page = window.page
    page.choose_model()
    dialog = page.findChild(ModelDialog)
    dialog.name.setCurrentIndex(dialog.name.findData("fosler-lussier"))
    dialog.errors_only.click()
    dialog.source.setText(str(tmp_path / "heard.tsv"))
    (tmp_path / "counts").write_text("cat 3\n", encoding="utf-8")
    dialog.weights.setText(str(tmp_path / "counts"))
    QTest.mouseClick(dialog.agree, LEFT)
    settle()
    assert project.collisions.finder.language.source == "your language model"
    assert project.settings.confusion_model == "fosler-lussier errors-only"
    assert [each.mapping.rule for each in page.mappings.table.rows] == ["T → D / AE _ #"]
    QTest.keyClicks(page.mappings.typed, "p ae d")
    settle()
    assert page.mappings.corrected.text() == "P AE T"
    page.export(tmp_path / "fst")
    settle()
    assert (tmp_path / "fst" / "correction.fst.txt").stat().st_size


def test_confusable_words_follow_an_edit(open_window, project, press, settle, click_row):
    window = open_window(project)
    press("Ctrl+Shift+W")
    view = window.page.pairs
    project.accept("house", "AH")
    settle()
    assert view.found.after > view.found.before
    assert "before your edits" in view.summary.text()
    assert {view.table.rows[0].word, view.table.rows[0].rival} == {"a", "house"}
    view.homophones.click()
    assert not any(pair.homophone for pair in view.table.rows)
    click_row(view.table, 0, twice=True)
    assert review_of(window).word == view.table.rows[0].word


def test_a_vocabulary_is_chosen_from_synonyms_and_given_variants(open_window, project, press, settle, qtbot):
    window = open_window(project)
    press("Ctrl+Shift+V")
    dialog = window.findChild(VocabularyDialog)
    QTest.keyClicks(dialog.words, "dog, cat")
    qtbot.waitUntil(lambda: "lacks 'dog'" in dialog.best.empty.text())
    dialog.words.setPlainText("cat\ncut, houses")
    dialog.mode.setCurrentIndex(1)
    settle()
    assert [member.entry.word for member in dialog.best.rows] == ["cat", "houses"]
    assert [member.entry.word for member in dialog.worst.rows] == ["cat", "cut"]
    dialog.results.setCurrentIndex(3)
    settle()
    offered = dialog.variants.rows[0]
    QTest.mouseClick(dialog.add, LEFT)
    settle()
    assert offered.phones in project.lexicon.pronunciations(offered.word)
    assert len(project.history.done) == 1
