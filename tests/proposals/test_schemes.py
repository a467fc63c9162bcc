import pytest

from lexituner.proposals.schemes import alternatives, decide, eligible


@pytest.mark.parametrize(
    ("scheme", "chosen"), [("augment", "abxyz"), ("cm-augment", "abxy"), ("cm-replace1", "ax"), ("cm-replace2", "ax")]
)
def test_published_schemes_choose_as_the_paper_says(scheme, chosen):
    assert decide(scheme, {"a": -1, "b": -3}, {"x": -0.5, "y": -2, "z": -4}) == list(chosen)


def test_published_schemes_take_frequent_words_and_recurring_decodings():
    counts = {"the": 900, "cat": 12, "dog": 10, "emu": 9}
    assert (eligible("cm-replace1", counts), eligible("cm-replace2", counts)) == (["the", "cat", "dog"], ["cat", "dog"])
    assert alternatives(["a", "a", "a", "x", "x", "y", "", ""], ["a"]) == {"x": 2}
