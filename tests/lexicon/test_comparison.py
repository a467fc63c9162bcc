from functools import cache

from hypothesis import given, settings
from hypothesis import strategies as st

from lexituner.lexicon.comparison import align_phones, count_edits, spell_alignment

phones = st.lists(st.sampled_from(["AA", "IY", "S", "Z", "T"]), max_size=6).map(tuple)


@cache
def levenshtein(a, b):
    if not a or not b:
        return len(a) + len(b)
    return min(levenshtein(a[1:], b) + 1, levenshtein(a, b[1:]) + 1, levenshtein(a[1:], b[1:]) + (a[0] != b[0]))


@settings(derandomize=True, deadline=None)
@given(phones, phones)
def test_an_alignment_holds_both_pronunciations_and_the_fewest_edits(first, second):
    pairs = align_phones(first, second)
    assert tuple(a for a, _ in pairs if a) == first
    assert tuple(b for _, b in pairs if b) == second
    assert count_edits(pairs) == levenshtein(first, second)


def test_like_phones_are_paired():
    assert spell_alignment(align_phones(["K", "AA", "R", "T"], ["K", "AO", "T"])) == "K AA→AO R→∅ T"
