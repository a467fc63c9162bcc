"""The page on which words are reviewed, one panel to a module."""
