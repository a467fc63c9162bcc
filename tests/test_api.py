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


@pytest.mark.parametrize("phones", ["S T IY K", ["S", "T", "IY", "K"]])
def test_any_case_of_a_word_and_any_form_of_its_phones_give_the_same(sample, phones):
    plain, evidence = ("S", "T", "IY", "K"), sample.evidence
    assert (
        [each.index for each in evidence.instances("STEAK", phones)]
        == [each.index for each in evidence.instances("steak", plain)]
        != []
    )
    assert evidence.proposals("STEAK", phones, limit=1) == evidence.proposals("steak", plain, limit=1)
    assert sample.collisions.preview("STEAK", phones) == sample.collisions.preview("steak", plain)


def test_a_project_is_not_made_with_a_model_that_does_not_exist(project, tmp_path):
    with pytest.raises(lexituner.LexiTunerError, match="'x'"):
        lexituner.Project.create(tmp_path / "other", lexicon=project.settings.lexicon, confusion_model="x")
    assert not (tmp_path / "other").exists()
