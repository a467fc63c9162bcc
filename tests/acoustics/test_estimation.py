import numpy as np
import pytest

from lexituner.acoustics import estimator, features
from lexituner.acoustics.estimator import Estimator
from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.errors import Cancelled
from lexituner.formats.audio import write_wav
from lexituner.formats.textgrid import write_textgrid
from lexituner.progress import Progress
from lexituner.project.project import Project
from lexituner.proposals.search import Search

PITCHES = {"a": 400, "e": 900, "i": 1700, "o": 3000}
WORDS = [a + b + c for a in PITCHES for b in PITCHES for c in PITCHES if a != b != c]


def whistle(folder, name, words, rate=16000):
    """A recording in a language of pure tones, in which "aei" is really said "aoi"."""
    said = "".join("aoi" if word == "aei" else word for word in words)
    pitch = np.repeat([0, *(PITCHES[letter] for letter in said), 0], rate // 10)
    noise = np.random.default_rng(len(name)).normal(0, 0.003, len(pitch))
    write_wav(folder / f"{name}.wav", 0.3 * np.sin(2 * np.pi * np.cumsum(pitch) / rate) * (pitch > 0) + noise, rate)
    spelt = [Interval(0.1 + 0.3 * n, 0.4 + 0.3 * n, word) for n, word in enumerate(words)]
    letters = [Interval(0.1 + 0.1 * n, 0.2 + 0.1 * n, letter) for n, letter in enumerate("".join(words))]
    write_textgrid(folder / f"{name}.TextGrid", [Alignment(Recording(name, "bird", len(pitch) / rate), spelt, letters)])


@pytest.fixture
def whistled(tmp_path):
    (speech := tmp_path / "speech").mkdir()
    for number in range(6):
        whistle(
            speech, f"r{number}", np.random.default_rng(number).permutation(WORDS).tolist(), [16000, 44100][number % 2]
        )
    (tmp_path / "words.dict").write_text("".join(f"{word} {' '.join(word)}\n" for word in WORDS), "utf-8")
    return Project.create(tmp_path / "project", lexicon=tmp_path / "words.dict", audio=speech, alignments=speech)


def test_a_click_is_in_the_frame_that_covers_its_time():
    samples = np.zeros(16000, np.float32)
    samples[round(0.505 * 16000)] = 1
    assert features.log_mel(samples).astype(int).sum(axis=1).argmax() == 50


def test_a_long_recording_has_no_seams_between_its_blocks(tmp_path):
    samples = np.random.default_rng(0).integers(-9000, 9000, 65 * 16000).astype(np.float32) / 32768
    write_wav(tmp_path / "long.wav", samples, 16000)
    filled = np.zeros((6500, 40), np.uint8)
    assert features.front_end("log-mel").fill(Recording("long", "", 65, tmp_path / "long.wav"), filled) == 6500
    assert np.abs(filled.astype(int) - features.log_mel(samples)).max() <= 1


def test_an_error_is_found_from_audio_alone_past_a_broken_file(whistled):
    (whistled.settings.audio / "r5.wav").write_bytes(b"RIFF and nothing more")
    whistled.analyze()
    worst = whistled.evidence.suspects()[0]
    assert (worst.word, worst.proposal, worst.instances, worst.set_aside) == ("aei", ("a", "o", "i"), 6, 1)
    assert any(problem.path and problem.path.name == "r5.wav" for problem in whistled.problems())
    assert "too little speech" in whistled.evidence.notes[0]


def test_a_new_recording_is_all_that_is_computed_again(whistled, monkeypatch):
    whistled.analyze()
    before = np.array(whistled.evidence.posteriors.levels)
    whistle(whistled.settings.audio, "r9", ["aei", "oie"])
    heard, log_mel = [], features.log_mel
    monkeypatch.setattr(features, "log_mel", lambda samples: heard.append(len(samples)) or log_mel(samples))
    monkeypatch.delattr(Estimator, "train")
    searched, run = [], Search.run
    monkeypatch.setattr(Search, "run", lambda search: searched.append(search._word) or run(search))
    assert whistled.is_stale()
    whistled.analyze()
    assert (heard, sorted(searched)) == ([12800], ["aei", "oie"])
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
