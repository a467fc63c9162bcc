from lexituner.ranking.findings import finding_of


def test_typed_phones_that_beat_only_a_wrong_entry_are_not_called_supported(sample):
    best = sample.evidence.proposals("machine")[0]
    padded = sample.evidence.evaluate("machine", (*best.phones, "G"))
    assert (finding_of(best).kind, finding_of(padded).kind) == ("supports", "undecided")
    assert padded.gain > 0 and "although it fits better" in finding_of(padded).text


def test_a_near_copy_of_a_likely_proposal_is_not_called_supported(sample):
    best, *others = sample.evidence.proposals("machine")
    copy = max(others, key=lambda each: each.gain)
    assert copy.gain > best.gain - 10
    assert finding_of(copy).kind == "undecided"
