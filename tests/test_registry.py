import sys
from typing import NamedTuple

import pytest

from lexituner.errors import LexiTunerError
from lexituner.registry import Registry


class Fruit(NamedTuple):
    name: str


@pytest.fixture
def fruits(tmp_path, monkeypatch):
    (tmp_path / "orchard").mkdir()
    (tmp_path / "orchard/__init__.py").touch()
    for name, order in (("apple", ""), ("pear", ", order=1"), ("fig", "")):
        text = f"from orchard import FRUITS, Fruit\nFRUITS.register(Fruit({name!r}){order})"
        (tmp_path / f"orchard/{name}.py").write_text(text, "utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    import orchard

    orchard.FRUITS, orchard.Fruit = Registry("fruit", "orchard"), Fruit
    yield orchard.FRUITS
    for name in [name for name in sys.modules if name.startswith("orchard")]:
        del sys.modules[name]


def test_each_module_of_the_package_adds_its_item_in_order(fruits):
    assert list(fruits) == ["pear", "apple", "fig"]


def test_a_wrong_name_lists_the_choices_and_a_name_cannot_be_taken_twice(fruits):
    with pytest.raises(LexiTunerError, match=r"no fruit 'plum'. Choose from: pear, apple, fig"):
        fruits.named("plum")
    with pytest.raises(ValueError, match="already"):
        fruits.register(Fruit("fig"))
