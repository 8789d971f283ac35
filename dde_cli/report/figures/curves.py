"""Figures of what happens during runs: convergence, move-list length and run length."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from dde_cli.common.outcome import TraceRow
from dde_cli.report.figures.scales import ValueAxis, scale_log, scale_y
from dde_cli.report.figures.style import Look
from dde_cli.report.statistics.instance_runs import InstanceRuns
from dde_cli.report.statistics.significance import Floats

Traces = list[tuple[TraceRow, ...]]

_POINTS = 60
_MOST_STEPS = 200
_MARKERS_A_CURVE = 3


@dataclass(frozen=True)
class Curve:
    x: Floats
    y: Floats
    band: tuple[Floats, Floats] | None = None


def convergence(traces: Traces, shown: ValueAxis, population: int) -> Curve:
    """From the initial population on. A run that has ended keeps its last value."""
    last = max(trace[-1].evaluations for trace in traces)
    grid = _grid(max(1, min(population, last // 4)), last)
    values = []
    for trace in traces:
        latest = np.searchsorted([row.evaluations for row in trace], grid, side="right") - 1
        values.append(shown(row.best for row in trace)[latest])
    # Infinite costs give NaN, which is left undrawn.
    with np.errstate(invalid="ignore"):
        low, median, high = np.quantile(values, [0.25, 0.5, 0.75], axis=0)
    return Curve(grid, median, (low, high))


def move_lengths(traces: Traces) -> Curve | None:
    """The mean over the runs still going, for as long as half of them are."""
    series = [
        np.array(rows).T
        for trace in traces
        if (rows := [(r.generation, r.mean_moves) for r in trace if r.mean_moves is not None])
    ]
    if not series:
        return None
    ends = sorted(generations[-1] for generations, _ in series)
    grid = _grid(1, max(1, ends[len(ends) // 2]))
    lengths = [np.interp(grid, np.maximum(at, 1), moves, right=np.nan) for at, moves in series]
    return Curve(grid, np.nanmean(lengths, axis=0))


def _grid(first: float, last: float) -> Floats:
    return np.unique(np.geomspace(first, float(last), _POINTS).round())


def draw_convergence(axes: Axes, curves: dict[Look, Curve], label: str) -> None:
    bands = {look: _outline(c.x, *c.band) for look, c in curves.items() if c.band}
    scale_y(axes, np.concatenate([outline[:, 1] for outline in bands.values()]), label)
    axes.add_collection(
        PolyCollection(
            list(bands.values()),
            facecolors=[look.colour for look in bands],
            alpha=min(0.2, 0.7 / len(curves)),
            linewidths=0,
        ),
        autolim=False,
    )
    _draw_lines(axes, curves, "Evaluations")


def draw_move_lengths(axes: Axes, curves: dict[Look, Curve]) -> None:
    """From zero, so that a list which hardly shrinks looks it."""
    longest = max(curve.y.max() for curve in curves.values())
    scale_y(axes, np.array([0, longest]), "Moves")
    _draw_lines(axes, curves, "Generation")


def _draw_lines(axes: Axes, curves: dict[Look, Curve], x_label: str) -> None:
    x = np.concatenate([curve.x for curve in curves.values()])
    scale_log(axes, "x", x.min(), x.max())
    axes.set_xlabel(x_label)
    for place, (look, curve) in enumerate(curves.items()):
        marked = _marked(len(curve.x), place, len(curves))
        axes.add_artist(look.line(curve.x, curve.y, marked))


def _outline(x: Floats, low: Floats, high: Floats) -> Floats:
    points = np.column_stack([np.concatenate([x, x[::-1]]), np.concatenate([low, high[::-1]])])
    return points[np.isfinite(points[:, 1])]


def _marked(points: int, place: int, curves: int) -> list[int]:
    """Staggered, so that curves which coincide still show each marker."""
    shares = (np.arange(_MARKERS_A_CURVE) + (place + 0.5) / curves) / _MARKERS_A_CURVE
    return np.unique((shares * points).astype(int)).tolist()


def draw_run_lengths(axes: Axes, instance_runs: InstanceRuns, looks: dict[str, Look]) -> None:
    """Without a target, the best value that any run found stands in for one."""
    cells = instance_runs.cells
    aimless = instance_runs.instance.goal is None
    best = min(cost for cell in cells.values() for cost, _ in cell.standings.values())
    lengths = {
        label: sorted(
            run.best_evaluation
            for run in cells[label].runs
            if (cells[label].standings[run.run][0] == best if aimless else run.hit)
        )
        for label in looks
    }
    ends = {label: max(run.evaluations for run in cells[label].runs) for label in looks}
    first = min((each[0] for each in lengths.values() if each), default=1)
    scale_log(axes, "x", first, max(ends.values()))
    axes.set_xlabel("Evaluations")
    scale_y(axes, np.linspace(0, 100, 3), f"Runs at {'best found' if aimless else 'target'} (%)")

    left, right = axes.get_xlim()
    for place, (label, look) in enumerate(looks.items()):
        hits, runs = len(lengths[label]), len(cells[label].runs)
        kept = np.linspace(0, hits - 1, min(hits, _MOST_STEPS)).round().astype(int)
        x = [left, *np.array(lengths[label])[kept], right if hits == runs else ends[label]]
        y = 100 * np.array([0, *(kept + 1), hits]) / runs
        line = look.line(x, y, _marked(len(x), place, len(looks)))
        line.set_drawstyle("steps-post")
        axes.add_artist(line)
