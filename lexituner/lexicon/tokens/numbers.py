"""Numbers in words, by the rules of Unicode's CLDR."""

import re
import unicodedata
from contextlib import suppress
from decimal import Decimal
from functools import cache
from typing import Any

NUMBER = re.compile(r"\d+(?:[.,:/٫٬]\d+)*")
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_LONGEST, _YEARS = 15, range(1000, 2100)
_UNSPOKEN_RULES = re.compile("financial|days|native|traditional|year|ordinal")
_OF_ONE_KIND = 4
"""Forms by gender and case, of which some languages have dozens."""


@cache
def rules_for(language: str | None) -> Any:
    """For a tag such as `pt-PT`, or else for its language; None if there are none."""
    from unicode_rbnf import RbnfEngine

    known = {name.lower(): name for name in RbnfEngine.get_supported_languages() if name != "root"} if language else {}
    parts = re.split("[-_]", (language or "").lower().replace("cmn", "zh"))
    name = next(filter(None, (known.get("_".join(parts[:size])) for size in (2, 1))), None)
    return name and RbnfEngine.for_language(name)


def ordinals(written: str, language: str | None) -> list[str]:
    is_whole = written.isdecimal() and len(written) <= _LONGEST
    return _spelt(int(written), "ordinal", language) if is_whole and rules_for(language) else []


def spoken_forms(written: str, language: str | None) -> list[str]:
    """What may be said for a match of NUMBER, the likeliest first."""
    if not rules_for(language):
        return []
    text = "".join(str(unicodedata.decimal(sign, sign)) for sign in written).replace("٫", ".").replace("٬", ",")
    if text.isdecimal():
        singly = " ".join(form for digit in text for form in _spelt(int(digit), "", language)[:1])
        if len(text) > _LONGEST:
            return [singly]
        value = int(text)
        forms = _spelt(value, "year", language) * (value in _YEARS) + _spelt(value, "", language)
        forms += [singly] * (len(text) > 2 or text[0] == "0") + ordinals(text, language) * (0 < value < 32)
        return list(dict.fromkeys(forms))
    forms, parts = [], re.split("[.,:/]", text)
    if len(text) <= _LONGEST + 4 and (grouped := _GROUPED.fullmatch(text)):
        whole = grouped[1].replace(grouped[2], "")
        forms += _spelt(Decimal(f"{whole}.{grouped[3]}") if grouped[3] else int(whole), "", language)
    if len(text) <= _LONGEST and re.fullmatch(r"\d+[.,]\d+", text):
        forms += _spelt(Decimal(".".join(parts)), "", language)[:2]
    # As in a time or a date.
    forms.append(" ".join(form for part in parts for form in spoken_forms(part, language)[:1]))
    return list(dict.fromkeys(forms))


def _spelt(value: int | Decimal, kind: str, language: str | None) -> list[str]:
    engine, forms = rules_for(language), []
    for name, rules in engine.rulesets.items():
        if (
            name.startswith("spellout")
            and not rules.is_private
            and (kind in name if kind else not _UNSPOKEN_RULES.search(name))
        ):
            # The library fails in many ways on a rule that it does not implement.
            with suppress(Exception):
                forms.append(engine.format_number(value, ruleset_names=[name]).text)
    return [form for form in dict.fromkeys(forms) if form and not re.search(r"\d", form)][:_OF_ONE_KIND]
