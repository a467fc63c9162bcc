"""Following a transcript through its audio, as one search for the best path."""

from typing import NamedTuple

import numpy as np

from lexituner.alignment.cepstra import spliced
from lexituner.alignment.decoder import best_path
from lexituner.alignment.graph import Arcs, Costs, Kind
from lexituner.alignment.model import STATES, AlignerModel
from lexituner.alignment.speech import TranscribedSpeech
from lexituner.arrays import BoolArray, FloatArray, IntArray

_MOST_SKIPPED = 0.25
"""A right transcript passes over a twentieth of its states, and a wrong one over a third."""
_FEWEST_WORDS = 5


class SpokenWords(NamedTuple):
    """The words of a path: their places in the transcript, and their frames `starts:ends` of the path.

    `fits` sums the fit of a word's frames, less the cost of the states that it passes over. `states` counts those of
    its phones, and `skipped` those that got no frame. `extra` counts the frames of speech that its pronunciation lacks,
    and `aside` those of untranscribed speech before it.
    """

    places: IntArray
    starts: IntArray
    ends: IntArray
    fits: FloatArray
    states: IntArray
    skipped: IntArray
    extra: IntArray
    aside: IntArray

    @property
    def unread(self) -> BoolArray:
        """Which words have no pronunciation."""
        return np.logical_not(self.states)

    @property
    def matched(self) -> BoolArray:
        """Which words sound like their pronunciation."""
        return (self.fits > 0) & ~self.unread

    @property
    def are_others(self) -> bool:
        """Whether other words are spoken. A wrong text is squeezed together to make room for what is really said.

        A few words prove nothing, since they may all be names with wrong entries.
        """
        read = ~self.unread
        squeezed = self.skipped.sum() > _MOST_SKIPPED * self.states.sum()
        return bool(read.sum() >= _FEWEST_WORDS and squeezed and self.fits[read].sum() < 0)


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
        entered = (np.diff(self.nodes[inside], prepend=-1) != 0) | (np.diff(owners, prepend=-1) != 0)

        def count(frames: BoolArray) -> IntArray:
            return np.bincount(owners[frames], minlength=len(places))

        states = STATES * count(entered & (kinds == Kind.LAST))
        skipped = states - count(entered & (kinds >= Kind.FIRST) & (kinds <= Kind.LAST))
        fits = np.bincount(owners, self.fits[inside], len(places)) - Costs().state_left_out * skipped.astype(float)
        starts, extra = inside[firsts], count((kinds == Kind.LEAD) | (kinds == Kind.EXTRA))
        aside = np.diff(np.cumsum(self.kinds == Kind.ASIDE)[starts], prepend=0)
        return SpokenWords(places, starts, starts + lengths, fits, states, skipped, extra, aside)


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
        still, arcs = speech.cepstra.still(number, frames.start, frames.stop), Arcs.of(costs)
        found = best_path(
            graph, arcs, model.mixtures, vectors, beam=beam, starts=starts, open_end=open_end, still=still
        )
        if found is None:
            return None
        path, fits = found
        return Path(frames.start, nodes[path], graph.kinds[path], words.start + places[path], fits, cepstra)
