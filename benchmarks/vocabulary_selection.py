"""PocketSphinx's errors on vocabularies of 10, 30 and 50 out of 160 words: BestVoc's, random ones and the worst.

The confusion model is the default, trained on every other speaker. Only the other speakers are recognised.
"""

import random
from collections import Counter
from collections.abc import Sequence

import numpy as np

from benchmarks.confusion_prediction import phone_loop
from benchmarks.corpus import analysed_project, parser
from benchmarks.cut_words import Recogniser, content_words, spoken_words, training_speakers
from lexituner.cli.options import TableFormat
from lexituner.cli.output import print_table
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.phonemes import Phonemes
from lexituner.confusion.training.recipes import Recipe
from lexituner.confusion.vocabulary import select, word_confusions
from lexituner.formats.lexicons import read_lexicon
from lexituner.lexicon.phones import PhoneSet
from lexituner.progress import Progress

CANDIDATES, SIZES, INSTANCES = 160, (10, 30, 50), 12
BEST, RANDOM = 6, 12
"""As in Torre et al., errors are averaged over so many vocabularies of each kind."""


def main() -> None:
    arguments = parser(__doc__).parse_args()
    lexicon = read_lexicon(arguments.corpus / "lexicon-clean.dict").lexicon
    phonemes, spoken = Phonemes(PhoneSet.of(lexicon)), spoken_words(arguments.corpus)
    training = training_speakers(spoken)
    observations = phone_loop(analysed_project(arguments.corpus, arguments.work), training)
    index = LexiconIndex.of(lexicon, phonemes)
    model = Recipe().train(observations, index, Progress())

    generator = random.Random(0)
    tokens = [token for token in content_words(spoken, lexicon) if token.speaker not in training]
    generator.shuffle(tokens)
    # A pair of homophones would make any random choice look bad.
    words: list[str] = []
    for word, _ in Counter(token.word for token in tokens).most_common():
        taken = {phones for other in words for phones in lexicon.pronunciations(other)}
        if len(words) < CANDIDATES and not taken & set(lexicon.pronunciations(word)):
            words.append(word)
    instances = [[token for token in tokens if token.word == word][:INSTANCES] for word in words]
    strings = [[phonemes.encode(phones) for phones in lexicon.pronunciations(word)] for word in words]
    matrix, recogniser = word_confusions(model, strings, Progress()), Recogniser(arguments.corpus, arguments.work)
    print(f"{len(words)} words, with {sum(map(len, instances)):,} instances of test speakers.\n")

    def error_rate(vocabularies: Sequence[Sequence[int]]) -> float:
        wrong = []
        for rows in vocabularies:
            said = [token for row in rows for token in instances[row]]
            heard = recogniser.words(said, [words[row] for row in rows])
            wrong += [token.word != word for token, word in zip(said, heard, strict=True)]
        return 100 * float(np.mean(wrong))

    rows: list[list[object]] = []
    for size in SIZES:
        groups = np.array(generator.sample(range(len(words)), len(words))) % size
        members = [np.flatnonzero(groups == group).tolist() for group in range(size)]
        free = [generator.sample(range(len(words)), size) for _ in range(RANDOM)]
        one_each = [[generator.choice(group) for group in members] for _ in range(BEST)]
        for name, among, chance in (("BestVoc", None, free), ("BestVocSyn", groups, one_each)):
            best = error_rate([choice.words for choice in select(matrix, size, groups=among)[:BEST]])
            worst = error_rate([select(matrix, size, groups=among, worst=True)[0].words])
            rows.append([name, size, best, error_rate(chance), worst, best / error_rate(chance)])
    print_table(["method", "words", "% errors, best", "random", "worst", "best / random"], rows, TableFormat.TABLE)


if __name__ == "__main__":
    main()
