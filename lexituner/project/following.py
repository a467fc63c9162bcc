"""`project.evidence` and `project.collisions` of the Python API, which follow the edits.

Each call is put to the snapshot that is the newest when it begins.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, ClassVar

from lexituner.analysis.snapshot import Snapshot
from lexituner.review.collisions import Collisions
from lexituner.review.evidence import Evidence


class _Following:
    _kind: ClassVar[type[Evidence | Collisions]]

    def __init__(self, newest: Callable[[], Snapshot]) -> None:
        self._newest = newest

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if not callable(method := getattr(self._kind, name, None)):
            return getattr(self._kind(self._newest()), name)

        @wraps(method)
        def call(*arguments: Any, **options: Any) -> Any:
            return method(self._kind(self._newest()), *arguments, **options)

        return call

    def __dir__(self) -> list[str]:
        return dir(self._kind)


class FollowingEvidence(_Following):
    """Has every member of `review.evidence.Evidence`."""

    _kind = Evidence


class FollowingCollisions(_Following):
    """Has every member of `review.collisions.Collisions`."""

    _kind = Collisions
