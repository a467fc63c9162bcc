import csv
import json
import shutil
from pathlib import Path

import pytest
import soundfile

from lexituner.errors import LexiTunerError
from tests.factories import lexicon_project


def table_of(folder):
    with (folder / "utterances.tsv").open(encoding="utf-8", newline="") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def test_training_data_has_phones_that_fill_each_cut_and_leaves_out_the_doubtful(sample, tmp_path):
    written = sample.export_training(out := tmp_path / "data", rate=8000, without=["john"])
    rows = {row["id"]: row for row in table_of(out)}
    manifest = list(map(json.loads, (out / "manifest.json").read_text("utf-8").splitlines()))
    listed = [line.split("|")[0] for line in (out / "metadata.csv").read_text("utf-8").splitlines()]
    assert listed == [name for name, row in rows.items() if not row["doubt"]] and 0 < written.doubtful < len(rows)
    assert {row["speaker"] for row in rows.values()} == {"cori", "linda"}
    for name, line in zip(listed, manifest, strict=True):
        sound = soundfile.info(line["audio_filepath"])
        assert Path(line["audio_filepath"]).stem == name and sound.samplerate == 8000
        assert len(line["phones"].split()) == len(line["phone_durations"])
        assert sum(line["phone_durations"]) == pytest.approx(sound.duration, abs=0.003)


def test_a_mended_word_has_its_new_phones_and_is_no_longer_in_doubt(sample, tmp_path):
    def with_salmon():
        sample.export_training(tmp_path / "data", audio=False)
        return [row for row in table_of(tmp_path / "data") if "salmon" in row["words"]]

    assert any("salmon may be" in row["doubt"] for row in with_salmon())
    (suspect,) = (each for each in sample.evidence.suspects() if each.word == "salmon")
    sample.replace("salmon", old=suspect.phones, new=suspect.proposal)
    rows = with_salmon()
    assert rows and all(" ".join(suspect.proposal) in row["phones"] and "salmon" not in row["doubt"] for row in rows)


@pytest.mark.skipif(not shutil.which("espeak-ng"), reason="needs eSpeak NG")
def test_espeak_says_the_mended_word_and_what_cannot_be_written_is_named(sample, tmp_path):
    sample.replace("route", old=sample.lexicon.pronunciations("route")[0], new="R IY1 T")
    sample.accept("r2d2", "AA1 R T UW1")
    found = {row.word: row for row in sample.export_espeak(tmp_path / "en_extra", "en-us").rows}
    assert found["route"].said == "ɹˈiːt" and not found["r2d2"].phonemes and found["r2d2"].note
    assert (tmp_path / "en_extra").read_text("utf-8").splitlines()[1:] == [f"route\t{found['route'].phonemes}"]


@pytest.mark.skipif(not shutil.which("espeak-ng"), reason="needs eSpeak NG")
def test_no_exceptions_are_written_before_a_word_is_mended(tmp_path):
    with pytest.raises(LexiTunerError, match="No word has been edited"):
        lexicon_project(tmp_path).export_espeak(tmp_path / "en_extra", "en-us")


@pytest.mark.parametrize(
    ("kind", "name", "sign"),
    [("instance", "a.svg", b"salmon"), ("z-scores", "a.pdf", b"%PDF"), ("vowels", "a.png", b"PNG")],
)
def test_figures_need_no_display(cli, sample, tmp_path, kind, name, sign):
    assert cli("figure", sample.folder, kind, tmp_path / name, "--word", "salmon").status == 0
    assert sign in (tmp_path / name).read_bytes()
