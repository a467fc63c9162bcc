"""The JSON that the Montreal Forced Aligner writes, and praatio's `textgrid_json`, which has a list of tiers."""

import re

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments.drafts import Draft
from lexituner.formats.alignments.format import FORMATS, AlignmentFormat
from lexituner.formats.alignments.tiers import by_speaker
from lexituner.formats.json import json_label, parse_json
from lexituner.formats.source import Source
from lexituner.formats.textgrid import Tier

_SIGNATURE = re.compile(r'(?s)\s*\{.*"tiers"\s*:')


def _read(source: Source, problems: list[Problem]) -> list[Draft]:
    grid, path = parse_json(source), source.path
    try:
        found = grid["tiers"]
        named = found.items() if isinstance(found, dict) else [(tier["name"], tier) for tier in found]
        tiers = [
            Tier(str(name), [(float(start), float(end), json_label(label)) for start, end, label in tier["entries"]])
            for name, tier in named
            if str(tier.get("type", tier.get("class"))).lower() not in ("texttier", "point", "pointtier")
        ]
        end = grid.get("end", grid.get("xmax"))
        duration = None if end is None else float(end)
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError, OverflowError) as error:
        remedy = "It needs `tiers`, each with `entries` of start, end and label."
        raise LexiTunerError("The JSON is not an alignment as MFA writes it.", remedy, path) from error
    return by_speaker(tiers, duration, path, problems)


FORMATS.register(
    AlignmentFormat(
        name="mfa-json",
        title="MFA JSON",
        suffixes=(".json",),
        owns_suffixes=False,
        recognises=lambda source: bool(_SIGNATURE.match(source.head)),
        read=_read,
    ),
    order=20,
)
