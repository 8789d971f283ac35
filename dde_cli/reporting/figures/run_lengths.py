"""Run-length distributions: on each instance, and over all instances and several targets."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from dde_cli.common.outcome import TraceRow
from dde_cli.common.plurals import counted
from dde_cli.common.scores import reaches
from dde_cli.reporting.figures.curves import Curve, draw_lines, marked
from dde_cli.reporting.figures.pages import Panel, Sheet
from dde_cli.reporting.figures.scales import scale_log, scale_y
from dde_cli.reporting.figures.selection import MOST_INSTANCES, MOST_TRACES, Selection
from dde_cli.reporting.figures.style import Look
from dde_cli.reporting.statistics.cell_runs import CellRuns
from dde_cli.reporting.statistics.instance_runs import InstanceRuns
from dde_cli.reporting.statistics.ranking import largest_block
from dde_cli.reporting.statistics.significance import Floats
from dde_cli.reporting.wording import listed, number

TARGET_GAPS = (10, 5, 2, 1, 0.5, 0.2, 0.1, 0)

_MOST_STEPS = 200
_LEAST_EFFORT = 1e-6  # a logarithmic axis has no place for a time of 0
_PERCENTAGES = np.linspace(0, 100, 3)


def run_length_sheet(selection: Selection) -> Sheet:
    panels, hopeless = [], []
    drawn: set[Look] = set()
    for each in selection.instances:
        cells = selection.cells_with_effort(each)
        if any(each.succeeded(run) for cell in cells.values() for run in cell.runs):
            draw = partial(draw_run_lengths, instance_runs=each, cells=cells)
            panels.append(Panel(each.instance.name, draw))
            drawn.update(cells)
        elif cells:
            hopeless.append(each.instance.name)
    unit = selection.analysis.effort.unit
    caption = f"The share of all runs that had reached the target within so many {unit}."
    if hopeless:
        caption += f" None of these runs reached it on {listed(hopeless)}."
    caption += selection.on_missing_effort + selection.on_instances + selection.on_variants
    return Sheet("run-length", "Run length", caption, panels, selection.legend(drawn))


def draw_run_lengths(axes: Axes, instance_runs: InstanceRuns, cells: dict[Look, CellRuns]) -> None:
    effort = instance_runs.effort
    lengths, ends = {}, {}
    for look, cell in cells.items():
        spent = [effort.at_best(run) for run in filter(instance_runs.succeeded, cell.runs)]
        lengths[look] = np.sort(np.maximum(np.array(spent, dtype=float), _LEAST_EFFORT))
        ends[look] = max(effort.at(run) or _LEAST_EFFORT for run in cell.runs)
    scale_log(axes, "x", np.concatenate([*lengths.values()]).min(), max(ends.values()))
    axes.set_xlabel(effort.heading)
    goal = "best found" if instance_runs.instance.goal is None else "target"
    scale_y(axes, _PERCENTAGES, f"Runs at {goal} (%)")

    left, right = axes.get_xlim()
    for place, (look, cell) in enumerate(cells.items()):
        hits, runs = len(lengths[look]), len(cell.runs)
        kept = np.linspace(0, hits - 1, min(hits, _MOST_STEPS)).round().astype(int)
        x = [left, *lengths[look][kept], right if hits == runs else ends[look]]
        y = 100 * np.array([0, *(kept + 1), hits]) / runs
        line = look.line(x, y, marked(len(x), place, len(cells)))
        line.set_drawstyle("steps-post")
        axes.add_artist(line)


def aggregate_sheet(selection: Selection) -> Sheet:
    """Every curve rests on the same instances, and every instance weighs the same."""
    analysis = selection.analysis
    entrants = {
        each: [cell.variant for cell in selection.cells_with_effort(each).values()]
        for each in analysis.by_instance.values()
        if each.reference is not None
    }
    labels, instances = largest_block(entrants, list(selection.looks), least_variants=1)
    most_runs = max(1, MOST_TRACES * MOST_INSTANCES // max(MOST_INSTANCES, len(instances)))
    curves = {}
    for label in labels:
        runs = {each: each.cells[label].runs[:most_runs] for each in instances}
        lengths = [
            np.ravel([target_lengths(analysis.results.trace(run), each) for run in runs[each]])
            for each in instances
        ]
        end = max(analysis.effort.at(run) or 0 for each in runs.values() for run in each)
        curves[selection.looks[label]] = _distribution(lengths, end)

    gaps = ", ".join(map(number, TARGET_GAPS[:-1]))
    caption = (
        f"The share of all targets, over all runs on {counted(len(instances), 'instance')}, that "
        f"had been reached within so many {analysis.effort.unit}. The targets are the best-known "
        f"value, or else the best found, and values {gaps} per cent worse."
    )
    if any(each.reference == 0 for each in instances):
        caption += " Where that value is 0, they are so much worse outright."
    if len(instances) < len(analysis.by_instance):
        caption += " It keeps to variants and instances such that all ran on all."
    if any(len(each.cells[label].runs) > most_runs for each in instances for label in labels):
        caption += f" From the first {counted(most_runs, 'run')} of each variant."
    caption += selection.on_missing_effort + selection.on_variants
    draw = partial(_draw_aggregate, curves=curves, x_label=analysis.effort.heading)
    panels = [Panel(f"{len(instances)} instances, {len(TARGET_GAPS)} targets each", draw)]
    title, legend = "Run length over all instances", selection.legend(curves)
    return Sheet("aggregate-run-length", title, caption, panels if curves else [], legend)


def target_lengths(trace: Sequence[TraceRow], instance_runs: InstanceRuns) -> list[float]:
    """The effort that each target took, which is infinite if it was never reached."""
    reference, maximize = instance_runs.reference or 0, instance_runs.instance.maximize
    sign, lengths, row = -1 if maximize else 1, [], 0
    for gap in TARGET_GAPS:
        shortfall = gap * abs(reference) / 100 if reference else gap
        target = reference + sign * shortfall if gap else reference
        while row < len(trace) and not reaches(trace[row].best, target, maximize):
            row += 1
        reached = row < len(trace)
        lengths.append(
            instance_runs.effort.at(trace[row]) or _LEAST_EFFORT if reached else math.inf
        )
    return lengths


def _distribution(lengths: list[Floats], end: float) -> Curve:
    end = max(end, _LEAST_EFFORT)
    before_any = 0.95 * min(end, *(each.min() for each in lengths))
    grid = np.geomspace(before_any, end, _MOST_STEPS)
    shares = [np.searchsorted(np.sort(each), grid, side="right") / len(each) for each in lengths]
    return Curve(grid, 100 * np.mean(shares, axis=0))


def _draw_aggregate(axes: Axes, curves: dict[Look, Curve], x_label: str) -> None:
    scale_y(axes, _PERCENTAGES, "Targets reached (%)")
    draw_lines(axes, curves, x_label)
