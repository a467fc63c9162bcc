"""What a tuning scheme would change."""

from lexituner.gui.batch_page import BatchPage
from lexituner.gui.page import Context, PageKind, add_page, is_analysed
from lexituner.gui.widgets.controls import choice, label
from lexituner.review import tuning


class TunePage(BatchPage):
    origin = "tune"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.schemes = choice("Scheme", {name: name for name in tuning.SCHEMES}, self.work_out)
        self.top.insertWidget(0, label("Scheme", "heading"))
        self.top.insertWidget(1, self.schemes)
        self.work_out()

    def work_out(self) -> None:
        scheme = self.schemes.currentData()
        notes = evidence.notes if (evidence := self.session.evidence) else []
        self.about.setText(" ".join([tuning.SCHEMES[scheme], "Words that you have settled are left alone.", *notes]))
        self.fill(
            f"Tune by {scheme}",
            lambda snapshot, progress: tuning.plan(snapshot, scheme, progress),
            "This scheme would change nothing.",
        )


add_page(
    PageKind(
        "tune",
        "Tune",
        TunePage,
        menu="Tools",
        text="&Tune the lexicon…",
        keys=("Ctrl+T",),
        when=is_analysed,
        order=10,
        fresh=True,
    )
)
