"""The tables that only report.html shows."""

from typing import Any

from dde_cli.report.statistics.cell_runs import CellRuns
from dde_cli.report.statistics.estimates import Sample, wilson_interval
from dde_cli.report.statistics.instance_runs import InstanceRuns, Ranking
from dde_cli.report.tables.model import DIFFERS, Column, Entry, Table
from dde_cli.report.wording import BLANK, effort, number, p_statement, percent
from dde_cli.store.manifest import Manifest
from dde_cli.store.paths import PAIRWISE_CSV, SUMMARY_CSV

_VARIANT = Column("Variant", numeric=False)
_QUARTILES = ("Q1", "Median", "Q3")


def ranking_table(ranking: Ranking) -> Table:
    best = min(ranking.mean_ranks.values())
    rows = [
        [Entry(label), Entry(f"{rank:.2f}", best=rank == best)]
        for label, rank in ranking.mean_ranks.items()
    ]
    note = (
        f"Rank 1 is the best variant on an instance. Over {len(ranking.instances)} instances, "
        f"the {ranking.test_name} gives {p_statement(ranking.p)}."
    )
    return Table("Friedman ranks", [_VARIANT, Column("Mean rank")], rows, [note])


def measures_table(instance_runs: InstanceRuns) -> Table:
    columns = [
        _VARIANT,
        *(Column(heading, "Best value") for heading in _QUARTILES),
        *(Column(heading, "Evaluations to find it") for heading in _QUARTILES),
    ]
    if instance_runs.instance.goal is not None:
        columns += [Column(heading, "Hits") for heading in ("Runs", "Rate", "95% interval")]
        columns += [Column(unit, "Expected running time") for unit in ("Evaluations", "Seconds")]
    rows = [
        [Entry(label, best=instance_runs.is_best(label)), *map(Entry, _measures(cell))]
        for label, cell in instance_runs.cells.items()
    ]
    return Table(f"Statistics on {instance_runs.instance.name}", columns, rows, [])


def _measures(cell: CellRuns) -> list[str]:
    texts = [*_quartiles(cell.found), *map(effort, cell.best_evaluation.quartiles)]
    if cell.hits is None:
        return texts
    runs = len(cell.runs)
    interval = "–".join(map(percent, wilson_interval(cell.hits, runs)))
    texts += [f"{cell.hits} of {runs}", percent(cell.hits / runs), interval]
    if cell.hits == 0:
        return [*texts, "no hit", "no hit"]
    return [*texts, effort(cell.ert_evaluations), number(cell.ert_seconds, 3)]


def _quartiles(sample: Sample) -> list[str]:
    return [number(quartile) for quartile in sample.quartiles]


def pairs_table(instance_runs: InstanceRuns) -> Table:
    """Columns go by number, since a dozen labels don't fit side by side."""

    def entry(first: str, second: str) -> Entry:
        if first == second:
            return Entry(BLANK)
        test = instance_runs.test(first, second)
        wins = test.significant and test.a12 > 0.5
        return Entry(f"{test.a12:.2f}", best=wins, mark=DIFFERS if test.significant else "")

    numbers = {label: f"({place})" for place, label in enumerate(instance_runs.cells, start=1)}
    columns = [_VARIANT, *(Column(numbers[label]) for label in instance_runs.opponents)]
    rows = [
        [Entry(f"{place} {first}"), *(entry(first, second) for second in instance_runs.opponents)]
        for first, place in numbers.items()
    ]
    note = (
        "A12: the chance that a run of the row's variant beats a run of the column's. "
        f"{DIFFERS} marks a significant difference; {PAIRWISE_CSV} has the p-values."
    )
    if len(instance_runs.opponents) < len(instance_runs.cells):
        note += " With so many variants, each is tested only against the best."
    return Table(f"Pairs on {instance_runs.instance.name}", columns, rows, [note])


def variants_table(manifest: Manifest) -> Table:
    rows = [[Entry(each.label), Entry(settings(each.parameters))] for each in manifest.variants]
    note = f"{SUMMARY_CSV} has the parameters as they were fitted to each instance."
    return Table("Variants", [_VARIANT, Column("Parameters", numeric=False)], rows, [note])


def instances_table(manifest: Manifest) -> Table:
    columns = [
        *(Column(heading, numeric=False) for heading in ("Instance", "Problem")),
        *map(Column, ("Size", "Best known", "Target", "File's SHA-256")),
    ]
    rows = [
        [
            Entry(each.name),
            Entry(each.kind + " (maximised)" * each.maximize),
            *(Entry(number(value, 10)) for value in (each.size, each.best_known, each.target)),
            Entry(f"{each.sha256[:16]}…" if each.sha256 else BLANK),
        ]
        for each in manifest.instances
    ]
    return Table("Instances", columns, rows, [])


def settings(values: dict[str, Any]) -> str:
    """As a spec would write them on one line."""
    return ", ".join(
        f"{key}: {{{settings(value)}}}" if isinstance(value, dict) else f"{key}: {value}"
        for key, value in values.items()
    )
