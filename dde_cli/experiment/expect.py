"""The `expect` block: what each cell must achieve, and which cells fall short."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf, isclose
from statistics import fmean

from dde_cli.common.scores import gap_percent
from dde_cli.common.values import choose
from dde_cli.spec.model import ExpectRule
from dde_cli.spec.spec_file import SpecFile
from dde_cli.spec.sweeps import Point
from dde_cli.store.manifest import Cell, Expectation, InstanceRecord
from dde_cli.store.results import Results, StoredRun

_DEMANDS = {"min_hit_rate", "max_mean_gap_percent"}


@dataclass(frozen=True)
class Shortfall:
    instance: str
    variant: str
    expectation: str
    expected: float
    found: float | None  # None where no run finished, or where a best-known 0 was missed

    def __str__(self) -> str:
        found = "cannot be measured" if self.found is None else f"is {self.found:.4g}"
        if self.expectation == "min_hit_rate":
            shortfall = f"the hit rate {found}; expected at least {self.expected:g}"
        else:
            shortfall = f"the mean gap in % {found}; expected at most {self.expected:g}"
        return f"{self.instance}, {self.variant}: {shortfall}"


def resolve_expectations(
    file: SpecFile, instances: Sequence[InstanceRecord], points: list[Point], cells: list[Cell]
) -> list[Expectation]:
    """Where rules overlap, the narrower one holds, and among equals the later one."""
    by_name = {instance.name: instance for instance in instances}
    labels: dict[str, set[str]] = defaultdict(set)
    for point in points:
        labels[point.sweep.label].add(point.label)
        labels[point.label].add(point.label)
    demands: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for index, rule in sorted(enumerate(file.spec.expect), key=lambda item: _narrowness(item[1])):
        with file.blame("expect", index):
            name = rule.instance and choose(rule.instance, by_name, "instance")
            variants = rule.variant and labels[choose(rule.variant, labels, "variant")]
        covered = [
            cell
            for cell in cells
            if name in (None, cell.instance) and (not variants or cell.variant in variants)
        ]
        if not covered:
            raise file.error(f"{rule.variant!r} does not run on {name!r}", "expect", index)
        for cell in covered:
            if lack := _lack(rule, by_name[cell.instance]):
                raise file.error(f"{cell.instance!r} has no {lack}", "expect", index)
            demand = rule.model_dump(include=_DEMANDS, exclude_none=True)
            demands[cell.instance, cell.variant].update(demand)
    return [
        Expectation(instance=cell.instance, variant=cell.variant, **demand)
        for cell in cells
        if (demand := demands[cell.instance, cell.variant])
    ]


def find_shortfalls(results: Results) -> Iterator[Shortfall]:
    maximize = {instance.name: instance.maximize for instance in results.manifest.instances}
    cells: dict[tuple[str, str], list[StoredRun]] = defaultdict(list)
    for run in results.runs:
        cells[run.instance, run.variant].append(run)
    manifest = results.manifest
    planned = {(c.instance, c.variant): len(manifest.run_numbers(c)) for c in manifest.cells}
    for expected in manifest.expect:
        names = (expected.instance, expected.variant)
        if (least := expected.min_hit_rate) is not None:
            rate = sum(bool(run.hit) for run in cells[names]) / planned[names]
            if rate < least:
                yield Shortfall(*names, "min_hit_rate", least, rate)
        if (most := expected.max_mean_gap_percent) is not None:
            gap = _mean_gap(cells[names], maximize[expected.instance])
            if gap > most and not isclose(gap, most, abs_tol=1e-9):
                yield Shortfall(*names, "max_mean_gap_percent", most, None if gap == inf else gap)


def _mean_gap(runs: list[StoredRun], maximize: bool) -> float:
    gaps = [gap_percent(run.best, run.best_known, maximize) for run in runs]
    return fmean([inf if gap is None else gap for gap in gaps] or [inf])


def _narrowness(rule: ExpectRule) -> int:
    return (rule.instance is not None) + (rule.variant is not None)


def _lack(rule: ExpectRule, instance: InstanceRecord) -> str | None:
    if rule.min_hit_rate is not None and instance.goal is None:
        return "target or best_known value to count hits by"
    if rule.max_mean_gap_percent is not None and instance.best_known is None:
        return "best_known value to measure a gap from"
    return None
