"""From recordings and their text alone to a first dictionary."""
