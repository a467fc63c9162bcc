"""The rules of connected speech in a project: those that were found, and those that a reviewer wrote."""

from typing import Literal, NamedTuple

from lexituner.analysis.snapshot import Snapshot
from lexituner.lexicon.speech_rules import SpeechRule, switched
from lexituner.proposals.patterns.speech import Process


class ListedRule(NamedTuple):
    """The search allows for a rule that is "found" or "on", and the aligner only for one that is "on".

    `process` is what the analysis heard of it, if it found the rule itself.
    """

    rule: SpeechRule
    state: Literal["found", "on", "off"]
    process: Process | None

    @property
    def evidence(self) -> str:
        return f"Heard in {self.process.heard:,} of {self.process.cases:,} cases." if self.process else ""

    @property
    def examples(self) -> list[str]:
        return self.process.words if self.process else []


def speech_rules(snapshot: Snapshot) -> list[ListedRule]:
    """The commonest first, and last the reviewers' own."""
    on, off = (switched(snapshot.edits.flags, on=state) for state in (True, False))
    found = {each.rule: each for each in snapshot.analysis.tried.processes} if snapshot.analysis.tried else {}
    return [
        ListedRule(rule, "off" if rule in off else "on" if rule in on else "found", found.get(rule))
        for rule in dict.fromkeys([*found, *sorted([*on, *off])])
    ]
