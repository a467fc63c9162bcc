"""Allowing for the words around an instance, so that neither their sounds nor a rule's doing count against it."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from lexituner.acoustics.viterbi import path_scores
from lexituner.acoustics.windows import Windows
from lexituner.arrays import BoolArray, FloatArray, IntArray, Strings
from lexituner.corpus.sounds import SoundNumbers
from lexituner.lexicon.contrasts import doublings
from lexituner.lexicon.speech_rules import Speaking
from lexituner.proposals.candidates import Sounds
from lexituner.scoring.scored_alignment import ScoredAlignment

_RULE_COST = 1.0
"""Nats for each change by a rule, so that of two strings that fit alike, the one that needs no rule wins."""
_LONGEST_ECHO = 3


class Surroundings:
    """Of some instances of a word with these `entries`. `speaking` has the rules that touch the word."""

    def __init__(
        self,
        scored: ScoredAlignment,
        numbers: SoundNumbers,
        instances: IntArray,
        entries: Sequence[Sounds],
        speaking: Speaking,
    ) -> None:
        self._numbers, self._entries, self._speaking = numbers, entries, speaking
        self._edges = scored.edges[instances]
        self._contexts: dict[tuple[str, str], list[int]] = defaultdict(list)
        self.windows: Windows = scored.cutter.cut(instances)
        if speaking.rules:
            names = ["", *numbers.sounds[1:]]
            dropped = np.zeros((len(instances), 2), bool)
            for place, (left, right) in enumerate(self._edges[:, 4:6].tolist()):
                self._contexts[names[left], names[right]].append(place)
            for (before, after), places in self._contexts.items():
                dropped[places] = self._is_dropped(before, -1), self._is_dropped(after, 1)
            if dropped.any():
                self.windows = scored.cutter.cut_with_optional(instances, dropped, _RULE_COST)

    def scores(self, strings: Sequence[Sounds]) -> FloatArray:
        """(strings, instances) path scores, each of the best form that the rules allow there."""
        if not self._speaking.rules:
            return path_scores(self.windows, Strings.of(strings))
        allowed = {context: [self._forms(string, *context) for string in strings] for context in self._alike()}
        rows = {form: 0 for each in allowed.values() for forms in each for form in forms}
        rows = {form: row for row, form in enumerate(sorted(rows))}
        scores = path_scores(self.windows, Strings.of(list(rows)))
        best = np.empty((len(strings), len(self._edges)), np.float32)
        for context, places in self._alike().items():
            forms = allowed[context]
            chosen = [rows[form] for each in forms for form in each]
            costs = _RULE_COST * np.array([changes for each in forms for changes in each.values()], np.float32)
            starts = np.cumsum([0, *map(len, forms)])[:-1]
            best[:, places] = np.maximum.reduceat(scores[chosen][:, places] - costs[:, None], starts, axis=0)
        return best

    def by_rule(self) -> set[Sounds]:
        """The strings that the rules make of an entry in every instance."""
        forms = [{form for e in self._entries for form in self._forms(e, *context)} for context in self._alike()]
        return set.intersection(*forms) if forms else set()

    def borrowed(self, entry: Sounds, string: Sounds) -> BoolArray:
        """(instances,): whether the string's new edge is what the word that touches it has there."""
        found = np.zeros(len(self._edges), bool)
        for way, touching, further in ((1, 4, 7), (-1, 5, 9)):
            ours, was, theirs = string[::way], entry[::way], self._edges[:, touching]
            if ours[0] != was[0] and ours != was[len(was) - len(ours) :]:
                found |= theirs == ours[0]
                if len(ours) > len(was) + 1:
                    found |= (theirs == ours[1]) & (self._edges[:, further] == ours[0])
        return found

    def _is_dropped(self, theirs: str, way: int) -> bool:
        ours = [self._numbers.sounds[entry[0 if way < 0 else -1]] for entry in self._entries if entry]
        speaking = self._speaking
        return any(speaking.drops_neighbour(rule, theirs, own, way) for rule in speaking.rules for own in ours)

    def _forms(self, string: Sounds, before: str, after: str) -> dict[Sounds, int]:
        forms = self._speaking.forms(self._numbers.named(string), before, after)
        return {string: 0} if len(forms) == 1 else {self._numbers.of(form): count for form, count in forms.items()}

    def _alike(self) -> dict[tuple[str, str], list[int]]:
        """The instances by context, with those together that no rule tells apart."""
        groups: dict[object, tuple[tuple[str, str], list[int]]] = {}
        for context, places in self._contexts.items():
            groups.setdefault(self._speaking.telling(*context), (context, []))[1].extend(places)
        return dict(groups.values())


def is_repetition(entry: Sounds, string: Sounds) -> bool:
    """Whether the string doubles a sound, or adds the entry's last ones once more, as the echo of a room does.

    One long sound fits as two, so the audio cannot speak against either.
    """
    more = len(string) - len(entry)
    is_echo = 0 < more <= _LONGEST_ECHO and string == entry + entry[-more:]
    return is_echo or doublings(string) > doublings(entry)
