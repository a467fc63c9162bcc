import numpy as np
import pytest
import soundfile

from lexituner.corpus.alignment import Recording
from lexituner.errors import LexiTunerError
from lexituner.formats.audio import audio_info, read_audio, write_wav


def sweep(rate, seconds=3):
    """Never the same twice, so that a slice from the wrong place shows."""
    time = np.arange(rate * seconds) / rate
    return 0.5 * np.sin(2 * np.pi * (200 + 150 * time) * time)


def whole(path, **fields):
    return Recording(path.stem, "", audio_info(path).duration, path, **fields)


@pytest.mark.parametrize(
    ("format", "subtype", "rate"),
    [
        ("WAV", "PCM_16", 8000),
        ("WAV", "PCM_24", 96000),
        ("WAV", "PCM_32", 44100),
        ("WAV", "FLOAT", 22050),
        ("FLAC", "PCM_16", 48000),
        ("OGG", "VORBIS", 16000),
        ("OGG", "OPUS", 48000),
        ("MP3", "MPEG_LAYER_III", 44100),
        ("NIST", "PCM_16", 16000),
        ("NIST", "ULAW", 8000),
    ],
)
def test_a_slice_is_the_same_sound_in_every_format_whatever_its_suffix(tmp_path, format, subtype, rate):
    path = tmp_path / "é a.wav"
    soundfile.write(path, sweep(rate), rate, subtype, format=format)
    samples, found_rate = read_audio(whole(path), 1.5, 2.0, rate=16000)
    assert (len(samples), found_rate, samples.dtype) == (8000, 16000, np.float32)
    assert np.abs(samples - sweep(16000)[24000:32000])[100:-100].max() < 0.08


def test_times_count_from_the_recording_s_place_in_its_file_and_channel(tmp_path):
    left = sweep(8000)
    soundfile.write(tmp_path / "a.wav", np.stack([left, -left / 2], axis=1), 8000, "FLOAT")
    right = Recording("a", "", 1.0, tmp_path / "a.wav", channel=1, offset=1.0)
    assert read_audio(right, 0.5, 9.0)[0] == pytest.approx(-left[12000:16000] / 2, abs=1e-6)
    assert read_audio(whole(tmp_path / "a.wav"), -1.0, 0.5)[0] == pytest.approx(left[:4000] / 4, abs=1e-6)
    assert len(read_audio(right, 5.0, 6.0)[0]) == 0


def test_written_audio_is_clipped_and_not_wrapped_round(tmp_path):
    write_wav(tmp_path / "a.wav", np.array([0.5, 1.5, -1.5]), 8000)
    assert read_audio(whole(tmp_path / "a.wav"))[0] == pytest.approx([0.5, 1, -1], abs=1e-3)


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "cannot be read"), (b"NIST_1A\n   1024\nsample_coding -s26 pcm,embedded-shorten-v2.00\n", "shorten")],
)
def test_unreadable_audio_is_explained(tmp_path, data, cause):
    (tmp_path / "a.wav").write_bytes(data)
    with pytest.raises(LexiTunerError, match=cause):
        audio_info(tmp_path / "a.wav")


@pytest.mark.parametrize("name", ["cold_corpus_24bit.wav", "common_voice_en_22058264.mp3"])
def test_a_slice_of_a_real_file_is_that_part_of_the_whole(shared, name):
    recording = whole(shared / "formats/audio" / name)
    everything, rate = read_audio(recording)
    assert read_audio(recording, 2.0, 3.0)[0] == pytest.approx(everything[2 * rate : 3 * rate], abs=1e-3)
