import pytest

from lexituner.lexicon.phones import PhoneSet
from lexituner.proposals.corrections import Correction, context_rules
from lexituner.proposals.patterns.rules import Rewrite
from lexituner.review import tuning
from tests.factories import lexicon_project
from tests.spoken import phones

LEXICON = """\
cent K EH1 N T
cents K EH1 N T S
center K EH1 N T ER0
kent K EH1 N T
per P ER1
percent P ER0 K EH1 N T
cell K EH1 L
cellar S EH1 L ER0
coat K OW1 T
nigh N AY1
night N AY1
nights N AY1 T S
"""


def added(suggestions):
    return {s.change.word: " ".join(s.change.added[0]) for s in suggestions}


def test_a_fix_is_offered_for_inflections_and_compounds(tmp_path):
    project = lexicon_project(tmp_path, LEXICON)
    change = project.replace("cent", old="K EH1 N T", new="S EH1 N T")
    expected = {"cents": "S EH1 N T S", "center": "S EH1 N T ER0", "percent": "P ER0 S EH1 N T"}
    assert added(tuning.related(project.snapshot, change)) == expected


def test_a_relative_that_was_right_all_along_is_left_alone(tmp_path):
    project = lexicon_project(tmp_path, LEXICON)
    change = project.replace("night", old="N AY1", new="N AY1 T")
    assert "nights" not in added(tuning.related(project.snapshot, change))


def test_a_correction_becomes_a_rule_when_it_recurs_in_unrelated_words(tmp_path):
    project = lexicon_project(tmp_path, LEXICON)
    project.replace("cent", old="K EH1 N T", new="S EH1 N T")
    project.replace("cents", old="K EH1 N T S", new="S EH1 N T S")
    assert tuning.rules(project.snapshot) == []
    project.replace("cell", old="K EH1 L", new="S EH1 L")
    project.set_status("kent", "kept")
    (rule,) = tuning.rules(project.snapshot)
    assert (rule.text, rule.support, added(rule.suggestions)) == ("K → S / # _ EH", 3, {"center": "S EH1 N T ER0"})


@pytest.mark.parametrize(
    ("old", "new", "left", "right", "result"),
    [("a", "x", "b", None, "a b x b x"), ("a", "", None, "#", "a b a b"), ("", "x", "#", None, "x a b a b a"),
     ("", "x", "a", "b", "a x b a x b a"), ("", "x", None, "#", "a b a b a x"), ("a b a", "x", None, "b", "x b a")],
)  # fmt: skip
def test_a_rule_rewrites_every_match(old, new, left, right, result):
    word = phones("a b a b a")
    assert Rewrite(phones(old), phones(new), left, right).rewrite(word, word) == phones(result)


def advised(suggestions):
    return {s.change.word: s.advised for s in suggestions}


def test_another_ending_is_offered_only_if_it_is_regular_and_is_not_advised_unheard(tmp_path):
    others = "".join(f"{stem}k AA1\n{stem}ck AA1\n" for stem in ("blea", "crea", "frea"))
    words = "steak S T IY1 K\nsteaks S T IY1 K S\nsteack S T IY1 K\nsteal S T IY1 L\nape EY1 P\n"
    project = lexicon_project(tmp_path, others + words)
    change = project.replace("steak", old="S T IY1 K", new="S T EY1 K")
    assert advised(tuning.related(project.snapshot, change)) == {"steaks": True, "steack": False}


def test_a_fix_is_not_advised_where_the_word_is_a_common_suffix(tmp_path):
    suffixed = {f"{letter}able": False for letter in "bcdfgklmn"}
    words = "".join(f"{word} {word[0].upper()} AH0 B L\n" for word in suffixed)
    project = lexicon_project(tmp_path, words + "able AH0 B L\nables AH0 B L Z\nape EY1 P\n")
    change = project.replace("able", old="AH0 B L", new="EY1 B L")
    assert advised(tuning.related(project.snapshot, change)) == {"ables": True, **suffixed}


def test_a_short_word_and_its_inflection_are_one_case_for_a_rule():
    said = {"cat": "K AE T", "cats": "K AE T S", "bobcat": "B AA B K AE T", "cap": "K AE P"}
    fixes = [Correction(word, phones(old), phones(old.replace("AE", "AA")), True) for word, old in said.items()]
    phone_set = PhoneSet(dict.fromkeys(" ".join(said.values()).split(), 1))
    assert context_rules(fixes[:3], phone_set) == {}
    assert [str(rule) for rule in context_rules(fixes, phone_set)] == ["AE → AA / K _"]
