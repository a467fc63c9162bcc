"""Alignments that keep words and phones in named tiers: TextGrids, and MFA's JSON and CSV."""

import json
import re
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments.drafts import Draft
from lexituner.formats.tables import DELIMITERS, split_rows, unquote
from lexituner.formats.textgrid import Span, Tier, parse_textgrid

_KINDS = {
    "words": r"words?|wrd|ort(?:-mau)?|mots?|w[oö]rter|wort|palabras?|palavras?|parole|tokensalign",
    "phones": r"phones?|phon[eè]mes?|phn|phon|mau|segments?|fonemas?|fonemi|laute|phonalign",
}
_NAMES = [
    (kind, re.compile(pattern, re.IGNORECASE))
    for form in (
        "({0})()",
        r"(?P<speaker>.*?)\s*[-_:/@ ]\s*(?:{0})",
        r"(?:{0})\s*(?:[-_:/@ ]|(?=\d))\s*(?P<speaker>.*)",
    )
    for kind, names in _KINDS.items()
    for pattern in [form.format(names)]
]
_NAMING = "Name the tiers `words` and `phones`, or `SPEAKER - words` and `SPEAKER - phones`."
_CSV_COLUMNS = ("begin", "end", "label", "type")


def read_textgrid(content: str, path: Path, problems: list[Problem]) -> list[Draft]:
    return _by_speaker(*parse_textgrid(content, path), path, problems)


def read_mfa_json(content: str, path: Path, problems: list[Problem]) -> list[Draft]:
    """Also praatio's `textgrid_json`, which has a list of tiers."""
    try:
        grid = json.loads(content)
        found = grid["tiers"]
        named = found.items() if isinstance(found, dict) else [(tier["name"], tier) for tier in found]
        tiers = [
            Tier(str(name), [(float(start), float(end), _label(label)) for start, end, label in tier["entries"]])
            for name, tier in named
            if str(tier.get("type", tier.get("class"))).lower() not in ("texttier", "point", "pointtier")
        ]
        end = grid.get("end", grid.get("xmax"))
        duration = None if end is None else float(end)
    except json.JSONDecodeError as error:
        raise LexiTunerError(f"The JSON is damaged: {error.msg}.", "Mend it there.", path, error.lineno) from error
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError, OverflowError) as error:
        remedy = "It needs `tiers`, each with `entries` of start, end and label."
        raise LexiTunerError("The JSON is not an alignment as MFA writes it.", remedy, path) from error
    return _by_speaker(tiers, duration, path, problems)


def _label(value: object) -> str:
    return "" if value is None else str(value).encode("utf-8", "replace").decode()


def csv_header(content: str) -> tuple[str, int, list[str]] | None:
    """The delimiter, row and column names of MFA's CSV header, if one of the first lines is that."""
    for row, line in enumerate(content[:2000].splitlines()[:10]):
        for delimiter in DELIMITERS:
            names = [unquote(cell).lower() for cell in line.split(delimiter)]
            if set(_CSV_COLUMNS) <= set(names):
                return delimiter, row, names
    return None


def read_mfa_csv(content: str, path: Path, problems: list[Problem]) -> list[Draft]:
    if not (header := csv_header(content)):
        raise LexiTunerError("The table has no header.", "It needs Begin, End, Label, Type and Speaker.", path)
    delimiter, header_row, names = header
    tiers: dict[str, list[Span]] = defaultdict(list)
    for row, (cells, _) in enumerate(split_rows(content, delimiter)):
        values = dict(zip(names, map(unquote, cells), strict=False))
        if row <= header_row or not any(values.values()):
            continue
        try:
            start, end = (float(values[name].replace(",", ".")) for name in ("begin", "end"))
            name = f"{values['speaker']} - {values['type']}" if values.get("speaker") else values["type"]
            if any(cell.strip() for cell in cells[len(names) :]):
                raise ValueError
            if name not in tiers and not _role(name) and not values["type"].lower().startswith("utterance"):
                cause = f"Rows of the type {values['type'][:30]!r} are neither words nor phones."
                problems.append(Problem("skipped tier", cause, "If they are, correct the type.", path, row + 1))
            tiers[name].append((start, end, values["label"]))
        except (KeyError, ValueError) as error:
            cause = "The row does not have a start, an end, a label and a type under the header's names."
            raise LexiTunerError(cause, "Mend it, giving times in seconds.", path, row + 1) from error
    return _by_speaker([Tier(name, sorted(spans)) for name, spans in tiers.items()], None, path, problems)


def _by_speaker(tiers: list[Tier], duration: float | None, path: Path, problems: list[Problem]) -> list[Draft]:
    speakers: dict[str, dict[str, Tier]] = defaultdict(dict)
    for tier in tiers:
        if role := _role(tier.name):
            speaker, kind = role
            if kind in speakers[speaker]:
                cause = f"The tiers {speakers[speaker][kind].name!r} and {tier.name!r} both hold {kind}."
                problems.append(Problem("skipped tier", f"{cause} The first is used.", _NAMING, path))
            speakers[speaker].setdefault(kind, tier)
    if not speakers and (nested := _nested_tiers(tiers)):
        speakers[""] = nested
        cause = f"The tier {nested['words'].name!r} was taken for words and {nested['phones'].name!r} for phones."
        problems.append(Problem("tiers guessed", cause, _NAMING, path))
    drafts = [
        Draft(path.stem, path, found["words"].spans, found["phones"].spans, speaker or None, duration)
        for speaker, found in speakers.items()
        if len(found) == 2
    ]
    single = [tier.name for found in speakers.values() if len(found) == 1 for tier in found.values()]
    if not drafts:
        kinds = {kind for found in speakers.values() for kind in found}
        names = ", ".join(repr(tier.name) for tier in tiers[:12]) or "none"
        if len(kinds) == 2:
            raise LexiTunerError(f"The speakers of the word and phone tiers do not match: {names}.", _NAMING, path)
        lacking = " and no ".join(f"{kind[:-1]} tier" for kind in _KINDS if kind not in kinds)
        remedy = f"Both are needed, as a forced aligner writes them. {_NAMING}"
        raise LexiTunerError(f"There is no {lacking}. Its interval tiers are: {names}.", remedy, path)
    problems += [Problem("skipped tier", f"The tier {name!r} has no partner.", _NAMING, path) for name in single]
    return drafts


def _role(name: str) -> tuple[str, str] | None:
    """A tier's speaker, and whether it holds words or phones."""
    name = " ".join(name[:200].split()).strip('"')
    if re.fullmatch("(?i)(kan|kas|mas|tro|trn|spk)-mau", name):  # MAUS's other tiers.
        return None
    for kind, pattern in _NAMES:
        if found := pattern.fullmatch(name):
            return found.groupdict().get("speaker", ""), kind
    return None


def _nested_tiers(tiers: list[Tier]) -> dict[str, Tier] | None:
    """Failing names: the finest tier, if its intervals are as short as phones, under the next that shares its edges."""
    labelled = [(tier, [span for span in tier.spans if span[2].strip()]) for tier in tiers]
    labelled.sort(key=lambda pair: -len(pair[1]))
    for (phone_tier, phones), (word_tier, words) in pairwise(labelled[:2]):
        starts = {round(start, 3) for start, _, _ in phones}
        is_short = sum(end - start for start, end, _ in phones) < 0.15 * len(phones)
        if words and is_short and len(phones) > 1.5 * len(words) and all(round(word[0], 3) in starts for word in words):
            return {"words": word_tier, "phones": phone_tier}
    return None
