import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from lexituner.gui.theme import theme
from tests.gui.parts import review_of


def middle(span):
    return (span.start + span.end) / 2


def test_the_worst_recording_opens_and_keys_lead_to_its_worst_word(window, odd_one, press):
    press("Ctrl+Shift+R")
    page = window.page
    assert page.view.recording.name == "r013"
    press("Down", "Return")
    word = page.words.current()
    assert (page.view.recording.name, word.label) == ("r000", "cot")
    assert page.view.selection == (word.start, word.end)
    press("Return")
    assert (window.page, review_of(window).word, review_of(window).instance) == (review_of(window), "cot", odd_one)


def test_the_instance_under_review_is_found_in_its_recording(window, odd_one, press, settle):
    window.navigator.context.show_instance(odd_one)
    settle()
    press("Ctrl+Shift+L")
    view, word = window.page.view, window.session.corpus.word(odd_one)
    assert window.page.instance == odd_one
    assert view.span[0] <= middle(word) <= view.span[1]
    assert view.sound.picture.start == pytest.approx(view.span[0])


def test_lanes_and_axis_agree_on_where_a_time_is(window, press):
    press("Ctrl+Shift+R", "Ctrl+I", "Ctrl+Right")
    view = window.page.view
    places = [plot.vb.mapViewToScene(QPointF(view.span[0] + 0.1, 0)).x() for plot in view.ci.items if plot.isVisible()]
    assert len(places) == 6
    assert np.ptp(places) < 1.5


def test_hover_gives_the_confidence_and_what_was_heard_instead(window, spoken, odd_one, press, hover):
    press("Ctrl+Shift+R", "Down")
    view, fit = window.page.view, spoken.evidence.fit(odd_one)
    time, lane = middle(fit.intervals[1]), view.posteriorgram
    assert f"CM_npost −{-fit.confidence['npost'][1]:.2f}" in hover(view, view.phones.plot, time, 0.5)
    row = [lane.gram.sounds[sound] for sound in lane.gram.order].index("IH")
    assert hover(view, lane.plot, time, row + 0.5).splitlines()[1].startswith(("P(IH) = 0.9", "P(IH) = 1"))
    picture = view.grab().toImage()
    lit, blank = (picture.pixelColor(view.point_of(lane.plot, at, row + 0.5)) for at in (time, 0.05))
    assert lit.lightness() < 130 < blank.lightness()


def test_a_click_on_a_phone_plays_just_that(window, press, click_at, qtbot):
    press("Ctrl+Shift+R")
    view = window.page.view
    phone = max(view.phones.tier.spans()[:12], key=lambda each: each.end - each.start)
    with qtbot.waitSignal(window.player.began) as began:
        click_at(view, view.phones.plot, middle(phone), 0.5)
    assert began.args[0][:3] == (view.recording, phone.start, phone.end)
    assert window.page.instance == phone.instance


def test_the_tiers_follow_the_measure_and_an_undo(open_window, spoken, press):
    spoken.replace("cot", old="K AA T", new="K IH IH T")
    window = open_window(spoken)
    press("Ctrl+Shift+R", "Ctrl+End")
    page = window.page
    before = len(page.view.phones.tier.labels)
    press("Ctrl+Z", "Ctrl+Shift+R")
    assert len(page.view.phones.tier.labels) == before - 1
    press("Shift+M", "Shift+M", "Shift+M")
    assert page.words.columns[-1].title == page.recordings.columns[-1].title == "CM_ent"
    assert [word.value for word in page.words.rows] == sorted(page.view.words.tier.values, reverse=True)


def test_recordings_are_filtered_by_speaker_and_by_name(window, press, write):
    press("Ctrl+Shift+R")
    page = window.page
    page.speaker.setFocus()
    press("Down")
    assert {each.speaker for each in page.recordings.rows} == {"ann"} == {page.view.recording.speaker}
    page.filter.setFocus()
    write("R002")
    assert [each.name for each in page.recordings.rows] == ["r002"] == [page.view.recording.name]


def test_the_scroll_bar_and_the_view_move_together(window, press):
    press("Ctrl+Shift+R", "Ctrl+I", "Ctrl+I")
    page = window.page
    assert page.bar.value() == round(1000 * page.view.span[0])
    QTest.keyClick(page.bar, Qt.Key.Key_End)
    assert page.view.span[1] == pytest.approx(page.view.recording.duration, abs=0.002)


@pytest.mark.parametrize("mode", ["light", "dark"])
def test_the_recording_exports_in_either_theme(window, press, tmp_path, mode):
    press("Ctrl+Shift+R")
    theme().choose(mode)
    window.page.view.export(tmp_path / "plot.svg")
    drawing = (tmp_path / "plot.svg").read_text("utf-8")
    assert "Time (s)" in drawing
    assert any(f">{word}<" in drawing for word in window.page.view.words.tier.labels[:4])
    assert theme().colours.text in drawing
    theme().choose("system")


def test_alignments_alone_show_tiers_and_say_what_is_lacking(open_window, aligned, press):
    window = open_window(aligned)
    press("Ctrl+Shift+R")
    page = window.page
    assert page.lacking.isVisible()
    assert "audio or posteriors" in page.lacking.text()
    assert "cot" in page.view.words.tier.labels
    assert page.view.posteriorgram.message == "This recording has no posteriors."
