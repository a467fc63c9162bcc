import csv

from lexituner.gui.page import Place
from tests.gui.parts import review_of


def test_a_click_on_an_outlier_opens_its_instance(window, odd_one, press, write, hover, click_at, settle):
    press("Ctrl+Shift+P")
    page = window.page
    page.go_to(Place(phone="AA"))
    settle()
    page.filter.setFocus()
    write("k-aa")
    press("Return")
    dots = page.plot.dots
    assert page.heading.text() == "K-AA+T 13 instances, 1 outlier"
    assert hover(page.plot, dots.plot, *dots.points[0]).startswith("cot: K-AA+T")
    click_at(page.plot, dots.plot, dots.points[:, 0].min() / 2, dots.points[0, 1])
    assert window.page is page
    click_at(page.plot, dots.plot, *dots.points[0])
    assert (window.page, review_of(window).word, review_of(window).instance) == (review_of(window), "cot", odd_one)


def test_keys_play_an_instance_and_find_it_in_its_recording(window, press, qtbot):
    press("Ctrl+Shift+P", "Return", "Down", "Return", "Down")
    token = window.page.tokens.current()
    assert (token.place, token.triphone) == (1, window.page.triphones.rows[1].name)
    with qtbot.waitSignal(window.player.began) as began:
        press("Tab")
    assert began.args[0].instance == token.instance
    press("Ctrl+Shift+L")
    assert (window.page.view.recording.name, window.page.instance) == (token.recording, token.instance)


def test_the_instances_export_as_they_are_sorted(window, press, settle, tmp_path):
    press("Ctrl+Shift+P")
    tokens = window.page.tokens
    tokens.sort_by(2)
    tokens.export(tmp_path / "tokens.csv")
    settle()
    rows = list(csv.DictReader((tmp_path / "tokens.csv").read_text("utf-8-sig").splitlines()))
    assert len(rows) == window.page.phones.current().fit.phones
    assert [row["Recording"] for row in rows] == sorted(row["Recording"] for row in rows)


def test_alignments_alone_plot_durations_and_open_the_recording(open_window, aligned, press, click_at):
    window = open_window(aligned)
    press("Ctrl+Shift+P")
    page = window.page
    assert page.plot.dots.plot.getAxis("bottom").labelText == "Duration (ms)"
    click_at(page.plot, page.plot.dots.plot, *page.plot.dots.points[0])
    assert window.page.view.recording.name == page.tokens.current().recording
