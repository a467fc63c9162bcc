import re
from pathlib import Path

import numpy as np
import pytest

import lexituner

PAGE = (Path(__file__).parents[1] / "docs/api.md").read_text("utf-8")


def test_the_documented_example_mends_the_worst_suspect(sample, monkeypatch):
    monkeypatch.chdir(sample.folder.parent)
    names = {}
    exec(re.search(r"(?s)```python\n(.*?)```", PAGE)[1], names)
    mended = lexituner.Project.create("mended", lexicon="mended.dict").lexicon.pronunciations(names["suspect"].word)
    assert names["best"].phones in mended and names["suspect"].phones not in mended
    for call, record in [("suspects", "suspect"), ("proposals", "best"), ("instances", "instance")]:
        promised = re.findall(r"`(\w+)`", re.search(rf"\| `{call}\(.*\|(.*)\|", PAGE)[1])
        assert promised and [field for field in promised if not hasattr(names[record], field)] == []


def test_an_instances_arrays_share_one_time_axis(sample):
    clearest = max(sample.evidence.instances("the"), key=lambda instance: np.nan_to_num(instance.npost, nan=-99))
    arrays = lexituner.instance_arrays(sample, clearest.index, context=0.05)
    assert arrays.times[0] == pytest.approx(arrays.start, abs=0.02)
    assert arrays.times[-1] == pytest.approx(arrays.start + len(arrays.samples) / arrays.rate, abs=0.02)
    heard = [
        arrays.sounds[np.argmax(arrays.posteriors[(arrays.times > start) & (arrays.times < end)].mean(axis=0))]
        for start, end, _ in arrays.phones
    ]
    assert tuple(heard) == sample.phone_set.sounds_of(phone.label for phone in arrays.phones)


def test_an_instance_that_does_not_exist_is_refused(sample):
    with pytest.raises(lexituner.LexiTunerError, match="no instance -1"):
        lexituner.instance_arrays(sample, -1)
