"""Scores for each state of the lexicon, got by searching again just the words that differ from the last."""

import threading
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

import numpy as np

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.analysis.score_table import ScoreTable
from lexituner.analysis.scored_speech import ScoredSpeech, Tried
from lexituner.analysis.set_aside import chosen_senses, flagged_instances
from lexituner.analysis.word_scores import Recalled, SpokenWord, WordScorer, WordScores
from lexituner.arrays import IntArray, Table
from lexituner.corpus.concordance import Concordance
from lexituner.corpus.sounds import SoundNumbers
from lexituner.g2p.model import G2PModel, Regularity
from lexituner.lexicon.entries import Lexicon, Phones, fold
from lexituner.lexicon.phones import PhoneSet
from lexituner.lexicon.senses import has_senses, homographs
from lexituner.lexicon.speech_rules import Speaking, SpeechRule, in_force
from lexituner.processes import map_in_processes
from lexituner.progress import Progress, cores
from lexituner.proposals.search import Proposer
from lexituner.proposals.shortlists import Shortlists
from lexituner.ranking.background import Background
from lexituner.scoring.confidence import confidence
from lexituner.scoring.placement import Barred, Placer
from lexituner.scoring.screening import BY_A_REVIEWER

_BATCH, _WARM_UP = 100, 10
_WORDS_PER_PROCESS = 800
"""Starting a process takes about as long as searching half as many words."""


@dataclass(frozen=True, eq=False)
class Scores:
    """The speech held against one state of the lexicon."""

    speech: ScoredSpeech
    numbers: SoundNumbers
    concordance: Concordance
    table: ScoreTable
    excluded: Mapping[str, tuple[int, ...]]
    """Each word's instances that a reviewer has set aside."""
    _by_measure: dict[str, Table] = field(default_factory=dict)

    @cached_property
    def aside(self) -> IntArray:
        """(instances,): each one's place in `screening.REASONS`."""
        aside = np.array(self.speech.aside)
        aside[list(chain.from_iterable(self.excluded.values()))] = BY_A_REVIEWER
        return aside

    def said(self, word: str, phones: Phones | None = None) -> IntArray:
        """The word's instances, or those that are aligned to one of its pronunciations."""
        instances = self.concordance.instances_of(word)
        return instances if phones is None else instances[self.table.said[instances] == self.table.place(word, phones)]

    def heard(self, word: str, phones: Phones | None = None) -> IntArray:
        """Those that are not set aside."""
        instances = self.said(word, phones)
        return instances[self.aside[instances] == 0]

    def placed(self, instances: IntArray) -> Table:
        """A row of `scored_alignment.PLACED` for each phone of these instances, which are given in ascending order."""
        table, scored = self.table, self.speech.scored
        said = table.said[instances]
        moved = table.realigned[said]
        parts = [scored.as_aligned(instances[~moved])]
        for place in np.unique(said[moved]).tolist():
            sounds = self.numbers.of(table.rows[place].phones)
            parts.append(scored.realigned(instances[said == place], sounds)[0].reshape(-1))
        phones = np.concatenate(parts)
        return phones[np.argsort(phones["instance"], kind="stable")] if len(parts) > 1 else phones

    def phone_table(self, measure: str) -> Table:
        """`placed` for the whole corpus, with this measure as each phone's value."""
        if measure not in self._by_measure:
            placed = self.placed(np.arange(len(self.table.said)))
            if measure != "npost":
                cutter = self.speech.scored.cutter
                placed["value"] = confidence(cutter, measure, placed["sound"], placed["start"], placed["end"])
            self._by_measure[measure] = placed
        return self._by_measure[measure]


class SecondPass:
    """Starts from a `table` for any state of the lexicon. With an empty one, this is the first pass too.

    Whatever it starts from, it arrives at the same scores: a word's rows depend on the analysis, on that word's own
    entries and flags, and on the rules in force, and on nothing else. `g2p` is called only if a word must be searched.
    """

    def __init__(
        self,
        speech: ScoredSpeech,
        tried: Tried,
        phone_set: PhoneSet,
        g2p: Callable[[], G2PModel],
        table: ScoreTable,
        recalled: Recalled | None = None,
        sounded: Mapping[str, Phones] | None = None,
    ) -> None:
        self.latest_table, self._sounded = table, sounded
        self.speech, self.tried, self._g2p, self._phone_set = speech, tried, g2p, phone_set
        self._recalled = recalled or Recalled({}, Shortlists.of([]))
        self._numbers = SoundNumbers(speech.scored.posteriors.sounds, phone_set)
        self._latest: tuple[EditedLexicon, Scores] | None = None
        self._lock = threading.Lock()

    @cached_property
    def proposer(self) -> Proposer:
        return Proposer(self.speech.scored, self._numbers, self._g2p(), self._sounded)

    @cached_property
    def background(self) -> Background:
        regularity = Regularity(*self._g2p().meta["regularity"])
        return Background(self.speech.scored, self.tried.trials, regularity, tuple(self._phone_set.sounds))

    def scores_for(self, edits: EditedLexicon, progress: Progress | None = None) -> Scores:
        with self._lock:
            lexicon, table = edits.lexicon, self.latest_table
            rules, differing, concordance = in_force(self.tried.rules, edits.flags), None, None
            if self._latest and (differing := edits.differing(self._latest[0])) is not None:
                if not differing and rules == table.rules:
                    return self._latest[1]
                if all((word in lexicon) == (word in self._latest[0].lexicon) for word in differing):
                    concordance = self._latest[1].concordance
            among = differing if concordance else None
            concordance = concordance or Concordance(self.speech.scored.corpus, lexicon)
            excluded = flagged_instances(self.speech.scored.corpus, concordance, edits.flags)
            outdated = set(outdated_words(table, concordance, edits, excluded, among))
            if switched := tuple(set(rules) ^ set(table.rules)):
                outdated |= {word for word in table.places if self.rules_for(table.pronunciations(word), switched)}
            if outdated or switched:
                words = [_spoken_word(word, edits, concordance, excluded.get(word, ())) for word in sorted(outdated)]
                words = [each._replace(rules=self.rules_for(each.pronunciations, rules)) for each in words]
                table = table.revised(list(chain.from_iterable(self._score(words, progress or Progress()))), rules)
            scores = Scores(self.speech, self._numbers, concordance, table, excluded)
            self._latest, self.latest_table = (edits, scores), table
            return scores

    def rules_for(self, pronunciations: list[Phones], rules: tuple[SpeechRule, ...]) -> tuple[SpeechRule, ...]:
        """Those that touch a word."""
        speaking = Speaking(rules, tuple(self._phone_set.sounds))
        return rules and tuple(speaking.touching(map(self._phone_set.sounds_of, pronunciations)).rules)

    def _score(self, words: list[SpokenWord], progress: Progress) -> Iterator[list[WordScores]]:
        """The search is mostly Python, so threads would only get in each other's way."""
        speech = self.speech
        placer = Placer(speech.scored, self._numbers, speech.label_sounds)
        scorer = WordScorer(placer, self.proposer, self.background, speech.usable, self._recalled)
        batches = [words[start : start + _BATCH] for start in range(0, len(words), _BATCH)]
        processes = min(cores(), (len(words) - len(self._recalled.places)) // _WORDS_PER_PROCESS)
        if processes < 2:
            yield from map(scorer.score_each, progress.each(batches))
        else:
            # On a first run this compiles the kernels, which the others then find on disk.
            yield scorer.score_each(batches[0][:_WARM_UP])
            yield from map_in_processes(
                scorer.score_each, [batches[0][_WARM_UP:], *batches[1:]], progress, processes - 1, also_here=True
            )


def outdated_words(
    table: ScoreTable,
    concordance: Concordance,
    edits: EditedLexicon,
    excluded: Mapping[str, tuple[int, ...]],
    among: Collection[str] | None = None,
) -> list[str]:
    """The words, of all or of those given, whose rows in the table are not those of this lexicon."""
    words = concordance.labels.keys() | table.places.keys() if among is None else among
    spoken = {word: _spoken_pronunciations(word, edits.lexicon, concordance) for word in words}
    outdated = {word for word in words if spoken[word] != table.pronunciations(word)}
    held = ((word, table.rows[table.places[word][0]]) for word in words if word in table.places)
    outdated |= {
        word
        for word, row in held
        if row.excluded != excluded.get(word, ()) or row.barred != _barred(word, edits, concordance)
    }
    # A word that comes or goes may take instances from one that differs from it in case, or leave them to it.
    if contested := {fold(word) for word in outdated if bool(spoken[word]) != (word in table.places)}:
        outdated |= {word for word in table.places if fold(word) in contested}
    return sorted(outdated)


def _spoken_pronunciations(word: str, lexicon: Lexicon, concordance: Concordance) -> list[Phones]:
    return lexicon.pronunciations(word) if word in concordance.labels else []


def _barred(word: str, edits: EditedLexicon, concordance: Concordance) -> Barred:
    if len(entries := edits.lexicon.entries(word)) < 2 or not has_senses(entries):
        return ()
    pronunciations = edits.lexicon.pronunciations(word)
    own = {each.sense.id: each.pronunciations for each in homographs(entries)}
    chosen = chosen_senses(concordance.corpus, concordance, edits, word).items()
    return tuple(
        (instance, variant)
        for instance, sense in chosen
        for variant, phones in enumerate(pronunciations)
        if phones not in own.get(sense.id, pronunciations)
    )


def _spoken_word(word: str, edits: EditedLexicon, concordance: Concordance, excluded: tuple[int, ...]) -> SpokenWord:
    pronunciations, first = _spoken_pronunciations(word, edits.lexicon, concordance), edits.first.get(word)
    edited = first is not None and {entry.phones for entry in first if entry.phones} != set(pronunciations)
    return SpokenWord(
        word, pronunciations, concordance.instances_of(word), edited, excluded, barred=_barred(word, edits, concordance)
    )
