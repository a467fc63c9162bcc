from types import SimpleNamespace

import numpy as np
import pytest

from lexituner.corpus.corpus import WORD
from lexituner.ranking.conditions import Condition, condition_of

COUNT = 24
SPEAKERS, NEXT_SOUNDS, WORDS_BEFORE = np.arange(COUNT) // 6, np.arange(COUNT) % 2 + 1, np.arange(COUNT) % 3 + 1


def condition(wins):
    """Each instance is the second word of its recording. Sound 1 is a vowel."""
    words, instances, edges = np.zeros(2 * COUNT, WORD), 2 * np.arange(COUNT) + 1, np.full((2 * COUNT, 10), 2)
    words["recording"], words["label"][::2], edges[instances, 5] = np.arange(2 * COUNT) // 2, WORDS_BEFORE, NEXT_SOUNDS
    corpus = SimpleNamespace(words=words, speakers=["ann", "bob", "cy", "di"], word_labels=["lead", "to", "the", "a"])
    scored = SimpleNamespace(corpus=corpus, edges=edges, speakers=SPEAKERS.repeat(2))
    return condition_of(np.where(wins, 20.0, -20), instances, SimpleNamespace(scored=scored, vowels=np.arange(3) == 1))


@pytest.mark.parametrize(
    ("wins", "found"),
    [
        (NEXT_SOUNDS == 1, Condition("before a vowel")),
        (SPEAKERS == 2, Condition("by cy", "cy")),
        (WORDS_BEFORE == 1, Condition("after “to”")),
        (np.isin(np.arange(COUNT), [0, 7, 11, 14, 15, 22]), Condition()),
        (SPEAKERS >= 0, Condition()),
    ],
)
def test_what_the_instances_of_a_variant_have_in_common_is_named(wins, found):
    assert condition(wins) == found
