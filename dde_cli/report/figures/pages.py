"""Panels laid out on pages. Everything is placed in inches, as automatic layout is slow."""

import math
import textwrap
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path
from matplotlib.transforms import ScaledTranslation

from dde_cli.report.figures.style import FONT_SIZE, GREY, drawable, render
from dde_cli.report.wording import printable

_PAGE_WIDTH = 7.2
_SINGLE_PANEL_WIDTH = 4.6
_PAGE_ROWS = 4
_LEFT, _RIGHT, _ABOVE, _BELOW = 0.62, 0.14, 0.26, 0.42
_LINE_HEIGHT = 0.175
_LEGEND_KEY_WIDTH = 0.5


@dataclass(frozen=True)
class Panel:
    title: str
    draw: Callable[[Axes], None]


@dataclass(frozen=True)
class Sheet:
    """One kind of figure. `wide` panels take a whole row each."""

    name: str
    title: str
    caption: str
    panels: list[Panel]
    legend: list[tuple[str, Line2D]] = field(default_factory=list)
    wide: bool = False


@dataclass(frozen=True)
class Drawing:
    """One page of a sheet."""

    name: str
    sheet: Sheet
    inches: tuple[float, float]
    files: dict[str, bytes]


def draw_pages(sheet: Sheet, notice: str) -> Iterator[Drawing]:
    count = len(sheet.panels)
    columns = 1 if sheet.wide or count == 1 else 2 if count in (2, 4) else 3
    a_page = columns * _PAGE_ROWS
    for page, start in enumerate(range(0, count, a_page), start=1):
        figure = _page(sheet, sheet.panels[start : start + a_page], columns, notice)
        name = sheet.name if page == 1 else f"{sheet.name}-{page}"
        yield Drawing(name, sheet, (figure.get_figwidth(), figure.get_figheight()), render(figure))


def _page(sheet: Sheet, panels: list[Panel], columns: int, notice: str) -> Figure:
    width = _SINGLE_PANEL_WIDTH if columns == 1 and not sheet.wide else _PAGE_WIDTH
    panel_width = width / columns
    panel_height = 2.8 if sheet.wide else {1: 3.2, 2: 2.6, 3: 2.1}[columns]
    labels = [_wrapped(label, width - _LEGEND_KEY_WIDTH - 0.2) for label, _ in sheet.legend]
    legend_columns, legend_lines = _legend_shape(labels, width)
    panels_height = math.ceil(len(panels) / columns) * panel_height
    height = panels_height + (legend_lines + bool(notice)) * _LINE_HEIGHT + 0.08

    figure = Figure(figsize=(width, height))
    if notice:
        figure.text(0.5, 1 - 0.04 / height, notice, ha="center", va="top", color=GREY)
    if labels:
        figure.legend(
            [handle for _, handle in sheet.legend],
            labels,
            loc="upper center",
            bbox_to_anchor=(0.5, 1 - bool(notice) * _LINE_HEIGHT / height),
            ncols=legend_columns,
            borderaxespad=0,
            columnspacing=1.4,
            handlelength=2.4,
            handletextpad=0.5,
        )
    for index, panel in enumerate(panels):
        row, column = divmod(index, columns)
        axes = figure.add_axes(
            (
                (column * panel_width + _LEFT) / width,
                (panels_height - (row + 1) * panel_height + _BELOW) / height,
                (panel_width - _LEFT - _RIGHT) / width,
                (panel_height - _ABOVE - _BELOW) / height,
            )
        )
        # Titles are a size larger.
        axes.set_title(shortened(panel.title, (panel_width - _LEFT + _RIGHT) / 1.2))
        for axis, (x, y), (right, up) in (
            (axes.xaxis, (0.5, 0), (0, -0.21)),
            (axes.yaxis, (0, 0.5), (0.17 - _LEFT, 0)),
        ):
            offset = ScaledTranslation(right, up, figure.dpi_scale_trans)
            axis.set_label_coords(x, y, transform=axes.transAxes + offset)
        panel.draw(axes)
    return figure


def _legend_shape(labels: list[str], width: float) -> tuple[int, int]:
    """Columns, evenly filled, and the lines of text in the tallest."""
    if not labels:
        return 1, 0
    entry_width = max(map(text_width, labels)) + _LEGEND_KEY_WIDTH
    rows = math.ceil(len(labels) / max(1, int(width / entry_width)))
    return math.ceil(len(labels) / rows), rows * max(label.count("\n") + 1 for label in labels)


def text_width(text: str) -> float:
    """In inches, at the usual size."""
    font = FontProperties(size=FONT_SIZE)
    measure = text_to_path.get_text_width_height_descent
    return max(measure(line, font, ismath=False)[0] for line in drawable(text).split("\n")) / 72


def _wrapped(label: str, room: float) -> str:
    label = printable(label)
    excess = text_width(label) / room
    return label if excess <= 1 else textwrap.fill(label, max(1, int(0.9 * len(label) / excess)))


def shortened(label: str, room: float) -> str:
    """Cut in the middle, since names that share a start mostly differ at the end."""
    label = printable(label)
    excess = text_width(label) / room
    if excess <= 1:
        return label
    half = max(1, int(len(label) / excess / 2) - 1)
    return f"{label[:half]}…{label[-half:]}"
