import pytest

from lexituner.acoustics.estimator import Estimator
from lexituner.analysis.step import STEPS
from lexituner.analysis.steps.estimate_posteriors import EstimatePosteriors
from lexituner.analysis.steps.features import FeaturesStep
from lexituner.analysis.steps.g2p import G2PStep
from lexituner.analysis.steps.phone_scores import PhoneScoresStep
from lexituner.lexicon.edits import Change
from lexituner.lexicon.entries import Entry
from lexituner.project.project import Project
from lexituner.proposals.search import Search
from lexituner.review.collisions import Collisions
from lexituner.review.evidence import Evidence
from tests.spoken import by_everyone, phones, spoken_project
from tests.whistled import whistled_project


@pytest.fixture
def project(tmp_path):
    with spoken_project(tmp_path, by_everyone("cat", "K IH T")) as made:
        yield made


def counting(monkeypatch, owner, name):
    calls, method = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given, **options: calls.append(name) or method(*given, **options))
    return calls


@pytest.mark.parametrize(
    ("step", "again"),
    [
        (FeaturesStep, {"train", "fill", "run"}),
        (EstimatePosteriors, {"fill", "run"}),
        (PhoneScoresStep, {"run"}),
        (G2PStep, {"run"}),
    ],
)
def test_a_new_version_of_a_step_leaves_nothing_downstream_as_it_was(tmp_path, monkeypatch, step, again):
    project = whistled_project(tmp_path)
    project.analyze()
    calls = [counting(monkeypatch, *where) for where in [(Estimator, "train"), (Estimator, "fill"), (Search, "run")]]
    monkeypatch.setattr(step, "version", step.version + 1)
    assert project.is_stale()
    project.analyze()
    assert {name for made in calls for name in made} == again


def test_every_need_is_a_registered_step():
    names = {entry.step.name for entry in STEPS.values()}
    assert {need.name for entry in STEPS.values() for need in entry.step.needs} <= names


def test_a_snapshot_answers_as_before_after_an_edit_and_the_api_follows_it(project):
    before, following = project.snapshot, project.evidence.suspects
    project.replace("cat", old="K AE T", new="K IH T")
    assert "cat" not in [suspect.word for suspect in following() if suspect.verdict != "fine"]
    assert Evidence(before).suspects()[0].phones == phones("K AE T")
    assert not Collisions(before).preview("kit", "K IH T")[0].homophone
    assert project.collisions.preview("kit", "K IH T")[0].homophone
    assert project.snapshot.analysis is before.analysis


def test_an_edit_in_the_midst_of_a_question_does_not_change_its_answer(project, monkeypatch):
    expected, confidence = project.evidence.suspects(by="ent"), Evidence.phone_table

    def edited_meanwhile(*arguments):
        project.delete("bat", "B AE T")
        assert project.evidence.suspect("bat", phones("B AE T")) is None
        return confidence(*arguments)

    monkeypatch.setattr(Evidence, "phone_table", edited_meanwhile)
    assert project.evidence.suspects(by="ent") == expected


def test_a_snapshot_keeps_its_corpus_and_scores_through_a_new_analysis(project):
    before = Project.open(project.folder).snapshot
    (project.settings.alignments / "ann" / "r000.TextGrid").unlink()
    project.analyze()
    for snapshot, count in ((before, 8), (project.snapshot, 7)):
        instances = Evidence(snapshot).instances("cat")
        assert [snapshot.corpus.word(instance.index).label for instance in instances] == ["cat"] * count


def test_a_word_that_takes_instances_from_its_twin_in_case_does_so_after_a_restart_too(tmp_path):
    project = spoken_project(tmp_path, by_everyone("cat", "K AE T") + by_everyone("Cat", "K IH T", 1))
    project.apply([Change("Cat", (), (Entry("Cat", phones("K IH T")),))], "Add Cat")
    for each in (project, Project.open(project.folder)):
        counts = {suspect.word: suspect.instances for suspect in each.evidence.suspects()}
        assert (counts["cat"], counts["Cat"]) == (8, 4)


def test_the_lexicon_of_a_snapshot_cannot_be_changed(project):
    with pytest.raises(TypeError, match="cannot be changed"):
        project.snapshot.lexicon.set_entries("cat", [])
