"""Pronunciations that the speech never prefers."""

from lexituner.gui.batch_page import BatchPage
from lexituner.gui.page import Context, PageKind, add_page, is_analysed
from lexituner.review import tuning


class UnusedVariantsPage(BatchPage):
    origin = "unused"

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Pronunciations that no instance prefers, of words said often enough to tell.")
        self.work_out()

    def work_out(self) -> None:
        empty = "Every variant that can be judged is in use."
        self.fill("Remove unused variants", lambda snapshot, _: tuning.unused_variants(snapshot), empty)


add_page(
    PageKind(
        "unused_variants",
        "Unused variants",
        UnusedVariantsPage,
        menu="Tools",
        text="Remove &unused variants…",
        when=is_analysed,
        order=11,
        fresh=True,
    )
)
