"""The runner on a toy pipeline: a text is read, its words are counted, and the count is doubled on demand."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pytest

from lexituner.errors import Cancelled, LexiTunerError
from lexituner.pipeline.runner import Runner
from lexituner.pipeline.step import Product, Step
from lexituner.progress import Progress
from lexituner.store.cache import Cache


@dataclass
class Inputs:
    path: Path
    jobs: dict = field(default_factory=dict)
    interrupt: bool = False


class Toy(Step):
    version = 1

    def compute(self, job):
        self.inputs.jobs[self.name] = job
        return Product(meta=self.make(job))

    def load(self, product):
        return product.meta


class Text(Toy):
    name = stage = "text"

    def sources(self):
        return self.digests([self.inputs.path])

    def make(self, job):
        return self.inputs.path.read_text("utf-8")


class Count(Toy):
    name = stage = "count"
    needs = (Text,)
    cost = 3

    def make(self, job):
        job.checkpoint(Product({"so far": np.arange(2)}))
        if self.inputs.interrupt:
            raise Cancelled
        return len(self.need(Text).split())


class Double(Toy):
    name = "double"
    needs = (Count,)
    on_demand = True

    def applies(self):
        return self.has(Count)

    def make(self, job):
        return 2 * self.need(Count)


@pytest.fixture
def runner(tmp_path):
    """Makes a runner as a new program would, after writing the text if one is given."""

    def make(text=None, steps=(Double, Count, Text), **options):
        if text:
            (tmp_path / "text").write_text(text, "utf-8")
        return Runner(steps, Cache(tmp_path / "cache"), Inputs(tmp_path / "text", **options))

    return make


def updated(runner):
    runner.update(Progress())
    return runner


def pinned(runner):
    runner.pin()
    return runner


def test_steps_run_in_the_order_of_their_needs_and_only_once(runner):
    assert runner("a b").is_stale()
    assert list(updated(runner()).inputs.jobs) == ["text", "count"]
    assert not runner().is_stale() and updated(runner()).inputs.jobs == {}
    assert updated(runner("a b c")).get(Count) == 3


def test_an_on_demand_step_is_computed_when_it_is_first_asked_for(runner):
    updated(runner("a b"))
    first, second = pinned(runner()), pinned(runner())
    assert (first.get(Double), list(first.inputs.jobs)) == (4, ["double"])
    assert (second.get(Double), second.inputs.jobs) == (4, {})


def test_an_on_demand_step_gives_its_value_even_if_it_cannot_be_stored(runner, monkeypatch):
    def refuse(*_):
        raise LexiTunerError("The disk is full.")

    updated(runner("a b"))
    monkeypatch.setattr(Cache, "build", refuse)
    assert pinned(runner()).get(Double) == 4


def test_a_new_version_reaches_every_step_downstream_and_withholds_their_former_results(runner, monkeypatch):
    updated(runner("a b")).get(Double)
    job = updated(runner("a b c")).inputs.jobs["count"]
    assert (job.former.meta, job.unchanged) == (2, set())
    monkeypatch.setattr(Text, "version", 2)
    assert runner().is_stale() and pinned(runner()).get(Count) is None
    again = updated(runner())
    again.get(Double)
    assert {name: job.former for name, job in again.inputs.jobs.items()} == dict.fromkeys(["text", "count", "double"])


def test_a_result_that_still_holds_leaves_all_downstream_standing_until_its_version_rises(runner, monkeypatch):
    updated(runner("a b"))
    asked = []
    monkeypatch.setattr(Text, "still_holds", lambda step, former: asked.append(former.meta) or True)
    assert not runner("a b c").is_stale() and updated(runner()).get(Count) == 2
    assert asked == ["a b"]
    monkeypatch.setattr(Text, "version", 2)
    assert updated(runner()).get(Count) == 3


def test_an_interrupted_step_gets_its_checkpoint_back_once(runner):
    with pytest.raises(Cancelled):
        updated(runner("a b", interrupt=True))
    jobs = updated(runner()).inputs.jobs
    assert list(jobs) == ["count"] and jobs["count"].unfinished.arrays["so far"].tolist() == [0, 1]
    assert updated(runner("c")).inputs.jobs["count"].unfinished is None


def test_only_results_that_belong_together_are_pinned_and_they_stay(runner):
    updated(runner("a b"))
    before = pinned(runner())
    with pytest.raises(Cancelled):
        updated(runner("a b c", interrupt=True))
    midway = pinned(runner())
    assert [midway.get(step) for step in (Text, Count, Double)] == ["a b c", None, None]
    assert updated(runner()).get(Double) == 6
    assert [before.get(step) for step in (Text, Count, Double)] == ["a b", 2, 4]


def test_the_first_method_that_applies_makes_the_value(runner):
    class Shouted(Text):
        method = "shouted"

        def applies(self):
            return self.inputs.path.read_text("utf-8").endswith("!")

        def make(self, job):
            return super().make(job).upper()

    assert [updated(runner(text, (Shouted, Text, Count))).get(Text) for text in ("a!", "a")] == ["A!", "a"]


def test_progress_is_divided_by_cost_and_cancels(runner):
    heard = []
    runner("a").update(Progress(lambda *report: heard.append(report)))
    assert heard == [("text", 0), ("count", 0.25)]
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        runner("b").update(progress)


def test_a_step_cannot_use_what_it_has_not_declared(runner, monkeypatch):
    monkeypatch.setattr(Count, "needs", ())
    with pytest.raises(LookupError, match="not among its needs"):
        updated(runner("a"))
