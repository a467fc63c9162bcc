"""Finding whose text a recording has, among the recordings that do not fit their own."""

from collections.abc import Callable, Sequence

from lexituner.alignment.aligning import align
from lexituner.alignment.model import AlignerModel
from lexituner.alignment.speech import TranscribedSpeech
from lexituner.alignment.utterances import AlignedUtterance, Unaligned, Utterance
from lexituner.arrays import IntArray
from lexituner.progress import Progress

_MOST_FRAMES, _MOST_PAIRS, _FEWEST_WORDS = 6000, 400, 3
_POOR, _GOOD = 0.7, 0.8
"""Shares of the words that sound like their pronunciations."""


def swapped_texts(
    frames: IntArray,
    utterances: Sequence[Utterance],
    results: Sequence[AlignedUtterance | Unaligned],
    sound: Callable[[str], str],
    model: AlignerModel,
) -> dict[int, int]:
    """For each utterance that fits another's text and not its own, that other one. Near ones are tried first."""
    strays = [
        number
        for number, (utterance, result) in enumerate(zip(utterances, results, strict=True))
        if result.judged >= _FEWEST_WORDS
        and _matched(result) < _POOR
        and 0 < utterance.end - utterance.start <= _MOST_FRAMES
    ]
    steps = range(1, len(strays))
    pairs = [
        pair
        for step in steps[:_MOST_PAIRS]
        for a, b in zip(strays, strays[step:], strict=False)
        for pair in ((a, b), (b, a))
    ]
    if not (pairs := pairs[:_MOST_PAIRS]):
        return {}
    crossed = [utterances[heard]._replace(words=utterances[written].words) for heard, written in pairs]
    tried = align(TranscribedSpeech(frames, crossed, sound, Progress()), model, Progress())
    fitting = [(_matched(each), pair) for pair, each in zip(pairs, tried, strict=True) if _is_whole(each)]
    return dict(pair for _, pair in sorted(fitting))


def _matched(result: AlignedUtterance | Unaligned) -> float:
    return result.matched / max(result.judged, 1) if isinstance(result, AlignedUtterance) else 0.0


def _is_whole(result: AlignedUtterance | Unaligned) -> bool:
    """A short text can be found somewhere in any long recording."""
    spoken = sum(word.end - word.start for word in result.words) if isinstance(result, AlignedUtterance) else 0
    return isinstance(result, AlignedUtterance) and _matched(result) >= _GOOD and result.untranscribed < spoken / 2
