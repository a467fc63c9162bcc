"""The trie search, the pairwise alignment and the transducers are three ways to one answer."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexituner.arrays import Strings
from lexituner.confusion.correction import correct
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.matching import match
from lexituner.confusion.model import ConfusionModel
from lexituner.confusion.transducers import (
    all_contexts,
    best_strings,
    chain,
    confusion_transducer,
    heard_phones,
    lexicon_transducer,
)
from lexituner.confusion.trie import Trie, query
from lexituner.formats.openfst import compiled
from lexituner.lexicon.entries import Entry, Lexicon
from tests.confusion.models import PHONEMES, PHONES, SHAPES, noisy_model

seeded = settings(derandomize=True, deadline=None, max_examples=40)
strings = st.lists(st.integers(1, len(PHONES)), min_size=1, max_size=7).map(tuple)
lexicons = st.lists(strings, min_size=1, max_size=30)
shapes = pytest.mark.parametrize("recipe", SHAPES)


def pairwise_costs(model, spoken, heard):
    return match(model, Strings.of([spoken] * len(heard)), Strings.of(heard)).costs


@shapes
@seeded
@given(lexicons, strings, st.integers(0, 5))
def test_the_fast_search_agrees_with_the_transducers(recipe, lexicon, spoken, count):
    fst = pytest.importorskip("pywrapfst")
    model = noisy_model(recipe)
    graph = fst.compose(heard_phones(model, spoken), compiled(lexicon_transducer(lexicon, np.arange(len(lexicon)) + 1)))
    composed = {word - 1: cost for (word,), cost in best_strings(graph, len(lexicon))}
    search = query(model, spoken)
    found, costs = search.nearest(Trie.of(lexicon), count)
    assert len(found) >= min(count or len(lexicon), len(lexicon))
    assert costs + search.least == pytest.approx([composed[place] for place in found], abs=0.01)
    assert costs + search.least == pytest.approx(sorted(composed.values())[: len(found)], abs=0.01)


@shapes
@seeded
@given(lexicons, strings, st.floats(0, 20))
def test_a_beam_loses_nothing_that_lies_within_it(recipe, lexicon, spoken, beam):
    model, extra = noisy_model(recipe), np.arange(len(lexicon), dtype=np.float32) % 3
    search = query(model, spoken)
    costs = pairwise_costs(model, spoken, lexicon) - search.least + extra
    found = set(search.within(Trie.of(lexicon), beam, extra=extra)[0].tolist())
    assert set(np.flatnonzero(costs < beam - 0.01)) <= found <= set(np.flatnonzero(costs < beam + 0.01))


@shapes
@seeded
@given(strings, strings)
def test_an_alignment_holds_both_strings(recipe, spoken, heard):
    spoken_names, heard_names = PHONEMES.decode(spoken), PHONEMES.decode(heard)
    pairs = match(noisy_model(recipe), Strings.of([spoken]), Strings.of([heard])).aligned(0, spoken_names, heard_names)
    assert tuple(a for a, _ in pairs if a) == spoken_names
    assert tuple(b for _, b in pairs if b) == heard_names


@seeded
@given(lexicons, st.dictionaries(st.integers(0, 20), st.lists(strings, max_size=2)), strings, st.integers(0, 4))
def test_an_edited_index_answers_as_a_new_one_does(strings, edits, spoken, count):
    lexicon = Lexicon(Entry(f"w{place // 2}", PHONEMES.decode(string)) for place, string in enumerate(strings))
    edited = {f"w{n}": tuple(Entry(f"w{n}", PHONEMES.decode(string)) for string in new) for n, new in edits.items()}
    changed = lexicon.copy()
    for word, entries in edited.items():
        changed.set_entries(word, entries)
    search = query(noisy_model("blend"), spoken)
    fresh = LexiconIndex.of(changed, PHONEMES).nearest(search, count, without="w0")
    assert LexiconIndex.of(lexicon, PHONEMES).with_edits(edited).nearest(search, count, without="w0") == fresh


@seeded
@given(strings)
def test_a_correction_is_the_best_path_of_the_whole_transducer(recognised):
    fst = pytest.importorskip("pywrapfst")
    model = noisy_model("levit")
    whole = confusion_transducer(model, all_contexts(np.ones((model.size, model.size), bool)), insert_once=True)
    ((best, _),) = best_strings(fst.shortestpath(fst.compose(compiled(chain(recognised)), compiled(whole))), 1)
    assert correct(model, Strings.of([recognised])) == [best]


@shapes
def test_a_model_survives_the_cache(recipe):
    model, spoken, heard = noisy_model(recipe), (1, 2, 3), [(1, 2, 3), (4, 1, 1, 5, 2), (3,)]
    restored = ConfusionModel.from_arrays(model.to_arrays())
    assert pairwise_costs(restored, spoken, heard).tolist() == pairwise_costs(model, spoken, heard).tolist()
