"""Turning a matplotlib figure into SVG that can stand inside the page, hundreds of times over."""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Literal, NamedTuple, TypeAlias
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

import matplotlib.style
from markupsafe import Markup
from matplotlib.artist import Artist
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import ScaledTranslation

_SETTINGS = {
    "svg.fonttype": "none",
    "font.size": 11,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-9, 9),
    "axes.titley": 1,
    "ytick.left": False,
    "ytick.major.pad": 5,
    "ytick.alignment": "center",
}
_POINTS_PER_INCH = 72
_MARKED = "marked-"
_SURPLUS_DIGITS = re.compile(r"(?<=\.\d)\d+|\.0\d*")
_Alignment: TypeAlias = Literal["left", "center", "right"]


class Hint(NamedTuple):
    """What is shown under the mouse, and the place in the page to which a click leads."""

    text: str
    link: str = ""


class _Mark(NamedTuple):
    artist: Artist
    classes: str
    hints: Sequence[Hint]
    text: str | None


@contextmanager
def report_style() -> Iterator[None]:
    """Figures are made and drawn within this, so that a user's own matplotlib settings do not reach them."""
    with matplotlib.style.context(["default", _SETTINGS]):
        yield


class Canvas:
    """One pair of axes on which plots of one kind are drawn in turn, since making axes takes longer than drawing.

    Sizes are in CSS pixels. matplotlib only places things: their colours and fonts come from the page's style sheet, by
    the classes given here, so that they follow the theme. Every id begins with `name` and the number of the plot.
    """

    def __init__(self, name: str, width: int, *, left: int, right: int, top: int, bottom: int) -> None:
        self._name, self._width, self._margins = name, width, (left, right, top, bottom)
        self._figure = Figure(dpi=_POINTS_PER_INCH, frameon=False)
        self.axes = self._figure.add_axes((0, 0, 1, 1))
        self.axes.patch.set_visible(False)
        self.axes.yaxis.set_visible(False)
        # Left to place the label itself, matplotlib measures every tick for each plot.
        below = ScaledTranslation(0, -23 / _POINTS_PER_INCH, self._figure.dpi_scale_trans)
        self.axes.xaxis.set_label_coords(0.5, 0, self.axes.transAxes + below)
        self._marks: list[_Mark] = []
        self._count = 0

    def add(self, artist: Artist, classes: str, hints: Sequence[Hint] = (), *, text: str | None = None) -> None:
        """Put an artist in the next plot, in the units of the axes. `hints` has one for each of its shapes, or none."""
        # Added to the axes, it would be given a clipping path, which takes time and an id.
        artist.set_transform(self.axes.transData)
        artist.set_gid(f"{_MARKED}{len(self._marks)}")
        self._figure.add_artist(artist)
        self._marks.append(_Mark(artist, classes, hints, text))

    def write(self, x: float, y: float, text: str, classes: str = "", *, align: _Alignment = "center") -> None:
        """The text bypasses matplotlib, which would take `$` for mathematics and knows only the letters of its font."""
        self.add(Text(x, y, "0", horizontalalignment=align), classes, text=text)

    def finish(self, height: int, label: str) -> Markup:
        """The plot as an `svg` element. `label` describes it to a screen reader. The axes are empty afterwards."""
        width, (left, right, top, bottom) = self._width, self._margins
        self._figure.set_size_inches(width / _POINTS_PER_INCH, height / _POINTS_PER_INCH)
        self.axes.set_position((left / width, bottom / height, 1 - (left + right) / width, 1 - (top + bottom) / height))
        content = io.StringIO()
        FigureCanvasSVG(self._figure).print_svg(content)
        self._count += 1
        role = "group" if any(hint.link for mark in self._marks for hint in mark.hints) else "img"
        svg = Element("svg", {"viewBox": f"0 0 {width} {height}", "role": role, "aria-label": label})
        drawn = ElementTree.fromstring(content.getvalue())
        svg.extend(shape for group in drawn.iterfind("{*}g") for shape in self._shapes(group))
        for mark in self._marks:
            mark.artist.remove()
        self._marks = []
        return Markup(ElementTree.tostring(svg, encoding="unicode"))

    def _shapes(self, element: Element) -> list[Element]:
        """What an element draws, without the groups, styles and digits that make up most of matplotlib's output."""
        tag = element.tag.rpartition("}")[2]
        if tag not in ("g", "defs"):
            return [self._shape(tag, element)]
        shapes = [shape for child in element for shape in self._shapes(child)]
        if tag == "defs":
            definitions = Element("defs")
            definitions.extend(shapes)
            return [definitions]
        name = element.get("id", "")
        return _marked(shapes, self._marks[int(name.removeprefix(_MARKED))]) if name.startswith(_MARKED) else shapes

    def _shape(self, tag: str, element: Element) -> Element:
        shape, prefix = Element(tag), f"{self._name}{self._count}-"
        shape.text = element.text if tag == "text" else None
        for name, value in element.items():
            if name in ("d", "x", "y") or (name == "transform" and not value.startswith("rotate(-0 ")):
                shape.set(name, _SURPLUS_DIGITS.sub("", " ".join(value.split())))
            elif name == "id":
                shape.set(name, prefix + value)
            elif name.endswith("href"):
                shape.set("href", f"#{prefix}{value.removeprefix('#')}")
        if tag == "path" and "C" not in (path := shape.get("d", "")):
            shape.set("d", path.replace(" L ", " "))
        if tag == "text" and (anchor := re.search(r"text-anchor: (middle|end)", element.get("style", ""))):
            shape.set("text-anchor", anchor[1])
        return shape


def _marked(shapes: list[Element], mark: _Mark) -> list[Element]:
    """The shapes of one artist, with its classes, hints and text."""
    definitions = [shape for shape in shapes if shape.tag == "defs"]
    shapes = [shape for shape in shapes if shape.tag != "defs"]
    if mark.text is not None:
        shapes[0].text = mark.text
    if mark.hints:
        shapes = [_hinted(shape, hint) for shape, hint in zip(shapes, mark.hints, strict=True)]
    if len(shapes) != 1:
        group = Element("g")
        group.extend(shapes)
        shapes = [group]
    if mark.classes:
        shapes[0].set("class", mark.classes)
    return definitions + shapes


def _hinted(shape: Element, hint: Hint) -> Element:
    SubElement(shape, "title").text = hint.text
    if not hint.link:
        return shape
    link = Element("a", href=hint.link, tabindex="-1")
    link.append(shape)
    return link
