from dataclasses import replace

import pytest

from lexituner.confusion.observations import Observations, from_transcripts, with_spoken_tones
from lexituner.confusion.training.recipes import Recipe
from lexituner.progress import Progress
from lexituner.review.recogniser import Recogniser
from sample_projects.recipes.cases import cases
from tests.confusion.models import PHONEMES, coded, finder_of, lexicon_of


def test_a_phone_loop_is_not_blamed_for_tones():
    finder = finder_of("ma1 m a1\nma3 m a3\nmi1 m i1\nmi3 m i3\nna1 n a1")
    phonemes = finder.index.phonemes
    toneless = Observations.of([(phonemes.encode(["m", "a3"]), phonemes.encode(["m", "i"]), "ma3", 0)] * 500)
    heard = with_spoken_tones(toneless, phonemes)
    assert phonemes.decode(heard.heard.unpacked()[0]) == ("m", "i3")
    learnt = replace(finder, model=Recipe().train(heard, finder.index, Progress()))
    scores = [{each.word: each.score for each in f.preview("ma3", ("m", "a3"))} for f in (finder, learnt)]
    assert scores[1]["ma1"] == pytest.approx(scores[0]["ma1"], abs=1e-3)
    assert scores[1]["mi3"] > scores[0]["mi3"]


@pytest.mark.parametrize(
    ("reference", "recognised", "pairs", "unknown"),
    [
        ("Tea SEED", "tea seat", [("T IY", "T IY"), ("S IY D", "S IY T")], []),
        ("tea seed tea", "tea", [("T IY", "T IY")], []),
        ("seat", "sea tea", [("S IY T", "S IY T IY")], []),
        ("tea", "d iy", [("T IY", "D IY")], []),
        ("T AA1", "", [("T AA", "")], []),
        ("tea xyz", "sea seat", [("T IY", "S IY")], ["xyz"]),
    ],
)
def test_transcripts_hold_words_or_phones(reference, recognised, pairs, unknown):
    lexicon = lexicon_of("tea T IY\nsea S IY\nseed S IY D\nseat S IY T")
    observations, left_out = from_transcripts([(reference.split(), recognised.split())], lexicon, PHONEMES)
    assert [row[:2] for row in observations] == [(coded(a), coded(b)) for a, b in pairs]
    assert left_out == unknown


def test_the_confusion_model_stops_learning_errors_once_enough_are_mended(sample):
    def spoken(word):
        recogniser = Recogniser(sample.snapshot, Progress())
        return {recogniser.phonemes.decode(said) for said, _, its, _ in recogniser.observations if its == word}

    mended = [case for case in cases("english").values() if case.listed][:10]
    assert spoken(mended[0].word) == {mended[0].listed}
    for case in mended:
        sample.replace(case.word, old=case.listed, new=case.spoken)
    sample.analyze()
    assert all(spoken(case.word) == {case.spoken} for case in mended)
