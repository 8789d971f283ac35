"""The race, the final, and each parameter against the ratings."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from statistics import median
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator, PercentFormatter

from dde_cli.reporting.figures.pages import Panel, Sheet, name_below, shortened
from dde_cli.reporting.figures.style import COLOURS, INK, Look, looks_for
from dde_cli.reporting.tuning.importance import searched
from dde_cli.reporting.tuning.tables import finalists, name_of, outcome_of
from dde_cli.store.tuning import CandidateRecord, ParameterRecord, TuningRecord

_LOOKS = {
    "dropped": Look("#aaaaaa", "o"),
    "failed": Look(INK, "x"),
    "finalist": Look(COLOURS[0], "o"),
    "untuned": Look(COLOURS[2], "s"),
    "winner": Look(COLOURS[1], "D"),
}
_NAME_INCHES, _NAME_ANGLE = 1.1, 30
_GOLDEN_RATIO = 0.618034


def race_sheet(record: TuningRecord) -> Sheet:
    caption = (
        "Candidates in the order of their entry, with a line between rounds. A rating estimates "
        "the share of all candidates that are better, so it says nothing of how good their "
        "solutions are."
    )
    panels = [
        Panel("How the candidates ranked", partial(_draw_ratings, record)),
        Panel("Where the budget went", partial(_draw_runs, record)),
    ]
    legend = _legend(record, record.candidates)
    return Sheet("race", "The race", caption, panels, legend, wide=True, height=2.1)


def final_sheet(record: TuningRecord) -> Sheet:
    ranks = {name_of(each): each.final_ranks for each in finalists(record) if each.final_ranks}
    looks = looks_for(list(ranks))

    def draw(axes: Axes) -> None:
        for name, each in ranks.items():
            counts = np.arange(1, len(each) + 1)
            axes.add_line(looks[name].line(counts, np.cumsum(each) / counts, [len(each) - 1]))
        axes.autoscale()
        axes.invert_yaxis()
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.set(xlabel="Runs of each finalist", ylabel="Mean rank so far")

    caption = "Each run is ranked among the finalists that were still racing."
    panels = [Panel("The final", draw)] if ranks else []
    legend = [(name, look.line()) for name, look in looks.items()]
    return Sheet("final", "The final", caption, panels, legend, wide=True, height=2.1)


def parameter_sheet(record: TuningRecord, parameters: list[ParameterRecord]) -> Sheet:
    caption = (
        "Each candidate in which the parameter had an effect, with the best at the top. A bar "
        "marks the median of a choice. Points crowd where the search expected good candidates."
    )
    panels = [Panel(each.name, partial(_draw_parameter, record, each)) for each in parameters]
    legend = _legend(record, searched(record))
    return Sheet("parameters", "Parameters", caption, panels, legend, depth_of_names=0.6)


def _draw_ratings(record: TuningRecord, axes: Axes) -> None:
    _scatter(axes, record, record.candidates, [each.number for each in record.candidates])
    _mark_rounds(axes, record)


def _draw_runs(record: TuningRecord, axes: Axes) -> None:
    numbers, runs = zip(*((each.number, each.runs) for each in record.candidates), strict=True)
    colours = [_LOOKS[_role(record, each)].colour for each in record.candidates]
    axes.vlines(numbers, 0, runs, colors=colours, linewidth=min(4, max(0.6, 300 / len(runs))))
    axes.set(ylabel="Runs", ylim=(0, None))
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    _mark_rounds(axes, record)


def _mark_rounds(axes: Axes, record: TuningRecord) -> None:
    ends = np.cumsum(list(Counter(each.round for each in record.candidates).values()))
    for end in ends[:-1]:
        axes.axvline(end + 0.5, color="#dddddd", linewidth=0.5, zorder=0)
    axes.set(xlabel="Candidate", xlim=(-0.01 * ends[-1], 1.01 * ends[-1] + 1))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))


def _draw_parameter(record: TuningRecord, parameter: ParameterRecord, axes: Axes) -> None:
    candidates = [each for each in searched(record) if each.values[parameter.name] is not None]
    values: list[Any] = [each.values[parameter.name] for each in candidates]
    if parameter.range is not None:
        _scatter(axes, record, candidates, values)
        if parameter.log and values:
            least, most = parameter.range
            axes.set_xscale("log")
            if most / least <= 1000:
                axes.xaxis.set_major_locator(
                    LogLocator(subs=(1, 2, 5)[: 1 + 2 * (most < 99 * least)])
                )
            axes.xaxis.set_minor_locator(NullLocator())
            axes.xaxis.set_major_formatter("{x:g}")
        return
    levels = sorted(set(values), key=lambda value: (isinstance(value, str), value))
    spread = [0.6 * (each.number * _GOLDEN_RATIO % 1 - 0.5) for each in candidates]
    _scatter(axes, record, candidates, np.add([levels.index(value) for value in values], spread))
    for place, level in enumerate(levels):
        middle = median(c.rating for c in candidates if c.values[parameter.name] == level)
        axes.hlines(middle, place - 0.4, place + 0.4, color=INK, linewidth=1)
        name_below(axes, place, shortened(str(level), _NAME_INCHES), _NAME_ANGLE)
    axes.set(xticks=[], xlim=(-0.6, len(levels) - 0.4))


def _scatter(
    axes: Axes, record: TuningRecord, candidates: Sequence[CandidateRecord], places: Any
) -> None:
    for role in _LOOKS:
        chosen = [index for index, each in enumerate(candidates) if _role(record, each) == role]
        ratings = [candidates[index].rating for index in chosen]
        axes.add_line(_points(role, [places[index] for index in chosen], ratings))
    axes.autoscale()
    axes.set(ylim=(1.04, -0.04), ylabel="Rating")
    axes.yaxis.set_major_formatter(PercentFormatter(1))


def _role(record: TuningRecord, candidate: CandidateRecord) -> str:
    outcome = outcome_of(record, candidate)
    return "untuned" if candidate.untuned and outcome != "winner" else outcome


def _points(role: str, x: Any = (), y: Any = ()) -> Line2D:
    line = _LOOKS[role].line(x, y)
    line.set(linestyle="none", markersize=2.2 if role == "dropped" else 4)
    return line


def _legend(record: TuningRecord, shown: Sequence[CandidateRecord]) -> list[tuple[str, Line2D]]:
    roles = {_role(record, each) for each in shown}
    return [(role, _points(role)) for role in reversed(_LOOKS) if role in roles]
