"""Box plots, as a few collections: `Axes.boxplot` makes seven artists a box, which is slow."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import boxplot_stats
from matplotlib.collections import LineCollection, PolyCollection

from dde_cli.report.figures.pages import text_width
from dde_cli.report.figures.scales import scale_y, value_axis
from dde_cli.report.figures.style import Look
from dde_cli.report.statistics.instance_runs import InstanceRuns
from dde_cli.report.statistics.significance import Floats
from dde_cli.report.wording import printable

_HALF_WIDTH = 0.3
_MOST_OUTLIERS = 40


def draw_boxes(axes: Axes, instance_runs: InstanceRuns, looks: dict[str, Look]) -> None:
    """Of the best values, or of the effort where the values can't tell the runs apart."""
    cells = [instance_runs.cells[label] for label in looks]
    if len({cost for cell in cells for cost, _ in cell.standings.values()}) > 1:
        shown = value_axis(instance_runs)
        label, samples = shown.label, [shown(run.best for run in cell.runs) for cell in cells]
    else:
        label = "Evaluations to target" if cells[0].hits else "Evaluations to best"
        samples = [np.array([run.best_evaluation for run in cell.runs], float) for cell in cells]
    scale_y(axes, np.concatenate(samples), label)
    label_places(axes, list(looks))

    boxes, colours = [], []
    strokes: list[list[tuple[float, float]]] = []
    for place, (look, sample) in enumerate(zip(looks.values(), samples, strict=True)):
        if not np.isfinite(sample).any():
            continue
        box = boxplot_stats(sample[np.isfinite(sample)])[0]
        left, right = place - _HALF_WIDTH, place + _HALF_WIDTH
        corners = [(left, box["q1"]), (right, box["q1"]), (right, box["q3"]), (left, box["q3"])]
        boxes.append(corners)
        strokes += [
            [(place, box["whislo"]), (place, box["q1"])],
            [(place, box["q3"]), (place, box["whishi"])],
            [(left, box["med"]), (right, box["med"])],
        ]
        colours.append(look.colour)
        axes.add_artist(look.line([place], [box["med"]]))
        if len(outliers := _thinned(box["fliers"])):
            dots = look.line([place] * len(outliers), outliers)
            dots.set(linestyle="none", marker="o", markersize=2.2, markerfacecolor="none")
            axes.add_artist(dots)
    fills = [(colour, 0.22) for colour in colours]
    for collection in (
        PolyCollection(boxes, facecolors=fills, edgecolors=colours, linewidths=0.8),
        LineCollection(strokes, colors=np.repeat(colours, 3).tolist(), linewidths=0.9),
    ):
        axes.add_collection(collection, autolim=False)


def _thinned(outliers: Floats) -> Floats:
    distinct = np.unique(outliers)
    kept = np.linspace(0, len(distinct) - 1, min(len(distinct), _MOST_OUTLIERS))
    return distinct[kept.round().astype(int)]


def label_places(axes: Axes, labels: list[str]) -> None:
    """Names under the places 0, 1, …, unless they would overlap: the legend has them too."""
    axes.set_xlim(-0.6, len(labels) - 0.4)
    axes.set_xticks([])
    room = axes.bbox.width / axes.figure.dpi / (len(labels) + 0.2)
    if all(text_width(printable(label)) < room for label in labels):
        for place, label in enumerate(labels):
            name_below(axes, place, printable(label))
    else:
        axes.set_xlabel("Variants, in the legend's order")


def name_below(axes: Axes, place: float, name: str) -> None:
    """Not a tick label, as those are set anew on saving, which would undo `drawable`."""
    under_axis = axes.get_xaxis_transform()
    axes.text(place, -0.035, name, ha="center", va="top", fontsize=7, transform=under_axis)
