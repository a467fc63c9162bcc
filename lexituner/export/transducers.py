"""Writing a project's transducers as OpenFst text."""

from pathlib import Path

import numpy as np

from lexituner.confusion.finder import Finder
from lexituner.confusion.model import contexts_of
from lexituner.confusion.transducers import all_contexts, confusion_transducer, lexicon_transducer
from lexituner.formats.openfst import Transducer, arcs_of, write_symbols, write_transducer
from lexituner.progress import Progress
from lexituner.review.recogniser import Recogniser

_MOST_ARCS, _DEAREST_IN_CONTEXT = 64**3, 7.0


def export_transducers(finder: Finder, recogniser: Recogniser | None, folder: Path, progress: Progress) -> list[Path]:
    """Symbol tables, P, L and C, and Levit's two transducers if there is speech to learn them from."""
    phonemes, entries = finder.index.phonemes, list(finder.index)
    numbers = {word: number for number, word in enumerate(dict.fromkeys(entry.word for entry in entries), 1)}
    written = [folder / "phones.syms", folder / "words.syms"]
    phones, words = write_symbols(written[0], phonemes.names[1:]), write_symbols(written[1], list(numbers))

    def write(name: str, transducer: Transducer, inputs: list[str], outputs: list[str]) -> None:
        written.append(folder / f"{name}.fst.txt")
        write_transducer(written[-1], transducer, inputs, outputs)
        progress.update((len(written) - 2) / 5)

    strings = [phonemes.encode(entry.phones) for entry in entries]
    write("lexicon", lexicon_transducer(strings, np.array([numbers[entry.word] for entry in entries])), phones, words)
    labels, costs = list(numbers.values()), [finder.language.cost([word]) for word in numbers]
    write("frequencies", Transducer(arcs_of(0, 0, labels, labels, costs), np.array([0])), words, words)

    # With tones there are too many triples of phones, so only the pairs that the lexicon has may follow each other.
    size = len(phonemes.names)
    follows = np.full((size, size), size**3 <= _MOST_ARCS)
    follows[*contexts_of(phonemes.pack(entry.phones for entry in entries))[:, 1:].T] = True
    contexts = all_contexts(follows)
    models = {"confusion": finder.model}
    if recogniser and recogniser.observations:
        models |= {"distortion": recogniser.distortion, "correction": recogniser.correction}
    for name, model in models.items():
        dearest = _DEAREST_IN_CONTEXT if model.has_context else 100.0
        write(
            name,
            confusion_transducer(model, contexts, dearest=dearest, insert_once=name == "correction"),
            phones,
            phones,
        )
    return written
