"""From audio to posteriors, and from posteriors to alignments and phone strings."""
