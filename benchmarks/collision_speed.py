"""The time of a collision preview on all of CMUdict, beside plain composition and shortest paths in pywrapfst."""

import random
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pocketsphinx

from benchmarks.corpus import analysed_project, parser
from lexituner.cli.options import TableFormat
from lexituner.cli.output import print_table
from lexituner.confusion.phrases import find_phrases
from lexituner.confusion.risk import assess
from lexituner.confusion.transducers import best_strings, heard_phones, lexicon_transducer
from lexituner.confusion.trie import query
from lexituner.formats.openfst import compiled, pywrapfst
from lexituner.lexicon.entries import Entry
from lexituner.review.collisions import lexicon_finder

LIMIT = 20


def milliseconds(work: Callable[[Entry], object], entries: Sequence[Entry]) -> np.ndarray:
    """(entries, 2): on the clock, and of the processor, which other programs disturb less."""
    times = []
    for entry in entries:
        began = time.perf_counter(), time.process_time()
        work(entry)
        times.append((time.perf_counter() - began[0], time.process_time() - began[1]))
    return 1000 * np.array(times)


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--lexicon", type=Path, help="another lexicon, with the model from features")
    options.add_argument("--plain", type=int, default=9, help="how many queries go through plain composition")
    arguments = options.parse_args()
    finder = lexicon_finder(arguments.lexicon or Path(pocketsphinx.get_model_path("en-us/cmudict-en-us.dict")))
    index, entries = finder.index, list(finder.index)
    if not arguments.lexicon:
        learnt = analysed_project(arguments.corpus, arguments.work).collisions
        assert learnt.finder.index.phonemes.names == index.phonemes.names
        finder = replace(finder, model=learnt.finder.model)
    queries = random.Random(0).sample(entries, min(500, len(entries)))
    print(f"{len(entries):,} entries; the {LIMIT} likeliest collisions of entries drawn at random.\n")

    strings = [index.phonemes.encode(entry.phones) for entry in entries]
    lexicon = compiled(lexicon_transducer(strings, np.arange(len(entries)) + 1))
    answers = {}

    def plain(entry: Entry) -> None:
        graph = pywrapfst().compose(heard_phones(finder.model, index.phonemes.encode(entry.phones)), lexicon)
        answers[entry] = best_strings(pywrapfst().shortestpath(graph, nshortest=LIMIT), LIMIT)

    works: dict[str, tuple[Callable[[Entry], object], Sequence[Entry]]] = {
        "word preview": (lambda entry: finder.preview(entry.word, entry.phones, LIMIT), queries),
        "risk": (lambda entry: assess(finder, entry.word, entry.phones), queries),
        "phrase preview": (lambda entry: find_phrases(finder, entry.word, entry.phones, LIMIT), queries[:100]),
    }
    first = {name: milliseconds(work, queries[-1:])[0, 0] for name, (work, _) in works.items()}
    times = {name: milliseconds(*work) for name, work in works.items()}
    times["plain composition"] = milliseconds(plain, queries[: arguments.plain])
    rows = [
        [name, len(each), first.get(name), *np.percentile(each[:, 0], [50, 95, 100]), np.median(each[:, 1])]
        for name, each in times.items()
    ]
    print_table(["ms", "queries", "first call", "median", "95%", "longest", "median CPU"], rows, TableFormat.TABLE)

    ratios = times["plain composition"][:, 0] / times["word preview"][: arguments.plain, 0]
    print(f"\nOn the same queries, the word preview is {np.median(ratios):,.0f} times faster at the median.")
    agreed = 0
    for entry, paths in answers.items():
        search = query(finder.model, index.phonemes.encode(entry.phones))
        fast = search.nearest(index.trie, LIMIT)[1][: len(paths)] + search.least
        agreed += np.allclose(fast[:2], [cost for _, cost in paths][:2], atol=1e-3)
    print(f"The two cheapest costs agree in {agreed} of {len(answers)}.")


if __name__ == "__main__":
    main()
