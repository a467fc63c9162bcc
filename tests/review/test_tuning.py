from lexituner.review import tuning
from lexituner.review.evidence import Evidence
from lexituner.review.patterns import patterns, preview


def test_with_too_little_speech_words_said_once_or_twice_are_left_to_the_reviewer(sample, monkeypatch):
    def fewest_instances():
        return min(len(sample.evidence.instances(each.change.word)) for each in tuning.plan(sample.snapshot))

    assert fewest_instances() < 3
    monkeypatch.setattr(Evidence, "notes", ["There is too little speech."])
    assert fewest_instances() >= 3


def test_a_pattern_mends_every_entry_of_a_word_that_it_fits(sample):
    pattern = next(each for each in patterns(sample.snapshot) if each.rule.old == ("G",))
    change = next(each.change for each in preview(sample.snapshot, pattern) if each.change.word == "during")
    assert len(change.before) > 1 and [e.phones for e in change.after] == [e.phones[:-1] for e in change.before]
