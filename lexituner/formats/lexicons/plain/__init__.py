"""What the formats share that have an entry to a line, and white space between its fields."""
