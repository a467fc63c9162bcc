"""Kaldi's and Lhotse's ways of naming a part of a recording."""

import json

import pytest

from lexituner.formats.alignments.kaldi_data import decoded_file
from lexituner.formats.transcripts import read_transcripts


def test_the_fifth_field_of_segments_is_the_channel(sounds, write, tmp_path):
    sounds("call", channels=2)
    write("wav.scp", "call call.wav\n")
    write("segments", "u1 call 0 2 0\nu2 call 3 4 1\n")
    write("text", "u1 hello there\nu2 good day\n")
    found, _ = read_transcripts(tmp_path)
    assert {each.utterances[0].label: each.recording.channel for each in found} == {"hello there": 0, "good day": 1}


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("sox a.wav -t wav - remix 2 2>/dev/null |", ("a.wav", 1)),
        ("flac -cds a.flac |", ("a.flac", None)),
        ("flac -cds --skip=800 a.flac |", None),
        ("sox a.wav -t wav - stretch 1.1 |", None),
    ],
)
def test_a_pipeline_stands_for_its_file_only_if_it_keeps_the_times(command, expected):
    assert decoded_file(command) == expected


def cut(kind, source):
    recording = {"id": "r", "sources": [{"type": kind, "channels": [0], "source": source}]}
    said = {"recording_id": "r", "start": 0.5, "duration": 1, "text": "good day"}
    return {"type": "MonoCut", "start": 2, "supervisions": [said], "recording": recording}


PADDING = {"cut": {"type": "PaddingCut", "duration": 3}, "type": "PaddingCut", "offset": 0}


@pytest.mark.parametrize(
    "record",
    [cut("command", "sox talk.wav -t wav -"), {"tracks": [PADDING, {"cut": cut("file", "talk.wav"), "offset": 3}]}],
)
def test_lhotse_gives_a_padded_cut_and_a_plainly_decoded_file(sounds, write, read, record):
    sounds("a/talk")
    write("a/cuts.jsonl", json.dumps(record))
    assert read() == ({("talk", "a"): [(2.5, 3.5, "good day")]}, [])


def test_lhotse_says_why_another_command_cannot_be_used(sounds, write, tmp_path):
    sounds("talk")
    write("cuts.jsonl", json.dumps(cut("command", "python make.py")))
    assert "commands are never run" in read_transcripts(tmp_path)[1][0].cause


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("text", "utt_01 the mill is old\nutt_02 nobody works there\n"),
        ("metadata.csv", "LJ001-0001|The mill is old.\nLJ001-0002|Nobody works there.\n"),
    ],
)
def test_check_knows_a_list_of_sentences_without_its_audio(cli, write, name, text):
    (row,) = cli("check", write(name, text), "--format", "json").rows
    assert row["words"] == 7 and row["entries"] is None
