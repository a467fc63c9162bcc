"""What is wrong across many entries at once: rewrite rules, and finding them in a lexicon and its speech."""
