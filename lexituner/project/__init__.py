"""The project folder, its edits and its analysis: all that the window and the command line share."""
