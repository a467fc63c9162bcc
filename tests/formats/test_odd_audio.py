"""Files that libsndfile refuses or misreads, video whose sound starts late, and damaged recordings."""

import av
import numpy as np
import pytest
import soundfile

from lexituner.corpus.alignment import Recording
from lexituner.formats.audio import audio_info, read_audio

RATE = 48_000
TONE = (0.5 * np.sin(np.arange(3 * RATE) / 10)).astype(np.float32)


def onsets(path):
    """Of tones that are at least half a second apart, read in two slices."""
    recording = Recording("a", "", audio_info(path).duration, path)
    (first, rate), (second, _) = read_audio(recording, 0, 0.7), read_audio(recording, 0.7)
    loud = np.flatnonzero(np.abs(np.concatenate([first, second])) > 0.1) / rate
    return loud[np.diff(loud, prepend=-1) > 0.5].tolist()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        *(
            (name, [1, 2.5])
            for name in ("GSM610.wav", "alac.caf", "flac.oga", "g722.wav", "piped.flac", "tag.mp3", "gap.webm")
        ),
        ("late.mp4", [1.5, 3]),
        ("late.mkv", [1.5, 3]),
        ("joined.mp3", [1, 2.5, 4, 5.5]),
        ("chained.opus", [1, 2.5, 4, 5.5]),
        ("cut.aac", [1, 2.5]),
    ],
)
def test_the_tones_are_where_a_player_has_them(shared, name, expected):
    assert onsets(shared / "cases/mismatches" / name) == pytest.approx(expected, abs=0.06)


def test_a_gap_in_the_timestamps_is_silence(tmp_path):
    with av.open(str(path := tmp_path / "a.mka"), "w", "matroska") as container:
        stream = container.add_stream("pcm_s16le", RATE, layout="mono")
        for start in (0, 2):
            frame = av.AudioFrame.from_ndarray(TONE[None, : RATE // 4], "flt", "mono")
            frame.sample_rate, frame.pts = RATE, start * RATE
            container.mux(stream.encode(frame))
    assert onsets(path) == pytest.approx([0, 2], abs=0.01)


@pytest.mark.parametrize("name", ["a.wav", "a.ogg"])
def test_a_file_that_is_cut_short_is_named(tmp_path, name):
    soundfile.write(whole := tmp_path / name, np.random.default_rng(0).normal(0, 0.1, 3 * RATE), RATE)
    (cut := tmp_path / f"cut-{name}").write_bytes(whole.read_bytes()[: whole.stat().st_size * 2 // 3])
    assert not audio_info(whole).problems and "cut short" in audio_info(cut).problems[0].cause


@pytest.mark.parametrize(("other", "count"), [(-1, 1), (1, 0), (0, 0)])
def test_channels_that_cancel_are_named_and_still_heard(tmp_path, other, count):
    soundfile.write(path := tmp_path / "a.wav", np.column_stack([TONE, other * TONE]), RATE)
    assert len(audio_info(path).problems) == count and read_audio(Recording("a", "", 3, path))[0].max() > 0.2
