import unicodedata

import pytest

from lexituner.errors import LexiTunerError
from lexituner.formats.transcripts import read_transcripts, transcript_files, transcript_format

SRT = "1\n00:00:01,000 --> 00:00:02,000\nTimed words\n"


def test_text_beside_the_audio_keeps_its_lines_and_takes_its_speaker_from_the_folder(sounds, write, read):
    sounds("ann/1", "bob/1", "bob/2", "bob/7-1-0", "bob/u3", "bob/v.1")
    write("ann/1.lab", "“Don't go.”\r\nStay, then.\r\n".encode("utf-16"))
    write("bob/1.txt", "0 46797 She had it.\n")
    write("bob/7-1.trans.txt", "7-1-0 A CAT\n")
    write("bob/u3.txt", "u3 Three, four")
    write("bob/v.1.normalized.txt", "one")
    assert read() == (
        {
            ("ann/1", "ann"): "“Don't go.”\nStay, then.",
            ("bob/1", "bob"): "She had it.",
            ("7-1-0", "bob"): "A CAT",
            ("u3", "bob"): "Three, four",
            ("v.1", "bob"): "one",
        },
        [("no transcript", "2.wav", None)],
    )


def test_a_folder_of_their_own_may_have_the_same_subfolders_or_none(sounds, write, read):
    sounds("audio/ann/1", "audio/bob/1", "audio/bob/Café")
    write("nested/ann/1.txt", "ann's")
    write("nested/bob/1.txt", "bob's")
    write("flat/1.txt", "whose")
    write(unicodedata.normalize("NFD", "flat/café.lab"), "coffee")
    assert read("audio", "nested")[0] == {("ann/1", "ann"): "ann's", ("bob/1", "bob"): "bob's"}
    texts, problems = read("audio", "flat")
    assert texts == {("Café", "bob"): "coffee"}
    assert problems[0] == ("audio in doubt", "1.txt", None)


def test_speakers_come_from_the_transcripts_folders_if_the_audio_has_none(sounds, write, read):
    sounds("audio/1", "audio/2")
    write("text/ann/1.txt", "one")
    write("text/bob/2.txt", "two")
    assert read("audio", "text") == ({("1", "ann"): "one", ("2", "bob"): "two"}, [])


def test_one_speakers_text_never_goes_to_anothers_recording(sounds, write, read):
    sounds("ann/1", "bob/2")
    write("bob/1.lab", "bob's first")
    write("list.csv", "file,text\nann/2.wav,ann's second\n")
    texts, problems = read()
    assert texts == {}
    assert [kind for kind, _, _ in problems] == ["no audio", "no audio", "no transcript", "no transcript"]


def test_each_speaker_may_have_a_list_with_the_same_names(sounds, write, read):
    sounds("ann/wavs/1", "bob/wavs/1")
    write("ann/metadata.csv", "1|by ann\n")
    write("bob/metadata.csv", "1|by bob\n")
    assert read() == ({("ann/wavs/1", "ann"): "by ann", ("bob/wavs/1", "bob"): "by bob"}, [])


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("book.text", "One, two.\n\nThree; four\n", "One, two.\n\nThree; four"),
        ("book", "Chapter 1, 2\n3, 4, and more", "Chapter 1, 2\n3, 4, and more"),
        ("captions.txt", SRT, [(1, 2, "Timed words")]),
        ("labels.txt", "1.5\t2.0\tHello, you\n", [(1.5, 2, "Hello, you")]),
        ("metadata.csv", "other|Not this\ntalk|But this\n", "But this"),
    ],
)
def test_one_audio_file_takes_one_text_of_any_name(sounds, write, read, name, content, expected):
    sounds("a/talk", "a/other")
    write(name, content)
    assert read("a/talk.wav", name) == ({("talk", "a"): expected}, [])


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("said.json", '{"text": "Hello", "segments": []}'),
        ("all.csv", "file,text\nother.wav,Hello\n"),
        ("a.docx", b"PK\3\4"),
    ],
)
def test_what_is_no_running_text_is_not_taken_for_it(sounds, write, read, name, content):
    sounds("a/talk")
    write(name, content)
    texts, problems = read("a/talk.wav", name)
    assert (texts, problems[0][1]) == ({}, name)


def test_one_audio_file_finds_its_text_and_minds_no_others(sounds, write, read):
    sounds("a/talk", "a/other")
    write("a/talk.txt", "this")
    write("a/other.txt", "that")
    assert read("a/talk.wav") == ({("talk", "a"): "this"}, [])


def test_the_only_text_beside_the_only_recording_is_taken_aloud(sounds, write, read, tmp_path):
    sounds("a/ZOOM0001")
    write("a/README.txt", "Recorded in the spring of last year.")
    write("a/terms.txt", "MIT License\n\nAnyone may copy these recordings.")
    lexicon = write("a/mine.txt", ";;; mine\nlong L AO NG\nago AH G OW\n")
    assert transcript_format(lexicon, tmp_path) is transcript_format(tmp_path, tmp_path) is None
    story = write("a/story.txt", "Long ago there lived a hare.")
    assert transcript_format(story, tmp_path) == transcript_format(tmp_path, tmp_path) == "text"
    assert transcript_files(tmp_path) == [story]
    texts, problems = read()
    assert texts == {("ZOOM0001", "a"): "Long ago there lived a hare."}
    assert problems == [("transcript guessed", "story.txt", None)]


def test_what_is_left_out_is_listed_and_the_rest_is_read(sounds, write, read):
    sounds(*(f"a/{name}" for name in ("good", "empty", "binary", "twice", "same", "timed")))
    for name, content in {
        "good.lab": "fine",
        "empty.lab": " \n",
        "binary.lab": b"\x00\x01\x02\x00\x00\x00\x05\x00\x00",
        "twice.lab": "this",
        "twice.txt": "that",
        "same.lab": "so it is",
        "same.txt": "So, it is.",
        "timed.lab": "0 1200000 sil\n1200000 2500000 a\n",
        "stray.lab": "nobody's",
        "damaged.wav": "RIFF",
        "damaged.lab": "words",
        "README.txt": "good is a recording",
    }.items():
        write(f"a/{name}", content)
    texts, problems = read()
    assert texts == {("good", "a"): "fine", ("twice", "a"): "this", ("same", "a"): "so it is"}
    assert {(kind, name) for kind, name, _ in problems} == {
        ("empty transcript", "empty.lab"),
        ("skipped file", "binary.lab"),
        ("skipped file", "timed.lab"),
        ("skipped file", "damaged.wav"),
        ("transcribed twice", "twice.txt"),
        ("no audio", "stray.lab"),
        ("no transcript", "binary.wav"),
        ("no transcript", "timed.wav"),
    }


def test_subtitles_in_two_languages_are_not_chosen_between(sounds, write, read):
    sounds("a/talk")
    write("a/talk.en.srt", SRT)
    assert read() == ({("talk", "a"): [(1, 2, "Timed words")]}, [])
    write("a/talk.fr.srt", SRT.replace("Timed words", "Des mots"))
    assert read() == ({}, [("transcribed twice", "talk.en.srt", 2)])


def test_an_encoding_is_guessed_aloud_or_named(sounds, write, read):
    sounds("a/1")
    write("a/1.lab", "déjà vu".encode("cp1252"))
    assert read() == ({("1", "a"): "déjà vu"}, [("encoding guessed", "1.lab", 1)])
    write("a/1.lab", "да".encode("koi8_r"))
    assert read(encoding="koi8_r") == ({("1", "a"): "да"}, [])


def test_a_path_that_does_not_exist_is_an_error(tmp_path):
    with pytest.raises(LexiTunerError, match="no such file"):
        read_transcripts(tmp_path, tmp_path / "absent")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("words.txt", "cat K AE T\ndog D AO G\nfish F IH SH\n"),
        ("mine.tsv", "cat\tk æ t\ndog\td ɔ ɡ\nfish\tf ɪ ʃ\n"),
        ("mine.tsv", "cat\tkæt\ndog\tdɔɡ\nfish\tfɪʃ\n"),
        ("mine.csv", "word,pronunciation\ncat,K AE T\ndog,D AO G\n"),
        ("mine.txt", "cat 0.99 K AE1 T\ndog 1.0 D AO1 G\n"),
        ("README.txt", "cat and dog are recordings of words\n"),
        ("LICENCE", "dog owners may copy this\n"),
        ("about.txt", "These were recorded in May.\nA barn was the studio.\ncat was the first word.\nThanks to all.\n"),
        ("durations.csv", "file,duration\ncat.wav,1.5\ndog.wav,2.0\n"),
        ("people.csv", "file,speaker,gender\ncat.wav,ann,f\ndog.wav,bob,m\n"),
        ("people.tsv", "cat.wav\tann\tf\ndog.wav\tann\tf\n"),
        ("phones.tsv", "kat\tcat\ndug\td V g\nfish\tf I S\n"),
        ("utt2spk", "cat annabel\ndog roberto\n"),
        ("cat.json", '{"rate": 16000}'),
        ("all.ctm", "cat 1 0.00 0.08 K_B\ncat 1 0.08 0.09 AE_I\n"),
    ],
)
def test_other_files_that_name_the_recordings_are_no_transcripts(sounds, write, tmp_path, name, content):
    sounds("cat", "dog")
    assert transcript_format(write(name, content), tmp_path) is None
    assert transcript_format(tmp_path, tmp_path) is None
    assert read_transcripts(tmp_path)[0] == []


def test_the_format_and_the_files_are_told_without_the_lexicon(sounds, write, tmp_path):
    sounds("c/wavs/cat", "c/wavs/dog")
    write("c/wavs/mine.txt", "cat K AE T\ndog D AO G\n")
    listing = write("c/metadata.csv", "cat|cat\ndog|dog\n")
    write("c/unrelated.csv", "cat,It is not looked for here\n")
    assert transcript_files(tmp_path / "c/wavs") == [listing]
    assert transcript_format(listing, [tmp_path / "c/wavs/cat.wav"]) == "ljspeech"
    assert transcript_format(listing, [tmp_path / "bird.wav"]) is None
    beside = write("c/wavs/cat.lab", "cat")
    assert transcript_files(tmp_path / "c/wavs") == [beside]
    assert transcript_format(tmp_path / "c/wavs", tmp_path / "c/wavs") == "text"
