from PySide6.QtCore import Qt

from lexituner.gui.theme import LIGHT
from lexituner.gui.widgets.marked import _laid_out, outlying_phones


def test_phones_that_do_not_fit_keep_their_marked_one_in_view(qapp):
    phones = ("m", "a", "b", "a", "d", "i", "l", "i", "ʃ", "a", "n̩", "o")
    for place in (0, 10):
        layout = _laid_out(outlying_phones(phones, {place}), qapp.font(), 80.0, False, LIGHT)[0]
        (span,) = [each for each in layout.formats() if each.format.background().style() != Qt.BrushStyle.NoBrush]
        assert layout.text()[span.start : span.start + span.length] == phones[place]
        assert layout.text().startswith("…") == (place == 10) != span.format.fontUnderline()
