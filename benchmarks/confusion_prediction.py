"""How well each confusion model predicts PocketSphinx's errors on cut-out words, and corrects its phones.

Models are trained on every other speaker and tested on the rest.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from benchmarks.corpus import analysed_project, parser
from benchmarks.cut_words import Recogniser, Token, content_words, sample, spoken_words, training_speakers
from lexituner.analysis.steps.confusion.decode_instances import decode_instances, sample_instances
from lexituner.cli.options import TableFormat
from lexituner.cli.output import print_table
from lexituner.confusion.correction import correct
from lexituner.confusion.from_features import feature_model
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.model import ConfusionModel
from lexituner.confusion.observations import Observations, from_transcripts
from lexituner.confusion.phonemes import Coded, Phonemes
from lexituner.confusion.training.levit import train_levit
from lexituner.confusion.training.recipes import Recipe
from lexituner.confusion.trie import query
from lexituner.formats.lexicons import read_lexicon
from lexituner.lexicon.comparison import align_phones
from lexituner.lexicon.phones import PhoneSet
from lexituner.progress import Progress
from lexituner.project.project import Project

RANKS = (10, 100, 1000)
VARIANTS = ("errors-only", "min-count=3", "context=only", "context=combined", "discriminative")
RECIPES = ("blend", "torre", "levit", "fosler-lussier", *(f"fosler-lussier {variant}" for variant in VARIANTS))


def edit_distance(size: int, insertion: float = 1.0) -> ConfusionModel:
    emit = np.where(np.eye(size), 1.0, np.exp(-1.0))
    emit[0, 1:] = 0.0
    return ConfusionModel(emit, np.append(1.0, np.full(size - 1, np.exp(-insertion))))


def within_ranks(model: ConfusionModel, index: LexiconIndex, errors: Sequence[tuple[str, str]]) -> list[float]:
    """The percentage of errors within each rank. The spoken word has rank 1, and ties are broken at random."""
    numbers = {word: number for number, word in enumerate(index.lexicon.words())}
    owners = np.array([numbers[entry.word] for entry in index])
    by_word = defaultdict(list)
    for spoken, recognised in errors:
        by_word[spoken].append(numbers[recognised])
    places = []
    for spoken, heard in by_word.items():
        costs = np.full(len(numbers), np.inf)
        for phones in index.pronunciations(spoken):
            search = query(model, index.phonemes.encode(phones))
            found, relative = search.nearest(index.trie, 0)
            np.minimum.at(costs, owners[found], relative + search.least)
        costs[numbers[spoken]] = -np.inf
        places += [((costs < costs[n] - 1e-4).sum(), np.isclose(costs, costs[n], 0, 1e-4).sum()) for n in heard]
    ahead, tied = np.array(places).T
    return [100 * np.clip((rank - ahead) / tied, 0, 1).mean() for rank in RANKS]


def phone_loop(project: Project, speakers: set[str]) -> Observations:
    corpus = project.require_evidence().corpus
    chosen = np.array([recording.speaker in speakers for recording in corpus.recordings])[corpus.words["recording"]]
    scored = project.require_evidence().scored
    return decode_instances(scored, project.original, sample_instances(corpus, np.flatnonzero(chosen)), Progress())


def error_rates(phonemes: Phonemes, spoken: Sequence[Coded], heard: Sequence[Coded]) -> list[float]:
    """Substitutions, deletions, insertions and their sum, in per cent of the spoken phones."""
    pairs = [
        pair
        for a, b in zip(spoken, heard, strict=True)
        for pair in align_phones(phonemes.decode(a), phonemes.decode(b))
    ]
    kinds = [0 if a and b else 1 if a else 2 for a, b in pairs if a != b]
    rates = 100 * np.bincount(kinds, minlength=3) / sum(map(len, spoken))
    return [*rates, rates.sum()]


def correction_rows(name: str, phonemes: Phonemes, training: Observations, test: Observations) -> list[list[object]]:
    """The second test leaves out every word that training has, so that nothing is gained by remembering words."""
    model = train_levit(training.heard, training.spoken, feature_model(phonemes.names), Progress())
    known = set(training.words)
    rows: list[list[object]] = []
    for words, pairs in (("all", test), ("unseen", Observations.of(row for row in test if row[2] not in known))):
        before = error_rates(phonemes, pairs.spoken.unpacked(), pairs.heard.unpacked())
        after = error_rates(phonemes, pairs.spoken.unpacked(), correct(model, pairs.heard))
        rows.append([name, words, len(pairs), "no", *before, None])
        rows.append([name, words, len(pairs), "yes", *after, 100 * (1 - after[-1] / before[-1])])
    return rows


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--words", type=int, default=16_000, help="how many words are cut out; 0 for all")
    arguments = options.parse_args()
    lexicon = read_lexicon(arguments.corpus / "lexicon-clean.dict").lexicon
    index = LexiconIndex.of(lexicon, phonemes := Phonemes(PhoneSet.of(lexicon)))
    spoken = spoken_words(arguments.corpus)
    tokens, training = sample(content_words(spoken, lexicon), arguments.words), training_speakers(spoken)
    testing = {token.speaker for token in spoken} - training
    recogniser, project = (
        Recogniser(arguments.corpus, arguments.work),
        analysed_project(arguments.corpus, arguments.work),
    )
    assert Phonemes(project.phone_set).names == phonemes.names

    def observed(speakers: set[str], results: Sequence[tuple[Token, Sequence[str]]]) -> Observations:
        lines = [([token.word], heard) for token, heard in results if token.speaker in speakers]
        return from_transcripts(lines, lexicon, phonemes)[0]

    words = list(zip(tokens, recogniser.words(tokens, lexicon.words()), strict=True))
    tested = [(token.word, heard) for token, heard in words if token.speaker in testing]
    wrong = [(word, heard) for word, heard in tested if heard and heard != word]
    errors = [(a, b) for a, b in wrong if not set(lexicon.pronunciations(a)) & set(lexicon.pronunciations(b))]
    print(f"{len(lexicon):,} words in the grammar. Of {len(tested):,} test words, {len(wrong):,} are misrecognised;")
    print(f"{len(errors):,} of those are not homophones, and are ranked.\n")

    size, loop = len(phonemes.names), phone_loop(project, training)
    sources = {"phone loop": loop, "PocketSphinx's words": observed(training, [(t, w.split()) for t, w in words])}
    models = [
        ("edit distance", "nothing", edit_distance(size)),
        ("edit distance, insertions at half price", "nothing", edit_distance(size, 0.5)),
        ("features", "nothing", feature_model(phonemes.names)),
        *(
            (r, name, Recipe.parse(r).train(pairs, index, Progress()))
            for name, pairs in sources.items()
            for r in RECIPES
        ),
    ]
    rows = ([name, source, *within_ranks(model, index, errors)] for name, source, model in models)
    print_table(["model", "trained on", *(f"% within {rank}" for rank in RANKS)], rows, TableFormat.TABLE)

    phones = list(zip(tokens, recogniser.phones(tokens), strict=True))
    corrected = correction_rows("PocketSphinx", phonemes, observed(training, phones), observed(testing, phones))
    corrected += correction_rows("phone loop", phonemes, loop, phone_loop(project, testing))
    print()
    columns = ["phones from", "test words", "number", "corrected", "sub", "del", "ins", "phone error rate", "% fewer"]
    print_table(columns, corrected, TableFormat.TABLE)


if __name__ == "__main__":
    main()
