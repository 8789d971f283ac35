"""Our means beside published ones."""

import math
import statistics
from dataclasses import dataclass, replace
from typing import Literal

from dde_cli.report.statistics.cell_runs import CellRuns
from dde_cli.report.statistics.estimates import Sample
from dde_cli.report.statistics.significance import SIGNIFICANCE, holm, welch_p
from dde_cli.store.manifest import PublishedRow

Measure = Literal["found", "generation"]


@dataclass(frozen=True)
class Comparison:
    instance: str
    variant: str
    measure: Measure
    ours: Sample
    misses: int | None
    mean: float
    deviation: float | None
    runs: int
    p_holm: float | None = None

    @property
    def ratio(self) -> float | None:
        if self.mean == 0:
            return 1.0 if self.ours.mean == 0 else None
        return self.ours.mean / self.mean

    @property
    def p(self) -> float | None:
        """None where either side has no deviation to test with."""
        if self.ours.deviation is None or self.deviation is None or self.runs < 2:
            return None
        # Published figures are rounded, so the last digits of a float are no difference.
        same = math.isclose(self.ours.mean, self.mean, rel_tol=1e-12)
        difference = 0.0 if same else self.ours.mean - self.mean
        deviations = (self.ours.deviation, self.deviation)
        return welch_p(difference, deviations, (self.ours.size, self.runs))

    @property
    def verdict(self) -> str:
        if self.p_holm is None:
            return "untested"
        if self.p_holm >= SIGNIFICANCE:
            return "consistent"
        return "higher" if self.ours.mean > self.mean else "lower"


def compare(cells: list[CellRuns], published: list[PublishedRow]) -> list[Comparison]:
    """All the tests of one experiment are one family for Holm's correction."""
    rows = {(row.instance, row.variant): row for row in published}
    comparisons = [
        comparison
        for cell in cells
        if cell.runs and (row := rows.get((cell.instance.name, cell.variant)))
        for comparison in _of_cell(cell, row)
    ]
    comparisons.sort(key=lambda comparison: comparison.measure)
    tested = {i: p for i, comparison in enumerate(comparisons) if (p := comparison.p) is not None}
    corrected = dict(zip(tested, holm(list(tested.values())), strict=True))
    return [replace(each, p_holm=corrected.get(i)) for i, each in enumerate(comparisons)]


def _of_cell(cell: CellRuns, row: PublishedRow) -> list[Comparison]:
    measures: list[tuple[Measure, Sample, float | None, float | None]] = [
        ("found", cell.found, row.found_mean, row.found_sd),
        ("generation", cell.generation, row.generation_mean, row.generation_sd),
    ]
    return [
        Comparison(row.instance, row.variant, measure, ours, cell.misses, mean, deviation, row.runs)
        for measure, ours, mean, deviation in measures
        if mean is not None
    ]


def agreement(comparisons: list[Comparison]) -> list[str]:
    """Sentences on how close we come, ending with the root-mean-square log ratio."""
    verdicts = [each.verdict for each in comparisons if each.p_holm is not None]
    sentences = [
        f"Consistent with the published figures: {verdicts.count('consistent')} of "
        f"{len(verdicts)} tested means; {verdicts.count('higher')} higher, "
        f"{verdicts.count('lower')} lower."
        if verdicts
        else "No mean could be tested against the published one: a test needs both deviations."
    ]
    ratios = [each.ratio for each in comparisons if each.measure == "generation"]
    if logs := [math.log(ratio) for ratio in ratios if ratio]:
        rms = math.sqrt(statistics.fmean(log**2 for log in logs))
        zeros = len(ratios) - len(logs)
        left_out = f", leaving out {zeros} with a mean of 0" if zeros else ""
        sentences.append(
            f"Root-mean-square log ratio of the generation means{left_out}: {rms:.3f}, "
            f"a factor of {math.exp(rms):.2f}."
        )
    return sentences
