"""The widgets of the pages for looking at any recording, phone or speaker."""
