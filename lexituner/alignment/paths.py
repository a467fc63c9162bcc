"""Following a transcript through its audio, as one search for the best path."""

from typing import NamedTuple

import numpy as np

from lexituner.alignment.cepstra import spliced
from lexituner.alignment.decoder import best_path
from lexituner.alignment.graph import Arcs, Costs, Kind
from lexituner.alignment.model import AlignerModel
from lexituner.alignment.speech import TranscribedSpeech
from lexituner.arrays import BoolArray, FloatArray, IntArray


class SpokenWords(NamedTuple):
    """The words of a path: their places in the transcript, and their frames `starts:ends` of the path.

    `fits` sums the fit of a word's frames. `unread` words have no pronunciation, `matched` ones sound like theirs, and
    `stretched` ones have speech that it lacks.
    """

    places: IntArray
    starts: IntArray
    ends: IntArray
    fits: FloatArray
    unread: BoolArray
    matched: BoolArray
    stretched: BoolArray


class Path(NamedTuple):
    """A stretch of an utterance that begins at its frame `start`.

    For each frame: its index in `WordNodes`, and that node's kind; the place in the transcript of its word, or in a gap
    of the next word; how much better it fits than speech at large, in nats; and its normalised cepstra.
    """

    start: int
    nodes: IntArray
    kinds: IntArray
    places: IntArray
    fits: FloatArray
    cepstra: FloatArray

    def until(self, frame: int) -> "Path":
        start, nodes, kinds, places, fits, cepstra = self
        return Path(start, nodes[:frame], kinds[:frame], places[:frame], fits[:frame], cepstra[:frame])

    def words(self) -> SpokenWords:
        inside = np.flatnonzero(self.kinds > Kind.WORD)
        places, firsts, lengths = np.unique(self.places[inside], return_index=True, return_counts=True)
        kinds, owners = self.kinds[inside], np.repeat(np.arange(len(places)), lengths)
        fits = np.bincount(owners, self.fits[inside], len(places)).astype(float)
        extra = np.bincount(owners, (kinds == Kind.LEAD) | (kinds == Kind.EXTRA), len(places))
        unread, starts = kinds[firsts] == Kind.UNREAD, inside[firsts]
        return SpokenWords(places, starts, starts + lengths, fits, unread, (fits > 0) & ~unread, extra > 0)


class PathFinder:
    """Searches the utterances of `speech` with one model. It may be used from several threads.

    `trust` is what each different word pays, beyond the usual cost, for speech that its entry lacks.
    """

    def __init__(self, speech: TranscribedSpeech, model: AlignerModel, trust: FloatArray) -> None:
        self.speech, self.model, self._trust = speech, model, trust
        self._mixtures = speech.nodes.mixtures(model.tying_for(speech.nodes.sounds))

    def search(
        self, number: int, frames: range, words: range, costs: Costs, beam: float, *, starts: int = 1, open_end: bool
    ) -> Path | None:
        """The best path of some of an utterance's words through some of its frames. See `best_path`."""
        speech, model = self.speech, self.model
        transcript = speech.transcripts[number][words.start : words.stop]
        graph, nodes, places = speech.nodes.graph(transcript, self._mixtures, self._trust)
        cepstra = speech.cepstra.normalised(number, frames.start, frames.stop)
        vectors = spliced(cepstra) @ model.projection
        found = best_path(graph, Arcs.of(costs), model.mixtures, vectors, beam=beam, starts=starts, open_end=open_end)
        if found is None:
            return None
        path, fits = found
        return Path(frames.start, nodes[path], graph.kinds[path], words.start + places[path], fits, cepstra)
