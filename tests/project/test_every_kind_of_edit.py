"""Two copies are edited in every way, with undo, saving, reopening and merging. Nothing may be lost."""

import json
import random
import shutil
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from lexituner.errors import LexiTunerError
from lexituner.lexicon.edits import TRANSCRIPT, Flag
from lexituner.project.project import Project
from tests import factories
from tests.dictionaries import dictionary_project
from tests.spoken import LEXICON, by_everyone, spoken_project

WORDS = ["cat", "cot", "dogs", "bats"]


@pytest.fixture(scope="module", params=["plain", "glossed"])
def original(request, tmp_path_factory):
    project = spoken_project(tmp_path_factory.mktemp("original"), by_everyone("cat", "K AE T", 1))
    if request.param == "glossed":
        rows = [
            f"{line.replace(' ', ',', 1)},meaning {n}" for n, line in enumerate([*LEXICON.splitlines(), "cat K AE T"])
        ]
        project.settings.lexicon.write_text("\n".join(["word,phones,gloss", *rows, ""]), "utf-8")
        project.analyze()
    return project.folder.parent


def edit_at_random(project, choose):
    """An edit that is refused changes nothing, which is checked like any other outcome."""
    word, recording, number = choose(WORDS), f"r00{choose(range(4))}", choose(range(10**6))
    entries = project.lexicon.listed(word)
    entry = choose(entries) if entries else None
    sense, said = entry and entry.sense, [choose("BDKMNPST"), choose(["AE", "AA", "IH"]), choose("DGNT")]
    text = project.transcript(recording)[0].text.split()
    text[choose(range(len(text)))] = choose(["top", "nod", "tin"])
    time = choose(project.evidence.alignment(int(recording[1:])).phones).start
    ways = [
        lambda: project.accept(word, said, sense=sense),
        lambda: entry and project.accept(word, said, replace=entry.phones, sense=sense),
        lambda: entry and project.delete(word, entry.phones, sense=sense),
        lambda: project.set_status(word, choose(["kept", "postponed"]), sense=sense),
        lambda: project.set_note(word, f"note {number}", sense=sense),
        lambda: project.add_homograph(word, f"gloss {number}", phones=said),
        lambda: project.respell(word, f"{word}{choose('xy')}", sense=sense, transcripts=False),
        lambda: project.add_phone(f"Q{choose('ABC')}"),
        lambda: project.rename_phone("Z", "ZH"),
        lambda: project.split_phone("G", "GH", before="#"),
        lambda: project.set_transcript(recording, " ".join(text)),
        lambda: project.move_boundary(recording, time, time + choose([-0.01, 0.02])),
        lambda: project.assign(Flag(word, f"{recording}|ann|0"), sense),
        lambda: project.set_flag(Flag(word, f"{recording}|ann|0"), True, "Set aside"),
    ]
    with suppress(LexiTunerError):
        choose(ways)()


def facts(project):
    """Everything that a reviewer can have said, by what it is about."""
    edits, found = project.edits, {}
    for entry in project.lexicon.every_entry():
        key = entry.word, entry.sense.gloss
        review = edits.review(entry.word, [entry.sense] * bool(entry.sense.id))
        found["entry", *key] = found.get(("entry", *key), frozenset()) | {entry.phones}
        found["note", *key], found["status", *key] = (
            review.note or None,
            review.status if review.status == "kept" else None,
        )
    for kind, amended in edits.amended.items():
        found |= {(kind, subject): each.value for subject, each in amended.items() if each.value != each.versions[0]}
    return {key: value for key, value in found.items() if value} | {("flag", flag): True for flag in edits.flags}


@pytest.mark.parametrize("seed", range(12))
def test_no_edit_is_lost(original, tmp_path, seed):
    choose = random.Random(seed).choice
    ours, theirs = (Project.open(shutil.copytree(original, tmp_path / name) / "project") for name in ("ours", "theirs"))
    base = facts(ours)
    for project in (ours, theirs):
        states = [facts(project)]
        for _ in range(14):
            edit_at_random(project, choose)
            states[len(project.history.done) :] = [facts(project)]
            if (step := choose(range(6))) == 0 and project.undo():
                assert facts(project) == states[-2]
                if choose([True, False]) and project.redo():
                    assert facts(project) == states[-1]
            elif step == 1:
                project.save_lexicon()
                assert project.unsaved() == [] and facts(project) == states[-1]
            assert facts(Project.open(project.folder)) == facts(project)
    here, there = facts(ours), facts(theirs)
    plan = ours.merge(theirs.folder)
    merged, listed = facts(ours), {*ours.edits.disputes, *ours.edits.clashes}
    for key in here.keys() | there.keys() | base.keys():
        was, mine, other, now = (each.get(key) for each in (base, here, there, merged))
        is_gone = key[0] in ("note", "status") and ("entry", *key[1:]) not in merged
        if key[0] == TRANSCRIPT and was not in (mine, other) and key[1] not in listed:
            assert all(word in (a, b) for word, a, b in zip(now.split(), mine.split(), other.split(), strict=True))
        elif mine != was and not is_gone:
            assert now == mine, key
            assert other in (was, mine) or key[1] in listed or key[0] == "status", key
        elif not is_gone:
            assert now == other or key[1] in listed or key[0] == "status", key
    assert facts(Project.open(ours.folder)) == merged and ours.merge(theirs.folder).merged is None
    if plan.merged:
        ours.undo()
        assert facts(ours) == here


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="no SIGKILL")
def test_killing_the_program_loses_no_confirmed_edit(original, tmp_path):
    folder = shutil.copytree(original, tmp_path / "copy") / "project"
    script = f"""
import os, random, signal
from lexituner.project.project import Project
from tests.project.test_every_kind_of_edit import edit_at_random, facts
project, choose = Project.open({str(folder)!r}), random.Random(1).choice
for _ in range(60):
    edit_at_random(project, choose)
print(len(project.history.done), sorted(map(repr, facts(project))), flush=True)
os.kill(os.getpid(), signal.SIGKILL)
"""
    killed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    project = Project.open(folder)
    assert killed.returncode == -signal.SIGKILL, killed.stderr
    assert killed.stdout.strip() == f"{len(project.history.done)} {sorted(map(repr, facts(project)))}"
    assert {"transcript", "boundary", "phone"} <= project.edits.amended.keys()


def copies(project, tmp_path):
    return project, Project.open(shutil.copytree(project.folder, tmp_path / "theirs"))


def test_two_reviewers_of_two_homographs_do_not_disagree(tmp_path):
    ours, theirs = copies(dictionary_project(tmp_path, "lift"), tmp_path)
    ours.set_status("bank", "kept", sense="n")
    theirs.replace("bank", old="b a ŋ k", new="b u ŋ k", sense="v")
    assert ours.merge(theirs.folder).disputes == []
    assert [
        (each.pronunciations[0][1], ours.review("bank", sense=each.sense).status) for each in ours.homographs("bank")
    ] == [("a", "kept"), ("u", "accepted")]


def test_probabilities_on_our_side_are_no_decision(project, tmp_path):
    from lexituner.lexicon.edits import set_variants

    ours, theirs = copies(project, tmp_path)
    weighed = [
        set_variants(ours.lexicon, word, {ours.lexicon.first_pronunciation(word): 1.0}) for word in ("cat", "cot")
    ]
    ours.apply(weighed, "Estimate probabilities", "probabilities")
    theirs.set_status("cat", "kept")
    theirs.replace("cot", old="K AA T", new="K AH T S")
    assert ours.merge(theirs.folder).disputes == []
    assert (ours.review("cat").status, ours.lexicon.spelled_out("cot")) == ("kept", ["K AH T S"])
    assert ours.lexicon.entries("cat")[0].probability == 1


def test_a_conflicted_copy_of_the_journal_is_told_of_until_it_is_merged(project, tmp_path, cli):
    ours, theirs = copies(project, tmp_path)
    ours.accept("cat", "K EH T")
    theirs.accept("cot", "K AH T S")
    copy = shutil.copy(theirs.folder / "edits.jsonl", ours.folder / "edits (conflicted copy).jsonl")
    assert "conflicted copy" in cli("history", ours.folder).err
    assert cli("merge", ours.folder, copy).status == 0
    ours.refresh()
    assert (len(ours.changes()), ours.warnings()) == (2, [])


def test_a_save_that_stops_between_kaldis_files_says_so_and_the_next_mends_it(tmp_path, monkeypatch):
    from lexituner.formats import files

    project = factories.lexicon_project(tmp_path, "cat K AE T\ncot K AA T\n", "lexicon.txt")
    (tmp_path / "lexiconp.txt").write_text("cat 1.0 K AE T\ncot 1.0 K AA T\n", "utf-8")
    project.replace("cat", old="K AE T", new="K AA T T")
    write = files.write_atomically

    def fail(path, data, **options):
        if path.name == "lexiconp.txt":
            raise LexiTunerError("The disk is full, so nothing was written.", "Free some space.", path)
        write(path, data, **options)

    with monkeypatch.context() as patch:
        patch.setattr(files, "write_atomically", fail)
        with pytest.raises(LexiTunerError, match=r"lexicon.txt was saved, but this file was not. The disk is full. "):
            project.save_lexicon()
    Project.open(project.folder).save_lexicon()
    assert (tmp_path / "lexiconp.txt").read_text("utf-8") == "cat 1.0 K AA T T\ncot 1.0 K AA T\n"


def test_a_record_of_a_later_release_is_no_damage(project):
    project.accept("cat", "K EH T")
    with (project.folder / "edits.jsonl").open("a", encoding="utf-8") as journal:
        journal.write(json.dumps({"comment": "on the edit"}) + "\n")
    reopened = Project.open(project.folder)
    assert [each.kind for each in reopened.warnings()] == ["later edit"] and len(reopened.changes()) == 1
