"""Aligning by PocketSphinx in portions, so that an interruption loses little."""

from dataclasses import replace

from lexituner.acoustics.features import FRAME_SHIFT
from lexituner.alignment import sphinx
from lexituner.alignment.utterances import AlignedUtterance, Unaligned
from lexituner.analysis.steps.aligning.utterances import Utterances
from lexituner.corpus.alignment import Interval
from lexituner.pipeline.step import Job, Product
from lexituner.store.digests import digest_of

_PORTION = 120
"""Utterances that are aligned between two checkpoints."""


def align_by_pocketsphinx(utterances: Utterances, job: Job) -> list[AlignedUtterance | Unaligned]:
    """One result for each utterance."""
    sphinx.check_phones(utterances.inputs.edits.lexicon)
    stretches, keys = [], []
    for place, utterance in zip(utterances.places, utterances.spoken, strict=True):
        whole, seconds = utterances.recordings[place.row], (utterance.end - utterance.start) * FRAME_SHIFT
        stretches.append((replace(whole, offset=whole.offset + place.start, duration=seconds), utterance.words))
        keys.append(digest_of(utterances.features.fingerprints[place.row], place.start, seconds, utterance.words))
    done: dict[str, AlignedUtterance | Unaligned] = {}
    for key, (words, phones, *rest) in (job.unfinished.meta if job.unfinished else {}).items():
        done[key] = AlignedUtterance([Interval(*each) for each in words], [Interval(*each) for each in phones], *rest)
    waiting = [number for number, key in enumerate(keys) if key not in done]
    size = max(_PORTION, len(waiting) // 30)
    for start in range(0, len(waiting), size):
        portion = waiting[start : start + size]
        stage = job.progress.part("", start / len(waiting), (start + len(portion)) / len(waiting))
        results = sphinx.align_stretches([stretches[number] for number in portion], stage)
        done |= {keys[number]: result for number, result in zip(portion, results, strict=True)}
        job.checkpoint(Product(meta={key: each for key, each in done.items() if isinstance(each, AlignedUtterance)}))
    return [done[key] for key in keys]
