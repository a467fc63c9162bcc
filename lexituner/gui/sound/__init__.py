"""Playing speech, and turning it into what is drawn."""
