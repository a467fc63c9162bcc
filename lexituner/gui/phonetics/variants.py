"""Each variant's share, by speaker or by a column of the user's table of speakers."""

from PySide6.QtWidgets import QWidget

from lexituner.gui.page import Context
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import button, choice, column, field, label, row, set_options
from lexituner.gui.widgets.dialogs import choose_file
from lexituner.gui.widgets.tables import Table
from lexituner.lexicon.entries import fold
from lexituner.phonetics.shares import Share, read_speakers, shares

_BY_SPEAKER = {"": "Speaker"}
_BAR = 20
_COLUMNS: list[Column[Share]] = [
    Column("Word", lambda each: each.word),
    Column("Group", lambda each: each.group),
    Column("Pronunciation", lambda each: " ".join(each.pronunciation), share=1.6),
    Column("Instances", lambda each: each.instances, ",d"),
    Column("Of", lambda each: each.out_of, ",d", 5),
    Column("Share", lambda each: each.share, ".0%"),
    Column("", lambda each: "", share=1.6, show=lambda each: "▮" * round(_BAR * each.share), about="Share, as a bar"),
]


class VariantShares(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._session, self._groups, self._shares = context.session, dict[str, dict[str, str]](), list[Share]()
        self.table = Table("Shares of the variants", _COLUMNS, empty="Counting…")
        self.table.opened.connect(lambda each: context.show_word(each.word))
        self.by, self.filter = (
            choice("Group by", _BY_SPEAKER, self.refresh),
            field("Find a word", "Find a word", self._list),
        )
        tools = row(
            self.filter,
            label("Group by"),
            self.by,
            button("Table of speakers…", self._choose),
            margin=6,
            grow=self.filter,
        )
        self.setLayout(column(tools, self.table, spacing=0))

    def refresh(self) -> None:
        def take(found: list[Share]) -> None:
            self._shares = found
            self._list()

        if self._session.evidence:
            groups = self._groups.get(self.by.currentData())
            self._session.ask(self, "shares", lambda snapshot, _: shares(snapshot, (), groups), take)
        else:
            self.table.set_rows([], empty=self._session.why_no_evidence())

    def _list(self) -> None:
        wanted = fold(self.filter.text().strip())
        found = [each for each in self._shares if fold(each.word).startswith(wanted)]
        self.table.set_rows(found, empty=f"No {'such ' * bool(wanted)}word is said in more than one way.")

    def _choose(self) -> None:
        def take(groups: dict[str, dict[str, str]]) -> None:
            self._groups = groups
            set_options(self.by, _BY_SPEAKER | {name: name for name in groups})
            self.by.setCurrentIndex(0)
            self.by.setCurrentIndex(min(len(groups), 1))

        if (corpus := self._session.corpus) and (path := choose_file(self, "A table with a row for each speaker")):
            speakers = corpus.speakers
            tasks().run(self, "speakers", lambda _: read_speakers(path, speakers), take)
