import pytest

from tests import factories
from tests.gui.parts import review_of


def test_a_rival_is_played_beside_the_word(window, go_to, press, write, qtbot):
    played = []
    window.player.began.connect(lambda clip: played.append(window.session.corpus.word(clip.instance).label))
    go_to("machine")
    press("E", "Ctrl+A")
    write("Y AE CH T")
    press("Return", "B")
    qtbot.waitUntil(lambda: len(played) == 2)
    assert played == ["machine", "yacht"]
    assert review_of(window).word == "machine"


def test_phrases_and_risk_need_only_a_lexicon(open_window, tmp_path, go_to, press, write):
    pytest.importorskip("pywrapfst")
    words = factories.WORDS + "rate R EY T\nnitrate N AY T R AH T\n"
    review = review_of(open_window(factories.lexicon_project(tmp_path, words)))
    go_to("nitrate")
    press("E", "Ctrl+A")
    write("N AY T R EY T")
    press("Return", "F")
    assert {row.word for row in review.collisions.table.rows[:2]} == {"night rate", "knight rate"}
    assert "if replaced" in review.collisions.summary.text()


def test_a_word_without_recordings_gets_alternative_transcriptions(window, press, go_to):
    press("Ctrl+2")
    spoken = set(window.session.corpus.word_labels)
    unspoken = (
        word
        for word in window.session.project.lexicon.words()
        if len(word) > 9 and word.isalpha() and word not in spoken
    )
    word = next(word for word in unspoken if window.session.project.collisions.alternatives(word))
    go_to(word)
    best = review_of(window).pronunciations.proposals.rows[0]
    assert (best.source, best.phones) == (
        "AutoAltTrans",
        window.session.project.collisions.alternatives(word)[0].phones,
    )
    assert review_of(window).view.empty.isVisible()
