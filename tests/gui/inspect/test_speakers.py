import pytest


def test_enter_lists_the_worst_speakers_recordings(window, press):
    press("Ctrl+Shift+K")
    assert [each.name for each in window.page.speakers.rows[:2]] == ["bob", "di"]
    press("Return")
    assert window.page.speaker.currentText() == "bob"
    assert {each.speaker for each in window.page.recordings.rows} == {"bob"}


def test_a_speakers_phone_leads_to_its_distribution(window, press, click_row):
    press("Ctrl+Shift+K", "Down")
    click_row(window.page.phones, [unit.name for unit in window.page.phones.rows].index("AA"))
    press("Return")
    shown = window.page.plot.shown
    assert (shown.unit.name, {token.speaker for token in window.page.tokens.rows}) == ("AA", {"di"})
    assert len(shown.tokens) < len(shown.population)


def test_a_click_on_a_dot_opens_the_recording_whatever_the_filter(window, press, hover, click_at):
    window.session.set_speaker("ann")
    press("Ctrl+Shift+K")
    plot = window.page.plot
    assert hover(plot, plot.dots.plot, *plot.dots.points[1]).startswith("r000, speaker di")
    click_at(plot, plot.dots.plot, *plot.dots.points[1])
    assert window.page.view.recording.name == window.page.recordings.current().name == "r000"


def test_a_page_fills_once_the_analysis_has_posteriors(open_window, spoken, aligned, press):
    window = open_window(aligned)
    press("Ctrl+Shift+R", "Down", "Ctrl+Shift+K")
    assert window.page.speakers.rows[0].name == "ann"
    aligned.update_settings(posteriors=spoken.settings.posteriors)
    press("F5")
    assert window.page.speakers.rows[0].name == "bob"
    assert not window.page.lacking.isVisible()
    press("Ctrl+Shift+R")
    assert window.page.view.recording.name == "r002"
    assert window.page.view.posteriorgram.gram


@pytest.mark.parametrize("key", "RPK")
def test_with_a_lexicon_alone_each_page_says_what_to_add(open_window, project, press, key):
    window = open_window(project)
    press(f"Ctrl+Shift+{key}", "Tab")
    assert window.page.empty.isVisible()
    assert "With alignments" in window.page.empty.text()
