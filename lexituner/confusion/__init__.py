"""Phone confusion models, and the collisions between words that they predict."""
