"""The review loop on the sample project, by keys and clicks."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from lexituner.gui.sound.output import RATE
from lexituner.project.project import Project
from tests.gui.parts import review_of

WRONG, RIGHT = "M AH K IY N", "M AH SH IY N"


def test_find_hear_fix_undo_redo_export_and_reopen(window, go_to, press, heard, qtbot, settle, tmp_path):
    review, project = review_of(window), window.session.project
    go_to("machine")
    assert review.heading.phones.text() == WRONG
    assert [score.phone for score in review.statistics.z.scores] == WRONG.split()
    assert review.view.sound.picture.start < window.session.corpus.word(review_of(window).instance).start
    assert [phone.interval.label for phone in review.view.current.traces.phones] == WRONG.split()
    assert [phone.interval.label for phone in review.view.candidate.traces.phones] == RIGHT.split()
    assert review.collisions.table.rows

    press("Tab")
    word = window.session.corpus.word(review_of(window).instance)
    assert -0.01 < len(heard[0]) / RATE - (word.end - word.start) < 0.15

    qtbot.mouseClick(review.pronunciations.replace, Qt.MouseButton.LeftButton)
    settle()
    assert project.lexicon.spelled_out("machine") == [RIGHT]
    assert window.isWindowModified()
    press("Ctrl+Z")
    assert project.lexicon.spelled_out("machine") == [WRONG]
    assert review.heading.phones.text() == WRONG
    press("Ctrl+Shift+Z")
    assert review.heading.phones.text() == RIGHT

    press("Ctrl+E")
    QApplication.activeModalWidget().path.setText(str(tmp_path / "out.dict"))
    press("Return")
    before, after = (path.read_bytes().splitlines() for path in (project.settings.lexicon, tmp_path / "out.dict"))
    changed = [(old.decode(), new.decode()) for old, new in zip(before, after, strict=True) if old != new]
    assert changed == [(f"machine {WRONG}", f"machine {RIGHT}")]
    window.close()
    assert Project.open(project.folder).lexicon.spelled_out("machine") == [RIGHT]


def test_each_decision_moves_on_and_the_list_keeps_its_order(window, press, qtbot, settle):
    suspects = review_of(window).suspects
    words = [row.word for row in suspects.table.rows]
    assert review_of(window).word == words[0]
    press("P", "K")
    assert review_of(window).word == words[2]
    assert [window.session.project.review(word).status for word in words[:3]] == ["postponed", "kept", "open"]
    assert suspects.count.text() == f"Reviewed 1 of {len(set(words))}"
    press("R")
    if QApplication.activeModalWidget():
        press("Alt+A")
    qtbot.waitUntil(lambda: suspects.table.rows[2].phones in window.session.project.lexicon.pronunciations(words[2]))
    assert [row.word for row in suspects.table.rows[:4]] == words[:4]
    assert review_of(window).word == words[3]
    suspects.shown.setCurrentIndex(suspects.shown.findData("postponed"))
    assert [row.word for row in suspects.table.rows] == words[:1]


def test_a_key_never_applies_the_last_words_proposal(window, qtbot, settle):
    table = review_of(window).suspects.table
    qtbot.keyClick(table, Qt.Key.Key_Down)
    qtbot.keyClick(table, "r")
    settle()
    assert window.session.project.changes() == []
    assert "not ready" in window.status.message.text()


def test_keys_and_clicks_step_through_instances_and_proposals(window, go_to, press, click_row):
    review = review_of(window)
    go_to("machine")
    instances, proposals = review.instances.table, review.pronunciations.proposals
    press("Z", "Right", "Right", "Left")
    assert review_of(window).instance == instances.rows[1].index
    assert review.view.span[0] < instances.rows[1].start < instances.rows[1].end < review.view.span[1]
    press("Shift+Down")
    assert review.pronunciations.editor.line.text() == " ".join(proposals.rows[1].phones)
    click_row(proposals, 2)
    click_row(instances, 3)
    assert review_of(window).instance == instances.rows[3].index
    assert tuple(phone.interval.label for phone in review.view.candidate.traces.phones) == proposals.rows[2].phones


def test_a_new_homophone_is_accepted_only_after_a_warning(window, go_to, press):
    go_to("steak")
    first = review_of(window).collisions.table.rows[0]
    assert (first.word, first.homophone, first.new) == ("stake", True, True)
    press("R")
    assert "“stake”" in QApplication.activeModalWidget().text()
    press("Esc")
    assert window.session.project.changes() == []
    press("R", "Alt+A")
    assert window.session.project.lexicon.spelled_out("steak") == ["S T EY K"]


def test_an_added_variant_shows_how_often_it_is_preferred_and_can_be_deleted(window, go_to, press):
    go_to("either")
    entries = review_of(window).pronunciations.entries
    assert review_of(window).pronunciations.add.property("role") == "primary"
    press("A")
    assert window.session.project.lexicon.spelled_out("either") == ["IY DH ER", "AY DH ER"]
    press("Ctrl+Z", "Ctrl+Y")  # which returns to the word
    counts = [entries.columns[1].cell(entry).split(" of ") for entry in entries.rows]
    assert all(int(preferred) > 0 for preferred, _ in counts)
    assert sum(int(preferred) for preferred, _ in counts) == int(counts[0][1])
    press("V", "Del")
    assert window.session.project.lexicon.spelled_out("either") == ["IY DH ER"]


def test_playing_phones_context_slowly_and_on_arrival(window, go_to, press, heard):
    go_to("machine")
    phones = [phone.interval for phone in review_of(window).view.current.traces.phones]
    press("Shift+Right", "Shift+Right")
    assert len(heard[-1]) / RATE == pytest.approx(phones[1].end - phones[1].start, abs=0.002)
    press("Space", "C", "S", "Space")
    word, context, slow = map(len, heard[-3:])
    assert context > word + RATE / 2
    assert slow == 2 * word
    press("Esc")
    assert not window.player.is_playing()
    heard.clear()
    press("Shift+P", "Right")
    assert len(heard) == 1


def test_playing_all_instances_selects_each_in_turn(window, go_to, press, qtbot):
    go_to("machine")
    press("Shift+Space")
    qtbot.waitUntil(review_of(window).view.playhead.isVisible)
    qtbot.waitUntil(lambda: review_of(window).instance == review_of(window).instances.table.rows[1].index)


def test_the_measure_reaches_lanes_table_and_histogram(window, go_to, press):
    go_to("machine")
    review, evidence = review_of(window), window.session.evidence
    press("H", "Shift+M")
    fit = evidence.fit(review_of(window).instance, tuple(WRONG.split()))
    assert review.view.current.traces.measure == "CM_nsl"
    assert np.allclose([phone.confidence for phone in review.view.current.traces.phones], fit.confidence["nsl"])
    table, values = review.instances.table, evidence.confidences("machine", tuple(WRONG.split()), "nsl")
    assert (table.columns[2].title, table.columns[2].value(table.rows[0])) == (
        "Fit (CM_nsl)",
        values[table.rows[0].index],
    )
    series = review.statistics.histogram.series
    assert [(each.proposed, each.counts.sum()) for each in series] == [(False, len(values)), (True, len(values))]


def test_the_speaker_filter_narrows_the_instances(window, go_to, settle):
    go_to("machine")
    speaker = window.session.corpus.speakers[1]
    window.session.set_speaker(speaker)
    settle()
    assert {row.speaker for row in review_of(window).instances.table.rows} == {speaker}
    assert review_of(window).suspects.speaker.currentText() == speaker


def test_a_note_stays_with_its_word(window, press, write):
    word = review_of(window).word
    press("M")
    write("<b>rare & apt</b>")
    press("Return", "Down")
    assert window.session.project.review(word) == ("open", "<b>rare & apt</b>")
    assert review_of(window).pronunciations.note.text() == ""


def test_a_missing_word_is_added_from_its_proposal(window, press):
    press("Ctrl+3")
    assert review_of(window).word == "kayak"
    proposed = review_of(window).pronunciations.proposals.rows[0]
    assert proposed.proposal.instances > 0
    press("A")
    assert window.session.project.lexicon.pronunciations("kayak") == [proposed.phones]
    assert "kayak" in [row.word for row in review_of(window).missing.table.rows]


def test_an_instance_that_is_set_aside_says_so(window, settle):
    evidence = window.session.evidence
    aside = next(
        each
        for each in map(evidence.instance, range(len(evidence.corpus.words)))
        if each.set_aside and evidence.fit(each.index)
    )
    window.navigator.context.show_instance(aside.index)
    settle()
    table = review_of(window).instances.table
    assert (table.current().index, str(table.columns[2].cell(table.current()))) == (aside.index, "set aside")
    assert aside.set_aside in str(review_of(window).view.current.traces.caption)


def test_choosing_a_ranking_overrides_a_sorted_column(window, settle):
    suspects = review_of(window).suspects
    suspects.table.sort_by(1)
    suspects.ranking.setCurrentIndex(suspects.ranking.findData("z"))
    settle()
    assert [row.z for row in suspects.table.rows] == sorted(row.z for row in suspects.table.rows)


def test_the_list_follows_to_another_entry_of_the_word(window, press, go_to):
    window.session.project.accept("either", "AY DH ER")
    press("Ctrl+2")
    go_to("either")
    press("V")
    assert review_of(window).words.table.current().phones == review_of(window).focus.phones == ("AY", "DH", "ER")


def test_keeping_is_advised_for_a_suspect_that_is_probably_right(window, settle):
    doubted = next(s for s in window.session.project.evidence.suspects() if s.verdict != "fine" and s.score < 0.5)
    window.navigator.context.show_word(doubted.word)
    settle()
    assert review_of(window).focus.word == doubted.word
    assert review_of(window).pronunciations.keep.property("role") == "primary"


def test_the_heading_says_when_only_one_speaker_is_counted(window, settle):
    speaker = window.session.project.evidence.instances("kayak")[0].speaker
    window.session.set_speaker(speaker)
    window.navigator.context.show_word("kayak")
    settle()
    assert f"by {speaker}." in review_of(window).heading.reason.text()
    assert review_of(window).heading.status.text() == f"Only speaker {speaker}"


def test_opening_another_speakers_instance_lifts_the_choice_of_speaker(window, settle):
    instances = window.session.project.evidence.instances("the")
    other = next(each for each in instances if each.speaker != instances[0].speaker)
    window.session.set_speaker(instances[0].speaker)
    window.navigator.context.show_instance(other.index)
    settle()
    assert (window.session.speaker, review_of(window).instance) == (None, other.index)


def test_a_very_long_pronunciation_leaves_room_for_the_word(window, settle):
    window.session.amend(lambda project: project.accept("machine", "M AH SH " * 60, replace=WRONG))
    settle()
    window.navigator.context.show_word("machine")
    settle()
    heading = review_of(window).heading
    assert heading.phones.width() < heading.phones.sizeHint().width()
    assert heading.word.width() >= heading.word.sizeHint().width()
