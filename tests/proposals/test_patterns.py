import itertools

import numpy as np
from lexituner.scoring.margins import Margins

from lexituner.proposals.patterns.finding import Heard, find_patterns

SOUNDS = ["", "a", "i", "u", "p", "t", "k", "r", "ʁ"]
STEMS = ["".join(each) for each in itertools.product("ptk", "aiu", "ptk", "aiu")]


def margins(*alike):
    losses = np.full((len(SOUNDS), len(SOUNDS)), 30.0)
    for one, other in alike:
        losses[SOUNDS.index(one), SOUNDS.index(other)] = losses[SOUNDS.index(other), SOUNDS.index(one)] = 1
    return Margins(losses, 100 - np.arange(len(SOUNDS)))


def test_a_change_is_found_in_its_context_and_chance_edits_are_not():
    entries = [Heard(stem + "t", (*stem, "t"), tuple(stem) if at % 4 else ()) for at, stem in enumerate(STEMS[:40])]
    entries += [Heard(stem, tuple(stem), (*stem[:3], "u") if at % 8 == 0 else ()) for at, stem in enumerate(STEMS)]
    (found,) = find_patterns(entries, margins(), SOUNDS)
    assert (str(found.rule), found.kind, len(found.words), found.spoken) == ("t → ∅ / _ #", "change", 30, 40)


def test_two_sounds_that_the_speech_does_not_tell_apart_are_one():
    entries = [Heard(stem, (*stem, "rʁ"[at % 2]), ()) for at, stem in enumerate(STEMS)]
    assert find_patterns(entries, margins(), SOUNDS) == []
    (found,) = find_patterns(entries, margins(("r", "ʁ")), SOUNDS)
    assert (str(found.rule), found.kind, len(found.words)) == ("ʁ → r", "notation", 40)
