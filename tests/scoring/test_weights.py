from itertools import permutations

import numpy as np
import pytest

from lexituner.errors import LexiTunerError
from lexituner.scoring.weights import FOLDER_VARIABLE, Weights, digest_of_weights, weights

KINDS = [["a", "b"], ["c"], ["d"]]


@pytest.fixture
def made():
    random, ones = np.random.default_rng(0), np.ones(5, np.float32)
    hidden, output = random.normal(size=(6, 4)), random.normal(size=(10, 3))
    return Weights(list("abcde"), list("xyz"), -3 * ones, 3 * ones, 0 * ones, ones, hidden, output, ones[:3])


def test_what_a_kind_adds_is_its_mean_over_all_orders_of_taking_them_in(made):
    case = np.array([1, -2, 0.5, 2, 1], np.float32)

    def worth(kinds):
        known = [name == "e" or any(name in KINDS[kind] for kind in kinds) for name in made.inputs]
        return np.logaddexp.reduce(made.odds(case[None] * known)[0, :2])

    orders = list(permutations(range(3)))
    slow = [np.mean([worth(o[: o.index(k) + 1]) - worth(o[: o.index(k)]) for o in orders]) for k in range(3)]
    assert made.added_by(case[None], KINDS, outputs=2)[0] == pytest.approx(slow, abs=1e-4)


def test_evidence_beyond_what_the_fitting_saw_counts_as_the_most_that_it_saw(made):
    assert made.standardised(dict.fromkeys("abcde", np.array([50.0]))).tolist() == [[3.0] * 5]


def test_other_weights_can_be_named_and_a_damaged_file_is_told(made, tmp_path, monkeypatch):
    shipped = digest_of_weights("entries")
    made.write(tmp_path / "entries.json")
    (tmp_path / "transcripts.json").write_text("{", "utf-8")
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    assert weights("entries").hidden == pytest.approx(made.hidden, abs=1e-5) and digest_of_weights("entries") != shipped
    with pytest.raises(LexiTunerError, match=FOLDER_VARIABLE):
        weights("transcripts")
