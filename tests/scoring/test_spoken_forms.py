import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein

from lexituner.arrays import Strings
from lexituner.scoring.spoken_forms import _distances

SOUNDS = st.integers(1, 4)


@settings(deadline=None)
@given(st.lists(st.integers(1, 6), max_size=63), st.lists(st.lists(SOUNDS, min_size=1, max_size=80), min_size=1))
def test_distances_are_levenshteins(query, strings):
    found = _distances(np.array(query, np.int64), *Strings.of(strings))
    assert found.tolist() == [Levenshtein.normalized_distance(query, each) for each in strings]
