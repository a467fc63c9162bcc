import json

import numpy as np
import pytest

from lexituner.alignment.learning.training import train
from lexituner.alignment.model import AlignerModel
from lexituner.alignment.utterances import Word
from lexituner.errors import Cancelled, LexiTunerError
from lexituner.progress import Progress
from tests.alignment.babble import CONSONANTS, VOWELS, aligned, recorded, sentences, share_on_time, trained


def renamed(said, names):
    return [[Word(each, (tuple(each.translate(names)),)) for each in words] for words in said]


def test_a_flat_start_needs_no_hint_from_the_symbols():
    said = sentences(40)
    names = str.maketrans(VOWELS + CONSONANTS, "一二三四五六七八九十百千万上中下天")
    speech, starts = recorded(said, renamed(said, names))
    assert share_on_time(aligned(speech), starts) > 0.95


def test_training_goes_on_from_a_stored_checkpoint_to_the_same_model():
    speech, _ = recorded(sentences(15))
    models = list(train(speech, Progress()))
    arrays, meta = models[-4].to_arrays()
    resumed = list(train(speech, Progress(), checkpoint=AlignerModel.from_arrays(arrays, json.loads(json.dumps(meta)))))
    assert [model.rounds_left for model in resumed] == [3, 2, 1, 0]
    np.testing.assert_equal(resumed[-1].to_arrays(), models[-1].to_arrays())


def test_an_earlier_model_spares_most_rounds_and_learns_a_new_sound(model):
    said = sentences(40, seed=1)
    speech, starts = recorded(said, renamed(said, str.maketrans("s", "ʃ")))
    models = list(train(speech, Progress(), earlier=model))
    assert len(models) <= 4
    assert "ʃ" in models[-1].sounds
    assert share_on_time(aligned(speech, models[-1]), starts) > 0.95


def test_a_frequent_wrong_entry_is_not_learnt_as_right():
    said = [[*words[:3], "samilo", *words[3:]] for words in sentences(60)]
    wrong = Word("samilo", (tuple("tukepa"),))
    results = aligned(recorded(said, [[*words[:3], wrong, *words[4:]] for words in said])[0])
    assert np.mean([result.judged - result.matched for result in results]) == pytest.approx(1, abs=0.15)


def test_progress_only_rises_and_training_can_be_cancelled():
    fractions = []

    def report(_, fraction):
        fractions.append(round(fraction, 9))
        if fraction > 0.99:
            progress.cancel()

    progress = Progress(report)
    with pytest.raises(Cancelled):
        list(train(recorded(sentences(15))[0], progress))
    assert fractions == sorted(fractions)


def test_transcripts_with_no_known_word_are_refused():
    with pytest.raises(LexiTunerError, match="words that the lexicon knows"):
        trained(recorded([["pa"]], [[Word("42")]])[0])


def test_one_short_word_is_enough_to_run():
    (result,) = aligned(recorded([["pa"]])[0])
    assert [phone.label for phone in result.phones] == ["p", "a"]
