"""Confidence measures, triphone z-scores and the ranking of suspects."""
