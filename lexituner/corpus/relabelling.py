"""Undoing what the Montreal Forced Aligner does to words, by the phones that it aligned.

It looks up the parts of `l'homme` or `well-known` and writes them as one word. It writes both `us` and `US` as `us`.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from lexituner.corpus.corpus import PHONE, WORD, Corpus
from lexituner.corpus.sounds import sounds_of_labels
from lexituner.lexicon.entries import Lexicon, Phones, fold, fold_all
from lexituner.lexicon.phones import PhoneSet

Parts: TypeAlias = list[tuple[str, int]]
"""Words of the lexicon, each with its number of phones."""
_JOINTS = "'’-‐‑_"
_MOST_JOINTS = 6


def relabellings(corpus: Corpus, lexicon: Lexicon, phone_set: PhoneSet) -> dict[int, Parts]:
    """For each instance whose phones are not its label's, but a twin's or those of its parts: what it really is."""
    cases = defaultdict(list)
    for word, folded in zip(words := lexicon.words(), fold_all(words), strict=True):
        cases[folded].append(word)
    names = sounds_of_labels(corpus.phone_labels, phone_set)

    def readings(text: str, sounds: Phones) -> Iterator[Parts]:
        """The text as one word, or as a word up to a joint and then the rest. The joint goes with either or neither."""
        joints = [found.start() for found in re.finditer(f"[{re.escape(_JOINTS)}]", text[1:-1])][:_MOST_JOINTS]
        cuts = [
            (text, ""),
            *((text[: at + 1 + a], text[at + 1 + b :]) for at in joints for a, b in ((1, 1), (0, 0), (0, 1))),
        ]
        for head, rest in cuts:
            for word in sorted(cases.get(fold(head), []), key=lambda word: word != lexicon.find(head)):
                for own in map(phone_set.sounds_of, lexicon.pronunciations(word)):
                    if not rest and own == sounds:
                        yield [(word, len(own))]
                    elif (
                        rest and own == sounds[: len(own)] and (later := next(readings(rest, sounds[len(own) :]), None))
                    ):
                        yield [(word, len(own)), *later]

    found: dict[int, Parts] = {}
    for label, text in enumerate(corpus.word_labels):
        own = lexicon.find(text)
        if len(cases.get(fold(text), [])) < 2 and (own or not 0 < sum(map(text.count, _JOINTS)) <= _MOST_JOINTS):
            continue
        known: dict[Phones, Parts | None] = {}
        for instance in corpus.instances_labelled(label).tolist():
            first, count = corpus.words[["first", "count"]][instance].tolist()
            sounds = tuple(names[each] for each in corpus.phones["label"][first : first + count].tolist())
            if sounds not in known:
                known[sounds] = next(readings(text, sounds), None)
            if (parts := known[sounds]) and parts != [(own, count)]:
                found[instance] = parts
    return found


def relabelled(corpus: Corpus, changes: dict[int, Parts]) -> Corpus:
    if not changes:
        return corpus
    sizes = np.ones(len(corpus.words), np.int64)
    sizes[list(changes)] = [len(parts) for parts in changes.values()]
    words, rows = np.array(np.repeat(corpus.words, sizes), WORD), np.cumsum(sizes) - sizes
    phones, labels = np.array(corpus.phones, PHONE), {word: label for label, word in enumerate(corpus.word_labels)}
    for instance, parts in changes.items():
        first = int(corpus.words["first"][instance])
        for row, (word, count) in enumerate(parts, rows[instance]):
            times = phones["start"][first], phones["end"][first + count - 1]
            words[row] = words["recording"][row], labels.setdefault(word, len(labels)), *times, first, count
            first += count
    phones["word"] = np.repeat(np.arange(len(words)), words["count"])
    used, words["label"] = np.unique(words["label"], return_inverse=True)
    spellings = list(labels)
    return replace(corpus, word_labels=[spellings[label] for label in used.tolist()], words=words, phones=phones)
