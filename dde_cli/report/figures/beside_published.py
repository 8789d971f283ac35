"""Our means beside published ones, instance by instance."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from dde_cli.report.figures.boxes import name_below
from dde_cli.report.figures.pages import Panel, shortened
from dde_cli.report.figures.scales import scale_y
from dde_cli.report.figures.style import INK, Look
from dde_cli.report.statistics.agreement import Comparison

_MOST_CELLS_A_PANEL = 36
_MOST_INSTANCES_A_PANEL = 8
_TITLES = {"generation": "Mean generation", "found": "Mean best value"}
_LABELS = {"generation": "Generations", "found": "Difference from published (%)"}


def published_key() -> list[tuple[str, Line2D]]:
    look = Look(INK, "o")
    return [("ours", _points(look, [], [], INK)), ("published", _points(look, [], [], "white"))]


def published_panels(comparisons: list[Comparison], looks: dict[str, Look]) -> Iterator[Panel]:
    a_panel = min(_MOST_INSTANCES_A_PANEL, _MOST_CELLS_A_PANEL // len(looks))
    for measure, title in _TITLES.items():
        drawn = [
            each
            for each in comparisons
            if each.measure == measure and (each.mean != 0 or measure == "generation")
        ]
        instances = list(dict.fromkeys(each.instance for each in drawn))
        for start in range(0, len(instances), a_panel):
            part = [each for each in drawn if each.instance in instances[start : start + a_panel]]
            yield Panel(title, partial(_draw, comparisons=part, looks=looks))


def _draw(axes: Axes, comparisons: list[Comparison], looks: dict[str, Look]) -> None:
    instances = list(dict.fromkeys(each.instance for each in comparisons))
    slot = 0.8 / len(looks)
    bars, colours, heights = [], [], []
    for place, (label, look) in enumerate(looks.items()):
        own = [each for each in comparisons if each.variant == label]
        for side, fill in enumerate((look.colour, "white")):
            shift = (place + 0.32 + 0.36 * side) * slot - 0.4
            x = [instances.index(each.instance) + shift for each in own]
            spans = [_spans(each)[side] for each in own]
            axes.add_artist(_points(look, x, [mean for _, mean, _ in spans], fill))
            bars += [[(at, low), (at, high)] for at, (low, _, high) in zip(x, spans, strict=True)]
            colours += [look.colour] * len(own)
            heights += spans
    scale_y(axes, np.ravel(heights), _LABELS[comparisons[0].measure])
    axes.add_collection(LineCollection(bars, colors=colours, linewidths=0.8), autolim=False)
    axes.set(xlim=(-0.5, len(instances) - 0.5), xticks=np.arange(len(instances) - 1) + 0.5)
    axes.tick_params(axis="x", labelbottom=False)
    axes.grid(axis="x")
    for place, instance in enumerate(instances):
        name_below(axes, place, shortened(instance, 6.8 / len(instances)))


def _spans(each: Comparison) -> list[tuple[float, float, float]]:
    """Ours and then the published: the mean, between two standard errors below and above."""
    origin, unit = (each.mean, abs(each.mean) / 100) if each.measure == "found" else (0, 1)
    floor = -math.inf if each.measure == "found" else 0
    spans = []
    for mean, deviation, runs in (
        (each.ours.mean, each.ours.deviation, each.ours.size),
        (each.mean, each.deviation, each.runs),
    ):
        centre, reach = float(mean - origin) / unit, 2 * (deviation or 0) / math.sqrt(runs) / unit
        spans.append((max(floor, centre - reach), centre, centre + reach))
    return spans


def _points(look: Look, x: list[float], y: list[float], fill: str) -> Line2D:
    points = look.line(x, y)
    points.set(linestyle="none", markerfacecolor=fill, markersize=4.5, markeredgewidth=0.9)
    points.set_zorder(3)
    return points
