"""The window shows one analysis at a time, whatever becomes of the project meanwhile."""

import shutil

import pytest

from lexituner.gui.sound.player import Player
from lexituner.project.project import Project
from tests.gui.parts import review_of
from tests.whistled import WORDS, whistle, whistled_project


@pytest.fixture
def played(monkeypatch):
    clips = []
    monkeypatch.setattr(Player, "play", lambda self, some, *_, **__: clips.extend(some))
    return clips


@pytest.fixture
def whistled(tmp_path, open_window, settle):
    project = whistled_project(tmp_path)
    project.analyze()
    window = open_window(project)
    window.navigator.context.show_word("aei")
    settle()
    return window


def renumber_the_instances(project):
    """The new recording sorts first, so that every number comes to mean another word."""
    whistle(project.settings.audio, "a-first", WORDS[-5:])
    project.analyze()


def word_in(clip, corpus):
    row = [recording.name for recording in corpus.recordings].index(clip.recording.name)
    middle = (clip.start + clip.end) / 2
    return next(word.label for word in corpus.alignment(row).words if word.start <= middle < word.end)


def test_the_word_under_review_is_played_before_and_after_a_new_analysis_is_taken_up(whistled, played, press, settle):
    session, former = whistled.session, whistled.session.corpus
    renumber_the_instances(session.project)
    press("Down", "Tab")
    whistled.navigator.context.show_word("aei")
    press("Right", "Tab")
    assert session.corpus is former and session.evidence.corpus is former
    assert word_in(played[-1], former) == "aei"
    session.load()
    settle()
    played.clear()
    press("Tab")
    assert len(session.corpus.recordings) == len(former.recordings) + 1
    assert word_in(played[-1], session.corpus) == "aei"


def test_no_page_keeps_an_instance_of_the_former_analysis_for_even_a_moment(whistled, press, settle):
    session, pages, left = whistled.session, whistled.navigator.pages, []
    press("Ctrl+Shift+L", "Ctrl+Shift+P")
    pages["phones"].tokens.step(1)

    def instances():
        return [pages[name].instance for name in ("review", "recordings", "phones")]

    assert None not in instances()
    renumber_the_instances(session.project)
    session.loaded.connect(lambda: left.extend([*instances(), *review_of(whistled).instances.table.rows]))
    session.load()
    settle()
    assert left == [None, None, None]
    assert pages["phones"].isEnabled() and pages["phones"].tokens.rows


def test_a_project_whose_scores_are_gone_is_analysed_when_it_opens(tmp_path, open_window):
    project = whistled_project(tmp_path)
    project.analyze()
    shutil.rmtree(next(path for path in project.cache.folder.glob("word-scores.*") if path.is_dir()))
    assert open_window(Project.open(project.folder)).session.evidence.suspects()[0].word == "aei"
