"""The registry of the analysis's steps."""

from typing import Any, NamedTuple, TypeAlias, TypeVar

from lexituner.analysis.inputs import Inputs
from lexituner.pipeline.runner import Kind, Runner
from lexituner.pipeline.step import Step, Value
from lexituner.registry import Registry
from lexituner.store.cache import Cache

AnalysisStep: TypeAlias = Step[Inputs, Value]
Registered = TypeVar("Registered", bound=type[Step[Inputs, Any]])


class _Entry(NamedTuple):
    name: str
    step: Kind


STEPS = Registry[_Entry]("step", "lexituner.analysis.steps")


def registered(step: Registered) -> Registered:
    """Make a step part of every analysis to which it applies."""
    STEPS.register(_Entry(f"{step.name} {step.method}".rstrip(), step))
    return step


def runner_for(inputs: Inputs, cache: Cache, goal: Kind | None = None) -> Runner[Inputs]:
    """Of all steps, or of only those that lead to `goal`."""
    steps = [entry.step for entry in STEPS.values()]
    if goal:
        names = [goal.name]
        for name in names:
            names += {need.name for step in steps if step.name == name for need in step.needs} - {*names}
        steps = [step for step in steps if step.name in names]
    return Runner(steps, cache, inputs)
