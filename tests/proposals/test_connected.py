import itertools

from lexituner.review import tuning
from lexituner.review.phonology.speech_rules import speech_rules
from tests.spoken import LEXICON, by_everyone, phones, spoken_project

STEMS = [f"{onset} {vowel}" for onset, vowel in itertools.product("BDGKMNPS", ("AE", "AA", "IH"))]
WORDS = {f"{stem.replace(' ', '').lower()}nts": stem for stem in STEMS}


def scores(project):
    return [each.score for each in project.evidence.suspects(min_instances=1) if each.word in WORDS]


def test_a_sound_that_is_often_dropped_becomes_a_rule_and_blames_no_entry_until_it_is_off(tmp_path, cli):
    lexicon = LEXICON + "".join(f"{word} {stem} N T S\n" for word, stem in WORDS.items())
    sayings = [
        (speaker, word, f"{stem} N S" if number % 4 else f"{stem} N T S")
        for number, (word, stem) in enumerate(WORDS.items())
        for speaker in ("ann", "bob", "cy")
    ]
    project = spoken_project(tmp_path, sayings, lexicon=lexicon)
    (listed,) = speech_rules(project.snapshot)
    assert (listed.rule.old, listed.rule.new, listed.state) == ("T", "", "found")
    allowed = scores(project)
    assert max(allowed) < 0.15 and tuning.plan(project.snapshot) == []
    assert [row["state"] for row in cli("speech-rules", project.folder, "--off", 1, "--format", "json").rows] == ["off"]
    project.refresh()
    assert project.evidence.proposals("daents")[0].phones == phones("D AE N S") and project.changes() == []
    project.undo()
    assert scores(project) == allowed


def test_a_written_rule_spares_the_word_that_it_fits(tmp_path, cli):
    project = spoken_project(tmp_path, by_everyone("dogs", "D AA G S"))
    assert project.evidence.suspect("dogs", phones("D AA G Z")).score > 0.5
    assert "no phone 'Q'" in cli("speech-rules", project.folder, "--on", "Q -> S").err
    project.switch_speech_rule("z -> s / _ #")
    assert project.evidence.suspect("dogs", phones("D AA G Z")).score < 0.15


def test_an_echo_is_never_proposed(tmp_path):
    project = spoken_project(tmp_path, by_everyone("cat", "K AE T AE T"))
    assert phones("K AE T AE T") not in [each.phones for each in project.evidence.proposals("cat", limit=None)]


def test_the_next_words_sound_is_never_proposed(tmp_path):
    fillers = dict.fromkeys(["bat", "dog", "mat", "nod", "pot", "sat", "sit", "tin", "top", "cats"], "S IH N")
    lexicon = "cat K AE T\ncot K AA T\n" + "".join(f"{word} {said}\n" for word, said in fillers.items())
    project = spoken_project(tmp_path, by_everyone("cat", "K AE T S"), lexicon=lexicon)
    assert all(each.phones[-1] != "S" for each in project.evidence.proposals("cat", limit=None))
