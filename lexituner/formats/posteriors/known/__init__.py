"""The formats of posteriors. Every module here is imported, and registers its own."""
