"""AutoAltTrans as Torre et al. tried it: 40 words, a matrix of the recogniser's own errors, and a tuned threshold.

The speakers are parted in three: to learn the matrix, to choose the threshold and the margin, and to test.
"""

from collections import Counter

import numpy as np

from benchmarks.corpus import parser
from benchmarks.cut_words import Recogniser, Token, content_words, sample, spoken_words
from lexituner.confusion.alternatives import MARGIN, THRESHOLD, alternatives
from lexituner.confusion.finder import Finder
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.language import Language
from lexituner.confusion.observations import from_transcripts
from lexituner.confusion.phonemes import Phonemes
from lexituner.confusion.training.recipes import Recipe
from lexituner.formats.lexicons import read_lexicon
from lexituner.lexicon.phones import PhoneSet
from lexituner.progress import Progress
from lexituner.review.vocabulary import restricted

WORDS, VOCABULARIES, LEARNT, INSTANCES = 40, 4, 1200, 12
SETTINGS = [(threshold, margin) for threshold in (0.3, 0.1, THRESHOLD) for margin in (MARGIN, 1000.0)]


def main() -> None:
    given = parser(__doc__).parse_args()
    lexicon = read_lexicon(given.corpus / "lexicon-clean.dict").lexicon
    index = LexiconIndex.of(lexicon, phonemes := Phonemes(PhoneSet.of(lexicon)))
    tokens = content_words(spoken_words(given.corpus), lexicon)
    speakers = sorted({token.speaker for token in tokens})
    learning, choosing, testing = ([each for each in tokens if each.speaker in speakers[n::3]] for n in range(3))
    learning = sample(learning, LEARNT)
    heard = zip(learning, Recogniser(given.corpus, given.work).phones(learning), strict=True)
    observations = from_transcripts([([token.word], phones) for token, phones in heard], lexicon, phonemes)[0]
    finder = Finder(index, Recipe("torre").train(observations, index, Progress()), Language(lexicon))
    # Homophones cannot be told apart by any variant.
    common = {
        lexicon.first_pronunciation(word): word for word, _ in Counter(t.word for t in tokens).most_common()[::-1]
    }
    words = sorted(common.values(), key=Counter(t.word for t in tokens).get, reverse=True)[: WORDS * VOCABULARIES]

    def errors(said: list[Token], setting: tuple[float, float] | None) -> np.ndarray:
        wrong, variants = [], 0
        for vocabulary in (words[n::VOCABULARIES] for n in range(VOCABULARIES)):
            options, among = (
                dict(zip(("threshold", "margin"), setting or (), strict=False)),
                restricted(finder, vocabulary),
            )
            added = [each[:2] for word in vocabulary if setting for each in alternatives(among, word, **options)]
            own = [each for word in vocabulary for each in sample([t for t in said if t.word == word], INSTANCES)]
            results = Recogniser(given.corpus, given.work, added).words(own, vocabulary)
            wrong += [token.word != word for token, word in zip(own, results, strict=True)]
            variants += len(added)
        print(f"  {setting or 'none'}: {variants} added, {sum(wrong)} of {len(wrong):,} wrong ({np.mean(wrong):.2%})")
        return np.array(wrong)

    print("Choosing the threshold and the margin:")
    errors(choosing, None)
    best = min(SETTINGS, key=lambda setting: errors(choosing, setting).sum())
    print("Testing:")
    before = errors(testing, None)
    for setting in dict.fromkeys([best, (THRESHOLD, MARGIN)]):
        after = errors(testing, setting)
        print(f"    {(before & ~after).sum()} errors mended, {(after & ~before).sum()} made")


if __name__ == "__main__":
    main()
