import pytest

from lexituner.lexicon.entries import Entry
from lexituner.project.history import merge


def entries(text):
    """`A B=0.5` is two pronunciations of one phone each, the second with a probability."""
    parts = [item.partition("=") for item in text.split()]
    return tuple(Entry("word", (phone,), float(number) if number else None) for phone, _, number in parts)


@pytest.mark.parametrize(
    ("base", "ours", "theirs", "merged"),
    [
        ("A", "B", "A", "B"),
        ("A", "A", "C", "C"),
        ("A", "B", "B", "B"),
        ("A", "B", "C", "B C"),
        ("A", "A B", "A C", "A B C"),
        ("A B", "A", "B", ""),
        ("A", "", "A C", "C"),
        ("A", "A B", "", "B"),
        ("A=1 B=1", "A=0.5 B=1", "A=1 B=0.2", "A=0.5 B=0.2"),
    ],
)
def test_merge_keeps_what_either_side_did(base, ours, theirs, merged):
    assert merge(entries(base), entries(ours), entries(theirs)) == entries(merged)
