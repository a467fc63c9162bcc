import numpy as np
import pytest

from lexituner.phonetics.measurements import medians
from lexituner.phonetics.sounds import FAR, Points
from tests.sung import melodies, sung_project

TONES = {"level": "1", "rising": "2", "falling": "4"}


@pytest.fixture(scope="module")
def sung(tmp_path_factory):
    said = melodies([(first, second) for first in TONES for second in TONES])
    return sung_project(tmp_path_factory.mktemp("sung"), said, said, lambda c, v, tone: f"{c} {v}{TONES[tone]}")


def test_every_phone_is_listed_with_its_neighbours_duration_and_pitch(sung):
    found = sung.segments()
    assert len(found) == 4 * 81 * 4
    onset, vowel, second = found[:3]
    assert (vowel.left, vowel.right, vowel.position) == (onset.phone, second.phone, 1)
    assert (onset.duration, vowel.duration) == pytest.approx((0.06, 0.14))
    for key in (110, 210):
        level = [each.f0 for each in sung.segments(str(key)) if each.phone.endswith("1")]
        assert np.median(level) == pytest.approx(1.2 * key, rel=0.02)
    assert np.isnan([each.f1 for each in found if each.phone == "s"]).mean() > 0.8


def test_tones_are_contours_above_each_speakers_own_pitch(sung):
    tones = sung.sounds().tones()
    rises = dict(zip(tones.points.names, tones.typical[:, -1] - tones.typical[:, 0], strict=True))
    assert abs(rises["1"]) < 0.7 and rises["2"] > 2.5 and rises["4"] < -3
    low, high = (sung.sounds(speaker).tones().typical for speaker in ("110", "210"))
    assert np.abs(low - high).max() < 1


def test_consonants_have_their_cells_and_counts(sung):
    found = {each.phone: each for each in sung.sounds().table}
    assert (found["m"].manner, found["m"].place, found["m"].instances) == ("nasal", "bilabial", 4 * 54)
    assert found["a"].manner == "vowel"


def test_vowels_lie_where_phoneticians_expect_them_in_hertz_and_normalised(sample):
    for normalised in (False, True):
        points = sample.sounds().vowels(normalised=normalised)
        f2, f1 = (dict(zip(points.names, each, strict=True)) for each in points.centres.T)
        assert f1["IY"] < f1["EH"] < f1["AA"] and f2["IY"] > f2["EH"] > f2["AO"]
    assert np.abs(points.centres).max() < 3


def test_a_point_far_from_its_kind_stands_out_and_one_without_a_value_is_left_out():
    xy = np.vstack([np.random.default_rng(0).uniform(-1, 1, (50, 2)), [[9, 9], [np.nan, 0]]])
    points = Points.of(np.arange(52), xy, np.zeros(52, int), ["a"])
    assert points.phones[points.distances > FAR].tolist() == [50] and len(points.xy) == 51


def test_medians_by_group_are_numpys():
    random = np.random.default_rng(0)
    groups, values = random.integers(5, size=101), np.where(random.random(101) < 0.2, np.nan, random.random(101))
    expected = [*(np.nanmedian(values[groups == each]) for each in range(5)), np.nan]
    assert medians(groups, values, 6) == pytest.approx(expected, nan_ok=True)
