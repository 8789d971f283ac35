"""A results folder arranged for reporting. Each statistic is worked out once, on first use."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import ClassVar

from dde_cli.report.statistics.agreement import Comparison, compare
from dde_cli.report.statistics.cell_runs import CellRuns
from dde_cli.report.statistics.instance_runs import InstanceRuns, Ranking, rank_variants
from dde_cli.report.statistics.significance import midranks
from dde_cli.store.results import Results, StoredRun


@dataclass(frozen=True, eq=False)
class Analysis:
    results: Results

    _latest: ClassVar["Analysis | None"] = None

    @classmethod
    def of(cls, results: Results) -> "Analysis":
        """The tables, the terminal and the page ask in turn about the same results."""
        latest = cls._latest
        if latest is None or latest.results is not results:
            latest = cls._latest = cls(results)
        return latest

    @cached_property
    def variants(self) -> list[str]:
        return [variant.label for variant in self.results.manifest.variants]

    @cached_property
    def cells(self) -> list[CellRuns]:
        """Every planned cell, in spec order, even if none of its runs has finished."""
        manifest = self.results.manifest
        instances = {instance.name: instance for instance in manifest.instances}
        runs: dict[tuple[str, str], list[StoredRun]] = defaultdict(list)
        for run in self.results.runs:
            runs[run.instance, run.variant].append(run)
        return [
            CellRuns(
                instances[cell.instance],
                cell.variant,
                cell.parameters,
                manifest.table.layout,
                runs[cell.instance, cell.variant],
            )
            for cell in manifest.cells
        ]

    @cached_property
    def by_instance(self) -> dict[str, InstanceRuns]:
        """By name, the instances that have a finished run."""
        by_instance: dict[str, InstanceRuns] = {}
        for cell in self.cells:
            if cell.runs:
                instance_runs = by_instance.setdefault(
                    cell.instance.name, InstanceRuns(cell.instance, {})
                )
                instance_runs.cells[cell.variant] = cell
        return by_instance

    @cached_property
    def ranking(self) -> Ranking | None:
        return rank_variants(list(self.by_instance.values()), self.variants)

    def foremost_variants(self, most: int) -> list[str]:
        """In spec order. Where there are too many, those that rank best where they ran."""
        places: dict[str, list[float]] = defaultdict(list)
        for instance_runs in self.by_instance.values():
            ranks = midranks([cell.mean_standing for cell in instance_runs.cells.values()])
            for label, rank in zip(instance_runs.cells, ranks, strict=True):
                places[label].append((rank - 0.5) / len(ranks))
        foremost = set(sorted(self.variants, key=lambda label: fmean(places[label] or [1]))[:most])
        return [label for label in self.variants if label in foremost]

    @cached_property
    def comparisons(self) -> list[Comparison]:
        return compare(self.cells, self.results.manifest.published)

    @property
    def partial_notice(self) -> str:
        """Empty when every planned run has finished."""
        done, planned = len(self.results.runs), self.results.planned
        return f"Partial results: {done:,} of {planned:,} planned runs." if done < planned else ""

    def title(self, subject: str) -> str:
        return f"{subject} ({self.results.manifest.name}{', partial' * self.results.partial})"
