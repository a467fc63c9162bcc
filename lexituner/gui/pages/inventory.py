"""The project's phones, to add to, rename, merge and split."""

from collections.abc import Callable

from PySide6.QtWidgets import QFormLayout

from lexituner.gui.page import Context, Page, PageKind, add_page
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import action, button, column, field, label, row
from lexituner.gui.widgets.dialogs import Dialog, confirm
from lexituner.gui.widgets.tables import Table
from lexituner.lexicon.edits import Change
from lexituner.project.editing.inventory import split_off
from lexituner.review.phonology.inventory import Phone, inventory, question_about
from lexituner.wording import counted

_COLUMNS: list[Column[Phone]] = [
    Column("Phone", lambda phone: phone.name, width=9),
    Column("Uses", lambda phone: phone.uses, ",d", 9, about="How often it stands in an entry"),
    Column("Not yet heard, so scored as", lambda phone: phone.scored_as, width=24),
    Column("Examples", lambda phone: phone.examples, share=3),
]
_CONDITIONS = {
    "after": ("Only a&fter", "Phones; # is the word's edge"),
    "before": ("Only &before", "Phones; # is the word's edge"),
    "spelling": ("Only if &spelt", "A regular expression, such as ch|^c"),
}


class InventoryPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.table = Table("Phones", _COLUMNS, empty="Counting the phones…")
        ways = {"Add…": ("A", self.add), "Rename or merge…": ("R", self.rename), "Split…": ("D", self.divide)}
        for text, (key, do) in ways.items():
            self.addAction(action(self, text, do, key))
        about = label("A new phone is heard once the speech is aligned again (Shift+F5).", "muted", wrap=True)
        bottom = row(about, *(button(f"{text}  {key}", do) for text, (key, do) in ways.items()), margin=6, grow=about)
        self.setLayout(column(self.table, bottom, spacing=0, grow=self.table))
        self.setFocusProxy(self.table)
        self.session.state_changed.connect(self._refresh)
        self.session.loaded.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        def take(phones: list[Phone]) -> None:
            chosen = self.table.current()
            self.table.set_rows(phones, empty="No entry has a pronunciation yet.", keep_place=True)
            if not self.table.select(lambda phone: chosen is not None and phone.name == chosen.name):
                self.table.step(1)

        self.session.ask(self, "list", lambda snapshot, _: inventory(snapshot), take)

    def add(self) -> None:
        def add(new: str, _: dict[str, str]) -> None:
            self._once_sure(new, lambda: self.session.amend(lambda project: project.add_phone(new)))

        self._ask("Add a phone", "&Add", add)

    def rename(self) -> None:
        def rename(new: str, _: dict[str, str]) -> None:
            def make() -> None:
                self.session.amend(lambda project: project.rename_phone(old, new))

            if new in self.session.phone_set.sounds:
                confirm(self, f"Merge {old} into {new}?", "No entry will tell the two apart.", "&Merge", make)
            else:
                make()

        if old := self._chosen():
            self._ask(f"Rename {old}, or merge it into another", "&Rename", rename)

    def divide(self) -> None:
        def preview(new: str, conditions: dict[str, str]) -> None:
            def make() -> None:
                self.session.amend(lambda project: project.split_phone(old, new, **conditions))

            def show(changes: list[Change]) -> None:
                if not changes:
                    self.session.notify("No entry matches, so nothing was changed.")
                    return
                words = ", ".join(change.word for change in changes[:12]) + ", …" * (len(changes) > 12)
                headline = f"{old} becomes {new} in {counted(len(changes), 'word')}."
                confirm(self, headline, words, "&Split", lambda: self._once_sure(new, make), is_harmless=True)

            self.session.ask(self, "split", lambda snapshot, _: split_off(snapshot.edits, old, new, **conditions), show)

        if old := self._chosen():
            self._ask(f"Split a phone off {old}", "&Preview", preview, has_conditions=True)

    def _chosen(self) -> str:
        return phone.name if (phone := self.table.current()) else ""

    def _once_sure(self, phone: str, then: Callable[[], object]) -> None:
        if self.session.snapshot and (question := question_about([phone], self.session.snapshot)):
            confirm(self, *question, "&Add the phone", then)
        else:
            then()

    def _ask(
        self, title: str, verb: str, then: Callable[[str, dict[str, str]], object], *, has_conditions: bool = False
    ) -> None:
        dialog, form = Dialog(self, title, verb), QFormLayout()
        symbol = field("Symbol", "", lambda: dialog.agree.setEnabled(bool(symbol.text().strip())))
        form.addRow("&New symbol", symbol)
        conditions = {
            name: field(name, hint, lambda: None) for name, (_, hint) in _CONDITIONS.items() if has_conditions
        }
        for name, line in conditions.items():
            form.addRow(_CONDITIONS[name][0], line)
        dialog.fill(label(title), form)
        dialog.setMinimumWidth(420)
        dialog.agree.setEnabled(False)
        dialog.accepted.connect(
            lambda: then(symbol.text().strip(), {name: line.text() for name, line in conditions.items()})
        )
        dialog.open()
        symbol.setFocus()


add_page(
    PageKind("inventory", "Phone set", InventoryPage, menu="Edit", text="Ph&one set", keys=("Ctrl+Shift+I",), order=31)
)
