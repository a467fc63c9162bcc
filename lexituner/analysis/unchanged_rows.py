"""Taking over the frames of recordings that are as they were at the last analysis."""

from lexituner.arrays import IntArray
from lexituner.pipeline.step import Product


def carry_over(
    former: Product | None, name: str, fingerprints: list[str], offsets: IntArray, target: IntArray
) -> list[int]:
    """Copy into `target` the rows of each recording that the former array `name` holds whole under its fingerprint.

    `offsets` has each recording's first row in `target`, and then the end. Returns the recordings that are left.
    """
    known = {each: row for row, each in enumerate(former.meta["fingerprints"])} if former else {}
    waiting = []
    for row, fingerprint in enumerate(fingerprints):
        was = known.get(fingerprint)
        if former and was is not None and former.arrays["ends"][was] == former.arrays["offsets"][was + 1]:
            start, end = former.arrays["offsets"][was : was + 2]
            target[offsets[row] : offsets[row + 1]] = former.arrays[name][start:end]
        else:
            waiting.append(row)
    return waiting
