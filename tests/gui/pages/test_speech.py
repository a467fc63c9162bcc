from tests.gui.parts import review_of
from tests.spoken import by_everyone, spoken_project


def test_a_doubtful_place_is_listed_and_leads_to_its_recording(open_window, tmp_path, press):
    window = open_window(spoken_project(tmp_path, [("ann", "cot", "T IH N"), *by_everyone("cot", "K AA T", 8)]))
    press("Ctrl+Shift+T")
    slip = window.page.table.current()
    assert (slip.word, slip.proposal) == ("cot", "tin") and window.page.about.text().startswith("1 place is likely")
    press("Return")
    assert window.page.instance == slip.instance and window.page.view.recording.name == "r000"


def test_a_rule_is_written_switched_off_and_undone_and_the_list_follows(open_window, tmp_path, press, write, settle):
    window = open_window(spoken_project(tmp_path, by_everyone("dogs", "D AA G S")))

    def doubted():
        return [each.word for each in review_of(window).suspects.suspects if each.score > 0.5]

    window.menus.actions["page.speech-rules"].trigger()
    settle()
    page = window.page
    press("W")
    write("Z -> / _ #")
    press("Return")
    assert page.trouble.isVisible() and doubted() == ["dogs"]
    press("Ctrl+A")
    write("Z -> S / _ #")
    press("Return")
    assert [(str(each.rule), each.state) for each in page.table.rows] == [("Z → S / _ #", "on")] and not doubted()
    press("Del")
    assert page.table.rows[0].state == "off" and doubted() == ["dogs"]
    press("Ctrl+Z")
    assert not doubted()


def test_the_review_shows_the_words_beside_an_instance_and_what_the_evidence_adds(window, go_to):
    go_to("machine")
    review = review_of(window)
    instance = next(each for each in review.focus.word_evidence.instances if each.index == review.instance)
    before, after = review.view.current.traces.beside
    assert before and f"{before} machine {after}" in f"{instance.before} machine {instance.after}"
    assert (said := review.pronunciations.evidence.text()).startswith("For: ") and "the sound +" in said


def test_no_button_stands_out_where_tuning_would_leave_the_word_to_a_person(window, go_to):
    go_to("tomato")
    review = review_of(window)
    panel = review.pronunciations
    assert not any(each.property("role") for each in (panel.replace, panel.add, panel.keep))
    assert "habit seldom belongs" in review.heading.reason.text()
