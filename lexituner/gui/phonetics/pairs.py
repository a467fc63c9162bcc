"""Minimal and near-minimal pairs, played side by side."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox

from lexituner.analysis.snapshot import Snapshot
from lexituner.errors import LexiTunerError
from lexituner.gui.inspect.stats_page import enter
from lexituner.gui.page import Context, Page
from lexituner.gui.sound.player import Clip
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import action, column, delayed, field, label, row
from lexituner.gui.widgets.marked import Marked, differing_positions
from lexituner.gui.widgets.tables import Table
from lexituner.lexicon.entries import Entry
from lexituner.phonetics.pairs import Pair, Pairs
from lexituner.wording import counted

_MOST = 500
_ASK = "Type two phones or two tones, with a space between them."


class PairsPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        later = delayed(self, 150, self.refresh)
        self.contrast = field("Contrast", "Two phones or tones", later.start)
        self.near, self.count = QCheckBox("With &near pairs"), label(role="muted")
        self.near.toggled.connect(lambda _: self.refresh())
        self.known = label(role="muted", wrap=True)
        self.table: Table[Pair] = Table("Pairs", [], empty=_ASK)
        hint = label("Tab plays both, one after the other. 1 and 2 open either word.", "muted")
        top = column(row(self.contrast, self.near, self.count, None), self.known, margin=6)
        self.setLayout(column(top, self.table, row(hint, margin=6), spacing=0, grow=self.table))
        self.setFocusProxy(self.contrast)
        self.contrast.returnPressed.connect(lambda: enter(self.table))
        self.table.opened.connect(lambda _: self._open(0))
        for side, key in enumerate("12"):
            self.addAction(action(self, key, lambda side=side: self._open(side), key))  # type: ignore[misc]
        self.session.expired.connect(self.suspend)
        for signal in (self.session.loaded, self.session.edited):
            signal.connect(lambda *_: self.refresh() if self.isVisible() else None)

    @property
    def instance(self) -> int | None:
        return pair.instances[0] if (pair := self.table.current()) else None

    def enter(self) -> None:
        (self.table if len(self.table.rows) else self.contrast).setFocus()
        self.refresh()

    def escape(self) -> None:
        self.contrast.setFocus()
        self.contrast.selectAll()

    def play(self) -> None:
        self.table.step(0)
        if (pair := self.table.current()) and (corpus := self.session.corpus):
            said = [(entry, at) for entry, at in zip(pair[:2], pair.instances, strict=True) if at is not None]
            self.context.player.play([Clip.of(corpus, at)._replace(caption=entry.word) for entry, at in said])
            if not said:
                self.session.notify("No recording has either word.")

    def refresh(self) -> None:
        typed, near = self.contrast.text().split(), self.near.isChecked()

        def find(snapshot: Snapshot, _: object) -> tuple[list[Pair], int, list[str]]:
            pairs = Pairs(snapshot)
            found = pairs.between(typed[0], typed[1], near=near) if len(typed) == 2 else []
            return list(map(pairs.heard, found[:_MOST])), len(found), pairs.marks()

        def take(found: tuple[list[Pair], int, list[str]], empty: str = "") -> None:
            (pairs, total, marks), chosen = found, self.table.current()
            self.resume()
            tones = f"    Tones or stresses: {' '.join(marks)}" * bool(marks)
            if not empty:
                self.known.setText(f"Phones: {' '.join(self.session.phone_set.sounds)}{tones}")
            self.count.setText(f"The first {_MOST} of " * (total > _MOST) + counted(total, "pair") * bool(total))
            self.table.set_columns(self._columns(any(entry.sense.gloss for pair in pairs for entry in pair[:2])))
            none = f"The lexicon has no such pair.{' Try near pairs.' * (not near)}"
            self.table.set_rows(pairs, empty=empty or (none if len(typed) == 2 else _ASK), keep_place=bool(chosen))
            if not self.table.select(lambda pair: chosen is not None and pair[:2] == chosen[:2]):
                self.table.step(0)

        def refuse(error: LexiTunerError) -> None:
            take(([], 0, []), error.cause)

        self.session.ask(self, "pairs", find, take, failed=refuse)

    def _columns(self, is_glossed: bool) -> list[Column[Pair]]:
        corpus = self.session.corpus

        def of_side(side: int) -> list[Column[Pair]]:
            entry: Callable[[Pair], Entry] = lambda pair: pair[:2][side]  # noqa: E731

            def phones(pair: Pair) -> Marked:
                apart = differing_positions(entry(pair).phones, pair[:2][1 - side].phones)
                return Marked.spaced(
                    (each, "new" if at in apart else "plain") for at, each in enumerate(entry(pair).phones)
                )

            def speaker(pair: Pair) -> str:
                return corpus.recording_of(at).speaker if corpus and (at := pair.instances[side]) is not None else ""

            return [
                Column(("First word", "Second word")[side], lambda pair: entry(pair).word),
                Column("Pronunciation", lambda pair: " ".join(entry(pair).phones), share=1.3, show=phones),
                *[Column[Pair]("Gloss", lambda pair: entry(pair).sense.gloss)] * is_glossed,
                Column("Said by", speaker, share=0.7),
            ]

        return [Column("Kind", lambda pair: pair.kind, width=8), *of_side(0), *of_side(1)]

    def _open(self, side: int) -> None:
        if pair := self.table.current():
            if (instance := pair.instances[side]) is None:
                self.context.show_word(pair[:2][side].word)
            else:
                self.context.show_instance(instance)
