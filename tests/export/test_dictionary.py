import csv
import json
import os
import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
import soundfile

from lexituner.errors import LexiTunerError
from lexituner.export.dictionary.sound_files import levelled

KEPT = ["salmon", "route", "the"]
BRIEF = {"checked_only": True, "examples": False}


@pytest.fixture
def checked(sample):
    for word in KEPT:
        sample.set_status(word, "kept")
    return sample


def entries_of(folder):
    data = json.loads((folder / "entries.js").read_text("utf-8").partition("=")[2].rstrip(";\n"))
    return {entry["word"]: entry for entry in data["entries"]}


def clips_of(folder):
    with (folder / "clips.csv").open(encoding="utf-8-sig", newline="") as table:
        return list(csv.DictReader(table))


def test_each_entry_has_ipa_a_clip_of_its_own_word_and_a_sentence(checked, tmp_path):
    written = checked.export_dictionary(site := tmp_path / "site", checked_only=True)
    assert written[:3] == (3, 3, 3) and sorted(entries := entries_of(site)) == sorted(KEPT)
    assert "salmon" in entries["salmon"]["example"]["text"] and "æ" in entries["salmon"]["said"][0]["ipa"]
    corpus = checked.aligned()
    for row in (row for row in clips_of(site) if row["kind"] == "word"):
        start, end = float(row["start"]), float(row["end"])
        inside = [
            each.word
            for each in checked.evidence.instances(row["word"])
            if corpus.recordings[each.recording].name == row["recording"] and start <= each.start < each.end <= end
        ]
        assert inside == [row["word"]]
        assert soundfile.info(site / row["file"]).duration == pytest.approx(end - start, abs=0.1)


def test_a_reviewers_choice_wins_until_it_is_undone(cli, checked, tmp_path):
    def source():
        checked.export_dictionary(tmp_path / "site", **BRIEF)
        (row,) = (row for row in clips_of(tmp_path / "site") if row["word"] == "salmon")
        return row["recording"], row["chosen_by"]

    automatic, corpus = source(), checked.aligned()
    names = (corpus.recordings[each.recording].name for each in checked.evidence.instances("salmon"))
    other = next(name for name in names if name != automatic[0])
    assert cli("clip", checked.folder, "salmon", other).status == 0
    assert source() == (other, "reviewer")
    checked.undo()
    assert source() == automatic


def test_withheld_speakers_leave_no_sound_behind_not_even_from_an_earlier_export(cli, checked, tmp_path):
    checked.export_dictionary(site := tmp_path / "site", checked_only=True)
    speaker = clips_of(site)[0]["speaker"]
    assert cli("withhold", checked.folder, speaker).out == f"Withheld: {speaker}.\n"
    checked.export_dictionary(site, checked_only=True)
    assert speaker not in {row["speaker"] for row in clips_of(site)}
    assert {f"clips/{path.name}" for path in (site / "clips").iterdir()} == {row["file"] for row in clips_of(site)}
    assert cli("withhold", checked.folder, speaker, "--allow").out == "Withheld: nothing.\n"


def test_a_slip_in_a_name_or_a_strangers_folder_stops_the_export(checked, tmp_path):
    with pytest.raises(LexiTunerError, match="No speaker or recording is called 'jon'"):
        checked.export_dictionary(tmp_path / "site", without=["jon"])
    (tmp_path / "index.html").write_text("mine", "utf-8")
    with pytest.raises(LexiTunerError, match="not that of an earlier export"):
        checked.export_dictionary(tmp_path)
    assert (tmp_path / "index.html").read_text("utf-8") == "mine"


def test_what_a_program_changed_is_not_called_checked(cli, sample, tmp_path):
    assert any(row["advised"] for row in cli("tune", sample.folder, "--format", "json").rows)
    with pytest.raises(LexiTunerError, match="No entry has been checked"):
        sample.export_dictionary(tmp_path / "site", checked_only=True)


def test_clips_are_equally_loud_and_faded():
    tone = np.sin(np.arange(8000) / 5).astype(np.float32)
    quiet, loud = levelled(0.01 * tone + 0.2, 16000), levelled(0.9 * tone, 16000)
    assert quiet == pytest.approx(loud, abs=1e-3) and abs(loud[[0, -1]]).max() < 1e-3 < 0.1 < loud.max()


def test_a_lift_file_names_its_clips(checked, tmp_path):
    checked.export(tmp_path / "words.lift", "lift", clips=True, without=["john", "linda"])
    entries = ElementTree.parse(tmp_path / "words.lift").findall("entry")
    media = {e.findtext("lexical-unit/form/text"): [m.get("href") for m in e.iter("media")] for e in entries}
    assert media["salmon"][0].startswith("salmon_")
    assert {name for names in media.values() for name in names} == {
        each.name for each in (tmp_path / "audio").iterdir()
    }


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_a_browser_finds_a_word_despite_accents_and_shows_text_as_text(checked, tmp_path):
    checked.export_dictionary(site := tmp_path / "site", title="<b>Mine</b>", **BRIEF)
    script = site / "entries.js"
    script.write_text(script.read_text("utf-8").replace('"word":"salmon"', '"word":"sálmon<i>"'), "utf-8")
    typing = 'const box = document.getElementById("query"); box.value = "salm"; box.dispatchEvent(new Event("input"))'
    page = (site / "index.html").read_text("utf-8").replace("</body>", f"<script>{typing}</script></body>")
    (site / "index.html").write_text(page, "utf-8")
    options = ["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking", "--disable-sync"]
    options += ["--disable-component-update", f"--user-data-dir={tmp_path / 'browser'}", "--dump-dom"]
    options += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    shown = subprocess.run(["chromium", *options, (site / "index.html").as_uri()], capture_output=True, timeout=120)
    listed = re.search("<main>(.*)</main>", shown.stdout.decode(), re.DOTALL)[1]
    assert "sálmon&lt;i&gt;" in listed and "route" not in listed and b"&lt;b&gt;Mine" in shown.stdout
