"""The pages beside the review: history, problems, and batches of edits."""
