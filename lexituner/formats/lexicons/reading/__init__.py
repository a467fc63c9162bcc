"""Working out which part of a line is the word and which the phones, and doubting the result."""
