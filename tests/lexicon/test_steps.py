from hypothesis import given
from hypothesis import strategies as st

from lexituner.lexicon.edits import Amendment, Change, Edit, Flag, Review, ReviewChange
from lexituner.lexicon.entries import Entry
from lexituner.lexicon.steps import Forecast, Steps

KEYS = ["lead", "lead\tmetal", "lead\tguide", "cat"]


def test_an_edits_inverse_takes_back_its_last_change_first():
    a, b, c = ((Entry("cat", (phone,)),) for phone in "ABC")
    flag, kept = Flag("cat", "1"), Review("kept")

    def edit(changes, review, is_raised, values):
        changes, amendments = tuple(Change("cat", *each) for each in changes), (Amendment("phone", "X", *values),)
        return Edit("", "", "", changes, (ReviewChange("cat", *review),), "", ((flag, is_raised),), None, amendments)

    forward = edit([(a, b), (b, c)], (Review(), kept), True, ("", "X"))
    assert forward.inverse == edit([(c, b), (b, a)], (kept, Review()), False, ("X", ""))


def test_after_undo_a_homograph_goes_by_its_words_review_again():
    forecast = Forecast()
    forecast.expect(["lead\tmetal"], status="kept")
    forecast.undo()
    forecast.expect(["lead"], status="postponed")
    assert forecast.review_of("lead\tmetal").status == "postponed"


def test_a_forecast_leaves_the_steps_that_it_began_from_as_they_were():
    written = Forecast()
    written.expect(["cat"], ["cat"], status="accepted")
    forecast = Forecast(written)
    assert not forecast.changing
    forecast.undo()
    assert (forecast.reviews, forecast.changing) == ({}, {"cat"})
    assert written.review_of("cat").status == "accepted" and len(written.done) == 1 and not written.undone


@given(
    st.lists(st.sampled_from(["undo", "redo"]) | st.tuples(st.sampled_from(KEYS), st.sampled_from(["kept", "open"])))
)
def test_the_reviews_are_those_that_the_steps_still_done_would_give(moves):
    forecast, afresh = Forecast(), Steps()
    for move in moves:
        getattr(forecast, move)() if isinstance(move, str) else forecast.expect([move[0]], status=move[1])
    for edit in forecast.done:
        afresh.do(edit)
    assert forecast.reviews == afresh.reviews
