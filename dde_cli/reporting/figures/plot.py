"""One solution on a page of its own."""

import io

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from dde_cli.reporting.figures.pages import shortened
from dde_cli.reporting.figures.solutions import Order, Picture, draw_board, draw_gantt, draw_tour
from dde_cli.reporting.figures.style import GREY, drawable, house_style, render

_WIDTH = 7.2
_DOTS_PER_INCH = 200
_MOST_NAMED_PLACES = 120
_MOST_LEGS_WRITTEN = 40


def plot_solution(picture: Picture, order: Order, title: str, format: str) -> bytes:
    """`format` is png, svg or pdf."""
    with house_style():
        height = 3.6 if picture["kind"] == "gantt" else _WIDTH * _proportion(picture) + 0.5
        figure = Figure(figsize=(_WIDTH, height))
        axes = figure.add_axes((0.62 / _WIDTH, 0.5 / height, 1 - 0.8 / _WIDTH, 1 - 0.85 / height))
        axes.set_title(shortened(title, _WIDTH / 1.4))
        if note := _draw(axes, picture, order):
            figure.text(0.5, 0.04 / height, note, ha="center", va="bottom", color=GREY, fontsize=7)
        if format != "png":
            return render(figure)[format]
        for text in figure.findobj(Text):
            text.set_text(drawable(text.get_text()))
        figure.savefig(png := io.BytesIO(), format="png", dpi=_DOTS_PER_INCH)
        return png.getvalue()


def _proportion(picture: Picture) -> float:
    if "coordinates" not in picture:
        return 0.9
    width, height = np.ptp(np.array(picture["coordinates"], dtype=float), axis=0)
    return float(np.clip(height / width if width else 1, 0.6, 1))


def _draw(axes: Axes, picture: Picture, order: Order) -> str:
    """Returns what the reader needs to be told."""
    if picture["kind"] == "gantt":
        draw_gantt(axes, picture, order)
        return ""
    if picture["kind"] == "board":
        draw_board(axes, picture, order)
        return ""
    note = "The square is the start."
    if picture["kind"] == "ring":
        picture = picture | {"coordinates": _ring(order, picture["open"]), "geographic": False}
        note += " There are no coordinates, so the stops are in their order and not to scale."
        _write_legs(axes, picture, order)
    draw_tour(axes, picture | {"directed": True}, order, _MOST_NAMED_PLACES)
    return note


def _ring(order: Order, is_open: bool) -> list[list[float]]:
    """Clockwise from the top."""
    angles = 2 * np.pi * np.argsort(order) / max(len(order) + is_open, 2)
    return np.column_stack([np.sin(angles), np.cos(angles)]).tolist()


def _write_legs(axes: Axes, picture: Picture, order: Order) -> None:
    if not 1 < len(order) <= _MOST_LEGS_WRITTEN:
        return
    points = np.array(picture["coordinates"])[order]
    middles = (points + np.roll(points, -1, axis=0)) / 2
    for leg, start, middle in zip(picture["legs"], points, middles, strict=False):
        east, north = (middle - start) / np.hypot(*(middle - start))
        x, y = middle + 0.08 * np.array([north, -east])
        axes.text(x, y, f"{leg:.6g}", ha="center", va="center", color=GREY, fontsize=6)
