from functools import partial

import numpy as np
import pytest

from lexituner.acoustics import estimator, features
from lexituner.acoustics.estimator import Estimator
from lexituner.acoustics.states import realigned_states
from lexituner.corpus.alignment import Recording
from lexituner.errors import Cancelled
from lexituner.formats.audio import read_audio, write_wav
from lexituner.progress import Progress
from lexituner.proposals.search import Search
from tests.whistled import WORDS, whistle, whistled_project


@pytest.fixture
def whistled(tmp_path):
    return whistled_project(tmp_path)


def test_a_click_is_in_the_frame_that_covers_its_time():
    samples = np.zeros(16000, np.float32)
    samples[round(0.505 * 16000)] = 1
    assert features.log_mel(samples).astype(int).sum(axis=1).argmax() == 50


def test_a_long_recording_has_no_seams_between_its_blocks(tmp_path):
    samples = np.random.default_rng(0).integers(-9000, 9000, 65 * 16000).astype(np.float32) / 32768
    write_wav(tmp_path / "long.wav", samples, 16000)
    read = partial(read_audio, Recording("long", "", 65, tmp_path / "long.wav"), rate=16000)
    filled = np.zeros((6500, 40), np.uint8)
    assert features.front_end("log-mel").fill(read, filled) == 6500
    assert np.abs(filled.astype(int) - features.log_mel(samples)).max() <= 1


def test_an_error_is_found_from_audio_alone_past_a_broken_file(whistled):
    (whistled.settings.audio / "r5.wav").write_bytes(b"RIFF and nothing more")
    whistled.analyze()
    worst = whistled.evidence.suspects()[0]
    assert (worst.word, worst.proposal, worst.instances) == ("aei", ("a", "o", "i"), 6)
    unheard = [each.recording for each in whistled.evidence.instances("aei") if "no audio" in each.set_aside]
    assert unheard == [5]
    assert any(problem.path and problem.path.name == "r5.wav" for problem in whistled.problems())
    assert "too little speech" in whistled.evidence.notes[0]


def set_aside(project):
    return {(word, each.recording) for word in WORDS for each in project.evidence.instances(word) if each.set_aside}


def test_a_new_recording_is_all_that_is_computed_again(whistled, monkeypatch):
    whistled.analyze()
    before, aside = np.array(whistled.evidence.posteriors.levels), set_aside(whistled)
    whistle(whistled.settings.audio, "r9", ["aei", "oie"])
    heard, log_mel = [], features.log_mel
    monkeypatch.setattr(features, "log_mel", lambda samples: heard.append(len(samples)) or log_mel(samples))
    monkeypatch.delattr(Estimator, "train")
    searched, run = [], Search.run
    monkeypatch.setattr(Search, "run", lambda search: searched.append(search._case.word) or run(search))
    assert whistled.is_stale()
    whistled.analyze()
    # More speech may tip the doubt about a place in a transcript, and the words there then have other instances.
    tipped = {word for word, _ in aside ^ set_aside(whistled)}
    assert (heard, sorted(searched)) == ([12800], sorted({"aei", "oie"} | tipped)) and len(tipped) < len(WORDS) / 4
    assert np.array_equal(whistled.evidence.posteriors.levels[: len(before)], before)
    assert whistled.evidence.suspect("aei", ("a", "e", "i")).instances == 7


def test_a_cancelled_analysis_resumes_after_its_last_finished_step(whistled, monkeypatch):
    progress = Progress(lambda stage, _: progress.cancel() if stage.startswith("Estimating") else None)
    with pytest.raises(Cancelled):
        whistled.analyze(progress)
    assert whistled.evidence is None
    monkeypatch.delattr(Estimator, "train")
    whistled.analyze()
    assert whistled.evidence.suspects()[0].word == "aei"


def test_a_varied_corpus_is_learnt_by_one_network(whistled, monkeypatch):
    monkeypatch.setattr(estimator, "_VARIED", 0)
    whistled.analyze()
    assert len(whistled.cache.load("estimator", None).arrays["parameters"]) == 1
    assert whistled.evidence.suspects()[0].proposal == ("a", "o", "i")


def test_states_move_to_where_they_are_heard_within_their_word(whistled):
    whistled.analyze()
    segments = whistled.evidence.scored.segments
    word = segments.corpus.words[1]
    phones = word["first"] + np.arange(word["count"])
    start, end = segments.starts[phones[0]], segments.ends[phones[-1]]
    chain = (3 * segments.sounds[phones, None] + np.arange(3)).ravel()
    truth = np.append(chain, np.full(end - start - len(chain), chain[-1]))
    states = realigned_states(segments, np.array([1]), lambda rows: np.eye(30, dtype=np.float32)[truth[rows - start]])
    assert states[start:end].tolist() == truth.tolist() and (np.delete(states, range(start, end)) == -1).all()
