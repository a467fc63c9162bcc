import io
import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from lexituner.alignment.choosing import as_chosen, choices_in, open_word
from lexituner.alignment.kept import for_sounds, packed, read_aligner
from lexituner.alignment.utterances import Utterance
from lexituner.errors import LexiTunerError
from tests.alignment.babble import aligned, recorded, sentences, word


@pytest.fixture
def path(tmp_path, model):
    (tmp_path / "mine.aligner").write_bytes(packed(model))
    return tmp_path / "mine.aligner"


def with_member(path, name, content):
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old, zipfile.ZipFile(path, "w") as new:
        for each in old.namelist():
            new.writestr(each, content if each == name else old.read(each))


def test_a_kept_aligner_aligns_as_it_did(model, path):
    speech, _ = recorded(sentences(3, seed=4))
    assert aligned(speech, read_aligner(path)) == aligned(speech, model)
    assert packed(read_aligner(path)) == path.read_bytes()


def test_phones_that_it_lacks_take_their_nearest_in_any_alphabet(model):
    mapped, lacking = for_sounds(model, ["M", "IY", "V", "B", "AA"])
    assert lacking == {"V": "f", "B": "p", "AA": "a"}
    assert mapped.tying[1, 1, -1] == model.tying[model.sounds.index("i"), 1, -1]


def test_a_damaged_newer_or_foreign_file_is_refused(model, path):
    whole = path.read_bytes()
    np.save(pickled := io.BytesIO(), np.array([print], object))
    with_member(path, "tying.npy", pickled.getvalue())
    for content in (path.read_bytes(), whole[:-40], b"", packed(replace(model, tying=model.tying + 10_000))):
        path.write_bytes(content)
        with pytest.raises(LexiTunerError, match="not an aligner"):
            read_aligner(path)
    path.write_bytes(whole)
    with_member(path, "aligner.json", json.dumps({"kind": "LexiTuner aligner", "version": 2}))
    with pytest.raises(LexiTunerError, match="Upgrade"):
        read_aligner(path)


def test_the_audio_chooses_among_readings(model):
    ways = [(word("lona"),), (word("pamilu"), word("kesi")), (word("mute"), word("kesi"))]
    written = [word("neku"), open_word("42", ways), word("tosa")]
    (result,) = aligned(recorded([["neku", "pamilu", "kesi", "tosa"]], [written])[0], model)
    utterance = Utterance(0, 0, "", written)
    chosen = as_chosen(utterance, choices_in(utterance, result))
    assert [each.label for each in chosen.words] == ["neku", "pamilu", "kesi", "tosa"]
