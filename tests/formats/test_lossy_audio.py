"""Any slice of compressed audio is those samples of the whole."""

import av
import numpy as np
import pytest
import soundfile

from lexituner.corpus.alignment import Recording
from lexituner.errors import LexiTunerError
from lexituner.formats.audio import audio_info, read_audio
from lexituner.formats.sound import decoded

RATE, SECONDS = 48_000, 25
TIMES = np.arange(RATE * SECONDS) / RATE
SWEEP = (0.4 * np.sin(2 * np.pi * (200 + 40 * TIMES) * TIMES) * (TIMES > 2)).astype(np.float32)


def encode(path, codec, format=None, **options):
    with av.open(str(path), "w", format, options) as container:
        variable_rate = {"flags": "+qscale", "global_quality": "500"} if options else {}
        stream = container.add_stream(codec, RATE, options=variable_rate, layout="mono")
        frame = av.AudioFrame.from_ndarray(SWEEP[None], "flt", "mono")
        frame.sample_rate, frame.pts = RATE, 0
        container.mux([*stream.encode(frame), *stream.encode(None)])


MAKERS = {
    "a.m4a": lambda path: encode(path, "aac"),
    "a.webm": lambda path: encode(path, "libopus"),
    "from-a-browser.wav": lambda path: encode(path, "libopus", "webm"),
    "headerless.mp3": lambda path: encode(path, "libmp3lame", write_xing="0"),
    "a.mp3": lambda path: encode(path, "libmp3lame"),
    "a.ogg": lambda path: soundfile.write(path, SWEEP[: 7 * RATE + 123], RATE),
}


@pytest.mark.parametrize("name", MAKERS)
def test_slices_are_exact(tmp_path, name):
    MAKERS[name](path := tmp_path / name)
    info = audio_info(path)
    assert info.duration == pytest.approx(7 if name == "a.ogg" else SECONDS, abs=0.06)
    recording = Recording("a", "s", info.duration, path)
    whole, rate = read_audio(recording)
    if name != "headerless.mp3":  # which does not say by how much its encoder delayed it
        assert np.std((whole - np.pad(SWEEP, (0, RATE))[: len(whole)])[3 * rate : -rate]) < 0.025
    for start in [0, 3.21, *(info.duration - np.linspace(0.11, 2, 12))]:
        first = round(start * rate)
        assert np.allclose(read_audio(recording, first / rate, first / rate + 0.1)[0], whole[first:][:4800], atol=1e-4)


def test_a_long_recording_is_decoded_once_and_old_copies_make_room(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(decoded, "_KEPT_IN_MEMORY", 0)
    monkeypatch.setattr(decoded, "_MOST_COPIES", 1000)
    encode(one := tmp_path / "one.m4a", "aac")
    (two := tmp_path / "two.m4a").write_bytes(one.read_bytes())
    copy = decoded.decoded(one)
    assert copy.stat().st_ino == decoded.decoded(one).stat().st_ino
    assert decoded.decoded(two).exists() and not copy.exists()


def test_a_playlist_that_is_named_as_audio_is_not_followed(write, tmp_path):
    encode(tmp_path / "real.m4a", "aac")
    with pytest.raises(LexiTunerError, match="cannot be read"):
        audio_info(write("list.m4a", "ffconcat version 1.0\nfile real.m4a\n"))
