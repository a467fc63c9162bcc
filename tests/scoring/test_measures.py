import numpy as np
import pytest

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
