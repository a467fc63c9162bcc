"""The alignment formats. Every module here is imported, and registers its own."""
