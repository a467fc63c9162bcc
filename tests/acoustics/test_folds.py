import numpy as np
import pytest

from lexituner.acoustics import estimator
from lexituner.acoustics.estimator import Estimator, Inputs
from lexituner.acoustics.folds import folds_of, split_vocabulary
from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.posteriors import Timeline
from lexituner.corpus.segments import Segments
from lexituner.progress import Progress

FAMILIES = [
    ["walk", "walks", "walked"],
    ["kusoma", "anasoma", "walisoma"],
    ["дом", "дома", "домами"],
    ["银行", "银行家", "行长"],
]
WORDS = [word for family in FAMILIES for word in family]


def corpus_of(words):
    """Each word is one phone of a tenth of a second."""
    intervals = [Interval(n / 10, (n + 1) / 10, word) for n, word in enumerate(words)]
    phones = [interval._replace(label="a") for interval in intervals]
    return Corpus.of([Alignment(Recording("one", "ann", len(words) / 10), intervals, phones)])


def trained_on(words):
    frames = 10 * len(words)
    timeline = Timeline(0.01, np.array([0, frames]), np.array([frames]))
    features = np.random.default_rng(0).integers(256, size=(frames, 4), dtype=np.uint8)
    segments = Segments.of(corpus_of(words), timeline, np.array([1]))
    return Estimator.train(Inputs.of(segments, features, (0,)), 2, Progress())


def test_a_word_is_scored_by_a_network_that_met_none_of_its_relatives(monkeypatch):
    learnt, training_frames = {}, estimator.training_frames

    def spy(segments, repeats, random):
        # Each network's random numbers are seeded with its fold.
        learnt[random.bit_generator.seed_seq.entropy] = {WORDS[instance] for instance in np.flatnonzero(repeats)}
        return training_frames(segments, repeats, random)

    monkeypatch.setattr(estimator, "training_frames", spy)
    trained = trained_on(WORDS)
    assert sorted(sorted(set(WORDS) - words) for words in learnt.values()) == sorted(map(sorted, FAMILIES))
    for word, fold in zip(WORDS, trained.instance_folds(corpus_of(WORDS)), strict=True):
        assert word not in learnt[fold]


def test_later_words_move_no_word_and_join_their_relatives():
    trained = trained_on(WORDS)
    words = ["walking", "tutasoma", "домом", "行业", "emu", "walkdoma", *reversed(WORDS)]
    later = dict(zip(words, trained.instance_folds(corpus_of(words)).tolist(), strict=True))
    assert [later[word] for word in WORDS] == trained.instance_folds(corpus_of(WORDS)).tolist()
    assert [later[word] for word in words[:4]] == [later[family[0]] for family in FAMILIES]
    assert trained.instance_folds(corpus_of(["emu"])).tolist() == [later["emu"]]


def test_spellings_that_differ_in_case_share_a_fold_even_if_their_stem_is_too_common_to_group():
    words = ["ton", "Ton", "TON", *(f"ton{letter}" for letter in "abcdefgh")]
    assert len(set(trained_on(words).instance_folds(corpus_of(words))[:3])) == 1


def test_folds_are_balanced_even_if_all_words_begin_alike():
    frames = {f"prefix{number}": 1 + 100 / (1 + number) for number in range(1000)}
    folds = folds_of(list(frames), split_vocabulary(frames, 4), 4)
    assert np.bincount(folds, list(frames.values())) == pytest.approx([sum(frames.values()) / 4] * 4, rel=0.05)
