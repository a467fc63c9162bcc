"""The one place where steps get their keys, and are cached, locked, reported on and resumed.

A step's *lineage* stands for its version and those of all steps upstream. Its *key* stands for its lineage, its
sources and the keys of its needs. So any change upstream, to a file or to a version, reaches it.
"""

import threading
from collections.abc import Iterable
from contextlib import suppress
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeAlias

from lexituner.errors import LexiTunerError
from lexituner.pipeline.step import Inputs, Job, Other, Product, Step
from lexituner.progress import Progress
from lexituner.store.cache import Builder, Cache, Stored
from lexituner.store.digests import digest_of

Kind: TypeAlias = type[Step[Any, Any]]


class _Result(NamedTuple):
    key: str
    value: Any


class _NotComputed(Exception):
    """A step's result is wanted, and only `update` can make it."""


class Runner(Generic[Inputs]):
    """The results of `steps` for one set of inputs, which must not change. Any thread may ask for them."""

    def __init__(self, steps: Iterable[Kind], cache: Cache, inputs: Inputs) -> None:
        self._steps, self._cache, self.inputs = list(steps), cache, inputs
        self._locks = {step.name: threading.RLock() for step in self._steps}
        self._results: dict[str, _Result] = {}
        self._lineages: dict[str, str] = {}
        self._pinned: set[str] = set()

    def update(self, progress: Progress) -> None:
        """Compute what is out of date. Another program that does the same is waited for."""
        with self._cache.exclusive("whole-analysis", progress):
            steps, done = self._in_order(), 0.0
            waiting = [kind for kind in steps if not kind.on_demand] + [kind for kind in steps if kind.ahead]
            for place, kind in enumerate(waiting):
                step = self._step(kind)
                if step and ((found := self._find(step)) is None or step.is_behind(found.value)):
                    share = (1 - done) * step.cost / sum(map(self._expected_cost, waiting[place:]))
                    self._compute(step, progress.part(step.stage, done, done + share))
                    done += share
            self._cache.drop_unreadable()

    def is_stale(self) -> bool:
        """Whether `update` has more to do than steps that would also be computed on demand."""
        steps = (self._step(kind) for kind in self._in_order() if not kind.on_demand)
        return any(step and self._find(step) is None for step in steps)

    def pin(self) -> None:
        """Hold on to the steps' last results, as far as they belong together, without looking at any source.

        They stay, whatever happens to the cache. On-demand steps then build on them.
        """
        for kind in (kind for kind in self._in_order() if not kind.on_demand and not kind.interim):
            if (step := self._step(kind)) and (stored := self._former(step)):
                made_from = stored.origin["needs"]
                if all(made_from[name] == self._key_of_pinned(name) for name in self._pinned & made_from.keys()):
                    self._results[step.name] = _Result(stored.key, step.load(_product(stored)))
            self._pinned.add(kind.name)

    def with_inputs(self, inputs: Inputs) -> "Runner[Inputs]":
        """The same pinned results, with the on-demand steps following other inputs."""
        other = Runner(self._steps, self._cache, inputs)
        other._results = {name: self._results[name] for name in self._pinned if name in self._results}
        other._pinned = self._pinned
        return other

    def get(self, kind: type[Step[Any, Other]], progress: Progress | None = None) -> Other | None:
        """The step's value, computed now if it is on demand. None if it does not apply, or had none to pin."""
        if (held := self._results.get(kind.name)) is not None:
            return held.value
        if not self.has(kind) or (step := self._step(kind)) is None:
            return None
        with self._locks[step.name]:
            if found := self._find(step):
                return found.value
            if not step.on_demand:
                raise _NotComputed(step.name)
            return self._compute(step, (progress or Progress()).part(step.stage)).value

    def stored(self, kind: type[Step[Any, Other]]) -> Other | None:
        """The step's value if it is in the cache and up to date. Nothing is computed."""
        found = (step := self._step(kind)) and self._find(step)
        return found.value if found else None

    def has(self, kind: Kind) -> bool:
        if kind.name in self._pinned:
            return kind.name in self._results
        return self._step(kind) is not None

    def digests(self, paths: list[Path]) -> list[str]:
        return self._cache.digests(paths)

    def fingerprint(self, paths: Iterable[Path]) -> str:
        return self._cache.fingerprint(paths)

    def _in_order(self) -> list[Kind]:
        """One step of each name, after all that any of its methods needs."""
        order = TopologicalSorter[str]()
        for step in self._steps:
            order.add(step.name, *(need.name for need in step.needs))
        kinds = {step.name: step for step in self._steps}
        return [kinds[name] for name in order.static_order()]

    def _key_of_pinned(self, name: str) -> str | None:
        return self._results[name].key if name in self._results else None

    def _methods(self, kind: Kind) -> list[Step[Any, Any]]:
        return [step(self.inputs, self) for step in self._steps if step.name == kind.name]

    def _step(self, kind: Kind) -> Step[Any, Any] | None:
        return next((step for step in self._methods(kind) if step.applies()), None)

    def _expected_cost(self, kind: Kind) -> float:
        for step in self._methods(kind):
            try:
                if step.applies():
                    return step.cost
            except _NotComputed:
                return step.cost
        return 0

    def _lineage(self, step: Step[Any, Any] | None) -> str | None:
        if step and step.name not in self._lineages:
            upstream = [self._lineage(self._step(need)) for need in step.needs]
            self._lineages[step.name] = digest_of(step.name, step.method, step.version, upstream)
        return self._lineages[step.name] if step else None

    def _keys_of_needs(self, step: Step[Any, Any]) -> dict[str, str | None]:
        return {need.name: self._key_of(need) for need in step.needs}

    def _key_of(self, kind: Kind) -> str | None:
        """Of the result that `get` would give. An on-demand step is not computed for it."""
        if held := self._results.get(kind.name):
            return held.key
        if not self.has(kind) or (step := self._step(kind)) is None:
            return None
        return stored.key if (stored := self._valid(step)) else self._wanted_key(step)

    def _wanted_key(self, step: Step[Any, Any]) -> str:
        return digest_of(self._lineage(step), step.sources(), self._keys_of_needs(step))

    def _former(self, step: Step[Any, Any], name: str = "") -> Stored | None:
        stored = self._cache.load(name or step.name, None)
        return stored if stored and stored.origin.get("lineage") == self._lineage(step) else None

    def _valid(self, step: Step[Any, Any]) -> Stored | None:
        if (former := self._former(step)) is None:
            return None
        wanted = self._wanted_key(step)
        if wanted == former.key or self._cache.is_confirmed(step.name, former.key, wanted):
            return former
        if not step.still_holds(_product(former)):
            return None
        self._cache.confirm(step.name, former.key, wanted)
        return former

    def _find(self, step: Step[Any, Any]) -> _Result | None:
        if step.name not in self._results and (stored := self._valid(step)):
            self._results[step.name] = _Result(stored.key, step.load(_product(stored)))
        return self._results.get(step.name)

    def _compute(self, step: Step[Any, Any], progress: Progress) -> _Result:
        for need in step.needs:
            self.get(need)
        key, origin = self._wanted_key(step), {"lineage": self._lineage(step), "needs": self._keys_of_needs(step)}
        if step.on_demand:
            product = step.compute(self._job(step, origin, progress, None))
            with suppress(LexiTunerError), self._cache.build(step.name, key) as into:
                _write(product, origin, into)
        else:
            with self._cache.build(step.name, key) as into:
                _write(step.compute(self._job(step, origin, progress, into)), origin, into)
            product = _product(self._cache.require(step.name))
        self._cache.drop(_unfinished(step))
        self._results[step.name] = _Result(key, step.load(product))
        return self._results[step.name]

    def _job(self, step: Step[Any, Any], origin: dict[str, Any], progress: Progress, into: Builder | None) -> Job:
        def checkpoint(product: Product) -> None:
            with self._cache.build(_unfinished(step), "") as so_far:
                _write(product, origin, so_far)

        def refuse(*_: object) -> Any:
            raise TypeError(f"The step {step.name} is on demand, so it cannot allocate arrays on disk.")

        former, unfinished = self._former(step), self._former(step, _unfinished(step))
        then, now = former.origin["needs"] if former else {}, origin["needs"]
        unchanged = frozenset(need for need in step.needs if former and then[need.name] == now[need.name])
        last, partial = (_product(stored) if stored else None for stored in (former, unfinished))
        return Job(progress, last, unchanged, partial, checkpoint, into.create if into else refuse)


def _unfinished(step: Step[Any, Any]) -> str:
    return f"{step.name}-unfinished"


def _product(stored: Stored) -> Product:
    return Product(stored.arrays, stored.meta)


def _write(product: Product, origin: dict[str, Any], into: Builder) -> None:
    into.meta, into.origin = product.meta, origin
    for name, array in product.arrays.items():
        into.save(name, array)
