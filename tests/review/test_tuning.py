from lexituner.review.patterns import patterns, preview


def test_a_pattern_mends_every_entry_of_a_word_that_it_fits(sample):
    pattern = next(each for each in patterns(sample.snapshot) if each.rule.old == ("G",))
    change = next(each.change for each in preview(sample.snapshot, pattern) if each.change.word == "during")
    assert len(change.before) > 1 and [e.phones for e in change.after] == [e.phones[:-1] for e in change.before]
