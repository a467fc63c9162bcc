import gzip
import json
import zipfile
from datetime import time

import openpyxl
import pytest

from lexituner.formats import workbooks
from lexituner.formats.transcripts import read_transcripts, transcript_files, transcript_format

BOTH = {("u1", "wavs"): 'He said "no", twice', ("u2", "wavs"): "Señor Díaz left"}


@pytest.fixture(autouse=True)
def _recordings(sounds):
    sounds("wavs/u1", "wavs/u2")


def lines(*records):
    return "".join(json.dumps(record) + "\n" for record in records)


@pytest.mark.parametrize(
    ("name", "content", "format"),
    [
        ("text", 'u1 He said "no", twice\nu2\tSeñor Díaz left\n', "kaldi"),
        ("metadata.csv", 'u1|He said "no", 2x|He said "no", twice\nu2|Sr. Díaz left|Señor Díaz left\n', "ljspeech"),
        ("metadata.csv", 'wavs/u1.wav|He said "no", twice\nwavs/u2.wav|Señor Díaz left', "ljspeech"),
        ("metadata.csv", 'u1||"He said ""no"", twice"\nu2||Señor Díaz left', "ljspeech"),
        ("metadata.csv", 'file_name,transcription\nu1.wav,"He said ""no"", twice"\nu2.wav,Señor Díaz left', "table"),
        (
            "metadata.csv",
            'sep=;\r\nMy corpus;\r\n;\r\nText;File\r\n"He said ""no"", twice";u1\r\nSeñor Díaz left;U2.WAV',
            "table",
        ),
        ("metadata.csv", 'u1,He said "no", twice\nu2,Señor Díaz left\n', "table"),
        ("metadata.tsv", 'He said "no", twice\tC:\\data\\u1.mp3\nSeñor Díaz left\tC:\\data\\u2.mp3\n', "table"),
        ("metadata.tsv", 'id\ttranslation\tsatz\nu1\tx y\tHe said "no", twice\nu2\tz\tSeñor Díaz left\n', "table"),
        (
            "manifest.json",
            lines(
                *(
                    {"audio_filepath": f"/gone/{name}.wav", "duration": 9.99, "text": text}
                    for (name, _), text in BOTH.items()
                )
            ),
            "nemo",
        ),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_one_file_for_all_is_found_above_the_audio(write, read, tmp_path, name, content, format, encoding):
    path = write(name, content.encode(encoding))
    assert read("wavs") == read() == read("wavs", name) == (BOTH, [])
    assert transcript_format(path, tmp_path / "wavs") == format


def test_trouble_in_a_list_is_told_by_its_line(write, read, sounds):
    sounds("wavs/u3", "wavs/u4", "wavs/u5")
    write("metadata.csv", "u1|one\nu1|One.\nu2|two\nu2|too\nu3|\ngone|six\nu4 four\nu5|five\n")
    texts, problems = read("wavs")
    assert texts == {("u1", "wavs"): "one", ("u5", "wavs"): "five"}
    assert {(kind, line) for kind, _, line in problems} == {
        ("transcribed twice", 4),
        ("empty transcript", 5),
        ("no audio", 6),
        ("skipped line", 7),
        ("no transcript", None),
    }


def test_a_whole_corpus_list_with_a_few_recordings_gives_a_short_list_of_problems(write, tmp_path):
    write("metadata.csv", "".join(f"u{number}|sentence {number}\n" for number in range(500, 0, -1)))
    found, problems = read_transcripts(tmp_path / "wavs")
    assert (len(found), len(problems)) == (2, 20)
    assert "478 more" in problems[-1].cause


def test_a_kaldi_folder_gives_segments_speakers_and_channels_and_runs_nothing(sounds, write, tmp_path):
    sounds("wavs/call", channels=2)
    marker = tmp_path / "ran"
    write("data/wav.scp", f"A sph2pipe -c 1 wavs/call.wav |\nB sph2pipe -c 2 wavs/call.wav |\nC touch {marker} |\n")
    write("data/segments", "a1 A 1 2\na2 A 3 -1\nb1 B 1.5 2.5\nb2 B 4 x\nc1 C 0 1\n")
    write("data/utt2spk", "a1 ann\na2 ann\nb1 bob\n")
    write("data/text", "a1 one\na2 two\nb1 three\nb2 four\nc1 five\nd1 six\n")
    found, problems = read_transcripts(tmp_path / "data")
    assert [(each.recording.speaker, each.recording.channel, each.utterances) for each in found] == [
        ("ann", 0, [(1, 2, "one"), (3, 10, "two")]),
        ("bob", 1, [(1.5, 2.5, "three")]),
    ]
    assert [(each.path.name, each.line) for each in problems] == [("segments", 4), ("wav.scp", None), ("text", 6)]
    assert not marker.exists()
    assert {path.name for path in transcript_files(tmp_path / "data")} == {"text", "wav.scp", "segments", "utt2spk"}


def test_common_voice_has_loose_quotes_and_clips_that_were_voted_down(write, read):
    header = "client_id\tpath\tsentence_id\tsentence\tup_votes\n"
    write("validated.tsv", f'{header}c7\tu1.mp3\tab\t"Go on\t2\nc8\tu0.mp3\tcd\tStop"\t2\n')
    write("train.tsv", f"{header}c7\tu1.mp3\tab\tAn older text\t2\n")
    write("invalidated.tsv", f"{header}c9\tu2.mp3\tef\tMisread\t0\n")
    expected = {("u1", "c7"): '"Go on'}, [("no audio", "validated.tsv", 3), ("no transcript", "u2.wav", None)]
    assert read("wavs") == read() == expected


def test_nemo_offsets_speakers_gzip_and_broken_lines(write, read):
    first = {"audio_filepath": "wavs/u1.wav", "duration": 2, "text": "one", "speaker": 0}
    content = lines(first, first | {"offset": 4.5, "text": "two"}) + '{"audio_filepath": "wavs/u2\n'
    content += lines(first | {"offset": "soon"}, {"audio_filepath": "u2.wav", "text": "3", "normalized_text": "three"})
    write("m.jsonl.gz", gzip.compress(content.encode()))
    assert read() == (
        {("u1", "0"): [(0, 2, "one"), (4.5, 6.5, "two")], ("u2", "wavs"): "three"},
        [("skipped line", "m.jsonl.gz", 3), ("skipped line", "m.jsonl.gz", 4)],
    )


def test_lhotse_counts_from_the_cut_and_finds_the_recordings_of_supervisions(write, read):
    sources = [{"type": "file", "channels": [n], "source": f"wavs/u{n + 1}.wav"} for n in (0, 1)]
    recording = {"id": "r", "sources": sources}
    said = {"id": "s", "recording_id": "r", "start": 1, "duration": 2, "channel": 1, "text": "hi", "speaker": "ann"}
    cut = {"id": "c", "start": 4, "duration": 5, "supervisions": [said], "recording": recording, "type": "MonoCut"}
    faster = cut | {"recording": recording | {"transforms": [{"name": "Speed", "kwargs": {"factor": 1.1}}]}}
    write("a/cuts.jsonl", lines(cut, cut, faster, {"id": "m", "tracks": [], "type": "MixedCut"}))
    write("b/x_supervisions_dev.jsonl.gz", gzip.compress(lines(said).encode()))
    write("b/x_recordings_dev.jsonl.gz", gzip.compress(lines(recording).encode()))
    write("c/cuts.json", json.dumps([cut], indent=2))
    untranscribed = ("no transcript", "u1.wav", None)
    skipped = [("skipped line", "cuts.jsonl", line) for line in (3, 4)]
    assert read("wavs", "a") == ({("u2", "ann"): [(5, 7, "hi")]}, [*skipped, untranscribed])
    assert read("wavs", "b") == ({("u2", "ann"): [(1, 3, "hi")]}, [untranscribed])
    assert read("wavs", "c") == ({("u2", "ann"): [(5, 7, "hi")]}, [untranscribed])


TIMED = {("u1", "ann"): [(0.5, 2, "So it was"), (5, 6, "And then")], ("u2", "bob"): [(3, 4.25, "Was it so")]}


@pytest.mark.parametrize(
    "content",
    [
        "Speaker;End;Start;Text;File\nann;6;5;And then;u1\nann;2;5,00E-01;So it was;u1\nbob;4,25;3;Was it so;u2\n",
        "audio,start_ms,end_ms,speaker,text\nu1,500,2000,ann,So it was\n"
        "u1,5000,6000,ann,And then\nu2,3000,4250,bob,Was it so",
        "id,wav,offset,duration,spk_id,text\n1,u1,0.5,1.5,ann,So it was\n"
        "2,u1,5,1,ann,And then\n3,u2,0:03,1.25,bob,Was it so",
    ],
)
def test_a_spreadsheet_has_speakers_and_times_in_any_order(write, read, content):
    write("sheet.csv", content)
    assert read() == (TIMED, [])


def test_columns_without_a_header_are_guessed_aloud(write, tmp_path, read):
    write("sheet.tsv", "1\tann\tu1\t0.5\t2\tSo it was\n2\tann\tu1\t5\t6\tAnd then\n3\tbob\tu2\t3\t4.25\tWas it so\n")
    assert read() == (TIMED, [("columns guessed", "sheet.tsv", None)])
    assert "2 as the speaker, 3 as the audio, 4 as the start" in read_transcripts(tmp_path)[1][0].cause


def test_a_sheet_of_single_words_is_no_lexicon_though_it_begins_with_speakers(write, read):
    write("words.csv", "speaker,file,word\nann,u1.wav,cat\nann,u2.wav,dog\n")
    assert read() == ({("u1", "ann"): "cat", ("u2", "ann"): "dog"}, [])


def test_a_quotation_over_two_rows_swallows_neither_but_a_cell_may_have_two_lines(write, read):
    write("sheet.tsv", 'u1\t"Come in\nu2\tand sit down"\n')
    assert read() == ({("u1", "wavs"): '"Come in', ("u2", "wavs"): 'and sit down"'}, [])
    write("sheet.tsv", 'u1\t"Come in\nand sit"\nu2\tdown\ngone\tthen\n')
    assert read() == ({("u1", "wavs"): "Come in\nand sit", ("u2", "wavs"): "down"}, [("no audio", "sheet.tsv", 4)])


def test_a_row_with_too_many_cells_or_no_time_is_listed(write, read):
    write("sheet.csv", "file,text,start,end\nu1,Yes, no,1,2\nu1,Well,x,2\nu2,Good,1,2\nu2,Late,11,12\nu2,Back,5,4\n")
    texts, problems = read()
    assert texts == {("u2", "wavs"): [(1, 2, "Good")]}
    assert [line for _, _, line in problems] == [2, 3, 5, 6, None]


def test_a_workbook_is_read_sheet_by_sheet_within_a_limit(tmp_path, read, monkeypatch):
    book = openpyxl.Workbook()
    book.active.append(["About", "this corpus"])
    header = ["File", "Start", "End", "Speaker", "Text", "Notes"]
    for rows in (
        [["u1", 0.5, 2, "ann", "So it was"], ["u1", time(0, 0, 5), time(0, 0, 6), "ann", "And then", "loud"]],
        [["u2.wav", 3, 4.25, "bob", "Was it so"]],
    ):
        sheet = book.create_sheet()
        for row in (["Title"], [], header, *rows):
            sheet.append(row)
    book.save(tmp_path / "all.xlsx")
    assert read() == (TIMED, [])
    monkeypatch.setattr(workbooks, "MAX_UNPACKED", 1000)
    assert "the limit" in read_transcripts(tmp_path / "wavs", tmp_path / "all.xlsx")[1][0].cause
    zipfile.ZipFile(tmp_path / "all.xlsx", "w").close()
    assert read("wavs", "all.xlsx")[1][0] == ("skipped file", "all.xlsx", None)


def test_a_ctm_of_words_is_grouped_at_its_pauses(write, read, tmp_path):
    words = "u1 1 1.00 0.40 so\nu1 1 1.40 0.50 it 0.9\nu1 1 1.9 2.1 <eps>\nu1 1 4.00 0.50 pau\nu2 A 0.10 0.40 yes\n"
    path = write("out.ctm", words)
    assert read() == (
        {("u1", "wavs"): [(0.85, 2.05, "so it"), (3.85, 4.65, "pau")], ("u2", "wavs"): [(0, 0.65, "yes")]},
        [],
    )
    assert transcript_format(path, tmp_path) == "ctm"
    write("phones.ctm", "u1 1 1.00 0.10 s\n")
    assert transcript_format(tmp_path, tmp_path) is None
