"""What a step declares, and what it is given to work with."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Generic, Protocol, TypeVar

from numpy.typing import DTypeLike, NDArray

from lexituner.progress import Progress

Inputs = TypeVar("Inputs")
Value = TypeVar("Value")
Other = TypeVar("Other")


@dataclass(frozen=True, eq=False)
class Product:
    """A step's result in the form in which it is stored: named arrays, and anything that JSON can hold."""

    arrays: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    meta: Any = None


@dataclass(frozen=True, eq=False)
class Job:
    """One computation of a step. Calling `progress.update` is what lets it be cancelled.

    `former` is the step's last result, from which parts may be taken over, and `unchanged` has the needs whose results
    are the same as they were then. `unfinished` is what an interrupted job last passed to `checkpoint`. Neither is
    offered if this step, or any that it rests on, has had another version since.

    `allocate(name, shape, dtype)` gives an array of zeros that is mapped from disk, and is part of the result.
    """

    progress: Progress
    former: Product | None
    unchanged: frozenset["type[Step[Any, Any]]"]
    unfinished: Product | None
    checkpoint: Callable[[Product], None]
    allocate: Callable[[str, tuple[int, ...], DTypeLike], NDArray[Any]]


class Context(Protocol):
    """The part of the runner that a step uses."""

    def get(self, kind: "type[Step[Any, Other]]") -> Other | None: ...

    def has(self, kind: "type[Step[Any, Any]]") -> bool: ...

    def digests(self, paths: list[Path]) -> list[str]: ...

    def fingerprint(self, paths: Iterable[Path]) -> str: ...


class Step(ABC, Generic[Inputs, Value]):
    """Makes a value from the inputs and from the values of other steps.

    If a value can be made in several ways, an abstract step gives its `name` and `load`, and each way is a subclass
    with a `method` of its own. Other steps need the abstract one, and get the first way that `applies`.
    """

    name: ClassVar[str]
    """Of the result, and of its files in the cache."""
    method: ClassVar[str] = ""
    version: ClassVar[int]
    """Raise it whenever the result changes for the same inputs. All that rests on the step is then computed afresh."""
    needs: ClassVar[tuple["type[Step[Any, Any]]", ...]] = ()
    stage: ClassVar[str] = ""
    """What the user is told while it runs."""
    cost: ClassVar[float] = 1
    """Its time beside that of the other steps, by which the progress bar is divided."""
    on_demand: ClassVar[bool] = False
    """Computed when it is first asked for, so that its absence makes nothing stale. It works on a full disk too."""
    ahead: ClassVar[bool] = False
    """An on-demand step that `Runner.update` computes as well, to spare the user the wait later."""
    interim: ClassVar[bool] = False
    """Only other steps' computations use it, so `Runner.pin` does not spend time on opening it."""

    def __init__(self, inputs: Inputs, context: Context) -> None:
        self.inputs, self._context = inputs, context

    def applies(self) -> bool:
        """Whether the step has anything to do with these inputs. If not, it has no value."""
        return True

    def sources(self) -> object:
        """All that the result depends on besides the needs, as JSON. A file is stood in for by its digest."""
        return None

    def still_holds(self, former: Product) -> bool:
        """Whether a result from other sources or needs is good enough. If so, nothing downstream is computed again."""
        return False

    def is_behind(self, value: Value) -> bool:
        """Whether `Runner.update` should bring a valid result further up to date. It does not count as stale."""
        return False

    @abstractmethod
    def compute(self, job: Job) -> Product: ...

    @abstractmethod
    def load(self, product: Product) -> Value:
        """The value that other steps and the snapshot get. Its arrays are mapped, so this should be quick."""

    def need(self, kind: "type[Step[Any, Other]]") -> Other:
        """The value of one of `needs` that this step cannot do without."""
        if (value := self._context.get(self._declared(kind))) is None:
            raise LookupError(f"The step {self.name} asks for {kind.name}, which does not apply.")
        return value

    def has(self, kind: "type[Step[Any, Any]]") -> bool:
        """Whether one of `needs` has a value."""
        return self._context.has(self._declared(kind))

    def digests(self, paths: list[Path]) -> list[str]:
        """Of each file's content. A file is read only if it was touched since the last time."""
        return self._context.digests(paths)

    def fingerprint(self, paths: Iterable[Path]) -> str:
        """One digest of the files' contents and relative names, which stays the same if they move together."""
        return self._context.fingerprint(paths)

    def _declared(self, kind: "type[Step[Any, Other]]") -> "type[Step[Any, Other]]":
        # An undeclared need would be missing from the key, and a change to it would leave a stale result.
        if kind not in self.needs:
            raise LookupError(f"The step {self.name} asks for {kind.name}, which is not among its needs.")
        return kind
