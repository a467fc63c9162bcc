"""What `formats.audio` needs for the files that libsndfile cannot be left to read alone."""
