import numpy as np
import pytest

from lexituner.scoring.ranking import judge
from lexituner.scoring.support import InstanceWeights
from lexituner.scoring.triphones import Populations, ZScores, tally, triphones
from tests.spoken import by_everyone, spoken_project


def test_confidence_measures_follow_their_formulas(tmp_path):
    evidence = spoken_project(tmp_path, by_everyone("cat", "K AA T")).evidence
    fit = evidence.fit(2)
    columns = (tmp_path / "posteriors" / "phones.txt").read_text("utf-8").split()
    matrices = [np.load(path) for path in sorted((tmp_path / "posteriors").glob("*.npy"))]
    priors = np.concatenate(matrices).mean(axis=0)
    for position, (start, end, phone) in enumerate(fit.intervals):
        frames, column = matrices[0][round(100 * start) : round(100 * end)], columns.index(phone)
        scaled = frames / priors
        expected = {
            "npost": np.log(frames[:, column]),
            "nsl": np.log(scaled[:, column]),
            "nolg": np.log(scaled[:, column] / np.sort(scaled)[:, -5:].mean(axis=1)),
            "ent": -(frames * np.log(frames)).sum(axis=1),
        }
        for measure, values in expected.items():
            assert fit.confidence[measure][position] == pytest.approx(values.mean(), abs=0.03), measure
    assert fit.confidence["npost"][1] < -5
    assert fit.confidence["lat"] == pytest.approx(1, abs=0.5)
    assert fit.word_confidence["npost"] == pytest.approx(fit.confidence["npost"].mean())


def z_scores(rows):
    """Of one-phone words, from (word, left neighbour, score) rows."""
    words, left, values = map(np.array, zip(*rows, strict=True))
    cells = tally(words, 0 * words, triphones(left, 0 * words + 1, 0 * words), values.astype(float))
    return ZScores.of(cells, np.arange(words.max() + 1), np.ones(words.max() + 1, int), Populations.of(cells))


def test_classic_z_is_score_less_mean_over_standard_deviation():
    scores = z_scores([(0, 2, -1), (0, 2, -1), (0, 2, -1), (1, 2, -5)])
    assert scores.classic == pytest.approx([1 / 3**0.5, -3 / 3**0.5])


def test_an_error_in_a_rare_triphone_hides_from_classic_z_only():
    usual = [(0, 2, value) for value in np.linspace(-1, 0, 100)]
    scores = z_scores([*usual, (1, 3, -5.1), (1, 3, -4.9)])
    assert scores.classic[1] == pytest.approx(0)
    assert scores.z[1] < -5


def test_one_speaker_counts_for_less_than_many():
    gains = np.full((1, 6), 10, np.float32)
    assert (
        0
        < InstanceWeights.of(np.zeros(6, int), gains[0]).support(gains)
        < 0.7 * InstanceWeights.of(np.arange(6), gains[0]).support(gains)
    )


@pytest.mark.parametrize(
    ("gains", "verdict"),
    [
        ([20, 15, 25, 18, -1, 30, 12, 9], "replace"),
        ([20, -15, 25, -18, 22, -30, -12, 19], "variant"),
        ([-20, -15, 25, 18, -22, -30, -12, -19], "speaker"),
    ],
)
def test_the_histogram_of_gains_gives_the_verdict(gains, verdict):
    assert judge(np.array(gains, float), np.repeat(np.arange(4), 2))[0] == verdict
