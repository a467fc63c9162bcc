"""Writing a snapshot out: the report, alignments, posteriors and transducers."""
