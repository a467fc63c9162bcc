"""Running steps: their order, cache keys, progress, cancelling and resuming. It knows nothing of speech."""
