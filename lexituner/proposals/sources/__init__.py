"""One module for each source of candidate pronunciations. Each registers itself in `proposals.candidates.SOURCES`."""
