"""A candidate from the project's own spelling table or G2P program."""

from lexituner.proposals.candidates import SOURCES, ProposalSource

SOURCES.register(ProposalSource("your rules", seeds=lambda context: [context.sounded]), order=6)
