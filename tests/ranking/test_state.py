"""Scores depend on the state of a project, and never on the way there."""

import random
import shutil

import pytest

from lexituner.project.project import Project


def result(project):
    found = project.evidence.suspects(min_instances=1)
    return (
        {(each.word, each.phones): each.score for each in found},
        {(each.word, each.phones): (each.proposal, each.verdict) for each in found if each.score > 0.2},
    )


def edit_at_random(project, chance):
    suspect = chance.choice(project.evidence.suspects(min_instances=1)[:120])
    match chance.randrange(6):
        case 0:
            project.replace(suspect.word, old=suspect.phones, new=suspect.proposal or "AH")
        case 1:
            project.accept(suspect.word, (*suspect.phones, "S"))
        case 2:
            project.delete(suspect.word, suspect.phones)
        case 3:
            project.set_flag(
                project.evidence.flag_for(project.evidence.instances(suspect.word)[0].index), True, "Aside"
            )
        case 4:
            project.switch_speech_rule(
                chance.choice(["D -> 0 / N _ #", "Z -> S / _ # [consonant]"]), on=chance.random() < 0.7
            )
        case 5:
            project.undo()


@pytest.mark.parametrize("seed", range(2))
def test_random_edits_lead_to_what_a_fresh_analysis_gives_and_undoing_them_leads_back(sample, tmp_path, seed):
    chance, (scores, proposals) = random.Random(seed), result(sample)
    for step in range(14):
        edit_at_random(sample, chance)
        if step == 7:
            sample.analyze()
    edited = result(sample)
    assert edited[0] != scores
    ignore = shutil.ignore_patterns("word-scores*")
    with Project.open(shutil.copytree(sample.folder, tmp_path / "afresh", ignore=ignore)) as afresh:
        afresh.analyze()
        assert result(afresh) == (pytest.approx(edited[0], abs=1e-3), edited[1])
    while sample.undo():
        pass
    assert result(sample) == (pytest.approx(scores, abs=1e-3), proposals)
