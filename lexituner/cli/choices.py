"""The names that options take, from the registries. They are loaded only when one is checked or listed in a help."""

from collections.abc import Callable, Iterable
from typing import Any

import typer
from typer.core import TyperCommand

from lexituner.wording import either


def _measures() -> Iterable[str]:
    from lexituner.scoring.confidence import MEASURES

    return MEASURES


def _orders() -> Iterable[str]:
    from lexituner.review.evidence import ORDERS

    return ORDERS


def _lexicon_formats() -> Iterable[str]:
    from lexituner.formats.lexicons import FORMATS

    return FORMATS


def _written_formats() -> Iterable[str]:
    from lexituner.formats.lexicons.format import writable

    return writable()


def _cuts() -> Iterable[str]:
    from lexituner.formats.lexicons.reading.choices import CUTS

    return CUTS


def _alignment_formats() -> Iterable[str]:
    from lexituner.formats.alignments import FORMATS

    return FORMATS


def _transcript_formats() -> Iterable[str]:
    from lexituner.formats.transcripts import FORMATS

    return FORMATS


def _posterior_suffixes() -> Iterable[str]:
    from lexituner.formats.posteriors.format import FORMATS

    return [format.suffix for format in FORMATS.values() if format.write]


_CHOICES: dict[str, Callable[[], Iterable[str]]] = {
    "measures": _measures,
    "orders": _orders,
    "lexicon-formats": _lexicon_formats,
    "written-formats": _written_formats,
    "cuts": _cuts,
    "alignment-formats": _alignment_formats,
    "transcript-formats": _transcript_formats,
    "posterior-suffixes": _posterior_suffixes,
}


def one_of(kind: str) -> Callable[[str], str]:
    """An option's callback, which takes any other name for a mistake in the command."""

    def check(name: str) -> str:
        if name not in (names := list(_CHOICES[kind]())):
            raise typer.BadParameter(f"{name!r} is not one of {', '.join(map(repr, names))}.")
        return name

    return check


class Command(TyperCommand):
    """Where an option's help has a kind in braces, such as `{measures}`, its names are listed."""

    def format_help(self, ctx: Any, formatter: Any) -> None:
        for parameter in self.params:
            for kind, names in _CHOICES.items():
                if f"{{{kind}}}" in (text := getattr(parameter, "help", None) or ""):
                    vars(parameter)["help"] = text.replace(f"{{{kind}}}", either(names()))
        super().format_help(ctx, formatter)
