"""Finding the places where a transcript does not say what is spoken."""
