from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.corpus.transcript import Transcript


def test_aligned_words_become_utterances_that_leave_out_long_gaps():
    words = [Interval(0.25, 0.5, "one"), Interval(1.25, 2.0, "two"), Interval(9.0, 9.75, "three")]
    transcript = Transcript.of(Alignment(Recording("talk", "ann", 10.0), words, []))
    assert transcript.utterances == [Interval(0.0, 2.5, "one two"), Interval(8.5, 10.0, "three")]
