"""Recordings, their word and phone intervals, and their posteriors."""
