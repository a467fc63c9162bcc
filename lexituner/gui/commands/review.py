"""Deciding about a word, and moving through the review's lists."""

from collections.abc import Callable

from lexituner.gui.command import Command, add_to_menu
from lexituner.gui.review.decisions import Decisions
from lexituner.gui.review.page import ReviewPage, is_reviewing, on_review


def _decision(name: str, text: str, decide: Callable[[Decisions], object], key: str) -> Command:
    """A key that is held down must not settle one word after another."""
    return Command(f"review.{name}", text, on_review(lambda page: decide(page.decisions)), keys=(key,), repeats=False)


def _move(name: str, text: str, move: Callable[[ReviewPage], object], *keys: str) -> Command:
    return Command(f"review.{name}", text, on_review(move), keys=keys)


add_to_menu(
    "Review",
    _decision("replace", "&Replace the entry", Decisions.replace, "R"),
    _decision("add", "&Add as a variant", Decisions.add, "A"),
    _decision("keep", "&Keep as it is", Decisions.keep, "K"),
    _decision("postpone", "&Postpone", Decisions.postpone, "P"),
    _decision("reopen", "Mark as &open", Decisions.reopen, "Shift+K"),
    _decision("delete", "&Delete the entry", Decisions.delete, "Del"),
    _decision("set_aside", "&Set the instance aside, or take it back", Decisions.set_aside, "X"),
    order=10,
    when=is_reviewing,
)
add_to_menu(
    "Review",
    _move("next_word", "Next word", lambda page: page.words.table.step(1), "N"),
    _move("previous_word", "Previous word", lambda page: page.words.table.step(-1), "Shift+N"),
    _move("next_instance", "Next instance", lambda page: page.instances.table.step(1), "Right"),
    _move("previous_instance", "Previous instance", lambda page: page.instances.table.step(-1), "Left"),
    _move("next_proposal", "Next proposal", lambda page: page.pronunciations.proposals.step(1), "Shift+Down", "]"),
    _move(
        "previous_proposal", "Previous proposal", lambda page: page.pronunciations.proposals.step(-1), "Shift+Up", "["
    ),
    _move("next_entry", "Next entry of the word", ReviewPage.next_entry, "V"),
    _move("next_collision", "Next collision", lambda page: page.collisions.table.step(1), "Ctrl+Down"),
    _move("previous_collision", "Previous collision", lambda page: page.collisions.table.step(-1), "Ctrl+Up"),
    _move("phrases", "Colliding words or phrases", lambda page: page.collisions.swap(), "F"),
    _move("unfold", "Remote proposals and collisions", lambda page: page.focus.unfold(), "Z"),
    order=20,
    when=is_reviewing,
)
