"""Arrays on disk, digests of files, and locks."""
