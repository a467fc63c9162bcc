from dataclasses import replace

import numpy as np
import pytest

from lexituner.arrays import Strings
from lexituner.confusion.correction import correct
from lexituner.confusion.matching import match
from lexituner.confusion.model import contexts_of
from lexituner.confusion.training.discriminative import loss_and_gradient
from lexituner.confusion.training.levit import expected_counts
from tests.confusion.models import SHAPES, coded, lexicon_of, noisy_model, observed, train

FLAPPING = observed(("AA T IY", "AA D IY", 90), ("AA T IY", "AA T IY", 10), ("S T AA", "S T AA", 100))


def probability(model, context, output):
    contexts = np.array([[0 if phone == "#" else coded(phone)[0] for phone in context.split()]])
    return model.probabilities(contexts)[0][0, model.outputs.index(coded(output))]


def cost(model, spoken, heard):
    return match(model, Strings.of([coded(spoken)]), Strings.of([coded(heard)])).costs[0]


@pytest.mark.parametrize("recipe", SHAPES)
def test_probabilities_sum_to_one_in_any_context(recipe):
    for table in noisy_model(recipe).probabilities(contexts_of(Strings.of([(1, 2, 3, 4, 5, 5, 1), (2,)]))):
        assert table.sum(axis=1) == pytest.approx(1.0)


@pytest.mark.parametrize(
    ("recipe", "between_vowels", "after_s"),
    [
        ("torre", 0.45, 0.45),
        ("fosler-lussier", 0.45, 0.45),
        ("fosler-lussier errors-only", 0.99, 0.99),
        ("fosler-lussier min-count=91", 0.0, 0.0),
        ("fosler-lussier context=only", 0.9, 0.0),
        ("fosler-lussier context=combined", 0.675, 0.225),
        ("levit", 0.85, 0.045),
    ],
)
def test_t_is_heard_as_d_as_often_as_was_counted(recipe, between_vowels, after_s):
    model = train(recipe, FLAPPING)
    assert probability(model, "AA T IY", "D") == pytest.approx(between_vowels, abs=0.01)
    assert probability(model, "S T AA", "D") == pytest.approx(after_s, abs=0.01)


def test_the_blend_lies_between_features_and_counts():
    features, blend, torre = (
        probability(train(name, FLAPPING), "# T #", "D") for name in ("features", "blend", "torre")
    )
    assert 2 * features < blend < torre / 2


def test_an_insertion_joins_a_mapping():
    model = train("fosler-lussier", observed(("T AA", "S T AA", 50), ("T AA", "T AA D S", 50)))
    assert probability(model, "# T AA", "S T") == pytest.approx(0.5, abs=0.01)
    assert probability(model, "T AA #", "AA D S") == pytest.approx(0.5, abs=0.01)


def test_torres_first_equation_on_paper():
    model = train("torre", observed(("T AA", "T AA S", 100), ("T AA", "D AA", 100)))
    # 100 insertions and 600 insertion points; half of the T are heard rightly.
    assert np.exp(-cost(model, "T AA", "T AA S")) == pytest.approx(0.5 * (1 / 7) * (6 / 7) ** 3, rel=0.02)


def test_expected_counts_are_those_of_all_alignments_written_out():
    model, spoken, heard = noisy_model("levit"), Strings.of([coded("S T")]), coded("T AA D")
    contexts = contexts_of(spoken)
    emit, insert = model.probabilities(contexts)

    def paths(position, rest):
        """Each alignment as its steps: whether it inserts, its position, its phone."""
        if position == len(contexts) and not rest:
            yield []
        if position and rest:
            yield from ([(1, position - 1, rest[0]), *later] for later in paths(position, rest[1:]))
        for length in range(min(len(rest), 1) + 1) if position < len(contexts) else ():
            yield from ([(0, position, sum(rest[:length])), *later] for later in paths(position + 1, rest[length:]))

    counts, total = np.zeros((2, *emit.shape)), 0.0
    for steps in paths(0, heard):
        total += (weight := np.prod([(emit, insert)[kind][position, phone] for kind, position, phone in steps]))
        for step in steps:
            counts[step] += weight
    emitted, inserted = expected_counts(model, contexts, np.arange(3), spoken, Strings.of([heard]))
    assert emitted == pytest.approx(counts[0] / total)
    assert inserted[:, 1:] == pytest.approx(counts[1][:, 1:] / total)


def test_a_long_utterance_does_not_underflow():
    spoken, heard = " ".join(["AA T IY S"] * 200), " ".join(["AA D IY S"] * 200)
    assert probability(train("levit", observed((spoken, heard, 1))), "AA T IY", "D") > 0.9


def test_the_correction_substitutes_deletes_and_inserts_only_in_context():
    counts = observed(("AA T IY", "AA D IY", 50), ("D AA", "D AA IY", 50), ("IY S T", "IY S", 50), ("S IY", "S IY", 80))
    recognised = Strings.of([coded(text) for text in ("AA D IY", "D AA IY", "IY S", "S IY")])
    corrected = correct(train("levit", counts.reversed()), recognised)
    assert corrected == [coded(text) for text in ("AA T IY", "D AA", "IY S T", "S IY")]


def test_the_gradient_of_the_classification_error_is_its_slope():
    model, lists = noisy_model("fosler-lussier"), [(coded("T AA"), [coded("D AA"), coded("S AA"), coded("T IY")])]
    loss, gradient = loss_and_gradient(model, lists)
    assert np.count_nonzero(gradient) > 2
    for cell in map(tuple, np.argwhere(gradient)):
        emit = model.emit.copy()
        emit[cell] *= np.exp(0.01)
        slope = (loss_and_gradient(replace(model, emit=emit), lists)[0] - loss) / 0.01
        assert slope == pytest.approx(gradient[cell], abs=1e-3)


def test_refinement_moves_the_recognised_word_ahead_of_a_competitor():
    lexicon = lexicon_of("ta T AA\nda D AA\nsa S AA")
    pairs = observed(("T AA", "D AA", 20), ("T AA", "T AA", 20), ("T IY", "S IY", 20))
    plain, refined = (train(recipe, pairs, lexicon) for recipe in ("fosler-lussier", "fosler-lussier discriminative"))
    leads = [cost(model, "T AA", "S AA") - cost(model, "T AA", "D AA") for model in (plain, refined)]
    assert leads[1] > leads[0] + 0.1
