"""The steps from a user's files to scores, and the snapshot that they make."""
