"""Candidates from the spelling: the guesses of the G2P model, for which the word's own entries are left out."""

from lexituner.proposals.candidates import SOURCES, ProposalSource

SOURCES.register(ProposalSource("spelling", seeds=lambda context: context.g2p_guesses), order=1)
