"""Text with some parts marked, such as outlying or changed phones. A mark is never colour alone."""

import unicodedata
from collections.abc import Container, Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal, TypeAlias

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPaintEvent, QTextCharFormat, QTextLayout, QTextOption
from PySide6.QtWidgets import QSizePolicy, QWidget

from lexituner.gui.theme import Colours, theme, tint
from lexituner.gui.widgets.controls import tip
from lexituner.gui.widgets.guard import guarded
from lexituner.lexicon.comparison import Pair, align_phones
from lexituner.lexicon.entries import Phones

Tone: TypeAlias = Literal["plain", "muted", "good", "bad", "new", "outlying", "gone"]
"""The first four are colours. "new" and "outlying" are underlined on a tint, and "gone" is a `dropped` run."""
Run: TypeAlias = tuple[str, Tone]

_BELOW = (202, 220, 233)
"""Unicode's combining classes."""
_ONE_LINE = QTextOption(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute)
_ONE_LINE.setWrapMode(QTextOption.WrapMode.NoWrap)


@dataclass(frozen=True)
class Marked:
    """`centred` is for three runs, a word between its contexts, which are cut at their far ends to keep it in view."""

    runs: tuple[Run, ...]
    centred: bool = False

    @classmethod
    def of(cls, text: str, tone: Tone) -> "Marked":
        return cls(((text, tone),))

    @classmethod
    def spaced(cls, runs: Iterable[Run]) -> "Marked":
        gap: Run = (" ", "plain")
        return cls(tuple(part for run in runs for part in (gap, run))[1:])

    def __add__(self, other: "Marked") -> "Marked":
        return Marked(self.runs + other.runs)

    def __str__(self) -> str:
        """The text without what is dropped."""
        return " ".join("".join(text for text, tone in self.runs if tone != "gone").split())

    @property
    def shown(self) -> str:
        return "".join(text for text, _ in self.runs)


def dropped(text: str) -> Run:
    """A line through ə, u or i would make ɵ, ʉ or ɨ of it."""
    return f"(−{text})", "gone"


def outlying_phones(phones: Phones, positions: Container[int]) -> Marked:
    return Marked.spaced((phone, "outlying" if place in positions else "plain") for place, phone in enumerate(phones))


@lru_cache(maxsize=1024)
def changed_phones(old: Phones | None, new: Phones) -> Marked:
    """`new`, with the phones that `old` lacks marked, and those that it drops in brackets."""
    return aligned_phones(align_phones(old or new, new))


@lru_cache(maxsize=1024)
def differing_positions(phones: Phones, other: Phones) -> frozenset[int]:
    """Where `phones` has what `other` lacks."""
    kept = [theirs == ours for theirs, ours in align_phones(other or phones, phones) if ours]
    return frozenset(place for place, same in enumerate(kept) if not same)


def aligned_phones(pairs: Iterable[Pair]) -> Marked:
    return Marked.spaced((now, "plain" if now == was else "new") if now else dropped(was or "") for was, now in pairs)


def in_context(before: str, word: str, after: str) -> Marked:
    return Marked(((f"{before} ", "muted"), (word, "plain"), (f" {after}", "muted")), centred=True)


def spaced(font: QFont, extra: int = 1) -> QFont:
    """Kerning would close the gap in `AY T`, and a space is all that parts two phones."""
    font.setKerning(False)
    font.setWordSpacing(extra)
    return font


def shrunk(font: QFont, text: str, room: float) -> QFont | None:
    """The font, made smaller if the text needs it; or None, if that would be too small to read."""
    scale, smaller = min(room / max(QFontMetricsF(font).horizontalAdvance(text), 1), 1), QFont(font)
    smaller.setPointSizeF(font.pointSizeF() * max(scale, 0.1))
    return smaller if scale >= 0.62 else None


def draw_marked(painter: QPainter, area: QRectF, marked: Marked, font: QFont, *, right: bool = False) -> None:
    """One line, cut short with an ellipsis if it does not fit. Right-to-left scripts run the right way."""
    if any(text for text, _ in marked.runs):
        layout, left, top = _laid_out(marked, font, area.width(), right, theme().colours)
        painter.setPen(QColor(theme().colours.text))
        layout.draw(painter, QPointF(area.left() + left, area.center().y() + top))


@lru_cache(maxsize=512)
def _laid_out(
    marked: Marked, font: QFont, width: float, right: bool, colours: Colours
) -> tuple[QTextLayout, float, float]:
    """The line, and where it begins from the middle of its area's left edge."""
    metrics = QFontMetricsF(font)
    runs = (_centred if marked.centred else _with_mark_in_view)(marked.runs, metrics, width)
    text = metrics.elidedText("".join(text for text, _ in runs), Qt.TextElideMode.ElideRight, width)
    formats, start = [], 0
    for part, tone in runs:
        length = _utf16_length(part)
        if tone != "plain":
            span = QTextLayout.FormatRange()
            span.start, span.length, span.format = start, length, _format(tone, colours, has_sign_below(part))
            formats.append(span)
        start += length
    layout = QTextLayout(text, font)
    layout.setTextOption(_ONE_LINE)
    layout.setCacheEnabled(True)
    layout.setFormats(formats)
    layout.beginLayout()
    line = layout.createLine()
    layout.endLayout()
    spare = max(width - line.naturalTextWidth(), 0.0)
    indent = spare if right else 0.0
    if marked.centred:
        first = _utf16_length(runs[0][0])
        middle = sum(line.cursorToX(place)[0] for place in (first, first + _utf16_length(runs[1][0]))) / 2  # type: ignore[index]
        indent = min(max(width / 2 - middle, 0.0), spare)
    return layout, indent, (metrics.ascent() - metrics.descent()) / 2 - line.ascent()


def _utf16_length(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "replace")) // 2


def has_sign_below(text: str) -> bool:
    """Such as that of a syllabic consonant, which an underline would run through."""
    return any(unicodedata.combining(sign) in _BELOW for sign in unicodedata.normalize("NFD", text))


def _with_mark_in_view(runs: tuple[Run, ...], metrics: QFontMetricsF, width: float) -> tuple[Run, ...]:
    """Phones that are too many for their room are cut at the start too, as far as it takes to show the first mark."""
    texts = [text for text, _ in runs]
    if set(texts[1::2]) != {" "} or metrics.horizontalAdvance("".join(texts)) <= width:
        return runs
    marked = next((place for place, (_, tone) in enumerate(runs) if tone != "plain"), 0)
    for start in range(0, marked + 1, 2):
        if metrics.horizontalAdvance("".join(["…" * bool(start), *texts[start : marked + 3], "…"])) <= width:
            break
    return (("…", "muted"), *runs[start:]) if start else runs


def _centred(runs: tuple[Run, ...], metrics: QFontMetricsF, width: float) -> tuple[Run, ...]:
    before, word, after = runs
    side = max((width - metrics.horizontalAdvance(word[0])) / 2 - 1, 0.0)
    return (
        (metrics.elidedText(before[0], Qt.TextElideMode.ElideLeft, side), before[1]),
        word,
        (metrics.elidedText(after[0], Qt.TextElideMode.ElideRight, side), after[1]),
    )


@cache
def _format(tone: Tone, colours: Colours, has_sign_below: bool) -> QTextCharFormat:
    colour = {
        "good": colours.good,
        "new": colours.good,
        "bad": colours.bad,
        "outlying": colours.bad,
        "gone": colours.bad,
    }.get(tone)
    style = QTextCharFormat()
    style.setForeground(QColor(colour or colours.muted))
    if colour and tone in ("new", "outlying"):
        style.setFontUnderline(not has_sign_below)
        if has_sign_below:
            style.setFontWeight(QFont.Weight.Bold)
        style.setBackground(tint(colour, 0.13))
    return style


class MarkedLabel(QWidget):
    """One line that gives way when room is short. Its tooltip has the whole text.

    It `keeps` so many pixels, if its text needs them, however long its neighbours are.
    """

    def __init__(self, name: str, scale: float = 1.0, *, bold: bool = False, keeps: int = 0) -> None:
        super().__init__()
        self.marked, self._keeps = Marked(()), keeps
        self._font = spaced(self.font())
        self._font.setPointSizeF(self._font.pointSizeF() * scale)
        self._font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def set_text(self, text: Marked | str, tone: Tone = "plain") -> None:
        marked = text if isinstance(text, Marked) else Marked.of(text, tone)
        if marked == self.marked:
            return
        self.marked = marked
        self.setAccessibleDescription(self.text())
        self.setToolTip(tip(self.text()))
        self.updateGeometry()
        self.update()

    def text(self) -> str:
        return str(self.marked)

    def sizeHint(self) -> QSize:
        metrics = QFontMetricsF(self._font)
        return QSize(int(metrics.horizontalAdvance(self.marked.shown)) + 3, int(metrics.height()) + 1)

    def minimumSizeHint(self) -> QSize:
        return QSize(min(self.sizeHint().width(), self._keeps), 0) if self._keeps else QSize()

    @guarded
    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            draw_marked(painter, QRectF(self.rect()), self.marked, self._font)
