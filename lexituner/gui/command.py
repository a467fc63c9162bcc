"""What a command is, and the registry from which the menus, the toolbar and the sheet of keys are made."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QMenu

from lexituner.gui.page import PAGES, Context, PageKind
from lexituner.registry import Registry

_MENUS = ("File", "Edit", "Review", "Listen", "View", "Tools", "Inspect")


class Button(NamedTuple):
    """A command's button on the toolbar: the name of its icon, which is also its text, and an `order` as in a menu."""

    icon: str
    order: float


@dataclass(frozen=True)
class MenuItem:
    """`name` is the id, such as "review.keep". In `text`, & marks the mnemonic.

    The item is enabled only `when` that gives something true. A menu lists its items by `order`, with a line between
    the tens.
    """

    name: str
    text: str
    _: KW_ONLY
    keys: tuple[str, ...] = ()
    when: Callable[[Context], object] | None = None
    button: Button | None = None
    menu: str = ""
    order: float = 1000

    @property
    def plain_text(self) -> str:
        return self.text.replace("&", "").rstrip("…")


@dataclass(frozen=True)
class Command(MenuItem):
    """Unless it `repeats`, a key that is held down runs it only once."""

    run: Callable[[Context], object]
    repeats: bool = True


@dataclass(frozen=True)
class Switch(MenuItem):
    """On or off, as the `preference` of this name remembers. `turn` is called at the start and with each change."""

    preference: str
    turn: Callable[[Context, bool], object]


@dataclass(frozen=True)
class Submenu(MenuItem):
    """`fill` is given the empty menu each time that it opens."""

    fill: Callable[[Context, QMenu], object]


COMMANDS = Registry[MenuItem]("command", "lexituner.gui.commands")


def add_to_menu(
    menu: str, *items: MenuItem, order: float = 1000, when: Callable[[Context], object] | None = None
) -> None:
    """Register these items, one after another from `order`. `when` holds for those with no condition of their own."""
    for place, item in enumerate(items):
        placed = replace(item, menu=menu, order=order + place / 100, when=item.when or when)
        COMMANDS.register(placed, order=placed.order)


def items_by_menu() -> dict[str, list[MenuItem]]:
    """Every command, and one to open each page. Menus with other names than the usual ones come before Help."""
    # The pages come first, since their modules may register commands too.
    items = [*(_opener(kind) for kind in PAGES.values() if kind.menu), *COMMANDS.values()]
    menus: dict[str, list[MenuItem]] = {name: [] for name in _MENUS}
    for item in sorted(items, key=lambda item: (item.menu == "Help", item.order)):
        menus.setdefault(item.menu, []).append(item)
    return menus


def _opener(kind: PageKind) -> Command:
    run, text = partial(_open, kind.name), kind.text or kind.title
    return Command(f"page.{kind.name}", text, run, keys=kind.keys, when=kind.when, menu=kind.menu, order=kind.order)


def _open(name: str, context: Context) -> None:
    context.navigation.open(name)
