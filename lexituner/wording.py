"""Turns of phrase that messages everywhere share."""

from collections.abc import Iterable


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def either(choices: Iterable[str]) -> str:
    """Such as "a, b or c"."""
    *others, last = choices
    return f"{', '.join(others)} or {last}" if others else last


def figure(value: float, form: str = ".2f") -> str:
    """For the eye and not for a program: with a true minus sign, and none before what rounds to zero."""
    text = format(value, form)
    return text.replace("-", "−" if text.strip("-0.%") else "")
