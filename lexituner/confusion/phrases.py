"""Collisions across word boundaries: W ∘ P⁻¹ ∘ C ∘ P ∘ L (Fosler-Lussier et al., 2002, equation 3), by pywrapfst.

Composing with a whole lexicon in a loop takes far too long. So the trie search first picks the likeliest words for each
stretch of the pronunciation, and only those go into P.
"""

from dataclasses import replace
from typing import TypeAlias

import numpy as np

from lexituner.arrays import Strings
from lexituner.confusion.finder import Collision, Finder, check_length
from lexituner.confusion.phonemes import Coded
from lexituner.confusion.transducers import best_strings, heard_phones, lexicon_transducer
from lexituner.confusion.trie import Query
from lexituner.formats.openfst import compiled, pywrapfst
from lexituner.lexicon.entries import Phones

Word: TypeAlias = tuple[str, Phones]

LONGEST_PHRASE, MOST_PHRASES = 60, 1000
_LONGEST_WORD = 16
_WORDS_PER_STRETCH, _STRETCH_BEAM = 12, 13.0
_MAX_ARC_COST, _PATH_BEAMS = 12.0, (8.0, 11.0, 14.0)
_RESCORED = 80


def find_phrases(
    finder: Finder, word: str, phones: Phones, limit: int = 20, *, singles: bool = False
) -> list[Collision]:
    """Strings of other words that cover the whole pronunciation, likeliest first; with `singles`, single words too.

    Paths are found under word frequencies, and then scored again with the language model's longer n-grams.
    """
    pywrapfst()  # Its absence is told even where no path would be found.
    check_length(phones, LONGEST_PHRASE)
    limit = min(limit or MOST_PHRASES, MOST_PHRASES)
    encode, language = finder.index.phonemes.encode, finder.language
    spoken = encode(phones)
    entries = _candidates(finder, word, spoken, max(_WORDS_PER_STRETCH, limit // 10))
    paths = _paths(finder, spoken, entries, limit) if entries else {}
    parts = {text: [other for other, _ in path] for text, path in paths.items()}
    rivals = {text: tuple(phone for _, each in path for phone in each) for text, path in paths.items()}
    found = finder.describe(word, phones, list(rivals.items()))
    if singles:
        found += finder.preview(word, phones, _RESCORED + limit)
    weighed = [
        each
        if each.homophone and each.word not in parts
        else replace(each, score=round(each.score - language.cost(parts.get(each.word, [each.word])), 4))
        for each in found
    ]
    return sorted(weighed, key=lambda each: -each.score)[:limit]


def _paths(finder: Finder, spoken: Coded, entries: list[Word], limit: int) -> dict[str, list[Word]]:
    """The best complete paths of two words or more, by their text. The beam is widened if it holds too few."""
    costs = np.array([finder.language.cost([word]) for word, _ in entries])
    strings = [finder.index.phonemes.encode(phones) for _, phones in entries]
    words = compiled(lexicon_transducer(strings, np.arange(len(entries)) + 1, costs, loop=True))
    graph = pywrapfst().compose(heard_phones(finder.model, spoken, dearest=_MAX_ARC_COST), words)
    paths: dict[str, list[Word]] = {}
    for beam in _PATH_BEAMS:
        for labels, _ in best_strings(graph.copy().prune(weight=beam), _RESCORED + 2 * limit):
            if len(path := [entries[label - 1] for label in labels]) > 1:
                paths.setdefault(" ".join(word for word, _ in path), path)
        if len(paths) >= 2 * limit:
            break
    return paths


def _candidates(finder: Finder, word: str, spoken: Coded, count: int) -> list[Word]:
    """The entries of about the `count` likeliest other words for each stretch of the spoken phones."""
    channel = finder.model.channel(Strings.of([spoken]))
    rows = channel.rows(0)
    found: dict[Word, None] = {}
    # Position 0 is the left edge, and goes with the first phone.
    for start in (0, *range(2, len(rows))):
        for end in range(max(start, 1) + 1, min(start + _LONGEST_WORD, len(rows)) + 1):
            stretch = Query(finder.model, channel, rows[start:end])
            near = finder.index.within(stretch, _STRETCH_BEAM, count, language=finder.language, without=word)
            found |= dict.fromkeys((each.word, each.phones) for each in near[: 2 * count])
    return list(found)
