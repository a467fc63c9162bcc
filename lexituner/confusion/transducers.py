"""The transducers that define a collision, W ∘ P⁻¹ ∘ C ∘ P ∘ L (Fosler-Lussier et al.), and their composition."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray, Strings, Table
from lexituner.confusion.correction import single_insertions
from lexituner.confusion.model import IMPOSSIBLE, PHONE, RIGHT, ConfusionModel, as_costs, context_keys, contexts_of
from lexituner.confusion.phonemes import Coded
from lexituner.confusion.trie import Trie
from lexituner.formats.openfst import Transducer, arcs_of, compiled, pywrapfst

_CHUNK = 2000


def lexicon_transducer(
    strings: Sequence[Coded], words: IntArray, costs: FloatArray | None = None, *, loop: bool = False
) -> Transducer:
    """P, from phones to `words` (numbered from 1). With `loop` it reads words in a row, and `costs` make it P ∘ L."""
    trie = Trie.of(strings)
    parents, phones = trie.branches()
    end = 0 if loop else len(parents) + 1
    leaving = arcs_of(trie.ends(), end, 0, words[trie.order], 0.0 if costs is None else costs[trie.order])
    return Transducer(np.append(arcs_of(parents, np.arange(len(parents)) + 1, phones, 0), leaving), np.array([end]))


def all_contexts(follows: BoolArray) -> IntArray:
    """The contexts of all strings in which phone b comes after phone a only if `follows[a, b]`. 0 is the edge."""
    contexts = np.argwhere(follows[:, :, None] & follows)
    return contexts[(contexts[:, 1] > 0) | (contexts[:, 0] == 0)]


def confusion_transducer(
    model: ConfusionModel, contexts: IntArray, *, dearest: float = IMPOSSIBLE / 2, insert_once: bool = False
) -> Transducer:
    """C, from spoken to heard phones, for strings of these contexts; a context-free model's reads any string.

    As in Levit et al., a state is a pair: the phone that was read, and the one that must come next. Insertions loop
    there, or with `insert_once` lead on to a twin state. Arcs that cost more than `dearest` are left out.
    """
    size = model.size
    if model.has_context:
        contexts = np.unique(contexts, axis=0)
        before, after = contexts[:, 0] * size + contexts[:, 1], context_keys(contexts, RIGHT, size)
    else:
        contexts = np.outer(np.arange(size), PHONE)
        before = after = np.zeros(size, np.int64)
    pairs, first = np.unique(after, return_index=True)
    states = np.arange(len(pairs)) + 1
    twins = states + len(pairs) * insert_once
    sources = np.where(contexts[:, 1] > 0, twins[np.minimum(pairs.searchsorted(before), len(pairs) - 1)], 0)
    targets = states[pairs.searchsorted(after)]

    parts = []
    for start in range(0, len(contexts), _CHUNK):
        chunk = contexts[start : start + _CHUNK]
        emit = as_costs(model.probabilities(chunk)[0]) if insert_once else model.costs(chunk)[0]
        rows, outputs = np.nonzero(emit <= dearest)
        parts.append(
            arcs_of(sources[start + rows], targets[start + rows], chunk[rows, 1], outputs, emit[rows, outputs])
        )
    insert = model.costs(contexts[first])[1]
    if insert_once:
        insert = as_costs(single_insertions(model.probabilities(contexts[first])[1]))
    rows, phones = np.nonzero((insert <= dearest) & ((np.arange(size) > 0) | insert_once))
    parts.append(arcs_of(states[rows], twins[rows], 0, phones, insert[rows, phones]))
    return Transducer(_one_phone_each(np.concatenate(parts), model, twins[-1] + 1), twins[pairs % size == 0])


def heard_phones(model: ConfusionModel, spoken: Coded, *, dearest: float = IMPOSSIBLE / 2) -> Any:
    """W ∘ P⁻¹ ∘ C: the weighted graph of all that may be heard for a pronunciation."""
    confusions = confusion_transducer(model, contexts_of(Strings.of([spoken])), dearest=dearest)
    return pywrapfst().compose(compiled(chain(spoken)), compiled(confusions)).project("output").arcsort("olabel")


def chain(labels: Coded) -> Transducer:
    """An acceptor of just this string."""
    steps = np.arange(len(labels))
    return Transducer(arcs_of(steps, steps + 1, labels, labels), np.array([len(labels)]))


def best_strings(graph: Any, count: int) -> list[tuple[Coded, float]]:
    """The cheapest different output strings of a graph's complete paths, with their costs. The graph is used up."""
    fst = pywrapfst()
    paths = fst.shortestpath(graph.project("output").rmepsilon(), nshortest=count, unique=True)
    found: list[tuple[Coded, float]] = []
    waiting: list[tuple[int, Coded, float]] = [(paths.start(), (), 0.0)] if paths.num_states() else []
    while waiting:
        state, labels, cost = waiting.pop()
        if (final := float(paths.final(state))) < np.inf:
            found.append((labels, cost + final))
        for arc in paths.arcs(state):
            waiting.append((arc.nextstate, (*labels, arc.olabel) if arc.olabel else labels, cost + float(arc.weight)))
    return sorted(found, key=lambda path: path[1])


def _one_phone_each(arcs: Table, model: ConfusionModel, free: int) -> Table:
    """Split each arc that outputs several phones into a chain, through new states numbered from `free`."""
    parts = [arcs]
    while len(long := np.flatnonzero(arcs["output"] >= model.size)):
        shorter, last = model.longer[arcs["output"][long] - model.size].T
        between = free + np.arange(len(long))
        parts.append(arcs_of(between, arcs["target"][long], 0, last))
        arcs["target"][long], arcs["output"][long] = between, shorter
        free += len(long)
    return np.concatenate(parts)
