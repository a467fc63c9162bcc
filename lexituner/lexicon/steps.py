"""Undo and redo, for the edits that are on disk and for those that are still on their way there."""

from collections.abc import Iterable, Mapping
from typing import Any

from lexituner.lexicon.edits import Change, Edit, Review, ReviewChange, review_under, word_of


class Steps:
    """`done` is oldest first, and the last of `undone` is the next to redo. `reviews` go by `review_key`.

    It begins empty, or as a copy of `former`. A subclass that follows more than the reviews extends `_apply`.
    """

    def __init__(self, former: "Steps | None" = None) -> None:
        self.done: list[Edit] = former.done.copy() if former else []
        self.undone: list[Edit] = former.undone.copy() if former else []
        self.reviews: dict[str, Review] = former.reviews.copy() if former else {}
        # An edit does not say whether a homograph had a review of its own before, or went by that of its word.
        self._displaced: list[dict[str, Review | None]] = former._displaced.copy() if former else []

    def do(self, edit: Edit) -> None:
        self.undone = [edit]
        self.redo()

    def undo(self) -> None:
        if self.done:
            self.undone.append(edit := self.done.pop())
            self._apply(edit.inverse, self._displaced.pop())

    def redo(self) -> None:
        if self.undone:
            self.done.append(edit := self.undone.pop())
            self._displaced.append({each.word: self.reviews.get(each.word) for each in edit.reviews})
            self._apply(edit, {each.word: each.after for each in edit.reviews})

    def review_of(self, *keys: str) -> Review:
        return review_under(self.reviews, keys)

    def _apply(self, edit: Edit, reviews: Mapping[str, Review | None]) -> None:
        for key, review in reviews.items():
            if review is None:
                del self.reviews[key]
            else:
                self.reviews[key] = review


class Forecast(Steps):
    """What edits that are still queued will come to, so that a key need not wait for the one before it.

    Of an edit that is only expected, it knows the words and their reviews, but no phones and no id.
    """

    def __init__(self, former: Steps | None = None) -> None:
        super().__init__(former)
        self.changing: set[str] = set()
        """The words whose entries are about to change."""

    def expect(self, reviewed: Iterable[str], changed: Iterable[str] = (), **fields: Any) -> None:
        """The keys `reviewed` get these `fields` of a Review, and the words `changed` get other entries."""
        former = {word: self.review_of(word) for word in reviewed}
        reviews = (ReviewChange(word, review, review._replace(**fields)) for word, review in former.items())
        changes = tuple(Change(word, (), ()) for word in changed)
        edit = Edit("", "", "", changes, tuple(each for each in reviews if each.before != each.after))
        if edit.words:
            self.do(edit)

    def _apply(self, edit: Edit, reviews: Mapping[str, Review | None]) -> None:
        super()._apply(edit, reviews)
        self.changing |= {each.word for each in edit.changes}


def foretells(expected: Edit, made: Edit) -> bool:
    """Whether an edit of a Forecast and a real one agree, as far as the first can say."""
    changed = [{change.word for change in edit.changes} for edit in (expected, made)]
    reviewed = [{(word_of(each.word), each.after.status) for each in edit.reviews} for edit in (expected, made)]
    return changed[0] == changed[1] and reviewed[0] == reviewed[1]
