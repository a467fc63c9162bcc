from lexituner.review import tuning
from lexituner.review.evidence import Evidence


def test_with_too_little_speech_words_said_once_or_twice_are_left_to_the_reviewer(sample, monkeypatch):
    def fewest_instances():
        return min(len(sample.evidence.instances(each.change.word)) for each in tuning.plan(sample.snapshot))

    assert fewest_instances() < 3
    monkeypatch.setattr(Evidence, "notes", ["There is too little speech."])
    assert fewest_instances() >= 3
