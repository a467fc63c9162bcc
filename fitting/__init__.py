"""Fits the weights in resources/weights/ to speech with answer keys. See "Fitting the weights" in docs/methods.md."""
