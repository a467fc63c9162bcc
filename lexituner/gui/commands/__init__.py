"""The commands, a module for each menu. Every module here is imported, and registers its own."""
