import numpy as np

from tests.alignment.babble import aligned, recorded_whole, sentences, share_on_time

SAID = sentences(70, seed=2)


def test_a_long_recording_is_learnt_from_a_text_without_its_introduction_its_ending_and_some_sentences():
    kept = [number for number in range(10, 65) if number % 12]
    speech, starts = recorded_whole(SAID, [SAID[number] for number in kept])
    (result,) = aligned(speech)
    assert share_on_time([result], [np.concatenate([starts[number] for number in kept])]) > 0.93
    assert result.untranscribed > 25


def test_passages_that_are_not_spoken_are_left_out(model):
    preface, passage = sentences(20, seed=3), sentences(60, seed=4)
    speech, starts = recorded_whole(SAID, [*preface, *SAID[:30], *passage, *SAID[30:]])
    unsaid = [np.full(sum(map(len, own)), np.nan) for own in (preface, passage)]
    truth = np.concatenate([unsaid[0], *starts[:30], unsaid[1], *starts[30:]])
    (result,) = aligned(speech, model)
    assert share_on_time([result], [truth]) > 0.95
    assert np.isnan(truth[result.places]).sum() < 10


def test_an_introduction_that_quotes_a_later_sentence_causes_no_leap(model):
    introduction = sentences(30, seed=3)
    introduction[0] = SAID[50]
    speech, starts = recorded_whole([*introduction, *SAID], SAID)
    assert share_on_time(aligned(speech, model), [np.concatenate(starts[30:])]) > 0.95


def test_the_text_of_another_recording_is_not_found(model):
    (result,) = aligned(recorded_whole(SAID, sentences(70, seed=3))[0], model)
    assert "does not fit" in result.cause
