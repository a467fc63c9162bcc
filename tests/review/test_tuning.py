from lexituner.review import tuning


def test_with_too_little_speech_words_said_once_or_twice_are_left_to_the_reviewer(sample):
    evidence = sample.evidence
    assert evidence.notes and any(s.instances < 3 and s.score > 0.8 for s in evidence.suspects(min_instances=1))
    changed = [each.change.word for each in tuning.plan(sample.snapshot)]
    assert "steak" in changed and all(len(evidence.instances(word)) >= 3 for word in changed)
