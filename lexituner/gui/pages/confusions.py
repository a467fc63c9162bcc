"""The confusion model. The Tools menu has a command for each of its views."""

from lexituner.gui.page import Context, Page, PageKind, add_page


def _make(context: Context) -> Page:
    from lexituner.gui.confusion.page import ConfusionsPage

    return ConfusionsPage(context)


add_page(PageKind("confusions", "Confusions", _make, menu=""))
