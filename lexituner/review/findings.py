"""Whether the recordings support a candidate, contradict it or cannot decide, in plain words."""

from typing import Literal, NamedTuple

from lexituner.proposals.search import Proposal
from lexituner.wording import counted

_CLEAR_GAIN, _CLEAR_LOSS = 4.0, -2.0
"""Nats per instance."""


class Finding(NamedTuple):
    kind: Literal["supports", "contradicts", "undecided"]
    text: str


def finding_of(proposal: Proposal | None, best: Proposal | None = None) -> Finding:
    """For a word that has an entry to hold the candidate against. `best` is the first of the word's proposals."""
    if proposal is None or not proposal.instances:
        return Finding("undecided", "The recordings cannot decide: no instance can be judged.")
    wins, count, is_likely = proposal.wins, proposal.instances, proposal.probability >= 0.5
    tally = f"it fits better than the entry in {wins:,} of {counted(count, 'instance')}."
    if best and proposal.gain > 0 and _is_outdone(proposal, best):
        return Finding("undecided", "This fits the recordings better than the entry, but another proposal is likelier.")
    if 2 * wins >= count and (is_likely or proposal.gain >= _CLEAR_GAIN):
        return Finding("supports", f"The recordings support this: {tally}")
    if wins >= 2 and is_likely and proposal.replaces is None:
        return Finding("supports", f"The recordings support this as a variant: {tally}")
    if 4 * wins <= count and not proposal.gain > _CLEAR_LOSS:
        return Finding("contradicts", f"The recordings contradict this: {tally}")
    return Finding("undecided", f"The recordings cannot decide: {tally}")


def _is_outdone(proposal: Proposal, best: Proposal) -> bool:
    """The gains count too, since a typed candidate's probability is held against the entry alone."""
    return best.gain >= proposal.gain + _CLEAR_GAIN or proposal.probability < 0.5 <= best.probability
