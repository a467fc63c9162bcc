import numpy as np
import pytest

from lexituner.alignment.aligning import Quality
from lexituner.alignment.utterances import Unaligned, Word
from tests.alignment.babble import aligned, recorded, say, sentences, share_on_time, trained, transcribed

# No word ends as the next one's first syllable does, or the audio could not tell whose a syllable is.
SAID = ["neku", "tose", "pamilu", "kesi", "lona", "mute"]


def with_entry(model, entry):
    """The alignment of SAID with this entry for its third word, which must leave all words in their places."""
    speech, starts = recorded([SAID], [[*SAID[:2], entry, *SAID[3:]]])
    (result,) = aligned(speech, model)
    assert [word.start for word in result.words] == pytest.approx(starts[0].tolist(), abs=0.1)
    assert result.words[2].end == result.words[3].start
    return [phone.label for phone in result.phones[8:-12]]


def test_new_sentences_are_aligned_and_deserve_no_warning(model):
    speech, starts = recorded(sentences(70, seed=1))
    results = aligned(speech, model)
    assert share_on_time(results, starts) > 0.95
    assert Quality.of(results).warning is None
    assert "minutes" in Quality.of(results[:5]).warning[0]


def test_the_variant_that_is_said_is_chosen(model):
    variants = tuple(map(tuple, ["pamelu", "pamilu", "pami"]))
    assert with_entry(model, Word("pamilu", variants)) == list("pamilu")


@pytest.mark.parametrize("phones", ["pami", "milu", "palu", "pamiluto", "pasemilu", "kanilo"])
def test_a_wrong_entry_keeps_its_words_frames_and_all_its_phones(model, phones):
    assert with_entry(model, Word("pamilu", (tuple(phones),))) == list(phones)


def test_a_token_with_no_pronunciation_absorbs_what_is_said(model):
    assert with_entry(model, Word("42")) == ["spn"]


def test_pauses_and_untranscribed_speech_belong_to_no_word(model):
    frames, starts = say(["neku", " ", "tosa", " ", "pamilukesilona", " ", "mute"])
    (result,) = aligned(transcribed([frames], [["neku", "tosa", "mute"]]), model)
    assert np.array([word[:2] for word in result.words[:2]]).ravel() == pytest.approx(starts[:4], abs=0.031)
    assert result.untranscribed == pytest.approx(starts[5] - starts[4], abs=0.1)


def test_each_recording_that_cannot_be_aligned_gets_its_reason(model):
    frames, _ = say(SAID)
    audio = [frames[:0], np.zeros_like(frames), frames, frames, frames, frames]
    results = aligned(transcribed(audio, [SAID, SAID, [], SAID * 9, sentences(1)[0][:6], SAID]), model)
    for result, cause in zip(results, ["no audio", "silent", "no words", "too many", "does not fit"], strict=False):
        assert cause in result.cause
    assert not isinstance(results[-1], Unaligned)


def test_a_model_that_was_trained_on_the_transcripts_of_other_audio_is_called_poor():
    speech, _ = recorded(sentences(70), sentences(70, seed=1))
    model = trained(speech)
    assert "poor" in Quality.of(aligned(speech, model), model.margin).warning[0]


def test_one_overlong_transcript_does_not_make_a_corpus_poor(model):
    results = aligned(recorded(sentences(10, seed=1))[0], model)
    assert not Quality.of([*results, Unaligned("Too many words.", "", 5000)], model.margin).is_poor
    assert Quality.of([*results, *[Unaligned("Too many words.", "", 5000)] * 10], model.margin).is_poor
