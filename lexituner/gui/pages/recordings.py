"""Recordings ranked by fit, and any one of them from end to end."""

from lexituner.gui.page import Context, Page, PageKind, add_page


def _make(context: Context) -> Page:
    from lexituner.gui.inspect.recordings import RecordingsPage

    return RecordingsPage(context)


add_page(PageKind("recordings", "Recordings", _make, text="&Recordings", keys=("Ctrl+Shift+R",), order=10))
