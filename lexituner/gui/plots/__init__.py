"""Figures with units, hover values and export, and the lanes that share a time axis."""
