"""One module for each confidence measure. Each registers itself in `scoring.confidence.MEASURES`."""
