"""Figures for a paper or a slide, drawn without a display."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import matplotlib.style
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse
from matplotlib.text import Text

from lexituner.analysis.snapshot import Snapshot
from lexituner.errors import LexiTunerError, Problem
from lexituner.export.guard import make_room
from lexituner.formats.files import write_atomically
from lexituner.lexicon.entries import Phones
from lexituner.phonetics.sounds import Sounds
from lexituner.review.evidence import Evidence, Instance
from lexituner.scoring.triphones import OUTLYING
from lexituner.wording import counted, either, figure

SUFFIXES = (".svg", ".pdf", ".png")
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#b0569a", "#b88400", "#3a9fd6", "#6a56c9", "#555555")
_FONT = "DejaVu Sans"
_STYLE = {
    "text.parse_math": False,
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "axes.spines.top": False,
    "axes.spines.right": False,
}
_MARGIN, _MOST_DOTS = 0.05, 6000


def write_figure(snapshot: Snapshot, path: Path, draw: Callable[[Figure], None]) -> list[Problem]:
    if path.suffix.lower() not in SUFFIXES:
        raise LexiTunerError(
            f"A figure cannot be written as {path.suffix or 'this'}.", f"End its name in {either(SUFFIXES)}.", path
        )
    make_room(snapshot.inputs, path)
    with _style():
        draw(drawing := Figure(layout="constrained"))
        lacking = _choose_fonts(drawing)
        drawing.savefig(content := io.BytesIO(), format=path.suffix[1:].lower(), dpi=200)
    write_atomically(path, content.getvalue())
    cause = f"No installed font has {' '.join(sorted(lacking)[:10])}, so boxes stand for them."
    return [Problem("font", cause, "Install one for this script, or write SVG.", path)] * bool(
        lacking and path.suffix != ".svg"
    )


def draw_instance(evidence: Evidence, instance: Instance, drawing: Figure) -> None:
    """Williams and Renals's plot, for the entry and under it for the best proposal."""
    suspect = evidence.suspect(instance.word, instance.phones)
    tried = {"entry": instance.phones, "proposal": suspect and suspect.verdict != "fine" and suspect.proposal}
    if not (
        fits := {
            name: fit for name, phones in tried.items() if phones and (fit := evidence.fit(instance.index, phones))
        }
    ):
        raise LexiTunerError(f"This instance of {instance.word!r} has no entry or no posteriors.", "Choose another.")
    start, end = min(fit.start for fit in fits.values()) - _MARGIN, max(fit.end for fit in fits.values()) + _MARGIN
    sounds_of = evidence.snapshot.phone_set.sounds_of
    times, curves = evidence.traces(instance.index, sounds_of(phone for fit in fits.values() for phone in fit.phones))
    shown = (times >= start) & (times <= end)
    drawing.set_size_inches(7, 0.9 + 2 * len(fits))
    drawing.suptitle(f"{instance.word}, in {evidence.corpus.recording_of(instance.index).name}")
    for axes, (name, fit) in zip(
        drawing.subplots(len(fits), sharex=True, squeeze=False)[:, 0], fits.items(), strict=True
    ):
        colours = {sound: _COLOURS[place % len(_COLOURS)] for place, sound in enumerate(curves)}
        for sound, values in curves.items():
            if (is_own := sound in sounds_of(fit.phones)) or values[shown].max(initial=0) > 0.25:
                axes.plot(times[shown], values[shown], "-" if is_own else ":", color=colours[sound], linewidth=1.4)
            if not is_own and values[shown].max(initial=0) > 0.25:
                axes.text(
                    times[shown][values[shown].argmax()],
                    min(values[shown].max(), 0.88),
                    sound,
                    color=colours[sound],
                    ha="center",
                    va="bottom",
                    style="italic",
                )
        for (first, last, phone), sound, value in zip(
            fit.intervals, sounds_of(fit.phones), fit.confidence["npost"], strict=True
        ):
            axes.vlines([first, last], 0, 1.4, color="#bbbbbb", linewidth=0.6)
            axes.text((first + last) / 2, 1.26, phone, ha="center", color=colours[sound], weight="bold")
            axes.text((first + last) / 2, 1.1, figure(value, ".1f"), ha="center", size=8)
        axes.set(xlim=(start, end), ylim=(0, 1.45), yticks=[0, 0.5, 1], ylabel="Posterior")
        axes.set_title(
            f"The {name}: CM_npost {figure(fit.word_confidence['npost'])}, where 0 is a perfect fit",
            loc="left",
            size=10,
        )
    axes.set_xlabel("Time in the recording (s)")


def draw_z_scores(evidence: Evidence, word: str, phones: Phones, drawing: Figure) -> None:
    """Markey and Ward's plot: each phone of a pronunciation against that phone in other words."""
    if not (scores := evidence.phone_scores(word, phones)) or not (suspect := evidence.suspect(word, phones)):
        raise LexiTunerError(f"No recording has {word!r} as {' '.join(phones)}.", "Choose a word that is spoken.")
    drawing.set_size_inches(max(4.5, 1.5 + 0.5 * len(phones)), 3.2)
    axes, z = drawing.subplots(), np.array([each.z for each in scores])
    axes.bar_label(
        axes.bar(range(len(z)), z, color=np.where(z < OUTLYING, _COLOURS[1], _COLOURS[0])),
        [figure(each, ".1f") for each in z],
    )
    axes.axhline(0, color="black", linewidth=0.8)
    axes.axhline(OUTLYING, color=_COLOURS[1], linestyle="--", linewidth=0.8)
    axes.set_xticks(range(len(z)), phones)
    axes.use_sticky_edges = False
    axes.margins(y=0.12)
    title = f"{word}, {counted(suspect.instances - suspect.set_aside, 'instance')}"
    axes.set(title=title, xlabel="Phone", ylabel="Fit against other words (z)")


def draw_vowels(sounds: Sounds, drawing: Figure, *, normalised: bool = False) -> None:
    """Each vowel's name stands at its median, in an ellipse of one robust standard deviation."""
    if not len((points := sounds.vowels(normalised=normalised)).phones):
        raise LexiTunerError(
            "No vowel could be measured.", "That needs audio, and phones in IPA, ARPAbet, X-SAMPA or pinyin."
        )
    drawing.set_size_inches(6.5, 5.2)
    axes: Axes = drawing.subplots()
    shown, colours = slice(None, None, 1 + len(points.xy) // _MOST_DOTS), np.resize(_COLOURS, len(points.names))
    axes.scatter(
        points.xy[shown, 0],
        points.xy[shown, 1],
        s=4,
        c=colours[points.groups[shown]],
        alpha=0.3,
        linewidths=0,
        rasterized=True,
    )
    for name, centre, spreads, colour in zip(points.names, points.centres, points.spreads, colours, strict=True):
        axes.add_patch(Ellipse(centre, *2 * spreads, fill=False, color=colour))
        box = {"boxstyle": "round,pad=0.1", "facecolor": "white", "alpha": 0.8, "linewidth": 0}
        axes.text(centre[0], centre[1], name, color=colour, size=13, weight="bold", ha="center", va="center", bbox=box)
    (left, bottom), (right, top), unit = *points.bounds()[::-1], "z within the speaker" if normalised else "Hz"
    whose = (
        f"speaker {sounds.speaker}"
        if sounds.speaker
        else counted(len(sounds.measured.spoken.corpus.speakers), "speaker")
    )
    axes.set(xlim=(left, right), ylim=(bottom, top), xlabel=f"F2 ({unit})", ylabel=f"F1 ({unit})")
    axes.set_title(f"{counted(len(points.xy), 'vowel')}, {whose}")


@contextmanager
def _style() -> Iterator[None]:
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        yield


def _choose_fonts(drawing: Figure) -> set[str]:
    """Add installed fonts for the signs that the usual one lacks. Returns those that none has."""
    texts, families = drawing.findobj(Text), list[str]()
    lacking = {sign for text in texts for sign in text.get_text() if sign.isprintable() and not sign.isascii()}
    for font in sorted(font_manager.fontManager.ttflist, key=lambda font: (font.name != _FONT, font.style != "normal")):
        if lacking and not font.name.startswith("Last Resort"):
            known = font_manager.get_font(font.fname).get_charmap()
            if covered := {sign for sign in lacking if ord(sign) in known}:
                families, lacking = [*families, font.name], lacking - covered
    for text in texts:
        text.set_fontfamily([_FONT, *families])
    return lacking
