"""The review must not mislead, and gives enough to judge by ear."""

import shutil

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from lexituner.gui.fonts import can_show, font_for
from lexituner.gui.sound import output
from lexituner.gui.widgets.keys import native_keys
from lexituner.project.project import Project
from lexituner.proposals.patterns.finding import Pattern
from lexituner.proposals.patterns.rules import Rewrite
from lexituner.review import patterns
from tests.gui.parts import review_of


def advised(review):
    panel = review.pronunciations
    return [name for name in ("replace", "add", "keep") if getattr(panel, name).property("role") == "primary"]


def test_the_buttons_follow_what_the_recordings_say(window, go_to, press, write):
    review = review_of(window)
    go_to("machine")
    assert review.pronunciations.finding.text().startswith("Probably right (9")
    assert advised(review) == ["replace"]
    press("E", "Ctrl+A")
    write("Z UW P AA")
    assert review.pronunciations.finding.text().startswith("Unlikely (0%)")
    assert advised(review) == []  # Neither these phones nor the entry.


def test_enter_does_not_accept_a_homophone(window, go_to, press):
    go_to("steak")
    press("R")
    assert "would sound the same" in QApplication.activeModalWidget().text()
    press("Return")
    assert not window.session.state.edits.done


def test_words_said_once_are_listed_with_the_errors_left_below(window, press):
    suspects = review_of(window).suspects
    assert min(each.instances for each in suspects.suspects) == 1
    left = sum(each.score for each in suspects.suspects[1:])
    assert suspects.remaining.text() == f"About {round(left)} errors below this word"
    press(*["Down"] * 5)
    assert (
        suspects.remaining.text()
        == f"About {round(left - sum(e.score for e in suspects.suspects[1:6]))} errors below this word"
    )


def test_remote_proposals_and_collisions_are_folded_away(window, go_to, press):
    go_to("machine")
    tables = review_of(window).pronunciations.proposals, review_of(window).collisions.table
    folded = [len(table.rows) for table in tables]
    assert "Z shows them" in review_of(window).pronunciations.folded.text()
    press("Z")
    assert all(len(table.rows) > count for table, count in zip(tables, folded, strict=True))


def test_an_instance_is_set_aside_by_one_key_and_the_scores_follow(window, go_to, press):
    go_to("machine")
    focus = review_of(window).focus
    before, instance = focus.word_evidence.suspect, focus.instance
    press("X")
    after = focus.word_evidence.suspect
    assert (after.set_aside, after.best_proposal.tally.tested) == (
        before.set_aside + 1,
        before.best_proposal.tally.tested - 1,
    )
    assert [each.set_aside for each in focus.word_evidence.instances if each.index == instance] == ["by a reviewer"]
    with Project.open(window.session.project.folder) as again:
        assert again.evidence.suspect(before.word, before.phones).set_aside == after.set_aside
    press("Ctrl+Z")
    assert focus.word_evidence.suspect.best_proposal == before.best_proposal


def played(window, qtbot, count):
    clips = []
    review_of(window).player.began.connect(clips.append)
    return lambda: qtbot.waitUntil(lambda: len(clips) == count, timeout=20_000) or clips


def test_entry_and_proposal_are_spliced_from_the_speakers_other_words(window, go_to, press, heard, qtbot):
    go_to("machine")
    wait = played(window, qtbot, 3)
    press("Y")
    real, entry, proposal = wait()
    assert entry.caption.startswith("Synthetic: the entry, M AH K IY N") and "M AH SH IY N" in proposal.caption
    assert [piece.recording.speaker for piece in proposal.pieces] == [real.recording.speaker] * 5
    assert all((piece.recording, piece.start) != (real.recording, real.start) for piece in proposal.pieces)
    assert len(heard[2]) / output.RATE == pytest.approx(
        sum(each.end - each.start for each in proposal.pieces), abs=0.03
    )
    assert all(sound[0] == sound[-1] == 0 and np.abs(sound).max() > 0.01 for sound in heard)


def test_each_disputed_phone_is_played_in_other_words(window, go_to, press, qtbot):
    go_to("machine")
    wait, session = played(window, qtbot, 4), window.session
    press("D")
    for phone, clip in zip(("K", "K", "SH", "SH"), wait(), strict=True):
        assert phone in [each.label for each in session.corpus.phones_of(clip.instance)]
        assert clip.recording.speaker == session.corpus.recording_of(review_of(window).instance).speaker


def test_pitch_and_formants_lie_over_the_spectrogram(window, go_to):
    go_to("machine")
    picture = review_of(window).view.sound.picture
    assert 70 < np.nanmedian(picture.pitch) < 320 and 200 < np.nanmedian(picture.formants[:, 0]) < 800


def test_a_pattern_is_trimmed_and_accepted_as_one_step_or_dismissed(window, press, monkeypatch):
    rules = Rewrite(("AO",), ("AA",), "N", "T"), Rewrite(("ZH",), (), None, "#")
    monkeypatch.setattr(
        patterns, "find_patterns", lambda *_: [Pattern(each, "notation", ["a"], 1, "") for each in rules]
    )
    press("Ctrl+P", "]", "Del")
    page, session = window.page, window.session
    assert page.patterns.count() == 1 and any("homophone" in each.reason for each in page.table.rows)
    assert not page.ticked  # No recording supports it.
    chosen = page.table.current().change.word
    press("Space", "Ctrl+Return")
    assert [change.word for change in session.state.changes] == [chosen]
    press("Ctrl+Z", "Ctrl+Z", "Ctrl+P")
    assert (window.page.patterns.count(), session.state.changes) == (2, [])


def test_disagreements_are_listed_side_by_side_and_settled_by_keys(
    window, sample, press, answer_with, tmp_path, settle
):
    shutil.copytree(sample.folder, tmp_path / "theirs")
    with Project.open(tmp_path / "theirs") as theirs:
        theirs.accept("machine", "M AH SH IY N", replace="M AH K IY N")
        theirs.accept("yacht", "Y UW T", replace="Y AE CH T")
    for word in ("machine", "yacht"):
        sample.set_status(word, "kept")
    answer_with(tmp_path / "theirs")
    window.menus.actions["file.merge"].trigger()
    settle()
    assert [each.change.word for each in window.page.table.rows] == ["machine", "yacht"]
    assert window.page.table.rows[0].evidence.startswith("Ours fits better in 0 and theirs in ")
    press("T", "K")
    assert not window.page.table.rows
    assert [sample.lexicon.spelled_out(word) for word in ("machine", "yacht")] == [["M AH SH IY N"], ["Y AE CH T"]]


def test_the_phones_page_opens_on_a_common_phone_that_fits_badly(window, press):
    press("Ctrl+Shift+P")
    fits, chosen = [unit.fit for unit in window.page.phones.rows], window.page.phones.current().fit
    assert chosen.phones > 50 and chosen.mean < np.median([fit.mean for fit in fits])


def test_a_letter_without_a_font_gets_the_name_of_one(desk):
    assert can_show("ʃ") and not can_show("\U000f0123")
    assert [font_for(letter).partition(" (")[0] for letter in "語กʃ"] == [
        "Noto Sans CJK",
        "Noto Sans Thai",
        "Noto Sans",
    ]


def test_shortcuts_avoid_those_that_macos_has():
    assert "Ctrl+Tab" not in native_keys(["Ctrl+Tab"], "darwin") and "Backspace" in native_keys(["Del"], "darwin")
    assert native_keys(["Ctrl+Tab", "Del"], "linux") == ["Ctrl+Tab", "Del"]


def test_a_sound_device_that_has_gone_silent_is_replaced(monkeypatch):
    class Device(list):
        def close(self):
            self.append("closed")

    devices, now = [], [0.0]
    monkeypatch.setattr(output.Output, "_start", lambda self: devices.append(Device()) or devices[-1])
    monkeypatch.setattr(output, "time", type("Clock", (), {"monotonic": lambda: now[0]}))
    sound = output.Output()
    next(feed := sound.feed())
    for now[0] in (0.0, 5.0):
        sound.open()
        now[0] += 3
        feed.send(10)
        sound.open()
    assert devices == [["closed"], []]
