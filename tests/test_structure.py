"""The shape of the code. import-linter holds the layers; these hold what it cannot."""

from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import grimp
import pytest

import lexituner

SOURCE = Path(lexituner.__file__).parent


def check_for_circles(package):
    """Imports under TYPE_CHECKING and inside functions count, and so do those of a package's `__init__`."""
    graph = grimp.build_graph(package, cache_dir=None)
    TopologicalSorter({module: graph.find_modules_directly_imported_by(module) for module in graph.modules}).prepare()


def test_no_modules_import_each_other():
    check_for_circles("lexituner")


@pytest.mark.parametrize("opening", ["if TYPE_CHECKING:", "def later():"])
def test_a_hidden_circle_would_be_found(tmp_path, monkeypatch, opening):
    (tmp_path / "circular").mkdir()
    (tmp_path / "circular/__init__.py").write_text("from circular.part import thing", "utf-8")
    (tmp_path / "circular/part.py").write_text(f"{opening}\n    from circular import other", "utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(CycleError):
        check_for_circles("circular")


def test_no_folder_has_more_than_twenty_modules():
    sizes = {init.parent: len(list(init.parent.glob("[!_]*.py"))) for init in SOURCE.rglob("__init__.py")}
    assert {folder.name: size for folder, size in sizes.items() if size > 20} == {}


def test_each_package_has_its_folder_of_tests():
    packages = {init.parent.name for init in SOURCE.glob("*/__init__.py")}
    assert (
        packages - {test.relative_to(SOURCE.parent).parts[1] for test in SOURCE.parent.glob("tests/*/**/test_*.py")}
        == set()
    )
