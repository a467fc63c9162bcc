import numpy as np
import pytest

from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.formats.audio import write_wav
from lexituner.formats.textgrid import write_textgrid
from lexituner.project.discovery import discover
from lexituner.project.project import Project
from tests import factories

PHONES = [Interval(0.1, 0.2, "K"), Interval(0.2, 0.3, "AE"), Interval(0.3, 0.4, "T")]
CAT = Alignment(Recording("one", "anna", 0.5), [Interval(0.1, 0.4, "cat")], PHONES)
NAMES = ["anna/one", "anna/two", "ben/one"]


def put(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")


def found_in(folder):
    return {name: path.relative_to(folder).as_posix() for name, path in discover(folder).settings.items()}


@pytest.fixture
def mfa(tmp_path):
    for name in NAMES:
        write_wav(tmp_path / f"corpus/{name}.wav", np.zeros(8000), 16000)
        put(tmp_path / f"corpus/{name}.txt", "the cat")
        write_textgrid(tmp_path / f"output/{name}.TextGrid", [CAT])
    put(tmp_path / "output/alignment_analysis.csv", "file,begin,end,speaker\none,0,0.5,anna\n")
    put(tmp_path / "english.txt", factories.WORDS + "".join(f"w{number} K AE T\n" for number in range(40)))
    put(tmp_path / "README.txt", "".join(f"Line {number} of some{number} prose\n" for number in range(30)))
    return tmp_path


def test_an_mfa_corpus_with_its_output(mfa):
    assert found_in(mfa) == {"lexicon": "english.txt", "audio": "corpus", "alignments": "output"}
    assert discover(mfa).notes == []


def test_textgrids_that_only_hold_transcripts_are_not_the_alignments(mfa):
    header = 'File type = "ooTextFile"\nObject class = "TextGrid"\n0 0.5 <exists> 1\n'
    for name in NAMES:
        put(mfa / f"corpus/{name}.TextGrid", header + '"IntervalTier" "anna" 0 0.5 1\n0 0.5 "the cat"\n')
    assert found_in(mfa)["alignments"] == "output"


def test_of_two_lexicons_the_one_that_was_aligned_with_comes_first(mfa):
    put(mfa / "big.dict", (mfa / "english.txt").read_text("utf-8").replace("K AE T", "K AA T") + "more M AO R\n")
    assert found_in(mfa)["lexicon"] == "english.txt"
    assert "english.txt is likelier than big.dict" in discover(mfa).notes[0]


def test_posteriors_are_found_but_not_a_projects_cache(mfa):
    with Project.create(mfa / "project", **discover(mfa).settings).cache.build("step", "key") as step:
        step.save("levels", np.zeros((50, 4)))
    put(mfa / "nnet/phones.txt", "sil\nK\nAE\nT\n")
    np.save(mfa / "nnet/two.npy", np.full((50, 4), 0.25))
    assert found_in(mfa)["posteriors"] == "nnet"


def test_a_kaldi_recipe_becomes_a_project_as_it_lies(tmp_path, cli):
    recipe = tmp_path / "s5"
    write_wav(tmp_path / "elsewhere/a.wav", np.zeros(8000), 16000)
    put(recipe / "data/train/wav.scp", f"utt1 {tmp_path / 'elsewhere/a.wav'}\n")
    put(recipe / "data/train/utt2spk", "utt1 anna\n")
    put(recipe / "data/train/text", "utt1 cat\n")
    put(recipe / "data/local/dict/lexicon.txt", "cat K AE T\n")
    put(recipe / "data/local/dict/nonsilence_phones.txt", "K\nAE\nT\n")
    put(recipe / "exp/ali/words.ctm", "utt1 1 0.10 0.30 cat\n")
    put(recipe / "exp/ali/phones.ctm", "utt1 1 0.10 0.10 K_B\nutt1 1 0.20 0.10 AE_I\nutt1 1 0.30 0.10 T_E\n")
    expected = {"lexicon": "data/local/dict/lexicon.txt", "audio": "data/train", "alignments": "exp/ali"}
    assert found_in(recipe) == expected
    assert cli("new", tmp_path / "project", "--from", recipe).status == 0
    assert cli("analyze", tmp_path / "project").status == 0
    [recording] = Project.open(tmp_path / "project").corpus.recordings
    assert (recording.speaker, recording.audio) == ("anna", tmp_path / "elsewhere/a.wav")


def test_an_empty_folder_says_what_it_lacks(tmp_path):
    assert discover(tmp_path).notes == ["No lexicon was found, and a project needs one."]
