import numpy as np
import pytest

from lexituner.errors import LexiTunerError
from lexituner.review.corpus_stats import CorpusStats
from lexituner.review.distributions import Distribution
from tests.spoken import by_everyone, spoken_project

SAYINGS = [*by_everyone("cot", "K AA T", 3), ("bob", "cat", "other words"), ("di", "cot", "K IH T")]


@pytest.fixture(scope="module")
def spoken(tmp_path_factory):
    return spoken_project(tmp_path_factory.mktemp("stats"), SAYINGS)


def stats_of(project, measure="npost", *, scored=True):
    return CorpusStats.of(project.corpus, project.evidence if scored else None, project.phone_set, measure)


def test_the_wrong_transcript_and_its_speaker_rank_worst(spoken):
    stats = stats_of(spoken)
    assert stats.recordings()[0].name == "r012"
    assert stats.speakers()[0].name == "bob"
    assert [each.name for each in stats.recordings("di")][:1] == ["r013"]
    assert {each.speaker for each in stats.recordings("di")} == {"di"}


def test_a_speakers_figures_are_those_of_their_instances(spoken):
    corpus, evidence = spoken.corpus, spoken.evidence
    theirs = [i for i in range(len(corpus.words)) if evidence.instance(i).speaker == "bob"]
    values = np.concatenate([evidence.fit(i).confidence["nsl"] for i in theirs])
    bob = next(each for each in stats_of(spoken, "nsl").speakers() if each.name == "bob")
    assert (bob.recordings, bob.words, bob.fit.phones) == (4, 20, len(values))
    assert (bob.fit.mean, bob.fit.sd) == pytest.approx((values.mean(), values.std()), abs=1e-4)
    assert bob.set_aside == np.mean([bool(evidence.instance(i).set_aside) for i in theirs])


def test_a_measure_of_doubt_ranks_the_highest_first(tmp_path):
    noisy = spoken_project(tmp_path, [*by_everyone("cot", "K AA T"), ("cy", "cot", None)])
    worst = stats_of(noisy, "ent").recordings()[0]
    assert worst.name == "r008"
    assert worst.fit.z < -1


def test_the_outlier_of_a_triphone_is_the_instance_that_is_said_otherwise(spoken):
    stats = stats_of(spoken)
    tokens = Distribution.of(stats, stats.unit("K-AA+T", spoken.phone_set)).rows()
    assert [token.outlying for token in tokens] == [True] + [False] * 12
    worst = tokens[0]
    assert (worst.word, worst.recording, worst.speaker) == ("cot", "r013", "di")
    assert (worst.start, worst.start + worst.duration) == pytest.approx(spoken.corpus.phones_of(worst.instance)[1][:2])


def test_one_speakers_instances_are_held_against_everyones(spoken):
    stats = stats_of(spoken)
    unit = stats.unit("K-AA+T", spoken.phone_set)
    theirs = Distribution.of(stats, unit, "di").rows()
    assert [token.speaker for token in theirs] == ["di"] * 4
    assert theirs[0].z == Distribution.of(stats, unit).z[0]


def test_triphones_divide_their_phone(spoken):
    stats = stats_of(spoken)
    phone = stats.unit("aa", spoken.phone_set)
    assert sum(unit.fit.phones for unit in stats.triphones(phone.sound)) == phone.fit.phones


def test_alignments_alone_give_the_same_triphones_and_durations(spoken):
    def counts(stats):
        return {unit.name: (unit.fit.phones, round(unit.fit.duration, 3)) for unit in stats.triphones()}

    unscored = stats_of(spoken, scored=False)
    assert counts(unscored) == counts(stats_of(spoken))
    assert [each.name for each in unscored.speakers()] == ["ann", "bob", "cy", "di"]
    assert np.isnan([[each.fit.mean, each.fit.outliers, each.set_aside] for each in unscored.speakers()]).all()


@pytest.mark.parametrize("scored", [True, False])
def test_every_instance_falls_in_a_bin(spoken, scored):
    stats = stats_of(spoken, scored=scored)
    for unit in stats.phones():
        shown = Distribution.of(stats, unit)
        assert np.histogram(shown.values, shown.bins())[0].sum() == unit.fit.phones


def test_the_stats_follows_an_edit(tmp_path):
    project = spoken_project(tmp_path, by_everyone("cot", "K IH T"))
    project.replace("cot", old="K AA T", new="K IH T")
    named = {unit.name: unit.fit.phones for unit in stats_of(project).triphones()}
    assert named["K-IH+T"] == 8
    assert "K-AA+T" not in named


def test_unknown_names_are_refused_with_the_known_ones(spoken):
    with pytest.raises(LexiTunerError, match="The phones are: AA AE"):
        stats_of(spoken).unit("Q", spoken.phone_set)
    with pytest.raises(LexiTunerError, match="ann, bob"):
        stats_of(spoken).phones("eve")
