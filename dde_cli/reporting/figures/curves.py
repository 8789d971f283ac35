"""Figures of what happens during runs: convergence and move-list length."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from dde_cli.reporting.figures.pages import Panel, Sheet
from dde_cli.reporting.figures.scales import (
    Scale,
    ValueAxis,
    scale_log,
    scale_y,
    shared_scale,
    value_axis,
)
from dde_cli.reporting.figures.selection import Selection, Traces
from dde_cli.reporting.figures.style import Look
from dde_cli.reporting.statistics.effort import Effort
from dde_cli.reporting.statistics.significance import Floats

_POINTS = 60
_MARKERS_A_CURVE = 3
_SHORTEST_TIME = 1e-6


@dataclass(frozen=True)
class Curve:
    x: Floats
    y: Floats
    band: tuple[Floats, Floats] | None = None


def convergence_sheet(selection: Selection) -> Sheet:
    effort = selection.analysis.effort
    plots = {}
    for instance_runs in selection.instances:
        if cells := selection.cells_with_effort(instance_runs):
            shown = value_axis(instance_runs)
            start = min(cell.parameters.get("population", 1) for cell in cells.values())
            plots[instance_runs] = {
                look: convergence(selection.traces(cell), effort, shown, start)
                for look, cell in cells.items()
            }
    scale = shared_scale(map(_heights, plots.values()))
    panels = [
        Panel(
            each.instance.name,
            partial(
                _draw_convergence,
                curves=curves,
                labels=(effort.heading, value_axis(each).label),
                scale=scale,
            ),
        )
        for each, curves in plots.items()
    ]
    infeasible = any(cell.infeasible for cell in selection.analysis.cells)
    caption = (
        "The best value so far: the median run, in a band between the quartiles. "
        "A run that has ended keeps its last value."
        + " Neither is drawn while it falls on an infeasible run." * infeasible
        + selection.on_sampling
        + selection.on_missing_effort
        + selection.on_instances
        + selection.on_variants
    )
    legend = selection.legend({look for curves in plots.values() for look in curves})
    return Sheet("convergence", "Convergence", caption, panels, legend)


def convergence(traces: Traces, effort: Effort, shown: ValueAxis, population: int) -> Curve:
    """From the initial population on. Before its first row a run has found nothing."""
    spent = [np.array([effort.at(row) for row in trace], dtype=float) for trace in traces]
    last = max(each[-1] for each in spent)
    if effort.name == "seconds":
        first = max(_SHORTEST_TIME, float(np.median([each[0] for each in spent])))
        grid = np.geomspace(first, max(first, last), _POINTS)
    else:
        grid = _whole_grid(max(1, min(population, last // 4)), max(1, last))
    values = [
        np.append(shown.worst, shown(row.best for row in trace))[np.searchsorted(at, grid, "right")]
        for trace, at in zip(traces, spent, strict=True)
    ]
    low, median, high = (_quantile(np.array(values), share) for share in (0.25, 0.5, 0.75))
    return Curve(grid, median, (low, high))


def _quantile(values: Floats, share: float) -> Floats:
    """NaN, which is left undrawn, only where the quantile itself falls on an infinity."""
    ordered, place = np.sort(values, axis=0), share * (len(values) - 1)
    ordered[~np.isfinite(ordered)] = math.nan
    below, above = ordered[math.floor(place)], ordered[math.ceil(place)]
    return below + (place % 1) * (above - below)


def _heights(curves: dict[Look, Curve]) -> Floats:
    return np.concatenate([edge for c in curves.values() for edge in (c.y, *(c.band or ()))])


def _draw_convergence(
    axes: Axes, curves: dict[Look, Curve], labels: tuple[str, str], scale: Scale
) -> None:
    bands = {look: _outline(c.x, *c.band) for look, c in curves.items() if c.band}
    scale_y(axes, _heights(curves), labels[1], scale)
    axes.add_collection(
        PolyCollection(
            list(bands.values()),
            facecolors=[look.colour for look in bands],
            alpha=min(0.2, 0.7 / len(curves)),
            linewidths=0,
        ),
        autolim=False,
    )
    draw_lines(axes, curves, labels[0])


def _outline(x: Floats, low: Floats, high: Floats) -> Floats:
    known = np.isfinite(low + high)
    x, low, high = x[known], low[known], high[known]
    return np.column_stack([np.concatenate([x, x[::-1]]), np.concatenate([low, high[::-1]])])


def move_list_sheet(selection: Selection) -> Sheet:
    panels = []
    drawn: set[Look] = set()
    for instance_runs in selection.instances:
        cells = selection.cells(instance_runs).items()
        curves = {look: c for look, cell in cells if (c := move_lengths(selection.traces(cell)))}
        if curves:
            panels.append(Panel(instance_runs.instance.name, partial(_draw_moves, curves=curves)))
            drawn.update(curves)
    caption = (
        "The mean number of moves in the difference of two solutions, over the runs still "
        "going, for as long as half of them are."
        + selection.on_sampling
        + selection.on_instances
        + selection.on_variants
    )
    return Sheet("move-lists", "Move-list length", caption, panels, selection.legend(drawn))


def move_lengths(traces: Traces) -> Curve | None:
    """The mean over the runs still going, for as long as half of them are."""
    samples = ([(row.generation, row.mean_moves) for row in trace] for trace in traces)
    series = [
        np.array(rows).T for each in samples if (rows := [row for row in each if None not in row])
    ]
    if not series:
        return None
    ends = sorted(generations[-1] for generations, _ in series)
    grid = _whole_grid(1, max(1, ends[len(ends) // 2]))
    lengths = [np.interp(grid, np.maximum(at, 1), moves, right=np.nan) for at, moves in series]
    return Curve(grid, np.nanmean(lengths, axis=0))


def _draw_moves(axes: Axes, curves: dict[Look, Curve]) -> None:
    """From zero, so that a list which hardly shrinks looks it."""
    scale_y(axes, np.array([0, _heights(curves).max()]), "Moves")
    draw_lines(axes, curves, "Generation")


def _whole_grid(first: float, last: float) -> Floats:
    return np.unique(np.geomspace(first, float(last), _POINTS).round())


def draw_lines(axes: Axes, curves: dict[Look, Curve], x_label: str) -> None:
    x = np.concatenate([curve.x for curve in curves.values()])
    scale_log(axes, "x", x.min(), x.max())
    axes.set_xlabel(x_label)
    for place, (look, curve) in enumerate(curves.items()):
        axes.add_artist(look.line(curve.x, curve.y, marked(len(curve.x), place, len(curves))))


def marked(points: int, place: int, curves: int) -> list[int]:
    """Staggered, so that curves which coincide still show each marker."""
    shares = (np.arange(_MARKERS_A_CURVE) + (place + 0.5) / curves) / _MARKERS_A_CURVE
    return np.unique((shares * points).astype(int)).tolist()
