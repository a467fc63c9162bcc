"""Getting in: the start page, and choosing a project's files."""
