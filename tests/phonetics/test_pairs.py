import pytest

from lexituner.errors import LexiTunerError
from tests.factories import lexicon_project

TONAL = "bá\tb á\nbà\tb à\npá\tp á\nbí\tb í\nbì\tb ì\nbátu\tb á t u\npáko\tp á k o\npáto\tp á t o\nlú\tl ú\n"


def words(pairs):
    return [(each.first.word, each.second.word) for each in pairs]


def test_minimal_pairs_differ_in_just_that_phone(project):
    assert words(project.pairs("B", "P")) == [("bat", "pat")]
    assert words(project.pairs("EH", "IY")) == [("red", "read")]


def test_tones_make_pairs_by_name_or_on_a_vowel_and_keep_other_pairs_apart(tmp_path):
    project = lexicon_project(tmp_path, TONAL)
    assert words(project.pairs("acute", "grave")) == words(project.pairs("´", "`")) == [("bá", "bà"), ("bí", "bì")]
    assert words(project.pairs("í", "ì")) == [("bí", "bì")]
    assert words(project.pairs("b", "p")) == [("bá", "pá")]
    near = [each for each in project.pairs("b", "p", near=True) if not each.is_minimal]
    assert words(near) == [("bátu", "páto")]


def test_a_pair_is_heard_from_one_speaker_if_any_says_both(sample):
    corpus, heard = sample.aligned(), [each for each in sample.pairs("IH", "AE") if None not in each.instances]
    assert heard
    for pair in heard:
        assert [corpus.word(at).label for at in pair.instances] == [pair.first.word, pair.second.word]
    assert any(len({corpus.recording_of(at).speaker for at in pair.instances}) == 1 for pair in heard)


def test_an_unknown_phone_is_named(project):
    with pytest.raises(LexiTunerError, match="no phone 'Q'"):
        project.pairs("B", "Q")


def test_searches_know_classes_features_and_the_users_own(cli, tmp_path):
    project = lexicon_project(tmp_path, TONAL + "mu\tm u\n")

    def found(*options):
        return sorted(row["word"] for row in cli("search", project.folder, *options, "--format", "json").rows)

    assert found("[nasal] V", "--by", "phones") == ["mu"]
    assert found("# C V C [vowel,round]", "--by", "phones") == ["bátu", "páko", "páto"]
    project.set_class("dorsal", "k")
    assert found("[dorsal]", "--by", "phones") == ["páko"]
    assert found("ba", "--ignore-accents") == ["bà", "bá", "bátu"] and found("ba") == []
