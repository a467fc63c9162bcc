"""What the edits that are still queued will come to, so that a key need not wait for the one before it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from lexituner.lexicon.edits import Change, Edit, Review, ReviewChange, review_under, word_of


class Forecast:
    """Begins as the history on disk, and is told of each queued edit, undo and redo in turn.

    It knows which words an edit concerns, and their reviews, but not their phones. An edit that is only expected has
    no id.
    """

    def __init__(
        self, done: Sequence[Edit] = (), undone: Sequence[Edit] = (), reviews: Mapping[str, Review] | None = None
    ) -> None:
        self.done, self.undone, self.reviews = list(done), list(undone), dict(reviews or {})
        self.changing: set[str] = set()
        """The words whose entries are about to change."""

    def review_of(self, *keys: str) -> Review:
        return review_under(self.reviews, keys)

    def edit(self, reviewed: Iterable[str], changed: Iterable[str] = (), **fields: Any) -> None:
        """The keys `reviewed` get these `fields` of a Review, and the words `changed` get other entries."""
        former = {word: self.review_of(word) for word in reviewed}
        reviews = (ReviewChange(word, review, review._replace(**fields)) for word, review in former.items())
        changes = tuple(Change(word, (), ()) for word in changed)
        edit = Edit("", "", "", changes, tuple(each for each in reviews if each.before != each.after))
        if edit.words:
            self.undone = [edit]
            self.redo()

    def undo(self) -> None:
        if self.done:
            self.undone.append(edit := self.done.pop())
            self.reviews |= {each.word: each.before for each in edit.reviews}
            self.changing |= {each.word for each in edit.changes}

    def redo(self) -> None:
        if self.undone:
            self.done.append(edit := self.undone.pop())
            self.reviews |= {each.word: each.after for each in edit.reviews}
            self.changing |= {each.word for each in edit.changes}


def foretells(expected: Edit, made: Edit) -> bool:
    """Whether an edit of a Forecast and a real one agree, as far as the first can say."""
    changed = [{change.word for change in edit.changes} for edit in (expected, made)]
    reviewed = [{(word_of(each.word), each.after.status) for each in edit.reviews} for edit in (expected, made)]
    return changed[0] == changed[1] and reviewed[0] == reviewed[1]
