from lexituner.review.findings import finding_of


def test_typed_phones_that_beat_only_a_wrong_entry_are_not_called_supported(sample):
    best = sample.evidence.proposals("machine")[0]
    padded = sample.evidence.evaluate("machine", (*best.phones, "G"))
    assert finding_of(padded).kind == finding_of(best, best).kind == "supports"
    finding = finding_of(padded, best)
    assert finding.kind == "undecided" and finding.text.endswith("but another proposal is likelier.")


def test_a_near_copy_of_a_likely_proposal_is_not_called_supported(sample):
    best, *others = sample.evidence.proposals("machine")
    copy = max(others, key=lambda each: each.gain)
    assert copy.gain > best.gain - 4
    assert finding_of(copy, best).kind == "undecided"
