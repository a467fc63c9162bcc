"""The pages. Every module here is imported when a project opens, and registers its own.

A page whose widgets are slow to import keeps them in a package of their own, and imports that when it is made.
"""
