"""Pronunciation probabilities estimated from the speech."""

from lexituner.gui.batch_page import BatchPage
from lexituner.gui.page import Context, PageKind, add_page, is_analysed
from lexituner.review import tuning

_ABOUT = (
    "Each spoken word's pronunciations, weighted by how often they are preferred. The likeliest has 1. "
    "If your lexicon's format has no probabilities, export to one that has."
)


class ProbabilitiesPage(BatchPage):
    origin = "probabilities"

    def __init__(self, context: Context) -> None:
        super().__init__(context, _ABOUT, reason_share=1.2)
        self.work_out()

    def work_out(self) -> None:
        empty = "The probabilities are up to date."
        self.fill("Estimate probabilities", lambda snapshot, _: tuning.reweighings(snapshot), empty)


add_page(
    PageKind(
        "probabilities",
        "Probabilities",
        ProbabilitiesPage,
        menu="Tools",
        text="Estimate &probabilities…",
        when=is_analysed,
        order=12,
        fresh=True,
    )
)
