"""Which figures a report has. The work is bounded, and each caption says what was left out."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from dde_cli.report.figures import curves, solutions
from dde_cli.report.figures.beside_published import published_key, published_panels
from dde_cli.report.figures.boxes import draw_boxes
from dde_cli.report.figures.pages import Drawing, Panel, Sheet, draw_pages
from dde_cli.report.figures.scales import value_axis
from dde_cli.report.figures.style import COLOURS, Look, house_style, looks_for
from dde_cli.report.statistics.analysis import Analysis
from dde_cli.report.statistics.instance_runs import InstanceRuns
from dde_cli.report.wording import listed, number

MOST_INSTANCES = 24
MOST_TRACES = 50
LARGEST_PICTURE = 20_000

Looks = dict[str, Look]


def draw_figures(analysis: Analysis) -> list[Drawing]:
    if not analysis.by_instance:
        return []
    with house_style():
        sheets = Gallery(analysis).sheets()
        return [page for sheet in sheets for page in draw_pages(sheet, analysis.partial_notice)]


@dataclass(frozen=True)
class Gallery:
    analysis: Analysis

    def sheets(self) -> list[Sheet]:
        sheets = [
            self._convergence(),
            self._run_lengths(),
            self._boxes(),
            self._move_lists(),
            self._published(),
            self._solutions(),
            self._schedules(),
        ]
        return [replace(sheet, caption=sheet.caption + self._left_out()) for sheet in sheets]

    def _convergence(self) -> Sheet:
        panels = []
        for instance_runs, traces in self._traces.items():
            shown = value_axis(instance_runs)
            start = min(
                cell.parameters.get("population", 1) for cell in instance_runs.cells.values()
            )
            lines = {look: curves.convergence(each, shown, start) for look, each in traces.items()}
            draw = partial(curves.draw_convergence, curves=lines, label=shown.label)
            panels.append(Panel(instance_runs.instance.name, draw))
        caption = (
            "The best value so far: the median run, in a band between the quartiles. "
            f"A run that has ended keeps its last value.{self._sampled()}"
        )
        return Sheet("convergence", "Convergence", caption, panels, self._legend())

    def _run_lengths(self) -> Sheet:
        hopeless = [c for c in self._instances if all(each.hits == 0 for each in c.cells.values())]
        panels = [
            self._panel(curves.draw_run_lengths, c) for c in self._instances if c not in hopeless
        ]
        caption = "The share of all runs that had reached the target within so many evaluations."
        if hopeless:
            caption += f" No run reached it on {listed([c.instance.name for c in hopeless])}."
        return Sheet("run-length", "Run length", caption, panels, self._legend())

    def _boxes(self) -> Sheet:
        panels = [self._panel(draw_boxes, instance_runs) for instance_runs in self._instances]
        caption = (
            "Each run's best value, or its evaluations where all runs did equally well. "
            "Boxes span the quartiles, and whiskers the runs within 1.5 times that range."
        )
        return Sheet("boxes", "Spread of the runs", caption, panels, self._legend())

    def _move_lists(self) -> Sheet:
        panels = []
        drawn: set[Look] = set()
        for instance_runs, traces in self._traces.items():
            lines = {k: curve for k, each in traces.items() if (curve := curves.move_lengths(each))}
            if lines:
                draw = partial(curves.draw_move_lengths, curves=lines)
                panels.append(Panel(instance_runs.instance.name, draw))
                drawn.update(lines)
        caption = (
            "The mean number of moves in the difference of two solutions, over the runs still "
            f"going, for as long as half of them are.{self._sampled()}"
        )
        legend = [key for key in self._legend() if self._looks[key[0]] in drawn]
        return Sheet("move-lists", "Move-list length", caption, panels, legend)

    def _published(self) -> Sheet:
        names = {instance_runs.instance.name for instance_runs in self._instances}
        comparisons = self.analysis.comparisons
        drawn = [c for c in comparisons if c.instance in names and c.variant in self._looks]
        panels = list(published_panels(drawn, self._looks))
        caption = "Our means (filled) and the published ones (hollow), ± 2 standard errors."
        legend = self._legend() + published_key()
        return Sheet("published", "Beside the published values", caption, panels, legend, wide=True)

    def _solutions(self) -> Sheet:
        panels = self._pictures({"tour": solutions.draw_tour, "board": solutions.draw_board})
        return Sheet("solutions", "Best solutions", "The best solution of any run.", panels)

    def _schedules(self) -> Sheet:
        panels = self._pictures({"gantt": solutions.draw_gantt})
        caption = "The best schedule of any run. Numbers are jobs."
        return Sheet("schedules", "Best schedules", caption, panels, wide=True)

    def _pictures(self, painters: dict[str, Callable[..., None]]) -> list[Panel]:
        panels = []
        for instance_runs in self._instances:
            instance, best = instance_runs.instance, instance_runs.best_run
            picture = self.analysis.results.picture(instance.name)
            if not picture or picture["kind"] not in painters:
                continue
            if max(instance.size, np.size(picture.get("times", ()))) <= LARGEST_PICTURE:
                order = np.array(best.solution) - 1
                draw = partial(painters[picture["kind"]], picture=picture, order=order)
                panels.append(Panel(f"{instance.name}, cost {number(best.best)}", draw))
        return panels

    def _panel(
        self, draw: Callable[[Axes, InstanceRuns, Looks], None], instance_runs: InstanceRuns
    ) -> Panel:
        looks = self._looks_in(instance_runs)
        return Panel(instance_runs.instance.name, lambda axes: draw(axes, instance_runs, looks))

    def _legend(self) -> list[tuple[str, Line2D]]:
        return [(label, look.line()) for label, look in self._looks.items()]

    @cached_property
    def _looks(self) -> Looks:
        return looks_for(self.analysis.foremost_variants(len(COLOURS)))

    def _looks_in(self, instance_runs: InstanceRuns) -> Looks:
        return {label: look for label, look in self._looks.items() if label in instance_runs.cells}

    @cached_property
    def _instances(self) -> list[InstanceRuns]:
        return list(filter(self._looks_in, self.analysis.by_instance.values()))[:MOST_INSTANCES]

    @cached_property
    def _traces(self) -> dict[InstanceRuns, dict[Look, curves.Traces]]:
        trace = self.analysis.results.trace
        return {
            instance_runs: {
                look: list(map(trace, instance_runs.cells[label].runs[:MOST_TRACES]))
                for label, look in self._looks_in(instance_runs).items()
            }
            for instance_runs in self._instances
        }

    def _sampled(self) -> str:
        capped = any(len(cell.runs) > MOST_TRACES for cell in self.analysis.cells)
        return f" From the first {MOST_TRACES} runs of each variant." if capped else ""

    def _left_out(self) -> str:
        instances, variants = len(self.analysis.by_instance), len(self.analysis.variants)
        parts = []
        if len(self._instances) < instances:
            parts.append(f"the first {len(self._instances)} of {instances} instances")
        if len(self._looks) < variants:
            parts.append(f"the {len(self._looks)} best-ranked of {variants} variants")
        return f" The figures cover {', and '.join(parts)}." if parts else ""
