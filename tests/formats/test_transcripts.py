import numpy as np

from lexituner.formats.audio import write_wav
from lexituner.formats.transcripts import read_transcripts


def test_transcripts_lose_their_punctuation_and_a_missing_one_is_listed(tmp_path):
    for name in ("ann/1", "bob/1", "bob/2", "bob/7-1-0"):
        write_wav(tmp_path / f"{name}.wav", np.zeros(8000), 8000)
    (tmp_path / "ann/1.lab").write_bytes("“Don't go—it's well-known.”".encode("utf-16"))
    (tmp_path / "bob/1.txt").write_bytes(b"0 46797 She had it.\n")
    (tmp_path / "bob/7-1.trans.txt").write_bytes(b"7-1-0 A CAT\n")
    found, problems = read_transcripts(tmp_path)
    assert [(recording.name, recording.speaker, words) for recording, words in found] == [
        ("ann/1", "ann", ["Don't", "go", "it's", "well-known"]),
        ("bob/1", "bob", ["She", "had", "it"]),
        ("7-1-0", "bob", ["A", "CAT"]),
    ]
    assert [(problem.kind, problem.path.name) for problem in problems] == [("no transcript", "2.wav")]
