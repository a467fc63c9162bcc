"""The suspect list from a user's own posteriors: frame posteriors at 10 and 30 ms, and those of a CTC model.

The CTC model is a small one that is trained here, with the CTC loss, on the corpus and its faulty lexicon.
"""

import shutil

import numpy as np

from benchmarks.corpus import analysed_project, parser, planted_errors
from benchmarks.quality import average_precision
from lexituner.acoustics.estimator import Inputs
from lexituner.acoustics.features import front_end
from lexituner.acoustics.perceptron import Perceptron
from lexituner.arrays import kernel
from lexituner.formats.audio import read_audio
from lexituner.project.project import Project

STRIDE, CONTEXT = 2, (-14, -10, -7, -4, -2, 0, 2, 4, 7, 10, 14)


@kernel
def occupancies(probabilities, labels):
    """(frames, columns) posteriors given the labels, by Graves's forward-backward algorithm. The blank is column 0."""
    states = np.zeros(2 * len(labels) + 1, np.int64)
    states[1::2] = labels
    both = np.zeros((2, len(probabilities), len(states)))
    for side in range(2):
        chances, order = (probabilities[::-1], states[::-1]) if side else (probabilities, states)
        both[side, 0, :2] = 1
        for t in range(1, len(chances)):
            last = both[side, t - 1] * chances[t - 1][order]
            last /= last.sum() + 1e-300
            for s in range(len(order)):
                skips = s > 1 and order[s] != order[s - 2]
                both[side, t, s] = last[s] + (last[s - 1] if s else 0) + (last[s - 2] if skips else 0)
    found = np.zeros(probabilities.shape, np.float32)
    for t in range(len(found)):
        weights = both[0, t] * both[1, len(found) - 1 - t][::-1] * probabilities[t][states]
        weights /= weights.sum() + 1e-300
        for s in range(len(states)):
            found[t, states[s]] += weights[s]
    return found


def ctc_outputs(project: Project) -> dict[str, np.ndarray]:
    """Each round but the first draws its labels from the occupancies, which follows the gradient of the loss."""
    scored, random = project.evidence.scored, np.random.default_rng(0)
    segments, timeline, log_mel = scored.segments, scored.posteriors, front_end("log-mel")
    features = np.zeros((timeline.offsets[-1], log_mel.width), np.uint8)
    for recording, start, end in zip(scored.corpus.recordings, timeline.offsets, timeline.ends, strict=False):
        log_mel.fill(lambda a, b, own=recording: read_audio(own, a, b, rate=16_000), features[start:end])
    inputs = Inputs.of(segments, features, CONTEXT)
    frames = [np.arange(start, end, STRIDE) for start, end in zip(timeline.offsets, timeline.ends, strict=False)]
    owners = scored.corpus.words["recording"][scored.corpus.phones["word"]]
    rows = np.concatenate(frames)
    labels = np.zeros(len(rows), np.int64)
    labels[rows.searchsorted((segments.starts + segments.ends) // 2)] = segments.sounds
    network = Perceptron.untrained((inputs.width, 384, 320, len(timeline.sounds)), random)
    for _ in range(4):
        order = random.permutation(len(rows))
        list(network.learn(inputs.at, rows[order], labels[order]))
        outputs = [network.log_posteriors(inputs.at(own)) for own in frames]
        aligned = [occupancies(np.exp(each), segments.sounds[owners == row]) for row, each in enumerate(outputs)]
        labels = np.concatenate(
            [(each.cumsum(axis=1) > random.random((len(each), 1))).argmax(axis=1) for each in aligned]
        )
    print(f"The blank wins {np.mean(np.concatenate(outputs).argmax(axis=1) == 0):.0%} of the CTC model's frames.")
    return {recording.name: each for recording, each in zip(scored.corpus.recordings, outputs, strict=True)}


def main() -> None:
    given = parser(__doc__).parse_args()
    estimated, planted = analysed_project(given.corpus, given.work), planted_errors(given.corpus)
    posteriors, recordings = estimated.evidence.posteriors, estimated.evidence.corpus.recordings
    spans = zip(recordings, posteriors.offsets, posteriors.ends, strict=False)
    framewise = {recording.name: posteriors.probabilities(start, end) for recording, start, end in spans}
    kinds = {
        "frames of 10 ms": ("sil", framewise),
        "frames of 30 ms": ("sil", {name: each[1::3] for name, each in framewise.items()}),
        "CTC at 20 ms": ("<pad>", ctc_outputs(estimated)),
    }
    for title, (first, matrices) in kinds.items():
        np.savez(path := given.work / "given.npz", phones=[first, *posteriors.sounds[1:]], **matrices)
        shutil.rmtree(given.work / "given", ignore_errors=True)
        files = {"lexicon": estimated.settings.lexicon, "alignments": estimated.settings.alignments, "posteriors": path}
        with Project.create(given.work / "given", **files) as project:
            project.analyze()
            suspects = project.evidence.suspects()
            precision = average_precision(suspects, planted)
            repairs = {(each.word, each.proposal) for each in suspects}
            mended = np.mean([(each.word, each.correct) in repairs for each in planted])
            print(f"{title:18}AP {precision:.3f}, repair first {mended:.3f}", *project.evidence.notes, flush=True)


if __name__ == "__main__":
    main()
