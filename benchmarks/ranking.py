"""What each source of evidence adds to the ranking of sounds, and how often a score comes true."""

from itertools import pairwise

import numpy as np
from lexituner.scoring.rivals import RivalTable

from benchmarks.corpus import analysed_project, judged_errors, parser
from lexituner.proposals.search import Search
from lexituner.review.evidence import Evidence

TERMS = ("audio", "length", "spelling", "trust in spelling", "phonotactics", "separation", "usual edits")
BANDS = (0, 0.05, 0.2, 0.5, 0.8, 1)


def precision_of(ranked: list, targets: set, ignored: set) -> float:
    """Average precision over words, each at its first place. A target that is not listed counts as never found."""
    hits = np.array([word in targets for word in dict.fromkeys(ranked) if word not in ignored])
    return float((np.cumsum(hits) / np.arange(1, len(hits) + 1))[hits].sum() / len(targets))


def ablation(evidence: Evidence, targets: set[str], ignored: set[str]) -> None:
    snapshot, words, found = evidence.snapshot, [], []
    table, proposer = snapshot.scores.table, snapshot.second_pass.proposer
    for place, row in enumerate(table.rows):
        instances = snapshot.scores.concordance.instances_of(row.word)
        if len(heard := instances[(table.said[instances] == place) & (evidence.set_aside[instances] == 0)]):
            search = Search(proposer, row.word, table.pronunciations(row.word), row.phones, heard)
            if shortlist := search.run().shortlist():
                words.append(row.word)
                found.append(shortlist.rivals)
    rivals = RivalTable.of(found)
    for without in ((), *zip(TERMS)):
        odds = rivals.log_sums(table.weighing.odds(rivals, without)[0])
        precision = precision_of([words[place] for place in np.argsort(-odds)], targets, ignored)
        print(f"AP {precision:.3f}", *(f"without {name}" for name in without))


def calibration(evidence: Evidence, targets: set[str], ignored: set[str]) -> None:
    scores = {suspect.word: suspect.score for suspect in reversed(evidence.suspects(min_instances=1))}
    listed = np.array([(score, word in targets) for word, score in scores.items() if word not in ignored])
    for low, high in pairwise(BANDS):
        band = listed[(listed[:, 0] >= low) & (listed[:, 0] < high), 1]
        print(f"score {low}-{high}: {band.sum():.0f} of {len(band):,} are planted")
    print(f"estimated share of wrong entries: {evidence.snapshot.scores.table.weighing.share:.3f}")


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--no-ablation", action="store_true")
    given = options.parse_args()
    evidence = Evidence(analysed_project(given.corpus, given.work, given.corpus.name).snapshot)
    errors, unjudged = judged_errors(given.corpus)
    calibration(evidence, {error.word for error in errors}, unjudged)
    if not given.no_ablation:
        tones = {error.word for error in errors if error.kind == "tone"}
        ablation(evidence, {error.word for error in errors} - tones, unjudged | tones)


if __name__ == "__main__":
    main()
