"""Questions to a snapshot: suspects, evidence, collisions and batches of edits."""
