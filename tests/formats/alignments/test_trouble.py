"""Untidy intervals, and untidy folders."""

import json
import unicodedata

import numpy as np
import pytest

from lexituner.formats.alignments import read_alignments
from lexituner.formats.audio import write_wav

CAT = {"words": [(0.1, 0.3, "cat")], "phones": [(0.1, 0.2, "k"), (0.2, 0.3, "a")]}


@pytest.fixture
def aligned(write):
    return lambda name, tiers=CAT: write(
        f"{name}.json", json.dumps({"tiers": {tier: {"entries": spans} for tier, spans in tiers.items()}})
    )


@pytest.fixture
def recorded(tmp_path):
    return lambda name, samples=(0.0,) * 8000: write_wav(tmp_path / f"{name}.wav", np.array(samples), 8000)


def kinds(problems):
    return sorted((problem.kind, problem.path.stem) for problem in problems)


def test_rounding_empty_intervals_and_a_last_frame_beyond_the_audio_are_mended_silently(aligned, recorded):
    recorded("u")
    phones = [(0.7, 1.01, "t"), (-0.001, 0.501, "k"), (0.5, 0.5, "x"), (0.5, 0.7, "a")]
    corpus, problems = read_alignments(aligned("u", {"words": [(0, 1.01, " cat ")], "phones": phones}))
    assert corpus.phones_of(0) == [(0, 0.501, "k"), (0.501, 0.7, "a"), (0.7, 1.0, "t")]
    assert (corpus.word(0), problems) == ((0, 1.0, "cat"), [])


def test_words_well_beyond_the_audio_are_left_out_and_reported(aligned, recorded):
    recorded("u")
    tiers = {"words": [(0, 0.5, "a"), (0.5, 2, "be")], "phones": [(0, 0.5, "a"), (0.5, 1.5, "b"), (1.5, 2, "e")]}
    corpus, problems = read_alignments(aligned("u", tiers))
    assert (corpus.word_labels, kinds(problems)) == (["a"], [("alignment longer than audio", "u")])


def test_the_phones_decide_what_is_silence_and_spn_leaves_a_word_without_any(aligned):
    words = [(0, 1, "sil"), (1, 2, "pau"), (2, 3, "{SL}"), (3, 4, "zork"), (4, 5, "<eps>")]
    phones = [(0, 1, ""), (1, 1.5, "p"), (1.5, 2, "aw"), (2, 3, "sil"), (3, 4, "spn")]
    corpus, _ = read_alignments(aligned("u", {"words": words, "phones": phones}))
    assert (corpus.word_labels, corpus.words["count"].tolist()) == (["pau", "zork"], [2, 0])


def test_tiers_with_unknown_names_are_told_by_their_nesting_and_that_is_said(aligned):
    corpus, problems = read_alignments(aligned("u", {"звуки": CAT["phones"], "слова": CAT["words"]}))
    assert (corpus.word_labels, kinds(problems)) == (["cat"], [("tiers guessed", "u")])


def test_an_mfa_corpus_pairs_by_folder_and_lists_what_is_left_over(aligned, recorded, write, tmp_path):
    for name in ("ann/1", "bob/1", "cy/1", "bob/Café 2", "bob/mute", "bob/broken"):
        aligned(f"out/{name}")
    for name in ("ann/1", "bob/1", unicodedata.normalize("NFD", "bob/café 2"), "bob/extra"):
        recorded(f"corpus/{name}")
    write("corpus/bob/broken.wav", "not audio")
    write("out/bob/bad.TextGrid", 'File type = "ooTextFile"\nObject class = "TextGrid"\n0 1 <exists> 2')
    write("out/alignment_analysis.csv", "file,begin,end,speaker,overall_log_likelihood\n")
    corpus, problems = read_alignments(tmp_path / "out", audio=tmp_path / "corpus")
    assert {each.name: (each.speaker, each.audio and each.audio.parent.name) for each in corpus.recordings} == {
        "ann/1": ("ann", "ann"),
        "bob/1": ("bob", "bob"),
        "cy/1": ("cy", None),
        "Café 2": ("bob", "bob"),
        "mute": ("bob", None),
        "broken": ("bob", None),
    }
    assert kinds(problems) == [
        ("audio in doubt", "1"),
        ("no alignment", "extra"),
        ("no audio", "1"),
        ("no audio", "mute"),
        ("skipped file", "bad"),
        ("skipped file", "broken"),
    ]


def test_alignments_in_one_folder_take_their_speakers_from_the_audio_s_folders(aligned, recorded, tmp_path):
    for speaker in ("ann", "bob"):
        aligned(f"out/{speaker}1")
        recorded(f"corpus/{speaker}/wav/{speaker}1")
    assert read_alignments(tmp_path / "out", audio=tmp_path / "corpus")[0].speakers == ["ann", "bob"]


def test_a_recording_in_two_formats_counts_once(aligned, write, tmp_path):
    aligned("u")
    write("u.csv", "Begin,End,Label,Type,Speaker\n0,1,a,words,s\n0,1,a,phones,s\n")
    corpus, problems = read_alignments(tmp_path)
    assert (len(corpus.recordings), kinds(problems)) == (1, [("aligned twice", "u")])


@pytest.mark.parametrize(("leak", "channels"), [(0.1, [1, 0]), (1.0, [None, None])])
def test_a_speaker_gets_the_channel_on_which_they_are_heard(aligned, recorded, leak, channels):
    recorded("u", [(0.5 * leak, 0.5)] * 4000 + [(0.5, 0.5 * leak)] * 4000)
    spans = {"ann": [(0.1, 0.4, "a")], "bob": [(0.6, 0.9, "a")]}
    path = aligned("u", {f"{speaker} - {kind}": spans[speaker] for speaker in spans for kind in CAT})
    assert [recording.channel for recording in read_alignments(path)[0].recordings] == channels
