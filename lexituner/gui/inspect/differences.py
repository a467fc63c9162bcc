"""Where the project's alignments differ from another set."""

from PySide6.QtWidgets import QStackedWidget, QWidget

from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import button, column, label, row, tab_bar
from lexituner.gui.widgets.tables import Table
from lexituner.phonetics.comparison import Agreement, Comparison, Difference

_PLACES: list[Column[Difference]] = [
    Column("Word", lambda each: each.word),
    Column("Phone", lambda each: each.phone, width=6),
    Column("Recording", lambda each: each.recording, share=1.5),
    Column("ms apart", lambda each: each.apart_ms, ",.0f"),
]
_PHONES: list[Column[Agreement]] = [
    Column("Phone", lambda each: each.phone),
    Column("Instances", lambda each: each.instances, ",d"),
    Column("Mean ms", lambda each: each.mean_ms, ".1f", about="Between the two sets' boundaries"),
    Column("Within 20 ms", lambda each: each.within_20_ms, ".0%"),
]


class Differences(QWidget):
    """It is hidden until there is a comparison."""

    def __init__(self) -> None:
        super().__init__()
        self.comparison: Comparison | None = None
        self.places = Table("Differences", _PLACES, empty="The two agree on every boundary.")
        self.phones, self.summary, both = (
            Table("Agreement by phone", _PHONES),
            label(role="muted", wrap=True),
            QStackedWidget(),
        )
        both.addWidget(self.places)
        both.addWidget(self.phones)
        tabs = tab_bar("Comparison", ["Worst places", "By phone"], lambda: both.setCurrentIndex(tabs.currentIndex()))
        self.end = button("End", lambda: self.present(None))
        self.setLayout(
            column(row(tabs, None, self.end, margin=2), both, row(self.summary, margin=6), spacing=0, grow=both)
        )
        self.hide()

    def present(self, comparison: Comparison | None) -> None:
        self.comparison = comparison
        self.places.set_rows(comparison.places if comparison else [], keep_place=True)
        self.phones.set_rows(comparison.phones if comparison else [], keep_place=True)
        self.summary.setText(comparison.summary if comparison else "")
        self.setVisible(comparison is not None)
