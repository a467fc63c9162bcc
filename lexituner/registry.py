"""Lists of the things of one kind, such as formats or measures, to which one new file adds another."""

from collections.abc import Iterator, Mapping
from importlib import import_module
from pkgutil import walk_packages
from typing import Protocol, TypeVar

from lexituner.errors import LexiTunerError


class Named(Protocol):
    @property
    def name(self) -> str: ...


Item = TypeVar("Item", bound=Named)


class Registry(Mapping[str, Item]):
    """The items by name. On first use it imports every module under `package`, and each of those calls `register`.

    `kind` is what a user would call an item, such as "confidence measure".
    """

    def __init__(self, kind: str, package: str) -> None:
        self._kind, self._package = kind, package
        self._registered: dict[str, tuple[float, Item]] = {}
        self._is_complete = False

    def register(self, item: Item, *, order: float = 1000) -> Item:
        """Items are listed by `order`, and then by name."""
        if item.name in self._registered:
            raise ValueError(f"There is a {self._kind} called {item.name!r} already.")
        self._registered[item.name] = order, item
        return item

    def named(self, name: str) -> Item:
        """For a name that a user gave: a wrong one raises a LexiTunerError that lists the choices."""
        if name not in self:
            raise LexiTunerError(f"There is no {self._kind} {name!r}.", f"Choose from: {', '.join(self)}.")
        return self[name]

    def __getitem__(self, name: str) -> Item:
        return self._all()[name][1]

    def __iter__(self) -> Iterator[str]:
        items = self._all()
        return iter(sorted(items, key=lambda name: (items[name][0], name)))

    def __len__(self) -> int:
        return len(self._all())

    def _all(self) -> dict[str, tuple[float, Item]]:
        if not self._is_complete:
            for module in walk_packages(import_module(self._package).__path__, f"{self._package}."):
                import_module(module.name)
            self._is_complete = True
        return self._registered
