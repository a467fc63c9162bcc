"""The page of the sounds of the language, and that of their minimal pairs."""
