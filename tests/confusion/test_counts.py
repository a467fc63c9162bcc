from lexituner.confusion.counts import ConfusionCounts
from tests.confusion.models import PHONEMES, coded, observed, train


def test_mappings_are_counted_and_lead_to_their_observations():
    pairs = observed(("AA T IY", "AA D IY", 9), ("AA T IY", "AA T IY", 3), ("S AA T IY", "S AA D IY S", 4))
    counts = ConfusionCounts(train("levit", pairs), pairs, PHONEMES)
    t, d, s = coded("T D S")
    assert (counts.counts[t, d], counts.counts[t, t], counts.counts[0, s]) == (13, 3, 4)
    assert counts.in_cell(0, s).tolist() == [12, 13, 14, 15]
    assert [(each.rule, each.times, each.seen) for each in counts.in_context(min_words=1)] == [
        ("T → D / AA _ IY", 13, 16),
        ("∅ → S / IY _ #", 4, 16),
    ]
    assert len(counts.in_context()) == 1
    assert [each.word for each in counts.examples(counts.in_cell(t, d), 3)] == ["AA T IY", "S AA T IY", "AA T IY"]
