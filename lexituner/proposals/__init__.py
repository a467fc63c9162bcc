"""Sources of candidate pronunciations, their evaluation, and schemes for deciding on them."""
