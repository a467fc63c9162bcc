import numpy as np
import pytest

from lexituner.arrays import Strings
from lexituner.scoring.single_edits import single_edits
from tests.spoken import by_everyone, spoken_project


def test_an_edit_is_usual_by_the_other_words_and_never_by_its_own(tmp_path):
    snapshot = spoken_project(tmp_path, by_everyone("cat", "K IH T") + by_everyone("cot", "K AA T")).snapshot
    trials, number, labels = snapshot.second_pass.tried.trials, snapshot.scores.numbers.of, snapshot.corpus.word_labels
    entry, candidate = Strings.of([number(["K", "AE", "T"])]), Strings.of([number(["K", "IH", "T"])])
    edits = single_edits(entry, np.zeros(1, np.int64), candidate)
    own, other = (trials.usual(edits, np.zeros(1, np.int64), Strings.of([[labels.index(w)]])) for w in ("cat", "cot"))
    assert own.rate < 0.02 < 0.1 < other.rate and own.gain < -1.5 and other.gain > own.gain + 0.5
    assert trials.losses[1:, 1:][trials.counts[1:] > 0].mean() == pytest.approx(2.7, abs=0.5)
