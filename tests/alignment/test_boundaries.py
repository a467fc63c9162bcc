from itertools import pairwise

import numpy as np
import pytest

from lexituner.alignment.refining import refined
from lexituner.alignment.stillness import still_frames
from lexituner.alignment.utterances import AlignedUtterance
from lexituner.corpus.alignment import Interval


def utterance(*times):
    phones = [Interval(start, end, "a") for start, end in pairwise(times)]
    return AlignedUtterance([Interval(times[0], times[-1], "word")], phones, [0], 1, 1, 0.0)


def levels(*runs):
    return np.concatenate([np.full((frames, 40), level, np.uint8) for frames, level in runs])


def test_a_boundary_moves_to_where_the_sound_changes_and_may_lie_within_a_frame():
    bands = levels((20, 40), (20, 140), (1, 120), (19, 100), (20, 40))
    result = refined(utterance(0.18, 0.39, 0.62), bands, ())
    assert [time for phone in result.phones for time in phone[:2]] == pytest.approx([0.2, 0.405, 0.405, 0.6], abs=0.002)
    assert result.words == [Interval(result.phones[0].start, result.phones[1].end, "word")]


@pytest.mark.parametrize("seed", range(5))
def test_no_phone_is_squeezed_out_or_leaves_the_audio(seed):
    chance = np.random.default_rng(seed)
    times = np.append(0, np.cumsum(chance.integers(1, 6, 60)))
    bands = chance.integers(0, 255, (times[-1], 40)).astype(np.uint8)
    phones = refined(utterance(*(times / 100).tolist()), bands, {"a"} if seed % 2 else ()).phones
    assert min(end - start for start, end, _ in phones) > 0.0089
    assert (phones[0].start, phones[-1].end) == (0, times[-1] / 100)


def test_long_silence_is_still_but_a_closure_and_a_weak_fricative_are_not():
    bands = levels((40, 50), (20, 120), (10, 50), (20, 120), (20, 50), (30, 50))
    bands[90:110, 32:] = 75
    assert np.flatnonzero(np.diff(still_frames(bands))).tolist() == pytest.approx([37, 112], abs=1)
