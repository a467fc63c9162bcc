from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from lexituner.analysis.steps import audio_frames
from lexituner.review.voice import Voice
from tests.factories import lexicon_project
from tests.sung import melodies, sung_project

TONES = ["level", "rising", "falling"]
NOTATIONS = {
    "digits": lambda onset, vowel, tone: f"{onset} {vowel}{TONES.index(tone) + 1}",
    "tokens": lambda onset, vowel, tone: f"{onset} {vowel} {['˥', '˧˥', '˥˩'][TONES.index(tone)]}",
    "stress": lambda onset, vowel, stress: f"{'ˈ' * (stress == 'strong')}{onset} {vowel}",
}


@pytest.mark.parametrize("notation", NOTATIONS)
def test_a_wrong_mark_is_heard_mended_and_back_after_undo(tmp_path, monkeypatch, notation):
    kind, syllable = "stress" if notation == "stress" else "tone", NOTATIONS[notation]
    said = melodies(list(product(TONES, TONES)) if kind == "tone" else [("strong", "weak"), ("weak", "strong")])
    first, second = said["mali"]
    wrong = (first, TONES[TONES.index(second) - 1]) if kind == "tone" else (second, first)
    read, read_audio = [], audio_frames.read_audio
    monkeypatch.setattr(
        audio_frames, "read_audio", lambda *a, **k: read.append((a[0].name, a[1])) or read_audio(*a, **k)
    )
    project = sung_project(tmp_path, said, said | {"mali": wrong}, syllable)
    assert len(read) == len(set(read)), "the audio is decoded once"

    right = tuple(f"{syllable('m', 'a', first)} {syllable('l', 'i', second)}".split())
    worst, runner_up = project.evidence.suspects()[:2]
    assert (worst.word, worst.proposal, worst.verdict) == ("mali", right, "replace")
    assert worst.score > 0.5 > runner_up.score and f" {kind}: " in worst.reason
    best = project.evidence.proposals("mali")[0]
    assert (best.phones, best.replaces, best.source, best.wins) == (right, worst.phones, kind, 4)
    assert project.evidence.evaluate("mali", right).gain == best.gain > 0

    project.replace("mali", old=worst.phones, new=right)
    assert project.evidence.suspect("mali", right).score < 0.2
    project.undo()
    assert project.evidence.suspect("mali", worst.phones).score == pytest.approx(worst.score)


def test_a_proposal_with_another_vowel_gets_the_tone_that_was_heard(tmp_path):
    said = melodies(list(product(TONES, TONES)))
    project = sung_project(tmp_path, said, said, NOTATIONS["digits"])
    (right,) = project.lexicon.pronunciations("mali")
    project.replace("mali", old=right, new=(*right[:3], f"u{int(right[3][1]) % 3 + 1}"))
    assert project.evidence.proposals("mali")[0].phones == project.evidence.suspects()[0].proposal == right


@pytest.mark.parametrize("ma", [("a1", "a2", "i1", "i2"), ("á", "à", "í", "ì"), ("a ˥", "a ˩", "i ˥", "i ˩")])
def test_words_that_differ_by_tone_alone_are_no_homophones_and_are_pointed_out(tmp_path, ma):
    text = "mother\tm {0}\nhemp\tm {1}\nsame\tm {0}\nrice\tm {2}\nsecret\tm {3}\nu\tu\nuh\tú\n".format(*ma)
    found = lexicon_project(tmp_path, text).collisions.preview("mother", f"m {ma[0]}")
    kinds = {each.word: (each.homophone, each.tone_only) for each in found}
    assert [kinds[word] for word in ("same", "hemp", "rice")] == [(True, False), (False, True), (False, False)]


def test_an_instances_pitch_is_shown_over_the_speakers_usual_one_for_each_tone(tmp_path):
    said = melodies(list(product(TONES, TONES))) | {"mali": ("level", "rising")}
    with sung_project(tmp_path, said, said | {"mali": ("level", "falling")}, NOTATIONS["digits"]) as project:
        instance = project.evidence.instances("mali")[0].index
        found = Voice(project.snapshot, instance).contours(("m", "a1", "l", "i3"), ("m", "a1", "l", "i2"))
    assert found.syllable == 1 and found.own[:-1] == pytest.approx(found.typical["2"][:-1], rel=0.08)
    assert found.typical["3"][0] > 1.15 * found.typical["3"][-1]


def test_a_syllable_that_departs_from_its_spelling_gets_its_tone_by_ear(tmp_path):
    said = melodies(list(product(TONES, TONES)))
    project = sung_project(tmp_path, said, said, NOTATIONS["digits"])
    (right,) = project.lexicon.pronunciations("mali")
    other = f"i{int(right[3][1]) % 3 + 1}"
    instances, checker = project.evidence.instance_indices("mali"), project.snapshot.models.marks
    # The spelling is made to insist on the entry's tone, which the recordings do not have.
    judge = replace(
        checker._judge, spelling=lambda _, each: np.array([-9.0 * (p[2] != "l") - 30 * (p[3] != other) for p in each])
    )
    weighing = checker._analysis.weighing._replace(weights=np.array([0.3, 5, 5]))
    entry, proposal = (*right[:3], other), (*right[:2], "m", other)
    assert judge.best_marked("mali", proposal, instances, weighing, entry) == (*right[:2], "m", right[3])
    assert judge.best_marked("mali", entry, instances, weighing, proposal) == entry
