"""How every figure looks, and how it becomes files."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from itertools import cycle
from typing import Any, Literal

import matplotlib
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont, get_font
from matplotlib.lines import Line2D
from matplotlib.text import Text

from dde_cli.reporting.wording import code_point

Dashes = Literal["-", "--"]

INK = "#222222"
GREY = "#777777"
FONT_SIZE = 8

# Six of Okabe and Ito's colours for colour-blind readers, then five of Paul Tol's, and black.
# No palette keeps twelve apart, so markers and dashes differ too.
COLOURS = (
    *("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"),
    *("#000000", "#882255", "#999933", "#332288", "#44AA99", "#888888"),
)
MARKERS = "osD^vP*Xp<>h"
_DASHES: tuple[Dashes, ...] = ("-",) * 6 + ("--",) * 6

_SETTINGS: dict[Any, Any] = {
    "font.size": FONT_SIZE,
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "text.color": INK,
    "text.parse_math": False,
    "axes.titlesize": 9.5,  # not bold: embedding a second font takes as long as two panels
    "axes.titley": 1.0,  # a fixed place spares matplotlib a layout pass
    "axes.titlepad": 5,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e8e8e8",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 4,
    "lines.markeredgewidth": 0.7,
    "pdf.fonttype": 42,  # publishers refuse Type 3
    "svg.fonttype": "none",
    "svg.hashsalt": "dde",
} | {
    f"{axis}tick.{key}": value
    for axis in "xy"
    for key, value in [
        *[("color", GREY), ("labelcolor", INK), ("labelsize", 7)],
        *[("major.size", 2.5), ("major.width", 0.6), ("major.pad", 2)],
    ]
}


@dataclass(frozen=True)
class Look:
    colour: str
    marker: str
    dashes: Dashes = "-"

    def line(self, x: Any = (), y: Any = (), marked: Any = None) -> Line2D:
        """With a marker on the points whose indices are `marked`, or else on all."""
        return Line2D(
            x, y, color=self.colour, marker=self.marker, linestyle=self.dashes, markevery=marked
        )


def looks_for(variants: Sequence[str]) -> dict[str, Look]:
    """By place in the list; the looks repeat after twelve."""
    return dict(zip(variants, cycle(map(Look, COLOURS, MARKERS, _DASHES))))


@contextmanager
def house_style() -> Iterator[None]:
    """Build and save figures inside this. The user's own matplotlib settings have no say."""
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with matplotlib.rc_context(defaults | _SETTINGS), warnings.catch_warnings():
        # In SVG the viewer's fonts draw the text, and in PDF such characters are spelled out.
        warnings.filterwarnings("ignore", r"Glyph \d+|Matplotlib currently does not support")
        yield


class HouseFigure(Figure):
    """It keeps its style wherever it is saved, and a notebook shows it without pyplot."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with house_style():
            super().savefig(*arguments, **options)

    def _repr_svg_(self) -> str:
        svg = io.StringIO()
        self.savefig(svg, format="svg")
        return svg.getvalue()


def render(figure: Figure) -> dict[str, bytes]:
    """The figure's files by suffix, the same bytes every time."""
    svg, pdf = io.BytesIO(), io.BytesIO()
    figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    for text in figure.findobj(Text):
        if not text.get_text().isascii():
            text.set_text(drawable(text.get_text()))
    figure.savefig(pdf, format="pdf", metadata={"CreationDate": None, "Creator": None})
    return {"svg": svg.getvalue(), "pdf": pdf.getvalue()}


def drawable(text: str) -> str:
    """With code points for the characters that the embedded font lacks."""
    return "".join(c if c == "\n" or _has_glyph(c) else code_point(c) for c in text)


@cache
def _has_glyph(character: str) -> bool:
    return get_font(findfont("DejaVu Sans")).get_char_index(ord(character)) != 0
