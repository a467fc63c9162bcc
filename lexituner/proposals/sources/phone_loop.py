"""Candidates from the audio: each instance as a phone loop decodes it (Williams and Renals, 1998, section 4.2)."""

from lexituner.proposals.candidates import SOURCES, ProposalSource

SOURCES.register(ProposalSource("phone loop", seeds=lambda context: context.decodings), order=2)
