"""LexiTuner: correct a pronunciation lexicon from speech.

These names, and the members of them that docs/api.md lists, are the public API. All else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lexituner.errors import LexiTunerError
    from lexituner.project.aligning import align
    from lexituner.project.instance_arrays import instance_arrays
    from lexituner.project.project import Project

__all__ = ["LexiTunerError", "Project", "align", "instance_arrays"]

# Imported on first use, because the command line passes through here on its way to `--help`.
_HOMES = {
    "LexiTunerError": "errors",
    "Project": "project.project",
    "align": "project.aligning",
    "instance_arrays": "project.instance_arrays",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
