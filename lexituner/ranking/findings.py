"""A candidate's probability and its tally, in plain words."""

from typing import Literal, NamedTuple

from lexituner.ranking.proposal import Proposal
from lexituner.ranking.suspects import FINE_BELOW, LIKELY
from lexituner.wording import counted


class Finding(NamedTuple):
    kind: Literal["supports", "contradicts", "undecided"]
    text: str


def finding_of(proposal: Proposal | None) -> Finding:
    """For a word that has an entry to hold the candidate against."""
    if proposal is None or not proposal.instances:
        return Finding("undecided", "The recordings cannot decide: no instance can be judged.")
    wins, count, chance = proposal.wins, proposal.instances, proposal.probability
    when = f", mostly {proposal.when}" if proposal.when else ""
    tally = f"it fits better in {wins:,} of {counted(count, 'instance')}{when}."
    if chance >= LIKELY:
        return Finding(
            "supports", f"Probably right{'' if proposal.replaces else ' as a variant'} ({chance:.0%}): {tally}"
        )
    if chance >= FINE_BELOW:
        return Finding("undecided", f"Perhaps right ({chance:.0%}): {tally}")
    if 2 * wins >= count:
        return Finding("undecided", f"Unlikely ({chance:.0%}), although {tally}")
    return Finding("contradicts", f"Unlikely ({chance:.0%}): {tally}")
