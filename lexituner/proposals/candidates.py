"""What a source of candidate pronunciations is, what it is told about a word, and the registry of sources."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from lexituner.acoustics.windows import Windows
from lexituner.arrays import FloatArray
from lexituner.corpus.sounds import SoundNumbers
from lexituner.lexicon.entries import Phones
from lexituner.registry import Registry
from lexituner.scoring.spoken_forms import SpokenForms

Sounds: TypeAlias = tuple[int, ...]
"""A pronunciation as sound numbers of the posteriors. It has no stress or tone."""


class SearchContext(NamedTuple):
    """What a source knows of the word for which candidates are sought."""

    word: str
    present: Sequence[Phones]
    """The word's pronunciations in the lexicon. A word that the lexicon lacks has none."""
    numbers: SoundNumbers
    """`numbers.of(phones)` gives `Sounds`, and `numbers.named(sounds)` their names."""
    windows: Windows
    """The posteriors around the instances on which candidates are tested."""
    g2p_guesses: Sequence[Sounds]
    decodings: Sequence[Sounds]
    """The phone loop's result for each of the instances."""
    support: Callable[[FloatArray], FloatArray]
    """Turns (candidates, instances) path scores into (candidates,) log odds against the present pronunciations."""
    spoken: SpokenForms
    """The pronunciations of all the corpus's words."""
    sounded: Sounds = ()
    """What the project's spelling table or G2P program makes of the word."""


class Neighbours(NamedTuple):
    """Different strings, and their (strings, instances) scores as `viterbi.path_scores` gives them."""

    strings: Sequence[Sounds]
    path_scores: FloatArray


@dataclass(frozen=True)
class ProposalSource:
    """A way to come by candidates. `name` is shown in the `source` column of each proposal that it found.

    A source has one or both of two functions. `seeds(context)` is called once, at the start of a search.
    `neighbours(context, sounds)` is called for the current pronunciation, and then for the best candidate of each
    round. The search drops strings that are empty, already present or not writable in the lexicon's phones, ranks the
    rest, and gives them stress or tone.

    Results are cached and searches run in several processes, so both must depend on their arguments alone.
    """

    name: str
    seeds: Callable[[SearchContext], Iterable[Sounds]] | None = None
    neighbours: Callable[[SearchContext, Sounds], Neighbours] | None = None


SOURCES = Registry[ProposalSource]("proposal source", "lexituner.proposals.sources")
