"""The sounds of the language, and their minimal pairs."""

from lexituner.gui.page import Context, Page, PageKind, add_page


def _sounds(context: Context) -> Page:
    from lexituner.gui.phonetics.sounds import SoundsPage

    return SoundsPage(context)


def _pairs(context: Context) -> Page:
    from lexituner.gui.phonetics.pairs import PairsPage

    return PairsPage(context)


add_page(PageKind("sounds", "Sounds", _sounds, text="Sounds of the &language", keys=("Ctrl+Shift+A",), order=13))
add_page(PageKind("pairs", "Pairs", _pairs, text="&Minimal pairs", keys=("Ctrl+Shift+G",), order=14))
