import pytest

from lexituner.lexicon.edits import add_variant
from tests.gui.parts import review_of


@pytest.fixture
def ahead(window, qtbot):
    """`ahead(1)` waits until the row after the selected one is gathered, and gives both."""

    def wait(step):
        table, neighbours = review_of(window).suspects.table, review_of(window).focus.neighbours
        row = table.rows[table.position() + step]
        qtbot.waitUntil(lambda: bool(neighbours.find(row.word, row.phones)))
        return row, neighbours.find(row.word, row.phones)

    return wait


def test_the_suspects_on_either_side_are_gathered_ahead(window, press, ahead):
    focus = review_of(window).focus
    for key, step in (("Down", 1), ("Up", -1)):
        row, gathered = ahead(step)
        press(key)
        assert focus.word_evidence is gathered.word_evidence
        assert (focus.word, focus.candidate.phones) == (row.word, row.proposal)
        assert tuple(phone.interval.label for phone in review_of(window).view.candidate.traces.phones) == row.proposal


def test_after_an_edit_of_another_word_risks_and_scores_are_worked_out_again(window, press, ahead, qtbot, settle):
    focus, project = review_of(window).focus, window.session.project
    row, gathered = ahead(1)
    project.accept("the", row.proposal, replace=project.lexicon.first_pronunciation("the"))
    settle()
    with qtbot.waitSignal(focus.figures_changed):
        press("Down")
    assert focus.candidates is gathered.candidates
    assert "the" in focus.risks[row.proposal].new_homophones
    now = [score.z for score in project.evidence.phone_scores(row.word, row.phones)]
    assert [score.z for score in review_of(window).statistics.z.scores] == now
    assert now != [score.z for score in gathered.word_evidence.scores]


@pytest.mark.parametrize("change", ["its own entry", "a word in another case", "several words", "the speaker"])
def test_what_was_gathered_is_dropped_after_a_change_of(change, window, ahead, qtbot):
    project, (row, _) = window.session.project, ahead(1)
    words = {"its own entry": [row.word], "a word in another case": [row.word.upper()], "several words": ["zy", "zz"]}
    if change in words:
        project.apply([add_variant(project.lexicon, word, row.proposal) for word in words[change]], "Add")
        with qtbot.waitSignal(window.session.edited):
            window.session.refresh()
    else:
        window.session.set_speaker(window.session.corpus.speakers[0])
    assert review_of(window).focus.neighbours.find(row.word, row.phones) is None
