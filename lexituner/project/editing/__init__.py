"""Each kind of edit, as a function from the present state to a `Draft`; and writing edits back to their files."""
