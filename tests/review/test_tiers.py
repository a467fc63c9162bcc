import numpy as np
import pytest

from lexituner.corpus.posteriors import Posteriors, quantise
from lexituner.review.posteriorgram import Posteriorgram
from lexituner.review.tiers import POOR, tiers
from lexituner.scoring.confidence import MEASURES
from tests.spoken import by_everyone, spoken_project


@pytest.fixture(scope="module")
def spoken(tmp_path_factory):
    sayings = [("ann", "cot", "K IH T"), ("ann", "zog", "Z AA G"), *by_everyone("cat", "K AE T")]
    project = spoken_project(tmp_path_factory.mktemp("tiers"), sayings)
    project.replace("cat", old="K AE T", new="K AE AE T")
    return project


@pytest.mark.parametrize("measure", MEASURES)
def test_tiers_agree_with_each_instances_fit_after_an_edit(spoken, measure):
    words, phones = tiers(spoken.corpus, spoken.evidence, 2, measure)
    assert "cat" in words.labels
    for word in words.spans():
        fit, own = (
            spoken.evidence.fit(word.instance),
            [each for each in phones.spans() if each.instance == word.instance],
        )
        assert tuple(each.label for each in own) == fit.phones
        assert [each.value for each in own] == pytest.approx(fit.confidence[measure].tolist(), abs=1e-3)
        assert word.value == pytest.approx(fit.word_confidence[measure], abs=1e-3)


def test_the_phone_that_is_not_said_is_among_the_poorest(spoken):
    _, phones = tiers(spoken.corpus, spoken.evidence, 0, "npost")
    worst = min(phones.spans(), key=lambda each: each.value)
    assert (worst.label, worst.instance) == ("AA", 2)
    assert worst.worse <= POOR
    assert phones.at((worst.start + worst.end) / 2) == worst
    assert phones.at(0.01) is None


def test_a_word_without_an_entry_has_no_value_and_shifts_no_other(spoken):
    words, phones = tiers(spoken.corpus, spoken.evidence, 1, "npost")
    assert np.isnan(words.values).tolist() == [False, False, True, False, False]
    assert phones.values.min() > -1


def test_without_evidence_the_tiers_are_the_aligners(spoken):
    _, phones = tiers(spoken.corpus, None, 2, "npost")
    assert [(each.start, each.end, each.label) for each in phones.spans()] == spoken.corpus.alignment(2).phones
    assert np.isnan(phones.worse).all()


def test_pooling_takes_the_mean_of_each_step(spoken):
    _, phones = tiers(spoken.corpus, spoken.evidence, 0, "npost")
    starts, worse = phones.pooled(0, 10, 1.0)
    assert starts.tolist() == [0, 1]
    assert worse[0] == pytest.approx(np.mean([each.worse for each in phones.spans() if each.start + each.end < 2]))


def test_a_single_frame_shows_at_every_zoom():
    chances = np.tile([0.98, 0.01, 0.01, 0.0], (40_001, 1))
    chances[40_000] = chances[12_345] = [0, 0, 0, 1]
    levels, edges = quantise(np.log(chances + 1e-9).astype(np.float32)), np.array([0, len(chances), len(chances)])
    posteriors = Posteriors(0.01, edges, edges[1:], ["<silence>", "S", "IY", "Z"], 1, levels, np.zeros(4))
    gram = Posteriorgram.of(posteriors, 0)
    assert [gram.sounds[sound] for sound in gram.order[:2]] == ["<silence>", "IY"]
    for start, end in ((0, 400.01), (100, 160), (123.4, 123.5)):
        first, step, shown = gram.between(start, end, 500)
        lit = first + step * np.flatnonzero(shown[:, 3] == 255)
        assert len(shown) <= 502
        assert len(lit) == 1 + (end > 400)
        assert lit[0] <= 123.455 < lit[0] + step
    assert gram.likeliest(123.45, 123.46) == (3, pytest.approx(123.455))
    assert Posteriorgram.of(posteriors, 1) is None
