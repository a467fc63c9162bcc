"""Speakers ranked by fit."""

from lexituner.gui.page import Context, Page, PageKind, add_page


def _make(context: Context) -> Page:
    from lexituner.gui.inspect.speakers import SpeakersPage

    return SpeakersPage(context)


add_page(PageKind("speakers", "Speakers", _make, text="&Speakers", keys=("Ctrl+Shift+K",), order=12))
