import itertools
import time

import numpy as np
import pytest

from lexituner import progress
from lexituner.analysis import second_pass
from lexituner.errors import LexiTunerError
from lexituner.project.project import Project
from lexituner.proposals.search import Search
from lexituner.review import tuning
from tests.spoken import LEXICON, by_everyone, phones, spoken_project

WRONG = by_everyone("cat", "K IH T")


@pytest.mark.parametrize("shift", [0.01, 0.02])
@pytest.mark.parametrize("said", ["K IH T", "K AE", "K AE N T", "G IH N T S"])
def test_a_word_that_is_always_said_otherwise_comes_first_with_its_repair(tmp_path, said, shift):
    evidence = spoken_project(tmp_path, by_everyone("cat", said), shift=shift).evidence
    worst, *others = evidence.suspects()
    is_reduction = said == "K AE"  # A last T is often dropped, so the entry may stay beside the short form.
    assert (worst.word, worst.proposal) == ("cat", phones(said))
    assert worst.verdict == "replace" or (is_reduction and worst.verdict == "variant")
    assert worst.score > 2.5 * others[0].score
    best = evidence.proposals("cat")[0]
    assert (best.phones, best.instances) == (phones(said), 8)
    assert best.replaces == (phones("K AE T") if worst.verdict == "replace" else None)
    assert best.wins >= 7  # a next word that begins with T hides whether this one ends with it
    assert evidence.evaluate("cat", phones(said)).gain == pytest.approx(best.gain)


def test_the_reason_names_the_phone_and_the_count(tmp_path):
    worst = spoken_project(tmp_path, WRONG).evidence.suspects()[0]
    assert worst.outlying == (1,)
    assert "IH for AE fits better in 8 of 8" in worst.reason


def test_the_instances_of_a_phone_lie_around_its_z(tmp_path):
    vowel = spoken_project(tmp_path, WRONG).evidence.phone_scores("cat", phones("K AE T"))[1]
    assert (len(vowel.standardised), vowel.standardised.mean()) == (8, pytest.approx(vowel.z, abs=1e-3))
    assert vowel.z < -2


def test_a_word_said_in_two_ways_gets_a_variant(tmp_path):
    evidence = spoken_project(tmp_path, by_everyone("cat", "K IH T") + by_everyone("cat", "K AE T", 3)).evidence
    worst = evidence.suspects()[0]
    assert (worst.word, worst.proposal, worst.verdict) == ("cat", phones("K IH T"), "variant")
    assert evidence.proposals("cat")[0].replaces is None


def test_one_speakers_habit_is_named_and_not_tuned_in(tmp_path):
    project = spoken_project(tmp_path, by_everyone("cat", "K AE T") + [("eve", "cat", "K IH T")] * 6)
    assert project.evidence.suspect("cat", phones("K AE T")).verdict == "speaker"
    assert project.evidence.proposals("cat")[0].when == "by eve"
    assert not any(each.advised for each in tuning.plan(project.snapshot))


def test_noise_and_wrong_transcripts_are_set_aside_and_condemn_no_word(tmp_path):
    sayings = [
        ("ann", "cot", None),
        ("bob", "cot", "other words"),
        ("cy", "cot", "other words"),
        ("di", "cot", "K AA T"),
    ]
    evidence = spoken_project(tmp_path, sayings + by_everyone("cat", "K AE T", 10)).evidence
    assert [bool(instance.set_aside) for instance in evidence.instances("cot")] == [False, True, True, True]
    assert evidence.suspect("cot", phones("K AA T")).verdict == "fine"


def test_the_second_pass_follows_an_edit_its_undoing_and_a_restart(tmp_path):
    project = spoken_project(tmp_path, WRONG)
    evidence, before = project.evidence, project.evidence.suspects()
    project.accept("cat", "K IH T")
    assert not project.is_stale()
    for current in (evidence, Project.open(project.folder).evidence):
        assert [(v.preferred, v.instances) for v in current.variants("cat")] == [(0, 8), (8, 8)]
        assert current.suspects()[0].score < 0.15
        assert current.suspect("cat", phones("K IH T")).z > -2
        assert [change.removed for change in current.unused_variants()] == [[phones("K AE T")]]
    assert [e.probability for c in tuning.probabilities(project.snapshot) if c.word == "cat" for e in c.after] == [
        0.111,
        1,
    ]
    project.undo()
    assert {s.word: s.score for s in evidence.suspects()} == pytest.approx({s.word: s.score for s in before})


def test_a_realigned_recording_has_the_new_phones_where_they_are_said(tmp_path):
    project = spoken_project(tmp_path, by_everyone("cat", "K AE N T"))
    project.replace("cat", old="K AE T", new="K AE N T")
    alignment = project.evidence.alignment(0)
    word = alignment.words[2]
    inside = [phone for phone in alignment.phones if word.start <= phone.start < word.end]
    assert [phone.label for phone in inside] == ["K", "AE", "N", "T"]
    assert inside[2].end - inside[2].start == pytest.approx(0.08)
    assert all(a.start < a.end == b.start for a, b in itertools.pairwise(alignment.phones))


def test_a_word_that_the_lexicon_lacks_is_listed_and_gets_an_entry(tmp_path):
    project = spoken_project(tmp_path, [*by_everyone("Knot", "N AA T"), ("ann", "bits", "B IH T S")])
    evidence = project.evidence
    assert evidence.missing_words() == [("knot", 8), ("bits", 1)]
    assert evidence.proposals("knot")[0].phones == phones("N AA T")
    project.accept("knot", "N AA T")
    assert evidence.missing_words() == [("bits", 1)]
    assert evidence.suspect("knot", phones("N AA T")).instances == 8
    project.delete("knot", "N AA T")
    assert evidence.missing_words()[0] == ("knot", 8)
    assert {instance.phones for instance in evidence.instances("knot")} == {()}


@pytest.mark.parametrize("marks", [True, False])
def test_proposals_carry_stress_whether_or_not_the_alignments_do(tmp_path, marks):
    stressed = LEXICON.replace("AE", "AE1").replace("AA", "AA1").replace("IH", "IH1") + "attic AE1 T IH0 K\n"
    worst = spoken_project(tmp_path, WRONG, lexicon=stressed, marks=marks).evidence.suspects()[0]
    assert (worst.phones, worst.proposal) == (phones("K AE1 T"), phones("K IH1 T"))


def test_columns_in_the_wrong_order_are_noticed(tmp_path):
    project = spoken_project(tmp_path, WRONG)
    assert project.evidence.notes == []
    names = tmp_path / "posteriors" / "phones.txt"
    names.write_text("\n".join(np.roll(names.read_text("utf-8").split(), 1)), "utf-8")
    project.analyze()
    assert "order of the posteriors' columns" in project.evidence.notes[0]


@pytest.mark.parametrize(
    ("scheme", "after"),
    [
        ("balanced", ["K IH T"]),
        ("cm-replace1", ["K IH T"]),
        ("augment", ["K AE T", "K IH T"]),
        ("cm-augment", ["K AE T", "K IH T"]),
    ],
)
def test_tuning_is_one_step_of_undo(tmp_path, cli, scheme, after):
    project = spoken_project(tmp_path, by_everyone("cat", "K IH T", 3) + by_everyone("cot", "K AA N T", 3))
    planned = cli("tune", project.folder, "--scheme", scheme, "--dry-run", "--format", "json").rows
    assert {row["word"] for row in planned} >= {"cat", "cot"}
    assert not project.refresh()
    cli("tune", project.folder, "--scheme", scheme)
    project.refresh()
    assert project.lexicon.spelled_out("cat") == after
    project.undo()
    assert project.changes() == []


@pytest.mark.parametrize(("said", "tuned"), [("K IH T", ["cat"]), ("B AE T", [])])
def test_tuning_adds_a_second_pronunciation_unless_a_spoken_word_has_it(tmp_path, said, tuned):
    project = spoken_project(tmp_path, by_everyone("cat", said, 4) + by_everyone("cat", "K AE T", 3))
    assert project.evidence.suspects()[0].verdict == "variant"
    assert [suggestion.change.word for suggestion in tuning.plan(project.snapshot) if suggestion.advised] == tuned


def test_tuning_leaves_a_kept_word_alone(tmp_path):
    project = spoken_project(tmp_path, WRONG)
    project.set_status("cat", "kept")
    assert tuning.plan(project.snapshot) == []


def test_the_commands_keep_their_contract(tmp_path, cli):
    folder = spoken_project(tmp_path, [*WRONG, ("ann", "knot", "N AA T")]).folder

    def rows(*arguments):
        return cli(arguments[0], folder, *arguments[1:], "--format", "json").rows

    for order in ("score", "z", "npost", "nsl", "nolg"):
        (worst,) = rows("suspects", "--by", order, "--limit", 1)
        assert (worst["word"], worst["pronunciation"], worst["instances"], worst["proposal"]) == (
            "cat",
            "K AE T",
            8,
            "K IH T",
        )
    assert rows("suspects", "--min-instances", 99) == []
    best, second = rows("propose", "CAT", "--limit", 2)
    assert (best["word"], best["pronunciation"]) == ("cat", "K IH T")
    assert best["gain"] > 0 and best["probability"] > second["probability"]
    assert {"edit", "phone loop"} <= set(best["source"].split(" + "))
    assert [row["proposal"] for row in rows("missing")] == ["N AA T"]
    assert [row["phone"] for row in rows("instances", "cat", "--by-phone", "--limit", 1)] == ["K", "AE", "T"]
    assert [row["histogram"].split()[-1] for row in rows("variants", "cat")] == ["0", "8"]
    assert "No recording has the word 'emu'" in cli("instances", folder, "emu").err


def test_projects_in_which_nothing_can_be_scored_give_empty_lists(tmp_path):
    project = spoken_project(tmp_path, WRONG)
    project.settings.lexicon.write_text(LEXICON.replace(" ", "x ", 1).replace("\n", "\nx")[:-1], "utf-8")
    project.analyze()
    assert project.evidence.suspects() == project.evidence.suspects(by="ent") == tuning.plan(project.snapshot) == []


def test_an_instance_too_short_for_a_proposal_is_lost_but_does_not_swamp_its_gain(tmp_path):
    long = "K AE T S IH T IH N D AA G Z M"
    evidence = spoken_project(tmp_path, [*by_everyone("cat", long, 1), ("ann", "cat", "K")]).evidence
    proposal = evidence.evaluate("cat", phones(long))
    assert (proposal.wins, proposal.instances) == (4, 5)
    assert proposal.gain > 100


def test_other_processes_find_what_this_one_does(tmp_path, monkeypatch):
    alone = spoken_project(tmp_path / "alone", WRONG).evidence.suspects(min_instances=1)
    for module in (second_pass, progress):
        monkeypatch.setattr(module, "cores", lambda: 2)
    monkeypatch.setattr(second_pass, "_WORDS_PER_PROCESS", 1)
    monkeypatch.setattr(second_pass, "_BATCH", 1)
    searched, run = [], Search.run
    # Slowed here, so that the other process cannot fail to get a share.
    monkeypatch.setattr(Search, "run", lambda search: searched.append(time.sleep(0.05)) or run(search))
    assert spoken_project(tmp_path / "shared", WRONG).evidence.suspects(min_instances=1) == alone
    assert 0 < len(searched) < len(alone)


def test_a_saved_edit_is_all_that_is_searched_again_until_many_entries_have_changed(tmp_path, monkeypatch):
    padding = [f"{''.join(word)} {' '.join(word).upper()}\n" for word in itertools.product("bdgkmnpst", repeat=2)]
    project = spoken_project(tmp_path, WRONG, lexicon=LEXICON + "".join(padding))
    before = project.evidence.suspect("cat", phones("K AE T")).score
    project.replace("cat", old="K AE T", new="K IH T")
    project.save_lexicon()
    searched, run = [], Search.run
    monkeypatch.setattr(Search, "run", lambda search: searched.append(search._case.word) or run(search))
    project = Project.open(project.folder)
    assert not project.is_stale()
    project.analyze()
    assert searched == ["cat"]
    assert project.evidence.suspect("cat", phones("K IH T")).score < 0.3 < 0.9 < before
    project.settings.lexicon.write_text(LEXICON + "".join(padding[5:]), "utf-8")
    project.analyze()
    assert set(searched) == {suspect.word for suspect in project.evidence.suspects(min_instances=1)}


def test_one_words_figures_are_those_of_the_whole_list(tmp_path):
    project = spoken_project(tmp_path, WRONG + by_everyone("cat", "K AE T"))
    project.accept("cat", "K IH T")
    for listed in project.evidence.suspects(min_instances=1):
        alone = project.evidence.suspect(listed.word, listed.phones)
        assert (alone.score, alone.z, alone.z_classic) == pytest.approx((listed.score, listed.z, listed.z_classic))
        assert alone.outlying == listed.outlying


def test_a_new_recording_with_its_own_posteriors_has_only_its_words_searched_again(tmp_path, monkeypatch):
    project = spoken_project(tmp_path, by_everyone("cat", "K IH T", 30))
    for path in (tmp_path / "posteriors" / "r000.npy", tmp_path / "alignments" / "ann" / "r000.TextGrid"):
        path.with_stem("s000").write_bytes(path.read_bytes())
    said = {word.label for word in project.corpus.alignment(0).words}
    searched, run = [], Search.run
    monkeypatch.setattr(Search, "run", lambda search: searched.append(search._case.word) or run(search))
    project.analyze()
    assert set(searched) == said


def test_entries_that_differ_only_in_stress_share_their_probability_and_their_repair(tmp_path):
    project = spoken_project(tmp_path, WRONG, lexicon=LEXICON + "cat K AE0 T\ncat K AE1 T\n", marks=False)
    assert len({variant.probability for variant in project.evidence.variants("cat")}) == 1
    mended = tuning._replaced(project.snapshot, "cat", phones("K AE1 T"), phones("K IH T"))
    assert [entry.phones for entry in mended.after] == [phones("K IH T")]


def test_a_lexicon_in_another_phone_set_is_warned_of_and_not_tuned(tmp_path):
    project = spoken_project(tmp_path, WRONG)
    assert not any("phone sets" in note for note in project.evidence.notes)
    ipa = LEXICON.replace("AE", "æ").replace("AA", "ɑ").replace("IH", "ɪ")
    project.settings.lexicon.write_text(ipa, "utf-8")
    project.analyze()
    assert "different phone sets" in project.evidence.notes[0]
    with pytest.raises(LexiTunerError, match="different phone sets"):
        tuning.plan(project.snapshot)
