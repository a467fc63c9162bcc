import itertools
from types import SimpleNamespace

import numpy as np

from lexituner.proposals.patterns.finding import Heard, find_patterns

SOUNDS = ["", "a", "i", "u", "p", "t", "k", "r", "ʁ"]
STEMS = ["".join(each) for each in itertools.product("ptk", "aiu", "ptk", "aiu")]


def trials(*alike):
    losses = np.full((len(SOUNDS), len(SOUNDS)), 3.0)
    for one, other in alike:
        losses[SOUNDS.index(one), SOUNDS.index(other)] = losses[SOUNDS.index(other), SOUNDS.index(one)] = 0.1
    return SimpleNamespace(losses=losses, separations=losses, counts=100 - np.arange(len(SOUNDS)))


def test_a_change_is_found_in_its_context_and_chance_edits_are_not():
    entries = [Heard(stem + "t", (*stem, "t"), tuple(stem) if at % 4 else ()) for at, stem in enumerate(STEMS[:40])]
    entries += [Heard(stem, tuple(stem), (*stem[:3], "u") if at % 8 == 0 else ()) for at, stem in enumerate(STEMS)]
    (found,) = find_patterns(entries, trials(), SOUNDS)
    assert (str(found.rule), found.kind, len(found.words), found.spoken) == ("t → ∅ / _ #", "change", 30, 40)


def test_two_sounds_that_the_speech_does_not_tell_apart_are_one():
    entries = [Heard(stem, (*stem, "rʁ"[at % 2]), ()) for at, stem in enumerate(STEMS)]
    assert find_patterns(entries, trials(), SOUNDS) == []
    (found,) = find_patterns(entries, trials(("r", "ʁ")), SOUNDS)
    assert (str(found.rule), found.kind, len(found.words)) == ("ʁ → r", "notation", 40)


def test_only_a_change_that_is_heard_in_nearly_every_word_is_sure():
    def found(heard):
        entries = [Heard(stem + "t", (*stem, "t"), tuple(stem) if at < heard else ()) for at, stem in enumerate(STEMS)]
        return find_patterns(entries, trials(), SOUNDS)[0]

    assert found(len(STEMS) - 2).is_sure and not found(len(STEMS) * 3 // 4).is_sure
