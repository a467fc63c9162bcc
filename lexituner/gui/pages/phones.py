"""Any phone or triphone, with the instances that stand out."""

from lexituner.gui.page import Context, Page, PageKind, add_page


def _make(context: Context) -> Page:
    from lexituner.gui.inspect.phones import PhonesPage

    return PhonesPage(context)


add_page(PageKind("phones", "Phones", _make, text="&Phones and triphones", keys=("Ctrl+Shift+P",), order=11))
