import itertools

from lexituner.analysis.snapshot import Snapshot
from lexituner.review.patterns import patterns, preview
from tests.spoken import LEXICON, phones, spoken_project

EDGES = list(itertools.product("BDGKMNPST", "BDGMP"))


def project_with(tmp_path, letters, said):
    """Words with `a` and with these letters both have the entry AA, and others have R, spelt `r`."""
    words = {f"{a}a{b}".lower(): (f"{a} AA {b}",) * 2 for a, b in EDGES}
    words |= {f"{a}{letters}{b}".lower(): (f"{a} AA {b}", f"{a} {said} {b}") for a, b in EDGES[:36]}
    words |= {f"{a}ri{b}".lower(): (f"{a} R IH {b}",) * 2 for a, b in EDGES}
    words[f"z{letters}z"] = ("Z AA Z",) * 2
    lexicon = LEXICON + "".join(f"{word} {entry}\n" for word, (entry, _) in words.items())
    return spoken_project(tmp_path, [("ann", word, heard) for word, (_, heard) in words.items()], lexicon=lexicon)


def splits(project):
    return [each for each in patterns(project.snapshot) if each.kind == "split"]


def test_a_sound_that_one_spelling_always_lacks_is_proposed_word_by_word(tmp_path):
    project = project_with(tmp_path, "ar", "AA R")
    (split,) = splits(project)
    assert (str(split.rule), len(split.words), split.spoken) == ("AA → AA R / spelt with r", 36, 37)
    offered = {each.change.word: each for each in preview(project.snapshot, split)}
    assert offered["barm"].advised and offered["barm"].change.added == [phones("B AA R M")]
    assert not offered["zarz"].advised


def test_a_split_that_the_spelling_does_not_vouch_for_is_listed_but_not_advised(tmp_path):
    project = project_with(tmp_path, "o", "IH")
    (split,) = splits(project)
    assert str(split.rule) == "AA → IH / spelt with o"
    assert not any(each.advised for each in preview(project.snapshot, split))


def test_a_phone_that_is_one_sound_is_not_split(tmp_path):
    assert splits(project_with(tmp_path, "ar", "AA")) == []


def test_weak_models_tick_no_word_of_a_pattern(tmp_path, monkeypatch):
    project = project_with(tmp_path, "ar", "AA R")
    monkeypatch.setattr(Snapshot, "notes", ["There is too little speech."])
    assert not any(each.advised for each in preview(project.snapshot, splits(project)[0]))
