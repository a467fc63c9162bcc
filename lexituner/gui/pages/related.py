"""The last fix, carried over to the word's inflections and compounds."""

from lexituner.gui.batch_page import BatchPage
from lexituner.gui.page import Context, PageKind, add_page
from lexituner.review import tuning


class RelatedPage(BatchPage):
    origin = "related"

    def __init__(self, context: Context) -> None:
        fix = context.session.last_fix
        assert fix is not None
        super().__init__(context, f"The fix to “{fix.word}”, carried over to its inflections and compounds.")
        self._fix, self.sources = fix, {fix.word}
        self.work_out()

    def work_out(self) -> None:
        fix, empty = self._fix, "No related word needs this fix, or it has been undone."
        self.fill(f"Fix as in {fix.word}", lambda snapshot, _: tuning.related(snapshot, fix), empty)


add_page(PageKind("related", "Related words", RelatedPage, menu="", fresh=True))
