"""Posteriors estimated from the user's own audio and alignments, for any phone set."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from threadpoolctl import threadpool_limits

from lexituner.acoustics.folds import folds_of, split_vocabulary
from lexituner.acoustics.perceptron import Perceptron
from lexituner.acoustics.states import STATES, realigned_states, training_frames
from lexituner.arrays import FloatArray, IntArray, kernel, read_only, spans
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.posteriors import quantise
from lexituner.corpus.segments import Segments
from lexituner.lexicon.entries import fold_all
from lexituner.progress import Progress, cores

_HIDDEN = (384, 320)
_HIDDEN_FOLD = (384, 256)
_HIDDEN_PRETRAINED = (256,)
_COMPONENTS, _WHITENING = 128, 0.6
"""A single network learns from so many principal components, each divided by this power of its deviation."""
_FRAMES = 2_000_000
"""Frames that a single network learns, at most, however large the corpus."""
_EPOCHS, _FOLD_EPOCHS = 6, 3
"""Passes over an instance, at most. A cross-fitted network makes more if these would give it under `_FEW_FRAMES`."""
_FEW_FRAMES = 200_000
_VARIED = 300
"""With so many different words, most contexts occur in several, and one wrong entry cannot teach the network much."""
_NOISE = 0.3
"""The deviation of the noise on a wary network's inputs, if it makes all its passes."""
_REALIGN = 0.3
"""After this share of its training, a wary network moves the boundaries within each word to where it hears them."""
_OFTEN = 20
"""Cross-fitted networks learn a word with more instances than this less and less often, to leave time for variety. A
single one thins out a word's instances from the second on, or it would learn a frequent word's wrong entry.
"""
_AMPLE = 1_200_000
"""Frames of speech. With fewer, a single network makes enough passes to learn a wrong entry, and must be *wary*: it
has noise on its inputs, and doubts its labels.
"""
_FOLDS = 4
_MOST_THREADS = 6
_COMMON = 0.004
"""Words with more than this share of all instances are learnt by every fold: they are most of some sounds' examples."""


@dataclass(frozen=True, eq=False)
class Inputs:
    """A corpus's features as the networks take them: normalised per speaker, with their neighbouring frames.

    `features` is (rows, bands) bytes. `context` holds the offsets, in frames, that are stacked into one input. `means`
    and `scales` are (speakers, bands), measured on speech only.
    """

    segments: Segments
    features: IntArray
    context: IntArray
    means: FloatArray
    scales: FloatArray

    @classmethod
    def of(cls, segments: Segments, features: IntArray, context: tuple[int, ...]) -> "Inputs":
        corpus = segments.corpus
        speakers = corpus.recording_speakers[corpus.words["recording"][corpus.phones["word"]]]
        with_frames = np.flatnonzero(segments.ends > segments.starts)
        with_frames = with_frames[np.argsort(speakers[with_frames], kind="stable")]
        groups = np.split(with_frames, np.searchsorted(speakers[with_frames], np.arange(1, len(corpus.speakers))))
        means, scales = np.zeros((2, len(groups), features.shape[1]), np.float32)
        for speaker, phones in enumerate(groups):
            if len(phones):
                phones = phones[:: 1 + len(phones) // 3000]
                speech = features[spans(segments.starts[phones], segments.ends[phones] - segments.starts[phones])]
                means[speaker], scales[speaker] = speech.mean(axis=0), 1 / np.maximum(speech.std(axis=0), 4)
        return cls(segments, read_only(features), np.array(context), means, scales)

    @property
    def width(self) -> int:
        return len(self.context) * self.features.shape[1]

    def at(self, rows: IntArray) -> FloatArray:
        """Return the (rows, width) inputs for these rows. At a recording's edge, its first or last frame repeats."""
        offsets, ends = self.segments.timeline.offsets, self.segments.timeline.ends
        recordings = np.searchsorted(offsets, rows, side="right") - 1
        around = np.clip(rows[:, None] + self.context, offsets[recordings, None], ends[recordings, None] - 1)
        stacked = np.empty((*around.shape, self.features.shape[1]), np.float32)
        speakers = self.segments.corpus.recording_speakers[recordings]
        _normalise(self.features, around, speakers, self.means, self.scales, stacked)
        return stacked.reshape(len(rows), self.width)


@dataclass(frozen=True, eq=False)
class Estimator:
    """A frame classifier: one network, or one per fold of the vocabulary that scores only words it has not learnt.

    A network that memorises a wrong entry outputs what the entry says, and hides the error. That soon happens with
    pretrained features or a small vocabulary, so those are cross-fitted. Otherwise a single network does better.
    `log_priors` is (sounds × STATES,): the log of each state's share of the training frames.
    """

    networks: list[Perceptron]
    log_priors: FloatArray
    word_folds: dict[str, int]
    """For each word, as `entries.fold` spells it, the network that did not learn it. Store it with the networks."""

    @classmethod
    def train(cls, inputs: Inputs, sounds: int, progress: Progress, *, pretrained: bool = False) -> "Estimator":
        """Train on the aligned phones. `sounds` is the number of sounds, counting silence. It is deterministic."""
        segments = inputs.segments
        words = segments.corpus.words
        by_word = np.bincount(words["label"])
        counts = by_word[words["label"]]
        lengths = np.bincount(segments.corpus.phones["word"], segments.ends - segments.starts, len(words))
        folds = 1 if len(np.unique(words["label"][lengths > 0])) >= _VARIED and not pretrained else _FOLDS
        is_wary = folds == 1 and lengths.sum() < _AMPLE
        shares = np.minimum(1, np.sqrt((1 if folds == 1 else _OFTEN) / counts)) * (lengths > 0)
        hidden = _HIDDEN if folds == 1 else _HIDDEN_PRETRAINED if pretrained else _HIDDEN_FOLD
        common = counts > max(_COMMON * len(words), 2 * _OFTEN, 10 * np.median(by_word))
        spellings = fold_all(segments.corpus.word_labels)
        word_frames: dict[str, float] = defaultdict(float)
        by_label = np.bincount(words["label"], shares * lengths * ~common * (folds > 1))
        for label in np.flatnonzero(by_label).tolist():
            word_frames[spellings[label]] += by_label[label]
        word_folds = split_vocabulary(word_frames, folds)
        unseen = np.where(common, -1, np.array([word_folds.get(word, -1) for word in spellings])[words["label"]])
        done = [0.0] * folds

        def fit(part: int) -> tuple[Perceptron, IntArray]:
            random, own = np.random.default_rng(part), shares * (unseen != part)
            frames = max(own @ lengths, 1)
            most = _EPOCHS if folds == 1 else np.clip(_FEW_FRAMES / frames, _FOLD_EPOCHS, 8)
            epochs = min(_FRAMES / folds**0.5 / frames, most)
            rows, labels = training_frames(segments, own * epochs, random)
            basis = _principal_axes(inputs.at(rows[:20_000])) if folds == 1 else None
            noise = np.float32(_NOISE * is_wary * (epochs / _EPOCHS) ** 2) * random.standard_normal(
                (8192, _COMPONENTS), np.float32
            )

            def seen(batch: IntArray) -> FloatArray:
                if basis is None:
                    return inputs.at(batch)
                return inputs.at(batch) @ basis + noise[random.integers(len(noise) - len(batch)) :][: len(batch)]

            network = Perceptron.untrained((seen(rows[:1]).shape[1], *hidden, sounds * STATES), random)
            will_realign = is_wary
            for done[part] in network.learn(seen, rows, labels, is_wary=is_wary):
                progress.update(sum(done) / folds)
                if will_realign and basis is not None and done[part] >= _REALIGN:
                    will_realign = False
                    _realign(inputs, network.after(basis), rows, labels)
            return network if basis is None else network.after(basis), np.bincount(labels, minlength=sounds * STATES)

        # A single network gets the cores through BLAS. More than a few threads gain nothing on matrices this small.
        with threadpool_limits(min(cores(), _MOST_THREADS) if folds == 1 else 1):
            networks, frames = zip(*Progress().map(fit, range(folds)), strict=True)
        return cls(list(networks), _log_priors(np.sum(frames, axis=0)), word_folds)

    def instance_folds(self, corpus: Corpus) -> IntArray:
        """Return (instances,) places in `networks`. A word keeps its fold when the corpus gains or loses recordings."""
        return folds_of(fold_all(corpus.word_labels), self.word_folds, len(self.networks))[corpus.words["label"]]

    def fill(self, inputs: Inputs, rows: range, folds: IntArray, levels: IntArray) -> None:
        """Write quantised log posteriors to these rows of `levels`, which is (rows, sounds × STATES).

        `folds` comes from `instance_folds`. A frame is scored by the network of the word nearest to it.
        """
        frames = np.arange(rows.start, rows.stop)
        nearest = np.minimum(np.searchsorted(inputs.segments.midpoints, frames, side="right"), len(folds) - 1)
        for part, network in enumerate(self.networks):
            mine = frames[folds[nearest] == part]
            levels[mine] = quantise(network.log_posteriors(inputs.at(mine)))


def _realign(inputs: Inputs, network: Perceptron, rows: IntArray, labels: IntArray) -> None:
    """Change the `labels` of these training rows, in place, to the states in which the network hears them."""
    priors, segments = _log_priors(np.bincount(labels, minlength=network.sizes[-1])), inputs.segments
    every = np.arange(len(segments.corpus.words))
    states = realigned_states(segments, every, lambda some: network.log_posteriors(inputs.at(some)) - priors / 2)[rows]
    np.copyto(labels, states, where=states >= 0)


def _log_priors(frames: IntArray) -> FloatArray:
    return np.log(np.maximum((frames + 1) / (frames + 1).sum(), 1e-4)).astype(np.float32)


def _principal_axes(sample: FloatArray) -> FloatArray:
    """Return an (inputs, components) projection onto the principal components of (frames, inputs), partly whitened.

    Neighbouring frames and bands are highly correlated, so the network trains faster on fewer inputs.
    """
    variances, axes = np.linalg.eigh((sample.T @ sample).astype(float) / len(sample))
    variances, axes = np.maximum(variances[-_COMPONENTS:], 1e-3), axes[:, -_COMPONENTS:]
    signs = np.sign(axes[np.abs(axes).argmax(axis=0), np.arange(axes.shape[1])])  # which LAPACK leaves to chance
    scales = variances ** (-_WHITENING / 2) / np.sqrt(np.mean(variances ** (1 - _WHITENING)))
    return (axes * signs * scales).astype(np.float32)


@kernel
def _normalise(
    features: IntArray, around: IntArray, speakers: IntArray, means: FloatArray, scales: FloatArray, out: FloatArray
) -> None:
    for i in range(len(around)):
        mean, scale = means[speakers[i]], scales[speakers[i]]
        for j in range(around.shape[1]):
            frame, target = features[around[i, j]], out[i, j]
            for band in range(len(frame)):
                target[band] = (np.float32(frame[band]) - mean[band]) * scale[band]
