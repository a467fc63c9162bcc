"""How a change to a word is shown, in the history and in a batch."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.marked import Marked, changed_phones, differing_positions, dropped, outlying_phones
from lexituner.lexicon.edits import Change
from lexituner.lexicon.entries import Entry
from lexituner.lexicon.senses import described, senses_of

Row = TypeVar("Row")


def _listed(entries: Sequence[Entry], show: Callable[[Entry], Marked]) -> Marked:
    whole, senses = Marked(()), senses_of(entries)
    for place, entry in enumerate(entries):
        weight = "" if entry.probability is None else f" ({entry.probability:.2f})"
        sense = f" {described(entry.sense, senses)}" * (len(senses) > 1)
        shown = show(entry) if entry.phones else Marked.of("no pronunciation", "muted")
        whole += Marked.of(" ;  " if place else "", "muted") + shown + Marked.of(weight + sense, "muted")
    return whole if entries else Marked.of("no entry", "muted")


def before(change: Change) -> Marked:
    """A pronunciation that gives way has the phones marked that its successor lacks. One that goes is in brackets."""

    def show(entry: Entry) -> Marked:
        if entry.phones not in change.removed or not change.added:
            text = " ".join(entry.phones)
            return Marked((dropped(text),)) if entry.phones in change.removed else Marked.of(text, "plain")
        successor = change.added[min(change.removed.index(entry.phones), len(change.added) - 1)]
        return outlying_phones(entry.phones, differing_positions(entry.phones, successor))

    return _listed(change.before, show)


def after(change: Change) -> Marked:
    """A new pronunciation is compared with the one that it replaces, or else with the word's first."""

    def show(entry: Entry) -> Marked:
        if entry.phones not in change.added:
            return Marked.of(" ".join(entry.phones), "plain")
        olds = change.removed or [old.phones for old in change.before[:1]]
        return changed_phones(
            olds[min(change.added.index(entry.phones), len(olds) - 1)] if olds else None, entry.phones
        )

    return _listed(change.after, show)


def change_columns(change: Callable[[Row], Change], was: str = "Before", now: str = "After") -> list[Column[Row]]:
    return [
        Column("Word", lambda row: change(row).word),
        Column(was, lambda row: before(change(row)).shown, share=2, show=lambda row: before(change(row))),
        Column(now, lambda row: str(after(change(row))), share=2, show=lambda row: after(change(row))),
    ]
