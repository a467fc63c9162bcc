"""What the aligned speech shows of the language: its phones as said, their measurements, pairs and best clips."""
