"""Which figures a report has. The work is bounded, and each caption says what was left out."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from dde_cli.report.analysis import Analysis
from dde_cli.report.contest import Contest
from dde_cli.report.figures import curves, solutions
from dde_cli.report.figures.boxes import draw_boxes
from dde_cli.report.figures.published import published_key, published_panels
from dde_cli.report.figures.scales import value_axis
from dde_cli.report.figures.sheet import Drawing, Panel, Sheet, draw_pages
from dde_cli.report.figures.style import COLOURS, Look, house_style, looks_for
from dde_cli.report.wording import number

MOST_INSTANCES = 24
MOST_TRACES = 50

_PAINTERS = {
    "tour": solutions.draw_tour,
    "board": solutions.draw_board,
    "gantt": solutions.draw_gantt,
}


def draw_figures(analysis: Analysis) -> list[Drawing]:
    if not analysis.contests:
        return []
    with house_style():
        sheets = Gallery(analysis).sheets()
        return [page for sheet in sheets for page in draw_pages(sheet, analysis.partial_notice)]


@dataclass(frozen=True)
class Gallery:
    analysis: Analysis

    def sheets(self) -> list[Sheet]:
        capped = any(len(cell.runs) > MOST_TRACES for cell in self.analysis.cells)
        sampled = f" From the first {MOST_TRACES} runs of each variant." if capped else ""
        sheets = [
            Sheet(
                "convergence",
                "Convergence",
                "The best value so far: the median run, in a band between the quartiles. "
                f"A run that has ended keeps its last value.{sampled}",
                [self._convergence(contest) for contest in self.contests],
                self.legend,
            ),
            Sheet(
                "run-length",
                "Run length",
                "The share of all runs that had reached the target within so many evaluations.",
                self._panels(curves.draw_run_lengths),
                self.legend,
            ),
            Sheet(
                "boxes",
                "Spread of the runs",
                "Each run's best value, or its evaluations where all runs did equally well. Boxes "
                "span the quartiles, and whiskers the runs within 1.5 times that range.",
                self._panels(draw_boxes),
                self.legend,
            ),
            Sheet(
                "move-lists",
                "Move-list length",
                "The mean number of moves in the difference of two solutions, over the runs still "
                f"going, for as long as half of them are.{sampled}",
                [panel for contest in self.contests if (panel := self._move_lists(contest))],
                self.legend,
            ),
            Sheet(
                "published",
                "Beside the published values",
                "Our means (filled) and the published ones (hollow), ± 2 standard errors.",
                self._published(),
                self.legend + published_key(),
                wide=True,
            ),
            Sheet(
                "solutions",
                "Best solutions",
                "The best solution of any run, with its value.",
                self._solutions({"tour", "board"}),
            ),
            Sheet(
                "schedules",
                "Best schedules",
                "The best schedule of any run, with its makespan. Numbers are jobs.",
                self._solutions({"gantt"}),
                wide=True,
            ),
        ]
        return [replace(sheet, caption=sheet.caption + self._left_out()) for sheet in sheets]

    @cached_property
    def looks(self) -> dict[str, Look]:
        return looks_for(self.analysis.foremost_variants(len(COLOURS)))

    @cached_property
    def legend(self) -> list[tuple[str, Line2D]]:
        return [(label, look.line()) for label, look in self.looks.items()]

    @cached_property
    def contests(self) -> list[Contest]:
        return list(filter(self._looks_in, self.analysis.contests.values()))[:MOST_INSTANCES]

    def _looks_in(self, contest: Contest) -> dict[str, Look]:
        return {label: look for label, look in self.looks.items() if label in contest.cells}

    def _left_out(self) -> str:
        instances, variants = len(self.analysis.contests), len(self.analysis.variants)
        parts = []
        if len(self.contests) < instances:
            parts.append(f"the first {len(self.contests)} of {instances} instances")
        if len(self.looks) < variants:
            parts.append(f"the {len(self.looks)} best-ranked of {variants} variants")
        return f" The figures cover {', and '.join(parts)}." if parts else ""

    def _panels(self, draw: Callable[[Axes, Contest, dict[str, Look]], None]) -> list[Panel]:
        def panel(contest: Contest) -> Panel:
            looks = self._looks_in(contest)
            return Panel(contest.instance.name, lambda axes: draw(axes, contest, looks))

        return list(map(panel, self.contests))

    @cached_property
    def _traces(self) -> dict[Contest, dict[Look, curves.Traces]]:
        return {
            contest: {
                look: list(
                    map(self.analysis.results.trace, contest.cells[label].runs[:MOST_TRACES])
                )
                for label, look in self._looks_in(contest).items()
            }
            for contest in self.contests
        }

    def _convergence(self, contest: Contest) -> Panel:
        shown = value_axis(contest)
        lines = {
            k: curves.convergence(traces, shown) for k, traces in self._traces[contest].items()
        }
        draw = partial(curves.draw_curves, curves=lines, x_label="Evaluations", y_label=shown.label)
        return Panel(contest.instance.name, draw)

    def _move_lists(self, contest: Contest) -> Panel | None:
        lines = {
            look: curve
            for look, traces in self._traces[contest].items()
            if (curve := curves.move_lengths(traces))
        }
        draw = partial(curves.draw_curves, curves=lines, x_label="Generation", y_label="Moves")
        return Panel(contest.instance.name, draw) if lines else None

    def _published(self) -> list[Panel]:
        names = {contest.instance.name for contest in self.contests}
        drawn = [
            c for c in self.analysis.comparisons if c.instance in names and c.variant in self.looks
        ]
        return list(published_panels(drawn, self.looks))

    def _solutions(self, kinds: set[str]) -> list[Panel]:
        panels = []
        for contest in self.contests:
            instance, best = contest.instance, contest.best_run
            picture = self.analysis.results.picture(instance.name)
            if picture and picture["kind"] in kinds and instance.size <= solutions.MOST_ELEMENTS:
                order = np.array(best.solution) - 1
                draw = partial(_PAINTERS[picture["kind"]], picture=picture, order=order)
                panels.append(Panel(f"{instance.name}: {number(best.best)}", draw))
        return panels
